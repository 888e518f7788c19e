//! The trips that a covering walk may use, by site and by point, shortest first.

use rayon::prelude::*;

use crate::problem::{Horizons, PointId, Problem, Score, Shortlist, SiteId, Table};

pub(crate) struct Ranges<'a> {
    pub(crate) problem: &'a Problem,
    /// Those with a horizon, which are to be covered.
    pub(super) points: Vec<PointId>,
    by_site: Shortlist<(f32, PointId)>,
    by_point: Table<PointId, Vec<(f32, SiteId)>>,
}

impl<'a> Ranges<'a> {
    pub(crate) fn new(problem: &'a Problem, horizons: &Horizons, sites: Vec<SiteId>) -> Self {
        let by_site = Shortlist::with_lists(problem, sites, |site, trips| {
            horizons.for_each_trip(site, |point, length| trips.push((length as f32, point)));
            trips.sort_unstable_by_key(|&(length, point)| (length.to_bits(), point));
        });
        let all = || {
            by_site
                .sites
                .iter()
                .flat_map(|site| by_site.points(*site).iter().zip([*site].into_iter().cycle()))
        };
        let mut counts = Table::filled(0, problem.points.len());
        all().for_each(|(&(_, point), _)| counts[point] += 1);
        let mut by_point: Table<PointId, _> =
            counts.iter().map(|&count| Vec::with_capacity(count)).collect();
        all().for_each(|(&(length, point), site)| by_point[point].push((length, site)));
        by_point.par_iter_mut().for_each(|trips| {
            trips.sort_unstable_by_key(|&(length, site)| (length.to_bits(), site));
        });
        let points = problem.points.ids().filter(|&point| horizons.lengths[point] > 0.0).collect();
        Self { problem, points, by_site, by_point }
    }

    /// The trips to `site` that are shorter than `limit`.
    pub(crate) fn of_site(&self, site: SiteId, limit: f32) -> &[(f32, PointId)] {
        shorter(self.by_site.points(site), limit)
    }

    pub(super) fn of_point(&self, point: PointId, limit: f32) -> &[(f32, SiteId)] {
        shorter(&self.by_point[point], limit)
    }

    /// The bits of a float that is not negative sort as it does.
    pub(crate) fn score(longest_trip: f32) -> Score {
        Score { served: 0, saving: -i64::from(longest_trip.to_bits()) }
    }

    pub(crate) fn length(score: Score) -> f32 {
        f32::from_bits(-score.saving as u32)
    }
}

fn shorter<T>(trips: &[(f32, T)], limit: f32) -> &[(f32, T)] {
    &trips[..trips.partition_point(|trip| trip.0 < limit)]
}

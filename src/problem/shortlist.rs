//! The sites whose points are kept in memory: all of them, unless the pairs would not fit.

use rayon::prelude::*;

use super::{Id, PointId, Problem, SiteId, Table};
use crate::geography::Radius;

/// Pairs kept at once. More lets the search see more sites of a huge problem, at 4 bytes each.
const MOST_PAIRS: usize = 30_000_000;
/// A thinned list still offers this many sites for each facility.
const CHOICES: usize = 2;

pub(crate) struct Shortlist {
    /// In rising order.
    pub(crate) sites: Vec<SiteId>,
    /// Whether every site is here with all its points.
    pub(crate) is_whole: bool,
    points: Table<SiteId, Box<[PointId]>>,
}

impl Shortlist {
    pub(crate) fn of(problem: &Problem, sites: &[SiteId]) -> Self {
        Self::new(problem, 1, sites, &[], |_| 0.0)
    }

    /// Before anything is known of the sites but the demand around them.
    pub(crate) fn of_all(problem: &Problem, facilities: usize, keep: &[SiteId]) -> Self {
        let all: Vec<SiteId> = problem.sites.ids().collect();
        Self::new(problem, facilities, keep, &all, |site| problem.limit(site) as f64)
    }

    /// Lists other sites, never holding both lists at once.
    pub(crate) fn redraw(
        &mut self,
        problem: &Problem,
        facilities: usize,
        keep: &[SiteId],
        wanted: &[SiteId],
        merit: impl Fn(SiteId) -> f64,
    ) {
        self.points = Vec::new().into();
        *self = Self::new(problem, facilities, keep, wanted, merit);
    }

    /// The required sites, those in `keep`, and as many of `wanted` as fit, evenly spread: of each
    /// run of neighbours, the one with the most `merit`.
    fn new(
        problem: &Problem,
        facilities: usize,
        keep: &[SiteId],
        wanted: &[SiteId],
        merit: impl Fn(SiteId) -> f64,
    ) -> Self {
        let pairs: usize = wanted.iter().map(|&site| problem.sites[site].points_in_range).sum();
        let longest_run = (wanted.len() / (CHOICES * facilities)).max(1);
        let best =
            |run: &[SiteId]| run.iter().copied().max_by(|&a, &b| merit(a).total_cmp(&merit(b)));
        let runs = wanted.chunks(pairs.div_ceil(MOST_PAIRS).clamp(1, longest_run));
        let mut sites: Vec<SiteId> = runs.filter_map(best).collect();
        sites.extend(keep.iter().chain(&problem.required));
        sites.sort_unstable();
        sites.dedup();

        let radius = radius_that_fits(problem, &sites);
        let list = |buffer: &mut Vec<PointId>, &site: &SiteId| {
            problem.servable(site, radius, buffer);
            Box::from(buffer.as_slice())
        };
        let lists: Vec<Box<[PointId]>> = sites.par_iter().map_init(Vec::new, list).collect();
        let mut points = Table::filled(Box::default(), problem.sites.len());
        for (&site, list) in sites.iter().zip(lists) {
            points[site] = list;
        }
        let is_whole = sites.len() == problem.sites.len() && radius == problem.reach.radius;
        Self { sites, is_whole, points }
    }

    /// The same sites, with only every `stride`-th point of the problem.
    pub(crate) fn sample(&self, stride: usize) -> Self {
        let is_kept = |point: &PointId| point.index().is_multiple_of(stride);
        let sample = |points: &[PointId]| points.iter().copied().filter(is_kept).collect();
        let points = self.points.iter().map(|points| sample(points)).collect();
        Self { sites: self.sites.clone(), is_whole: false, points }
    }

    pub(crate) fn pairs(&self) -> usize {
        self.sites.iter().map(|&site| self.points[site].len()).sum()
    }

    /// The points that a listed site could take, in rising order.
    pub(crate) fn points(&self, site: SiteId) -> &[PointId] {
        &self.points[site]
    }
}

/// The problem's radius, unless even so few sites have too many pairs. Each point is then in range
/// of so many facilities that the farthest of them hardly matter.
fn radius_that_fits(problem: &Problem, sites: &[SiteId]) -> Radius {
    let mut radius = problem.reach.radius;
    let mut pairs: usize = sites.iter().map(|&site| problem.sites[site].points_in_range).sum();
    // Coincident points never thin out, hence the limit on tries.
    for _ in 0..200 {
        if pairs <= 2 * MOST_PAIRS {
            break;
        }
        radius = problem.reach.space.radius(0.7 * radius.length);
        let count = |&site: &SiteId| {
            let mut count = 0;
            problem.reach.for_each_run(site, radius, |run| count += run.len());
            count
        };
        pairs = sites.par_iter().map(count).sum();
    }
    radius
}

//! Demands, sites, capacities and who reaches whom. Knows no file and no CRS, and never changes.

mod ids;
mod reach;
#[cfg(test)]
pub(crate) mod sample;
mod scale;
mod shortlist;
mod solution;

use rayon::prelude::*;

pub(crate) use ids::{FacilityId, Id, PointId, SiteId, Table};
use reach::Reach;
use scale::Scale;
pub(crate) use scale::Units;
pub(crate) use shortlist::Shortlist;
pub(crate) use solution::{Share, Solution};

use crate::geography::{Radius, Space};

/// What a [`Problem`] is made from, in the caller's order.
pub(crate) struct Parts {
    pub(crate) space: Space,
    pub(crate) radius: f64,
    pub(crate) point_positions: Vec<[f64; 2]>,
    pub(crate) demands: Vec<f64>,
    pub(crate) site_positions: Vec<[f64; 2]>,
    pub(crate) capacities: Vec<Option<f64>>,
    pub(crate) required: Vec<bool>,
    pub(crate) split: bool,
}

pub(crate) struct Point {
    /// Its position in the caller's list.
    pub(crate) given: usize,
    pub(crate) demand: f64,
}

pub(crate) struct Site {
    /// Its position in the caller's list.
    pub(crate) given: usize,
    pub(crate) stated_capacity: Option<f64>,
    pub(crate) required: bool,
    pub(crate) points_in_range: usize,
    pub(crate) demand_in_range: Units,
}

pub(crate) struct Problem {
    pub(crate) points: Table<PointId, Point>,
    pub(crate) weight: Table<PointId, Units>,
    pub(crate) sites: Table<SiteId, Site>,
    /// More than all demand, where the site is unlimited.
    pub(crate) capacity: Table<SiteId, Units>,
    pub(crate) required: Vec<SiteId>,
    pub(crate) reach: Reach,
    pub(crate) scale: Scale,
    /// Whether a point's demand may be shared or served in part.
    pub(crate) split: bool,
    /// Whether any site has more demand in range than it can take.
    pub(crate) capacity_binds: bool,
}

impl Problem {
    /// `trips` are (point, site, cost), by position in `parts`.
    pub(crate) fn new(parts: Parts, trips: Option<impl Iterator<Item = (u32, u32, f64)>>) -> Self {
        let (mut reach, order) =
            Reach::new(parts.space, &parts.point_positions, &parts.site_positions, parts.radius);
        if let Some(trips) = trips {
            reach.use_matrix(&order, trips);
        }
        let total: f64 = parts.demands.iter().sum();
        // Split demand can fill a site to the brim, so the scale has to hold capacities as well.
        let brims = parts.capacities.iter().flatten().filter(|&&c| parts.split && c < total);
        let scale = Scale::new(parts.demands.iter().chain(brims).copied(), total);

        let point = |given| Point { given, demand: parts.demands[given] };
        let points: Table<_, _> = order.points.iter().map(|&i| point(i as usize)).collect();
        let weight: Table<_, _> = points.iter().map(|point| scale.floor(point.demand)).collect();
        let before = running_totals(weight.iter().copied());
        let site = |(id, &given): (usize, &u32)| {
            let given = given as usize;
            let (mut points_in_range, mut demand_in_range) = (0, 0);
            reach.for_each_run(SiteId::new(id), reach.radius, |run| {
                points_in_range += run.len();
                demand_in_range += before[run.end] - before[run.start];
            });
            let (stated_capacity, required) = (parts.capacities[given], parts.required[given]);
            Site { given, stated_capacity, required, points_in_range, demand_in_range }
        };
        let sites: Table<SiteId, _> =
            order.sites.par_iter().enumerate().map(site).collect::<Vec<_>>().into();
        let capacity: Table<SiteId, _> = sites
            .iter()
            .map(|site| scale.floor(site.stated_capacity.unwrap_or(f64::MAX)))
            .collect();
        Self {
            required: sites.ids().filter(|&id| sites[id].required).collect(),
            capacity_binds: sites.ids().any(|id| sites[id].demand_in_range > capacity[id]),
            points,
            weight,
            sites,
            capacity,
            reach,
            scale,
            split: parts.split,
        }
    }

    /// The most that `site` can serve with no other site open, or a little more.
    pub(crate) fn limit(&self, site: SiteId) -> Units {
        self.capacity[site].min(self.sites[site].demand_in_range)
    }

    /// Whether `site` has more demand in range than it can take.
    pub(crate) fn binds(&self, site: SiteId) -> bool {
        self.sites[site].demand_in_range > self.capacity[site]
    }

    /// Whether `point` has demand that `site` could take if it were empty.
    pub(crate) fn could_take(&self, site: SiteId, point: PointId) -> bool {
        self.weight[point] > 0 && (self.split || self.weight[point] <= self.capacity[site])
    }

    /// Replaces `points` by those within `radius` that `site` could take, in rising order.
    pub(crate) fn servable(&self, site: SiteId, radius: Radius, points: &mut Vec<PointId>) {
        points.clear();
        self.reach.for_each_run(site, radius, |run| {
            points.extend(run.map(PointId::new).filter(|&point| self.could_take(site, point)));
        });
    }

    /// Whether whole points that weigh `load` fit `site`. Fractions that fill it to the brim must
    /// also fit when added as floats in the caller's order, as anyone who checks the plan will.
    pub(crate) fn holds<P: IntoIterator<Item = PointId>>(
        &self,
        site: SiteId,
        load: Units,
        points: impl FnOnce() -> P,
    ) -> bool {
        let room = self.capacity[site] - load;
        if room < 0 || room > 2 * self.scale.slack || !self.scale.sums_round {
            return room >= 0;
        }
        let mut points: Vec<&Point> = points().into_iter().map(|id| &self.points[id]).collect();
        points.sort_unstable_by_key(|point| point.given);
        let sum: f64 = points.iter().map(|point| point.demand).sum();
        self.sites[site].stated_capacity.is_none_or(|capacity| sum <= capacity)
    }
}

/// Element `i` is the sum of the first `i` values, so that a run's sum is one subtraction.
pub(crate) fn running_totals(values: impl Iterator<Item = Units>) -> Vec<Units> {
    let mut sum = 0;
    let totals = values.map(|value| {
        sum += value;
        sum
    });
    std::iter::once(0).chain(totals).collect()
}

//! Demands, sites, trips and the objective. Knows no file and no CRS, and never changes.

mod choice;
mod costs;
mod ids;
mod objective;
mod part;
mod rules;
#[cfg(test)]
pub(crate) mod sample;
mod scale;
mod shortlist;
mod solution;
mod trips;

use std::sync::Arc;

use rayon::prelude::*;

pub(crate) use costs::{Cost, Costs, Pair, RankedPair};
pub(crate) use ids::{FacilityId, Id, PointId, SiteId, Table};
pub use objective::Objective;
pub(crate) use objective::Score;
pub(crate) use rules::{Level, Money, Rules, Spacing, Staff, StatedRules};
use scale::Scale;
pub(crate) use scale::Units;
pub(crate) use shortlist::Shortlist;
pub(crate) use solution::{Share, Solution};
pub(crate) use trips::{Horizons, SiteIndex, Trips};

/// A demand point as the caller stated it.
#[derive(Clone, Copy)]
pub(crate) struct Point {
    /// Its position in the caller's list.
    pub(crate) given: usize,
    pub(crate) demand: f64,
    /// What it counts for in the objective.
    pub(crate) weight: f64,
}

/// A candidate as the caller stated it.
#[derive(Clone, Copy)]
pub(crate) struct Site {
    /// Its position in the caller's list.
    pub(crate) given: u32,
    /// Infinite where the site is unlimited.
    pub(crate) capacity: f64,
    pub(crate) required: bool,
}

/// What lies within a site's radius.
#[derive(Clone, Copy, Default)]
pub(crate) struct InRange {
    pub(crate) points: usize,
    pub(crate) demand: Units,
}

pub(crate) struct Problem {
    pub(crate) trips: Trips,
    pub(crate) objective: Objective,
    pub(crate) points: Table<PointId, Point>,
    pub(crate) demand: Table<PointId, Units>,
    pub(crate) total_demand: Units,
    pub(crate) sites: Table<SiteId, Site>,
    /// With the largest staff; more than all demand, where the site is unlimited.
    pub(crate) capacity: Table<SiteId, Units>,
    pub(crate) in_range: Table<SiteId, InRange>,
    pub(crate) required: Vec<SiteId>,
    pub(crate) rules: Rules,
    pub(crate) scale: Scale,
    /// Whether a point's demand may be shared or served in part.
    pub(crate) split: bool,
    /// Whether any site has more demand in range than it can take with its smallest staff.
    pub(crate) capacity_binds: bool,
    /// Whether any point counts for something other than its demand.
    pub(crate) is_weighted: bool,
}

impl Problem {
    /// `points` and `sites` are in the order of `trips`.
    pub(crate) fn new(
        trips: Trips,
        points: Table<PointId, Point>,
        sites: Table<SiteId, Site>,
        objective: Objective,
        split: bool,
    ) -> Self {
        Self::with_rules(trips, points, sites, objective, split, Arc::default())
    }

    pub(crate) fn with_rules(
        trips: Trips,
        points: Table<PointId, Point>,
        mut sites: Table<SiteId, Site>,
        objective: Objective,
        split: bool,
        rules: Arc<StatedRules>,
    ) -> Self {
        for (site, &kind) in sites.iter_mut().zip(&rules.kinds) {
            let staffed = rules.staffs[kind as usize].last().map_or(0.0, |staff| staff.1);
            site.capacity = site.capacity.min(staffed);
        }
        let demands = points.iter().map(|point| point.demand);
        let total: f64 = demands.clone().sum();
        // Split demand can fill a site to the brim, so the scale has to hold capacities as well.
        let brims = sites.iter().map(|site| site.capacity).chain(rules.brims());
        let brims = brims.filter(|&brim| split && brim < total);
        let scale = Scale::new(demands.clone().chain(brims), total);
        let demand: Table<_, _> = demands.map(|demand| scale.floor(demand)).collect();
        let capacity: Table<_, _> = sites.iter().map(|site| scale.floor(site.capacity)).collect();
        let in_range = in_range(&trips, &demand, sites.len());
        let mut problem = Self {
            total_demand: demand.iter().sum(),
            rules: Rules::new(rules, &scale, sites.len()),
            required: sites.ids().filter(|&id| sites[id].required).collect(),
            capacity_binds: false,
            is_weighted: points.iter().any(|point| point.weight != point.demand),
            trips,
            objective,
            points,
            demand,
            sites,
            capacity,
            in_range,
            scale,
            split,
        };
        let binds = |site| problem.in_range[site].demand > problem.level(site, 0).capacity;
        problem.capacity_binds = problem.sites.ids().any(binds);
        problem
    }

    /// The same points and sites with another objective, and no trip longer than `length`.
    pub(crate) fn within(&self, length: f64, objective: Objective) -> Self {
        let (points, sites) = (self.points.clone(), self.sites.clone());
        let (trips, rules) = (self.trips.narrowed(length), self.rules.stated.clone());
        let within = Self::with_rules(trips, points, sites, objective, self.split, rules);
        Self { rules: self.rules.clone(), ..within }
    }

    /// The problem of covering the most `worth` within `length`, with no capacity or rule.
    pub(crate) fn covering(&self, length: f64, worth: impl Fn(PointId) -> f64) -> Self {
        let point =
            |(id, point): (_, &Point)| Point { demand: worth(id), weight: worth(id), ..*point };
        let sites = self.sites.iter().map(|&site| Site { capacity: f64::INFINITY, ..site });
        let (trips, points) = (self.trips.narrowed(length), self.points.entries().map(point));
        Self::new(trips, points.collect(), sites.collect(), Objective::Coverage, false)
    }

    /// The most that `site` can serve with no other site open, or a little more.
    pub(crate) fn limit(&self, site: SiteId) -> Units {
        self.capacity[site].min(self.in_range[site].demand)
    }

    /// Whether `site` has more demand in range than it can take.
    pub(crate) fn binds(&self, site: SiteId) -> bool {
        self.in_range[site].demand > self.capacity[site]
    }

    /// Whether `point` has demand that `site` could take if it were empty.
    pub(crate) fn could_take(&self, site: SiteId, point: PointId) -> bool {
        self.demand[point] > 0 && self.fits(site, point)
    }

    /// Whether `point`, or a share of it, fits `site` when that is empty.
    pub(crate) fn fits(&self, site: SiteId, point: PointId) -> bool {
        self.split || self.demand[point] <= self.capacity[site]
    }

    /// Replaces `points` by those that `site` could take by one of `trips`, in rising order.
    pub(crate) fn servable(&self, site: SiteId, trips: &Trips, points: &mut Vec<PointId>) {
        points.clear();
        trips.for_each_run(site, |run| {
            points.extend(run.map(PointId::new).filter(|&point| self.could_take(site, point)));
        });
    }

    /// Whether every choice of sites opens the same ones.
    pub(crate) fn has_no_choice(&self, facilities: usize) -> bool {
        facilities == self.required.len()
            || (facilities == self.sites.len() && !self.rules.opens_fewer)
    }
}

fn in_range(trips: &Trips, demand: &[Units], sites: usize) -> Table<SiteId, InRange> {
    // With the sum of the demands before each point, a run's sum is one subtraction.
    let mut before = vec![0];
    before.extend(demand.iter().scan(0, |sum, units| {
        *sum += units;
        Some(*sum)
    }));
    let of = |site| {
        let mut in_range = InRange::default();
        trips.for_each_run(SiteId::new(site), |run| {
            in_range.points += run.len();
            in_range.demand += before[run.end] - before[run.start];
        });
        in_range
    };
    (0..sites).into_par_iter().map(of).collect::<Vec<_>>().into()
}

//! An objective as a whole-number cost for each trip, and for each point left unserved.
//!
//! Only trips within their point's horizon count. A horizon lies a few facilities away in a first
//! plan, so the pairs grow with points × candidates / facilities, and never to all of them.

use rayon::prelude::*;

use super::{Horizons, Id, Objective, PointId, Problem, Score, Shortlist, SiteId, Table, Units};

/// An amount of the objective, times [`Costs::multiplier`].
pub(crate) type Cost = i64;

/// The dearest trip costs at most this, so that a pair takes eight bytes.
const DEAREST_TRIP: f64 = (1u64 << 31) as f64;
/// Where demand served comes first, serving none costs this: far more than any travel.
const NOTHING_SERVED: Cost = 1 << 61;
/// Sites looked at to estimate the pairs of many.
const SAMPLED_SITES: usize = 64;

/// A point in a site's list, with the cost of serving all of it from there.
#[derive(Clone, Copy)]
pub(crate) struct Pair {
    pub(crate) point: PointId,
    pub(crate) cost: u32,
}

/// A [`Pair`] that also says how the point ranks the site.
#[derive(Clone, Copy)]
pub(crate) struct RankedPair {
    pub(crate) point: PointId,
    pub(crate) cost: u32,
    order: u32,
}

impl RankedPair {
    /// Of a point's sites the lowest is its first choice. `tie` decides between equal ones.
    #[inline]
    pub(crate) fn rank(&self, tie: u32) -> u64 {
        u64::from(self.order) << 32 | u64::from(tie)
    }
}

pub(crate) struct Costs<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) horizons: Horizons<'a>,
    /// A power of two, so that whole costs stay exact.
    pub(crate) multiplier: f64,
    pub(crate) unserved: Table<PointId, Cost>,
    /// No trip is longer.
    pub(crate) longest: f64,
    /// What each unit of unserved demand costs, where demand served comes first.
    a_unit: Cost,
    demand: Units,
    weight: f64,
}

impl<'a> Costs<'a> {
    pub(crate) fn new(problem: &'a Problem, mut lengths: Table<PointId, f64>) -> Self {
        let longest = problem.trips.longest(problem.sites.ids());
        // Only a cost that grows with the trip lets a horizon stand for all that lies past it.
        let has_horizons = problem.objective != Objective::Coverage && problem.nearer_is_better();
        for length in lengths.iter_mut().filter(|length| !has_horizons || **length > longest) {
            *length = f64::INFINITY;
        }
        let is_about_trips = problem.objective.is_about_trips();
        let most = |point: PointId| {
            let most = if is_about_trips { lengths[point].min(longest) } else { 1.0 };
            problem.points[point].weight * most
        };
        let dearest = lengths.ids().map(most).fold(0.0, f64::max);
        let multiplier = (DEAREST_TRIP / dearest).log2().floor().min(1000.0).exp2();
        let demand = problem.total_demand;
        let a_unit = if is_about_trips { NOTHING_SERVED / demand.max(1) } else { 0 };
        let unserved = |point: PointId| match problem.demand[point] {
            units @ 1.. if is_about_trips => units * a_unit,
            _ => (most(point) * multiplier) as Cost,
        };
        let unserved = lengths.ids().map(unserved).collect();
        let horizons = Horizons::new(&problem.trips, lengths);
        let weight = problem.points.iter().map(|point| point.weight).sum();
        Self { problem, horizons, multiplier, unserved, longest, a_unit, demand, weight }
    }

    pub(crate) fn total_weight(&self) -> f64 {
        self.weight
    }

    /// What `units` of the point's demand cost unserved.
    #[inline]
    pub(crate) fn of_unserved(&self, point: PointId, units: Units) -> Cost {
        match self.a_unit {
            0 => self.part(point, units, self.unserved[point]),
            a_unit => units * a_unit,
        }
    }

    /// The part of a point's `whole` cost that falls on `units` of its demand.
    #[inline]
    pub(crate) fn part(&self, point: PointId, units: Units, whole: Cost) -> Cost {
        (whole as f64 * self.problem.fraction(point, units)) as Cost
    }

    /// The score of a plan that serves so much, and whose trips have this cost; with that of its
    /// unserved points, unless demand served comes first.
    pub(crate) fn score(&self, served: Units, cost: Cost) -> Score {
        Score { served: if self.a_unit > 0 { served } else { 0 }, saving: -cost }
    }

    /// The same from the `cost` of all points, served or not.
    pub(crate) fn score_of_all(&self, unserved: Units, cost: Cost) -> Score {
        self.score(self.demand - unserved, cost - unserved * self.a_unit)
    }

    /// About the objective's value, for a plan with this score.
    pub(crate) fn value(&self, score: Score) -> f64 {
        self.value_of(-score.saving as f64)
    }

    pub(crate) fn value_of(&self, cost: f64) -> f64 {
        if self.a_unit > 0 { cost / self.multiplier } else { self.weight - cost / self.multiplier }
    }

    pub(crate) fn cost(&self, value: f64) -> f64 {
        self.multiplier * if self.a_unit > 0 { value } else { self.weight - value }
    }

    /// Rounded down, so that a bound on these costs holds for the true ones.
    #[inline]
    pub(crate) fn of(&self, point: PointId, site: SiteId, length: f64) -> Cost {
        let cost = self.problem.points[point].weight * self.problem.trip_cost(site, length);
        (cost * self.multiplier) as Cost
    }

    /// The least that a trip past the point's horizon costs; `None` if it has no horizon.
    pub(crate) fn past_horizon(&self, point: PointId) -> Option<Cost> {
        let length = self.horizons.lengths[point];
        length.is_finite().then(|| self.of(point, SiteId::new(0), length))
    }

    /// Replaces `pairs` by the trips to `site` within `horizons`, by rising point.
    pub(crate) fn pairs(&self, site: SiteId, horizons: &Horizons, pairs: &mut Vec<Pair>) {
        let problem = self.problem;
        pairs.clear();
        horizons.for_each_trip(site, |point, length| {
            let counts = problem.demand[point] > 0 || problem.points[point].weight > 0.0;
            if counts && problem.fits(site, point) {
                pairs.push(Pair { point, cost: self.of(point, site, length) as u32 });
            }
        });
    }

    pub(crate) fn shortlist(&self, sites: Vec<SiteId>) -> Shortlist<Pair> {
        let list = |site, pairs: &mut _| self.pairs(site, &self.horizons, pairs);
        Shortlist::with_lists(self.problem, sites, list)
    }

    /// With the points that are too large for a site too, since they may choose it.
    pub(crate) fn ranked_shortlist(&self, sites: Vec<SiteId>) -> Shortlist<RankedPair> {
        let problem = self.problem;
        let by_length = problem.rules.nearest || problem.nearer_is_better();
        Shortlist::with_lists(problem, sites, |site, pairs| {
            self.horizons.for_each_trip(site, |point, length| {
                let cost = self.of(point, site, length) as u32;
                // The bits of a float that is not negative sort as it does.
                let order = if by_length { (length.abs() as f32).to_bits() } else { cost };
                pairs.push(RankedPair { point, cost, order });
            });
        })
    }

    /// Whether every plan's cost is a whole multiple of the multiplier.
    pub(crate) fn are_whole(&self) -> bool {
        let problem = self.problem;
        let has_whole_trips = match problem.objective {
            Objective::Coverage => true,
            Objective::Attendance { .. } => false,
            _ => problem.trips.are_whole_numbers(),
        };
        has_whole_trips
            && !(problem.split && problem.capacity_binds)
            && problem.points.iter().all(|point| point.weight.fract() == 0.0)
    }
}

impl Horizons<'_> {
    /// About how many trips `sites` have together.
    pub(crate) fn estimate_pairs(&self, sites: &[SiteId]) -> usize {
        let count = |&site: &SiteId| {
            let mut count = 0;
            self.for_each_trip(site, |_, _| count += 1);
            count
        };
        let stride = sites.len().div_ceil(SAMPLED_SITES).max(1);
        stride * sites.par_iter().step_by(stride).map(count).sum::<usize>()
    }
}

//! Each objective as a gain for every trip, which is all that the bound and the solver know of it.

use rayon::prelude::*;

use super::Attempt;
use crate::bound::{Assignment, Gain, Listing, MOST_WHOLE};
use crate::problem::{Horizons, PointId, Problem, SiteId, Solution, Table, Units};

/// Gains that are not whole are scaled so that the plan's value is this. Two plans then count as
/// equal within a billionth of it, which is still a thousand times the solver's tolerance.
const SCALED_VALUE: f64 = 1e6;
const SCALED_STEP: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Aim {
    /// The most demand served by trips shorter than this.
    Demand { below: f64 },
    /// Every point with demand served whole by a trip shorter than this. Each counts 1.
    Everyone { below: f64 },
    /// The most weight served, or who come.
    Weight,
    /// The least travel that serves as much as the plan. A trip past a point's nearest so many
    /// facilities in that plan counts as if it ended there.
    Travel { horizon: usize },
}

/// Whether a plan may leave a point out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Need {
    Optional,
    Served,
    /// It has no demand, so it goes to a facility whenever one is in range, whatever that costs.
    ServedIfInRange,
}

pub(super) struct Gains {
    pub(super) aim: Aim,
    pub(super) assignment: Assignment,
    pub(super) needs: Table<PointId, Need>,
    /// What a plan must serve, where that is only part of the demand.
    pub(super) least_served: Option<Units>,
    /// A plan is better only if it gains this much more.
    pub(super) step: f64,
    /// Whether some trips are left out for being past a horizon.
    pub(super) has_horizons: bool,
    /// A plan gains `scale` times its value, or times what its travel is short of `ceiling`.
    scale: f64,
    ceiling: f64,
}

impl Gains {
    /// `None` if there are more than `most_pairs`, or no time to list them.
    pub(super) fn new(
        problem: &Problem,
        aim: Aim,
        plan: &Solution,
        attempt: &Attempt,
        most_pairs: usize,
    ) -> Option<Self> {
        let horizons = Horizons::new(&problem.trips, horizons(problem, aim, plan));
        let all: Vec<SiteId> = problem.sites.ids().collect();
        if horizons.estimate_pairs(&all) > most_pairs {
            return None;
        }
        let Attempt { clock, facilities, .. } = *attempt;
        let list =
            |&site: &SiteId| (!clock.is_up()).then(|| listing(problem, aim, &horizons, site));
        let assignment = Assignment {
            sites: all.par_iter().map(list).collect::<Option<Vec<_>>>()?.into(),
            demand: problem.demand.iter().map(|&units| units as f64).collect(),
            facilities: problem.most_facilities(facilities),
            is_split: problem.split && (problem.capacity_binds || problem.rules.min_load > 0),
        };
        let need = |&units: &Units| match aim {
            Aim::Everyone { .. } if units > 0 => Need::Served,
            _ => Need::Optional,
        };
        let mut gains = Self {
            aim,
            assignment,
            needs: problem.demand.iter().map(need).collect(),
            least_served: None,
            step: 1.0,
            has_horizons: false,
            scale: 1.0,
            ceiling: 0.0,
        };
        if matches!(aim, Aim::Travel { .. }) {
            gains.turn_lengths_to_savings(problem, &horizons.lengths, plan.served());
        }
        gains.choose_scale(problem, plan);
        Some(gains)
    }

    /// What a plan gains, unless it has trips that the aim does not allow.
    pub(super) fn of(&self, problem: &Problem, plan: &Solution) -> f64 {
        self.scale
            * match self.aim {
                Aim::Demand { .. } => plan.served() as f64,
                Aim::Everyone { .. } => problem.demand.iter().filter(|&&d| d > 0).count() as f64,
                Aim::Weight => problem.value(plan),
                Aim::Travel { .. } => self.ceiling - problem.value(plan),
            }
    }

    /// By how much a plan may gain more than one that is proven best.
    pub(super) fn doubt(&self) -> f64 {
        if self.step == 1.0 { 0.0 } else { self.step }
    }

    /// What so many units of demand gain.
    pub(super) fn of_demand(&self, units: Units) -> f64 {
        self.scale * units as f64
    }

    /// The best value of a plan that gains at most `bound`; in units, if the aim is demand.
    pub(super) fn value(&self, bound: f64) -> f64 {
        let gain =
            if self.step == 1.0 { (bound + SCALED_STEP).floor() } else { bound / self.scale };
        match self.aim {
            Aim::Travel { .. } => (self.ceiling - gain).max(0.0),
            _ => gain,
        }
    }

    /// A trip gains what it costs less than its point's ceiling. That is the cost at its horizon,
    /// or of its longest trip; or, if not everyone is served, one rate for each unit of demand.
    fn turn_lengths_to_savings(
        &mut self,
        problem: &Problem,
        horizons: &Table<PointId, f64>,
        served: Units,
    ) {
        let sites = &mut self.assignment.sites;
        let mut reach = Table::filled((0.0f64, 0), horizons.len());
        for &Gain { point, gain: length } in sites.iter().flat_map(|site| &site.gains) {
            reach[point] = (reach[point].0.max(length), reach[point].1 + 1);
        }
        let cost = |point: PointId, length: f64| problem.points[point].weight * length;
        let dearest: f64 = reach.entries().map(|(point, reach)| cost(point, reach.0)).sum();
        let rate = dearest / problem.total_demand.max(1) as f64;
        self.least_served = (served < problem.total_demand).then_some(served);
        let mut ceilings = Table::filled(0.0, reach.len());
        for (point, &(longest, trips)) in reach.entries() {
            let units = problem.demand[point];
            let is_sure = units > 0 || (trips == sites.len() && !problem.rules.nearest);
            if horizons[point].is_finite() {
                ceilings[point] = cost(point, horizons[point]);
                self.has_horizons = true;
            } else if units > 0 && self.least_served.is_some() {
                ceilings[point] = rate * units as f64;
                continue;
            } else if is_sure {
                (ceilings[point], self.needs[point]) = (cost(point, longest), Need::Served);
            } else if trips > 0 {
                self.needs[point] = Need::ServedIfInRange;
            }
            self.ceiling += ceilings[point];
        }
        self.ceiling += self.least_served.map_or(0.0, |units| rate * units as f64);
        for trip in sites.iter_mut().flat_map(|site| &mut site.gains) {
            trip.gain = ceilings[trip.point] - cost(trip.point, trip.gain);
        }
    }

    fn choose_scale(&mut self, problem: &Problem, plan: &Solution) {
        let gains = || self.assignment.sites.iter().flat_map(|site| &site.gains).map(|t| t.gain);
        let largest = gains().fold(0.0, f64::max);
        let own = self.of(problem, plan);
        let size = own.max(largest);
        // Split demand flows in whole units, but a part of a point gains a part of its weight.
        let has_parts = self.assignment.is_split && !matches!(self.aim, Aim::Demand { .. });
        let is_whole = !has_parts && gains().chain([self.ceiling]).all(|gain| gain.fract() == 0.0);
        if is_whole && size <= MOST_WHOLE {
            return;
        }
        let value = match self.aim {
            Aim::Travel { .. } => problem.value(plan),
            _ if own > 0.0 => own,
            _ => size,
        };
        // A value next to nothing beside the gains must not scale those past the solver's range.
        let value = value.max(size / MOST_WHOLE);
        (self.scale, self.step) =
            (if value > 0.0 { SCALED_VALUE / value } else { 1.0 }, SCALED_STEP);
        for trip in self.assignment.sites.iter_mut().flat_map(|site| &mut site.gains) {
            trip.gain *= self.scale;
        }
    }
}

fn horizons(problem: &Problem, aim: Aim, plan: &Solution) -> Table<PointId, f64> {
    let points = problem.points.len();
    match aim {
        Aim::Demand { below } | Aim::Everyone { below } => {
            Table::filled(below * (1.0 + 1e-12), points)
        }
        Aim::Travel { horizon }
            if horizon < plan.sites.len()
                && problem.rules.are_plain()
                && plan.served() == problem.total_demand =>
        {
            let all_reach_all = problem.in_range.iter().all(|reach| reach.points == points);
            let shortest = problem.trips.shortest(points, &plan.sites, horizon);
            let mut lengths: Table<PointId, f64> =
                shortest.chunks(horizon).map(|own| own[horizon - 1].0).collect();
            for share in &plan.shares {
                let own = problem.trips.distance(share.point, plan.sites[share.facility]);
                lengths[share.point] = lengths[share.point].max(own.unwrap_or(0.0));
            }
            for (point, stated) in problem.points.entries() {
                let (has_demand, has_weight) = (problem.demand[point] > 0, stated.weight > 0.0);
                // Past a horizon a point takes no room, and pays even if nothing is in range.
                if (has_demand && !has_weight) || (has_weight && !has_demand && !all_reach_all) {
                    lengths[point] = f64::INFINITY;
                }
            }
            lengths
        }
        _ => Table::filled(f64::INFINITY, points),
    }
}

/// For travel, the gains are still the lengths.
fn listing(problem: &Problem, aim: Aim, horizons: &Horizons, site: SiteId) -> Listing {
    let (mut gains, mut load) = (Vec::new(), 0);
    horizons.for_each_trip(site, |point, _| {
        let (units, weight) = (problem.demand[point], problem.points[point].weight);
        let length = || problem.trips.distance(point, site).unwrap_or(f64::INFINITY);
        let is_short = |below: f64| units > 0 && (below.is_infinite() || length() < below);
        let counts = units > 0 || weight > 0.0;
        let gain = match aim {
            Aim::Demand { below } => is_short(below).then_some(units as f64),
            Aim::Everyone { below } => is_short(below).then_some(1.0),
            Aim::Weight => counts.then(|| {
                weight * problem.objective.share(length(), problem.trips.stated_radius(site))
            }),
            Aim::Travel { .. } => Some(length()).filter(|&l| counts && l < horizons.lengths[point]),
        };
        if let Some(gain) = gain.filter(|_| problem.fits(site, point)) {
            gains.push(Gain { point, gain });
            load += units;
        }
    });
    let capacity = problem.capacity[site];
    Listing {
        gains,
        capacity: if load > capacity { capacity as f64 } else { f64::INFINITY },
        may_open: true,
        must_open: problem.sites[site].required,
    }
}

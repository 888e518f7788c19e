//! What is learned of the costs before any bee flies: the trips worth listing, and the bound.

use crate::bound::{CostRelaxation, Descent, Prices};
use crate::problem::{
    Cost, Costs, Pair, PointId, Problem, Score, Shortlist, SiteId, Solution, Table, Units,
};
use crate::search::Request;
use crate::search::guide::{Guide, REDRAWS, SLOWING};

/// A point's horizon is its trip to this nearest facility; further where the nearer may be full.
/// More makes the lists longer, and fewer makes them miss trips that a good plan needs.
const HORIZON_RANK: usize = 4;
const HORIZON_RANK_WITH_CAPACITY: usize = 7;
/// And at least this many times its own trip.
const HORIZON_STRETCH: f64 = 1.2;
/// Pairs kept at once. More lets the search see more sites of a huge problem, at 8 bytes each.
const MOST_PAIRS: usize = 12_000_000;
/// Where not all fit, prices settle on a list of so many pairs, but of at least so many sites for
/// each facility. A round on it is quick, and rounds are what prices need.
const PRICED_PAIRS: usize = 2_000_000;
const LEAST_CHOICES: usize = 12;
/// The most of a time limit that goes to the bound.
const TIME_SHARE: f64 = 0.4;
/// With capacities, the share of the effort that first prices the problem without them, and the
/// pace from there on. Full sites answer to prices so sharply that a bolder one swings.
const FIRST_SHARE: f64 = 0.3;
const PACE_WITH_CAPACITIES: f64 = 0.3;
/// A cost this near the bound, as a share of it, ends the search.
const NEAR_ENOUGH: f64 = 1e-6;

pub(super) struct Presolve<'a> {
    costs: &'a Costs<'a>,
    plan: &'a Solution,
    pub(super) list: Shortlist<Pair>,
    relaxation: CostRelaxation<'a>,
    /// No plan costs less.
    least: Option<f64>,
}

pub(super) fn horizons(problem: &Problem, plan: &Solution) -> Table<PointId, f64> {
    let rank = if problem.capacity_binds { HORIZON_RANK_WITH_CAPACITY } else { HORIZON_RANK };
    let shortest = problem.trips.shortest(problem.points.len(), &plan.sites, rank);
    let mut lengths: Table<PointId, f64> =
        shortest.chunks(rank).map(|own| own[rank - 1].0).collect();
    for share in &plan.shares {
        let own = problem.trips.rough_distance(share.point, plan.sites[share.facility]);
        // Past the trip itself, even where that is 0 and so is the horizon.
        let past = (HORIZON_STRETCH * own.unwrap_or(0.0)).max(f64::MIN_POSITIVE.sqrt());
        lengths[share.point] = lengths[share.point].max(past);
    }
    lengths
}

/// About what moving a facility wins or loses, before any price says so: half of what one costs,
/// or of what one saves if that is less.
pub(super) fn step_size(costs: &Costs, plan: &Solution) -> f64 {
    let value = costs.problem.value(plan) * costs.multiplier;
    let size = match costs.problem.objective.is_about_trips() {
        true => value,
        false => value.min(costs.total_weight() * costs.multiplier - value),
    };
    (size / 2.0 / plan.sites.len() as f64).max(1.0)
}

impl<'a> Presolve<'a> {
    /// `report` is told the share that is done.
    pub(super) fn new(
        costs: &'a Costs<'a>,
        plan: &'a Solution,
        request: &Request,
        report: impl Fn(f64),
    ) -> Self {
        let all: Vec<SiteId> = costs.problem.sites.ids().collect();
        let wanted = if request.clock.is_up() { &[][..] } else { &all };
        let pairs = costs.horizons.estimate_pairs(wanted);
        let stride = if pairs <= MOST_PAIRS { 1 } else { pairs.div_ceil(PRICED_PAIRS) };
        let list = list(costs, &plan.sites, plan.sites.len(), wanted, stride, |_| 0.0);
        let relaxation = CostRelaxation::new(costs, plan);
        let mut presolve = Self { costs, plan, list, relaxation, least: None };
        presolve.price(request, report);
        presolve
    }

    fn price(&mut self, request: &Request, report: impl Fn(f64)) {
        let (problem, clock) = (self.costs.problem, request.clock.share(TIME_SHARE));
        let enough = self.costs.cost(problem.value(self.plan)) * (1.0 - NEAR_ENOUGH);
        let mut descent = Descent { effort: request.effort, pace: 1.0, clock };
        if problem.capacity_binds {
            let first = Descent {
                effort: FIRST_SHARE * request.effort,
                clock: clock.share(FIRST_SHARE),
                ..descent
            };
            let bound = self.relaxation.descend(&self.list, first, enough);
            self.least = match self.list.is_whole {
                true => Some(bound),
                false => self.relaxation.bound_over_all(clock),
            };
            self.relaxation.heed_capacities(&self.list);
            descent.pace = PACE_WITH_CAPACITIES;
        }
        if self.list.is_whole {
            let bound = self.relaxation.descend(&self.list, descent, enough);
            self.least = Some(self.least.map_or(bound, |least| least.max(bound)));
            return;
        }
        let redraws = (REDRAWS * request.effort).ceil();
        descent.effort *= 3.0 / redraws;
        for left in (0..redraws as usize).rev() {
            descent.clock = clock.share(1.0 / (left as f64 + 1.5));
            self.relaxation.descend(&self.list, descent, enough);
            descent.pace *= SLOWING;
            let Some(bound) = self.relaxation.bound_over_all(request.clock) else { return };
            self.least = Some(self.least.map_or(bound, |least| least.max(bound)));
            report(1.0 - left as f64 / redraws);
            let is_last = left == 0 || clock.is_up();
            let (keep, wanted) = self.guide().redraw(&self.relaxation, is_last);
            self.list.clear();
            let earnings = |site| self.relaxation.earnings(site);
            let most = if is_last { MOST_PAIRS } else { PRICED_PAIRS };
            let stride = self.costs.horizons.estimate_pairs(&wanted).div_ceil(most);
            self.list = list(self.costs, &keep, self.plan.sites.len(), &wanted, stride, earnings);
            if is_last {
                return;
            }
        }
    }

    pub(super) fn guide(&self) -> Guide<'_> {
        let prices = (self.relaxation.threshold() > 0.0).then_some(&self.relaxation as &dyn Prices);
        Guide {
            problem: self.costs.problem,
            sites: &self.list.sites,
            first: &self.plan.sites,
            prices,
        }
    }

    /// About what moving a facility wins or loses.
    pub(super) fn step_size(&self) -> f64 {
        step_size(self.costs, self.plan)
    }

    /// The score that meets the bound, where no plan serves more than `most_served`.
    pub(super) fn goal(&self, most_served: Units) -> Score {
        let least = self.least.unwrap_or(0.0).max(0.0) * (1.0 + NEAR_ENOUGH);
        self.costs.score(most_served, least as Cost)
    }

    /// In the caller's terms.
    pub(super) fn bound(&self) -> Option<f64> {
        let least = self.least.filter(|least| least.is_finite()).map(|least| least.max(0.0));
        let trivial = (!self.costs.problem.objective.is_about_trips()).then_some(0.0);
        least.or(trivial).map(|least| self.costs.value_of(least))
    }
}

fn list(
    costs: &Costs,
    keep: &[SiteId],
    facilities: usize,
    wanted: &[SiteId],
    stride: usize,
    merit: impl Fn(SiteId) -> f64,
) -> Shortlist<Pair> {
    let stride = stride.min(wanted.len() / (LEAST_CHOICES * facilities));
    costs.shortlist(costs.problem.thinned(facilities, keep, wanted, stride, merit))
}

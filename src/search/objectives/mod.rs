//! The tuned search for each objective: a first plan, a bound, and the colony's phases.

mod cost;
pub(super) mod coverage;
mod enumeration;
mod farthest;
mod finish;
mod first_plan;

pub(super) use first_plan::first_plan;

pub(crate) use finish::finish;

use super::travel::{settle, shorten};
use super::{Outcome, Request, Standing, rules};
use crate::bound::SimpleBound;
use crate::problem::{Objective, Problem, Solution, Units};

/// The share of a time limit that goes to serving more. The rest shortens travel.
const SEARCH_SHARE: f64 = 0.94;
/// Where the objective is another, the share of the effort that goes to the bound on demand, and
/// to serving the most demand where that comes first.
const DEMAND_BOUND_SHARE: f64 = 0.15;
const MOST_DEMAND_SHARE: f64 = 0.4;

pub(crate) fn tuned(problem: &Problem, request: &Request) -> Outcome {
    if problem.rules.are_plain() {
        plain(problem, request)
    } else {
        rules::search(problem, request)
    }
}

/// The search that heeds radius, capacity and the number of facilities, and no other rule.
pub(super) fn plain(problem: &Problem, request: &Request) -> Outcome {
    if problem.counts_heads() {
        return cover(problem, request);
    }
    if problem.objective == Objective::Coverage && !problem.capacity_binds {
        return cover_weight(problem, request);
    }
    if let Some(outcome) = enumeration::best_plan(problem, request) {
        return outcome;
    }
    let mut plan = first_plan(problem, request);
    let mut bound = request.bound;
    let value = Some(problem.value(&plan));
    (request.report)(0.0, Standing { served: plan.served(), bound, value });
    if plan.served() < bound && problem.objective.is_about_trips() {
        let serving = Request { fills_time: false, ..request.aside(MOST_DEMAND_SHARE) };
        let most = coverage::search(problem, &serving);
        (plan, bound) = (problem.better(plan, settle(problem, most.solution)), most.bounds.served);
    } else if plan.served() < bound {
        bound = demand_bound(problem, request);
    }
    let request = &Request { bound, ..*request };
    match problem.objective {
        Objective::Farthest => farthest::search(problem, request, plan),
        _ => cost::search(problem, request, plan),
    }
}

/// Serves the most demand, then shortens travel unless there is only a target to meet.
fn cover(problem: &Problem, request: &Request) -> Outcome {
    let search = Request { clock: request.clock.share(SEARCH_SHARE), ..*request };
    let mut outcome = coverage::search(problem, &search);
    if request.target.is_none() {
        outcome.solution = shorten(problem, outcome.solution, request.seed, request.clock);
    }
    outcome
}

/// With no capacity to fill, weight can take the place of demand.
fn cover_weight(problem: &Problem, request: &Request) -> Outcome {
    let demand_bound = demand_bound(problem, request);
    let weights = problem.covering(f64::INFINITY, |point| problem.points[point].weight);
    let allocate = |problem, plan: &Solution| settle(problem, Solution::unallocated(&plan.sites));
    let start = request.start.map(|start| allocate(&weights, start));
    let bound = SimpleBound::new(&weights).with(request.facilities);
    let report = |done, standing: Standing| {
        let value = Some(weights.scale.amount(standing.served));
        (request.report)(done, Standing { served: 0, bound: demand_bound, value });
    };
    let outcome =
        cover(&weights, &Request { bound, start: start.as_ref(), report: &report, ..*request });
    let most = weights.scale.amount(outcome.bounds.served + weights.scale.slack);
    let plan = Outcome::new(allocate(problem, &outcome.solution), demand_bound, Some(most));
    Outcome { narrowed_to: outcome.narrowed_to, ..plan }
}

fn demand_bound(problem: &Problem, request: &Request) -> Units {
    coverage::bound(problem, &request.aside(DEMAND_BOUND_SHARE))
}

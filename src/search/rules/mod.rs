//! The search under rules of choice, staff, money, load and spacing.
//!
//! A food source is a layout: which sites are open, each with its staff. Where the rules may not
//! bind, the plain search goes first, and its plan stands if it keeps them.

mod choosers;
mod enumeration;
mod farthest;
mod finish;
mod forage;
mod layout;
mod service;
mod setting;
mod source;
mod spread;
mod start;
mod step;
mod terms;

use finish::{finish, keeps_rules, without_idle};
use forage::forage;
use setting::Setting;
pub(crate) use spread::{spread, widest_spacing};

use super::objectives::{coverage, plain};
use super::{Outcome, Request};
use crate::bound::{Bounds, bound_under_rules};
use crate::problem::{Money, Objective, Problem, Solution, Units};

/// Shares of the time and effort: for the plain search, for the bound on demand, and for the colony
/// once the plain plan has kept the rules and only its cost can fall.
const PLAIN_SHARE: f64 = 0.5;
const BOUND_SHARE: f64 = 0.1;
const CHEAPENING_SHARE: f64 = 0.2;
/// The colony's share of the time that is left. The rest goes to the bound and to travel.
const COLONY_SHARE: f64 = 0.93;
const TRAVEL_EFFORT: f64 = 0.05;

/// The plan has no facility if none was found that keeps the rules.
pub(super) fn search(problem: &Problem, request: &Request) -> Outcome {
    let (rules, facilities) = (&problem.rules, request.facilities);
    if let Some(outcome) = rules.nearest.then(|| enumeration::best_plan(problem, request)).flatten()
    {
        return outcome;
    }
    let fresh = Request { start: None, ..*request };
    if problem.has_no_choice(facilities) && !rules.staff_varies {
        return plain(problem, &fresh);
    }
    let start = request.start.filter(|start| keeps_rules(problem, start, facilities));
    let mut known = start.cloned().unwrap_or(Solution::unallocated(&[]));
    let (mut effort, mut relaxed) = (request.effort, None);
    if may_not_bind(problem, facilities) {
        let outcome = plain(problem, &Request { clock: request.clock.share(PLAIN_SHARE), ..fresh });
        let plan = match keeps_rules(problem, &outcome.solution, facilities) && !rules.nearest {
            true => without_idle(problem, outcome.solution.clone()),
            false => finish(
                problem,
                &outcome.solution,
                &Request { fills_time: false, ..request.aside(BOUND_SHARE) },
            ),
        };
        let loses_nothing = problem.compare(&plan, &outcome.solution).is_ge();
        known = problem.better(plan, known);
        if loses_nothing && !rules.cost_varies {
            return Outcome { solution: known, ..outcome };
        }
        effort *= if loses_nothing { CHEAPENING_SHARE } else { 1.0 };
        relaxed = Some(outcome);
    }
    // Money and servers have a bound of their own, which is better if it can list every site.
    let bound = match &relaxed {
        Some(outcome) => outcome.bounds.served,
        None if rules.limit_means() && problem.counts_heads() && Setting::lists_all(problem) => {
            request.bound
        }
        None => coverage::bound(problem, &fresh.aside(BOUND_SHARE)),
    };
    let seed = known.clone();
    let start = Some(&seed).filter(|plan| !plan.sites.is_empty());
    let start = start.or(relaxed.as_ref().map(|outcome| &outcome.solution)).or(request.start);
    let colony =
        Request { bound, start, effort, clock: request.clock.share(COLONY_SHARE), ..*request };

    let mut bounds = Bounds { served: bound, objective: None };
    let mut plan = if problem.objective == Objective::Farthest {
        farthest::search(problem, &colony, known)
    } else {
        let setting = Setting::new(problem, &colony);
        let plan = forage(&setting, &colony, known);
        let share = if plan.served() >= request.stop_at { BOUND_SHARE } else { 1.0 };
        let Request { effort, clock, .. } = request.aside(share);
        let Setting { costs, list, .. } = &setting;
        bounds = bound_under_rules(costs, list, facilities, &plan, bound, effort, clock);
        plan
    };
    // A bound on trips speaks only of plans that serve as much as its own.
    let speaks = |outcome: &Outcome| {
        !problem.objective.is_about_trips() || plan.served() >= outcome.solution.served()
    };
    if let Some(plain) = relaxed.filter(speaks).and_then(|outcome| outcome.bounds.objective) {
        let tighter = if problem.objective.is_about_trips() { f64::max } else { f64::min };
        bounds.objective = Some(bounds.objective.map_or(plain, |own| tighter(own, plain)));
    }
    if problem.counts_heads() && plan.served() == bounds.served && request.target.is_none() {
        plan = shorten(problem, plan, request);
    }
    Outcome::new(plan, bounds.served, bounds.objective)
}

/// A plan on the sites of `plan`, which keeps the rules, that is no worse and has short trips.
pub(crate) fn complete(problem: &Problem, request: &Request, plan: Solution) -> Solution {
    let finished =
        finish(problem, &plan, &Request { fills_time: false, ..request.aside(CHEAPENING_SHARE) });
    problem.better(finished, without_idle(problem, plan))
}

/// Whether the best plan without the rules has a fair chance of keeping them.
fn may_not_bind(problem: &Problem, facilities: usize) -> bool {
    let rules = &problem.rules;
    let all: Vec<_> = problem.sites.ids().collect();
    let usual_cost = problem.least_outlay(&all).0 / all.len() as Money * facilities as Money;
    !(rules.staff_varies || (rules.nearest && problem.capacity_binds))
        && rules.budget.is_none_or(|budget| usual_cost <= budget)
}

/// Of the many plans that serve the most for no more money, one with little travel.
fn shorten(problem: &Problem, plan: Solution, request: &Request) -> Solution {
    if plan.sites.is_empty() || request.clock.is_up() {
        return plan;
    }
    let mut travel = problem.within(f64::INFINITY, Objective::Travel);
    if problem.rules.cost_varies {
        travel.rules.budget = Some(problem.outlay(&plan).0);
    }
    let request = Request {
        bound: plan.served(),
        start: Some(&plan),
        effort: TRAVEL_EFFORT * request.effort,
        stop_at: Units::MAX,
        fills_time: false,
        ..request.aside(1.0)
    };
    let shorter = forage(&Setting::new(&travel, &request), &request, plan.clone());
    problem.better(shorter, plan)
}

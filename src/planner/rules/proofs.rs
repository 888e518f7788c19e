//! The solver's models under every mix of rules, against enumeration. They start from no plan and
//! no bound, so that the colony cannot hide a fault in them.

use rayon::prelude::*;

use super::case::Case;
use crate::bound::Bounds;
use crate::clock::Clock;
use crate::planner::twins::Opens;
use crate::problem::{Objective, Solution, Units};
use crate::prove::{Attempt, Proof};

const CASES: u64 = 1_000;
const NEAR: f64 = 1e-6;

/// Says whether there was a plan to find.
fn finds_and_proves_the_best(seed: u64) -> bool {
    let case = Case::random(seed);
    let problem = case.scenario().problem(Opens::AtMost(case.facilities)).unwrap();
    let is_about_trips = case.objective.is_about_trips();
    let mut best = case.all_figures();
    let most = best.iter().map(|plan| plan.served).fold(0.0, f64::max);
    best.retain(|plan| !is_about_trips || plan.served == most);
    let sign = if is_about_trips { -1.0 } else { 1.0 };
    let top = best.iter().map(|plan| sign * plan.value).fold(f64::MIN, f64::max);
    best.retain(|plan| sign * plan.value > top - NEAR);
    // No plan at all is as good as one that achieves nothing.
    if best.is_empty() || if is_about_trips { most == 0.0 } else { top == 0.0 } {
        return false;
    }

    let attempt = Attempt {
        facilities: case.facilities,
        target: None,
        enough: Units::MAX,
        effort: f64::INFINITY,
        clock: Clock::default(),
        report: &|_, _, _| (),
    };
    let bounds = Bounds { served: problem.total_demand, objective: None };
    let Proof { plan, bounds, .. } =
        Proof::of(&problem, &attempt, Solution::unallocated(&[]), bounds);
    let too_large = crate::bound::SimpleBound::new(&problem).too_large;
    let plan = crate::plan::build(&problem, &plan, case.facilities, bounds, &too_large);
    let plan = plan.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    assert_eq!(plan.status, crate::Status::Optimal, "seed {seed}");
    assert!((sign * plan.objective_value - top).abs() < NEAR, "seed {seed}: {plan:?} {best:?}");
    assert!(
        plan.upper_bound >= most && (!is_about_trips || plan.served_demand == most),
        "seed {seed}"
    );
    let is_cheapest = best.iter().all(|other| other.cost >= plan.total_cost());
    assert!(is_cheapest || case.objective == Objective::Farthest, "seed {seed}");
    true
}

#[test]
fn the_solver_alone_finds_and_proves_the_best_plan() {
    let found = (0..CASES).into_par_iter().filter(|&seed| finds_and_proves_the_best(seed)).count();
    assert!(found as u64 > CASES / 2, "only {found} cases have an answer");
}

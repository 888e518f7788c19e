//! The search for the shortest longest trip, as a series of covering problems; then for the least
//! travel within that length.

mod covering;
mod net;
mod walk;

use covering::Covering;

use super::cost;
use crate::problem::{Objective, Problem, Solution};
use crate::search::travel::settle;
use crate::search::{Outcome, Request, Standing};

/// The shares of the effort that go to a first search, which is often all that a proof needs; of
/// the rest, to a longer one; and of what is left then, to the bound. The last shortens travel.
const FIRST_SHARE: f64 = 0.1;
const SECOND_SHARE: f64 = 0.85;
const BOUND_SHARE: f64 = 0.5;
const TRAVEL_EFFORT: f64 = 0.1;
/// The progress at which the two searches end.
const FIRST_PROGRESS: f64 = 0.2;
const SECOND_PROGRESS: f64 = 0.85;

/// Improves `plan`, and serves no less than it.
pub(super) fn search(problem: &Problem, request: &Request, mut plan: Solution) -> Outcome {
    let mut covering = Covering::new(problem, &plan);
    let stages =
        [(FIRST_SHARE, 0.0..FIRST_PROGRESS), (SECOND_SHARE, FIRST_PROGRESS..SECOND_PROGRESS)];
    for (share, span) in stages {
        let report = |done: f64, standing| {
            (request.report)(span.start + done * (span.end - span.start), standing);
        };
        let stage = Request { report: &report, ..request.aside(share) };
        plan = match covering.is_plain {
            true => walk::improve(problem, &stage, plan, share == SECOND_SHARE),
            false => covering.improve(&stage, plan),
        };
        if covering.proves(&request.aside(FIRST_SHARE), &plan) {
            break;
        }
    }
    covering.raise_bound(&request.aside(BOUND_SHARE), &plan);

    let longest = problem.value(&plan);
    let report = |done: f64, standing: Standing| {
        let done = SECOND_PROGRESS + done * (1.0 - SECOND_PROGRESS);
        (request.report)(done, Standing { value: Some(longest), bound: request.bound, ..standing });
    };
    // A proof ends the run early, time limit or not.
    let fills_time = request.fills_time && !covering.is_met_by(longest);
    let (effort, bound) = (request.effort * TRAVEL_EFFORT, plan.served());
    let travel = Request { effort, bound, fills_time, report: &report, ..*request };
    let within = problem.within(longest, Objective::Travel);
    let mut start = plan.clone();
    start.shares.retain(|share| share.units > 0);
    let shorter = settle(problem, cost::search(&within, &travel, settle(&within, start)).solution);
    Outcome::new(problem.better(shorter, plan), request.bound, Some(covering.bound))
}

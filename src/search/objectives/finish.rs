//! The last touches to a plan that no colony made: its travel is shortened, and its value kept.

use super::cost;
use crate::problem::{Objective, Problem, Solution};
use crate::search::Request;
use crate::search::rules::complete;
use crate::search::travel::{settle, shorten};

/// The share of a search's effort that shortens travel within the longest trip.
const TRAVEL_EFFORT: f64 = 0.1;

pub(crate) fn finish(problem: &Problem, request: &Request, plan: Solution) -> Solution {
    if !problem.rules.are_plain() {
        return complete(problem, request, plan);
    }
    let (plan, seed, clock) = (settle(problem, plan), request.seed, request.clock);
    let allocate = |problem, plan: &Solution| settle(problem, Solution::unallocated(&plan.sites));
    let shorter = match problem.objective {
        Objective::Attendance { .. } => return plan,
        Objective::Coverage if problem.is_weighted && !problem.capacity_binds => {
            let weights = problem.covering(f64::INFINITY, |point| problem.points[point].weight);
            allocate(problem, &shorten(&weights, allocate(&weights, &plan), seed, clock))
        }
        Objective::Farthest => {
            let within = problem.within(problem.value(&plan), Objective::Travel);
            let mut start = plan.clone();
            start.shares.retain(|share| share.units > 0);
            let (effort, bound) = (TRAVEL_EFFORT * request.effort, plan.served());
            let travel = Request { effort, bound, ..*request };
            settle(problem, cost::search(&within, &travel, settle(&within, start)).solution)
        }
        _ => shorten(problem, plan.clone(), seed, clock),
    };
    problem.better(shorter, plan)
}

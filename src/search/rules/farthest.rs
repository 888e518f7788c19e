//! The shortest longest trip under rules: the search for the least travel, within ever shorter
//! lengths.

use super::finish::finish;
use super::forage::forage;
use super::setting::Setting;
use crate::problem::{Objective, Problem, Share, Solution, Table};
use crate::search::{Request, Standing};

/// The shares of the effort for the first plan, and for each trial of a length.
const FIRST_SHARE: f64 = 0.2;
const TRIAL_SHARE: f64 = 0.05;
const MOST_TRIALS: usize = 30;
/// A trial's length lies this far down from the best to the longest that failed.
const BOLDNESS: f64 = 0.3;
/// Once those two are this near, a trial asks for any shorter length at all.
const NEAR: f64 = 0.01;
const SHORTER: f64 = 1.0 - 1e-7;

pub(super) fn search(problem: &Problem, request: &Request, known: Solution) -> Solution {
    let aside = |share| Request { fills_time: false, ..request.aside(share) };
    let mut plan = problem.better(known, within(problem, f64::INFINITY, &aside(FIRST_SHARE)));
    let mut failed = 0.0;
    for trial in 0..MOST_TRIALS {
        let longest = problem.value(&plan);
        if longest == 0.0 || request.clock.is_up() {
            break;
        }
        let is_near = longest - failed < NEAR * longest;
        let length =
            if is_near { SHORTER * longest } else { longest - BOLDNESS * (longest - failed) };
        let (start, target) = (Some(&plan), Some(plan.served()));
        let seed = request.seed.wrapping_add(trial as u64);
        let found = within(problem, length, &Request { start, target, seed, ..aside(TRIAL_SHARE) });
        plan = problem.better(plan, found);
        let (served, value) = (plan.served(), Some(problem.value(&plan)));
        let done = FIRST_SHARE + (1.0 - FIRST_SHARE) * trial as f64 / MOST_TRIALS as f64;
        (request.report)(done, Standing { served, bound: request.bound, value });
        match value == Some(longest) {
            true if is_near => break,
            true => failed = length,
            false => (),
        }
    }
    let last =
        Request { start: Some(&plan), effort: FIRST_SHARE * request.effort, ..request.aside(1.0) };
    let shorter = within(problem, problem.value(&plan), &last);
    problem.better(plan, shorter)
}

/// A plan of `problem` that was made with no trip longer than `length` in view.
fn within(problem: &Problem, length: f64, request: &Request) -> Solution {
    let narrow = problem.within(length, Objective::Travel);
    let mut plan = forage(&Setting::new(&narrow, request), request, Solution::unallocated(&[]));
    if problem.rules.nearest {
        return finish(problem, &plan, request);
    }
    // A point with no demand goes to a facility however far that is.
    let mut is_placed = Table::filled(false, problem.points.len());
    plan.shares.iter().for_each(|share| is_placed[share.point] = true);
    for (point, choice) in problem.choices(&plan.sites).entries() {
        if let Some(facility) = choice.filter(|_| problem.demand[point] == 0 && !is_placed[point]) {
            plan.shares.push(Share { point, facility, units: 0 });
        }
    }
    plan
}

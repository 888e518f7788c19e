//! The search for the most demand served on a large map: one plan, cut into regions that improve
//! side by side.
//!
//! A region has its own random stream and shares nothing, so threads cannot change the result.

mod cut;
mod first_plan;
mod improve;
mod offers;
mod rounds;
#[cfg(test)]
mod tests;

use std::time::Instant;

use super::{Outcome, Random, Request, Standing};
use crate::bound::{Descent, RegionalPrices};
use crate::clock::Clock;
use crate::problem::{Problem, Solution, Units};
use cut::{Cut, Part, Size, join};
use first_plan::first_plan;

/// A map is large from so many points and so many facilities that may move. On a smaller one a
/// colony of whole plans finds better ones in the time.
const LEAST_POINTS: usize = 50_000;
const LEAST_FACILITIES: usize = 40;
/// Past so many points in an average range, or pairs in one plan, no region would be small.
const WIDEST_RANGE: usize = 4_000;
const MOST_PLAN_PAIRS: usize = 10_000_000;
/// The most of a time limit that goes to the bound, and the bound's part of the progress.
const BOUND_SHARE: f64 = 0.3;
/// Prices are not worth their time if the first plan is within this share of the simple bound.
const CLOSE_ENOUGH: f64 = 1e-3;
/// Where nearly all is served, a facility is still taken to be worth this share of its load.
const LEAST_WORTH: f64 = 0.02;
/// The regions in which travel is shortened, and the cuts. A second one frees the first's borders.
const TRAVEL_REGION: Size = Size { facilities: 32, radii: 4.0 };
const TRAVEL_CUTS: usize = 2;

pub(super) fn is_large(problem: &Problem, facilities: usize) -> bool {
    problem.points.len() >= LEAST_POINTS && facilities >= LEAST_FACILITIES
}

/// `None` if the map does not suit regions, or if the request is about the colony.
pub(super) fn search(problem: &Problem, request: &Request) -> Option<Outcome> {
    let facilities = request.facilities;
    let pairs: usize = problem.in_range.iter().map(|range| range.points).sum();
    let suits = is_large(problem, facilities - problem.required.len())
        && !problem.has_no_choice(facilities)
        && pairs / problem.sites.len() <= WIDEST_RANGE.min(MOST_PLAN_PAIRS / facilities);
    let wants_colony = request.colony_size.is_some() || request.without.is_some();
    if suits && !wants_colony { search_in_regions(problem, request) } else { None }
}

/// `None` if there are too many pairs to price.
fn search_in_regions(problem: &Problem, request: &Request) -> Option<Outcome> {
    let facilities = request.facilities;
    let start = request.start.map_or(&[][..], |start| &start.sites);
    let (first, next_gain) = first_plan(problem, facilities, start);
    let first = request.or_start(first);
    let served = first.served();
    let threshold =
        (next_gain as f64).max(LEAST_WORTH * served as f64 / facilities as f64).max(1.0);
    if !RegionalPrices::can_list(problem, threshold) {
        return None;
    }
    let report = |done: f64, bound: Units| {
        let bound = bound.min(request.bound);
        (request.report)(done * BOUND_SHARE, Standing::serving(served, bound));
        served < request.goal(bound)
    };
    if !report(0.0, request.bound) {
        return Some(Outcome::new(first, request.bound, None));
    }
    let descent =
        Descent { effort: request.effort, pace: 1.0, clock: request.clock.share(BOUND_SHARE) };
    let is_close = served as f64 >= request.bound as f64 * (1.0 - CLOSE_ENOUGH);
    let price = || RegionalPrices::new(problem, facilities, threshold, descent, report);
    let prices = if is_close { None } else { price() };
    let bound = prices.as_ref().map_or(request.bound, |prices| prices.bound.min(request.bound));
    let request = &Request { bound, ..*request };
    let plan = rounds::improve(problem, request, prices.as_ref(), threshold, first);
    Some(Outcome::new(plan, bound, None))
}

/// Lets `shorten` work on each region of `plan`, side by side. It is told its share of all the work.
pub(super) fn shorten_travel(
    problem: &Problem,
    mut plan: Solution,
    rng: &mut Random,
    clock: Clock,
    shorten: impl Fn(&Problem, Solution, f64, &mut Random, Clock) -> Solution + Sync,
) -> Solution {
    // A site with little in range could stand in for no facility.
    let least = plan.loads().iter().min().map_or(0, |load| load / 2);
    for left in (1..=TRAVEL_CUTS).rev().take_while(|_| !clock.is_up()) {
        let sites = problem.sites.ids().filter(|&site| problem.limit(site) >= least);
        let cut = Cut::new(problem, &plan, &Vec::from_iter(sites), TRAVEL_REGION, rng);
        let shares = plan.shares.len().max(1) as f64;
        let time = clock.time_left().map(|time| time / left as u32);
        let turn = |part: Part, rng: &mut Random| {
            let share = part.plan.shares.len() as f64 / shares;
            let threads = rayon::current_num_threads() as f64;
            let own = time.map(|time| Instant::now() + time.mul_f64((share * threads).min(1.0)));
            let clock = Clock { deadline: clock.deadline.min(own), ..clock };
            let share = share / TRAVEL_CUTS as f64;
            part.in_whole(shorten(&part.problem, part.plan.clone(), share, rng, clock))
        };
        plan = join(cut.work(rng, || clock.is_up(), |plan| plan, turn));
    }
    plan
}

//! Shortening travel, with demand served held.

mod catchments;
mod chain;
mod recentre;
mod settle;
mod trade;

use rand::SeedableRng;

use catchments::Catchments;
use chain::Chains;
use recentre::Recentring;
pub(crate) use settle::settle;

use super::{Random, regions};
use crate::clock::Clock;
use crate::problem::{Problem, Solution, Units};

/// Work allowed for each pair of demand points, for each point, and at most, so that a small
/// problem is done in a blink. More shortens travel a little, ever more slowly.
const WORK_A_PAIR: usize = 16;
const WORK_A_POINT: usize = 40_000;
const MOST_WORK: usize = 2_000_000_000;
/// Smaller problems get the work of one this size.
const LEAST_POINTS: usize = 800;
/// A round that shortens travel by less than this share counts as idle.
const LEAST_GAIN: f64 = 1e-4;
const IDLE_ROUNDS: usize = 4;

struct Budget<'a> {
    work: usize,
    clock: Clock<'a>,
}

impl Budget<'_> {
    fn allows(&self, catchments: &Catchments) -> bool {
        catchments.work < self.work && !self.clock.is_up()
    }
}

/// Moves sites and trades points while that pays, then settles the plan.
pub(super) fn shorten(problem: &Problem, solution: Solution, seed: u64, clock: Clock) -> Solution {
    let points = problem.points.len().max(LEAST_POINTS);
    let work = (points * WORK_A_POINT.min(points * WORK_A_PAIR)).min(MOST_WORK);
    let in_part = |part: &Problem, plan, share: f64, rng: &mut Random, clock: Clock| {
        shorten_with(part, plan, (work as f64 * share) as usize, rng, clock)
    };
    let rng = &mut Random::seed_from_u64(seed);
    let plan = match regions::is_large(problem, solution.sites.len()) {
        true => regions::shorten_travel(problem, solution, rng, clock, in_part),
        false => shorten_with(problem, solution, work, rng, clock),
    };
    settle(problem, plan)
}

/// Leaves the plan unsettled.
pub(super) fn shorten_with(
    problem: &Problem,
    solution: Solution,
    work: usize,
    rng: &mut Random,
    clock: Clock,
) -> Solution {
    if clock.is_up() {
        return solution;
    }
    let mut solution = settle(problem, solution);
    if clock.is_up() {
        return solution;
    }
    solution.shares.retain(|share| share.units > 0);
    let typical = solution.served() / solution.shares.len().max(1) as Units;
    let largest = solution.served() / (4 * solution.sites.len()) as Units;
    let mut catchments = Catchments::new(problem, solution);
    let mut recentring = Recentring::new(&catchments);

    // Sites move during the first part only, so that the borders get time to follow.
    let (moving, whole) =
        (Budget { work: work / 10 * 6, clock: clock.share(0.6) }, Budget { work, clock });
    let (mut idle, mut traded_at) = (0, 0);
    while idle < IDLE_ROUNDS && moving.allows(&catchments) {
        let before = catchments.travel();
        let facilities = catchments.find_neighbours();
        traded_at = trade_with_neighbours(&mut catchments, traded_at, &whole);
        for facility in catchments.all.ids() {
            if moving.allows(&catchments) {
                recentring.improve(&mut catchments, &facilities, facility, rng);
            }
        }
        idle = if catchments.travel() < before * (1.0 - LEAST_GAIN) { 0 } else { idle + 1 };
    }
    catchments.find_neighbours();
    let smallest = if problem.split { typical / 256 } else { typical / 4 };
    while problem.capacity_binds && whole.allows(&catchments) {
        let before = catchments.travel();
        traded_at = trade_with_neighbours(&mut catchments, traded_at, &whole);
        let amounts = std::iter::successors(Some(largest.max(1)), |amount| Some(amount / 2));
        for amount in amounts.take_while(|&amount| amount >= smallest.max(1)) {
            if whole.allows(&catchments) {
                let mut chains = Chains::new(&mut catchments, amount);
                for facility in catchments.all.ids() {
                    while whole.allows(&catchments) && chains.improve(&mut catchments, facility) {}
                }
            }
        }
        if catchments.travel() >= before * (1.0 - LEAST_GAIN) {
            break;
        }
    }
    catchments.into_solution()
}

/// Redraws each border on which either side changed after commit `since`. Returns the commit at
/// which it began.
fn trade_with_neighbours(catchments: &mut Catchments, since: usize, budget: &Budget) -> usize {
    let began = catchments.commits;
    for facility in catchments.all.ids() {
        let others: Vec<_> =
            catchments.neighbours[facility].iter().copied().map(Some).chain([None]).collect();
        for other in others {
            let changed = catchments.changed_at[facility]
                .max(catchments.changed_at[other.unwrap_or(facility)]);
            let is_done = other.is_some_and(|other| {
                other < facility && catchments.neighbours[other].contains(&facility)
            });
            if changed > since && !is_done && budget.allows(catchments) {
                let own = Some(facility);
                catchments.trade(own, other, -catchments.room(own), catchments.room(other));
                catchments.commit_if_better();
            }
        }
    }
    began
}

//! Shortening the longest trip where no capacity binds and everyone is served.
//!
//! Where the pairs are too many, each walk sees a net of the points and sites, and the points that
//! earlier walks left furthest out.

use super::net::Net;
use crate::problem::{Horizons, PointId, Problem, SiteId, SiteIndex, Solution, Table};
use crate::search::colony::Colony;
use crate::search::objectives::first_plan::allocate;
use crate::search::phase::Phase;
use crate::search::sources::{Centres, Ranges};
use crate::search::{Request, Standing};

/// Walks side by side. Each has to learn its own weights, so few long ones beat many short ones.
const COLONY_SIZE: usize = 2;
const PATIENCE: usize = 300;
/// The share of the coverage colony's work that the walks get.
const EFFORT: f64 = 0.5;
/// Pairs that one walk takes whole, and the most that it keeps, at 16 bytes each.
const FEW_PAIRS: usize = 2_000_000;
const MOST_PAIRS: usize = 8_000_000;
/// Walks on nets in a first search, and in the last.
const FIRST_ROUNDS: usize = 4;
const LAST_ROUNDS: usize = 16;
/// Rounds without gain that end them sooner.
const IDLE_ROUNDS: usize = 5;
/// The longest trip spans so many meshes of the points' net, and of the sites'.
const POINT_MESHES: f64 = 8.0;
const SITE_MESHES: f64 = 5.0;
/// What each round adds for each facility: its furthest points, and the sites nearest to it.
const FURTHEST_POINTS: usize = 12;
const NEAR_SITES: usize = 12;
/// Trips are listed a little past the longest, which they measure in single precision.
const LEEWAY: f64 = 1.0 + 1e-6;

/// Unless it `is_last`, a stalled walk ends even under a time limit.
pub(super) fn improve(
    problem: &Problem,
    request: &Request,
    mut best: Solution,
    is_last: bool,
) -> Solution {
    let request = &Request {
        effort: request.effort * EFFORT,
        seed: request.seed ^ u64::from(is_last),
        ..*request
    };
    let mut phase = Phase::new(problem, request, Ranges::score(0.0));
    phase.fills_time &= is_last;
    let all: Vec<SiteId> = problem.sites.ids().collect();
    let with_demand: Table<PointId, bool> = problem.demand.iter().map(|&units| units > 0).collect();
    let whole = horizons(problem, &best, &with_demand);
    if request.clock.is_up() {
        return best;
    } else if whole.estimate_pairs(&all) <= FEW_PAIRS {
        let found = walk(request, &phase, &Ranges::new(problem, &whole, all), &best, None);
        return problem.better(found, best);
    }

    let index = SiteIndex::new(&problem.trips, problem.sites.ids());
    let (mut plan, mut far_out) = (best.clone(), Table::filled(false, problem.points.len()));
    let (rounds, mut idle) = (if is_last { LAST_ROUNDS } else { FIRST_ROUNDS }, 0);
    for left in (1..=rounds).rev().take_while(|_| !request.clock.is_up()) {
        let longest = problem.value(&best);
        mark_furthest(problem, &plan, &mut far_out);
        let mut points = Net::new(problem, &index, longest / POINT_MESHES).points;
        points.iter_mut().zip(far_out.iter()).for_each(|(point, is_far)| *point |= is_far);
        let horizons = horizons(problem, &plan, &points);

        let mut wanted = Net::new(problem, &index, longest / SITE_MESHES).sites;
        wanted.extend(
            plan.sites.iter().flat_map(|&site| index.near_site(site, NEAR_SITES)).map(|at| all[at]),
        );
        let stride = horizons.estimate_pairs(&wanted).div_ceil(MOST_PAIRS);
        let sites = problem.thinned(plan.sites.len(), &plan.sites, &wanted, stride, |_| 0.0);
        let ranges = Ranges::new(problem, &horizons, sites);
        plan = walk(request, &phase.split_off(1.0 / left as f64), &ranges, &plan, Some(longest));
        best = problem.better(plan.clone(), best);
        if plan.served() < best.served() {
            // The radius has left out points that the net lacked.
            let mut is_left_out = with_demand.clone();
            plan.shares.iter().for_each(|share| is_left_out[share.point] = false);
            far_out.iter_mut().zip(is_left_out.iter()).for_each(|(point, is_out)| *point |= is_out);
            plan = best.clone();
        }
        idle = if problem.value(&best) < longest { 0 } else { idle + 1 };
        if idle >= IDLE_ROUNDS && !phase.fills_time {
            break;
        }
    }
    best
}

/// The trips of `points` that are no longer than the plan's longest.
fn horizons<'a>(problem: &'a Problem, plan: &Solution, points: &[bool]) -> Horizons<'a> {
    let reach = (problem.value(plan) * LEEWAY).max(f64::MIN_POSITIVE.sqrt());
    Horizons::new(&problem.trips, points.iter().map(|&counts| reach * f64::from(counts)).collect())
}

/// `reported` is the value to report, where the walk's own leaves points out.
fn walk(
    request: &Request,
    phase: &Phase,
    ranges: &Ranges,
    plan: &Solution,
    reported: Option<f64>,
) -> Solution {
    let size = request.colony_size.unwrap_or(COLONY_SIZE);
    let mut colony = Colony::new(size, request.seed, phase.goal, |_, rng| {
        Centres::new(ranges, &plan.sites, rng)
    });
    let (served, listed) = (plan.served(), |site| ranges.of_site(site, f32::INFINITY).len());
    phase.run(&mut colony, listed, PATIENCE, |_, nectar| {
        let value = reported.or(Some(Ranges::length(nectar).into()));
        (nectar, Standing { served, bound: request.bound, value })
    });
    allocate(ranges.problem, &colony.best.sites)
}

/// Marks the points with each facility's longest trips.
pub(super) fn mark_furthest(problem: &Problem, plan: &Solution, marks: &mut Table<PointId, bool>) {
    let mut trips = Table::filled(Vec::new(), plan.sites.len());
    for share in plan.shares.iter().filter(|share| share.units > 0) {
        let length = problem.trips.rough_distance(share.point, plan.sites[share.facility]);
        trips[share.facility].push((length.map(f64::to_bits), share.point));
    }
    for trips in trips.iter_mut() {
        trips.sort_unstable();
        trips.iter().rev().take(FURTHEST_POINTS).for_each(|&(_, point)| marks[point] = true);
    }
}

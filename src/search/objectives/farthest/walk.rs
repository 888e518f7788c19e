//! Shortening the longest trip where no capacity binds and everyone is served.

use crate::problem::{Horizons, Problem, SiteId, SiteIndex, Solution, Table};
use crate::search::colony::Colony;
use crate::search::objectives::first_plan::allocate;
use crate::search::phase::Phase;
use crate::search::sources::{Centres, Ranges};
use crate::search::{Request, Standing};

/// Walks side by side. Each has to learn its own weights, so few long ones beat many short ones.
const COLONY_SIZE: usize = 2;
const PATIENCE: usize = 300;
/// Pairs kept at once, at 16 bytes each.
const MOST_PAIRS: usize = 8_000_000;
/// Where not all sites fit: the shares of the effort left that go to walks on an even spread of
/// them, and then on those around the plan's.
const ROUNDS: [f64; 3] = [0.5, 0.5, 1.0];
/// Trips are listed a little past the longest, which they measure in single precision.
const LEEWAY: f64 = 1.0 + 1e-6;

/// Unless it `is_last`, a stalled walk ends even under a time limit.
pub(super) fn improve(
    problem: &Problem,
    request: &Request,
    mut plan: Solution,
    is_last: bool,
) -> Solution {
    let mut phase = Phase::new(problem, request, Ranges::score(0.0));
    phase.fills_time &= is_last;
    for (round, share) in ROUNDS.into_iter().enumerate() {
        if request.clock.is_up() {
            break;
        }
        let reach = (problem.value(&plan) * LEEWAY).max(f64::MIN_POSITIVE.sqrt());
        let horizons = Horizons::new(&problem.trips, Table::filled(reach, problem.points.len()));
        let ranges = Ranges::new(problem, &horizons, sites(problem, &horizons, &plan, round > 0));
        let phase = phase.split_off(if ranges.is_whole() { 1.0 } else { share });
        let size = request.colony_size.unwrap_or(COLONY_SIZE);
        let mut colony =
            Colony::new(size, request.seed ^ u64::from(is_last), phase.goal, |_, rng| {
                Centres::new(&ranges, &plan.sites, rng)
            });
        let (served, listed) = (plan.served(), |site| ranges.of_site(site, f32::INFINITY).len());
        phase.run(&mut colony, listed, PATIENCE, |_, nectar| {
            let value = Some(Ranges::length(nectar).into());
            (nectar, Standing { served, bound: request.bound, value })
        });
        let best = allocate(problem, &colony.best.sites);
        drop(colony);
        plan = problem.better(best, plan);
        if ranges.is_whole() {
            break;
        }
    }
    plan
}

/// All sites if their trips fit. Else an even spread, and with `around_plan` half of them are the
/// nearest to the plan's.
fn sites(
    problem: &Problem,
    horizons: &Horizons,
    plan: &Solution,
    around_plan: bool,
) -> Vec<SiteId> {
    let all: Vec<SiteId> = problem.sites.ids().collect();
    let mut stride = horizons.estimate_pairs(&all).div_ceil(MOST_PAIRS);
    let mut keep = plan.sites.to_vec();
    if around_plan && stride > 1 {
        stride *= 2;
        let (index, count) =
            (SiteIndex::new(&problem.trips, problem.sites.ids()), all.len() / stride / keep.len());
        keep.extend(
            plan.sites.iter().flat_map(|&site| index.near_site(site, count)).map(|at| all[at]),
        );
    }
    problem.thinned(plan.sites.len(), &keep, &all, stride, |_| 0.0)
}

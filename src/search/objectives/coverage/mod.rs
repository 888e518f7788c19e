//! The search for the most demand served.
//!
//! The colony first chooses sites as if demand could be split, which is smooth and quick to judge.
//! If capacity binds on whole points, further phases fit them in.

mod exhaustive;
mod greedy;
mod models;
mod presolve;
mod sites;
mod whole;

use rand::SeedableRng;

#[cfg(test)]
pub(in crate::search) use greedy::greedy as first_plan;
use presolve::Presolve;

use crate::problem::{FacilityId, Problem, Score, Shortlist, SiteId, Solution, Table, Units};
use crate::search::annealer::Moves;
use crate::search::colony;
use crate::search::phase::{PRESOLVE_PROGRESS, Phase};
use crate::search::sources::{Packing, Siting};
use crate::search::{Outcome, Random, Request, Standing, regions};

/// The first phase's share of the effort grows with the points a facility serves, and would be all
/// of it at this many: the smaller the points, the easier they are to pack. From this many on
/// they need no balancing.
const FINE_POINTS: f64 = 35.0;

/// It looks at demand alone, whatever the problem's objective.
pub(super) fn search(problem: &Problem, request: &Request) -> Outcome {
    if let Some(outcome) = regions::search(problem, request) {
        return outcome;
    }
    let mut presolve = Presolve::new(problem, request);
    let mut incumbent = Incumbent::new(problem, &presolve.shortlist, &presolve.sites, request.seed);
    let served = incumbent.plan.served();
    presolve.price(request, |done, bound| {
        (request.report)(done * PRESOLVE_PROGRESS, Standing::serving(served, bound));
    });

    let size = request.colony_size.unwrap_or(colony::usual_size(problem));
    let run = Run { problem, request, presolve: &presolve, size };
    let goal = Score::serving(request.goal(presolve.bound));
    let mut phase = Phase::new(problem, request, goal).thrifty();
    if !phase.is_over(Score::serving(served)) && incumbent.split.served() < presolve.bound {
        let points = incumbent.split.shares.len() as f64 / request.facilities as f64;
        let share = (points / FINE_POINTS).clamp(0.2, 0.9);
        run.choose_sites(phase.split_off(if packs(problem) { share } else { 1.0 }), &mut incumbent);
    }
    let is_done = !packs(problem) || phase.is_over(Score::serving(incumbent.plan.served()));
    let solution = if is_done { incumbent.plan } else { run.fit_whole_points(phase, incumbent) };
    let outcome = Outcome::new(request.or_start(solution), presolve.bound, None);
    Outcome { narrowed_to: presolve.shortlist.narrowed_to, ..outcome }
}

/// No plan serves more demand than this.
pub(in crate::search) fn bound(problem: &Problem, request: &Request) -> Units {
    let mut presolve = Presolve::new(problem, request);
    presolve.price(request, |_, _| ());
    presolve.bound
}

/// Whether whole points may serve less than split ones.
fn packs(problem: &Problem) -> bool {
    problem.capacity_binds && !problem.split
}

/// The best plan so far.
struct Incumbent {
    /// The best allocation if points may be split.
    split: Solution,
    /// One that keeps the problem's rules, made in haste.
    plan: Solution,
    /// Good choices of sites for split demand, the best first.
    others: Vec<Vec<SiteId>>,
}

impl Incumbent {
    fn new(
        problem: &Problem,
        shortlist: &Shortlist,
        sites: &Table<FacilityId, SiteId>,
        seed: u64,
    ) -> Self {
        let split = Siting::new(problem, shortlist, sites).split_solution();
        let plan = if packs(problem) {
            Packing::topped_up(problem, shortlist, &split, &mut Random::seed_from_u64(seed))
                .solution()
        } else {
            split.clone()
        };
        Self { split, plan, others: Vec::new() }
    }
}

struct Run<'a> {
    problem: &'a Problem,
    request: &'a Request<'a>,
    presolve: &'a Presolve<'a>,
    size: usize,
}

impl Run<'_> {
    fn listed(&self) -> impl Fn(SiteId) -> usize {
        |site| self.presolve.shortlist.points(site).len()
    }

    fn standing(&self, plan: &Solution) -> (Score, Standing) {
        let served = plan.served();
        (Score::serving(served), Standing::serving(served, self.presolve.bound))
    }
}

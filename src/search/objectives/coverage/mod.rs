//! The search for the most demand served.
//!
//! The colony has two phases. In the first it chooses sites as if demand could be split, which is
//! smooth and quick to judge. If capacity binds on whole points, a second phase packs them.

mod exhaustive;
mod greedy;
mod presolve;

use rand::SeedableRng;

#[cfg(test)]
pub(in crate::search) use greedy::greedy as first_plan;
use greedy::greedy;
use presolve::Presolve;

use crate::problem::{FacilityId, Problem, Score, Shortlist, SiteId, Solution, Table, Units};
use crate::search::annealer::{Annealer, Foraging, Moves, Schedule};
use crate::search::colony::{self, Colony};
use crate::search::phase::{PRESOLVE_PROGRESS, Phase};
use crate::search::sources::{Packing, Siting};
use crate::search::{Outcome, Random, Request, Standing, regions};

/// The first phase's share of the effort grows with the points a facility serves, and would be all
/// of it at this many: the smaller the points, the easier they are to pack.
const FINE_POINTS: f64 = 35.0;

const SITING: Schedule = Schedule {
    margins: &[0.03, 0.09, 0.3],
    temperature: (0.004, 0.045),
    sweeps: 25,
    patience: 300,
};
const PACKING: Schedule = Schedule {
    margins: &[0.06, f64::INFINITY],
    temperature: (0.002, 0.02),
    sweeps: 200,
    patience: 1_000,
};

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
    let mut phase = Phase::new(problem, request, Score::serving(request.goal(presolve.bound)));
    if !phase.is_over(Score::serving(served)) && incumbent.split.served() < presolve.bound {
        let points = incumbent.split.shares.len() as f64 / request.facilities as f64;
        let share = (points / FINE_POINTS).clamp(0.2, 0.9);
        run.site(phase.split_off(if packs(problem) { share } else { 1.0 }), &mut incumbent);
    }
    let is_done = !packs(problem) || phase.is_over(Score::serving(incumbent.plan.served()));
    let solution = if is_done { incumbent.plan } else { run.pack(phase, &incumbent) };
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
        Self { split, plan }
    }
}

struct Run<'a> {
    problem: &'a Problem,
    request: &'a Request<'a>,
    presolve: &'a Presolve<'a>,
    size: usize,
}

impl Run<'_> {
    /// The first phase. It leaves in `incumbent` the best of each kind of allocation.
    fn site(&self, phase: Phase, incumbent: &mut Incumbent) {
        let (problem, request, presolve) = (self.problem, self.request, self.presolve);
        let shortlist = &presolve.shortlist;
        let foraging = self.foraging(&SITING, presolve.step_size());
        let goal = if packs(problem) { Score::serving(presolve.bound) } else { phase.goal };
        let mut colony = Colony::new(self.size, request.seed, goal, |at, mut rng| {
            let sites =
                if at == 0 { presolve.sites.to_vec() } else { presolve.guide().draw(&mut rng) };
            Annealer::new(greedy(problem, shortlist, request.facilities, &sites), &foraging, rng)
        });
        phase.run(
            &mut colony,
            |site| shortlist.points(site).len(),
            SITING.patience,
            |best, _| {
                let Incumbent { split, plan } =
                    Incumbent::new(problem, shortlist, &best.sites, request.seed);
                incumbent.split = split;
                if plan.served() > incumbent.plan.served() {
                    incumbent.plan = plan;
                }
                self.standing(&incumbent.plan)
            },
        );
    }

    /// The second phase.
    fn pack(&self, mut phase: Phase, Incumbent { split, plan }: &Incumbent) -> Solution {
        let shortlist = &self.presolve.shortlist;
        // Packing seldom finds better sites than the first phase did, so their figure may end it.
        if !phase.fills_time {
            phase.goal = phase.goal.min(Score::serving(split.served()));
        }
        let point = plan.served() as f64 / plan.shares.len().max(1) as f64;
        let foraging = Foraging { ideal: split.served(), ..self.foraging(&PACKING, point) };
        let mut colony = Colony::new(self.size, !self.request.seed, phase.goal, |at, mut rng| {
            let start = if at == 0 { plan } else { split };
            let packing = Packing::topped_up(self.problem, shortlist, start, &mut rng);
            Annealer::new(packing, &foraging, rng)
        });
        let listed = |site| shortlist.points(site).len();
        phase.run(&mut colony, listed, PACKING.patience, |best, _| self.standing(best));
        colony.best
    }

    fn standing(&self, plan: &Solution) -> (Score, Standing) {
        let served = plan.served();
        (Score::serving(served), Standing::serving(served, self.presolve.bound))
    }

    fn foraging(&self, schedule: &'static Schedule, step_size: f64) -> Foraging<'_> {
        let (problem, presolve) = (self.problem, self.presolve);
        let neighbourhoods =
            presolve.guide().neighbourhoods(schedule.margins, presolve.step_size());
        Foraging {
            problem,
            schedule,
            neighbourhoods,
            step_size,
            ideal: 0,
            without: self.request.without,
        }
    }
}

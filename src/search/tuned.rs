//! The tuned search, from the first plan to the last generation.
//!
//! The colony has two seasons. In the first it chooses sites as if demand could be split, which is
//! smooth and quick to judge. If capacity binds on whole points, a second season packs them.

use rand::SeedableRng;

use super::colony::{Colony, FoodSource, Meadow};
use super::greedy::greedy;
use super::neighbours::Neighbours;
use super::packing::Packing;
use super::season::{SURVEY_PROGRESS, Season};
use super::siting::Siting;
use super::survey::Survey;
use super::{Outcome, Random, Request};
use crate::problem::{FacilityId, Problem, Shortlist, SiteId, Solution, Table};

/// Food sources. More resist early agreement and use more cores, but each gets less of the work.
const COLONY_SIZE: usize = 8;
/// Points over all sources, past which the colony shrinks to two, to save memory and work.
const COLONY_POINTS: usize = 400_000;
/// The first season's share of the effort grows with the points a facility serves, and would be all
/// of it at this many: the smaller the points, the easier they are to pack.
const FINE_POINTS: f64 = 35.0;

/// How the bees work in one season.
struct Habits {
    /// For [`Survey::neighbourhoods`]. Narrow margins find good plans sooner, wide ones the best.
    margins: &'static [f64],
    /// The least and the most heat, as shares of what a step has at stake.
    heat: (f64, f64),
    /// Longer annealing finds rarer plans, in fewer regions.
    sweeps: usize,
    /// Generations without gain that end the season.
    patience: usize,
}

const SITING: Habits =
    Habits { margins: &[0.03, 0.09, 0.3], heat: (0.004, 0.045), sweeps: 25, patience: 300 };
const PACKING: Habits =
    Habits { margins: &[0.06, f64::INFINITY], heat: (0.002, 0.02), sweeps: 200, patience: 1_000 };

pub(crate) fn search(problem: &Problem, request: &Request) -> Outcome {
    let mut survey = Survey::new(problem, request);
    let mut harvest = Harvest::new(problem, &survey.shortlist, &survey.sites, request.seed);
    let served = harvest.plan.served();
    survey.price(request, |done, bound| (request.report)(done * SURVEY_PROGRESS, served, bound));

    let size = (COLONY_POINTS / problem.points.len()).clamp(2, COLONY_SIZE) & !1;
    let run = Run { problem, request, survey: &survey, size: request.colony_size.unwrap_or(size) };
    let mut season = Season::new(request, survey.bound);
    if !season.is_over(served) && harvest.split.served() < survey.bound {
        let points = harvest.split.shares.len() as f64 / request.facilities as f64;
        let share = (points / FINE_POINTS).clamp(0.2, 0.9);
        run.site(season.split_off(if packs(problem) { share } else { 1.0 }), &mut harvest);
    }
    let is_done = !packs(problem) || season.is_over(harvest.plan.served());
    let solution = if is_done { harvest.plan } else { run.pack(season, &harvest) };
    Outcome { solution, bound: survey.bound }
}

/// Whether whole points may serve less than split ones.
fn packs(problem: &Problem) -> bool {
    problem.capacity_binds && !problem.split
}

/// What a choice of sites yields.
struct Harvest {
    /// The best allocation if points may be split.
    split: Solution,
    /// One that keeps the problem's rules, made in haste.
    plan: Solution,
}

impl Harvest {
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
    survey: &'a Survey<'a>,
    size: usize,
}

impl Run<'_> {
    /// The first season. It leaves in `harvest` the best of each kind of allocation.
    fn site(&self, season: Season, harvest: &mut Harvest) {
        let (problem, request, survey) = (self.problem, self.request, self.survey);
        let shortlist = &survey.shortlist;
        let neighbourhoods = survey.neighbourhoods(SITING.margins);
        let mut colony = Colony::new(self.size, request.seed, |at, rng| {
            let sites = if at == 0 { survey.sites.to_vec() } else { survey.draw(rng) };
            greedy(problem, shortlist, request.facilities, &sites)
        });
        let meadow = Meadow {
            goal: if packs(problem) { survey.bound } else { season.goal },
            ..self.meadow(&season, &neighbourhoods, survey.stake(), &SITING)
        };
        season.run(&mut colony, &meadow, shortlist, SITING.patience, |best| {
            let Harvest { split, plan } =
                Harvest::new(problem, shortlist, &best.sites, request.seed);
            harvest.split = split;
            if plan.served() > harvest.plan.served() {
                harvest.plan = plan;
            }
            harvest.plan.served()
        });
    }

    /// The second season.
    fn pack(&self, mut season: Season, Harvest { split, plan }: &Harvest) -> Solution {
        let shortlist = &self.survey.shortlist;
        let neighbourhoods = self.survey.neighbourhoods(PACKING.margins);
        let mut colony = Colony::new(self.size, !self.request.seed, |at, rng| {
            Packing::topped_up(self.problem, shortlist, if at == 0 { plan } else { split }, rng)
        });
        // Packing seldom finds better sites than the first season did, so their figure may end it.
        if self.request.clock.deadline.is_none() {
            season.goal = season.goal.min(split.served());
        }
        let point = plan.served() as f64 / plan.shares.len().max(1) as f64;
        let meadow = Meadow {
            ideal: split.served(),
            ..self.meadow(&season, &neighbourhoods, point, &PACKING)
        };
        season.run(&mut colony, &meadow, shortlist, PACKING.patience, Solution::served);
        colony.best
    }

    fn meadow<'a>(
        &'a self,
        season: &Season<'a>,
        neighbourhoods: &'a [Neighbours<'a>],
        stake: f64,
        habits: &Habits,
    ) -> Meadow<'a> {
        Meadow {
            problem: self.problem,
            neighbourhoods,
            heat: (stake * habits.heat.0, stake * habits.heat.1),
            sweeps: habits.sweeps,
            ideal: 0,
            goal: season.goal,
            clock: season.clock,
            without: self.request.without,
        }
    }
}

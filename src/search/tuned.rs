//! The tuned search, from the first plan to the last generation.
//!
//! The colony has two seasons. In the first it chooses sites as if demand could be split, which is
//! smooth and quick to judge. If capacity binds on whole points, a second season packs them.

use rand::SeedableRng;

use super::colony::{Colony, FoodSource, Meadow};
use super::greedy::greedy;
use super::neighbours::Neighbours;
use super::packing::Packing;
use super::season::Season;
use super::siting::Siting;
use super::survey::Survey;
use super::{Outcome, Random, Request};
use crate::problem::{FacilityId, Problem, SiteId, Solution, Table};

/// Food sources. More resist early agreement and use more cores, but each gets less of the work.
const COLONY_SIZE: usize = 8;
/// Points over all sources, past which the colony shrinks to two, to save memory and work.
const COLONY_POINTS: usize = 400_000;
/// With this many points a facility, both seasons get the same effort. Larger points need more
/// packing, smaller ones less.
const EVEN_POINTS: f64 = 5.0;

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
    let survey = Survey::new(problem, request);
    let size = (COLONY_POINTS / problem.points.len()).clamp(2, COLONY_SIZE) & !1;
    let run = Run { problem, request, survey: &survey, size: request.colony_size.unwrap_or(size) };
    Outcome { solution: run.seasons(), bound: survey.bound }
}

struct Run<'a> {
    problem: &'a Problem,
    request: &'a Request<'a>,
    survey: &'a Survey<'a>,
    size: usize,
}

impl Run<'_> {
    fn seasons(&self) -> Solution {
        let (problem, request, survey) = (self.problem, self.request, self.survey);
        let packs = problem.capacity_binds && !problem.split;
        let mut split = self.allocate(&survey.sites);
        let mut plan = if packs { self.pack(&split) } else { split.clone() };
        let mut season = Season::new(request, survey.bound);
        if season.is_over(plan.served()) {
            return plan;
        }

        if split.served() < survey.bound {
            let points = split.shares.len() as f64 / request.facilities as f64;
            let share = if packs { (points / (points + EVEN_POINTS)).clamp(0.3, 0.9) } else { 1.0 };
            let first = season.split_off(share);
            let neighbourhoods = survey.neighbourhoods(SITING.margins);
            let mut colony = Colony::new(self.size, request.seed, |at, rng| {
                let sites = if at == 0 { survey.sites.to_vec() } else { survey.draw(rng) };
                greedy(problem, &survey.shortlist, request.facilities, &sites)
            });
            let meadow = Meadow {
                goal: if packs { survey.bound } else { first.goal },
                ..self.meadow(&first, &neighbourhoods, survey.stake(), &SITING)
            };
            first.run(&mut colony, &meadow, &survey.shortlist, SITING.patience, |best| {
                split = self.allocate(&best.sites);
                let next = if packs { self.pack(&split) } else { split.clone() };
                if next.served() > plan.served() {
                    plan = next;
                }
                plan.served()
            });
        }
        if !packs || season.is_over(plan.served()) {
            return plan;
        }

        let neighbourhoods = survey.neighbourhoods(PACKING.margins);
        let mut colony = Colony::new(self.size, !request.seed, |at, rng| {
            Packing::topped_up(
                problem,
                &survey.shortlist,
                if at == 0 { &plan } else { &split },
                rng,
            )
        });
        // Packing seldom finds better sites than the first season did, so it can stop at their figure.
        if request.clock.deadline.is_none() {
            season.goal = season.goal.min(split.served());
        }
        let typical = plan.served() as f64 / plan.shares.len().max(1) as f64;
        let meadow = self.meadow(&season, &neighbourhoods, typical, &PACKING);
        season.run(&mut colony, &meadow, &survey.shortlist, PACKING.patience, Solution::served);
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
            goal: season.goal,
            clock: season.clock,
            without: self.request.without,
        }
    }

    /// The best allocation to `sites` if points may be split.
    fn allocate(&self, sites: &Table<FacilityId, SiteId>) -> Solution {
        Siting::new(self.problem, &self.survey.shortlist, sites).split_solution()
    }

    /// A quick plan of whole points.
    fn pack(&self, split: &Solution) -> Solution {
        let mut rng = Random::seed_from_u64(self.request.seed);
        Packing::topped_up(self.problem, &self.survey.shortlist, split, &mut rng).solution()
    }
}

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
use super::{Outcome, Random, Request, knob};
use crate::problem::{FacilityId, Problem, SiteId, Solution, Table};

/// Food sources. More resist early agreement and use more cores, but each gets less of the work.
const COLONY_SIZE: usize = 8;
/// Points over all sources, past which the colony shrinks to two, to save memory and work.
const COLONY_POINTS: usize = 400_000;
/// With this many points a facility, both seasons get the same effort. Larger points need more
/// packing, smaller ones less.
const EVEN_POINTS: f64 = 15.0;

pub(crate) fn search(problem: &Problem, request: &Request) -> Outcome {
    let survey = Survey::new(problem, request);
    let size = (COLONY_POINTS / problem.points.len()).clamp(2, knob(50, 8.0) as usize) & !1;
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
            let share = if packs { (points / (points + EVEN_POINTS)).clamp(0.3, 0.85) } else { 1.0 };
            let first = season.split_off(share);
            let neighbourhoods = survey.neighbourhoods(&[knob(51, 0.03), knob(49, 0.09), knob(48, 0.3)]);
            let mut colony = Colony::new(self.size, request.seed, |at, rng| {
                let sites = if at == 0 { survey.sites.to_vec() } else { survey.draw(rng) };
                greedy(problem, &survey.shortlist, request.facilities, &sites)
            });
            let meadow = Meadow {
                goal: if packs { survey.bound } else { first.goal },
                ..self.meadow(&first, &neighbourhoods, survey.stake(), (knob(52, 0.007), knob(53, 0.07)))
            };
            first.run(&mut colony, &meadow, &survey.shortlist, |best| {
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

        let neighbourhoods = survey.neighbourhoods(&[knob(47, 0.06), f64::INFINITY]);
        let mut colony = Colony::new(self.size, !request.seed, |at, rng| {
            Packing::topped_up(problem, &survey.shortlist, if at == 0 { &plan } else { &split }, rng)
        });
        if request.clock.deadline.is_none() {
            season.goal = season.goal.min(split.served());
        }
        let typical = plan.served() as f64 / plan.shares.len().max(1) as f64;
        let meadow = self.meadow(&season, &neighbourhoods, typical, (knob(54, 0.0005), knob(55, 0.005)));
        season.run(&mut colony, &meadow, &survey.shortlist, Solution::served);
        colony.best
    }

    fn meadow<'a>(
        &'a self,
        season: &Season<'a>,
        neighbourhoods: &'a [Neighbours<'a>],
        typical: f64,
        (least, most): (f64, f64),
    ) -> Meadow<'a> {
        Meadow {
            problem: self.problem,
            neighbourhoods,
            heat: (typical * least, typical * most),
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

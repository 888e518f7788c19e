//! The phases that fit whole points into the capacities.
//!
//! Packing fills facilities to the brim, which is all that small points need. Where a brief spell
//! of it leaves much of what split demand would serve, the points are large, and balancing follows.

use super::{FINE_POINTS, Incumbent, Run};
use crate::problem::{Score, Solution, Units};
use crate::search::Ablation;
use crate::search::annealer::{Annealer, Foraging, Moves, Schedule};
use crate::search::colony::Colony;
use crate::search::neighbours::Neighbours;
use crate::search::phase::Phase;
use crate::search::sources::{Balancing, Packing, Siting};

const PACKING: Schedule = Schedule {
    margins: &[0.06, f64::INFINITY],
    temperature: (0.002, 0.02),
    sweeps: 200,
    patience: 400,
};
/// The generations without gain that end a brief packing, and its most of the effort.
const BRIEF_PATIENCE: usize = 8;
const BRIEF_SHARE: f64 = 0.1;
/// Balancing pays where each facility lacks this share of a point: finer fills need packing.
const COARSE: f64 = 0.015;
/// Its generations without gain, its share of the effort left, and its sources. They cannot learn
/// from each other, so few long searches beat many short ones.
const BALANCING_PATIENCE: usize = 200;
const BALANCING_SHARE: f64 = 0.9;
const BALANCING_SOURCES: usize = 4;

impl Run<'_> {
    pub(super) fn fit_whole_points(&self, mut phase: Phase, incumbent: Incumbent) -> Solution {
        let (presolve, Incumbent { split, plan, .. }) = (self.presolve, &incumbent);
        // Better sites than the first phase's are seldom found now, so their figure may end it.
        if !phase.fills_time {
            phase.goal = phase.goal.min(Score::serving(split.served()));
        }
        let point = plan.served() as f64 / plan.shares.len().max(1) as f64;
        let foraging = Foraging {
            step_size: point,
            ideal: split.served(),
            ..Foraging::new(presolve.guide(), &PACKING, presolve.step_size(), self.request.without)
        };
        let mut colony = self.packing(&foraging, phase.goal, plan, split);
        let mut brief = phase.split_off(BRIEF_SHARE);
        brief.fills_time = false;
        brief.run(&mut colony, self.listed(), BRIEF_PATIENCE, |best, _| self.standing(best));
        if phase.is_over(colony.best_nectar) {
            return colony.into_best();
        }

        let short_of = |most: Units| (most - colony.best_nectar.served) as f64;
        let is_coarse = (plan.shares.len() as f64) < FINE_POINTS * plan.sites.len() as f64
            && short_of(split.served()) > COARSE * point * plan.sites.len() as f64;
        if !is_coarse || self.request.without == Some(Ablation::Balancing) {
            // The less of the gap that packing could close, the sooner it gives up.
            let stake = short_of(split.served()) / short_of(presolve.bound);
            let patience = BRIEF_PATIENCE.max((stake * PACKING.patience as f64) as usize);
            phase.run(&mut colony, self.listed(), patience, |best, _| self.standing(best));
            return colony.into_best();
        }
        let neighbours = foraging.neighbourhoods.last().expect("the schedule has margins");
        let balancing = phase.split_off(BALANCING_SHARE);
        let plan = self.balance(balancing, neighbours, &colony.into_best(), &incumbent);
        let mut colony = self.packing(&foraging, phase.goal, &plan, &plan);
        phase.run(&mut colony, self.listed(), BRIEF_PATIENCE, |best, _| self.standing(best));
        colony.into_best()
    }

    /// One source starts from `first`, and the others from `rest`.
    fn packing<'a>(
        &'a self,
        foraging: &'a Foraging,
        goal: Score,
        first: &'a Solution,
        rest: &'a Solution,
    ) -> Colony<'a, Annealer<'a, Packing<'a>>> {
        Colony::new(self.size, !self.request.seed, goal, move |at, mut rng| {
            let start = if at == 0 { first } else { rest };
            let plan = Packing::topped_up(self.problem, &self.presolve.shortlist, start, &mut rng);
            Annealer::new(plan, foraging, rng)
        })
    }

    /// The sites that are best for split demand need not be so for whole points, so the sources
    /// start from several choices in turn.
    fn balance(
        &self,
        phase: Phase,
        neighbours: &Neighbours,
        packed: &Solution,
        Incumbent { others, .. }: &Incumbent,
    ) -> Solution {
        let (problem, request, shortlist) = (self.problem, self.request, &self.presolve.shortlist);
        let size = request.colony_size.unwrap_or(self.size.min(BALANCING_SOURCES));
        let mut colony = Colony::new(size, !request.seed, phase.goal, |at, mut rng| {
            let other = (at % (others.len() + 1)).checked_sub(1).map(|at| {
                let split = Siting::new(problem, shortlist, &others[at].clone().into());
                Packing::topped_up(problem, shortlist, &split.split_solution(), &mut rng).solution()
            });
            Balancing::new(problem, shortlist, neighbours, other.as_ref().unwrap_or(packed), rng)
        });
        phase.run(&mut colony, self.listed(), BALANCING_PATIENCE, |best, _| self.standing(best));
        colony.into_best()
    }
}

//! The first phase: choosing sites as if demand could be split.

use std::cmp::Reverse;

use super::greedy::greedy;
use super::models::models;
use super::{Incumbent, Run, packs};
use crate::problem::Score;
use crate::search::Random;
use crate::search::annealer::{Annealer, Foraging, Moves, Schedule};
use crate::search::colony::{Colony, Dance, FoodSource};
use crate::search::phase::Phase;
use crate::search::sources::{Siting, Weighting};

const SITING: Schedule = Schedule {
    margins: &[0.03, 0.09, 0.3],
    temperature: (0.004, 0.045),
    sweeps: 25,
    patience: 120,
};
/// Weighting walks side by side, and the generations without gain that end them. Each has to learn
/// its own weights, so few long walks beat many short ones. One in so many keeps to the narrow model.
const WALKS: usize = 4;
const WALK_PATIENCE: usize = 50;
/// Choices of sites that are handed on. More are more varied, and poorer.
const OTHERS: usize = 8;

impl<'a> Run<'a> {
    /// Leaves in `incumbent` the best of each kind of allocation.
    pub(super) fn choose_sites(&self, phase: Phase, incumbent: &mut Incumbent) {
        let (problem, request, presolve) = (self.problem, self.request, self.presolve);
        let models = models(problem, request, presolve);
        if let (Some(narrow), Some(wide)) = (models.first(), models.last()) {
            let size = request.colony_size.unwrap_or(self.size.min(WALKS));
            return self.forage(phase, size, WALK_PATIENCE, incumbent, |at, siting, rng| {
                let model = if at % WALKS == 1 { narrow } else { wide };
                Weighting::new(model, siting.sites(), rng)
            });
        }
        let foraging =
            Foraging::new(presolve.guide(), &SITING, presolve.step_size(), request.without);
        let patience = (SITING.patience as f64 * phase.share()) as usize;
        self.forage(phase, self.size, patience, incumbent, |_, siting, rng| {
            Annealer::new(siting, &foraging, rng)
        });
    }

    /// `source` makes the food source of this number from its first sites.
    fn forage<S: FoodSource>(
        &self,
        phase: Phase,
        size: usize,
        patience: usize,
        incumbent: &mut Incumbent,
        source: impl Fn(usize, Siting<'a>, Random) -> S + Sync,
    ) {
        let (problem, request, presolve) = (self.problem, self.request, self.presolve);
        let shortlist = &presolve.shortlist;
        let goal = if packs(problem) { Score::serving(presolve.bound) } else { phase.goal };
        let mut colony = Colony::new(size, request.seed, goal, |at, mut rng| {
            let sites =
                if at == 0 { presolve.sites.to_vec() } else { presolve.guide().draw(&mut rng) };
            source(at, greedy(problem, shortlist, request.facilities, &sites), rng)
        });
        let mut leaders = Vec::new();
        phase.run(&mut colony, self.listed(), patience, |best, nectar| {
            let Incumbent { split, plan, .. } =
                Incumbent::new(problem, shortlist, &best.sites, request.seed);
            incumbent.split = split;
            if plan.served() > incumbent.plan.served() {
                incumbent.plan = plan;
            }
            leaders.push(Dance { nectar, sites: best.sites.to_vec() });
            self.standing(&incumbent.plan)
        });
        leaders.extend(colony.dances());
        leaders.sort_by_key(|dance| Reverse(dance.nectar));
        leaders.dedup_by_key(|dance| dance.nectar);
        incumbent.others = leaders.into_iter().take(OTHERS).map(|dance| dance.sites).collect();
    }
}

//! A walk that gives more weight to points that stay uncovered: the food source for coverage with
//! no capacity.
//!
//! Each step draws an uncovered point and makes the best swap that covers it. If none gains weight,
//! the point grows heavier, up to its demand. All weights sink back towards a floor set by the
//! bound's prices, at which a point that good plans cover anyway counts for little. So the walk
//! passes freely among plans that are far apart in demand served, yet keeps near the relaxation.

mod crossover;
mod model;
mod swaps;
#[cfg(test)]
mod tests;

use std::ops::Range;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crossover::Best;
pub(crate) use model::Model;
use swaps::Swaps;

use crate::problem::{Score, SiteId, Solution};
use crate::search::Random;
use crate::search::colony::{FoodSource, Generation, Watch};

/// No one setting suits every input, so each round draws its own from these ranges.
///
/// A round's swaps for each facility. Longer rounds stray farther from the best plan.
const SWAPS_A_FACILITY: Range<f64> = 3.0..30.0;
/// What a point gains in weight at a time, as a share of the mean demand of those uncovered. More
/// stirs the plan harder.
const INCREMENT: Range<f64> = 0.04..1.0;
/// The floor of a weight, as a share of what the prices leave of it.
const FLOOR: Range<f64> = 0.25..0.95;
/// A round also ends after this many steps for each of its swaps, in case the walk is stuck.
const STEPS_A_SWAP: usize = 200;
/// After this many idle steps for each row, weights keep only this share of their height above
/// the floor. A longer memory stirs the plan harder.
const IDLE_STEPS_A_ROW: usize = 4;
const MEMORY: f64 = 0.8;
/// Swaps for each facility between two looks at what the walk has found. Fewer miss less, and
/// leave less of the work for walking.
const SWAPS_A_LOOK: usize = 3;

/// A stretch of the walk that starts from the best plan.
#[derive(Default)]
struct Round {
    swaps_left: usize,
    steps_left: usize,
    increment: i32,
    floor: f64,
}

pub(crate) struct Weighting<'a> {
    model: &'a Model<'a>,
    rng: Random,
    walk: Swaps<'a>,
    /// Follows the walk now and then, and descends from there with every point at its demand.
    descent: Swaps<'a>,
    best: Best<'a>,
    round: Round,
    /// Since the last look, and since weights last sank.
    swaps: usize,
    idle_steps: usize,
    /// The work at which this generation ends. What one generation overdraws, the next repays.
    allowance: usize,
    watch: Watch,
}

impl FoodSource for Weighting<'_> {
    const STARTS_ALONE: bool = true;

    fn nectar(&self) -> Score {
        Score::serving(self.best.served)
    }

    fn sites(&self) -> &[SiteId] {
        &self.best.sites
    }

    fn solution(&self) -> Solution {
        Solution::unallocated(&self.best.sites)
    }

    fn forage(&mut self, generation: &Generation) {
        self.allowance += generation.work;
        generation.dances.iter().for_each(|dance| self.best.cross(&dance.sites));
        while self.work() < self.allowance
            && self.nectar() < generation.goal
            && !self.watch.is_up(generation.clock, self.work())
        {
            if self.round.swaps_left == 0 || self.round.steps_left == 0 {
                self.start_round();
            }
            let Some(&row) = self.walk.uncovered.choose(&mut self.rng) else {
                // No choice of the model's sites serves more.
                return self.best.cross(&self.model.sites_of(&self.walk.open));
            };
            self.step(row as usize);
        }
    }
}

impl<'a> Weighting<'a> {
    /// `model` has choices for as many facilities as there are `sites`.
    pub(crate) fn new(model: &'a Model<'a>, sites: &[SiteId], rng: Random) -> Self {
        let facilities = sites.len() - model.problem.required.len();
        let mut open = model.columns_of(sites);
        let spare: Vec<usize> = (0..facilities).filter(|column| !open.contains(column)).collect();
        open.extend(spare);
        open.truncate(facilities);
        let (mut walk, mut descent) = (Swaps::new(model, open.clone()), Swaps::new(model, open));
        for (at, row) in model.rows.iter().enumerate() {
            walk.set_weight(at, (row.priced_weight as i32).min(row.full_weight));
            descent.set_weight(at, row.full_weight);
        }
        let best = Best::new(model.problem, model.shortlist, sites);
        let (round, watch) = (Round::default(), Watch::default());
        let allowance = walk.work + descent.work;
        Self { model, rng, walk, descent, best, round, swaps: 0, idle_steps: 0, allowance, watch }
    }

    fn work(&self) -> usize {
        self.walk.work + self.descent.work + self.best.work
    }

    fn start_round(&mut self) {
        self.walk.move_to(&self.model.columns_of(&self.best.sites));
        let mut draw =
            |range: Range<f64>| range.start * (range.end / range.start).powf(self.rng.random());
        let swaps = (draw(SWAPS_A_FACILITY) * self.walk.open.len() as f64) as usize;
        let demand = |&row: &u32| f64::from(self.model.rows[row as usize].full_weight);
        let uncovered = &self.walk.uncovered;
        let mean = uncovered.iter().map(demand).sum::<f64>() / uncovered.len().max(1) as f64;
        self.round = Round {
            swaps_left: swaps,
            steps_left: STEPS_A_SWAP * swaps,
            increment: (draw(INCREMENT) * mean).ceil() as i32,
            floor: draw(FLOOR),
        };
    }

    fn step(&mut self, at: usize) {
        let row = &self.model.rows[at];
        self.round.steps_left -= 1;
        let Some(swap) = self.walk.best_among(&row.columns) else {
            let weight = self.walk.weight(at) + self.round.increment;
            self.walk.set_weight(at, weight.min(row.full_weight));
            self.idle_steps += 1;
            if self.idle_steps >= IDLE_STEPS_A_ROW * self.model.rows.len() {
                self.sink_weights();
            }
            return;
        };
        self.walk.make(swap);
        self.walk.hold(swap.facility);
        self.round.swaps_left -= 1;
        self.swaps += 1;
        let is_due = self.swaps >= SWAPS_A_LOOK * self.walk.open.len();
        if is_due || self.walk.served > self.best.served {
            self.look();
        }
    }

    fn sink_weights(&mut self) {
        self.idle_steps = 0;
        for (at, row) in self.model.rows.iter().enumerate() {
            let floor = self.round.floor * f64::from(row.priced_weight);
            let height = f64::from(self.walk.weight(at)) - floor;
            self.walk.set_weight(at, (floor + MEMORY * height) as i32);
        }
    }

    /// Keeps whatever is better in the local optimum nearest to the walk.
    fn look(&mut self) {
        self.swaps = 0;
        self.descent.move_to(&self.walk.open);
        self.descent.descend();
        self.best.cross(&self.model.sites_of(&self.descent.open));
    }
}

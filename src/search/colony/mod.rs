//! The tuned bee colony: food sources that improve side by side, a generation at a time.
//!
//! Each source has its own random stream and a fixed amount of work, and sees the others only as
//! they were when the generation began. So threads cannot change the result.

mod enhancement;
mod exchange;
mod region;
mod scout;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::neighbours::Neighbours;
use super::{Ablation, Random, knob};
use crate::clock::Clock;
use crate::problem::{FacilityId, Problem, SiteId, Solution, Table, Units};

/// A plan that bees can change a little at a time, and put back.
pub(super) trait FoodSource: Send {
    fn sites(&self) -> &Table<FacilityId, SiteId>;
    fn is_open(&self, site: SiteId) -> bool;
    /// The demand served.
    fn nectar(&self) -> Units;
    /// Effort so far, in about the time that it takes to look at one point.
    fn work(&self) -> usize;
    fn solution(&self) -> Solution;
    /// About what closing `facility` would lose.
    fn worth(&mut self, facility: FacilityId) -> Units;
    /// About what opening `site` would gain.
    fn prospect(&mut self, site: SiteId) -> Units;
    /// Moves facilities to closed sites, whatever it costs.
    fn relocate(&mut self, moves: &[(FacilityId, SiteId)], rng: &mut Random);
    /// Tries one change around `facility`, and may take a loss of about `heat`.
    fn step(&mut self, facility: FacilityId, neighbours: &Neighbours, heat: f64, rng: &mut Random);
    /// Makes the plan as it is now the one that `revert` returns to.
    fn keep(&mut self);
    fn revert(&mut self, rng: &mut Random);
}

/// What all bees share during a generation.
#[derive(Clone, Copy)]
pub(super) struct Meadow<'a> {
    pub(super) problem: &'a Problem,
    pub(super) neighbours: &'a Neighbours,
    /// The losses that annealing takes at its start: the least and the most.
    pub(super) heat: (f64, f64),
    /// A source with this much nectar is left alone.
    pub(super) goal: Units,
    pub(super) clock: Clock<'a>,
    pub(super) without: Option<Ablation>,
}

/// A food source with the bees that work on it.
struct Patch<S> {
    source: S,
    rng: Random,
    /// The nectar at the last `keep`.
    kept: Units,
    /// Generations since the nectar rose.
    stale: usize,
    /// Work that the source has not counted itself.
    overhead: usize,
    /// The work at which this generation ends. What one generation overdraws, the next repays.
    allowance: usize,
    /// The work at which the clock is next looked at.
    next_look: usize,
    out_of_time: bool,
}

/// What a source's bees tell the others.
struct Dance {
    nectar: Units,
    sites: Vec<SiteId>,
}

pub(super) struct Colony<S> {
    patches: Vec<Patch<S>>,
    pub(super) best: Solution,
    pub(super) best_nectar: Units,
}

impl<S: FoodSource> Colony<S> {
    pub(super) fn new(
        size: usize,
        rng: &mut Random,
        source: impl Fn(usize, &mut Random) -> S + Sync,
    ) -> Self {
        let seeds: Vec<u64> = (0..size).map(|_| rng.random()).collect();
        let patch = |(at, seed)| {
            let mut rng = Random::seed_from_u64(seed);
            let source = source(at, &mut rng);
            let (kept, allowance) = (source.nectar(), source.work());
            Patch {
                source,
                rng,
                kept,
                stale: 0,
                overhead: 0,
                allowance,
                next_look: 0,
                out_of_time: false,
            }
        };
        let patches: Vec<_> = seeds.into_par_iter().enumerate().map(patch).collect();
        let (best, best_nectar) = (patches[0].source.solution(), patches[0].kept);
        let mut colony = Self { patches, best, best_nectar };
        colony.remember_best();
        colony
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = &S> {
        self.patches.iter().map(|patch| &patch.source)
    }

    /// Spends `work` on each source.
    pub(super) fn generation(&mut self, meadow: &Meadow, work: usize) {
        let dance =
            |patch: &Patch<S>| Dance { nectar: patch.kept, sites: patch.source.sites().to_vec() };
        let dances: Vec<Dance> = self.patches.iter().map(dance).collect();
        let leader = self.leader();
        self.patches.par_iter_mut().with_max_len(1).enumerate().for_each(|(at, patch)| {
            patch.allowance += work;
            patch.out_of_time = false;
            if patch.stale > knob(2, 8.0) as usize && (at != leader || dances.len() == 1) {
                patch.scout(meadow);
                patch.stale = 0;
            }
            let before = patch.kept;
            patch.forage(meadow, &dances);
            patch.stale = if patch.kept > before { 0 } else { patch.stale + 1 };
        });
        self.remember_best();
    }

    fn leader(&self) -> usize {
        (0..self.patches.len()).rev().max_by_key(|&at| self.patches[at].kept).unwrap_or(0)
    }

    fn remember_best(&mut self) {
        let leader = &self.patches[self.leader()];
        if leader.kept > self.best_nectar {
            (self.best, self.best_nectar) = (leader.source.solution(), leader.kept);
        }
    }
}

impl<S: FoodSource> Patch<S> {
    fn forage(&mut self, meadow: &Meadow, dances: &[Dance]) {
        while self.work() < self.allowance && !self.must_stop(meadow) {
            let exchanges = match meadow.without {
                Some(Ablation::Enhancement) => true,
                Some(Ablation::Exchange) => false,
                None => self.rng.random_bool(knob(3, 0.3)),
            };
            self.overhead += 200 + 8 * self.source.sites().len();
            if exchanges {
                self.exchange(meadow, dances);
            } else {
                self.enhance(meadow);
            }
            self.source.revert(&mut self.rng);
        }
    }

    fn work(&self) -> usize {
        self.source.work() + self.overhead
    }

    fn keep_if_no_worse(&mut self) {
        if self.source.nectar() >= self.kept {
            self.source.keep();
            self.kept = self.source.nectar();
        }
    }

    fn must_stop(&mut self, meadow: &Meadow) -> bool {
        if self.work() >= self.next_look {
            self.next_look = self.work() + 200_000;
            self.out_of_time = meadow.clock.is_up();
        }
        self.out_of_time || self.kept >= meadow.goal
    }
}

//! Scout bees: when the sources agree and gain no more, the colony swarms to new ones.
//!
//! Each swarm finds its own way first. Only when it stalls may it visit the richest sources of
//! earlier swarms, which are then different enough to have something to teach.

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::{Colony, FoodSource, Patch};
use crate::search::Random;

/// Generations without gain after which a swarm has stalled. More searches deeper, in fewer swarms.
const STALLED: usize = 10;
/// Earlier swarms that are remembered. More are more varied, and poorer.
const MEMORIES: usize = 8;

impl<S: FoodSource> Colony<'_, S> {
    pub(super) fn scout(&mut self) {
        if self.stale < STALLED {
            return;
        }
        if !self.recalls && !self.memories.is_empty() {
            (self.recalls, self.stale) = (true, 0);
            return;
        }
        self.memories.push(self.patches[self.leader()].dance());
        self.memories.sort_by_key(|dance| -dance.nectar);
        self.memories.dedup_by_key(|dance| dance.nectar);
        self.memories.truncate(MEMORIES);
        self.swarm(self.patches.len());
    }

    /// Abandons every source for a new one.
    pub(super) fn swarm(&mut self, size: usize) {
        self.patches.clear();
        let seeds: Vec<u64> = (0..size).map(|_| self.rng.random()).collect();
        let (found, founded) = (&self.found, self.founded);
        let patch = |(at, seed): (usize, u64)| {
            let mut rng = Random::seed_from_u64(seed);
            Patch::new(found(founded + at, &mut rng), rng)
        };
        self.patches = seeds.into_par_iter().with_max_len(1).enumerate().map(patch).collect();
        (self.founded, self.peak, self.recalls) = (founded + size, -1, false);
        self.remember_best();
    }
}

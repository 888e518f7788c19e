//! Scout bees: when the sources agree and gain no more, all are abandoned for new ones.
//!
//! The new ones find their own way first. Only when they stall may their bees visit the archive of
//! abandoned sources, which are then different enough to have something to teach.

use std::cmp::Reverse;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::{Colony, FoodSource, dance};
use crate::problem::Score;
use crate::search::Random;

/// Abandoned sources that are remembered. More are more varied, and poorer.
const ARCHIVE: usize = 8;

impl<S: FoodSource> Colony<'_, S> {
    pub(super) fn send_scouts(&mut self) {
        if self.stale < S::STALLED {
            return;
        }
        if !self.uses_archive && !self.archive.is_empty() {
            (self.uses_archive, self.stale) = (true, 0);
            return;
        }
        self.archive.push(dance(&self.sources[self.leader()]));
        self.archive.sort_by_key(|dance| Reverse(dance.nectar));
        self.archive.dedup_by_key(|dance| dance.nectar);
        self.archive.truncate(ARCHIVE);
        self.restart(self.sources.len());
    }

    /// Abandons every source for a new one.
    pub(super) fn restart(&mut self, size: usize) {
        self.sources.clear();
        let seeds: Vec<u64> = (0..size).map(|_| self.rng.random()).collect();
        let (scout, found) = (&self.scout, self.sources_found);
        let source = |(at, seed)| scout(found + at, Random::seed_from_u64(seed));
        self.sources = seeds.into_par_iter().with_max_len(1).enumerate().map(source).collect();
        (self.sources_found, self.peak, self.uses_archive) = (found + size, Score::WORST, false);
        self.remember_best();
    }
}

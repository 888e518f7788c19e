//! Scout bees: a source that gains no more is abandoned for a new one.
//!
//! The new one finds its own way first, or it would only copy the others. Once it stalls it may
//! visit them and the archive of abandoned sources, and is by then different enough to teach them.

use std::cmp::Reverse;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::{Colony, FoodSource, Generation, dance};
use crate::search::{Ablation, Random};

/// Abandoned sources that are remembered. More are more varied, and poorer.
const ARCHIVE: usize = 8;

pub(super) struct Member<S> {
    pub(super) source: S,
    /// Whether its bees see no dance but their own.
    pub(super) is_alone: bool,
    /// Generations since its nectar rose.
    stalled: usize,
}

impl<S: FoodSource> Member<S> {
    pub(super) fn forage(&mut self, generation: &Generation) {
        let before = self.source.nectar();
        self.source.forage(generation);
        self.stalled = if self.source.nectar() > before { 0 } else { self.stalled + 1 };
    }

    fn is_stale(&self) -> bool {
        self.stalled >= S::STALLED
    }
}

impl<S: FoodSource> Colony<'_, S> {
    pub(super) fn send_scouts(&mut self) {
        if self.without == Some(Ablation::Scouts) {
            return;
        }
        for member in self.members.iter_mut().filter(|member| member.is_alone && member.is_stale())
        {
            (member.is_alone, member.stalled) = (false, 0);
        }
        let size = self.members.len();
        let abandoned = self.members.extract_if(.., |member| member.is_stale());
        self.archive.extend(abandoned.map(|member| dance(&member.source)));
        self.archive.sort_by_key(|dance| Reverse(dance.nectar));
        self.archive.dedup_by_key(|dance| dance.nectar);
        self.archive.truncate(ARCHIVE);
        self.find_sources(size - self.members.len(), true);
    }

    pub(super) fn find_sources(&mut self, count: usize, is_alone: bool) {
        let seeds: Vec<u64> = (0..count).map(|_| self.rng.random()).collect();
        let (scout, found) = (&self.scout, self.sources_found);
        let member = |(at, seed)| Member {
            source: scout(found + at, Random::seed_from_u64(seed)),
            is_alone,
            stalled: 0,
        };
        self.members.par_extend(seeds.into_par_iter().with_max_len(1).enumerate().map(member));
        self.sources_found += count;
    }
}

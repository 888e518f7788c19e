//! The tuned bee colony: food sources that improve side by side, a generation at a time.
//!
//! Each source has its own random stream and a fixed amount of work, and sees the others only as
//! they were when the generation began. So threads cannot change the result.

mod scout;

use rand::SeedableRng;
use rayon::prelude::*;

use super::Random;
use crate::clock::Clock;
use crate::problem::{Problem, Score, SiteId, Solution};

/// Food sources. More resist early agreement and use more cores, but each gets less of the work.
const SIZE: usize = 8;
/// Points over all sources, past which the colony shrinks to two, to save memory and work.
const MOST_POINTS: usize = 400_000;
/// Work between looks at the clock: about a fifth of a millisecond.
const WORK_A_LOOK: usize = 200_000;

/// A plan with the bees that work on it. It is all that the colony knows of a problem.
pub(super) trait FoodSource: Send {
    /// Generations without gain after which scouts abandon the sources. More searches deeper,
    /// with fewer fresh starts.
    const STALLED: usize = 10;

    /// How good its plan is. It never falls.
    fn nectar(&self) -> Score;
    fn sites(&self) -> &[SiteId];
    /// Without the allocation, where the sites decide it.
    fn solution(&self) -> Solution;
    fn forage(&mut self, generation: &Generation);
}

/// What all sources are given for one generation.
pub(super) struct Generation<'a> {
    pub(super) dances: &'a [Dance],
    pub(super) work: usize,
    /// A source with this much nectar is left alone.
    pub(super) goal: Score,
    pub(super) clock: Clock<'a>,
}

/// What a source's bees tell the others.
#[derive(Clone)]
pub(super) struct Dance {
    pub(super) nectar: Score,
    pub(super) sites: Vec<SiteId>,
}

/// Looks at the clock only now and then, since a look costs as much as a small step.
#[derive(Default)]
pub(super) struct Watch {
    next_look: usize,
    is_up: bool,
}

impl Watch {
    pub(super) fn is_up(&mut self, clock: Clock, work: usize) -> bool {
        if work >= self.next_look {
            (self.next_look, self.is_up) = (work + WORK_A_LOOK, clock.is_up());
        }
        self.is_up
    }
}

/// Finds the food source of this number, counted over the whole search.
type Scout<'a, S> = Box<dyn Fn(usize, Random) -> S + Sync + 'a>;

pub(super) struct Colony<'a, S> {
    scout: Scout<'a, S>,
    sources_found: usize,
    rng: Random,
    sources: Vec<S>,
    pub(super) goal: Score,
    /// The most nectar since the last restart, and the generations since it rose.
    peak: Score,
    stale: usize,
    /// The richest of the abandoned sources, and whether the bees may visit them yet.
    archive: Vec<Dance>,
    uses_archive: bool,
    pub(super) best: Solution,
    pub(super) best_nectar: Score,
}

/// An even number, so that two cores share the sources evenly.
pub(super) fn usual_size(problem: &Problem) -> usize {
    (MOST_POINTS / problem.points.len()).clamp(2, SIZE) & !1
}

impl<'a, S: FoodSource> Colony<'a, S> {
    pub(super) fn new(
        size: usize,
        seed: u64,
        goal: Score,
        scout: impl Fn(usize, Random) -> S + Sync + 'a,
    ) -> Self {
        let mut colony = Self {
            scout: Box::new(scout),
            sources_found: 0,
            rng: Random::seed_from_u64(seed),
            sources: Vec::new(),
            goal,
            peak: Score::WORST,
            stale: 0,
            archive: Vec::new(),
            uses_archive: false,
            best: Solution::unallocated(&[]),
            best_nectar: Score::WORST,
        };
        colony.restart(size);
        colony
    }

    pub(super) fn size(&self) -> usize {
        self.sources.len()
    }

    /// Spends `work` on each source.
    pub(super) fn generation(&mut self, work: usize, clock: Clock) {
        self.send_scouts();
        let mut dances: Vec<Dance> = self.sources.iter().map(dance).collect();
        if self.uses_archive {
            dances.extend(self.archive.iter().cloned());
        }
        let generation = Generation { dances: &dances, work, goal: self.goal, clock };
        self.sources.par_iter_mut().with_max_len(1).for_each(|source| source.forage(&generation));
        self.stale += 1;
        self.remember_best();
    }

    fn leader(&self) -> usize {
        (0..self.sources.len()).rev().max_by_key(|&at| self.sources[at].nectar()).unwrap_or(0)
    }

    fn remember_best(&mut self) {
        let leader = &self.sources[self.leader()];
        if leader.nectar() > self.peak {
            (self.peak, self.stale) = (leader.nectar(), 0);
        }
        if leader.nectar() > self.best_nectar {
            (self.best, self.best_nectar) = (leader.solution(), leader.nectar());
        }
    }
}

fn dance(source: &impl FoodSource) -> Dance {
    Dance { nectar: source.nectar(), sites: source.sites().to_vec() }
}

//! The tuned bee colony: food sources that improve side by side, a generation at a time.
//!
//! Each source has its own random stream and a fixed amount of work, and sees the others only as
//! they were when the generation began. So threads cannot change the result.

mod scout;

use rand::SeedableRng;
use rayon::prelude::*;

use scout::Member;

use super::{Ablation, Random};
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
    /// Generations without gain after which it is stale. More searches deeper, with fewer fresh
    /// starts.
    const STALLED: usize = 10;
    /// Whether the first sources too find their own way before they visit the others. That pays
    /// where they stall soon, and a visit leaves them all alike.
    const STARTS_ALONE: bool = false;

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
    members: Vec<Member<S>>,
    pub(super) goal: Score,
    pub(super) without: Option<Ablation>,
    /// The richest of the abandoned sources.
    archive: Vec<Dance>,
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
            members: Vec::new(),
            goal,
            without: None,
            archive: Vec::new(),
            best: Solution::unallocated(&[]),
            best_nectar: Score::WORST,
        };
        colony.find_sources(size, S::STARTS_ALONE);
        colony.remember_best();
        colony
    }

    pub(super) fn size(&self) -> usize {
        self.members.len()
    }

    pub(super) fn into_best(self) -> Solution {
        self.best
    }

    /// Those of the sources, and then of the archive.
    pub(super) fn dances(&self) -> Vec<Dance> {
        let own = self.members.iter().map(|member| dance(&member.source));
        own.chain(self.archive.iter().cloned()).collect()
    }

    /// Spends `work` on each source.
    pub(super) fn generation(&mut self, work: usize, clock: Clock) {
        self.send_scouts();
        let dances = self.dances();
        let (goal, exchanges) = (self.goal, self.without != Some(Ablation::Exchange));
        self.members.par_iter_mut().with_max_len(1).enumerate().for_each(|(at, member)| {
            let dances = if exchanges && !member.is_alone { &dances } else { &dances[at..=at] };
            member.forage(&Generation { dances, work, goal, clock });
        });
        self.remember_best();
    }

    fn remember_best(&mut self) {
        let sources = self.members.iter().map(|member| &member.source);
        let leader = sources.rev().max_by_key(|source| source.nectar());
        if let Some(leader) = leader.filter(|leader| leader.nectar() > self.best_nectar) {
            (self.best, self.best_nectar) = (leader.solution(), leader.nectar());
        }
    }
}

fn dance(source: &impl FoodSource) -> Dance {
    Dance { nectar: source.nectar(), sites: source.sites().to_vec() }
}

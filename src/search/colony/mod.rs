//! The tuned bee colony: food sources that improve side by side, a generation at a time.
//!
//! Each source has its own random stream and a fixed amount of work, and sees the others only as
//! they were when the generation began. So threads cannot change the result.

mod enhancement;
mod exchange;
mod region;
mod scout;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::neighbours::Neighbours;
use super::{Ablation, Random};
use crate::clock::Clock;
use crate::problem::{FacilityId, Problem, SiteId, Solution, Table, Units};

/// Work between looks at the clock: about a fifth of a millisecond.
const WORK_A_LOOK: usize = 200_000;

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

    /// The closed site with the best prospect, of a few drawn at random.
    fn rich_site(&mut self, among: &Neighbours, draws: usize, rng: &mut Random) -> Option<SiteId> {
        let draw = |_| {
            let &site = among.sites.choose(rng)?;
            (!self.is_open(site)).then(|| (self.prospect(site), site))
        };
        (0..draws).filter_map(draw).max_by_key(|&(prospect, _)| prospect).map(|(_, site)| site)
    }
}

/// What all bees share during a generation.
#[derive(Clone, Copy)]
pub(super) struct Meadow<'a> {
    pub(super) problem: &'a Problem,
    /// The sites to move among, from the most promising few to many.
    pub(super) neighbourhoods: &'a [Neighbours<'a>],
    /// The losses that annealing takes at its start: the least and the most.
    pub(super) heat: (f64, f64),
    /// A source that is far below this much nectar gets more heat.
    pub(super) ideal: Units,
    /// Steps that each facility of a region takes while that heat falls.
    pub(super) sweeps: usize,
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
    /// Work that the source has not counted itself.
    overhead: usize,
    /// The work at which this generation ends. What one generation overdraws, the next repays.
    allowance: usize,
    /// The work at which the clock is next looked at.
    next_look: usize,
    out_of_time: bool,
}

/// What a source's bees tell the others.
#[derive(Clone)]
struct Dance {
    nectar: Units,
    sites: Vec<SiteId>,
}

/// Makes the food source of this number, counted over all swarms.
type Founder<'a, S> = Box<dyn Fn(usize, &mut Random) -> S + Sync + 'a>;

pub(super) struct Colony<'a, S> {
    found: Founder<'a, S>,
    founded: usize,
    rng: Random,
    patches: Vec<Patch<S>>,
    /// The most nectar since the last swarm, and the generations since it rose.
    peak: Units,
    stale: usize,
    /// The richest sources of earlier swarms, and whether the bees may visit them yet.
    memories: Vec<Dance>,
    recalls: bool,
    pub(super) best: Solution,
    pub(super) best_nectar: Units,
}

impl<'a, S: FoodSource> Colony<'a, S> {
    pub(super) fn new(
        size: usize,
        seed: u64,
        found: impl Fn(usize, &mut Random) -> S + Sync + 'a,
    ) -> Self {
        let mut colony = Self {
            found: Box::new(found),
            founded: 0,
            rng: Random::seed_from_u64(seed),
            patches: Vec::new(),
            peak: -1,
            stale: 0,
            memories: Vec::new(),
            recalls: false,
            best: Solution { sites: Vec::new().into(), shares: Vec::new() },
            best_nectar: -1,
        };
        colony.swarm(size);
        colony
    }

    pub(super) fn size(&self) -> usize {
        self.patches.len()
    }

    /// Spends `work` on each source.
    pub(super) fn generation(&mut self, meadow: &Meadow, work: usize) {
        self.scout();
        let mut dances: Vec<Dance> = self.patches.iter().map(Patch::dance).collect();
        if self.recalls {
            dances.extend(self.memories.iter().cloned());
        }
        self.patches
            .par_iter_mut()
            .with_max_len(1)
            .for_each(|patch| patch.forage(meadow, &dances, work));
        self.stale += 1;
        self.remember_best();
    }

    fn leader(&self) -> usize {
        (0..self.patches.len()).rev().max_by_key(|&at| self.patches[at].kept).unwrap_or(0)
    }

    fn remember_best(&mut self) {
        let leader = &self.patches[self.leader()];
        if leader.kept > self.peak {
            (self.peak, self.stale) = (leader.kept, 0);
        }
        if leader.kept > self.best_nectar {
            (self.best, self.best_nectar) = (leader.source.solution(), leader.kept);
        }
    }
}

impl<S: FoodSource> Patch<S> {
    fn new(source: S, rng: Random) -> Self {
        let (kept, allowance) = (source.nectar(), source.work());
        Self { source, rng, kept, overhead: 0, allowance, next_look: 0, out_of_time: false }
    }

    fn dance(&self) -> Dance {
        Dance { nectar: self.kept, sites: self.source.sites().to_vec() }
    }

    fn forage(&mut self, meadow: &Meadow, dances: &[Dance], work: usize) {
        self.allowance += work;
        self.out_of_time = false;
        while self.work() < self.allowance && !self.must_stop(meadow) {
            let exchanges = match meadow.without {
                Some(Ablation::Enhancement) => true,
                Some(Ablation::Exchange) => false,
                None => self.rng.random(),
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

    fn neighbours<'a>(&mut self, meadow: &Meadow<'a>) -> &'a Neighbours<'a> {
        &meadow.neighbourhoods[self.rng.random_range(0..meadow.neighbourhoods.len())]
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
            self.next_look = self.work() + WORK_A_LOOK;
            self.out_of_time = meadow.clock.is_up();
        }
        self.out_of_time || self.kept >= meadow.goal
    }
}

//! The bees of any food source whose plan can be changed a step at a time and put back: they anneal
//! one region, or take over another source's sites there.

mod enhancement;
mod exchange;
mod region;

use std::sync::LazyLock;

use rand::RngExt;
use rand::seq::IndexedRandom;

pub(super) use region::keep_nearest;

use super::colony::{FoodSource, Generation, Watch};
use super::guide::Guide;
use super::neighbours::Neighbours;
use super::{Ablation, Random, work};
use crate::problem::{FacilityId, Problem, Score, SiteId, Solution, Table, Units};

/// A plan that bees can change a little at a time, and put back. Losses, gains and temperatures are
/// in demand, or in cost where the plan has one.
pub(super) trait Moves: Send {
    fn sites(&self) -> &Table<FacilityId, SiteId>;
    fn is_open(&self, site: SiteId) -> bool;
    fn score(&self) -> Score;
    /// Effort so far, as `work.rs` charges it.
    fn work(&self) -> usize;
    fn solution(&self) -> Solution;
    /// About what closing `facility` would lose.
    fn loss(&mut self, facility: FacilityId) -> i64;
    /// About what opening `site` would gain.
    fn gain(&mut self, site: SiteId) -> i64;
    /// Moves facilities to closed sites, whatever it costs.
    fn relocate(&mut self, moves: &[(FacilityId, SiteId)], rng: &mut Random);
    /// Tries one change around `facility`, and may take a loss of about `temperature`.
    fn step(
        &mut self,
        facility: FacilityId,
        neighbours: &Neighbours,
        temperature: f64,
        rng: &mut Random,
    );
    /// Makes the plan as it is now the one that `revert` returns to.
    fn keep(&mut self);
    fn revert(&mut self, rng: &mut Random);

    /// The closed site with the best gain, of a few drawn at random.
    fn rich_site(&mut self, among: &Neighbours, draws: usize, rng: &mut Random) -> Option<SiteId> {
        let draw = |_| {
            let &site = among.sites.choose(rng)?;
            (!self.is_open(site)).then(|| (self.gain(site), site))
        };
        (0..draws).filter_map(draw).max_by_key(|&(gain, _)| gain).map(|(_, site)| site)
    }
}

/// How the bees work on one kind of plan.
pub(super) struct Schedule {
    /// The sites to move among earn within these shares of a step's size of the last of the best.
    /// Narrow margins find good plans sooner, wide ones the best.
    pub(super) margins: &'static [f64],
    /// The least and the most temperature at the start of annealing, as shares of a step's size.
    pub(super) temperature: (f64, f64),
    /// Steps for each facility of a region. Longer annealing finds rarer plans, in fewer regions.
    pub(super) sweeps: usize,
    /// Generations without gain that end the phase.
    pub(super) patience: usize,
}

/// What the bees of all sources share.
pub(super) struct Foraging<'a> {
    pub(super) problem: &'a Problem,
    pub(super) schedule: &'a Schedule,
    /// The sites to move among, from the most promising few to many.
    pub(super) neighbourhoods: Vec<Neighbours<'a>>,
    /// About how much one step can win or lose.
    pub(super) step_size: f64,
    /// A source that serves far less than this is annealed hotter.
    pub(super) ideal: Units,
    pub(super) without: Option<Ablation>,
}

impl<'a> Foraging<'a> {
    /// The sites to move among are those that `guide` finds within the schedule's margins.
    pub(super) fn new(
        guide: Guide<'a>,
        schedule: &'a Schedule,
        step_size: f64,
        without: Option<Ablation>,
    ) -> Self {
        let neighbourhoods = guide.neighbourhoods(schedule.margins, step_size);
        Self { problem: guide.problem, schedule, neighbourhoods, step_size, ideal: 0, without }
    }

    fn temperatures(&self) -> (f64, f64) {
        let (least, most) = self.schedule.temperature;
        (self.step_size * least, self.step_size * most)
    }
}

pub(super) struct Annealer<'a, M> {
    plan: M,
    foraging: &'a Foraging<'a>,
    rng: Random,
    /// The score at the last `keep`.
    kept: Score,
    /// Work that the plan has not counted itself.
    overhead: usize,
    /// The work at which this generation ends. What one generation overdraws, the next repays.
    allowance: usize,
    watch: Watch,
}

impl<M: Moves> FoodSource for Annealer<'_, M> {
    fn nectar(&self) -> Score {
        self.kept
    }

    fn sites(&self) -> &[SiteId] {
        self.plan.sites()
    }

    fn solution(&self) -> Solution {
        self.plan.solution()
    }

    fn forage(&mut self, generation: &Generation) {
        self.allowance += generation.work;
        while self.work() < self.allowance && !self.must_stop(generation) {
            let exchanges = self.foraging.without == Some(Ablation::Enhancement)
                || (generation.dances.len() > 1 && self.rng.random());
            self.overhead += work::FLIGHT + work::FLIGHT_FACILITY * self.plan.sites().len();
            if exchanges {
                self.exchange(generation);
            } else {
                self.enhance(generation);
            }
            self.plan.revert(&mut self.rng);
        }
    }
}

impl<'a, M: Moves> Annealer<'a, M> {
    pub(super) fn new(plan: M, foraging: &'a Foraging<'a>, rng: Random) -> Self {
        let (kept, allowance) = (plan.score(), plan.work());
        Self { plan, foraging, rng, kept, overhead: 0, allowance, watch: Watch::default() }
    }

    fn neighbours(&mut self) -> &'a Neighbours<'a> {
        let all = &self.foraging.neighbourhoods;
        &all[self.rng.random_range(0..all.len())]
    }

    fn work(&self) -> usize {
        self.plan.work() + self.overhead
    }

    fn keep_if_no_worse(&mut self) {
        if self.plan.score() >= self.kept {
            self.plan.keep();
            self.kept = self.plan.score();
        }
    }

    fn must_stop(&mut self, generation: &Generation) -> bool {
        let work = self.work();
        self.watch.is_up(generation.clock, work) || self.kept >= generation.goal
    }
}

/// Gumbel noise, from a table of its quantiles: two logarithms would cost as much as a bid. Where
/// each bid is a gain plus this times the temperature, the highest is a Boltzmann draw.
pub(super) fn gumbel(rng: &mut Random) -> f64 {
    static QUANTILES: LazyLock<[f64; 256]> =
        LazyLock::new(|| std::array::from_fn(|at| -(-((at as f64 + 0.5) / 256.0).ln()).ln()));
    QUANTILES[usize::from(rng.random::<u8>())]
}

/// The moves that undo a journal of who left which site.
pub(super) fn way_back(
    mut journal: Vec<(FacilityId, SiteId)>,
    sites: &Table<FacilityId, SiteId>,
) -> Vec<(FacilityId, SiteId)> {
    journal.sort_by_key(|&(facility, _)| facility);
    journal.dedup_by_key(|&mut (facility, _)| facility);
    journal.retain(|&(facility, site)| sites[facility] != site);
    journal
}

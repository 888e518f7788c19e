//! The search within one region: it anneals the facilities that it has, then one more and one fewer.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::cut::Part;
use super::offers::Offer;
use crate::clock::Clock;
use crate::problem::{FacilityId, Problem, Shortlist, SiteId, Solution, Table, Units};
use crate::search::Random;
use crate::search::annealer::Moves;
use crate::search::neighbours::Neighbours;
use crate::search::sources::{Packing, Siting};

/// Facilities that are annealed together, and the steps for each. Fewer of both gain sooner, and
/// cannot rearrange a crowded centre.
const GROUP: RangeInclusive<usize> = 6..=16;
const SWEEPS: f64 = 80.0;
/// The least and the most temperature at the start of annealing, as shares of a step's size.
const TEMPERATURE: (f64, f64) = (0.012, 0.04);
/// The richest site and the weakest facility are picked with up to this share of noise, so that
/// rounds try different ones.
const NOISE: f64 = 0.3;
/// The facilities that are annealed round one that is added or taken away.
const NEAR_CHANGE: usize = 8;
/// They get two tries, each of so many sweeps, and are given up if they then fall short of the
/// threshold by this share of a step's size.
const TRIES: [(f64, f64); 2] = [(8.0, 0.25), (50.0, 0.15)];
/// Sweeps of packing for each share of the demand that whole points lose, and at most.
const PACKING_SWEEPS: f64 = 3_000.0;
const MOST_PACKING_SWEEPS: f64 = 100.0;
/// The temperature of packing, as a share of a point's demand.
const PACKING_TEMPERATURE: f64 = 0.01;
/// The work of listing a pair.
const LISTING: usize = 8;

/// What all regions are told for one round.
#[derive(Clone, Copy)]
pub(super) struct Round<'a> {
    /// About what a facility is worth elsewhere.
    pub(super) threshold: f64,
    /// About how much one step can win or lose.
    pub(super) step_size: f64,
    /// The share of the usual sweeps to make.
    pub(super) effort: f64,
    pub(super) clock: Clock<'a>,
}

struct Improver<'a> {
    problem: &'a Problem,
    shortlist: &'a Shortlist,
    neighbours: Neighbours<'a>,
    round: Round<'a>,
    rng: &'a mut Random,
    work: usize,
}

/// Its plans have the whole problem's numbers.
pub(super) fn improve(part: &Part, round: Round, rng: &mut Random) -> Offer {
    let problem = &part.problem;
    let sites: Vec<SiteId> = problem.sites.ids().collect();
    let list = |site, points: &mut _| problem.servable(site, &problem.trips, points);
    let shortlist = &Shortlist::with_lists(problem, sites.clone(), list);
    let neighbours = Neighbours::among(problem, sites);
    let mut improver =
        Improver { problem, shortlist, neighbours, round, rng, work: LISTING * shortlist.pairs() };

    let mut siting = Siting::new(problem, shortlist, &part.plan.sites);
    let &centre = part.plan.sites.choose(improver.rng).expect("a region has a facility");
    let size = improver.rng.random_range(GROUP);
    improver.anneal_near(&mut siting, centre, size, SWEEPS);
    let more = improver.with_one_more(&mut siting);
    let fewer = improver.with_one_fewer(&mut siting);
    let same = improver.allocate(&siting, &part.plan);
    let in_whole = |plan| part.in_whole(plan);
    Offer {
        fewer: fewer.map(in_whole),
        same: in_whole(same),
        more: more.map(in_whole),
        work: improver.work,
    }
}

impl<'a> Improver<'a> {
    fn with_one_more(&mut self, siting: &mut Siting) -> Option<Solution> {
        let mut richest = None;
        for site in self.problem.sites.ids() {
            if !siting.is_open(site) {
                let bid = siting.gain(site) as f64 * (1.0 + NOISE * self.rng.random::<f64>());
                richest = richest.max(Some((bid as Units, site)));
            }
        }
        let (_, site) = richest?;
        let sites = siting.sites().iter().copied().chain([site]).collect();
        self.offer(&sites, site, siting.served() as f64 + self.round.threshold)
    }

    fn with_one_fewer(&mut self, siting: &mut Siting) -> Option<Solution> {
        let mut weakest = None;
        for facility in siting.sites().ids() {
            let site = siting.sites()[facility];
            let bid = siting.loss(facility) as f64 * (1.0 + NOISE * self.rng.random::<f64>());
            if !self.problem.sites[site].required && weakest.is_none_or(|(least, _)| bid < least) {
                weakest = Some((bid, site));
            }
        }
        let (_, site) = weakest?;
        let sites = siting.sites().iter().copied().filter(|&other| other != site).collect();
        self.offer(&sites, site, siting.served() as f64 - self.round.threshold)
    }

    /// The plan that `sites` anneal to round `centre`, unless it falls well short of `par`.
    fn offer(
        &mut self,
        sites: &Table<FacilityId, SiteId>,
        centre: SiteId,
        par: f64,
    ) -> Option<Solution> {
        let mut siting = Siting::new(self.problem, self.shortlist, sites);
        for (sweeps, short) in TRIES {
            self.anneal_near(&mut siting, centre, NEAR_CHANGE, sweeps);
            if (siting.served() as f64) < par - short * self.round.step_size {
                return None;
            }
        }
        Some(self.allocate(&siting, &Solution::unallocated(&[])))
    }

    /// An allocation to the sites of `siting` that keeps the problem's rules, or `old` if that
    /// serves more.
    fn allocate(&mut self, siting: &Siting, old: &Solution) -> Solution {
        let split = siting.split_solution();
        if self.problem.split || !self.problem.capacity_binds {
            return split;
        }
        let (problem, shortlist) = (self.problem, self.shortlist);
        let mut packing = Packing::topped_up(problem, shortlist, &split, self.rng);
        let point = siting.served() as f64 / split.shares.len().max(1) as f64;
        if packing.score() < siting.score() {
            let all: Vec<FacilityId> = split.sites.ids().collect();
            let lack = (siting.served() - packing.score().served) as f64;
            let sweeps = (PACKING_SWEEPS * lack / siting.served() as f64).min(MOST_PACKING_SWEEPS);
            self.anneal(&mut packing, &all, PACKING_TEMPERATURE * point, sweeps);
        }
        if old.served() > packing.score().served { old.clone() } else { packing.solution() }
    }

    /// Anneals the `size` facilities nearest to `centre`.
    fn anneal_near(&mut self, siting: &mut Siting, centre: SiteId, size: usize, sweeps: f64) {
        let mut group: Vec<FacilityId> = siting.sites().ids().collect();
        // The bits of a float that is not negative sort as it does.
        group
            .sort_by_key(|&at| self.problem.trips.separation(centre, siting.sites()[at]).to_bits());
        group.truncate(size);
        let (least, most) = TEMPERATURE;
        let temperature = self.round.step_size * least * (most / least).powf(self.rng.random());
        self.anneal(siting, &group, temperature, sweeps);
    }

    /// Steps each facility of `group` once a sweep, and ends on the best plan that it has met.
    fn anneal(
        &mut self,
        plan: &mut impl Moves,
        group: &[FacilityId],
        temperature: f64,
        sweeps: f64,
    ) {
        let sweeps = (sweeps * self.round.effort).ceil() as usize;
        let (mut kept, before) = (plan.score(), plan.work());
        for sweep in (0..sweeps).rev().take_while(|_| !self.round.clock.is_up()) {
            let temperature = temperature * (sweep as f64 - 1.0).max(0.0) / sweeps as f64;
            for &facility in group {
                plan.step(facility, &self.neighbours, temperature, self.rng);
                if plan.score() >= kept {
                    plan.keep();
                    kept = plan.score();
                }
            }
        }
        plan.revert(self.rng);
        self.work += plan.work() - before;
    }
}

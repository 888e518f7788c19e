//! What one of the paper's bees does with a food source: a string of site indices.

use rand::{RngExt, SeedableRng};

use super::allocation::{Allocator, STRATEGIES, Strategy};
use crate::problem::{FacilityId, Id, Problem, SiteId, SiteIndex, Solution, Table, Units};
use crate::search::Random;

#[derive(Clone)]
pub(super) struct Source {
    /// The required sites come first, and never change.
    pub(super) sites: Table<FacilityId, SiteId>,
    pub(super) nectar: Units,
    /// Failed trials since the last gain.
    pub(super) failures: usize,
    /// The strategy and seed that gave the nectar, from which the allocation can be had again.
    recipe: (Strategy, u64),
}

/// The sites that may be chosen, in the caller's order: the indices of the paper's encoding.
pub(super) struct Encoding<'a> {
    sites: Vec<SiteId>,
    index: Table<SiteId, usize>,
    nearest: SiteIndex<'a>,
}

impl<'a> Encoding<'a> {
    pub(super) fn new(problem: &'a Problem) -> Self {
        let mut sites: Vec<SiteId> =
            problem.sites.ids().filter(|&site| !problem.sites[site].required).collect();
        sites.sort_by_key(|&site| problem.sites[site].given);
        let mut index = Table::filled(0, problem.sites.len());
        sites.iter().enumerate().for_each(|(at, &site)| index[site] = at);
        let nearest = SiteIndex::new(&problem.trips, sites.iter().copied());
        Self { sites, index, nearest }
    }
}

pub(super) struct Bee<'a> {
    problem: &'a Problem,
    encoding: &'a Encoding<'a>,
    allocator: Allocator<'a>,
    facilities: usize,
    pub(super) rng: Random,
    /// How often each strategy gave the most nectar, while all are tried.
    pub(super) wins: [usize; 3],
    /// After that, the colony's wins, by which one strategy is drawn.
    pub(super) odds: Option<[usize; 3]>,
}

impl<'a> Bee<'a> {
    pub(super) fn new(
        problem: &'a Problem,
        encoding: &'a Encoding<'a>,
        facilities: usize,
        seed: u64,
    ) -> Self {
        let (allocator, rng) = (Allocator::new(problem, facilities), Random::seed_from_u64(seed));
        Self { problem, encoding, allocator, facilities, rng, wins: [0; 3], odds: None }
    }

    /// A source of random sites.
    pub(super) fn scout(&mut self) -> Source {
        let free = self.facilities - self.problem.required.len();
        let drawn = rand::seq::index::sample(&mut self.rng, self.encoding.sites.len(), free);
        let drawn = drawn.into_iter().map(|at| self.encoding.sites[at]);
        self.evaluate(self.problem.required.iter().copied().chain(drawn).collect())
    }

    /// Equation 9, y = x + φ(x - x'), with φ drawn from -1, 0 and 1 for each index. An index wraps
    /// into range, and one that repeats moves up to the next that is free.
    pub(super) fn visit(&mut self, source: &Source, partner: &Source) -> Source {
        let Encoding { sites: all, index, .. } = self.encoding;
        let mut sites = self.problem.required.clone();
        let mut taken = std::collections::HashSet::new();
        for (&own, &other) in source.sites.iter().zip(partner.sites.iter()).skip(sites.len()) {
            let (own, other) = (index[own] as i64, index[other] as i64);
            let moved = own + self.rng.random_range(-1..=1) * (own - other);
            let mut at = moved.rem_euclid(all.len() as i64) as usize;
            while !taken.insert(at) {
                at = (at + 1) % all.len();
            }
            sites.push(all[at]);
        }
        self.evaluate(sites.into())
    }

    /// Algorithm 5 for one facility: try a random one of the nearest tenth of the sites.
    pub(super) fn enhance(&mut self, source: &mut Source, facility: FacilityId) {
        let Encoding { sites: all, nearest, .. } = self.encoding;
        let home = source.sites[facility];
        let rank = self.rng.random_range(0..((all.len() + 5) / 10).max(1));
        let others = nearest.near_site(home, rank + 2).into_iter().map(|at| all[at]);
        let site = others.filter(|&site| site != home).nth(rank);
        if let Some(site) = site.filter(|site| !source.sites.contains(site)) {
            let mut sites = source.sites.clone();
            sites[facility] = site;
            source.take_if_no_worse(self.evaluate(sites));
        }
    }

    pub(super) fn movable(&self) -> impl Iterator<Item = FacilityId> + use<> {
        (self.problem.required.len()..self.facilities).map(FacilityId::new)
    }

    pub(super) fn solution(&mut self, source: &Source) -> Solution {
        let (strategy, seed) = source.recipe;
        self.allocator.solution(&source.sites, strategy, &mut Random::seed_from_u64(seed))
    }

    fn evaluate(&mut self, sites: Table<FacilityId, SiteId>) -> Source {
        self.allocator.open(&sites);
        let seed = self.rng.random();
        let mut nectar = |at: usize| {
            self.allocator.allocate(STRATEGIES[at], &mut Random::seed_from_u64(seed), |_, _| ())
        };
        let (at, nectar) = match self.odds {
            Some(odds) => {
                let at = roulette(&odds.map(|wins| wins as f64), &mut self.rng);
                (at, nectar(at))
            }
            None => {
                let tried = (0..STRATEGIES.len()).rev().map(|at| (at, nectar(at)));
                let best = tried.max_by_key(|&(_, nectar)| nectar).unwrap_or_default();
                self.wins[best.0] += 1;
                best
            }
        };
        Source { sites, nectar, failures: 0, recipe: (STRATEGIES[at], seed) }
    }
}

impl Source {
    /// The greedy choice between two sources. Only a strict gain clears the failures.
    pub(super) fn take_if_no_worse(&mut self, trial: Source) -> bool {
        let no_worse = trial.nectar >= self.nectar;
        if no_worse {
            let failures = if trial.nectar > self.nectar { 0 } else { self.failures };
            *self = Source { failures, ..trial };
        }
        no_worse
    }
}

/// A position drawn in proportion to its weight.
pub(super) fn roulette(weights: &[f64], rng: &mut Random) -> usize {
    let mut left = rng.random::<f64>() * weights.iter().sum::<f64>();
    let falls_here = |weight: &f64| {
        left -= weight;
        left < 0.0
    };
    weights.iter().position(falls_here).unwrap_or(0)
}

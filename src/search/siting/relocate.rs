//! The move on open sites: lift one facility, and set it down where it serves about the most.

use std::sync::LazyLock;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Siting;
use crate::problem::{FacilityId, SiteId, Solution, Table, Units};
use crate::search::Random;
use crate::search::colony::FoodSource;
use crate::search::neighbours::Neighbours;

/// Neighbouring sites that bid in one step. More choose better, in fewer steps.
const BIDDERS: usize = 8;

impl FoodSource for Siting<'_> {
    fn sites(&self) -> &Table<FacilityId, SiteId> {
        &self.sites
    }

    fn is_open(&self, site: SiteId) -> bool {
        self.is_open[site]
    }

    fn nectar(&self) -> Units {
        self.served()
    }

    fn work(&self) -> usize {
        self.work + self.flow.as_ref().map_or(0, |flow| 2 * flow.work)
    }

    fn solution(&self) -> Solution {
        Solution { sites: self.sites.clone(), shares: Vec::new() }
    }

    fn worth(&mut self, facility: FacilityId) -> Units {
        let site = self.sites[facility];
        let points = self.shortlist.points(site);
        self.work += points.len();
        if !self.covers(facility) {
            return self.problem.capacity[site];
        }
        let alone = points.iter().filter(|&&point| self.cover[point] == 1);
        alone.map(|&point| self.problem.weight[point]).sum()
    }

    fn prospect(&mut self, site: SiteId) -> Units {
        self.work += self.shortlist.points(site).len();
        self.promise(site)
    }

    fn relocate(&mut self, moves: &[(FacilityId, SiteId)], _: &mut Random) {
        for &(facility, _) in moves {
            self.journal.push((facility, self.sites[facility]));
            self.close(facility);
        }
        for &(facility, site) in moves {
            self.open(facility, site);
        }
    }

    /// Each site's bid is its gain plus Gumbel noise, so the winner is a Boltzmann draw. Bids use
    /// the cheap promise first: the flow is touched only if the facility may really move.
    fn step(&mut self, facility: FacilityId, neighbours: &Neighbours, heat: f64, rng: &mut Random) {
        let home = self.sites[facility];
        if self.problem.sites[home].required {
            self.work += 1;
            return;
        }
        let covers = self.covers(facility);
        if covers {
            self.remove_cover(home);
        }
        let home_noise = heat * luck(rng);
        let (mut best, mut best_bid) = (None, self.prospect(home) as f64 + home_noise);
        let near = neighbours.of(home);
        let bidders = BIDDERS.min(near.len());
        let first = rng.random_range(0..=near.len() - bidders);
        let far = if rng.random_ratio(1, 4) { neighbours.sites.choose(rng) } else { None };
        for &site in near[first..first + bidders].iter().chain(far) {
            if self.is_open[site] {
                continue;
            }
            let noise = heat * luck(rng);
            let bid = self.prospect(site) as f64 + noise;
            self.work += 16;
            if bid > best_bid {
                (best, best_bid) = (Some((site, noise)), bid);
            }
        }
        if self.flow.is_none() {
            self.is_open[home] = false;
            self.open(facility, best.map_or(home, |(site, _)| site));
        } else {
            if covers {
                self.add_cover(home);
            }
            if let Some((site, noise)) = best {
                self.try_site(facility, site, noise - home_noise);
            }
        }
        if self.sites[facility] != home {
            self.journal.push((facility, home));
        }
    }

    fn keep(&mut self) {
        self.journal.clear();
    }

    fn revert(&mut self, rng: &mut Random) {
        let mut moves = std::mem::take(&mut self.journal);
        moves.sort_by_key(|&(facility, _)| facility);
        moves.dedup_by_key(|&mut (facility, _)| facility);
        moves.retain(|&(facility, site)| self.sites[facility] != site);
        self.relocate(&moves, rng);
        self.keep();
    }
}

impl Siting<'_> {
    /// Moves `facility` to `site` unless that loses more than `allowance`.
    fn try_site(&mut self, facility: FacilityId, site: SiteId, allowance: f64) {
        let (home, least) = (self.sites[facility], self.served() as f64 - allowance);
        self.close(facility);
        if (self.served() + self.prospect(site)) as f64 >= least {
            self.open(facility, site);
            if self.served() as f64 >= least {
                return;
            }
            self.close(facility);
        }
        self.open(facility, home);
    }
}

/// Gumbel noise, from a table of its quantiles: two logarithms would cost as much as a bid.
fn luck(rng: &mut Random) -> f64 {
    static QUANTILES: LazyLock<[f64; 256]> =
        LazyLock::new(|| std::array::from_fn(|at| -(-((at as f64 + 0.5) / 256.0).ln()).ln()));
    QUANTILES[usize::from(rng.random::<u8>())]
}

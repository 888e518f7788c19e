//! The move on open sites: lift one facility, and set it down where it serves about the most.

use super::Siting;
use crate::problem::{FacilityId, Score, SiteId, Solution, Table, Units};
use crate::search::Random;
use crate::search::annealer::{Moves, gumbel, way_back};
use crate::search::neighbours::Neighbours;
use crate::search::work;

/// Neighbouring sites that bid in one step. More choose better, in fewer steps.
const BIDDERS: usize = 8;

impl Moves for Siting<'_> {
    fn sites(&self) -> &Table<FacilityId, SiteId> {
        &self.sites
    }

    fn is_open(&self, site: SiteId) -> bool {
        self.is_open[site]
    }

    fn score(&self) -> Score {
        Score::serving(self.served())
    }

    fn work(&self) -> usize {
        self.work + self.flow.as_ref().map_or(0, |flow| work::VISIT * flow.work)
    }

    fn solution(&self) -> Solution {
        Solution::unallocated(&self.sites)
    }

    fn loss(&mut self, facility: FacilityId) -> Units {
        let site = self.sites[facility];
        let points = self.shortlist.points(site);
        self.work += points.len();
        if !self.covers(facility) {
            return self.problem.capacity[site];
        }
        let alone = points.iter().filter(|&&point| self.cover[point] == 1);
        alone.map(|&point| self.problem.demand[point]).sum()
    }

    fn gain(&mut self, site: SiteId) -> Units {
        self.work += self.shortlist.points(site).len();
        self.most_gain(site)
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
    /// the cheap estimate first: the flow is touched only if the facility may really move.
    fn step(
        &mut self,
        facility: FacilityId,
        neighbours: &Neighbours,
        temperature: f64,
        rng: &mut Random,
    ) {
        let home = self.sites[facility];
        if self.problem.sites[home].required {
            self.work += work::IDLE_STEP;
            return;
        }
        let covers = self.covers(facility);
        if covers {
            self.remove_cover(home);
        }
        let home_noise = temperature * gumbel(rng);
        let (mut best, mut best_bid) = (None, self.gain(home) as f64 + home_noise);
        for site in neighbours.bidders(home, BIDDERS, rng) {
            if self.is_open[site] {
                continue;
            }
            let noise = temperature * gumbel(rng);
            let bid = self.gain(site) as f64 + noise;
            self.work += work::BID;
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
        let moves = way_back(std::mem::take(&mut self.journal), &self.sites);
        self.relocate(&moves, rng);
        self.keep();
    }
}

impl Siting<'_> {
    /// Moves `facility` to `site` unless that loses more than `allowance`.
    fn try_site(&mut self, facility: FacilityId, site: SiteId, allowance: f64) {
        let (home, least) = (self.sites[facility], self.served() as f64 - allowance);
        self.close(facility);
        if (self.served() + self.gain(site)) as f64 >= least {
            self.open(facility, site);
            if self.served() as f64 >= least {
                return;
            }
            self.close(facility);
        }
        self.open(facility, home);
    }
}

//! The move on whole points: empty a chain of neighbouring facilities, perhaps move the first,
//! and fill each to the brim. Room travels down the chain until it meets unserved demand.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Packing;
use crate::problem::{FacilityId, Share, SiteId, Solution, Table, Units};
use crate::search::colony::FoodSource;
use crate::search::neighbours::Neighbours;
use crate::search::{Random, knob};

/// Longer chains carry room farther in one move, but fewer of them end as full as they began.
const LONGEST_CHAIN: usize = 3;

impl FoodSource for Packing<'_> {
    fn sites(&self) -> &Table<FacilityId, SiteId> {
        &self.sites
    }

    fn is_open(&self, site: SiteId) -> bool {
        self.is_open[site]
    }

    fn nectar(&self) -> Units {
        self.served
    }

    fn work(&self) -> usize {
        self.work + self.subset_sum.work
    }

    fn solution(&self) -> Solution {
        let share = |(point, owner): (_, &Option<_>)| {
            owner.map(|facility| Share { point, facility, units: self.problem.weight[point] })
        };
        Solution {
            sites: self.sites.clone(),
            shares: self.owner.entries().filter_map(share).collect(),
        }
    }

    fn worth(&mut self, facility: FacilityId) -> Units {
        self.load[facility]
    }

    fn prospect(&mut self, site: SiteId) -> Units {
        let points = self.shortlist.points(site);
        self.work += points.len();
        let free = points.iter().filter(|&&point| self.owner[point].is_none());
        free.map(|&point| self.problem.weight[point])
            .sum::<Units>()
            .min(self.problem.capacity[site])
    }

    fn relocate(&mut self, moves: &[(FacilityId, SiteId)], rng: &mut Random) {
        for &(facility, site) in moves {
            self.release(facility);
            self.change_site(facility, site);
        }
        let facilities: Vec<FacilityId> = moves.iter().map(|&(facility, _)| facility).collect();
        self.refill(&facilities, 0, rng);
    }

    fn step(&mut self, facility: FacilityId, neighbours: &Neighbours, heat: f64, rng: &mut Random) {
        let home = self.sites[facility];
        let mut site = home;
        if !self.problem.sites[home].required && rng.random_bool(knob(10, 0.3)) {
            let choices = if rng.random_bool(knob(11, 0.1)) {
                &neighbours.sites
            } else {
                neighbours.of(home)
            };
            let nearest = rng.random_range(0..=choices.len());
            site = choices[..nearest]
                .choose(rng)
                .copied()
                .filter(|&to| !self.is_open[to])
                .unwrap_or(home);
        }
        let mut chain = [facility; LONGEST_CHAIN];
        let mut length = 1;
        for _ in 0..knob(12, 6.0) as usize {
            let from =
                if length == 1 || rng.random() { site } else { self.sites[chain[length - 1]] };
            let next = self.shortlist.points(from).choose(rng).and_then(|&point| self.owner[point]);
            if let Some(next) = next.filter(|next| !chain.contains(next)) {
                chain[length] = next;
                length += 1;
                if length == LONGEST_CHAIN || rng.random_bool(knob(13, 0.5)) {
                    break;
                }
            }
        }
        let chain = &mut chain[..length];
        self.work += 100;

        let least = self.served + (heat * (1.0 - rng.random::<f64>()).ln()).ceil() as Units;
        let kept = self.journal.len();
        chain.iter().for_each(|&member| self.release(member));
        if site != home {
            self.change_site(facility, site);
        }
        if rng.random_bool(knob(14, 0.5)) {
            chain.shuffle(rng);
        }
        if !self.refill(chain, least, rng) {
            self.undo(kept);
        }
    }

    fn keep(&mut self) {
        self.journal.clear();
    }

    fn revert(&mut self, _: &mut Random) {
        self.undo(0);
    }
}

impl Packing<'_> {
    /// Refills every facility with room, one at a time, wherever that serves no less.
    pub(crate) fn top_up(&mut self, rng: &mut Random) {
        for facility in self.sites.ids() {
            if self.load[facility] < self.problem.limit(self.sites[facility]) {
                let least = self.served;
                self.release(facility);
                if !self.refill(&[facility], least, rng) {
                    self.undo(0);
                }
                self.keep();
            }
        }
    }

    /// Fills the empty facilities in order. Gives up once `least` cannot be served.
    fn refill(&mut self, chain: &[FacilityId], least: Units, rng: &mut Random) -> bool {
        let (problem, shortlist) = (self.problem, self.shortlist);
        let mut hope: Units = 0;
        for (at, &facility) in chain.iter().enumerate() {
            hope = hope.saturating_add(problem.limit(self.sites[facility]));
            if at > 0 {
                shortlist
                    .points(self.sites[facility])
                    .iter()
                    .for_each(|&point| self.later_takers[point] += 1);
            }
        }
        let mut alive = true;
        for (at, &facility) in chain.iter().enumerate() {
            let site = self.sites[facility];
            if at > 0 {
                shortlist.points(site).iter().for_each(|&point| self.later_takers[point] -= 1);
            }
            self.work += 2 * shortlist.points(site).len();
            if alive {
                self.fill(facility, rng);
                hope -= problem.limit(site);
                alive = self.served.saturating_add(hope.max(0)) >= least;
            }
        }
        alive
    }

    /// Points that no later facility could take go first, so that the others stay free for them.
    fn fill(&mut self, facility: FacilityId, rng: &mut Random) {
        let (problem, site) = (self.problem, self.sites[facility]);
        let mut pool = std::mem::take(&mut self.pool);
        let mut room = problem.capacity[site];
        loop {
            pool.clear();
            let (mut load, mut last_chance) = (0, 0);
            for &point in self.shortlist.points(site) {
                if self.owner[point].is_none() {
                    load += problem.weight[point];
                    pool.push(point);
                    if self.later_takers[point] == 0 {
                        let newest = pool.len() - 1;
                        pool.swap(last_chance, newest);
                        last_chance += 1;
                    }
                }
            }
            self.work += 2 * self.shortlist.points(site).len() + 6 * pool.len();
            if load > room {
                let (first, second) =
                    pool.split_at_mut(if rng.random_bool(knob(15, 0.9)) { last_chance } else { 0 });
                first.shuffle(rng);
                second.shuffle(rng);
                let window = (load / pool.len() as Units)
                    .saturating_mul(rng.random_range(1..=knob(16, 12.0) as i64));
                load = self.subset_sum.fill(&mut pool, &problem.weight, room, window);
            }
            if problem.holds(site, load, || pool.iter().copied()) {
                break;
            }
            room = load - 1;
        }
        pool.iter().for_each(|&point| self.change_owner(point, Some(facility)));
        self.pool = pool;
    }
}

//! The move on whole points: empty a chain of neighbouring facilities, perhaps move the first,
//! and fill each to the brim. Room travels down the chain until it meets unserved demand.

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::Packing;
use crate::problem::{
    FacilityId, Problem, Score, Share, Shortlist, SiteId, Solution, Table, Units,
};
use crate::search::Random;
use crate::search::annealer::Moves;
use crate::search::neighbours::Neighbours;
use crate::search::work;

/// Longer chains carry room farther in one move, but fewer of them end as full as they began.
const LONGEST_CHAIN: usize = 3;
/// Points drawn to find the facilities of a chain.
const CHAIN_DRAWS: usize = 6;
/// How often a step passes over a facility that is full. Its neighbours' chains still reach it.
const SKIP_FULL: f64 = 0.93;
/// How often a step also moves the facility: another site offers other sums.
const MOVE_SITE: f64 = 0.75;
/// How often a chain is filled in random order, and a fill takes last-chance points first. Without
/// the exceptions some loadings could never be reached.
const SHUFFLE_CHAIN: f64 = 0.7;
const LAST_CHANCE_FIRST: f64 = 0.9;
/// The exact fill gets the room of up to this many average points. More is slower, and more exact.
const WIDEST_WINDOW: Units = 20;

impl Moves for Packing<'_> {
    fn sites(&self) -> &Table<FacilityId, SiteId> {
        &self.sites
    }

    fn is_open(&self, site: SiteId) -> bool {
        self.is_open[site]
    }

    fn score(&self) -> Score {
        Score::serving(self.served)
    }

    fn work(&self) -> usize {
        self.work + self.subset_sum.work
    }

    fn solution(&self) -> Solution {
        let share = |(point, owner): (_, &Option<_>)| {
            owner.map(|facility| Share { point, facility, units: self.problem.demand[point] })
        };
        Solution {
            sites: self.sites.clone(),
            shares: self.owner.entries().filter_map(share).collect(),
        }
    }

    fn loss(&mut self, facility: FacilityId) -> Units {
        self.load[facility]
    }

    fn gain(&mut self, site: SiteId) -> Units {
        let points = self.shortlist.points(site);
        self.work += points.len();
        let free = points.iter().filter(|&&point| self.owner[point].is_none());
        // Demand to spare makes an exact fill likelier, up to a point.
        let plenty = self.problem.capacity[site].saturating_mul(2);
        free.map(|&point| self.problem.demand[point]).sum::<Units>().min(plenty)
    }

    fn relocate(&mut self, moves: &[(FacilityId, SiteId)], rng: &mut Random) {
        for &(facility, site) in moves {
            self.release(facility);
            self.change_site(facility, site);
        }
        let facilities: Vec<FacilityId> = moves.iter().map(|&(facility, _)| facility).collect();
        self.refill(&facilities, 0, rng);
    }

    fn step(
        &mut self,
        facility: FacilityId,
        neighbours: &Neighbours,
        temperature: f64,
        rng: &mut Random,
    ) {
        let home = self.sites[facility];
        if self.load[facility] == self.problem.capacity[home] && rng.random_bool(SKIP_FULL) {
            self.work += work::IDLE_STEP;
            return;
        }
        let moves = !self.problem.sites[home].required && rng.random_bool(MOVE_SITE);
        let site = moves.then(|| self.new_site(home, neighbours, rng)).flatten().unwrap_or(home);
        let mut chain = [facility; LONGEST_CHAIN];
        let mut length = 1;
        for _ in 0..CHAIN_DRAWS {
            let from =
                if length == 1 || rng.random() { site } else { self.sites[chain[length - 1]] };
            let next = self.shortlist.points(from).choose(rng).and_then(|&point| self.owner[point]);
            if let Some(next) = next.filter(|next| !chain.contains(next)) {
                chain[length] = next;
                length += 1;
                if length == LONGEST_CHAIN || rng.random() {
                    break;
                }
            }
        }
        let chain = &mut chain[..length];
        self.work += work::CHOICE;

        let least = self.served + (temperature * (1.0 - rng.random::<f64>()).ln()).ceil() as Units;
        let kept = self.journal.len();
        chain.iter().for_each(|&member| self.release(member));
        if site != home {
            self.change_site(facility, site);
        }
        if rng.random_bool(SHUFFLE_CHAIN) {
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

impl<'a> Packing<'a> {
    /// The whole points of `solution`, with each facility that has room refilled.
    pub(crate) fn topped_up(
        problem: &'a Problem,
        shortlist: &'a Shortlist,
        solution: &Solution,
        rng: &mut Random,
    ) -> Self {
        let mut packing = Self::new(problem, shortlist, solution);
        for (facility, &site) in solution.sites.entries() {
            if packing.load[facility] < problem.limit(site) {
                let least = packing.served;
                packing.release(facility);
                if !packing.refill(&[facility], least, rng) {
                    packing.undo(0);
                }
                packing.keep();
            }
        }
        packing
    }

    /// A closed site near `home`, or one anywhere with much unserved demand in range.
    fn new_site(
        &mut self,
        home: SiteId,
        neighbours: &Neighbours,
        rng: &mut Random,
    ) -> Option<SiteId> {
        if rng.random() {
            return self.rich_site(neighbours, 2, rng);
        }
        let near = neighbours.of(home);
        let nearest = rng.random_range(0..=near.len());
        near[..nearest].choose(rng).copied().filter(|&site| !self.is_open[site])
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
            self.work += work::VISIT * shortlist.points(site).len();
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
        let room = problem.capacity[site];
        pool.clear();
        let (mut load, mut last_chance) = (0, 0);
        for &point in self.shortlist.points(site) {
            if self.owner[point].is_none() {
                load += problem.demand[point];
                pool.push(point);
                if self.later_takers[point] == 0 {
                    let newest = pool.len() - 1;
                    pool.swap(last_chance, newest);
                    last_chance += 1;
                }
            }
        }
        self.work +=
            work::VISIT * self.shortlist.points(site).len() + work::POOL_POINT * pool.len();
        if load > room {
            let first = if rng.random_bool(LAST_CHANCE_FIRST) { last_chance } else { 0 };
            let (first, second) = pool.split_at_mut(first);
            first.shuffle(rng);
            second.shuffle(rng);
            let window =
                (load / pool.len() as Units).saturating_mul(rng.random_range(1..=WIDEST_WINDOW));
            self.subset_sum.fill(&mut pool, &problem.demand, room, window);
        }
        pool.iter().for_each(|&point| self.change_owner(point, Some(facility)));
        self.pool = pool;
    }
}

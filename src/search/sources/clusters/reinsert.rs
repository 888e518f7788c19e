//! The move on clusters: take a few neighbouring points out, perhaps move a facility, and put each
//! point back at its cheapest facility with room (ruin and recreate).

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Clusters;
use crate::problem::{Cost, FacilityId, Pair, PointId, Score, Share, SiteId, Solution, Table};
use crate::search::annealer::{Moves, gumbel};
use crate::search::neighbours::Neighbours;
use crate::search::{Random, work};

/// How often a step moves the facility, and the sites that bid for it then.
const MOVE_SITE: f64 = 0.4;
const BIDDERS: usize = 4;
/// A step takes out up to so many runs of points, each of up to this length. Points with
/// neighbouring numbers are neighbours. More changes more at once, and seldom gains as a whole.
const MOST_RUNS: usize = 3;
const LONGEST_RUN: usize = 8;
/// With up to so many points a facility, those runs are about as much as a facility.
const FEW_POINTS: f64 = 15.0;

impl Moves for Clusters<'_> {
    fn sites(&self) -> &Table<FacilityId, SiteId> {
        &self.sites
    }

    fn is_open(&self, site: SiteId) -> bool {
        self.is_open[site]
    }

    fn score(&self) -> Score {
        self.costs.score_of_all(self.unserved, self.cost)
    }

    fn work(&self) -> usize {
        self.work
    }

    fn solution(&self) -> Solution {
        let mut solution = Solution::unallocated(&self.sites);
        for (point, customer) in self.customers.entries() {
            let demand = self.costs.problem.demand[point];
            let used = customer.links.iter().filter(|link| link.parts > 0);
            let share = |link: &super::Link| Share {
                point,
                facility: link.facility,
                units: link.parts.min(demand),
            };
            solution.shares.extend(used.map(share));
        }
        solution
    }

    /// As if the other facilities had room.
    fn loss(&mut self, facility: FacilityId) -> Cost {
        let pairs = self.list.points(self.sites[facility]);
        self.work += work::LINK * pairs.len();
        let loss =
            |pair: &Pair| self.cost_without(pair.point, facility) - self.customers[pair.point].cost;
        pairs.iter().map(loss).sum()
    }

    /// As if the site had room.
    fn gain(&mut self, site: SiteId) -> Cost {
        self.work += work::BID + work::VISIT * self.list.points(site).len();
        let saving = |pair: &Pair| (self.customers[pair.point].cost - Cost::from(pair.cost)).max(0);
        self.list.points(site).iter().map(saving).sum()
    }

    fn relocate(&mut self, moves: &[(FacilityId, SiteId)], rng: &mut Random) {
        moves.iter().for_each(|&(facility, site)| self.change_site(facility, site));
        self.reinsert(Cost::MAX, rng);
    }

    fn step(
        &mut self,
        facility: FacilityId,
        neighbours: &Neighbours,
        temperature: f64,
        rng: &mut Random,
    ) {
        let (kept, home) = (self.journal.len(), self.sites[facility]);
        self.work += work::CHOICE;
        let moves = !self.costs.problem.sites[home].required && rng.random_bool(MOVE_SITE);
        let site = moves.then(|| self.new_site(facility, neighbours, temperature, rng)).flatten();
        // The temperature suits a facility's move. A few of its many points have less to lose.
        let points = self.customers.len() as f64 / self.sites.len() as f64;
        let share = if site.is_some() { 1.0 } else { (FEW_POINTS / points).min(1.0).powi(2) };
        let most = self.cost - (share * temperature * (1.0 - rng.random::<f64>()).ln()) as Cost;
        if let Some(site) = site {
            self.change_site(facility, site);
        }
        let mut around = self.sites[facility];
        for _ in 0..rng.random_range(usize::from(site.is_none())..=MOST_RUNS) {
            self.take_out_run(around, rng);
            // The next run is near a facility that one of the points might go to.
            let links =
                self.pool.choose(rng).map_or(&[][..], |&(_, point)| &self.customers[point].links);
            around = links[..links.len().min(3)]
                .choose(rng)
                .map_or(around, |link| self.sites[link.facility]);
        }
        if !self.reinsert(most, rng) {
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

impl Clusters<'_> {
    /// What the point would cost if `facility` closed and the others had room.
    fn cost_without(&self, point: PointId, facility: FacilityId) -> Cost {
        let customer = &self.customers[point];
        if !customer.is_at(facility) {
            return customer.cost;
        }
        let other = customer.links.iter().find(|link| link.facility != facility);
        other.map_or(self.costs.unserved[point], |link| link.cost.into()).max(customer.cost)
    }

    /// A closed site near the facility's, and mostly one that suits its points.
    fn new_site(
        &mut self,
        facility: FacilityId,
        neighbours: &Neighbours,
        temperature: f64,
        rng: &mut Random,
    ) -> Option<SiteId> {
        let (mut best, mut best_bid) = (None, f64::MIN);
        for site in neighbours
            .bidders(self.sites[facility], BIDDERS, rng)
            .filter(|&site| !self.is_open[site])
        {
            let saving = |pair: &Pair| {
                (self.cost_without(pair.point, facility) - Cost::from(pair.cost)).max(0)
            };
            let pairs = self.list.points(site);
            let bid = pairs.iter().map(saving).sum::<Cost>() as f64 + temperature * gumbel(rng);
            self.work += work::BID + work::LINK * pairs.len();
            if bid > best_bid {
                (best, best_bid) = (Some(site), bid);
            }
        }
        best
    }

    fn take_out_run(&mut self, site: SiteId, rng: &mut Random) {
        let pairs = self.list.points(site);
        if pairs.is_empty() {
            return;
        }
        // The nearer of two, since most of a list belongs to other facilities.
        let [one, other] = [(); 2].map(|()| rng.random_range(0..pairs.len()));
        let share = |at: usize| {
            f64::from(pairs[at].cost) / self.costs.problem.points[pairs[at].point].weight
        };
        let middle = if share(one) < share(other) { one } else { other };
        let length = rng.random_range(1..=LONGEST_RUN);
        let first = middle.saturating_sub(length / 2);
        pairs[first..pairs.len().min(first + length)]
            .iter()
            .for_each(|pair| self.take_out(pair.point));
    }

    /// Empties the pool. Gives up, and says so, once the plan must cost more than `most`.
    pub(super) fn reinsert(&mut self, most: Cost, rng: &mut Random) -> bool {
        let mut pool = std::mem::take(&mut self.pool);
        self.work += work::REINSERTION * pool.len();
        // At random, the largest first, those with most to lose by their second choice, or those
        // that save most for their size. Where demand served comes first, all save alike.
        let orders = if self.costs.problem.objective.is_about_trips() { 4 } else { 8 };
        let order = rng.random_range(0..orders);
        // The most that placing the rest of the pool can save.
        let mut hope = 0;
        for (rank, point) in &mut pool {
            self.customers[*point].is_pooled = false;
            let [first, second] = self.two_cheapest(*point);
            let demand = self.costs.problem.demand[*point].max(1) as f64;
            hope += self.costs.unserved[*point] - first;
            let noise: f64 = rng.random();
            *rank = match order {
                0 => noise,
                1 => demand * (1.0 + noise),
                2 | 3 => (second - first) as f64 / demand * (1.0 + noise),
                _ => (self.costs.unserved[*point] - first) as f64 / demand * (1.0 + noise / 8.0),
            };
        }
        pool.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        for (_, point) in pool.drain(..) {
            if self.cost - hope > most {
                break;
            }
            hope -= self.costs.unserved[point] - self.two_cheapest(point)[0];
            self.place(point);
        }
        self.pool = pool;
        self.cost <= most
    }

    fn two_cheapest(&self, point: PointId) -> [Cost; 2] {
        let links = &self.customers[point].links;
        [0, 1]
            .map(|rank| links.get(rank).map_or(self.costs.unserved[point], |link| link.cost.into()))
    }

    fn place(&mut self, point: PointId) {
        let problem = self.costs.problem;
        for rank in 0..self.customers[point].links.len() {
            let customer = &self.customers[point];
            let (left, room) = (customer.unserved, self.room[customer.links[rank].facility]);
            if left.min(problem.demand[point]) <= room {
                return self.change_parts(point, rank, left);
            } else if problem.split && room > 0 {
                self.change_parts(point, rank, room);
            }
        }
    }
}

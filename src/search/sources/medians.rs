//! Open sites with no capacity, each point at its cheapest: the p-median's food source.
//!
//! Each point keeps the cost of its cheapest and second-cheapest facility (Resende and Werneck,
//! 2004), so the exact gain of a swap takes one pass over the lists of the two sites.

use crate::problem::{
    Cost, Costs, FacilityId, Pair, PointId, Score, Shortlist, SiteId, Solution, Table, Units,
};
use crate::search::annealer::{Moves, gumbel, way_back};
use crate::search::neighbours::Neighbours;
use crate::search::{Random, work};

/// Neighbouring sites that bid in one step. More choose better, in fewer steps.
const BIDDERS: usize = 8;
/// A trip past its horizon is taken to cost this share more than one to the horizon, so that the
/// search gains nothing by losing sight of a point.
const PAST_HORIZON: Cost = 4;

pub(crate) struct Medians<'a> {
    costs: &'a Costs<'a>,
    list: &'a Shortlist<Pair>,
    sites: Table<FacilityId, SiteId>,
    is_open: Table<SiteId, bool>,
    /// For each point, the costs of the facilities within its horizon, in rising order.
    offers: Table<PointId, Vec<u32>>,
    cheapest: Table<PointId, Cost>,
    second: Table<PointId, Cost>,
    /// What a point costs with no offer.
    fallback: Table<PointId, Cost>,
    cost: Cost,
    unserved: Units,
    /// The moves since the last `keep`: who left which site.
    journal: Vec<(FacilityId, SiteId)>,
    work: usize,
}

impl<'a> Medians<'a> {
    pub(crate) fn new(costs: &'a Costs, list: &'a Shortlist<Pair>, sites: &[SiteId]) -> Self {
        let problem = costs.problem;
        let fallback = |(point, &unserved): (_, &Cost)| {
            costs
                .past_horizon(point)
                .map_or(unserved, |cost| unserved.min(cost + cost / PAST_HORIZON))
        };
        let fallback: Table<PointId, Cost> = costs.unserved.entries().map(fallback).collect();
        let mut medians = Self {
            costs,
            list,
            sites: sites.to_vec().into(),
            is_open: Table::filled(false, problem.sites.len()),
            offers: Table::filled(Vec::new(), fallback.len()),
            cheapest: fallback.clone(),
            second: fallback.clone(),
            cost: fallback.iter().sum(),
            fallback,
            unserved: 0,
            journal: Vec::new(),
            work: 0,
        };
        medians.unserved =
            problem.points.ids().map(|point| medians.lost_without_offer(point)).sum();
        medians.sites.ids().zip(sites).for_each(|(facility, &site)| medians.open(facility, site));
        medians
    }

    /// A point with a horizon is taken to be served past it.
    fn lost_without_offer(&self, point: PointId) -> Units {
        let is_lost = self.fallback[point] == self.costs.unserved[point];
        Units::from(is_lost) * self.costs.problem.demand[point]
    }

    fn open(&mut self, facility: FacilityId, site: SiteId) {
        (self.sites[facility], self.is_open[site]) = (site, true);
        self.work += work::LINK * self.list.points(site).len();
        for &Pair { point, cost } in self.list.points(site) {
            let offers = &mut self.offers[point];
            let rank = offers.iter().filter(|&&other| other <= cost).count();
            offers.insert(rank, cost);
            if offers.len() == 1 {
                self.unserved -= self.lost_without_offer(point);
            }
            if rank < 2 {
                self.renew(point);
            }
        }
    }

    fn close(&mut self, facility: FacilityId) {
        let site = self.sites[facility];
        self.is_open[site] = false;
        self.work += work::LINK * self.list.points(site).len();
        for &Pair { point, cost } in self.list.points(site) {
            let offers = &mut self.offers[point];
            let rank = offers.iter().filter(|&&other| other < cost).count();
            offers.remove(rank);
            if offers.is_empty() {
                self.unserved += self.lost_without_offer(point);
            }
            if rank < 2 {
                self.renew(point);
            }
        }
    }

    fn renew(&mut self, point: PointId) {
        let offer =
            |rank| self.offers[point].get(rank).map_or(self.fallback[point], |&c| Cost::from(c));
        let (cheapest, second) = (offer(0), offer(1));
        self.cost += cheapest - self.cheapest[point];
        (self.cheapest[point], self.second[point]) = (cheapest, second);
    }

    /// Sets the costs as if `site` were closed, and returns what that loses. Nothing else follows.
    fn lift(&mut self, site: SiteId) -> Cost {
        self.work += work::VISIT * self.list.points(site).len();
        let mut loss = 0;
        for &Pair { point, cost } in self.list.points(site) {
            let (cheapest, second) = (self.cheapest[point], self.second[point]);
            let without = if cheapest == Cost::from(cost) { second } else { cheapest };
            self.cheapest[point] = without;
            loss += without - cheapest;
        }
        loss
    }

    fn set_down(&mut self, site: SiteId) {
        self.work += self.list.points(site).len();
        for &Pair { point, cost } in self.list.points(site) {
            self.cheapest[point] = self.cheapest[point].min(cost.into());
        }
    }
}

impl Moves for Medians<'_> {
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
        Solution::unallocated(&self.sites)
    }

    fn loss(&mut self, facility: FacilityId) -> Cost {
        let loss = self.lift(self.sites[facility]);
        self.set_down(self.sites[facility]);
        loss
    }

    fn gain(&mut self, site: SiteId) -> Cost {
        self.work += work::BID + self.list.points(site).len();
        let saving = |pair: &Pair| (self.cheapest[pair.point] - Cost::from(pair.cost)).max(0);
        self.list.points(site).iter().map(saving).sum()
    }

    fn relocate(&mut self, moves: &[(FacilityId, SiteId)], _: &mut Random) {
        for &(facility, _) in moves {
            self.journal.push((facility, self.sites[facility]));
            self.close(facility);
        }
        moves.iter().for_each(|&(facility, site)| self.open(facility, site));
    }

    /// Lifts the facility, and sets it down where it saves about the most.
    fn step(
        &mut self,
        facility: FacilityId,
        neighbours: &Neighbours,
        temperature: f64,
        rng: &mut Random,
    ) {
        let home = self.sites[facility];
        if self.costs.problem.sites[home].required {
            self.work += work::IDLE_STEP;
            return;
        }
        let loss = self.lift(home);
        let (mut best, mut best_bid) = (home, temperature * gumbel(rng));
        for site in neighbours.bidders(home, BIDDERS, rng) {
            if !self.is_open[site] {
                let bid = (self.gain(site) - loss) as f64 + temperature * gumbel(rng);
                if bid > best_bid {
                    (best, best_bid) = (site, bid);
                }
            }
        }
        self.set_down(home);
        if best != home {
            self.relocate(&[(facility, best)], rng);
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

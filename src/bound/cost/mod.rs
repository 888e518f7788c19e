//! The Lagrangian bound on a sum of costs.
//!
//! Let each point pay a price u, at most what it costs unserved or past its horizon, and let any
//! number of sites serve it and earn u less the trip's cost. Then, whatever the prices,
//!
//! ```text
//! cost >= sum of u - earnings of the required sites and the best others.
//! ```
//!
//! The prices move as those of the coverage bound do.

mod ceilings;

use rayon::prelude::*;

use ceilings::Ceilings;

use super::descent::{Cooling, Descent};
use super::knapsack::{Load, Offer};
use super::openings::{DAMPING, Openings, Prices, STEPS_A_ROUND};
use super::work;
use crate::clock::Clock;
use crate::problem::{Costs, Horizons, Pair, PointId, Shortlist, SiteId, Solution, Table};

const COOLING: Cooling = Cooling { idle_rounds: 3, idle_work: 10_000_000, least_pace: 0.01 };
/// Sites open this many times more gently than the prices allow, since points come into their
/// reach during a round. At 1 the two may swing ever wider.
const STEADYING: f64 = 1.5;
/// As prices slow down, sites open faster, by this power of the pace. Past 1 that too would swing.
const QUICKENING: f64 = 0.75;
/// Covers the rounding in sums of floats, as a share of all prices, so that the bound stays one.
const SAFETY: f64 = 1e-11;
/// Pairs that a look at every site may take. Past this the bound is given up.
const MOST_PAIRS: usize = 4_000_000_000;

pub(crate) struct CostRelaxation<'a> {
    costs: &'a Costs<'a>,
    ceilings: Ceilings,
    prices: Table<PointId, f64>,
    openings: Openings<'a>,
    loads: Table<SiteId, Load>,
    /// How often each point was served at the last step.
    service: Table<PointId, f64>,
    are_whole: bool,
    /// Without them the bound is looser, but far quicker and steadier.
    heeds_capacities: bool,
}

impl Prices for CostRelaxation<'_> {
    fn opening(&self, site: SiteId) -> f64 {
        self.openings.of[site]
    }

    fn earnings(&self, site: SiteId) -> f64 {
        self.loads[site].earnings
    }

    fn threshold(&self) -> f64 {
        self.openings.threshold
    }
}

impl<'a> CostRelaxation<'a> {
    /// `plan` sets the first prices, and the demand that a plan must serve to be bounded.
    pub(crate) fn new(costs: &'a Costs<'a>, plan: &Solution) -> Self {
        let (problem, (ceilings, prices)) = (costs.problem, Ceilings::new(costs, plan));
        Self {
            costs,
            ceilings,
            prices,
            openings: Openings::new(problem, plan.sites.len()),
            loads: Table::filled(Load::default(), problem.sites.len()),
            service: Table::filled(0.0, problem.points.len()),
            are_whole: costs.are_whole(),
            heeds_capacities: false,
        }
    }

    /// The greatest bound found, if only the listed sites may open. `enough` need not be passed.
    pub(crate) fn descend(&mut self, list: &Shortlist<Pair>, descent: Descent, enough: f64) -> f64 {
        -descent.run(-enough, COOLING, |pace| {
            let work = self.round(list, pace, descent.clock);
            (-self.bound(&list.sites), work)
        })
    }

    /// From now on the sites have their capacities. Where those leave much unserved, the right prices
    /// lie near their ceilings, so it goes on from the best of a few shares of the way there.
    pub(crate) fn heed_capacities(&mut self, list: &Shortlist<Pair>) {
        self.heeds_capacities = true;
        if self.costs.problem.objective.is_about_trips() {
            return;
        }
        let (start, mut best) = (self.prices.clone(), (f64::MIN, 0.0));
        let mut bound_at = |share: f64| {
            let ends = start.iter().zip(self.ceilings.of.iter());
            self.prices = ends.map(|(low, high)| high - (1.0 - share) * (high - low)).collect();
            self.price(list, &list.sites);
            self.bound(&list.sites)
        };
        for share in [0.0, 0.5, 0.8, 1.0] {
            let bound = bound_at(share);
            best = if bound > best.0 { (bound, share) } else { best };
        }
        bound_at(best.1);
    }

    /// The bound over all sites, listed or not; `None` if there is no time for it.
    pub(crate) fn bound_over_all(&mut self, clock: Clock) -> Option<f64> {
        let (costs, problem) = (self.costs, self.costs.problem);
        // A trip that costs more than its point's price earns nothing.
        let paid = |(point, &horizon): (PointId, &f64)| match problem.objective.is_about_trips() {
            true => horizon
                .min((self.prices[point] + 1.0) / costs.multiplier / problem.points[point].weight),
            false => horizon,
        };
        let horizons =
            Horizons::new(&problem.trips, costs.horizons.lengths.entries().map(paid).collect());
        let sites: Vec<SiteId> = problem.sites.ids().collect();
        if horizons.estimate_pairs(&sites) > MOST_PAIRS {
            return None;
        }
        let load = |(pairs, offers): &mut (Vec<_>, Vec<_>), &site: &SiteId| {
            (!clock.is_up()).then(|| {
                costs.pairs(site, &horizons, pairs);
                self.load(site, pairs, offers).0
            })
        };
        self.loads =
            sites.par_iter().map_init(Default::default, load).collect::<Option<Vec<_>>>()?.into();
        Some(self.bound(&sites))
    }

    /// Improves the prices, and returns the work.
    fn round(&mut self, list: &Shortlist<Pair>, pace: f64, clock: Clock) -> usize {
        let contenders = self.contenders(self.costs.problem, &list.sites);
        let steps = &self.ceilings.steps;
        let mut rivals = Table::filled(0.0, self.prices.len());
        let mut sizes = Table::filled(1.0, self.loads.len());
        for &site in &contenders {
            for &Pair { point, cost } in list.points(site) {
                if f64::from(cost) < self.prices[point] {
                    rivals[point] += 1.0;
                    sizes[site] += steps[point];
                }
            }
        }
        let (steadying, mut work) = (STEADYING * pace.powf(QUICKENING), 0);
        let mut means = self.prices.clone();
        for step in (0..STEPS_A_ROUND).take_while(|_| !clock.is_up()) {
            work += self.price(list, &contenders);
            work += self
                .openings
                .step(&contenders, |site| (self.loads[site].earnings, sizes[site] * steadying));
            work += self.move_prices(list, &contenders, &rivals, pace);
            let share = 1.0 / (step as f64 + 1.0);
            means
                .iter_mut()
                .zip(self.prices.iter())
                .for_each(|(mean, price)| *mean += share * (price - *mean));
        }
        // Prices chatter about the costs of their trips, and their means give a better bound.
        self.prices = means;
        work + self.price(list, &list.sites)
    }

    fn price(&mut self, list: &Shortlist<Pair>, sites: &[SiteId]) -> usize {
        let load = |offers: &mut Vec<_>, &site: &SiteId| self.load(site, list.points(site), offers);
        let loads: Vec<_> = sites.par_iter().with_min_len(64).map_init(Vec::new, load).collect();
        let mut total = 0;
        for (&site, (load, work)) in sites.iter().zip(loads) {
            self.loads[site] = load;
            total += work + work::SITE;
        }
        total
    }

    /// The site's best load, and the work of finding it.
    fn load(&self, site: SiteId, pairs: &[Pair], offers: &mut Vec<Offer>) -> (Load, usize) {
        let problem = self.costs.problem;
        if !(self.heeds_capacities && problem.binds(site)) {
            let gain = |pair: &Pair| positive(self.prices[pair.point] - f64::from(pair.cost));
            return (Load::taking_all(super::knapsack::sum(pairs, gain)), pairs.len());
        }
        offers.clear();
        offers
            .extend(pairs.iter().map(|&pair| self.offer(pair)).filter(|offer| offer.margin > 0.0));
        let load = Load::filling(offers, problem.capacity[site] as f64);
        (load, work::SERVICE_POINT * pairs.len() + work::KNAPSACK_POINT * offers.len())
    }

    fn offer(&self, Pair { point, cost }: Pair) -> Offer {
        // A point with no demand takes next to no room.
        let demand = (self.costs.problem.demand[point] as f64).max(f64::EPSILON * f64::EPSILON);
        Offer { demand, margin: (self.prices[point] - f64::from(cost)) / demand }
    }

    fn move_prices(
        &mut self,
        list: &Shortlist<Pair>,
        sites: &[SiteId],
        rivals: &Table<PointId, f64>,
        pace: f64,
    ) -> usize {
        let mut service = Table::filled(0.0, self.prices.len());
        let mut work = work::PRICE * service.len();
        for &site in sites.iter().filter(|&&site| self.opening(site) > 0.0) {
            let (load, opening) = (self.loads[site], self.opening(site));
            for &pair in list.points(site) {
                service[pair.point] += opening
                    * match load.cutoff > 0.0 {
                        true => load.share(self.offer(pair)),
                        false => f64::from(self.prices[pair.point] >= f64::from(pair.cost)),
                    };
            }
            work += work::SERVICE_POINT * list.points(site).len();
        }
        for point in service.ids() {
            let ahead = 2.0 * service[point] - self.service[point];
            let step = pace * self.ceilings.steps[point] / (rivals[point] + DAMPING);
            let price = self.prices[point] + step * (1.0 - ahead);
            self.prices[point] = price.clamp(0.0, self.ceilings.of[point]);
        }
        self.service = service;
        work
    }

    fn bound(&self, sites: &[SiteId]) -> f64 {
        let paid = self.prices.iter().sum::<f64>() * (1.0 - SAFETY);
        let earned = self.openings.best_earnings(sites, |site| self.earnings(site));
        let (bound, grain) = (paid - earned - self.ceilings.excused, self.costs.multiplier);
        if self.are_whole { (bound / grain).ceil() * grain } else { bound }
    }
}

/// As `max(0.0)`, but one instruction.
#[inline]
fn positive(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}

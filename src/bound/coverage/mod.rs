//! The Lagrangian bound on the demand served.
//!
//! Put a price u between 0 and 1 on each unit of a point's demand, and let any number of sites
//! serve it for the margin 1 - u. Then, whatever the prices,
//!
//! ```text
//! demand served <= sum of demand * u + earnings of the required sites and the best others.
//! ```
//!
//! Prices are set by a primal-dual method (Chambolle and Pock): sites that earn much open a little
//! more, and points that are served more than once grow dearer. The least such bound is that of
//! the linear program.

mod regional;
mod sample;
mod unlisted;

use rayon::prelude::*;

pub(crate) use regional::RegionalPrices;

use super::descent::{Cooling, Descent};
use super::knapsack::{Load, Offer};
use super::openings::{DAMPING, Openings, Prices, STEPS_A_ROUND};
use super::work;
use crate::clock::Clock;
use crate::problem::{PointId, Problem, Shortlist, SiteId, Table, Units};

/// At the first prices, crowded sites earn this share of what an average facility serves.
const FIRST_EARNINGS: f64 = 0.6;
const COOLING: Cooling = Cooling { idle_rounds: 3, idle_work: 0, least_pace: 0.05 };
/// Covers the rounding in sums of floats, so that the bound stays one.
const SAFETY: f64 = 1.0 + 1e-9;

pub(crate) struct CoverageRelaxation<'a> {
    problem: &'a Problem,
    offers: Table<PointId, Offer>,
    openings: Openings<'a>,
    loads: Table<SiteId, Load>,
    /// How often each point was served at the last step.
    service: Table<PointId, f64>,
    /// Since the round began.
    work: usize,
}

impl Prices for CoverageRelaxation<'_> {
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

impl<'a> CoverageRelaxation<'a> {
    /// `served` is what some plan serves, and sets the first prices.
    pub(crate) fn new(
        problem: &'a Problem,
        shortlist: &Shortlist,
        facilities: usize,
        served: Units,
    ) -> Self {
        let earnings = FIRST_EARNINGS * served as f64 / facilities as f64;
        let mut offers: Table<PointId, _> =
            problem.demand.iter().map(|&w| Offer { demand: w as f64, margin: 1.0 }).collect();
        for &site in &shortlist.sites {
            let margin = earnings / problem.limit(site).max(1) as f64;
            for &point in shortlist.points(site) {
                offers[point].margin = offers[point].margin.min(margin);
            }
        }
        Self {
            problem,
            offers,
            openings: Openings::new(problem, facilities),
            loads: Table::filled(Load::default(), problem.sites.len()),
            service: Table::filled(0.0, problem.points.len()),
            work: 0,
        }
    }

    /// For each point, the share of its demand that its price leaves to the sites.
    pub(crate) fn margins(&self) -> Table<PointId, f64> {
        self.offers.iter().map(|offer| offer.margin).collect()
    }

    /// The least bound found, if only the listed sites may open. `enough` need not be bettered.
    pub(crate) fn descend(
        &mut self,
        shortlist: &Shortlist,
        descent: Descent,
        enough: Units,
    ) -> Units {
        descent.run(enough as f64, COOLING, |pace| {
            (self.round(shortlist, pace, descent.clock) as f64, std::mem::take(&mut self.work))
        }) as Units
    }

    /// Improves the prices, and returns the bound that they give if only listed sites may open.
    /// A `pace` below 1 moves them more gently.
    fn round(&mut self, shortlist: &Shortlist, pace: f64, clock: Clock) -> Units {
        let contenders = self.contenders(self.problem, &shortlist.sites);
        let mut rivals = Table::filled(0.0, self.offers.len());
        for &site in &contenders {
            shortlist.points(site).iter().for_each(|&point| rivals[point] += 1.0);
        }
        for _ in (0..STEPS_A_ROUND).take_while(|_| !clock.is_up()) {
            self.price(shortlist, &contenders, |relaxation, site| relaxation.opening(site) > 0.0);
            let earns = |site| (self.loads[site].earnings, self.problem.limit(site).max(1) as f64);
            self.work += self.openings.step(&contenders, earns);
            self.move_prices(shortlist, &contenders, &rivals, pace);
        }
        self.price(shortlist, &shortlist.sites, |_, _| false);
        self.bound(&shortlist.sites)
    }

    /// Renews the loads: exactly for sites that may be among the best, roughly for the others.
    fn price(
        &mut self,
        shortlist: &Shortlist,
        sites: &[SiteId],
        in_use: impl Fn(&Self, SiteId) -> bool + Sync,
    ) {
        let problem = self.problem;
        let renew = |scratch: &mut Vec<Offer>, &site: &SiteId| {
            let (points, old) = (shortlist.points(site), self.loads[site]);
            let binds = problem.binds(site);
            if binds && !in_use(self, site) && !problem.sites[site].required {
                let mut load = old;
                load.earnings = old.estimate(problem, site, points, &self.offers);
                if load.earnings < self.threshold() {
                    return (load, points.len());
                }
            }
            (
                Load::best(problem, site, points, &self.offers, scratch),
                points.len() * if binds { work::KNAPSACK_POINT } else { 1 },
            )
        };
        let loads: Vec<_> = sites.par_iter().with_min_len(256).map_init(Vec::new, renew).collect();
        for (&site, (load, work)) in sites.iter().zip(loads) {
            self.loads[site] = load;
            self.work += work + work::SITE;
        }
    }

    fn move_prices(
        &mut self,
        shortlist: &Shortlist,
        sites: &[SiteId],
        rivals: &Table<PointId, f64>,
        pace: f64,
    ) {
        let mut service = Table::filled(0.0, self.offers.len());
        for &site in sites.iter().filter(|&&site| self.openings.of[site] > 0.0) {
            let (load, opening) = (self.loads[site], self.openings.of[site]);
            for &point in shortlist.points(site) {
                service[point] += opening * load.share(self.offers[point]);
            }
            self.work += work::SERVICE_POINT * shortlist.points(site).len();
        }
        for point in service.ids() {
            let ahead = 2.0 * service[point] - self.service[point];
            let margin = &mut self.offers[point].margin;
            *margin = (*margin + pace / (rivals[point] + DAMPING) * (1.0 - ahead)).clamp(0.0, 1.0);
        }
        self.work += work::PRICE * service.len();
        self.service = service;
    }

    fn bound(&self, sites: &[SiteId]) -> Units {
        let prices: f64 = self.offers.iter().map(|offer| offer.demand * (1.0 - offer.margin)).sum();
        let earnings = self.openings.best_earnings(sites, |site| self.earnings(site));
        ((prices + earnings) * SAFETY) as Units
    }
}

//! The Lagrangian bound.
//!
//! Put a price u between 0 and 1 on each unit of a point's demand, and let any number of sites
//! serve it for the margin 1 - u. Then, whatever the prices,
//!
//! ```text
//! demand served <= sum of weight * u + earnings of the required sites and the best others.
//! ```
//!
//! Prices are set by a primal-dual method (Chambolle and Pock): sites that earn much open a little
//! more, and points that are served more than once grow dearer. The least such bound is that of
//! the linear program.

use rayon::prelude::*;

use super::knapsack::{Load, Offer};
use crate::clock::Clock;
use crate::problem::{PointId, Problem, Shortlist, SiteId, Table, Units};

/// Steps between looks at every listed site. Those between use only the sites in contention.
const STEPS_A_ROUND: usize = 10;
/// A site contends if it earns this share of the threshold. Fewer are quicker, and miss newcomers.
const CONTENDS: f64 = 0.95;
/// At the first prices, crowded sites earn this share of what an average facility serves.
const FIRST_EARNINGS: f64 = 0.6;
/// Added to the count of contenders that damps a price's steps, so that lonely points stay steady.
const DAMPING: f64 = 5.0;
/// Covers the rounding in sums of floats, so that the bound stays one.
const SAFETY: f64 = 1.0 + 1e-9;

pub(crate) struct Relaxation<'a> {
    pub(super) problem: &'a Problem,
    facilities: usize,
    pub(super) offers: Table<PointId, Offer>,
    opening: Table<SiteId, f64>,
    pub(super) loads: Table<SiteId, Load>,
    pub(super) threshold: f64,
    /// How often each point was served at the last step.
    service: Table<PointId, f64>,
    pub(super) work: usize,
}

impl<'a> Relaxation<'a> {
    /// `served` is what some plan serves, and sets the first prices.
    pub(crate) fn new(
        problem: &'a Problem,
        shortlist: &Shortlist,
        facilities: usize,
        served: Units,
    ) -> Self {
        let earnings = FIRST_EARNINGS * served as f64 / facilities as f64;
        let mut offers: Table<PointId, _> =
            problem.weight.iter().map(|&w| Offer { weight: w as f64, margin: 1.0 }).collect();
        for &site in &shortlist.sites {
            let margin = earnings / problem.limit(site).max(1) as f64;
            for &point in shortlist.points(site) {
                offers[point].margin = offers[point].margin.min(margin);
            }
        }
        Self {
            problem,
            facilities,
            offers,
            opening: Table::filled(0.0, problem.sites.len()),
            loads: Table::filled(Load::default(), problem.sites.len()),
            threshold: 0.0,
            service: Table::filled(0.0, problem.points.len()),
            work: 0,
        }
    }

    /// How far `site` is open, from 0 to 1.
    pub(crate) fn opening(&self, site: SiteId) -> f64 {
        self.opening[site]
    }

    /// What the last of the best sites earns.
    pub(crate) fn threshold(&self) -> f64 {
        self.threshold
    }

    /// What `site` earned when it was last looked at, or more.
    pub(crate) fn earnings(&self, site: SiteId) -> f64 {
        self.loads[site].earnings
    }

    /// Improves the prices, and returns the bound that they give if only listed sites may open.
    /// A `pace` below 1 moves them more gently.
    pub(super) fn round(&mut self, shortlist: &Shortlist, pace: f64, clock: Clock) -> Units {
        let contends = |&site: &SiteId| {
            self.opening[site] > 0.0
                || self.problem.sites[site].required
                || self.earnings(site) >= CONTENDS * self.threshold
        };
        let contenders: Vec<SiteId> = shortlist.sites.iter().copied().filter(contends).collect();
        let mut rivals = Table::filled(0.0, self.offers.len());
        for &site in &contenders {
            shortlist.points(site).iter().for_each(|&point| rivals[point] += 1.0);
        }
        for _ in (0..STEPS_A_ROUND).take_while(|_| !clock.is_up()) {
            self.price(shortlist, &contenders, |relaxation, site| relaxation.opening[site] > 0.0);
            self.move_openings(&contenders);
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
                if load.earnings < self.threshold {
                    return (load, points.len());
                }
            }
            (
                Load::best(problem, site, points, &self.offers, scratch),
                points.len() * if binds { 12 } else { 1 },
            )
        };
        let loads: Vec<_> = sites.par_iter().with_min_len(256).map_init(Vec::new, renew).collect();
        for (&site, (load, work)) in sites.iter().zip(loads) {
            self.loads[site] = load;
            self.work += work + 20;
        }
    }

    /// Opens each site by what it earns over a toll, set so that the openings add up.
    fn move_openings(&mut self, sites: &[SiteId]) {
        let problem = self.problem;
        let wanted = (self.facilities - problem.required.len()) as f64;
        let optional = sites.iter().filter(|&&site| !problem.sites[site].required);
        let lines: Vec<(SiteId, f64, f64)> = optional
            .map(|&site| {
                let rate = 1.0 / problem.limit(site).max(1) as f64;
                (site, self.opening[site] + rate * self.earnings(site), rate)
            })
            .collect();
        let opening = |&(_, start, rate): &(SiteId, f64, f64), toll: f64| {
            (start - rate * toll).clamp(0.0, 1.0)
        };
        let (mut low, mut high) =
            (0.0, lines.iter().map(|line| line.1 / line.2).fold(0.0, f64::max));
        let mut toll = self.threshold.min(high);
        for _ in 0..40 {
            let (mut excess, mut slope) = (-wanted, 0.0);
            for line in &lines {
                let open = opening(line, toll);
                excess += open;
                slope += if 0.0 < open && open < 1.0 { line.2 } else { 0.0 };
            }
            self.work += 3 * lines.len();
            if excess.abs() < 1e-4 || (excess < 0.0 && toll == 0.0) {
                break;
            }
            *if excess > 0.0 { &mut low } else { &mut high } = toll;
            let newton = (toll + excess / slope).max(0.0);
            toll = if low <= newton && newton < high { newton } else { (low + high) / 2.0 };
        }
        self.threshold = toll;
        lines.iter().for_each(|line| self.opening[line.0] = opening(line, toll));
        problem.required.iter().for_each(|&site| self.opening[site] = 1.0);
    }

    fn move_prices(
        &mut self,
        shortlist: &Shortlist,
        sites: &[SiteId],
        rivals: &Table<PointId, f64>,
        pace: f64,
    ) {
        let mut service = Table::filled(0.0, self.offers.len());
        for &site in sites.iter().filter(|&&site| self.opening[site] > 0.0) {
            let (load, opening) = (self.loads[site], self.opening[site]);
            for &point in shortlist.points(site) {
                service[point] += opening * load.share(self.offers[point]);
            }
            self.work += 2 * shortlist.points(site).len();
        }
        for point in service.ids() {
            let ahead = 2.0 * service[point] - self.service[point];
            let margin = &mut self.offers[point].margin;
            *margin = (*margin + pace / (rivals[point] + DAMPING) * (1.0 - ahead)).clamp(0.0, 1.0);
        }
        self.work += 4 * service.len();
        self.service = service;
    }

    pub(super) fn bound(&self, sites: &[SiteId]) -> Units {
        let problem = self.problem;
        let prices: f64 = self.offers.iter().map(|offer| offer.weight * (1.0 - offer.margin)).sum();
        let required: f64 = problem.required.iter().map(|&site| self.earnings(site)).sum();
        let optional = sites.iter().filter(|&&site| !problem.sites[site].required);
        let mut earnings: Vec<f64> = optional.map(|&site| self.earnings(site)).collect();
        let best = self.facilities - problem.required.len();
        if best < earnings.len() {
            earnings.select_nth_unstable_by(best, |a, b| b.total_cmp(a));
            earnings.truncate(best);
        }
        ((prices + required + earnings.iter().sum::<f64>()) * SAFETY) as Units
    }
}

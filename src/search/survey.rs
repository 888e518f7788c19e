//! What is learned before any bee flies: a first choice of sites, the upper bound, and what the
//! bound's prices say about where facilities belong.

use rand::RngExt;

use super::colony::FoodSource;
use super::greedy::greedy;
use super::neighbours::Neighbours;
use super::{Random, Request, exhaustive};
use crate::bound::{Descent, Relaxation};
use crate::problem::{FacilityId, Problem, Shortlist, SiteId, Table, Units};

/// The most of a time limit that goes to the bound.
const TIME_SHARE: f64 = 0.3;
/// Times that a thinned shortlist is drawn again round the sites that pay, and how much more gently
/// prices move each time. Gentle prices leave less for the unlisted sites to exploit.
const REDRAWS: f64 = 5.0;
const SLOWING: f64 = 0.55;
/// A redrawn shortlist takes sites that earn within this share of the last of the best: few while
/// prices settle, and more for the search.
const REDRAW_MARGIN: f64 = 0.05;
const LAST_MARGIN: f64 = 0.1;
/// However few sites look promising, facilities get this many to choose from, and more for each.
const LEAST_CHOICES: usize = 200;
const CHOICES_A_FACILITY: usize = 10;

pub(super) struct Survey<'a> {
    problem: &'a Problem,
    pub(super) shortlist: Shortlist,
    pub(super) sites: Table<FacilityId, SiteId>,
    /// What those sites serve if demand may be split.
    served: Units,
    pub(super) bound: Units,
    /// `None` if the bound needed no prices.
    relaxation: Option<Relaxation<'a>>,
}

impl<'a> Survey<'a> {
    pub(super) fn new(problem: &'a Problem, request: &Request) -> Self {
        let start = request.start.map_or(&[][..], |start| &start.sites);
        let shortlist = Shortlist::of_all(problem, request.facilities, start);
        let first = greedy(problem, &shortlist, request.facilities, start);
        let (mut sites, mut served, mut bound) =
            (first.sites().clone(), first.served(), request.bound);
        if served < bound
            && let Some(best) = exhaustive::best_sites(problem, &shortlist, &first)
        {
            (served, sites) = best;
            bound = served;
        }
        drop(first);
        Self { problem, shortlist, sites, served, bound, relaxation: None }
    }

    /// Lowers the bound until it stalls, meets the first plan or is too low for the request.
    /// `report` is told the share that is done, and the bound.
    pub(super) fn price(&mut self, request: &Request, report: impl Fn(f64, Units)) {
        report(0.0, self.bound);
        if self.served >= self.bound || request.clock.is_up() {
            return;
        }
        let (problem, facilities) = (self.problem, self.sites.len());
        let (effort, clock) = (request.effort, request.clock.share(TIME_SHARE));
        let enough = self.served.max(request.give_up_below - 1);
        let relaxation = Relaxation::new(problem, &self.shortlist, facilities, self.served);
        let relaxation = self.relaxation.insert(relaxation);
        let mut descent = Descent { enough, effort, pace: 1.0, clock: clock.share(0.3) };
        let mut is_priced = relaxation.descend_on_sample(&self.shortlist, descent);
        if self.shortlist.is_whole {
            let bound = relaxation.descend(&self.shortlist, Descent { clock, ..descent });
            self.bound = self.bound.min(bound);
            return;
        }
        let redraws = (REDRAWS * effort).ceil();
        descent.effort *= 3.0 / redraws;
        for left in (0..redraws as usize).rev() {
            descent.clock = clock.share(0.5);
            if !std::mem::take(&mut is_priced) {
                relaxation.descend(&self.shortlist, descent);
            }
            descent.pace *= SLOWING;
            if request.clock.is_up() {
                return;
            }
            self.bound = self.bound.min(relaxation.bound_over_all(request.clock));
            report(1.0 - left as f64 / redraws, self.bound);
            if clock.is_up() {
                return;
            }
            let mut keep = self.sites.to_vec();
            keep.extend(
                self.shortlist.sites.iter().filter(|&&site| relaxation.opening(site) > 0.0),
            );
            let margin = if left > 0 { REDRAW_MARGIN } else { LAST_MARGIN };
            let (earnings, least) =
                (|site| relaxation.earnings(site), relaxation.threshold() * (1.0 - margin));
            let wanted: Vec<SiteId> =
                problem.sites.ids().filter(|&site| earnings(site) >= least).collect();
            self.shortlist.redraw(problem, facilities, &keep, &wanted, earnings);
        }
    }

    /// The demand at stake when a facility moves: between what one serves and what one more would
    /// add, which is far less when nearly all is served.
    pub(super) fn stake(&self) -> f64 {
        let served = self.served.max(1) as f64;
        let (facility, point) =
            (served / self.sites.len() as f64, served / self.problem.points.len() as f64);
        let marginal = self.relaxation.as_ref().map_or(facility, Relaxation::threshold);
        (facility * marginal).sqrt().max(point)
    }

    /// For each margin, the sites that earn within that share of the stake of the last of the
    /// best. Good plans use few others.
    pub(super) fn neighbourhoods(&self, margins: &[f64]) -> Vec<Neighbours<'a>> {
        let mut sites = self.shortlist.sites.clone();
        let Some(relaxation) = &self.relaxation else {
            return vec![Neighbours::among(self.problem, sites)];
        };
        sites.sort_by(|&a, &b| relaxation.earnings(b).total_cmp(&relaxation.earnings(a)));
        let least = LEAST_CHOICES + CHOICES_A_FACILITY * self.sites.len();
        let count = |margin: &f64| {
            let shortfall = margin * self.stake();
            let earns =
                |&site: &SiteId| relaxation.earnings(site) >= relaxation.threshold() - shortfall;
            sites.partition_point(earns).max(least).min(sites.len())
        };
        let mut counts: Vec<usize> = margins.iter().map(count).collect();
        counts.dedup();
        counts
            .iter()
            .map(|&count| Neighbours::among(self.problem, sites[..count].to_vec()))
            .collect()
    }

    /// Draws sites as often as the relaxation opens them, evenly over the map.
    pub(super) fn draw(&self, rng: &mut Random) -> Vec<SiteId> {
        let Some(relaxation) = &self.relaxation else { return self.sites.to_vec() };
        let mut sum: f64 = rng.random();
        let is_drawn = |&site: &SiteId| {
            let before = sum.floor();
            sum += relaxation.opening(site);
            sum.floor() > before
        };
        let optional =
            self.shortlist.sites.iter().filter(|&&site| !self.problem.sites[site].required);
        optional.copied().filter(is_drawn).collect()
    }
}

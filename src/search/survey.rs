//! What is learned before any bee flies: a first choice of sites, the upper bound, and what the
//! bound's prices say about where facilities belong.

use rand::RngExt;

use super::colony::FoodSource;
use super::greedy::greedy;
use super::neighbours::Neighbours;
use super::{Random, Request, exhaustive, knob};
use crate::bound::Relaxation;
use crate::clock::Clock;
use crate::problem::{FacilityId, Problem, Shortlist, SiteId, Table, Units};

/// The most of a time limit that goes to the bound.
const TIME_SHARE: f64 = 0.3;
/// Times that a thinned shortlist is drawn again, each time closer round the sites that pay.
const REDRAWS: usize = 3;
/// A redrawn shortlist takes sites that earn within this share of the last of the best.
const REDRAW_MARGIN: f64 = 0.1;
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
        let t = std::time::Instant::now();
        let start = request.start.map_or(&[][..], |start| &start.sites);
        let shortlist = Shortlist::of_all(problem, request.facilities, start);
        if knob(99, 0.0) > 0.0 { eprintln!("shortlist {} {:?}", shortlist.sites.len(), t.elapsed()); }
        let first = greedy(problem, &shortlist, request.facilities, start);
        let (mut sites, mut served, mut bound) = (first.sites().clone(), first.served(), request.bound);
        if knob(99, 0.0) > 0.0 { eprintln!("greedy {served} of {bound} {:?}", t.elapsed()); }
        if served < bound && let Some(best) = exhaustive::best_sites(problem, &shortlist, &first) {
            (served, sites) = best;
            bound = served;
        }
        drop(first);
        let mut survey = Self { problem, shortlist, sites, served, bound, relaxation: None };
        if served < bound {
            survey.price(request.give_up_below, request.effort, request.clock.share(TIME_SHARE));
        }
        if knob(99, 0.0) > 0.0 { eprintln!("survey {} {:?}", survey.bound, t.elapsed()); }
        survey
    }

    /// Lowers the bound until it stalls, meets the first plan or falls below `too_low`.
    fn price(&mut self, too_low: Units, effort: f64, clock: Clock) {
        let (problem, facilities) = (self.problem, self.sites.len());
        let enough = self.served.max(too_low - 1);
        let relaxation = Relaxation::new(problem, &self.shortlist, facilities, self.served);
        let relaxation = self.relaxation.insert(relaxation);
        if self.shortlist.is_whole {
            self.bound = self.bound.min(relaxation.descend(&self.shortlist, enough, effort, clock));
            return;
        }
        for redraws_left in (1..=REDRAWS).rev() {
            let share = 0.5 / redraws_left as f64;
            relaxation.descend(&self.shortlist, enough, effort, clock.share(share));
            if clock.is_up() {
                return;
            }
            let t = std::time::Instant::now();
            self.bound = self.bound.min(relaxation.bound_over_all());
            let mut keep = self.sites.to_vec();
            keep.extend(self.shortlist.sites.iter().filter(|&&site| relaxation.opening(site) > 0.0));
            let least = relaxation.threshold() * (1.0 - knob(45, REDRAW_MARGIN));
            let wanted: Vec<SiteId> = problem.sites.ids().filter(|&site| relaxation.earnings(site) >= least).collect();
            if knob(99, 0.0) > 0.0 { eprintln!("over all {} wanted {} keep {} {:?}", self.bound, wanted.len(), keep.len(), t.elapsed()); }
            self.shortlist.redraw(problem, facilities, &keep, &wanted, |site| relaxation.earnings(site));
        }
    }

    /// The demand at stake when a facility moves: between what one serves and what one more would
    /// add, which is far less when nearly all is served.
    pub(super) fn stake(&self) -> f64 {
        let served = self.served.max(1) as f64;
        let (facility, point) = (served / self.sites.len() as f64, served / self.problem.points.len() as f64);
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
            let earns = |&site: &SiteId| relaxation.earnings(site) >= relaxation.threshold() - shortfall;
            sites.partition_point(earns).max(least).min(sites.len())
        };
        let mut counts: Vec<usize> = margins.iter().map(count).collect();
        counts.dedup();
        if knob(99, 0.0) > 0.0 { eprintln!("sites {counts:?}"); }
        counts.iter().map(|&count| Neighbours::among(self.problem, sites[..count].to_vec())).collect()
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
        let optional = self.shortlist.sites.iter().filter(|&&site| !self.problem.sites[site].required);
        optional.copied().filter(is_drawn).collect()
    }
}

//! What is learned before any bee flies: a first choice of sites, the upper bound, and what the
//! bound's prices say about where facilities belong.

use super::exhaustive;
use super::greedy::greedy;
use crate::bound::{CoverageRelaxation, Descent, Prices};
use crate::problem::{FacilityId, PointId, Problem, Shortlist, SiteId, Table, Units};
use crate::search::Request;
use crate::search::annealer::Moves;
use crate::search::guide::{Guide, REDRAWS, SLOWING};

/// The most of a time limit that goes to the bound.
const TIME_SHARE: f64 = 0.3;

pub(super) struct Presolve<'a> {
    problem: &'a Problem,
    pub(super) shortlist: Shortlist,
    pub(super) sites: Table<FacilityId, SiteId>,
    /// What those sites serve if demand may be split.
    served: Units,
    pub(super) bound: Units,
    /// `None` if the bound needed no prices.
    relaxation: Option<CoverageRelaxation<'a>>,
}

impl<'a> Presolve<'a> {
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
        let enough = self.served.max(request.target.unwrap_or(0) - 1);
        let relaxation = CoverageRelaxation::new(problem, &self.shortlist, facilities, self.served);
        let relaxation = self.relaxation.insert(relaxation);
        let mut descent = Descent { effort, pace: 1.0, clock: clock.share(0.3) };
        let mut is_priced = relaxation.descend_on_sample(&self.shortlist, descent, enough);
        if self.shortlist.is_whole {
            let bound = relaxation.descend(&self.shortlist, Descent { clock, ..descent }, enough);
            self.bound = self.bound.min(bound);
            return;
        }
        let redraws = (REDRAWS * effort).ceil();
        descent.effort *= 3.0 / redraws;
        for left in (0..redraws as usize).rev() {
            descent.clock = clock.share(0.5);
            if !std::mem::take(&mut is_priced) {
                relaxation.descend(&self.shortlist, descent, enough);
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
            let (sites, first) = (&self.shortlist.sites, &self.sites);
            let guide = Guide { problem, sites, first, prices: None };
            let (keep, wanted) = guide.redraw(relaxation, left == 0);
            let earnings = |site| relaxation.earnings(site);
            self.shortlist.redraw(problem, facilities, &keep, &wanted, earnings);
        }
    }

    /// About the demand that moving a facility wins or loses: between what one serves and what one
    /// more would add, which is far less when nearly all is served.
    pub(super) fn step_size(&self) -> f64 {
        let served = self.served.max(1) as f64;
        let (facility, point) =
            (served / self.sites.len() as f64, served / self.problem.points.len() as f64);
        let marginal = self.relaxation.as_ref().map_or(facility, Prices::threshold);
        (facility * marginal).sqrt().max(point)
    }

    pub(super) fn margins(&self) -> Option<Table<PointId, f64>> {
        self.relaxation.as_ref().map(CoverageRelaxation::margins)
    }

    pub(super) fn guide(&self) -> Guide<'_> {
        let prices = self.relaxation.as_ref().map(|prices| prices as &dyn Prices);
        Guide { problem: self.problem, sites: &self.shortlist.sites, first: &self.sites, prices }
    }
}

//! What open sites achieve. Where people choose, or nothing limits a load, that is exact. Where
//! they are sent, the demand served is that of a flow, and trips are those to the nearest site
//! with a price on each detour; `finish` then makes the true allocation.

use super::choosers::{Catchment, Choosers, Crowd};
use super::setting::Setting;
use super::terms::Terms;
use crate::problem::{Cost, FacilityId, Shortlist, SiteId, Solution, Units};
use crate::search::annealer::Moves;
use crate::search::sources::Siting;
use crate::search::work;

pub(super) struct Service<'a> {
    setting: &'a Setting<'a>,
    choosers: Option<Choosers<'a>>,
    flow: Option<Siting<'a>>,
    /// A flow in which each facility takes just its least load. If that fills them all, the other
    /// flow can keep the least loads too, and serve no less.
    least: Option<Siting<'a>>,
    /// The sum of the open facilities' least loads.
    owed: Units,
    work: usize,
}

/// What opening a site would do.
pub(super) struct Bid {
    /// Who would come, and the site's least load.
    catchment: Catchment,
    /// The change in the other facilities' worth.
    others: f64,
    /// The most that the flow could gain, and the least that the site would lack.
    waiting: Units,
    lacking: Units,
}

/// How open sites stand.
pub(super) struct Figures {
    pub(super) served: Units,
    pub(super) saving: Cost,
    pub(super) lacking: Units,
}

impl Bid {
    /// The most that the site would have use for.
    pub(super) fn load(&self) -> Units {
        self.catchment.crowd.load.max(self.waiting).max(self.catchment.min_load)
    }

    /// The part of the gain that is exact.
    pub(super) fn by_choice(&self, capacity: Units, terms: &Terms) -> f64 {
        self.others + terms.worth(&Catchment { capacity, ..self.catchment })
    }

    /// At least the rest of it.
    pub(super) fn by_flow(&self, capacity: Units, terms: &Terms) -> f64 {
        terms.flow * self.waiting.min(capacity) as f64 - terms.lack * self.lacking as f64
    }
}

impl<'a> Service<'a> {
    pub(super) fn new(setting: &'a Setting) -> Self {
        let Setting { problem, facilities, costs, list, servable, points, .. } = setting;
        let needs_choices = servable.is_none() || !problem.counts_heads();
        let limited = |list: &'a Shortlist| Siting::limited(problem, list, *facilities);
        Self {
            setting,
            choosers: needs_choices.then(|| Choosers::new(costs, list, points, *facilities)),
            flow: servable.as_ref().map(|list| Siting::empty(problem, list, *facilities)),
            least: servable.as_ref().filter(|_| problem.rules.min_load > 0).map(limited),
            owed: 0,
            work: 0,
        }
    }

    pub(super) fn open(&mut self, facility: FacilityId, site: SiteId, capacity: Units) {
        let min_load = self.setting.safe_load(site);
        self.choosers.iter_mut().for_each(|choosers| {
            choosers.open(facility, site, Catchment { capacity, ..self.setting.catchment(site) })
        });
        self.flow.iter_mut().for_each(|flow| flow.open_with(facility, site, capacity));
        if let Some(least) = self.least.as_mut().filter(|_| min_load > 0) {
            let is_met = capacity >= self.setting.problem.min_load(site);
            least.open_with(facility, site, if is_met { min_load } else { capacity });
            self.owed += min_load;
        }
    }

    pub(super) fn close(&mut self, facility: FacilityId, site: SiteId) {
        let min_load = self.setting.safe_load(site);
        self.choosers.iter_mut().for_each(|choosers| choosers.close(facility, site));
        self.flow.iter_mut().for_each(|flow| flow.close(facility));
        if let Some(least) = self.least.as_mut().filter(|_| min_load > 0) {
            least.close(facility);
            self.owed -= min_load;
        }
    }

    pub(super) fn bid(&mut self, site: SiteId, terms: &Terms) -> Bid {
        let min_load = self.setting.safe_load(site);
        let (crowd, others) =
            self.choosers.as_mut().map_or((Crowd::default(), 0.0), |all| all.bid(site, terms));
        let mut gain = |flow: &Siting| {
            self.work += work::BID + self.setting.list.points(site).len();
            flow.most_gain(site)
        };
        let waiting = self.flow.as_ref().map_or(0, &mut gain);
        let lacking = self.least.as_ref().map_or(0, |least| (min_load - gain(least)).max(0));
        Bid {
            catchment: Catchment { crowd, ..self.setting.catchment(site) },
            others,
            waiting,
            lacking,
        }
    }

    /// The flows' part of the worth, which a bid can only estimate.
    pub(super) fn flow_worth(&self, terms: &Terms) -> f64 {
        let served = self.flow.as_ref().map_or(0, Siting::served);
        terms.flow * served as f64 - terms.lack * self.unfilled() as f64
    }

    pub(super) fn figures(&self) -> Figures {
        let totals = self.choosers.as_ref().map(|all| all.totals).unwrap_or_default();
        let Some(flow) = &self.flow else {
            let Crowd { load: served, saving } = totals.held;
            return Figures { served, saving, lacking: totals.lacking };
        };
        let (served, terms) = (flow.served(), self.setting.terms(1.0, 0.0));
        let detours = terms.detour.unwrap_or(0.0) * totals.excess as f64;
        let lost = detours + terms.flow * (totals.all.load - served) as f64;
        Figures {
            served,
            saving: totals.all.saving - totals.fetching - lost as Cost,
            lacking: self.unfilled(),
        }
    }

    pub(super) fn work(&self) -> usize {
        let flows: usize = self.flow.iter().chain(&self.least).map(Moves::work).sum();
        self.work + flows + self.choosers.as_ref().map_or(0, |choosers| choosers.work)
    }

    /// With closed facilities too, and split points. `None` where the sites decide the allocation.
    pub(super) fn flow_solution(&self) -> Option<Solution> {
        self.flow.as_ref().map(Siting::split_solution)
    }

    fn unfilled(&self) -> Units {
        self.least.as_ref().map_or(0, |least| self.owed - least.served())
    }
}

//! What a plan must keep beside radius and capacity: who chooses, staff, money, loads and spacing.

mod levels;
mod spacing;

use std::sync::Arc;

pub(crate) use levels::Level;
pub(crate) use spacing::Spacing;

use super::scale::Scale;
use super::{Id, SiteId, Units};

/// An amount of money in whole units, so that sums compare exactly.
pub(crate) type Money = i64;

/// A number of servers, and the demand that they can take.
pub(crate) type Staff = (u32, f64);

/// The rules as the caller stated them, with sites in the problem's order.
#[derive(Default)]
pub(crate) struct StatedRules {
    pub(crate) nearest: bool,
    pub(crate) budget: Option<f64>,
    pub(crate) server_cost: f64,
    pub(crate) total_servers: Option<u32>,
    pub(crate) min_load: Option<f64>,
    pub(crate) spacing: Option<Spacing>,
    /// For each site; empty if all are free.
    pub(crate) costs: Vec<f64>,
    /// The staffs that each kind of site may have, by rising number of servers.
    pub(crate) staffs: Vec<Vec<Staff>>,
    /// For each site, its position in `staffs`; empty if all have one server.
    pub(crate) kinds: Vec<u32>,
}

#[derive(Clone)]
pub(crate) struct Rules {
    /// Whether everyone in range goes to the nearest facility, and none is sent.
    pub(crate) nearest: bool,
    pub(crate) budget: Option<Money>,
    pub(crate) total_servers: Option<u32>,
    /// What each facility that is not required must serve.
    pub(crate) min_load: Units,
    /// Whether a plan may have fewer facilities than were asked for.
    pub(crate) opens_fewer: bool,
    /// Whether two plans of one question can differ in cost.
    pub(crate) cost_varies: bool,
    /// Whether the search chooses the staff of any site.
    pub(crate) staff_varies: bool,
    pub(crate) stated: Arc<StatedRules>,
    money: Scale,
    costs: Vec<Money>,
    server_cost: Money,
    /// `StatedRules::staffs` in units.
    capacities: Vec<Vec<Units>>,
}

impl StatedRules {
    /// The loads that split demand may have to meet exactly.
    pub(super) fn brims(&self) -> impl Iterator<Item = f64> + Clone {
        self.staffs.iter().flatten().map(|staff| staff.1).chain(self.min_load)
    }

    pub(crate) fn cost(&self, site: SiteId, servers: u32) -> f64 {
        self.costs.get(site.index()).unwrap_or(&0.0) + self.server_cost * f64::from(servers)
    }

    fn kind(&self, site: SiteId) -> Option<usize> {
        self.kinds.get(site.index()).map(|&kind| kind as usize)
    }

    fn staffs(&self, site: SiteId) -> &[Staff] {
        self.kind(site).map_or(&[(1, f64::INFINITY)], |kind| &self.staffs[kind])
    }
}

impl Rules {
    pub(super) fn new(stated: Arc<StatedRules>, demand: &Scale, sites: usize) -> Self {
        let dearest = |site| stated.staffs(site).last().map_or(0.0, |top| stated.cost(site, top.0));
        let amounts = stated.costs.iter().copied().chain([stated.server_cost]);
        let money = Scale::new(amounts, (0..sites).map(SiteId::new).map(dearest).sum());
        let costs: Vec<Money> = stated.costs.iter().map(|&cost| money.floor(cost)).collect();
        let in_units = |staffs: &Vec<Staff>| staffs.iter().map(|s| demand.floor(s.1)).collect();
        let opens_fewer = stated.budget.is_some() || stated.min_load.is_some();
        let staff_varies = stated.staffs.iter().any(|staffs| staffs.len() > 1);
        let sites_differ = costs.iter().any(|&cost| cost != costs[0] || (opens_fewer && cost > 0));
        let staffs_differ = opens_fewer || staff_varies || stated.staffs.len() > 1;
        Self {
            nearest: stated.nearest,
            budget: stated.budget.map(|budget| money.floor(budget)),
            total_servers: stated.total_servers,
            min_load: stated.min_load.map_or(0, |load| demand.ceil(load).max(0)),
            opens_fewer,
            cost_varies: sites_differ || (staffs_differ && stated.server_cost > 0.0),
            staff_varies,
            server_cost: money.floor(stated.server_cost),
            capacities: stated.staffs.iter().map(in_units).collect(),
            money,
            costs,
            stated,
        }
    }

    /// Whether radius, capacity and the number of facilities are all that there is to keep.
    pub(crate) fn are_plain(&self) -> bool {
        let is_limited = self.total_servers.is_some() || self.stated.spacing.is_some();
        !(self.nearest || self.opens_fewer || self.cost_varies || self.staff_varies || is_limited)
    }

    /// Whether the facilities share a budget or a number of servers.
    pub(crate) fn limit_means(&self) -> bool {
        self.budget.is_some() || self.total_servers.is_some()
    }

    /// For the steps of a sweep. It must not pass the stated budget, which limited the staffs.
    pub(crate) fn set_budget(&mut self, budget: f64) {
        self.budget = Some(self.money.floor(budget));
    }

    /// In the caller's terms.
    pub(crate) fn amount(&self, money: Money) -> f64 {
        self.money.amount(money)
    }

    /// Whether so much money and so many servers are there.
    pub(crate) fn allow(&self, money: Money, servers: u64) -> bool {
        self.budget.is_none_or(|budget| money <= budget)
            && self.total_servers.is_none_or(|total| servers <= total.into())
    }

    /// The servers that could still be hired beside so much money and so many servers.
    pub(crate) fn spare_servers(&self, money: Money, servers: u64) -> u64 {
        let by_count = self.total_servers.map(|total| u64::from(total).saturating_sub(servers));
        let paid = self.budget.filter(|_| self.server_cost > 0);
        let by_money = paid.map(|budget| ((budget - money).max(0) / self.server_cost) as u64);
        by_count.into_iter().chain(by_money).min().unwrap_or(u64::MAX)
    }
}

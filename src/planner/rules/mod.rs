//! Choice, staff and money as a caller states them, and their form in a problem.

#[cfg(test)]
mod case;
#[cfg(test)]
mod proofs;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashMap;

use super::validate::is_amount;
use super::{Candidate, Scenario};
use crate::error::{Result, invalid};
use crate::geography::Space;
use crate::problem::{self, Staff, StatedRules};
use crate::service::{Rate, ServiceStandard};

/// What a plan must keep beside radius and capacity.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rules {
    /// Everyone in range goes to the nearest facility. An overloaded one serves nobody.
    pub(crate) nearest: bool,
    /// For all facilities and their servers, the required ones included.
    pub(crate) budget: Option<f64>,
    pub(crate) server_cost: f64,
    pub(crate) total_servers: Option<u32>,
    /// What each facility that is not required must serve.
    pub(crate) min_load: Option<f64>,
    /// From each facility that is not required to every other.
    pub(crate) min_spacing: Option<Spacing>,
    /// It turns servers into capacity, where the search chooses them.
    pub(crate) standard: Option<ServiceStandard>,
}

/// A straight line between two candidates' positions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spacing {
    /// In metres on the ground, or in the plane's unit.
    pub(crate) length: f64,
    pub(crate) is_planar: bool,
}

/// Who works at a candidate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Staffing {
    Fixed(u32),
    /// From one to so many servers, each working at this rate.
    Chosen(Rate, u32),
}

impl Staffing {
    pub(super) fn key(self) -> (Option<u64>, u32) {
        match self {
            Self::Fixed(servers) => (None, servers),
            Self::Chosen(rate, most) => (Some(rate.hourly().to_bits()), most),
        }
    }
}

impl Rules {
    fn validate(&self) -> Result<()> {
        let amounts = [
            ("--budget", self.budget),
            ("--server-cost", Some(self.server_cost)),
            ("--min-load", self.min_load),
            ("--min-spacing", self.min_spacing.map(|spacing| spacing.length)),
        ];
        for (option, amount) in amounts {
            if let Some(amount) = amount.filter(|&amount| !is_amount(amount)) {
                return Err(invalid!("{option} is {amount:e}; give a finite number, 0 or more"));
            }
        }
        Ok(())
    }

    /// The staffs to choose from. None is larger than all demand needs, or than can be had.
    fn staffs(&self, staffing: Staffing, demand: f64) -> Result<Vec<Staff>> {
        let (rate, most) = match staffing {
            Staffing::Fixed(servers) => return Ok(vec![(servers, f64::INFINITY)]),
            Staffing::Chosen(rate, most) => (rate, most),
        };
        let standard =
            self.standard.ok_or(invalid!("choosing servers needs a service standard"))?;
        let mut staffs = vec![(1, standard.capacity(rate, 1)?)];
        for servers in 2..=most.min(self.total_servers.unwrap_or(u32::MAX)) {
            let held = staffs[staffs.len() - 1].1;
            // One server to spare, as the product may round past a budget that it just meets.
            let cost = self.server_cost * f64::from(servers - 1);
            if held >= demand || self.budget.is_some_and(|budget| cost > budget) {
                break;
            }
            staffs.push((servers, standard.capacity(rate, servers)?.max(held)));
        }
        Ok(staffs)
    }
}

impl Scenario {
    /// `sites` are in the problem's order.
    pub(super) fn stated_rules(
        &self,
        sites: impl Iterator<Item = Candidate> + Clone,
    ) -> Result<StatedRules> {
        let rules = &self.rules;
        rules.validate()?;
        if rules.nearest && self.split_demand {
            return Err(invalid!(
                "--allocation nearest sends each point whole to one facility; leave out --split-demand"
            ));
        }
        let spacing = rules.min_spacing.map(|Spacing { length, is_planar }| {
            let positions: Vec<[f64; 2]> = sites.clone().map(|site| site.position).collect();
            let ground = || Space::ground(positions.iter().copied());
            let space = if is_planar { Space::Planar } else { ground() };
            problem::Spacing::new(length, space, &positions)
        });
        let Rules { nearest, budget, server_cost, total_servers, min_load, .. } = *rules;
        let mut stated = StatedRules {
            nearest,
            budget,
            server_cost,
            total_servers,
            min_load,
            spacing,
            ..StatedRules::default()
        };
        if sites.clone().any(|site| site.cost != 0.0) {
            stated.costs = sites.clone().map(|site| site.cost).collect();
        }
        if let Some(cost) = stated.costs.iter().find(|&&cost| !is_amount(cost)) {
            return Err(invalid!(
                "a site costs {cost:e}; a cost must be a finite number, 0 or more"
            ));
        }
        if sites.clone().any(|site| site.staffing != Staffing::Fixed(1)) {
            let demand = self.points.iter().map(|point| point.demand).sum();
            let mut kinds = FxHashMap::default();
            for site in sites {
                let kind = *kinds.entry(site.staffing.key()).or_insert(stated.staffs.len());
                if kind == stated.staffs.len() {
                    stated.staffs.push(rules.staffs(site.staffing, demand)?);
                }
                stated.kinds.push(kind as u32);
            }
        }
        Ok(stated)
    }
}

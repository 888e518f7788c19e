//! The staff that a site may have, and what a plan spends. A facility always has the fewest
//! servers that hold its load, so a plan's loads say all about its staff.

use super::Money;
use crate::problem::{FacilityId, Id, PointId, Problem, SiteId, Solution, Table, Units};

/// A site with one of its staffs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Level {
    /// Its position among the site's levels, from 0 for the smallest staff.
    pub(crate) rank: usize,
    pub(crate) servers: u32,
    pub(crate) capacity: Units,
    /// Of the site and its servers.
    pub(crate) cost: Money,
}

impl Problem {
    /// How many levels `site` has; at least one.
    #[inline]
    pub(crate) fn ranks(&self, site: SiteId) -> usize {
        self.rules.stated.staffs(site).len()
    }

    #[inline]
    pub(crate) fn level(&self, site: SiteId, rank: usize) -> Level {
        let rules = &self.rules;
        let servers = rules.stated.staffs(site)[rank].0;
        let staffed =
            rules.stated.kind(site).map_or(Units::MAX, |kind| rules.capacities[kind][rank]);
        let cost =
            rules.costs.get(site.index()).unwrap_or(&0) + rules.server_cost * Money::from(servers);
        Level { rank, servers, capacity: staffed.min(self.capacity[site]), cost }
    }

    /// The smallest level that holds `load`, or else the smallest that holds the most.
    #[inline]
    pub(crate) fn level_for(&self, site: SiteId, load: Units) -> Level {
        let load = load.min(self.capacity[site]);
        let rank = |kind: usize| self.rules.capacities[kind].partition_point(|&held| held < load);
        self.level(site, self.rules.stated.kind(site).map_or(0, rank))
    }

    /// The capacity of a level, as the caller would state it.
    pub(crate) fn stated_capacity(&self, site: SiteId, level: Level) -> f64 {
        self.sites[site].capacity.min(self.rules.stated.staffs(site)[level.rank].1)
    }

    /// What `site` must serve if it opens.
    #[inline]
    pub(crate) fn min_load(&self, site: SiteId) -> Units {
        if self.sites[site].required { 0 } else { self.rules.min_load }
    }

    pub(crate) fn levels(&self, solution: &Solution) -> Table<FacilityId, Level> {
        let loads = solution.loads();
        loads.entries().map(|(at, &load)| self.level_for(solution.sites[at], load)).collect()
    }

    /// The money and the servers that `sites` take with their smallest staffs.
    pub(crate) fn least_outlay(&self, sites: &[SiteId]) -> (Money, u64) {
        outlay(sites.iter().map(|&site| self.level(site, 0)))
    }

    /// The money and the servers that a plan takes.
    pub(crate) fn outlay(&self, solution: &Solution) -> (Money, u64) {
        outlay(self.levels(solution).iter().copied())
    }

    /// The problem with no rules whose sites are these, in this order, each with the capacity of
    /// its level. A site may come with several.
    pub(crate) fn seated(
        &self,
        seats: &[(SiteId, Level)],
        is_required: impl Fn(SiteId) -> bool,
    ) -> Self {
        let points: Vec<PointId> = self.points.ids().collect();
        let sites: Vec<SiteId> = seats.iter().map(|seat| seat.0).collect();
        let mut part = self.part(&points, self.demand.clone(), &sites);
        for (own, &(site, level)) in part.sites.ids().zip(seats) {
            part.capacity[own] = level.capacity;
            part.sites[own].capacity = self.stated_capacity(site, level);
            part.sites[own].required = is_required(site);
        }
        part.required = part.sites.ids().filter(|&own| part.sites[own].required).collect();
        part.capacity_binds = part.sites.ids().any(|own| part.binds(own));
        part
    }

    /// No plan that keeps the rules has more facilities, where `asked` were asked for.
    pub(crate) fn most_facilities(&self, asked: usize) -> usize {
        let (rules, fixed) = (&self.rules, self.required.len());
        if !rules.opens_fewer {
            return asked;
        }
        let optional = self.sites.ids().filter(|&site| !self.sites[site].required);
        let levels = optional.map(|site| self.level(site, 0));
        let (mut costs, mut staffs): (Vec<Money>, Vec<u32>) =
            levels.map(|level| (level.cost, level.servers)).unzip();
        costs.sort_unstable();
        staffs.sort_unstable();
        let (mut money, mut servers) = self.least_outlay(&self.required);
        let affordable = costs.into_iter().zip(staffs).take_while(|&(cost, staff)| {
            (money, servers) = (money + cost, servers + u64::from(staff));
            rules.allow(money, servers)
        });
        let filled = self.total_demand.checked_div(rules.min_load).unwrap_or(Units::MAX);
        asked.min(fixed + affordable.count().min(filled as usize))
    }
}

fn outlay(levels: impl Iterator<Item = Level>) -> (Money, u64) {
    levels.fold((0, 0), |sum, level| (sum.0 + level.cost, sum.1 + u64::from(level.servers)))
}

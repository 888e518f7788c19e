//! Which sites are open with which staff.

use rand::seq::IndexedRandom;

use super::service::Service;
use super::setting::Setting;
use crate::problem::{
    Cost, FacilityId, Id, Level, Money, Problem, Score, SiteId, Solution, Table, Units,
};
use crate::search::Random;

/// A facility's site and staff.
pub(super) type Seat = (SiteId, Level);

/// How a layout ranks: the higher, the better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Merit {
    /// Minus how far it is from keeping the rules.
    pub(super) keeping: i64,
    /// The demand served, where that comes first.
    served: Units,
    saving: Cost,
    /// Minus what it costs.
    thrift: Money,
}

pub(super) struct Layout<'a> {
    pub(super) problem: &'a Problem,
    pub(super) service: Service<'a>,
    /// `None` for a facility that is closed.
    pub(super) seats: Table<FacilityId, Option<Seat>>,
    /// Where each facility stands, or is looking for a site.
    pub(super) places: Table<FacilityId, SiteId>,
    pub(super) is_open: Table<SiteId, bool>,
    pub(super) count: usize,
    pub(super) money: Money,
    pub(super) servers: u64,
    /// The seats that were left since the last `keep`.
    journal: Vec<(FacilityId, Option<Seat>)>,
    pub(super) overhead: usize,
}

impl Merit {
    /// The two figures that matter most.
    pub(super) fn score(self, problem: &Problem) -> Score {
        match self.keeping {
            ..0 => Score { served: Units::MIN + 1, saving: self.keeping },
            _ if problem.objective.is_about_trips() => {
                Score { served: self.served, saving: self.saving }
            }
            _ => Score { served: self.served + self.saving, saving: self.thrift },
        }
    }
}

impl<'a> Layout<'a> {
    /// With all facilities closed.
    pub(super) fn new(setting: &'a Setting, rng: &mut Random) -> Self {
        let (problem, facilities) = (setting.problem, setting.facilities);
        let place = |_| *setting.list.sites.choose(rng).expect("there are sites");
        Self {
            problem,
            service: Service::new(setting),
            seats: Table::filled(None, facilities),
            places: (0..facilities).map(place).collect(),
            is_open: Table::filled(false, problem.sites.len()),
            count: 0,
            money: 0,
            servers: 0,
            journal: Vec::new(),
            overhead: 0,
        }
    }

    pub(super) fn merit(&self) -> Merit {
        let (problem, figures) = (self.problem, self.service.figures());
        let least = if problem.rules.opens_fewer { 1 } else { self.seats.len() };
        let is_over = !problem.rules.allow(self.money, self.servers);
        let faults = least.saturating_sub(self.count) as i64 + i64::from(is_over);
        let counts_demand = problem.counts_heads() || problem.objective.is_about_trips();
        Merit {
            keeping: (-faults)
                .saturating_mul(problem.total_demand + 1)
                .saturating_sub(figures.lacking),
            served: if counts_demand { figures.served } else { 0 },
            saving: if problem.counts_heads() { 0 } else { figures.saving },
            thrift: if problem.rules.cost_varies { -self.money } else { 0 },
        }
    }

    pub(super) fn work(&self) -> usize {
        self.overhead + self.service.work()
    }

    pub(super) fn open_facilities(&self) -> impl Iterator<Item = (FacilityId, SiteId)> {
        self.seats.entries().filter_map(|(facility, seat)| seat.map(|seat| (facility, seat.0)))
    }

    pub(super) fn closed_facilities(&self) -> impl Iterator<Item = FacilityId> {
        self.seats.ids().filter(|&facility| self.seats[facility].is_none())
    }

    /// The facilities that the spacing would drive out if `site` opened.
    pub(super) fn in_the_way(&self, site: SiteId) -> impl Iterator<Item = FacilityId> {
        let looks = if self.problem.rules.stated.spacing.is_some() { usize::MAX } else { 0 };
        let open = self.open_facilities().take(looks);
        open.filter(move |open| self.problem.too_close(site, open.1)).map(|open| open.0)
    }

    /// Closes, opens or moves a facility, whatever rule that breaks.
    pub(super) fn set(&mut self, facility: FacilityId, seat: Option<Seat>) {
        let old = std::mem::replace(&mut self.seats[facility], seat);
        self.journal.push((facility, old));
        if let Some((site, level)) = old {
            self.service.close(facility, site);
            (self.is_open[site], self.count) = (false, self.count - 1);
            (self.money, self.servers) =
                (self.money - level.cost, self.servers - u64::from(level.servers));
        }
        if let Some((site, level)) = seat {
            self.service.open(facility, site, level.capacity);
            (self.is_open[site], self.count, self.places[facility]) = (true, self.count + 1, site);
            (self.money, self.servers) =
                (self.money + level.cost, self.servers + u64::from(level.servers));
        }
    }

    pub(super) fn keep(&mut self) {
        self.journal.clear();
    }

    pub(super) fn revert(&mut self) {
        let mut back = std::mem::take(&mut self.journal);
        back.sort_by_key(|change| change.0);
        back.dedup_by_key(|change| change.0);
        back.retain(|&(facility, seat)| self.seats[facility] != seat);
        back.iter().for_each(|&(facility, _)| self.set(facility, None));
        back.iter().for_each(|&(facility, seat)| self.set(facility, seat));
        self.keep();
    }

    /// The open sites, with the flow's allocation if there is one.
    pub(super) fn solution(&self) -> Solution {
        let mut solution = Solution::unallocated(&self.sites());
        if let Some(flow) = self.service.flow_solution() {
            let mut numbers = Table::filled(FacilityId::new(0), flow.sites.len());
            for (at, (facility, _)) in self.open_facilities().enumerate() {
                numbers[facility] = FacilityId::new(at);
            }
            solution.shares = flow.shares;
            solution.shares.iter_mut().for_each(|share| share.facility = numbers[share.facility]);
        }
        solution
    }

    pub(super) fn sites(&self) -> Vec<SiteId> {
        self.open_facilities().map(|open| open.1).collect()
    }
}

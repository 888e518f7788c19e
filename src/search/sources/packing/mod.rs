//! Open sites with each point given whole to one of them.

mod refill;
mod subset_sum;
#[cfg(test)]
mod tests;

use subset_sum::SubsetSum;

use crate::problem::{FacilityId, PointId, Problem, Shortlist, SiteId, Solution, Table, Units};
use crate::search::work;

#[derive(Clone, Copy)]
enum Change {
    Owner(PointId, Option<FacilityId>),
    Site(FacilityId, SiteId),
}

#[derive(Clone)]
pub(crate) struct Packing<'a> {
    problem: &'a Problem,
    shortlist: &'a Shortlist,
    sites: Table<FacilityId, SiteId>,
    is_open: Table<SiteId, bool>,
    owner: Table<PointId, Option<FacilityId>>,
    load: Table<FacilityId, Units>,
    served: Units,
    /// What each change since the last `keep` replaced.
    journal: Vec<Change>,
    /// During a refill, how many of the facilities still to be filled could take the point.
    later_takers: Table<PointId, u32>,
    pool: Vec<PointId>,
    subset_sum: SubsetSum,
    work: usize,
}

impl<'a> Packing<'a> {
    /// Keeps the whole points of `solution`, and leaves those that it splits unserved.
    fn new(problem: &'a Problem, shortlist: &'a Shortlist, solution: &Solution) -> Self {
        let mut packing = Self {
            problem,
            shortlist,
            sites: solution.sites.clone(),
            is_open: Table::filled(false, problem.sites.len()),
            owner: Table::filled(None, problem.points.len()),
            load: Table::filled(0, solution.sites.len()),
            served: 0,
            journal: Vec::new(),
            later_takers: Table::filled(0, problem.points.len()),
            pool: Vec::new(),
            subset_sum: SubsetSum::default(),
            work: 0,
        };
        solution.sites.iter().for_each(|&site| packing.is_open[site] = true);
        for share in
            solution.shares.iter().filter(|share| share.units == problem.demand[share.point])
        {
            packing.set_owner(share.point, Some(share.facility));
        }
        for (facility, &site) in solution.sites.entries() {
            if packing.load[facility] > problem.capacity[site] {
                packing.release(facility);
            }
        }
        packing.journal.clear();
        packing
    }

    fn release(&mut self, facility: FacilityId) {
        let points = self.shortlist.points(self.sites[facility]);
        self.work += work::VISIT * points.len();
        for &point in points {
            if self.owner[point] == Some(facility) {
                self.change_owner(point, None);
            }
        }
    }

    fn change_owner(&mut self, point: PointId, owner: Option<FacilityId>) {
        self.journal.push(Change::Owner(point, self.owner[point]));
        self.set_owner(point, owner);
    }

    fn change_site(&mut self, facility: FacilityId, site: SiteId) {
        self.journal.push(Change::Site(facility, self.sites[facility]));
        self.set_site(facility, site);
    }

    /// Undoes all but the first `kept` changes of the journal.
    fn undo(&mut self, kept: usize) {
        self.work += work::VISIT * (self.journal.len() - kept);
        for at in (kept..self.journal.len()).rev() {
            match self.journal[at] {
                Change::Owner(point, owner) => self.set_owner(point, owner),
                Change::Site(facility, site) => self.set_site(facility, site),
            }
        }
        self.journal.truncate(kept);
    }

    fn set_owner(&mut self, point: PointId, owner: Option<FacilityId>) {
        let demand = self.problem.demand[point];
        if let Some(old) = std::mem::replace(&mut self.owner[point], owner) {
            self.load[old] -= demand;
            self.served -= demand;
        }
        if let Some(new) = owner {
            self.load[new] += demand;
            self.served += demand;
        }
    }

    fn set_site(&mut self, facility: FacilityId, site: SiteId) {
        self.is_open[self.sites[facility]] = false;
        (self.sites[facility], self.is_open[site]) = (site, true);
    }
}

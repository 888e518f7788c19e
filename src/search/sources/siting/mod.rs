//! Open sites, and the demand that they serve if it may be split.
//!
//! That is the true figure unless capacity binds on whole points, and then it is a close upper
//! estimate. Opening or closing a site costs only its neighbourhood.

mod flow;
mod relocate;
#[cfg(test)]
mod tests;

use flow::Flow;

use crate::problem::{
    FacilityId, Id, PointId, Problem, Share, Shortlist, SiteId, Solution, Table, Units,
};

#[derive(Clone)]
pub(crate) struct Siting<'a> {
    problem: &'a Problem,
    shortlist: &'a Shortlist,
    /// Where each facility stands, or last stood if it is closed.
    sites: Table<FacilityId, SiteId>,
    is_open: Table<SiteId, bool>,
    /// How many facilities have the point in range, saturated ones aside.
    cover: Table<PointId, u32>,
    /// The point's demand if its cover is 0, else 0.
    exposed: Table<PointId, Units>,
    covered: Units,
    /// Only where capacity binds.
    flow: Option<Flow<'a>>,
    /// The moves since the last `keep`: who left which site.
    journal: Vec<(FacilityId, SiteId)>,
    work: usize,
}

impl<'a> Siting<'a> {
    /// With all facilities closed.
    pub(crate) fn empty(problem: &'a Problem, shortlist: &'a Shortlist, facilities: usize) -> Self {
        Self {
            problem,
            shortlist,
            sites: Table::filled(SiteId::new(0), facilities),
            is_open: Table::filled(false, problem.sites.len()),
            cover: Table::filled(0, problem.points.len()),
            exposed: problem.demand.clone(),
            covered: 0,
            flow: problem.capacity_binds.then(|| Flow::new(problem, shortlist, facilities)),
            journal: Vec::new(),
            work: 0,
        }
    }

    /// The same, for capacities that may bind though the problem's own do not.
    pub(crate) fn limited(
        problem: &'a Problem,
        shortlist: &'a Shortlist,
        facilities: usize,
    ) -> Self {
        let empty = Self::empty(problem, shortlist, facilities);
        let flow = empty.flow.or_else(|| Some(Flow::new(problem, shortlist, facilities)));
        Self { flow, ..empty }
    }

    pub(crate) fn new(
        problem: &'a Problem,
        shortlist: &'a Shortlist,
        sites: &Table<FacilityId, SiteId>,
    ) -> Self {
        let mut siting = Self::empty(problem, shortlist, sites.len());
        sites.entries().for_each(|(facility, &site)| siting.open(facility, site));
        siting
    }

    pub(crate) fn served(&self) -> Units {
        self.flow.as_ref().map_or(self.covered, |flow| flow.served)
    }

    /// The most that opening `site` can add: exactly that, unless capacity binds.
    pub(crate) fn most_gain(&self, site: SiteId) -> Units {
        let exposed: Units =
            self.shortlist.points(site).iter().map(|&point| self.exposed[point]).sum();
        exposed.min(self.problem.capacity[site])
    }

    /// The unserved demand in range of `site`.
    pub(crate) fn waiting(&self, site: SiteId) -> Units {
        let unserved = self.flow.as_ref().map_or(&self.exposed, |flow| &flow.unserved);
        self.shortlist.points(site).iter().map(|&point| unserved[point]).sum()
    }

    pub(crate) fn open(&mut self, facility: FacilityId, site: SiteId) {
        self.open_with(facility, site, self.problem.capacity[site]);
    }

    /// With a `capacity` that may be below the site's own, as with a smaller staff.
    pub(crate) fn open_with(&mut self, facility: FacilityId, site: SiteId, capacity: Units) {
        (self.sites[facility], self.is_open[site]) = (site, true);
        match &mut self.flow {
            None => self.add_cover(site),
            Some(flow) => {
                flow.open(facility, site, capacity);
                self.follow_cut(Self::add_cover);
            }
        }
    }

    pub(crate) fn close(&mut self, facility: FacilityId) {
        let site = self.sites[facility];
        self.is_open[site] = false;
        if self.covers(facility) {
            self.remove_cover(site);
        }
        if let Some(flow) = &mut self.flow {
            flow.close(facility);
            self.follow_cut(Self::remove_cover);
        }
    }

    /// The sites with an allocation that serves [`Siting::served`], and may split points.
    pub(crate) fn split_solution(&self) -> Solution {
        let shares = match &self.flow {
            Some(flow) => flow.shares(),
            None => {
                let mut left = self.problem.demand.clone();
                let mut shares = Vec::new();
                for (facility, &site) in self.sites.entries() {
                    for &point in self.shortlist.points(site) {
                        let units = std::mem::take(&mut left[point]);
                        shares.extend((units > 0).then_some(Share { point, facility, units }));
                    }
                }
                shares
            }
        };
        Solution { sites: self.sites.clone(), shares }
    }

    fn covers(&self, facility: FacilityId) -> bool {
        self.flow.as_ref().is_none_or(|flow| !flow.is_saturated(facility))
    }

    fn follow_cut(&mut self, change: impl Fn(&mut Self, SiteId)) {
        while let Some(facility) = self.flow.as_mut().and_then(|flow| flow.crossed.pop()) {
            change(self, self.sites[facility]);
        }
    }

    fn add_cover(&mut self, site: SiteId) {
        let points = self.shortlist.points(site);
        self.work += points.len();
        let mut gained = 0;
        for &point in points {
            self.cover[point] += 1;
            gained += std::mem::take(&mut self.exposed[point]);
        }
        self.covered += gained;
    }

    fn remove_cover(&mut self, site: SiteId) {
        let points = self.shortlist.points(site);
        self.work += points.len();
        let mut lost = 0;
        for &point in points {
            self.cover[point] -= 1;
            let exposed = self.problem.demand[point] * Units::from(self.cover[point] == 0);
            self.exposed[point] = exposed;
            lost += exposed;
        }
        self.covered -= lost;
    }
}

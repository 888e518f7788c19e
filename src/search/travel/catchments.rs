//! Who goes to each facility and how far, with changes that can be taken back.

use crate::problem::{
    FacilityId, Id, PointId, Problem, Share, SiteId, SiteIndex, Solution, Table, Units,
};
use crate::search::work;

/// Facilities that each one trades with. Catchments seldom border on more.
const NEIGHBOURS: usize = 12;

/// A facility, or `None` for the demand that nobody serves.
pub(super) type Holder = Option<FacilityId>;

#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) point: PointId,
    pub(super) units: Units,
    /// As [`burden`] gives it.
    pub(super) distance: f64,
}

#[derive(Clone)]
pub(super) struct Catchment {
    pub(super) site: SiteId,
    pub(super) members: Vec<Member>,
    load: Units,
    travel: f64,
}

pub(super) struct Catchments<'a> {
    pub(super) problem: &'a Problem,
    pub(super) all: Table<FacilityId, Catchment>,
    pub(super) neighbours: Table<FacilityId, Vec<FacilityId>>,
    /// When each facility last changed, counted in commits.
    pub(super) changed_at: Table<FacilityId, usize>,
    pub(super) commits: usize,
    unserved: Table<PointId, Units>,
    /// The catchments that changed since the last commit, as they were.
    saved: Vec<(FacilityId, Catchment)>,
    pub(super) work: usize,
}

impl<'a> Catchments<'a> {
    pub(super) fn new(problem: &'a Problem, solution: Solution) -> Self {
        let empty = |&site| Catchment { site, members: Vec::new(), load: 0, travel: 0.0 };
        let count = solution.sites.len();
        let mut catchments = Self {
            problem,
            all: solution.sites.iter().map(empty).collect(),
            neighbours: Table::filled(Vec::new(), count),
            changed_at: Table::filled(1, count),
            commits: 1,
            unserved: problem.demand.clone(),
            saved: Vec::new(),
            work: 0,
        };
        let mut members = Table::filled(Vec::new(), count);
        for Share { point, facility, units } in solution.shares {
            let distance = catchments.distance(point, Some(facility)).unwrap_or(f64::MAX);
            members[facility].push(Member { point, units, distance });
        }
        for (facility, &site) in solution.sites.entries() {
            catchments.replace(facility, site, std::mem::take(&mut members[facility]));
        }
        catchments
    }

    pub(super) fn into_solution(self) -> Solution {
        let mut shares = Vec::new();
        for (facility, catchment) in self.all.entries() {
            shares.extend(catchment.members.iter().map(|&Member { point, units, .. }| Share {
                point,
                facility,
                units,
            }));
        }
        Solution { sites: self.all.iter().map(|catchment| catchment.site).collect(), shares }
    }

    pub(super) fn travel(&self) -> f64 {
        self.all.iter().map(|catchment| catchment.travel).sum()
    }

    /// Finds each facility's neighbours, and returns the index of the facilities' places.
    pub(super) fn find_neighbours(&mut self) -> SiteIndex<'a> {
        let sites = self.all.iter().map(|catchment| catchment.site);
        let index = SiteIndex::new(&self.problem.trips, sites);
        for facility in self.all.ids() {
            self.neighbours[facility] = self.near(&index, self.all[facility].site, facility);
        }
        index
    }

    /// The facilities nearest to `site`, but for one.
    pub(super) fn near(
        &mut self,
        index: &SiteIndex,
        site: SiteId,
        but: FacilityId,
    ) -> Vec<FacilityId> {
        self.work += work::QUERY;
        let nearest = index.near_site(site, NEIGHBOURS + 1).into_iter().map(FacilityId::new);
        nearest.filter(|&other| other != but).take(NEIGHBOURS).collect()
    }

    /// How far `point` would travel, if `holder` can have it.
    pub(super) fn distance(&self, point: PointId, holder: Holder) -> Option<f64> {
        holder.map_or(Some(0.0), |facility| burden(self.problem, point, self.all[facility].site))
    }

    /// What `holder` can still take; below 0 in the middle of a change. Nobody may end up with
    /// more unserved demand than there was.
    pub(super) fn room(&self, holder: Holder) -> Units {
        match holder {
            Some(facility) => {
                self.problem.capacity[self.all[facility].site] - self.all[facility].load
            }
            None => {
                self.saved.iter().map(|(facility, old)| self.all[*facility].load - old.load).sum()
            }
        }
    }

    /// The demand that `holder` has. Of unserved demand, only that in range of `near`.
    pub(super) fn members(&mut self, holder: Holder, near: Holder) -> Vec<Member> {
        let mut members = Vec::new();
        match (holder, near) {
            (Some(facility), _) => members.extend(&self.all[facility].members),
            (None, Some(near)) => {
                let site = self.all[near].site;
                self.work += work::QUERY + self.problem.in_range[site].points / 4;
                self.problem.trips.for_each_point(site, |point| {
                    if self.unserved[point] > 0 && self.problem.could_take(site, point) {
                        members.push(Member { point, units: self.unserved[point], distance: 0.0 });
                    }
                });
            }
            (None, None) => {}
        }
        self.work += members.len() + work::CATCHMENT;
        members
    }

    /// Gives `facility` a site and members, until the next commit or rollback.
    pub(super) fn change(&mut self, facility: FacilityId, site: SiteId, mut members: Vec<Member>) {
        if self.problem.split {
            members.sort_by_key(|member| member.point);
            members.dedup_by(|piece, first| {
                first.units += if piece.point == first.point { piece.units } else { 0 };
                piece.point == first.point
            });
        }
        let old = self.replace(facility, site, members);
        if self.saved.iter().all(|(saved, _)| *saved != facility) {
            self.saved.push((facility, old));
        }
    }

    /// Keeps the changes if they are feasible, serve no less and shorten travel; else undoes them.
    pub(super) fn commit_if_better(&mut self) -> bool {
        let before: f64 = self.saved.iter().map(|(_, old)| old.travel).sum();
        let after: f64 = self.saved.iter().map(|(facility, _)| self.all[*facility].travel).sum();
        let holds = |&(facility, _): &(FacilityId, Catchment)| self.room(Some(facility)) >= 0;
        // The margin keeps rounding from passing as a gain.
        let better =
            after < before * (1.0 - 1e-9) && self.room(None) >= 0 && self.saved.iter().all(holds);
        if better {
            self.commits += 1;
            self.saved.drain(..).for_each(|(facility, _)| self.changed_at[facility] = self.commits);
        }
        self.roll_back();
        better
    }

    pub(super) fn roll_back(&mut self) {
        while let Some((facility, old)) = self.saved.pop() {
            self.replace(facility, old.site, old.members);
        }
    }

    fn replace(&mut self, facility: FacilityId, site: SiteId, members: Vec<Member>) -> Catchment {
        self.work += members.len();
        self.all[facility]
            .members
            .iter()
            .for_each(|member| self.unserved[member.point] += member.units);
        members.iter().for_each(|member| self.unserved[member.point] -= member.units);
        let load = members.iter().map(|member| member.units).sum();
        let travel = members.iter().map(|member| member.units as f64 * member.distance).sum();
        std::mem::replace(&mut self.all[facility], Catchment { site, members, load, travel })
    }
}

/// The travel that one unit of the point's demand adds by going to `site`, if that is in range.
#[inline]
pub(super) fn burden(problem: &Problem, point: PointId, site: SiteId) -> Option<f64> {
    let length = problem.trips.rough_distance(point, site)?;
    if !problem.is_weighted {
        return Some(length);
    }
    let stated = &problem.points[point];
    Some(length * stated.weight / stated.demand)
}

//! A few points and sites that stand for all: spread by distance, not by how crowded a place is.

use crate::problem::{Id, PointId, Problem, SiteId, SiteIndex, Table};

pub(super) struct Net {
    /// Whether each point is in it. All that are have demand.
    pub(super) points: Table<PointId, bool>,
    /// The nearest site to each of those.
    pub(super) sites: Vec<SiteId>,
}

impl Net {
    /// Every other point with demand is within `mesh` of one of its sites. `index` has all sites.
    pub(super) fn new(problem: &Problem, index: &SiteIndex, mesh: f64) -> Self {
        let trips = problem.trips.narrowed(mesh);
        let mut is_caught = Table::filled(false, problem.points.len());
        let mut net = Self { points: is_caught.clone(), sites: Vec::new() };
        let mut is_taken = Table::filled(false, problem.sites.len());
        for point in problem.points.ids().filter(|&point| problem.demand[point] > 0) {
            if is_caught[point] {
                continue;
            }
            net.points[point] = true;
            for site in index.near_point(point, 1).into_iter().map(SiteId::new) {
                if !std::mem::replace(&mut is_taken[site], true) {
                    trips.for_each_point(site, |near| is_caught[near] = true);
                    net.sites.push(site);
                }
            }
        }
        net.sites.sort_unstable();
        net
    }
}

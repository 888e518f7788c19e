//! The lesser of all demand that any site can take, and the sum of the largest site limits.

use rayon::prelude::*;

use crate::problem::{Id, PointId, Problem, SiteId, Table, Units};

/// The bound for every number of facilities.
pub(crate) struct SimpleBound {
    required: usize,
    /// With the required sites open and 0, 1, 2... others.
    bounds: Vec<Units>,
    /// For each point, whether it is in range of some site, but too large for all of those.
    pub(crate) too_large: Table<PointId, bool>,
}

impl SimpleBound {
    pub(crate) fn new(problem: &Problem) -> Self {
        let largest = largest_in_range(problem);
        let fits = |point: PointId| {
            largest[point] >= if problem.split { 0 } else { problem.demand[point] }
        };
        let servable: Units =
            largest.ids().filter(|&point| fits(point)).map(|point| problem.demand[point]).sum();

        let optional = problem.sites.ids().filter(|&site| !problem.sites[site].required);
        let mut limits: Vec<Units> = optional.map(|site| problem.limit(site)).collect();
        limits.par_sort_unstable_by(|a, b| b.cmp(a));
        let add = |sum: Units, limit: Units| servable.min(sum + limit);
        let mut bounds =
            vec![problem.required.iter().map(|&site| problem.limit(site)).fold(0, add)];
        for limit in limits {
            bounds.push(add(bounds[bounds.len() - 1], limit));
        }
        let too_large = largest.ids().map(|point| largest[point] >= 0 && !fits(point)).collect();
        Self { required: problem.required.len(), bounds, too_large }
    }

    pub(crate) fn with(&self, facilities: usize) -> Units {
        self.bounds[facilities - self.required]
    }

    /// Fewer facilities than this cannot serve `units`.
    pub(crate) fn fewest_for(&self, units: Units) -> usize {
        self.required + self.bounds.partition_point(|&bound| bound < units)
    }
}

/// For each point, the largest capacity in range, or -1.
fn largest_in_range(problem: &Problem) -> Table<PointId, Units> {
    let capacity = problem.capacity[SiteId::new(0)];
    if problem.trips.has_own_sites() && problem.capacity.iter().all(|&other| other == capacity) {
        return Table::filled(capacity, problem.points.len());
    }
    let mut sites: Vec<SiteId> = problem.sites.ids().collect();
    sites.sort_by_key(|&site| -problem.capacity[site]);
    let mut largest = Table::filled(-1, problem.points.len());
    // A run of points that are all settled is skipped in a few hops.
    let mut next_unset: Vec<usize> = (0..=largest.len()).collect();
    let mut unset = largest.len();
    for site in sites {
        if unset == 0 {
            break;
        }
        problem.trips.for_each_run(site, |run| {
            let mut at = run.start;
            while at < run.end {
                if next_unset[at] == at {
                    (largest[PointId::new(at)], next_unset[at]) = (problem.capacity[site], at + 1);
                    unset -= 1;
                }
                next_unset[at] = next_unset[next_unset[at]];
                at = next_unset[at];
            }
        });
    }
    largest
}

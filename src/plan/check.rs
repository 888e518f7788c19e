//! The check that every plan passes before anyone sees it. It trusts nothing that the search kept.

use crate::error::{Error, Result};
use crate::problem::{Problem, Solution, Table};

pub(super) fn check(problem: &Problem, solution: &Solution, facilities: usize) -> Result<()> {
    fault(problem, solution, facilities).map_or(Ok(()), |fault| Err(failure(fault)))
}

pub(super) fn failure(fault: &str) -> Error {
    Error::Failed(format!(
        "the plan failed its feasibility check: {fault}. This is a fault in hivesite, not in your \
         input; another seed may avoid it"
    ))
}

fn fault(problem: &Problem, solution: &Solution, facilities: usize) -> Option<&'static str> {
    let mut sites = solution.sites.to_vec();
    sites.sort_unstable();
    sites.dedup();
    if sites.len() != facilities || solution.sites.len() != facilities {
        return Some("it has the wrong number of distinct facilities");
    }
    if problem.required.iter().any(|site| sites.binary_search(site).is_err()) {
        return Some("a required site is closed");
    }
    let mut left = problem.demand.clone();
    let mut loads = Table::filled(0, facilities);
    for share in &solution.shares {
        if problem.trips.distance(share.point, solution.sites[share.facility]).is_none() {
            return Some("a point is out of its facility's range");
        }
        if share.units < 0 || share.units > left[share.point] {
            return Some("a point is served more than once");
        }
        if !problem.split && share.units != problem.demand[share.point] {
            return Some("a point is split");
        }
        left[share.point] -= share.units;
        loads[share.facility] += share.units;
    }
    let holds = |(facility, &site)| loads[facility] <= problem.capacity[site];
    (!solution.sites.entries().all(holds)).then_some("a facility is over its capacity")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::{FacilityId, Id, PointId, Share, SiteId, sample};

    #[test]
    fn each_broken_rule_is_caught() {
        // Three points of 4 in a row, one apart; capacity 6, radius 1, and the first is required.
        let problem = sample::row(&[4.0, 4.0, 4.0], 6.0, &[true, false, false]);
        let found = |sites: &[usize], shares: &[(usize, usize, i64)]| {
            let point = |given| {
                problem
                    .points
                    .ids()
                    .find(|&id: &PointId| problem.points[id].given == given)
                    .unwrap()
            };
            let site = |&given| {
                problem
                    .sites
                    .ids()
                    .find(|&id: &SiteId| problem.sites[id].given as usize == given)
                    .unwrap()
            };
            let share = |&(given, at, units)| Share {
                point: point(given),
                facility: FacilityId::new(at),
                units,
            };
            let solution = Solution {
                sites: sites.iter().map(site).collect(),
                shares: shares.iter().map(share).collect(),
            };
            fault(&problem, &solution, 2).unwrap_or("none")
        };
        assert_eq!(found(&[0, 2], &[(0, 0, 1), (1, 1, 1)]), "none");
        assert!(found(&[0, 0], &[]).contains("distinct"));
        assert!(found(&[1, 2], &[]).contains("required"));
        assert!(found(&[0, 2], &[(2, 0, 1)]).contains("range"));
        assert!(found(&[0, 2], &[(1, 0, 1), (1, 1, 1)]).contains("more than once"));
        assert!(found(&[0, 2], &[(1, 0, 0)]).contains("split"));
        assert!(found(&[0, 2], &[(0, 0, 1), (1, 0, 1)]).contains("capacity"));
    }
}

//! The check that every plan passes before anyone sees it. It trusts nothing that the search kept.

use crate::error::{Error, Result};
use crate::problem::{FacilityId, PointId, Problem, Solution, Table};

/// For each point, its nearest facility in range.
type Choices = Table<PointId, Option<FacilityId>>;

pub(super) fn check(
    problem: &Problem,
    solution: &Solution,
    facilities: usize,
    choices: &Choices,
) -> Result<()> {
    let fault =
        fault(problem, solution, facilities).or_else(|| broken_rule(problem, solution, choices));
    fault.map_or(Ok(()), |fault| Err(failure(fault)))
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
    let least = if problem.rules.opens_fewer { 1 } else { facilities };
    if sites.len() != solution.sites.len() || !(least..=facilities).contains(&sites.len()) {
        return Some("it has the wrong number of distinct facilities");
    }
    if problem.required.iter().any(|site| sites.binary_search(site).is_err()) {
        return Some("a required site is closed");
    }
    let mut left = problem.demand.clone();
    let mut loads = Table::filled(0, sites.len());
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

fn broken_rule(problem: &Problem, solution: &Solution, choices: &Choices) -> Option<&'static str> {
    let (rules, sites, loads) = (&problem.rules, &solution.sites, solution.loads());
    let (money, servers) = problem.outlay(solution);
    if !rules.allow(money, servers) {
        return Some("it takes more money or servers than there are");
    }
    if sites.entries().any(|(facility, &site)| loads[facility] < problem.min_load(site)) {
        return Some("a new facility serves less than the least load");
    }
    let is_crowded = |(at, &site): (usize, _)| {
        sites.iter().take(at).any(|&other| problem.too_close(site, other))
    };
    if rules.stated.spacing.is_some() && sites.iter().enumerate().any(is_crowded) {
        return Some("two facilities are nearer than the spacing");
    }
    if !rules.nearest {
        return None;
    }
    if solution.shares.iter().any(|share| choices[share.point] != Some(share.facility)) {
        return Some("a point passes its nearest facility");
    }
    let chosen = problem.chosen_loads(choices, sites.len());
    let is_true = |(facility, &site)| {
        loads[facility] == chosen[facility]
            || (loads[facility] == 0 && chosen[facility] > problem.level(site, 0).capacity)
    };
    (!sites.entries().all(is_true)).then_some("a facility turns away some who choose it")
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

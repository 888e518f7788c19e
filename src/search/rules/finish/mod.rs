//! From a choice of sites to a plan that keeps every rule, or to none.

mod assigned;
mod least_load;
pub(super) mod nearest;

use crate::problem::{FacilityId, Id, Problem, Share, SiteId, Solution, Table};
use crate::search::Request;

/// The loads of `rough`, if it has any, say how to staff its sites. The plan has no facility if
/// the rules cannot be kept; one that cannot get its least load is closed.
pub(super) fn finish(problem: &Problem, rough: &Solution, request: &Request) -> Solution {
    let mut rough = rough.clone();
    while is_allowed(problem, &rough.sites, request.facilities) {
        let plan = match problem.rules.nearest {
            true => nearest::allocate(problem, &rough.sites),
            false => assigned::allocate(problem, &rough, request),
        };
        let loads = plan.loads();
        let lacking =
            plan.sites.entries().filter(|&(at, &site)| loads[at] < problem.min_load(site));
        let Some(poorest) = lacking.map(|(at, _)| at).min_by_key(|&at| loads[at]) else {
            return without_idle(problem, plan);
        };
        rough = without(&plan, |facility| facility == poorest);
    }
    Solution::unallocated(&[])
}

/// Whether `plan`, which keeps range and capacities, keeps the rules too.
pub(super) fn keeps_rules(problem: &Problem, plan: &Solution, facilities: usize) -> bool {
    let (loads, (money, servers)) = (plan.loads(), problem.outlay(plan));
    is_allowed(problem, &plan.sites, facilities)
        && problem.rules.allow(money, servers)
        && plan.sites.entries().all(|(at, &site)| loads[at] >= problem.min_load(site))
}

fn is_allowed(problem: &Problem, sites: &[SiteId], facilities: usize) -> bool {
    let least = if problem.rules.opens_fewer { 1 } else { facilities };
    let (money, servers) = problem.least_outlay(sites);
    let is_apart =
        |at: usize| !sites[..at].iter().any(|&other| problem.too_close(sites[at], other));
    (least..=facilities).contains(&sites.len())
        && problem.rules.allow(money, servers)
        && (problem.rules.stated.spacing.is_none() || (0..sites.len()).all(is_apart))
}

/// Where fewer may open, closes the new facilities that nobody goes to.
pub(super) fn without_idle(problem: &Problem, plan: Solution) -> Solution {
    if !problem.rules.opens_fewer {
        return plan;
    }
    let mut is_used: Table<FacilityId, bool> =
        plan.sites.iter().map(|&site| problem.sites[site].required).collect();
    plan.shares.iter().for_each(|share| is_used[share.facility] = true);
    if problem.rules.nearest {
        problem.choices(&plan.sites).iter().flatten().for_each(|&at| is_used[at] = true);
    }
    if is_used.contains(&true) { without(&plan, |facility| !is_used[facility]) } else { plan }
}

fn without(plan: &Solution, closes: impl Fn(FacilityId) -> bool) -> Solution {
    let mut sites = Vec::new();
    let number = |(facility, &site): (FacilityId, &SiteId)| {
        (!closes(facility)).then(|| {
            sites.push(site);
            FacilityId::new(sites.len() - 1)
        })
    };
    let numbers: Table<FacilityId, _> = plan.sites.entries().map(number).collect();
    let renumbered = |share: &Share| Some(Share { facility: numbers[share.facility]?, ..*share });
    Solution { shares: plan.shares.iter().filter_map(renumbered).collect(), sites: sites.into() }
}

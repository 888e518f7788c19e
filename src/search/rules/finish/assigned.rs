//! People are sent. With sites and staff fixed, that is the plain problem of allocating to given
//! sites, and then of meeting the least loads.

use super::least_load;
use crate::bound::SimpleBound;
use crate::problem::{FacilityId, Id, Level, Problem, Share, SiteId, Solution, Table, Units};
use crate::search::Request;
use crate::search::objectives::plain;
use crate::search::travel::settle;

pub(super) fn allocate(problem: &Problem, rough: &Solution, request: &Request) -> Solution {
    let sites = &rough.sites;
    let least = least_levels(problem, rough);
    let with = |levels: &Table<FacilityId, Level>, request: &Request| {
        let capacities: Table<FacilityId, Units> =
            levels.iter().map(|level| level.capacity).collect();
        let seats: Vec<_> = sites.iter().copied().zip(levels.iter().copied()).collect();
        let plan = match problem.capacity_binds {
            true => within_capacities(problem, &seats, request),
            false => settle(problem, Solution::unallocated(sites)),
        };
        least_load::meet(problem, plan, &capacities)
    };
    let mut most = least.clone();
    hire_the_rest(problem, sites, &mut most);
    if most == least || !problem.rules.cost_varies {
        return with(&most, request);
    }
    let thrifty = with(&least, &Request { clock: request.clock.share(0.5), ..*request });
    problem.better(thrifty, with(&most, request))
}

/// The staff for the loads of `rough` and for the least loads, as far as the means go.
fn least_levels(problem: &Problem, rough: &Solution) -> Table<FacilityId, Level> {
    let (money, servers) = problem.least_outlay(&rough.sites);
    let mut spare = problem.rules.spare_servers(money, servers);
    let mut ranks = Table::filled(0, rough.sites.len());
    for loads in [rough.sites.iter().map(|&site| problem.min_load(site)).collect(), rough.loads()] {
        for (facility, &site) in rough.sites.entries() {
            let wanted =
                problem.level_for(site, loads[facility]).rank.saturating_sub(ranks[facility]);
            let hired = spare.min(wanted as u64);
            (ranks[facility], spare) = (ranks[facility] + hired as usize, spare - hired);
        }
    }
    ranks.entries().map(|(facility, &rank)| problem.level(rough.sites[facility], rank)).collect()
}

/// Gives each server that is left to the facility that is fullest if everyone goes to the nearest.
fn hire_the_rest(
    problem: &Problem,
    sites: &Table<FacilityId, SiteId>,
    levels: &mut Table<FacilityId, Level>,
) {
    if !problem.rules.staff_varies {
        return;
    }
    let wanted = problem.chosen_loads(&problem.choices(sites), sites.len());
    let money = levels.iter().map(|level| level.cost).sum();
    let servers = levels.iter().map(|level| u64::from(level.servers)).sum();
    for _ in 0..problem.rules.spare_servers(money, servers) {
        let fullness = |at: &FacilityId| wanted[*at] as f64 / levels[*at].capacity.max(1) as f64;
        let could_grow = sites.ids().filter(|&at| levels[at].capacity < problem.limit(sites[at]));
        let Some(fullest) = could_grow.max_by(|a, b| fullness(a).total_cmp(&fullness(b))) else {
            break;
        };
        levels[fullest] = problem.level(sites[fullest], levels[fullest].rank + 1);
    }
}

/// Solves the problem that has only these sites, all required.
fn within_capacities(problem: &Problem, seats: &[(SiteId, Level)], request: &Request) -> Solution {
    let given = problem.seated(seats, |_| true);
    let (facilities, bound) = (seats.len(), SimpleBound::new(&given).with(seats.len()));
    let request =
        Request { facilities, bound, start: None, target: None, report: &|_, _| (), ..*request };
    let plan = plain(&given, &request).solution;
    let in_order = |share: &Share| Share {
        facility: FacilityId::new(plan.sites[share.facility].index()),
        ..*share
    };
    let shares = plan.shares.iter().map(in_order).collect();
    Solution { sites: seats.iter().map(|seat| seat.0).collect(), shares }
}

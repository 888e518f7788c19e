//! Everyone goes to the nearest site. Each then needs a known staff, and choosing which sites get
//! theirs is a knapsack.

use crate::problem::{FacilityId, Objective, PointId, Problem, Share, SiteId, Solution, Table};

/// Facilities times spare servers, up to which the knapsack is solved exactly.
const MOST_CELLS: usize = 20_000_000;

/// What a facility adds to the objective, most telling figure first.
type Gain = [f64; 3];

/// A facility that can take its load only with more than its smallest staff.
struct Need {
    facility: FacilityId,
    servers: usize,
    gain: Gain,
}

struct Staffing {
    choices: Table<PointId, Option<FacilityId>>,
    serves: Table<FacilityId, bool>,
    needs: Vec<Need>,
    spare: usize,
}

pub(in crate::search::rules) fn allocate(problem: &Problem, sites: &[SiteId]) -> Solution {
    let Staffing { choices, mut serves, needs, spare } = Staffing::new(problem, sites);
    let staffed = match needs.len() * spare <= MOST_CELLS {
        true => best_needs(&needs, spare),
        false => richest_needs(&needs, spare),
    };
    staffed.into_iter().for_each(|facility| serves[facility] = true);
    let share = |(point, choice): (PointId, &Option<FacilityId>)| {
        let facility = choice.filter(|&facility| serves[facility])?;
        Some(Share { point, facility, units: problem.demand[point] })
    };
    Solution { sites: sites.to_vec().into(), shares: choices.entries().filter_map(share).collect() }
}

/// Whether no other staffing of these sites beats that of [`allocate`].
pub(in crate::search::rules) fn is_proven(problem: &Problem, sites: &[SiteId]) -> bool {
    let Staffing { needs, spare, .. } = Staffing::new(problem, sites);
    let is_enough = needs.iter().map(|need| need.servers).sum::<usize>() <= spare;
    is_enough || (needs.len() * spare <= MOST_CELLS && problem.objective != Objective::Farthest)
}

impl Staffing {
    fn new(problem: &Problem, sites: &[SiteId]) -> Self {
        let sites: Table<FacilityId, SiteId> = sites.to_vec().into();
        let choices = problem.choices(&sites);
        let loads = problem.chosen_loads(&choices, sites.len());
        let mut values = Table::filled(0.0, sites.len());
        for (point, &choice) in choices.entries().filter(|_| problem.rules.staff_varies) {
            let Some(facility) = choice else { continue };
            let length = problem.trips.distance(point, sites[facility]).unwrap_or(f64::NAN);
            let kept = f64::from(!problem.objective.is_about_trips());
            values[facility] +=
                problem.points[point].weight * (kept - problem.trip_cost(sites[facility], length));
        }
        let mut needs = Vec::new();
        let mut serves = Table::filled(false, sites.len());
        for (facility, &site) in sites.entries() {
            let (load, first) = (loads[facility], problem.level(site, 0));
            serves[facility] = load <= first.capacity;
            if !serves[facility] && load <= problem.capacity[site] {
                let servers = (problem.level_for(site, load).servers - first.servers) as usize;
                let is_bound_to = f64::from(problem.min_load(site) > 0);
                let gain = match problem.objective.is_about_trips() {
                    true => [is_bound_to, load as f64, values[facility]],
                    false => [is_bound_to, values[facility], 0.0],
                };
                needs.push(Need { facility, servers, gain });
            }
        }
        let (money, servers) = problem.least_outlay(&sites);
        let wanted: usize = needs.iter().map(|need| need.servers).sum();
        let spare = problem.rules.spare_servers(money, servers).min(wanted as u64) as usize;
        Self { choices, serves, needs, spare }
    }
}

/// The best choice of needs to meet, and of equal ones that with the fewest servers.
fn best_needs(needs: &[Need], spare: usize) -> Vec<FacilityId> {
    let mut best: Vec<Gain> = vec![[0.0; 3]; spare + 1];
    let mut is_met = vec![false; needs.len() * best.len()];
    for (need, is_met) in needs.iter().zip(is_met.chunks_mut(spare + 1)) {
        for servers in (need.servers..=spare).rev() {
            let with: Gain =
                std::array::from_fn(|at| best[servers - need.servers][at] + need.gain[at]);
            if with > best[servers] {
                (best[servers], is_met[servers]) = (with, true);
            }
        }
    }
    let mut left = best.iter().position(|gain| *gain == best[spare]).unwrap_or(spare);
    let met = needs.iter().zip(is_met.chunks(spare + 1)).rev().filter(|(need, is_met)| {
        let is_met = is_met[left];
        left -= need.servers * usize::from(is_met);
        is_met
    });
    met.map(|(need, _)| need.facility).collect()
}

/// Those that gain most for each server first.
fn richest_needs(needs: &[Need], mut spare: usize) -> Vec<FacilityId> {
    let mut needs: Vec<&Need> = needs.iter().collect();
    let ratio = |need: &Need| need.gain[1] / need.servers as f64;
    needs.sort_by(|a, b| b.gain[0].total_cmp(&a.gain[0]).then(ratio(b).total_cmp(&ratio(a))));
    needs.retain(|need| spare.checked_sub(need.servers).map(|left| spare = left).is_some());
    needs.iter().map(|need| need.facility).collect()
}

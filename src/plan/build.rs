//! From the search's numbering and units back to the caller's.

use super::check::check;
use super::{Allocation, Facility, Plan, ServiceStatus, Status};
use crate::bound::Bounds;
use crate::error::{Error, Result, invalid};
use crate::problem::{FacilityId, PointId, Problem, Share, Solution, Table};

/// Checks `solution` and describes it. `too_large` marks the points that no candidate can take.
pub(crate) fn build(
    problem: &Problem,
    solution: &Solution,
    facilities: usize,
    bounds: Bounds,
    too_large: &Table<PointId, bool>,
) -> Result<Plan> {
    if solution.sites.is_empty() {
        return Err(no_plan(problem));
    }
    let choices = problem.choices(&solution.sites);
    check(problem, solution, facilities, &choices)?;
    let (levels, chosen) =
        (problem.levels(solution), problem.chosen_loads(&choices, solution.sites.len()));
    let is_overloaded = |facility: FacilityId| {
        problem.rules.nearest && chosen[facility] > levels[facility].capacity
    };
    let mut order: Vec<FacilityId> = solution.sites.ids().collect();
    order.sort_by_key(|&facility| problem.sites[solution.sites[facility]].given);
    let mut position = Table::filled(0, order.len());
    order.iter().enumerate().for_each(|(at, &facility)| position[facility] = at);

    let allocation = |&Share { point, facility, units }: &Share| Allocation {
        point: problem.points[point].given,
        facility: position[facility],
        demand: if units == problem.demand[point] {
            problem.points[point].demand
        } else {
            problem.scale.amount(units)
        },
        distance: problem.trips.distance(point, solution.sites[facility]).unwrap_or(f64::NAN),
    };
    let mut allocations: Vec<Allocation> = solution.shares.iter().map(allocation).collect();
    allocations.sort_by_key(|allocation| (allocation.point, allocation.facility));
    let mut overflow = Vec::new();
    for (point, &choice) in choices.entries() {
        if let Some(facility) = choice.filter(|&facility| is_overloaded(facility)) {
            overflow.push(allocation(&Share { point, facility, units: problem.demand[point] }));
        }
    }
    overflow.sort_by_key(|trip| trip.point);
    let mut service = service(problem, solution, too_large);
    overflow.iter().for_each(|trip| service[trip.point] = ServiceStatus::FacilityOverloaded);

    let mut own: Vec<Vec<_>> = order.iter().map(|_| Vec::new()).collect();
    allocations.iter_mut().for_each(|allocation| own[allocation.facility].push(allocation));
    let describe = |(&facility, own): (&FacilityId, &mut Vec<&mut Allocation>)| {
        let (id, level) = (solution.sites[facility], levels[facility]);
        let (site, capacity) = (&problem.sites[id], problem.stated_capacity(id, level));
        if problem.split && problem.scale.slack > 0 {
            trim(own, capacity);
        }
        let served_demand = problem.scale.sum(own.iter().map(|trip| trip.demand));
        Facility {
            candidate: site.given as usize,
            required: site.required,
            capacity: Some(capacity).filter(|capacity| capacity.is_finite()),
            served_demand,
            served_points: own.len(),
            mean_distance: mean(
                own.iter().map(|trip| trip.demand * trip.distance).sum(),
                served_demand,
            ),
            max_distance: own.iter().map(|trip| trip.distance).fold(0.0, f64::max),
            servers: level.servers,
            cost: problem.rules.amount(level.cost),
            overloaded: is_overloaded(facility),
            nearest_demand: problem.scale.amount(chosen[facility]),
        }
    };
    let facilities = order.iter().zip(&mut own).map(describe).collect();

    let total_demand = problem.scale.sum(problem.points.iter().map(|point| point.demand));
    // Sums in another order may round another way.
    let served_demand =
        problem.scale.sum(allocations.iter().map(|trip| trip.demand)).min(total_demand);
    let with_demand = allocations.iter().filter(|trip| trip.demand > 0.0);
    let mut plan = Plan {
        status: Status::Feasible,
        facilities,
        service,
        served_demand,
        total_demand,
        upper_bound: total_demand,
        mean_distance: mean(
            allocations.iter().map(|trip| trip.demand * trip.distance).sum(),
            served_demand,
        ),
        max_distance: with_demand.map(|trip| trip.distance).fold(0.0, f64::max),
        objective: problem.objective,
        objective_value: if problem.counts_heads() {
            served_demand
        } else {
            problem.value(solution)
        },
        objective_bound: None,
        searched_radius: None,
        is_too_large_to_prove: false,
        total_cost: problem.rules.amount(levels.iter().map(|level| level.cost).sum()),
        allocations,
        overflow,
    };
    plan.prove(problem, solution.served(), bounds)?;
    Ok(plan)
}

/// The search found nothing that keeps the rules together, though each alone can be kept.
fn no_plan(problem: &Problem) -> Error {
    let rules = &problem.rules.stated;
    let options = [
        ("--min-load", rules.min_load.is_some()),
        ("--min-spacing", rules.spacing.is_some()),
        ("--budget", rules.budget.is_some()),
        ("--total-servers", rules.total_servers.is_some()),
        ("--allocation nearest", rules.nearest),
    ];
    let given: Vec<&str> =
        options.iter().filter(|option| option.1).map(|option| option.0).collect();
    let remedy = match rules.min_load {
        Some(_) => "lower --min-load, or let a facility take more",
        None => "ask for fewer facilities, or ease one of them",
    };
    invalid!(
        "no plan was found that keeps all that is asked ({}) within the capacities; {remedy}",
        given.join(", ")
    )
}

fn mean(travel: f64, demand: f64) -> f64 {
    if demand > 0.0 { travel / demand } else { 0.0 }
}

/// Split demand that is no short decimal may fill a facility to a hair over its capacity. That hair
/// comes off the largest share.
fn trim(trips: &mut [&mut Allocation], capacity: f64) {
    loop {
        let excess = trips.iter().map(|trip| trip.demand).sum::<f64>() - capacity;
        match trips.iter_mut().max_by(|a, b| a.demand.total_cmp(&b.demand)) {
            Some(largest) if excess > 0.0 => {
                largest.demand = (largest.demand - excess).next_down().max(0.0)
            }
            _ => return,
        }
    }
}

fn service(
    problem: &Problem,
    solution: &Solution,
    too_large: &Table<PointId, bool>,
) -> Vec<ServiceStatus> {
    use ServiceStatus::{ExceedsCapacity, FacilitiesFull, OutOfRange, PartlyServed, Served};
    let mut status: Table<PointId, _> =
        too_large.iter().map(|&large| if large { ExceedsCapacity } else { OutOfRange }).collect();
    let mut left = problem.demand.clone();
    solution.shares.iter().for_each(|share| left[share.point] -= share.units);
    if solution.shares.len() < left.len() || left.iter().any(|&units| units > 0) {
        for &site in solution.sites.iter() {
            problem.trips.for_each_point(site, |point| {
                if problem.fits(site, point) {
                    status[point] = FacilitiesFull;
                } else if status[point] == OutOfRange {
                    status[point] = ExceedsCapacity;
                }
            });
        }
    }
    for share in &solution.shares {
        status[share.point] = if left[share.point] == 0 { Served } else { PartlyServed };
    }
    let mut in_order = vec![OutOfRange; status.len()];
    status.entries().for_each(|(point, &status)| in_order[problem.points[point].given] = status);
    in_order
}

//! Every objective's value and bound, against trying all plans.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use hivesite::{Algorithm, DemandPoint, Objective, Plan, Scenario, Status};

use crate::case::{Case, is_close};
use crate::{brief, rules, tuned};

/// What a plan achieves. `cost` is the value, or minus the value where more is better.
#[derive(Clone, Copy, Debug, Default)]
struct Result {
    served: f64,
    cost: f64,
}

impl Result {
    fn with(self, case: &Case, point: usize, site: usize, demand: f64) -> Self {
        let (trip, radius) = (case.costs[point][site], case.radius_of(site));
        let weight =
            case.weights[point] * if demand > 0.0 { demand / case.demands[point] } else { 1.0 };
        let cost = match case.objective {
            Objective::Travel => self.cost + weight * trip,
            Objective::Farthest if demand > 0.0 => self.cost.max(trip),
            Objective::Farthest => self.cost,
            Objective::Attendance { half_distance: Some(half) } => {
                self.cost - weight * 0.5f64.powf(trip / half)
            }
            Objective::Attendance { .. } if trip > 0.0 => {
                self.cost - weight * (1.0 - trip / radius)
            }
            _ => self.cost - weight,
        };
        Self { served: self.served + demand, cost }
    }

    fn best(self, other: Self, case: &Case) -> Self {
        let by_demand = case.is_about_trips() && !is_close(self.served, other.served);
        let is_better = if by_demand { other.served > self.served } else { other.cost < self.cost };
        if is_better { other } else { self }
    }
}

/// The best plan of whole points.
fn best(case: &Case, facilities: usize) -> Result {
    let (mut open, optional): (Vec<usize>, Vec<usize>) =
        (0..case.sites.len()).partition(|&site| case.sites[site].required);
    choose(case, &mut open, &optional, facilities)
}

fn choose(case: &Case, open: &mut Vec<usize>, optional: &[usize], facilities: usize) -> Result {
    if open.len() == facilities {
        let mut rooms: Vec<f64> = open.iter().map(|&site| case.sites[site].capacity).collect();
        return assign(case, open, &mut rooms, 0, Result::default());
    }
    let mut best = Result::default();
    for (at, &site) in optional.iter().enumerate() {
        open.push(site);
        best = best.best(choose(case, open, &optional[at + 1..], facilities), case);
        open.pop();
    }
    best
}

fn assign(case: &Case, open: &[usize], rooms: &mut [f64], point: usize, so_far: Result) -> Result {
    let Some(&demand) = case.demands.get(point) else { return so_far };
    let in_range = (0..open.len()).filter(|&at| case.reaches(point, open[at]));
    if rooms.iter().all(|room| room.is_infinite()) {
        let each = in_range.map(|at| so_far.with(case, point, open[at], demand));
        return assign(case, open, rooms, point + 1, each.fold(so_far, |a, b| a.best(b, case)));
    }
    let mut best = assign(case, open, rooms, point + 1, so_far);
    for at in in_range {
        let room = rooms[at];
        if demand <= room {
            rooms[at] = room - demand;
            let with = so_far.with(case, point, open[at], demand);
            best = best.best(assign(case, open, rooms, point + 1, with), case);
            rooms[at] = room;
        }
    }
    best
}

/// Checks the plan and its value from the case, and returns what it achieves.
fn recount(case: &Case, plan: &Plan, facilities: usize) -> Result {
    rules::assert_feasible(case, plan, facilities);
    let result = plan.allocations.iter().fold(Result::default(), |sum, trip| {
        sum.with(case, trip.point, plan.facilities[trip.facility].candidate, trip.demand)
    });
    assert!(is_close(result.cost.abs(), plan.objective_value), "seed {}: {plan:?}", case.seed);
    result
}

/// Says whether the plan is the best.
fn assert_honest(case: &Case, plan: &Plan, facilities: usize) -> bool {
    let (seed, own, best) = (case.seed, recount(case, plan, facilities), best(case, facilities));
    assert!(plan.upper_bound >= best.served - 1e-9, "seed {seed}: {plan:?} against {best:?}");
    let is_comparable = !case.is_about_trips() || own.served < best.served + 1e-9;
    if let Some(bound) = plan.objective_bound.filter(|_| is_comparable) {
        let least = if case.is_about_trips() { bound } else { -bound };
        assert!(least <= best.cost + 1e-7, "seed {seed}: {plan:?} against {best:?}");
    }
    let winner = own.best(best, case);
    let is_best = (winner.cost - own.cost).abs() < 1e-6
        && (!case.is_about_trips() || is_close(winner.served, own.served));
    assert!(is_best || plan.status != Status::Optimal, "seed {seed}: {plan:?} against {best:?}");
    is_best
}

#[test]
fn tiny_cases_get_the_best_plan_and_a_true_bound() {
    for seed in 0..600 {
        let case = Case::tiny(seed).with_any_objective();
        let plan = case.scenario().solve(case.facilities, &tuned(seed)).unwrap();
        assert!(assert_honest(&case, &plan, case.facilities), "seed {seed}: {plan:?}");
    }
}

/// With this many candidates the search and the bound do the work, and not enumeration.
#[test]
fn the_colony_finds_the_best_sites_and_prices_bound_them() {
    let mut gaps = Vec::new();
    for seed in 0..16 {
        let case =
            Case { facilities: 4, ..Case::random(seed, 110, 52) }.with_any_objective().unlimited();
        let plan = case.scenario().solve(4, &tuned(seed)).unwrap();
        assert!(assert_honest(&case, &plan, 4), "seed {seed}: {plan:?}");
        gaps.extend(plan.objective_gap());
    }
    assert!(gaps.iter().filter(|&&gap| gap < 0.02).count() > 8, "the bounds are idle: {gaps:?}");
}

#[test]
fn larger_plans_are_feasible_and_alike_on_any_threads() {
    for seed in 0..40 {
        let case = Case::random(seed, 150, 60).with_any_objective();
        let [one, three] = [1, 3].map(|threads| {
            let mut search = brief(seed, Algorithm::Tuned);
            search.threads = Some(threads);
            case.scenario().solve(case.facilities, &search).unwrap()
        });
        recount(&case, &one, case.facilities);
        assert_eq!(one, three, "seed {seed}");
    }
}

#[test]
fn a_run_interrupted_at_once_still_gives_a_feasible_plan() {
    for seed in 0..40 {
        let case = Case::random(seed, 150, 60).with_any_objective();
        let mut search = tuned(seed);
        search.interrupt = Some(Arc::new(AtomicBool::new(true)));
        let plan = case.scenario().solve(case.facilities, &search).unwrap();
        assert_eq!(plan.status, Status::Interrupted);
        recount(&case, &plan, case.facilities);
    }
}

#[test]
fn evaluate_and_each_step_of_a_sweep_get_the_best_plan() {
    for seed in 0..80 {
        let case = Case::random(seed, 6, 4).with_any_objective();
        let plan = case.scenario().evaluate(&tuned(seed)).unwrap();
        assert!(assert_honest(&case, &plan, 4), "seed {seed}: {plan:?}");
        let counts = case.fewest_allowed()..=3;
        for (count, plan) in
            counts.clone().zip(case.scenario().sweep(counts, &tuned(seed)).unwrap())
        {
            assert!(assert_honest(&case, &plan, count), "seed {seed}: {plan:?}");
        }
    }
}

#[test]
fn what_counts_only_demand_refuses_other_objectives_by_name() {
    let points = vec![DemandPoint::new([10.0, 48.0], 5.0)];
    let travel = Scenario::new(points.clone(), f64::INFINITY).objective(Objective::Travel);
    let refusal = travel.solve(1, &brief(1, Algorithm::Classic)).unwrap_err().to_string();
    assert!(refusal.contains("classic") && refusal.contains("travel"), "{refusal}");
    assert!(travel.fewest(0.5, &tuned(1)).unwrap_err().to_string().contains("travel"));
    let boundless = Scenario::new(points, f64::INFINITY).solve(1, &tuned(1));
    assert!(boundless.unwrap_err().to_string().contains("radius"));
}

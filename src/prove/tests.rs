//! Proofs from poor plans, on cases large enough for prices, horizons and dominance to act.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use super::*;
use crate::bound::SimpleBound;
use crate::geography::Space;
use crate::problem::{Point, Site, SiteId, Trips};
use crate::search::settle;

/// With the number of facilities. Some points have no demand, and some no weight.
fn random(seed: u64, points: usize, sites: usize, is_limited: bool) -> (Problem, usize) {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let [is_weighted, is_split, has_radius, has_required] = rng.random::<[bool; 4]>();
    let mut number = |most: u32| f64::from(rng.random_range(0..=most));
    let objective = match seed % 5 {
        0 => Objective::Travel,
        1 => Objective::Farthest,
        2 => Objective::Attendance { half_distance: has_radius.then_some(3.0) },
        _ => Objective::Coverage,
    };
    let radius =
        if has_radius || !objective.is_about_trips() { 3.0 + number(3) } else { f64::INFINITY };
    let (unit, facilities) =
        ([1.0, 1e6, 0.001, 1.0 / 3.0][number(3) as usize], 2 + number(4) as usize);
    let places = Vec::from_iter((0..points + sites).map(|_| [number(14), number(14)]));
    let (trips, order) =
        Trips::in_lines(Space::Planar, &places[..points], &places[points..], &vec![radius; sites]);
    let point = |&given: &u32| {
        let demand = unit * number(20);
        Point {
            given: given as usize,
            demand,
            weight: if is_weighted { number(9) } else { demand },
        }
    };
    let points = order.points.iter().map(point).collect();
    let site = |&given: &u32| Site {
        given,
        capacity: if is_limited { unit * (20.5 + number(70)) } else { f64::INFINITY },
        required: has_required && given == 0,
    };
    let sites = order.sites.iter().map(site).collect();
    (Problem::new(trips, points, sites, objective, is_split), facilities)
}

fn allocate(problem: &Problem, optional: &[SiteId]) -> Solution {
    settle(problem, Solution::unallocated(&[&problem.required, optional].concat()))
}

fn optional(problem: &Problem) -> Vec<SiteId> {
    problem.sites.ids().filter(|&site| !problem.sites[site].required).collect()
}

/// The best plan without capacities that opens `more` of `sites` beside the `open` ones.
fn enumerate(problem: &Problem, open: &mut Vec<SiteId>, sites: &[SiteId], more: usize) -> Solution {
    if more == 0 {
        return allocate(problem, open);
    }
    let with = |at: usize| {
        open.push(sites[at]);
        let best = enumerate(problem, open, &sites[at + 1..], more - 1);
        open.pop();
        best
    };
    (0..=sites.len() - more).map(with).reduce(|a, b| problem.better(a, b)).unwrap()
}

/// The checked plan that a proof comes to.
fn proven(problem: &Problem, start: Solution, effort: f64) -> crate::Plan {
    let (facilities, simple) = (start.sites.len(), SimpleBound::new(problem));
    let (clock, report) = (Clock::default(), &|_, _, _| ());
    let attempt = Attempt { facilities, target: None, enough: Units::MAX, effort, clock, report };
    let bounds = Bounds { served: simple.with(facilities), objective: None };
    let Proof { plan, bounds, .. } = Proof::of(problem, &attempt, start, bounds);
    crate::plan::build(problem, &plan, facilities, bounds, &simple.too_large).unwrap()
}

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-8 * a.max(b)
}

#[test]
fn without_capacities_it_comes_to_the_plan_of_enumeration() {
    (0..120).into_par_iter().for_each(|seed| {
        let (problem, facilities) = random(seed, 40, 12, false);
        let (sites, free) = (optional(&problem), facilities - problem.required.len());
        let best = enumerate(&problem, &mut Vec::new(), &sites, free);
        for start in [allocate(&problem, &sites[..free]), best.clone()] {
            let plan = proven(&problem, start, f64::INFINITY);
            assert_eq!(plan.status, crate::Status::Optimal, "seed {seed}");
            assert!(is_close(plan.objective_value, problem.value(&best)), "seed {seed}");
        }
    });
}

/// What is ruled out depends on the plan in hand, so a wrong reduction shows as a difference.
#[test]
fn with_capacities_two_starts_come_to_one_value_within_the_bound_of_a_third() {
    (0..120).into_par_iter().for_each(|seed| {
        let (problem, facilities) = random(seed, 16, 8, true);
        // Equal sums of thirds may differ by a unit, and then rank before a shorter trip.
        if problem.scale.slack > 0 && problem.objective.is_about_trips() {
            return;
        }
        let (sites, free) = (optional(&problem), facilities - problem.required.len());
        let from =
            |at: usize, effort| proven(&problem, allocate(&problem, &sites[at..][..free]), effort);
        let (one, other) = (from(0, f64::INFINITY), from(sites.len() - free, f64::INFINITY));
        assert_eq!([one.status, other.status], [crate::Status::Optimal; 2], "seed {seed}");
        assert!(is_close(one.objective_value, other.objective_value), "seed {seed}");

        let hasty = from(1, 1e-3);
        assert!(hasty.upper_bound >= one.served_demand * (1.0 - 1e-12), "seed {seed}");
        if let Some(bound) = hasty.objective_bound {
            let is_below = bound < one.objective_value;
            let holds = is_below == problem.objective.is_about_trips();
            assert!(holds || is_close(bound, one.objective_value), "seed {seed}");
        }
    });
}

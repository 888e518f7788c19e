//! The library on seeded random scenarios, against brute force and a check of its own.
//!
//! The scenarios mix candidates, required sites, unequal capacities, matrices, split demand,
//! fractions, zeros and coincident points.

mod brute_force;
mod case;
mod objectives;
mod proofs;
mod rules;

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};

use hivesite::{Algorithm, DemandPoint, Scenario, Search, Status, Travel};

use case::{Case, is_close};

fn search(seed: u64, algorithm: Algorithm) -> Search {
    let mut search = Search::default();
    (search.seed, search.algorithm) = (seed, algorithm);
    search
}

fn tuned(seed: u64) -> Search {
    search(seed, Algorithm::Tuned)
}

fn brief(seed: u64, algorithm: Algorithm) -> Search {
    let mut search = search(seed, algorithm);
    search.patience = Some(3);
    search
}

#[test]
fn tuned_equals_brute_force_and_its_bound_is_never_below() {
    for seed in 0..1_000 {
        let case = Case::tiny(seed);
        let plan = case.scenario().solve(case.facilities, &tuned(seed)).unwrap();
        let most = brute_force::most_served(&case, case.facilities);
        rules::assert_feasible(&case, &plan, case.facilities);
        rules::assert_settled(&case, &plan);
        assert!(is_close(plan.served_demand, most), "seed {seed}: {plan:?} against {most}");
        assert!(plan.upper_bound >= most || is_close(plan.upper_bound, most), "seed {seed}");
    }
}

/// With this many candidates the bound comes from prices, not from trying every choice.
#[test]
fn the_priced_bound_is_never_below_brute_force() {
    let mut unproven = 0;
    for seed in 0..40 {
        let case = Case { split: true, facilities: 4, ..Case::random(seed, 60, 70) };
        let mut hasty = brief(seed, Algorithm::Classic);
        hasty.stop_at = Some(0.0);
        let plan = case.scenario().solve(case.facilities, &hasty).unwrap();
        let most = brute_force::most_served(&case, case.facilities);
        assert!(plan.upper_bound >= most || is_close(plan.upper_bound, most), "seed {seed}");
        assert!(plan.status != Status::Optimal || is_close(plan.served_demand, most));
        unproven += usize::from(plan.status == Status::Feasible);
    }
    assert!(unproven > 20, "the plans are too good to tell the bound from them");
}

#[test]
fn every_plan_of_either_colony_is_feasible() {
    for seed in 0..60 {
        let case = Case::random(seed, 150, 60);
        let solve = |algorithm| case.scenario().solve(case.facilities, &brief(seed, algorithm));
        let (tuned, classic) =
            (solve(Algorithm::Tuned).unwrap(), solve(Algorithm::Classic).unwrap());
        rules::assert_feasible(&case, &tuned, case.facilities);
        rules::assert_settled(&case, &tuned);
        rules::assert_feasible(&case, &classic, case.facilities);
        assert!(classic.served_demand <= tuned.upper_bound * (1.0 + 1e-12), "seed {seed}");
    }
}

#[test]
fn threads_do_not_change_the_plan() {
    for (seed, algorithm) in (0..20).zip([Algorithm::Tuned, Algorithm::Classic].into_iter().cycle())
    {
        let case = Case::random(seed, 200, 90);
        let [one, three] = [1, 3].map(|threads| {
            let mut search = brief(seed, algorithm);
            search.threads = Some(threads);
            case.scenario().solve(case.facilities, &search).unwrap()
        });
        assert_eq!(one, three, "seed {seed}");
    }
}

#[test]
fn with_a_matrix_the_coordinates_do_not_change_the_plan() {
    for seed in 0..24 {
        let mut case = Case { is_matrix: true, ..Case::random(seed, 150, 60) };
        if seed >= 8 {
            case = case.with_any_objective();
        }
        let solve =
            |case: &Case| case.scenario().solve(case.facilities, &brief(seed, Algorithm::Tuned));
        let plan = solve(&case).unwrap();
        case.positions.reverse();
        case.sites.iter_mut().zip(&case.positions).for_each(|(site, &at)| site.position = at);
        assert_eq!(plan, solve(&case).unwrap(), "seed {seed}");
    }
}

#[test]
fn points_stacked_on_a_few_places_can_still_open_several_sites_there() {
    let stacked = |at: usize| DemandPoint::new([(at % 3) as f64 * 10.0, 0.0], 1.0);
    let scenario = Scenario::new((0..30_000).map(stacked).collect(), 1.0).travel(Travel::Planar);
    let plan = scenario.clone().capacity(4_000.0).solve(7, &tuned(1)).unwrap();
    assert_eq!(plan.served_demand, 26_000.0);
    assert!(
        plan.facilities.iter().all(|facility| facility.candidate < 3 * 7),
        "{:?}",
        plan.facilities
    );
    assert_eq!(scenario.fewest(1.0, &tuned(1)).unwrap().plan.facilities.len(), 3);
}

#[test]
fn decimal_demands_that_fill_a_facility_exactly_are_served_as_written() {
    let points = vec![DemandPoint::new([0.0, 0.0], 0.1), DemandPoint::new([1.0, 0.0], 0.2)];
    for split in [false, true] {
        let scenario = Scenario::new(points.clone(), 2.0).travel(Travel::Planar).capacity(0.3);
        let plan = scenario.split_demand(split).solve(1, &tuned(1)).unwrap();
        let demands: Vec<f64> = plan.allocations.iter().map(|trip| trip.demand).collect();
        assert_eq!((plan.served_demand, demands), (0.3, vec![0.1, 0.2]));
    }
}

#[test]
fn a_run_interrupted_at_once_still_gives_a_feasible_plan() {
    for seed in 0..30 {
        let case = Case::random(seed, 150, 60);
        let mut search = tuned(seed);
        search.interrupt = Some(Arc::new(AtomicBool::new(true)));
        let plan = case.scenario().solve(case.facilities, &search).unwrap();
        assert_eq!(plan.status, Status::Interrupted);
        rules::assert_feasible(&case, &plan, case.facilities);
    }
}

#[test]
fn evaluate_finds_the_best_allocation_to_given_sites() {
    for seed in 0..300 {
        let case = Case::random(seed, 7, 3);
        let plan = case.scenario().evaluate(&tuned(seed)).unwrap();
        rules::assert_feasible(&case, &plan, case.sites.len());
        let most = brute_force::most_served(&case, case.sites.len());
        assert!(is_close(plan.served_demand, most), "seed {seed}");
    }
}

#[test]
fn a_sweep_never_falls_and_each_step_equals_brute_force() {
    for seed in 0..150 {
        let case = Case::tiny(seed);
        let counts = case.fewest_allowed()..=case.sites.len().min(4);
        let plans = case.scenario().sweep(counts.clone(), &tuned(seed)).unwrap();
        assert_eq!(plans.len(), counts.clone().count());
        for (facilities, plan) in counts.zip(&plans) {
            rules::assert_feasible(&case, plan, facilities);
            let most = brute_force::most_served(&case, facilities);
            assert!(is_close(plan.served_demand, most), "seed {seed}, {facilities} facilities");
        }
    }
}

#[test]
fn a_target_takes_the_fewest_facilities_or_is_out_of_reach() {
    for seed in 0..150 {
        let case = Case::random(seed, 6, 4);
        let wanted = 0.6 * case.demands.iter().sum::<f64>();
        let fewest = case.scenario().fewest(0.6, &tuned(seed)).unwrap();
        let most = |facilities| brute_force::most_served(&case, facilities);
        let enough = |&count: &usize| most(count) >= wanted || is_close(most(count), wanted);
        match (case.fewest_allowed()..=case.sites.len()).find(enough) {
            Some(least) => {
                assert!(fewest.reached && fewest.at_least <= least, "seed {seed}");
                assert_eq!(fewest.plan.facilities.len(), least, "seed {seed}");
            }
            None => {
                assert!(!fewest.reached, "seed {seed}");
                assert!(is_close(fewest.plan.served_demand, most(case.sites.len())), "seed {seed}");
            }
        }
    }
}

#[test]
fn progress_moves_and_never_claims_more_than_the_plan_serves() {
    let mut moved = 0;
    for seed in 0..10 {
        let case = Case::random(seed, 150, 60);
        let reports = Arc::new(Mutex::new(Vec::new()));
        let (mut search, sink) = (tuned(seed), Arc::clone(&reports));
        search.on_progress = Some(Arc::new(move |report| sink.lock().unwrap().push(report)));
        let plan = case.scenario().solve(case.facilities, &search).unwrap();

        let mut reports = reports.lock().unwrap();
        for report in reports.iter() {
            assert!(report.served_demand <= plan.served_demand * (1.0 + 1e-9), "seed {seed}");
        }
        assert!(reports.is_sorted_by_key(|report| report.fraction), "seed {seed}");
        reports.dedup_by_key(|report| report.fraction);
        moved += usize::from(reports.len() > 20);
    }
    assert!(moved > 0, "every search jumped from start to end");
}

//! What a run proves: by default on tiny cases, and when it is asked to go on.

use hivesite::Status;

use crate::case::{Case, is_close};
use crate::{brute_force, rules, tuned};

#[test]
fn tiny_cases_end_optimal_by_default() {
    for seed in 0..300 {
        let case = Case::tiny(seed);
        let plan = case.scenario().solve(case.facilities, &tuned(seed)).unwrap();
        assert_eq!(plan.status, Status::Optimal, "seed {seed}");
    }
}

/// The colony is given so little that the solver has to find the plan too.
#[test]
fn a_proof_to_the_end_comes_to_brute_force() {
    for seed in 0..20 {
        let case = Case { split: true, facilities: 4, ..Case::random(seed, 60, 30) };
        let mut search = tuned(seed);
        (search.prove, search.patience, search.colony_size) = (true, Some(1), Some(1));
        let plan = case.scenario().solve(4, &search).unwrap();
        rules::assert_feasible(&case, &plan, 4);
        rules::assert_settled(&case, &plan);
        assert_eq!(plan.status, Status::Optimal, "seed {seed}");
        assert!(is_close(plan.served_demand, brute_force::most_served(&case, 4)), "seed {seed}");
    }
}

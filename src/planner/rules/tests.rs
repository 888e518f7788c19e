//! Plans and bounds under every mix of rules, against enumeration.

use super::case::{Case, Figures, Open};
use crate::error::Error;
use crate::plan::{Plan, Status};
use crate::planner::{Candidate, DemandPoint, Rules, Scenario, Search, Travel};

const CASES: u64 = 500;
const NEAR: f64 = 1e-6;

/// The plan's figures by the case's own reckoning, which also checks every rule.
fn recount(case: &Case, plan: &Plan) -> Figures {
    let open: Vec<Open> =
        plan.facilities.iter().map(|open| (open.candidate, open.servers)).collect();
    let mut goes_to = vec![None; plan.service.len()];
    plan.allocations.iter().for_each(|trip| goes_to[trip.point] = Some(trip.facility));
    if case.rules.nearest {
        assert_eq!(goes_to, case.by_choice(&open), "{case:?}");
    }
    let figures = case.figures(&open, &goes_to).unwrap_or_else(|| panic!("{case:?} {plan:?}"));
    assert_eq!((figures.served, figures.cost), (plan.served_demand, plan.total_cost()), "{case:?}");
    assert!((figures.value - plan.objective_value).abs() < NEAR, "{case:?} {plan:?}");
    figures
}

/// How the plan falls short of the best, if it does.
fn shortfall(seed: u64) -> Option<&'static str> {
    let case = Case::random(seed);
    let all = case.all_figures();
    let search = Search { threads: Some(1), colony_size: Some(2), ..Search::default() };
    let plan = match case.scenario().solve(case.facilities, &search) {
        Ok(plan) => plan,
        Err(Error::Invalid(_)) => return (!all.is_empty()).then_some("none found"),
        Err(error) => panic!("seed {seed}: {error}"),
    };
    let own = recount(&case, &plan);
    assert!(all.iter().all(|other| other.served <= plan.upper_bound), "seed {seed}");
    let is_about_trips = case.objective.is_about_trips();
    let sign = if is_about_trips { -1.0 } else { 1.0 };
    let rivals = || all.iter().filter(|other| !is_about_trips || other.served >= own.served);
    if let Some(bound) = plan.objective_bound {
        assert!(rivals().all(|other| sign * (other.value - bound) < NEAR), "seed {seed}");
    }
    let is_beaten = rivals().any(|other| {
        sign * (other.value - own.value) > NEAR || (is_about_trips && other.served > own.served)
    });
    assert!(!is_beaten || plan.status != Status::Optimal, "seed {seed}");
    let is_as_good = |other: &&Figures| sign * (other.value - own.value) > -NEAR;
    let is_dear = case.objective != crate::Objective::Farthest
        && rivals().filter(is_as_good).any(|other| other.cost < own.cost);
    if is_beaten { Some("beaten") } else { is_dear.then_some("dear") }
}

#[test]
fn plans_keep_the_rules_and_bounds_hold() {
    let misses: Vec<_> = (0..CASES).filter_map(|seed| Some((seed, shortfall(seed)?))).collect();
    // A default run has only so much work for its proof.
    assert!(misses.len() as u64 <= CASES / 100, "{misses:?}");
}

#[test]
fn closing_a_site_may_serve_more_when_people_choose() {
    // The small site draws the second point, and cannot take it.
    let points = vec![DemandPoint::new([0.0, 0.0], 10.0), DemandPoint::new([3.0, 0.0], 50.0)];
    let sites = [([1.0, 0.0], 55.0), ([3.0, 0.0], 5.0), ([9.0, 0.0], 99.0)];
    let scenario = Scenario::new(points, 7.0)
        .travel(Travel::Planar)
        .candidates(sites.iter().map(|&(at, most)| Candidate::new(at).capacity(most)).collect())
        .rules(Rules { nearest: true, ..Rules::default() });
    let search = Search::default();
    assert_eq!(scenario.evaluate(&search).unwrap().served_demand, 10.0);
    let fewest = scenario.fewest(1.0, &search).unwrap();
    assert_eq!((fewest.plan.served_demand, fewest.reached), (50.0, false));
    assert!(fewest.most_demand >= 50.0);
}

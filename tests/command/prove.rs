//! Proofs: within a default run's budget, and to the end with `--prove`.

use crate::streams::events;
use crate::town::{CITY, TOWN, assert_whole_plan, city, town};

const TRACTS: &str = "sacramento-tracts.geojson --demand-field TOT_POP";

/// The linear program lies above each of these optima, which HiGHS alone also finds.
#[test]
fn everyday_cases_end_optimal() {
    let sandbox = city();
    for (question, optimum) in [("-p 25 -r 3km", 1_223_718), ("-p 60 -r 2km", 1_297_560)] {
        sandbox.run(&format!("solve {TRACTS} {question} --out plan")).succeeds();
        let summary = sandbox.json("plan/summary.json");
        assert_eq!(summary["status"], "optimal");
        assert_eq!([&summary["served_demand"], &summary["upper_bound"]], [optimum; 2]);
    }
}

#[test]
fn the_progress_shows_the_gap_closing() {
    let sandbox = city();
    let arguments = format!("solve {TRACTS} -p 25 -r 3km --prove --progress json --out plan");
    let events = events(&sandbox.run(&arguments).succeeds().stderr);
    let gaps: Vec<f64> = events.iter().filter_map(|event| event["gap"].as_f64()).collect();
    assert!(gaps[0] > 0.0 && gaps[gaps.len() - 1] == 0.0, "{gaps:?}");
    let says_gap = |text: &str| text.contains(", gap ");
    assert!(events.iter().any(|event| event["so_far"].as_str().is_some_and(says_gap)));
    assert_eq!(sandbox.json("plan/summary.json")["settings"]["prove"], true);
}

#[test]
fn a_time_limit_ends_a_proof_and_keeps_plan_and_bound() {
    let sandbox = city();
    sandbox.run(&format!("solve {CITY} -p 25 --prove --time-limit 3s --out plan")).succeeds();
    assert_whole_plan(&sandbox, "plan");
    let summary = sandbox.json("plan/summary.json");
    assert_eq!(summary["status"], "feasible");
    assert!(summary["gap"].as_f64().is_some_and(|gap| gap > 0.0 && gap < 0.1), "{summary}");
}

#[test]
fn the_classic_colony_makes_no_proofs() {
    let arguments = format!("solve {TOWN} -p 1 --prove --algorithm classic");
    town().run(&arguments).is_refused(&["--prove", "classic"]);
}

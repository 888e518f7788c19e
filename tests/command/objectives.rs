//! The objectives and weights, on a street where every answer can be worked out by hand.

use serde_json::{Value, json};

use crate::common::{Run, Sandbox};

const STREET: &str = "id,x,y,pop,need
a,0,0,100,1
b,1000,0,300,1
c,2000,0,150,1
d,6000,0,20,1
e,10000,0,10,50
";
const ASK: &str = "street --demand-field pop --distance planar --out plan";

fn run(command: &str, options: &str) -> (Sandbox, Run) {
    let sandbox = Sandbox::new();
    sandbox.write("street", STREET).write("ends", "id,x,y\nW,0,0\nE,10000,0\n");
    let run = sandbox.run(&format!("{command} {ASK} {options}"));
    (sandbox, run)
}

/// The summary and the facilities' ids.
#[track_caller]
fn solve(options: &str) -> (Value, Value) {
    let (sandbox, run) = run("solve", options);
    run.succeeds();
    (sandbox.json("plan/summary.json"), sandbox.column("plan/facilities.geojson", "facility_id"))
}

#[track_caller]
fn assert_value(summary: &Value, expected: f64) {
    let found = summary["objective_value"].as_f64().unwrap();
    assert!((found - expected).abs() <= 1e-6 * expected, "{found} for {expected}");
}

#[test]
fn least_travel_needs_no_radius() {
    let (summary, sites) = solve("--objective travel -p 1");
    assert_eq!(sites, json!(["b"]));
    assert_value(&summary, 1000.0 * (100.0 + 150.0 + 5.0 * 20.0 + 9.0 * 10.0));
    assert_eq!([&summary["objective"], &summary["status"]], ["travel", "optimal"]);
    assert_eq!([&summary["served_demand"], &summary["warnings"]], [&json!(580), &json!([])]);
}

#[test]
fn least_travel_on_the_ground_serves_everyone_with_no_warning() {
    let villages = "id,lon,lat,pop\na,10,50,100\nb,10.01,50,200\nc,10.02,50,300\n\
                    d,10.2,50,400\ne,10.21,50,500\nf,10.4,50,650\n";
    let run = Sandbox::new()
        .run_with_stdin("solve - --demand-field pop --objective travel -p 2", villages);
    let summary = &run.succeeds().json()["summary"];
    assert_eq!([&summary["served_demand"], &summary["warnings"]], [&json!(2150), &json!([])]);
}

#[test]
fn the_shortest_worst_trip() {
    let (summary, sites) = solve("--objective farthest -p 1");
    assert_eq!(sites, json!(["d"]));
    assert_value(&summary, 6000.0);
}

#[test]
fn attendance_falls_in_a_line_or_by_halves() {
    let (summary, sites) = solve("--objective attendance -p 1 -r 4000");
    assert_eq!(sites, json!(["b"]));
    assert_value(&summary, 300.0 + 0.75 * 250.0);
    let (summary, _) = solve("--objective attendance -p 1 -r 4000 --half-distance 500");
    assert_value(&summary, 300.0 + 0.25 * 250.0);
}

#[test]
fn a_half_distance_is_brought_to_the_unit_of_the_trips() {
    let sandbox = Sandbox::new();
    let od = "from,to,seconds\na,W,0\nb,W,300\nc,W,600\nd,W,1800\ne,W,3000\n";
    sandbox.write("street", STREET).write("site", "id,x,y\nW,0,0\n").write("od", od);
    let ask = format!("evaluate {ASK} --sites site --matrix od -r 15min --objective attendance");
    sandbox.run(&format!("{ask} --half-distance 5min")).succeeds();
    assert_value(&sandbox.json("plan/summary.json"), 100.0 + 150.0 + 37.5);
    sandbox
        .run(&format!("{ask} --half-distance 1km"))
        .is_refused(&["--half-distance 1km", "seconds"]);
    sandbox
        .run(&format!("{ask} --half-distance 5"))
        .succeeds()
        .says(&["warning", "Check its unit"]);
}

#[test]
fn weights_decide_and_demand_fills_capacity() {
    let (summary, sites) = solve("--weight-field need -p 1 -r 1500 --capacity 20");
    assert_eq!(sites, json!(["e"]));
    assert_value(&summary, 50.0);
    assert_eq!(summary["served_demand"], 10);
    assert_eq!(solve("--weight-field need --objective travel -p 1").1, json!(["e"]));
}

#[test]
fn an_empty_weight_counts_for_nothing_with_a_warning() {
    let sandbox = Sandbox::new();
    sandbox.write("street", STREET.replace(",50\n", ",NA\n"));
    let run = sandbox.run(&format!("solve {ASK} --weight-field need -p 1 -r 1500"));
    run.succeeds().says(&["warning", "\"need\"", "line 6"]);
    assert_value(&sandbox.json("plan/summary.json"), 3.0);
}

#[test]
fn a_limit_that_leaves_some_out_gets_a_warning() {
    for objective in ["travel", "farthest"] {
        for (limit, served) in [("-r 1500", 550), ("--capacity 450", 450)] {
            let (summary, _) = solve(&format!("--objective {objective} -p 1 {limit}"));
            assert_eq!(summary["served_demand"], served);
            assert!(summary["warnings"].to_string().contains("unserved"), "{summary}");
        }
    }
}

#[test]
fn existing_sites_evaluate_and_sweep() {
    let (summary, sites) = solve("--objective travel --existing ends --new 1");
    assert_eq!(sites, json!(["b", "W", "E"]));
    assert_value(&summary, 1000.0 * (150.0 + 4.0 * 20.0));

    let (sandbox, evaluated) = run("evaluate", "--objective farthest --sites ends");
    evaluated.succeeds();
    assert_value(&sandbox.json("plan/summary.json"), 4000.0);

    let (sandbox, swept) = run("sweep", "--objective farthest -p 1..3");
    swept.succeeds();
    for (facilities, longest) in [(1, 6000.0), (2, 4000.0), (3, 1000.0)] {
        assert_value(&sandbox.json(&format!("plan/p{facilities}/summary.json")), longest);
    }
}

#[test]
fn mixes_that_make_no_sense_are_refused_with_what_works() {
    for (options, phrases) in [
        ("-p 1", ["coverage", "--radius", "--objective travel"]),
        ("-p 1 --objective attendance", ["attendance", "--radius", "--objective farthest"]),
        ("-p 1 -r 9 --half-distance 3", ["--half-distance", "coverage", "--objective attendance"]),
        ("-p 1 --objective travel --algorithm classic", ["classic", "travel", "--algorithm tuned"]),
        (
            "-p 1 -r 9 --weight-field need --stop-at 5",
            ["--stop-at", "--weight-field", "--time-limit"],
        ),
        ("--target 90% --objective farthest", ["--target", "--objective farthest", "sweep"]),
    ] {
        run("solve", options).1.is_refused(&phrases);
    }
}

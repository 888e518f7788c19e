//! Standard input, output and error.

use serde_json::{Value, json};

use crate::common::Run;
use crate::town::{CITY, HOMES, TOWN, city, names, solve, town};

pub fn events(stderr: &str) -> Vec<Value> {
    stderr.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
}

#[test]
fn without_a_folder_standard_output_gets_one_collection() {
    let sandbox = town();
    let run = sandbox.run(&format!("solve {TOWN} -p 1")).succeeds();
    assert_eq!(names(&sandbox.path("")), ["homes.csv", "plots.csv"]);
    sandbox.write("all.geojson", &run.stdout).assert_opens_in_gdal("all.geojson");
    assert_eq!(run.json()["summary"]["served_demand"], 70);

    solve(&sandbox, "-p 1");
    let tagged = |layer| {
        let mut features = sandbox.features(&format!("plan/{layer}.geojson"));
        features.iter_mut().for_each(|feature| feature["properties"]["layer"] = json!(layer));
        features
    };
    assert_eq!(sandbox.features("all.geojson"), ["facilities", "allocations"].map(tagged).concat());
}

#[test]
fn with_a_folder_standard_output_stays_empty_and_a_pipe_gets_no_bar() {
    let run = town().run(&format!("solve {TOWN} -p 1 --out plan")).succeeds();
    assert_eq!(run.stdout, "");
    assert!(run.stderr.starts_with("1 facility serves 70 of 150"), "{}", run.stderr);
    assert!(run.stderr.ends_with("report.html\n"));
}

#[test]
fn demand_may_come_from_standard_input() {
    let sandbox = city();
    let csv = "solve - --demand-field pop --distance planar -r 10 -p 2";
    assert_eq!(
        sandbox.run_with_stdin(csv, HOMES).succeeds().json()["summary"]["served_demand"],
        135
    );

    let features = |run: Run| run.succeeds().json()["features"].take();
    let tracts = sandbox.text("sacramento-tracts.geojson");
    assert_eq!(
        features(sandbox.run_with_stdin("solve - -p 1 -r 3km", tracts)),
        features(sandbox.run("solve sacramento-tracts.geojson -p 1 -r 3km"))
    );
    sandbox.run("solve - -p 1 -r 3km").is_refused(&["standard input", "empty"]);
}

#[test]
fn without_a_demand_field_a_notice_lists_the_numeric_fields() {
    let run = city().run("solve sacramento-tracts.geojson -p 1 -r 3km").succeeds();
    let run = run.says(&["notice: each point counts 1", "TOT_POP, POP_65"]);
    assert_eq!(run.json()["summary"]["total_demand"], 403);
}

#[test]
fn json_progress_runs_through_the_stages_and_never_falls() {
    let arguments = format!("solve {CITY} -p 25 --time-limit 500ms --progress json");
    let run = city().run(&arguments).succeeds();
    let mut events = events(&run.stderr);
    assert_eq!(events.pop().unwrap()["event"], "summary");
    assert!(events.iter().map(|event| event["fraction"].as_f64().unwrap()).is_sorted());
    let mut stages: Vec<&Value> = events.iter().map(|event| &event["stage"]).collect();
    stages.dedup();
    assert_eq!(stages, ["reading", "searching", "writing"]);
    let served = |event: &Value| event["served_demand"].as_f64().unwrap();
    assert_eq!(served(&events[events.len() - 2]), served(&run.json()["summary"]));
}

#[test]
fn json_progress_holds_notices_warnings_and_errors_too() {
    let sandbox = town();
    let kinds = |options: &str| -> Vec<Value> {
        let solve = format!("solve homes.csv --distance planar --progress json {options}");
        let messages = events(&sandbox.run(&solve).stderr).into_iter();
        messages.filter(|it| it["message"].is_string()).map(|it| it["event"].clone()).collect()
    };
    assert_eq!(kinds("-p 1 -r 1"), ["notice", "warning", "summary"]);
    assert_eq!(kinds("-p 9 -r 10"), ["notice", "error"]);
    assert_eq!(kinds("-p 1 -r far"), ["error"]);
}

#[test]
fn text_from_a_file_cannot_steer_the_terminal() {
    let sandbox = town();
    sandbox.write("homes.csv", HOMES.replace("a,", "\u{1b}[2Ja,"));
    let run = sandbox.run(&format!("solve {TOWN} -p 1 --capacity 35")).succeeds();
    assert!(!run.says(&["[2Ja (40)"]).stderr.contains('\u{1b}'));
}

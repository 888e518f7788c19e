//! Files of the user's that have the name of an output.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use serde_json::json;

use crate::common::{Run, Sandbox, collection, point};
use crate::town::{HOMES, PLAN_FILES, TOWN, assert_whole_plan, contents, names, solve, town};

#[track_caller]
fn assert_spared(sandbox: &Sandbox, question: &str, file: &str) {
    let before = contents(&sandbox.path(""));
    let run = sandbox.run(&format!("{question} {TOWN} --out plan"));
    run.is_refused(&[&format!("plan/{file} was not written by hivesite"), "move or rename it"]);
    assert!(contents(&sandbox.path("")) == before);
}

#[test]
fn none_is_replaced_whether_or_not_a_plan_is_beside_it() {
    let layer = collection([point([0.0, 0.0], json!({"facility_id": 1, "served_points": 2}))]);
    for (question, file, content) in [
        ("solve -p 1", "facilities.geojson", layer.as_str()),
        ("solve -p 1", "allocations.geojson", ""),
        ("solve -p 1", "demand.geojson", &layer),
        ("solve -p 1", "report.html", "<!doctype html><p>Made with hivesite"),
        ("solve -p 1", "summary.json", r#"{"served_demand": 3}"#),
        ("solve -p 1 --format gpkg", "plan.gpkg", "mine"),
        ("sweep -p 1..2", "sweep.csv", "facilities,cost\n1,2\n"),
        ("sweep -p 1..2", "p2/facilities.geojson", &layer),
    ] {
        let sandbox = town();
        assert_spared(sandbox.write(&format!("plan/{file}"), content), question, file);
        fs::remove_file(sandbox.path(&format!("plan/{file}"))).unwrap();
        sandbox.run(&format!("{question} {TOWN} --out plan")).succeeds();
        assert_spared(sandbox.write(&format!("plan/{file}"), content), question, file);
    }
}

#[test]
fn a_layer_that_a_gis_has_saved_is_the_users() {
    let sandbox = town();
    solve(&sandbox, "-p 2");
    sandbox.tool("ogr2ogr", &["saved.geojson", "plan/facilities.geojson"]).succeeds();
    sandbox.write("plan/facilities.geojson", sandbox.text("saved.geojson"));
    assert_spared(&sandbox, "solve -p 1", "facilities.geojson");

    // A sweep has no use for the name, and removes only the rest of the earlier plan.
    sandbox.run(&format!("sweep {TOWN} -p 1..1 --out plan")).succeeds();
    let entries = ["facilities.geojson", "p1", "report.html", "summary.json", "sweep.csv"];
    assert_eq!(names(&sandbox.path("plan")), entries);
}

#[test]
fn a_geopackage_goes_with_its_plan_until_the_user_adds_a_layer() {
    let sandbox = town();
    solve(&sandbox, "-p 1 --format gpkg");
    solve(&sandbox, "-p 2 --format gpkg");
    solve(&sandbox, "-p 1");
    assert_eq!(names(&sandbox.path("plan")), PLAN_FILES);

    solve(&sandbox, "-p 1 --format gpkg");
    sandbox.write("plan/plan.gpkg-wal", "changes that an editor has yet to write");
    let run = sandbox.run(&format!("solve {TOWN} -p 2 --out plan")).exits(1);
    run.says(&["plan/plan.gpkg: it is open in another program", "The earlier plan is unchanged"]);
    fs::remove_file(sandbox.path("plan/plan.gpkg-wal")).unwrap();

    sandbox.tool("ogr2ogr", &["-update", "plan/plan.gpkg", "plots.csv"]).succeeds();
    assert_spared(&sandbox, "solve -p 2 --format gpkg", "plan.gpkg");
    solve(&sandbox, "-p 2");
    assert!(sandbox.path("plan/plan.gpkg").exists());
}

#[test]
fn a_plan_is_still_replaced_without_its_summary_or_with_other_line_ends() {
    let sandbox = town();
    solve(&sandbox, "-p 1");
    for file in PLAN_FILES.map(|file| format!("plan/{file}")) {
        sandbox.write(&file, sandbox.text(&file).replace('\n', "\r\n"));
    }
    fs::remove_file(sandbox.path("plan/summary.json")).unwrap();
    assert_eq!(solve(&sandbox, "-p 2")["facilities"], 2);
    assert_whole_plan(&sandbox, "plan");
}

#[test]
fn a_plan_that_serves_nobody_is_replaced() {
    let sandbox = town();
    assert_eq!(solve(&sandbox, "-p 1 --capacity 1")["served_demand"], 0);
    assert_eq!(solve(&sandbox, "-p 1")["served_demand"], 70);
}

#[test]
fn a_file_that_is_saved_during_the_run_is_spared() {
    let sandbox = Sandbox::new();
    let arguments = "solve - --distance planar -p 1 -r 10 --progress json --out plan";
    let mut child = sandbox.command(arguments).stdin(Stdio::piped()).spawn().unwrap();
    // The folder has passed its first check by the time that reading is announced.
    BufReader::new(child.stderr.as_mut().unwrap()).read_line(&mut String::new()).unwrap();
    sandbox.write("plan/demand.geojson", "mine");
    child.stdin.take().unwrap().write_all(HOMES.as_bytes()).unwrap();
    Run::from(child.wait_with_output().unwrap()).is_refused(&["was not written by hivesite"]);
    assert_eq!(names(&sandbox.path("plan")), ["demand.geojson"]);
    assert_eq!(sandbox.text("plan/demand.geojson"), "mine");
}

//! The released flags, output fields and plan folder.

use serde_json::{Value, json};

use crate::{PLOTS, STUDY, released};

/// Asserts that `now` has all that `then` had, and perhaps more members.
#[track_caller]
fn assert_keeps(now: &Value, then: &Value, place: &str) {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            for (name, then) in then {
                let now = now.get(name).unwrap_or_else(|| panic!("{place} has lost {name}"));
                assert_keeps(now, then, &format!("{place}.{name}"));
            }
        }
        (Value::Array(now), Value::Array(then)) if now.len() == then.len() => {
            now.iter().zip(then).for_each(|(now, then)| assert_keeps(now, then, place));
        }
        _ => match now.as_f64().zip(then.as_f64()) {
            Some((now, then)) => assert!((now - then).abs() <= 1e-9 * then.abs(), "{place}: {now}"),
            None => assert_eq!(now, then, "{place}"),
        },
    }
}

#[test]
fn every_flag_is_still_there() {
    let sandbox = released();
    for (command, flags) in sandbox.json("command.json")["flags"].as_object().unwrap() {
        let help = sandbox.run(&format!("{command} --help")).succeeds().stdout;
        let definitions = help.lines().filter(|line| !line.starts_with("       "));
        let words: Vec<&str> = definitions.flat_map(|line| line.split([' ', ','])).collect();
        for flag in flags.as_str().unwrap().split(' ') {
            assert!(words.contains(&flag), "{command} has lost {flag}");
        }
    }
}

#[test]
fn the_command_line_of_a_saved_plan_makes_that_plan_again_in_its_place() {
    let (before, sandbox) = (released(), released());
    let mut summary = before.json("plan/summary.json");
    let arguments = summary["command_line"].as_str().unwrap().strip_prefix("hivesite ").unwrap();
    sandbox.run(&arguments.replace('\'', "")).succeeds();
    for layer in ["facilities", "allocations", "demand"].map(|it| format!("plan/{it}.geojson")) {
        assert_keeps(&sandbox.json(&layer), &before.json(&layer), &layer);
    }
    let now = sandbox.json("plan/summary.json");
    for passing in ["seconds", "version", "command_line"] {
        summary[passing] = now.get(passing).unwrap().clone();
    }
    assert_keeps(&now, &summary, "summary");
}

#[test]
fn a_saved_plan_is_evaluated() {
    let sandbox = released();
    let evaluate = format!("evaluate {STUDY} --sites plan/facilities.geojson --out again");
    assert!(!sandbox.run(&evaluate).succeeds().stderr.contains("warning"));
    for field in ["facility_id", "required", "served_demand", "capacity", "owner"] {
        let column = |plan| sandbox.column(&format!("{plan}/facilities.geojson"), field);
        assert_eq!(column("again"), column("plan"), "{field}");
    }
}

#[test]
fn a_sweep_and_a_target_keep_their_fields() {
    let sandbox = released();
    let names = sandbox.json("command.json");
    sandbox.run(&format!("sweep {STUDY} {PLOTS} -p 1..2 --out curve")).succeeds();
    assert!(sandbox.text("curve/sweep.csv").starts_with(names["sweep_columns"].as_str().unwrap()));
    assert_eq!(sandbox.column("curve/p2/facilities.geojson", "facility_id"), json!(["A", "B"]));

    let plan = sandbox.run(&format!("solve {STUDY} {PLOTS} --target 50%")).succeeds().json();
    for member in names["target_members"].as_str().unwrap().split(' ') {
        assert!(plan["summary"]["target"].get(member).is_some(), "{member}");
    }
    assert_eq!(plan["features"][0]["properties"]["layer"], "facilities");
}

//! With `--form`, messages are in the form's words; with `--stop-on-input`, a caller can stop.

use std::io::Write;
use std::process::Stdio;

use serde_json::{Value, json};

use crate::common::{Run, Sandbox};
use crate::released;

/// The last message of a run for a form, whose demand is the layer “Homes”.
fn said(sandbox: &Sandbox, arguments: &str) -> String {
    let homes = json!({
        "file": "homes.csv", "name": "Homes", "fields": ["pop"], "feature_ids": [10, 20, 30, 40, 50]
    });
    let translations = json!({"Threads": "Fäden"});
    let form = json!({"command": "solve", "layers": [homes], "translations": translations});
    sandbox.write("form.json", form.to_string());
    let run = sandbox.run(&format!("solve homes.csv {arguments} --form=form.json --progress=json"));
    let event: Value = serde_json::from_str(run.stderr.lines().last().unwrap()).unwrap();
    event["message"].as_str().unwrap().to_owned()
}

#[test]
fn flags_are_labels_and_files_are_layers() {
    let sandbox = released();
    let message = said(&sandbox, "-p 9 -r 1km");
    assert!(message.starts_with("“Number of facilities” asks for 9"), "{message}");
    assert!(
        message.contains("layer “Homes”") && message.contains("“Candidate sites”"),
        "{message}"
    );

    let message = said(&sandbox, "-p 1 -r 1km --distance planar --crs EPSG:4326");
    assert!(message.contains("“Straight-line distance” set to “on a flat map”"), "{message}");
    assert!(!message.contains("--"), "{message}");
}

#[test]
fn a_refusal_by_the_parser_has_the_label_in_the_user_s_language() {
    let message = said(&released(), "-p 1 -r 1km --threads 9999");
    assert!(message.starts_with("Invalid value '9999' for “Fäden”: "), "{message}");
}

#[test]
fn a_position_is_a_feature_id_and_the_user_s_text_stays() {
    let sandbox = released();
    sandbox.write("homes.csv", "lon,lat,pop\n10,50,1\n10,51,2\n10,52,see matrix --radius\n");
    let message = said(&sandbox, "-p 1 -r 1km --demand-field pop");
    assert!(message.starts_with("Layer “Homes”, feature id 30: "), "{message}");
    assert!(message.contains("\"see matrix --radius\""), "{message}");
}

#[test]
fn the_summary_has_the_warnings_in_the_same_words() {
    let sandbox = released();
    let closing = said(&sandbox, "-p 1 -r 1km --demand-field pop --capacity 500 --out new");
    assert!(!closing.contains("report.html"), "{closing}");
    let warnings = sandbox.json("new/summary.json")["warnings"].to_string();
    assert!(warnings.contains("“Split demand between facilities”"), "{warnings}");
}

#[test]
fn a_line_on_standard_input_ends_the_search_and_keeps_the_plan() {
    let sandbox = Sandbox::new();
    sandbox.sample("sacramento-tracts.geojson");
    // The classic colony has no proof that would end it early.
    let endless = "solve sacramento-tracts.geojson -p 30 -r 3km --algorithm classic \
        --time-limit 1h --stop-on-input --out plan";
    let mut child = sandbox.command(endless).stdin(Stdio::piped()).spawn().unwrap();
    let mut input = child.stdin.take().unwrap();
    input.write_all(b"\n").unwrap();
    Run::from(child.wait_with_output().unwrap()).exits(130);
    let summary = sandbox.json("plan/summary.json");
    assert_eq!((&summary["status"], &summary["facilities"]), (&json!("interrupted"), &json!(30)));
}

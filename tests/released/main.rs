//! What version 0.1.0 released stays, and what is generated agrees with its source.
//!
//! The files in `0.1.0/` were written by that version. `qgis-plugin/tests/test_released.py` holds
//! the toolbox to them.

#[path = "../common/mod.rs"]
mod common;

mod command;
mod description;
mod form;
mod library;
mod repeated;

use std::fs;
use std::path::Path;

use common::Sandbox;

/// The options of the plan in `0.1.0/plan/`, but for its sites and their number.
const STUDY: &str = "homes.csv --demand-field pop -r 2km --service-rate 4/h \
    --request-rate 0.01/day --max-wait 50min --probability 90%";
const PLOTS: &str = "--candidates plots.csv --required-field open";

fn repository_file(name: &str) -> String {
    let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(name)).unwrap();
    // Git may have changed the line ends on Windows.
    text.replace("\r\n", "\n")
}

/// A copy of the released inputs and plan.
fn released() -> Sandbox {
    let sandbox = Sandbox::new();
    let plan = ["facilities.geojson", "allocations.geojson", "demand.geojson", "summary.json"];
    let others = ["homes.csv", "plots.csv", "command.json"].map(str::to_owned);
    for name in plan.map(|name| format!("plan/{name}")).into_iter().chain(others) {
        sandbox.write(&name, repository_file(&format!("tests/released/0.1.0/{name}")));
    }
    sandbox
}

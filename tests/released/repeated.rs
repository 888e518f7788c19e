//! Options that are given twice, or to a subcommand that has no use for them.

use serde_json::json;

use crate::released;

const HOMES: &str = "homes.csv --demand-field pop -r 2km";

#[test]
fn a_file_that_a_later_one_overrides_is_named() {
    let sandbox = released();
    sandbox.write("clinics.csv", "id,lon,lat\nK,10.001,50\n");
    for (command, flag) in [("solve -p 1", "--candidates"), ("evaluate", "--sites")] {
        let run = sandbox.run(&format!("{command} {HOMES} {flag} plots.csv {flag}=clinics.csv"));
        let plan = run.succeeds().says(&["warning: ", flag, "plots.csv is left out"]).json();
        assert_eq!(plan["features"][0]["properties"]["facility_id"], "K");
        assert!(plan["summary"]["warnings"][0].as_str().unwrap().contains("plots.csv"));
    }
    let same = format!("solve {HOMES} -p 1 --candidates clinics.csv --candidates clinics.csv");
    assert_eq!(sandbox.run(&same).succeeds().json()["summary"]["warnings"], json!([]));
}

#[test]
fn no_file_option_is_overwritten() {
    let sandbox = released();
    for flag in ["--candidates", "--existing", "--matrix", "--join", "--roads"] {
        let options = format!("{flag} plan/facilities.geojson {flag} plots.csv --out plan");
        sandbox.run(&format!("solve {HOMES} -p 1 {options}")).is_refused(&["is an input"]);
    }
}

#[test]
fn the_summary_repeats_what_was_repeated() {
    let sandbox = released();
    sandbox.write("a.csv", "id,lon,lat\nK,10.001,50\n").write("b.csv", "id,lon,lat\nL,10.3,50\n");
    let options = "--existing a.csv --existing b.csv --where pop!=400 --where pop!=250 --new 1";
    let summary =
        sandbox.run(&format!("solve {HOMES} {options}")).succeeds().json()["summary"].take();
    assert_eq!(summary["settings"]["existing"], json!(["a.csv", "b.csv"]));
    assert_eq!(summary["settings"]["where"], json!(["pop!=400", "pop!=250"]));
    assert_eq!((&summary["facilities"], &summary["total_demand"]), (&json!(3), &json!(1960)));

    let line = summary["command_line"].as_str().unwrap().replace(['\'', '"'], "");
    let again = sandbox.run(line.strip_prefix("hivesite ").unwrap()).succeeds().json();
    assert_eq!(again["summary"]["settings"], summary["settings"]);
}

#[test]
fn a_matrix_refuses_the_options_of_a_plan() {
    let matrix = "matrix homes.csv --roads plots.csv -r 1km --capacity 5 --split-demand";
    released().run(matrix).is_refused(&["--split-demand and --capacity"]);
}

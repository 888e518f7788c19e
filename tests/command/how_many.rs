//! How many facilities are needed: `sweep` and `--target`.

use serde_json::json;

use crate::town::{CITY, TOWN, assert_whole_plan, city, names, solve, town};

#[test]
fn a_sweep_writes_the_curve_and_a_plan_for_each_number() {
    let sandbox = town();
    let run = sandbox.run(&format!("sweep {TOWN} --candidates plots.csv -p 2..3 --out curve"));
    run.succeeds().says(&["facilities  served  share", "135  90.0%"]);
    let entries = ["p2", "p3", "report.html", "summary.json", "sweep.csv"];
    assert_eq!(names(&sandbox.path("curve")), entries);
    assert_eq!(
        sandbox.text("curve/sweep.csv"),
        format!(
            "facilities,served_demand,share,upper_bound,mean_distance\n\
             2,135,0.9,135,{}\n3,150,1.0,150,{}\n",
            475.0 / 135.0,
            550.0 / 150.0
        )
    );
    assert_whole_plan(&sandbox, "curve/p2");
    assert_eq!(sandbox.json("curve/p2/summary.json")["served_demand"], 135);
    assert_eq!(sandbox.json("curve/summary.json")["sweep"][0]["served_demand"], 135);
}

#[test]
fn no_text_of_the_input_can_become_a_formula_in_the_curve() {
    let sandbox = town();
    sandbox.write("homes.csv", "id,x,y,=pop\n=1+1,0,0,40\n@SUM(A1),100,0,30\n");
    sandbox
        .run("sweep homes.csv --demand-field =pop --distance planar -r 10 -p 1..2 --out curve")
        .succeeds();
    assert_eq!(sandbox.column("curve/p1/facilities.geojson", "facility_id"), json!(["=1+1"]));
    let curve = sandbox.text("curve/sweep.csv");
    assert_eq!(curve.lines().count(), 3);
    assert!(!curve.contains(['=', '@', '+']), "{curve}");
}

#[test]
fn the_curve_never_falls_even_if_the_search_is_cut_short() {
    let sandbox = city();
    sandbox.run(&format!("sweep {CITY} -p 20..30 --time-limit 100ms --out curve")).succeeds();
    let summary = sandbox.json("curve/summary.json");
    let rows = summary["sweep"].as_array().unwrap();
    assert_eq!(rows.len(), 11);
    assert!(rows.iter().map(|row| row["served_demand"].as_u64().unwrap()).is_sorted());
}

#[test]
fn a_target_gets_the_fewest_facilities_and_says_that_it_is_proven() {
    let sandbox = town();
    for (target, facilities) in [("40%", 1), ("0.9", 2), ("90.1%", 3), ("100%", 3)] {
        let run = sandbox.run(&format!("solve {TOWN} --target {target}")).succeeds();
        let summary = &run.says(&["proven that no fewer facilities can"]).json()["summary"];
        assert_eq!(summary["facilities"], facilities, "{target}");
        assert_eq!(summary["target"]["proven_fewest"], true);
        assert_eq!(summary["target"]["at_least"], facilities);
    }
}

#[test]
fn required_sites_count_toward_a_target() {
    let summary = solve(&town(), "--target 40% --candidates plots.csv --required-field open");
    assert_eq!([&summary["facilities"], &summary["served_demand"]], [2, 85]);
}

#[test]
fn a_target_out_of_reach_gets_the_most_that_can_be_served() {
    let sandbox = town();
    sandbox.write("plots.csv", "x,y\n0,0\n1,0\n200,0\n");
    let plots = "--candidates plots.csv";
    let run = sandbox.run(&format!("solve {TOWN} {plots} --target 90%")).succeeds();
    let run = run.says(&["warning: --target 90% is not met", "out of reach", "85 (56.7%)"]);
    let summary = &run.json()["summary"];
    assert_eq!([&summary["facilities"], &summary["served_demand"]], [2, 85]);
    assert_eq!(summary["warnings"].as_array().unwrap().len(), 1);
    let target = json!({
        "share": 0.9, "reached": false, "proven_fewest": false, "at_least": null, "most_demand": 85,
    });
    assert_eq!(summary["target"], target);
}

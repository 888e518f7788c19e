//! `--allocation nearest`, and what an assigned plan says of it.

use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::town::{QUEUE, TOWN, numbers, solve, town};

/// Both reach a and b. Each of the two is nearer to the first, which has no room for both.
const CLINICS: &str = "id,x,y\nold,1,1\nnew,8,4\nmid,100,1\n";
const TODAY: &str = "--sites clinics.csv --out today";

fn with_clinics() -> Sandbox {
    let sandbox = town();
    sandbox.write("clinics.csv", CLINICS);
    sandbox
}

fn facilities(sandbox: &Sandbox, field: &str) -> Value {
    sandbox.column("today/facilities.geojson", field)
}

#[test]
fn an_overloaded_facility_serves_nobody_and_keeps_its_lines() {
    let sandbox = with_clinics();
    let run = sandbox.run(&format!("evaluate {TOWN} --capacity 65 --allocation nearest {TODAY}"));
    run.succeeds().says(&["1 of the 3 facilities is overloaded, with 70 units of demand."]);
    assert_eq!(facilities(&sandbox, "overloaded"), json!([true, false, false]));
    assert_eq!(facilities(&sandbox, "served_demand"), json!([0, 0, 65]));
    assert_eq!(facilities(&sandbox, "nearest_demand"), json!([70, 0, 65]));

    let lines = |field| sandbox.column("today/allocations.geojson", field);
    assert_eq!(lines("demand_id"), json!(["a", "b", "c", "d"]));
    assert_eq!(lines("overloaded"), json!([true, true, false, false]));
    let points = |field| sandbox.column("today/demand.geojson", field);
    let overloaded = "facility_overloaded";
    let statuses = json!([overloaded, overloaded, "served", "served", "out_of_range"]);
    assert_eq!(points("service_status"), statuses);
    assert_eq!(points("facility_id"), json!(["old", "old", "mid", "mid", null]));
    assert_eq!(points("served_demand"), json!([0, 0, 45, 20, 0]));

    let summary = sandbox.json("today/summary.json");
    let figures = ["served_demand", "overloaded_facilities", "overloaded_demand"];
    assert_eq!(figures.map(|name| &summary[name]), [65, 1, 70]);
    assert!(summary.get("if_nearest").is_none());
}

#[test]
fn the_lines_to_an_overloaded_facility_are_in_every_format() {
    let sandbox = with_clinics();
    let evaluate = format!("evaluate {TOWN} --capacity 65 --allocation nearest");
    let plan = sandbox.run(&format!("{evaluate} --sites clinics.csv")).succeeds().json();
    let features = plan["features"].as_array().unwrap().iter();
    let lines = features.filter(|feature| feature["properties"]["layer"] == "allocations");
    assert_eq!(lines.count(), 4);

    sandbox.run(&format!("{evaluate} {TODAY} --format gpkg")).succeeds();
    let query = "SELECT sum(demand) AS lost FROM allocations WHERE overloaded";
    let found = sandbox.tool("ogrinfo", &["-ro", "today/plan.gpkg", "-sql", query]).succeeds();
    assert!(found.stdout.contains("= 70"), "{}", found.stdout);
}

#[test]
fn a_tie_goes_to_the_earlier_site() {
    let sandbox = town();
    for (sites, loads) in [("old,0,0\nnew,6,8", [70, 0]), ("new,6,8\nold,0,0", [30, 40])] {
        sandbox.write("clinics.csv", format!("id,x,y\n{sites}\n"));
        sandbox
            .run(&format!("evaluate {TOWN} --capacity 50 --allocation nearest {TODAY}"))
            .succeeds();
        assert_eq!(facilities(&sandbox, "nearest_demand"), json!(loads));
        let of_b = |field| sandbox.column("today/demand.geojson", field)[1].clone();
        assert_eq!(of_b("nearest_facility_id"), of_b("facility_id"));
    }
}

#[test]
fn an_overloaded_queue_has_its_true_figures_and_the_staff_that_it_needs() {
    let sandbox = with_clinics();
    sandbox.write("homes.csv", "id,x,y,pop\na,0,0,70\nb,9,4,10\nc,100,0,120\n");
    let run = sandbox.run(&format!("evaluate {TOWN} {QUEUE} --allocation nearest {TODAY}"));
    run.succeeds().says(&["would meet the standard with 3 more servers in all"]);
    // Two servers take 116 people.
    assert_eq!(facilities(&sandbox, "servers_needed"), json!([2, 1, 3]));
    for (field, expected) in
        [("utilisation", [0.7, 0.1, 1.2]), ("service_probability", [0.51, 0.99, 0.0])]
    {
        let found = numbers(&facilities(&sandbox, field));
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{found:?}");
    }
    let waits = facilities(&sandbox, "mean_wait_min");
    assert!((waits[0].as_f64().unwrap() - 20.0).abs() < 1e-9 && waits[2].is_null(), "{waits}");

    let again = "--sites today/facilities.geojson --servers-field servers_needed";
    let run = sandbox.run(&format!("evaluate {TOWN} {QUEUE} --allocation nearest {again}"));
    assert_eq!(
        run.succeeds().says(&["none is overloaded"]).json()["summary"]["served_demand"],
        200
    );
}

#[test]
fn staff_is_not_offered_where_a_plain_capacity_is_the_limit() {
    let options = format!("{QUEUE} --capacity 66 --allocation nearest {TODAY}");
    let run = with_clinics().run(&format!("evaluate {TOWN} {options}")).succeeds();
    run.says(&["1 more server would relieve 1 of them; for the rest, staff is not the limit"]);
}

#[test]
fn an_assigned_plan_with_a_limit_says_what_would_happen_if_people_chose() {
    let sandbox = with_clinics();
    let run = sandbox.run(&format!("evaluate {TOWN} --capacity 65 {TODAY}")).succeeds();
    let run = run.says(&["1 of the 3 facilities would be overloaded, with 70 units of demand"]);
    assert_eq!(run.stderr.matches("--allocation nearest").count(), 1);
    let summary = sandbox.json("today/summary.json");
    let figures = json!({"overloaded_facilities": 1, "overloaded_demand": 70, "served_demand": 65});
    assert_eq!((&summary["if_nearest"], &summary["warnings"]), (&figures, &json!([])));
    assert_eq!([&summary["served_demand"], &summary["overloaded_facilities"]], [135, 0]);
    assert_eq!(facilities(&sandbox, "overloaded"), json!([false, false, false]));

    for (options, phrase) in [
        ("solve -p 2 --capacity 70", "--allocation nearest, none would be overloaded"),
        ("solve -p 2 --capacity 50 --split-demand", "in place of --split-demand"),
        ("sweep -p 1..2 --capacity 50 --out curve", "--allocation nearest"),
    ] {
        sandbox.run(&format!("{options} {TOWN}")).succeeds().says(&[phrase]);
    }
    let unlimited = sandbox.run(&format!("solve {TOWN} -p 2")).succeeds();
    assert!(!unlimited.stderr.contains("--allocation"), "{}", unlimited.stderr);
    assert!(unlimited.json()["summary"].get("if_nearest").is_none());
}

#[test]
fn sites_are_chosen_so_that_none_is_overloaded() {
    let sandbox = with_clinics();
    let options = "-p 1 --candidates clinics.csv --capacity 66 --allocation nearest";
    let run = sandbox.run(&format!("solve {TOWN} {options} --out plan")).succeeds();
    run.says(&["serves 65; no plan with 1 facility that sends everyone to the nearest can"]);
    assert_eq!(sandbox.column("plan/facilities.geojson", "facility_id"), json!(["mid"]));
    let fewest = solve(&sandbox, "--target 100% --capacity 66 --allocation nearest");
    assert_eq!([&fewest["facilities"], &fewest["served_demand"]], [4, 150]);
}

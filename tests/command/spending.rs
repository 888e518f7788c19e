//! Plans in staff and money, with a least load and a least spacing.

use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::town::{QUEUE, TOWN, assert_whole_plan, names, solve, town};

/// They reach 70, 65 and 15 people.
const PLOTS: &str = "\
id,x,y,cost,open,rooms,staff
west,0,0,50,,1,
mid,103,4,30,,,
east,200,5,10,yes,,2
";
const PRICED: &str = "--candidates plots.csv --cost-field cost";

fn with_prices() -> Sandbox {
    let sandbox = town();
    sandbox.write("plots.csv", PLOTS);
    sandbox
}

fn facilities(sandbox: &Sandbox, field: &str) -> Value {
    sandbox.column("plan/facilities.geojson", field)
}

#[test]
fn a_sites_own_cost_gives_way_only_where_a_rule_is_used() {
    let sandbox = with_prices();
    solve(&sandbox, "--candidates plots.csv -p 2");
    assert_eq!(facilities(&sandbox, "cost"), json!([50, 30]));
    sandbox.run(&format!("evaluate {TOWN} --sites plan/facilities.geojson --out again")).succeeds();
    assert_eq!(sandbox.column("again/facilities.geojson", "cost"), json!([50, 30]));
    solve(&sandbox, "--candidates plots.csv -p 2 --server-cost 1");
    assert_eq!(facilities(&sandbox, "cost"), json!([1, 1]));
    assert_eq!(facilities(&sandbox, "input_cost"), json!([50, 30]));
}

#[test]
fn a_budget_opens_as_many_sites_as_serve_the_most() {
    let sandbox = with_prices();
    for (limits, sites, cost) in [
        ("--budget 45", json!(["mid", "east"]), 40),
        ("--budget 80", json!(["west", "mid"]), 80),
        ("--budget 80 -p 1", json!(["west"]), 50),
        ("--budget 45 -p 99", json!(["mid", "east"]), 40),
        ("--budget 80 --required-field open", json!(["west", "east"]), 60),
        ("--budget 90 --required-field open --new 1", json!(["west", "east"]), 60),
        ("--budget 90 --server-cost 4 --servers 2", json!(["west", "east"]), 76),
        ("-p 2", json!(["west", "mid"]), 80),
    ] {
        assert_eq!(solve(&sandbox, &format!("{PRICED} {limits}"))["total_cost"], cost, "{limits}");
        assert_eq!(facilities(&sandbox, "facility_id"), sites, "{limits}");
    }
    let run = sandbox.run(&format!("solve {TOWN} {PRICED} --budget 45")).succeeds();
    run.says(&["no plan within the budget of 45 can", "costs 40 of the budget of 45"]);
}

#[test]
fn a_site_that_stays_open_costs_what_its_field_says_and_nothing_if_that_is_empty() {
    let sandbox = with_prices();
    for (existing, costs) in [("id,x,y\nK,0,1\n", [30, 0]), ("id,x,y,cost\nK,0,1,5\n", [30, 5])] {
        sandbox.write("clinics.csv", existing);
        solve(&sandbox, &format!("{PRICED} --existing clinics.csv --budget 35"));
        assert_eq!(facilities(&sandbox, "cost"), json!(costs));
    }
    let too_little = format!("solve {TOWN} {PRICED} --required-field open --budget 9");
    sandbox.run(&too_little).is_refused(&["--budget", "10"]);

    sandbox.write("plots.csv", PLOTS.replace(",10,", ",,"));
    assert_eq!(
        solve(&sandbox, &format!("{PRICED} --required-field open --budget 30"))["facilities"],
        2
    );
    let run = sandbox.run(&format!("solve {TOWN} {PRICED} --budget 30"));
    run.is_refused(&["plots.csv, line 4", "\"cost\" is empty", "0 if it is free"]);
}

#[test]
fn servers_are_dealt_to_where_they_serve_the_most() {
    let sandbox = with_prices();
    // One server takes 50 people, so west and mid each need a second to serve all of theirs.
    for (limits, servers, served) in [
        ("-p 2 --total-servers 3", json!([2, 1]), 115),
        ("-p 2 --total-servers 9", json!([2, 2]), 135),
        ("-p 2 --total-servers 9 --max-servers 1", json!([1, 1]), 85),
        ("-p 2 --total-servers 3 --max-servers-field rooms", json!([1, 2]), 105),
        ("-p 3 --total-servers 5 --servers-field staff", json!([2, 1, 2]), 130),
        ("--budget 88 --cost-field cost --server-cost 2", json!([2, 2]), 135),
        ("--budget 88 --cost-field cost --server-cost 2 --servers 1", json!([1, 1]), 85),
    ] {
        let summary = solve(&sandbox, &format!("--candidates plots.csv {QUEUE} {limits}"));
        assert_eq!(facilities(&sandbox, "servers"), servers, "{limits}");
        assert_eq!(summary["served_demand"], served, "{limits}");

        let line = summary["command_line"].as_str().unwrap().strip_prefix("hivesite ").unwrap();
        sandbox.run(line).succeeds();
        assert_eq!(facilities(&sandbox, "servers"), servers, "{line}");
        assert_eq!(sandbox.json("plan/summary.json")["settings"], summary["settings"]);
    }
}

#[test]
fn a_facility_has_the_capacity_and_the_queue_of_its_own_staff() {
    let sandbox = with_prices();
    let options = format!("--candidates plots.csv {QUEUE} -p 2 --total-servers 3 --out plan");
    let run = sandbox.run(&format!("solve {TOWN} {options}")).succeeds();
    run.says(&["uses 3 servers (1 to 2 at a facility)"]);
    assert_eq!(facilities(&sandbox, "capacity"), json!([116, 50]));
    assert_eq!(facilities(&sandbox, "utilisation"), json!([0.35, 0.45]));
    let summary = sandbox.json("plan/summary.json");
    assert_eq!(summary["total_servers"], 3);
    assert!(summary["settings"].get("servers").is_none());
}

#[test]
fn an_earlier_plan_s_results_are_not_taken_for_inputs() {
    let sandbox = with_prices();
    let money = format!("{QUEUE} --cost-field cost --server-cost 2 --budget 88");
    solve(&sandbox, &format!("--candidates plots.csv {money}"));
    assert_eq!(facilities(&sandbox, "cost"), json!([54, 34]));

    let evaluate = format!("evaluate {TOWN} --sites plan/facilities.geojson --out again");
    for staff in ["", "--servers-field servers"] {
        let run = sandbox.run(&format!("{evaluate} {money} {staff}")).succeeds();
        assert!(!run.says(&["\"input_cost\" is read"]).stderr.contains("warning"));
        let layer = |plan| sandbox.json(&format!("{plan}/facilities.geojson"));
        assert_eq!(layer("again"), layer("plan"), "{staff}");
    }
    let run = sandbox.run(&format!("{evaluate} {QUEUE}")).succeeds();
    run.says(&["warning: ", "gives 2 sites another staff", "--servers-field servers"]);

    sandbox.write("plots.csv", PLOTS.replace("cost", "price"));
    solve(&sandbox, "--candidates plots.csv --cost-field price --server-cost 2 -p 1");
    let run = sandbox.run(&format!("{evaluate} --cost-field cost --server-cost 2")).succeeds();
    run.says(&["warning: ", "--server-cost adds it again"]);
}

#[test]
fn an_earlier_staff_s_capacity_does_not_limit_a_new_staff() {
    let sandbox = town();
    sandbox.write("plots.csv", "id,x,y,capacity\nwest,0,0,100\n");
    let limits = format!("{QUEUE} --capacity-field capacity");
    assert_eq!(
        solve(&sandbox, &format!("--candidates plots.csv -p 1 {limits}"))["served_demand"],
        40
    );
    let again =
        format!("evaluate {TOWN} --sites plan/facilities.geojson {limits} --total-servers 2");
    assert_eq!(sandbox.run(&again).succeeds().json()["summary"]["served_demand"], 70);
}

#[test]
fn a_sweep_over_a_budget_has_a_plan_for_each_sum() {
    let sandbox = with_prices();
    let sweep = format!("sweep {TOWN} {PRICED} --out curve");
    let run = sandbox.run(&format!("{sweep} --budget 30..90 --budget-step 12.5")).succeeds();
    run.says(&["budget  facilities  cost  served"]);
    let folders = ["b30", "b42.5", "b55", "b67.5", "b80", "b90"];
    assert_eq!(names(&sandbox.path("curve"))[..6], folders);
    assert_eq!(curve(&sandbox, "folder"), json!(folders));
    assert_eq!(curve(&sandbox, "served_demand"), json!([65, 80, 80, 85, 135, 150]));
    assert_eq!(curve(&sandbox, "total_cost"), json!([30, 40, 40, 60, 80, 90]));
    let table = sandbox.text("curve/sweep.csv");
    assert!(table.lines().next().unwrap().ends_with(",budget,total_cost,total_servers"), "{table}");
    assert_whole_plan(&sandbox, "curve/b42.5");

    sandbox.run(&format!("{sweep} --budget 30..50 --budget-step 20 -p 1")).succeeds();
    assert_eq!(curve(&sandbox, "served_demand"), json!([65, 70]));
    let entries = ["b30", "b50", "report.html", "summary.json", "sweep.csv"];
    assert_eq!(names(&sandbox.path("curve")), entries);
}

#[test]
fn a_sweep_within_one_budget_keeps_plans_of_the_same_size_apart() {
    let sandbox = with_prices();
    sandbox.run(&format!("sweep {TOWN} {PRICED} -p 1..3 --budget 80 --out curve")).succeeds();
    assert_eq!(curve(&sandbox, "facilities"), json!([1, 2, 2]));
    assert_eq!(curve(&sandbox, "max_facilities"), json!([1, 2, 3]));
    assert_whole_plan(&sandbox, "curve/p3");
    sandbox.run(&format!("solve {TOWN} -p 1 --out curve")).succeeds();
    assert!(!sandbox.path("curve/p3").exists());
}

fn curve(sandbox: &Sandbox, column: &str) -> Value {
    let summary = sandbox.json("curve/summary.json");
    summary["sweep"].as_array().unwrap().iter().map(|row| row[column].clone()).collect()
}

#[test]
fn a_site_with_too_little_load_stays_closed() {
    let sandbox = with_prices();
    assert_eq!(solve(&sandbox, "--candidates plots.csv -p 3 --min-load 20")["facilities"], 2);
    let required = "--candidates plots.csv -p 3 --min-load 20 --required-field open";
    assert_eq!(solve(&sandbox, required)["facilities"], 3);
}

#[test]
fn spacing_is_a_straight_line_in_the_unit_that_it_is_given_in() {
    let sandbox = with_prices();
    for (options, sites) in [
        ("--min-spacing 100", ["west", "mid"]),
        ("--min-spacing 110", ["west", "east"]),
        ("--min-spacing 0.11km --crs EPSG:3857 --candidate-crs EPSG:3857", ["west", "east"]),
        ("--min-spacing 330ft --crs EPSG:3857 --candidate-crs EPSG:3857", ["west", "mid"]),
    ] {
        solve(&sandbox, &format!("--candidates plots.csv -p 2 {options}"));
        assert_eq!(facilities(&sandbox, "facility_id"), json!(sites), "{options}");
    }
    let solve = format!("solve {TOWN} --candidates plots.csv -p 2");
    sandbox
        .run(&format!("{solve} --min-spacing 1km"))
        .is_refused(&["--min-spacing 1km has a unit"]);

    sandbox.write("trips.csv", "from,to,cost\na,west,1\nc,mid,1\ne,east,1\n");
    let by_matrix = format!("{solve} --matrix trips.csv --min-spacing 100");
    let run = sandbox.run(&by_matrix).succeeds().says(&["whatever the matrix counts in"]);
    assert_eq!(run.json()["summary"]["served_demand"], 85);
    sandbox.write("plots.csv", "id,owner\nwest,A\nmid,B\neast,C\n");
    sandbox.run(&by_matrix).is_refused(&["--min-spacing", "plots.csv has coordinates"]);
}

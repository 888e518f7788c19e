//! Candidates, required sites, per-site values and travel matrices.

use serde_json::json;

use crate::common::Sandbox;
use crate::town::{TOWN, solve, town};

const FACILITIES: &str = "plan/facilities.geojson";
const STANDARD: &str = "--request-rate 0.01/h --probability 75% --max-queue 0";

#[test]
fn facilities_stand_on_candidates_and_keep_their_fields() {
    let sandbox = town();
    assert_eq!(solve(&sandbox, "-p 2 --candidates plots.csv")["served_demand"], 135);
    assert_eq!(sandbox.column(FACILITIES, "facility_id"), json!(["west", "mid"]));
    assert_eq!(sandbox.column(FACILITIES, "owner"), json!(["Åsa", "Bo"]));
    solve(&sandbox, "-p 2 --candidates plots.csv --candidate-id-field owner");
    assert_eq!(sandbox.column(FACILITIES, "facility_id"), json!(["Åsa", "Bo"]));
}

#[test]
fn candidates_may_have_their_own_crs() {
    let sandbox = Sandbox::new();
    sandbox.write("homes.csv", "lon,lat\n9,45\n9.001,45\n9.1,45\n");
    sandbox.write("plots.csv", "id,x,y\nfar,520000,4982950\nnear,500000,4982950\n");
    let plots = "--candidates plots.csv --candidate-crs EPSG:32632";
    sandbox.run(&format!("solve homes.csv {plots} -p 1 -r 100m --out plan")).succeeds();
    assert_eq!(sandbox.column(FACILITIES, "facility_id"), json!(["near"]));
    assert_eq!(sandbox.column(FACILITIES, "served_points"), json!([2]));
}

#[test]
fn a_required_site_stays_open_and_counts_toward_p() {
    let sandbox = town();
    let summary = solve(&sandbox, "-p 2 --candidates plots.csv --required-field open");
    assert_eq!([&summary["served_demand"], &summary["upper_bound"]], [85, 85]);
    assert_eq!(sandbox.column(FACILITIES, "facility_id"), json!(["west", "east"]));
    assert_eq!(sandbox.column(FACILITIES, "required"), json!([false, true]));
}

#[test]
fn without_candidates_the_demand_layer_holds_the_site_fields() {
    let sandbox = town();
    sandbox.write("homes.csv", "id,x,y,pop,open,beds\na,0,0,9,,\nb,50,0,4,,\nc,52,0,,1,5\n");
    solve(&sandbox, "-p 1 --required-field open --capacity-field beds");
    assert_eq!(sandbox.column(FACILITIES, "facility_id"), json!(["c"]));
    assert_eq!(sandbox.column(FACILITIES, "served_demand"), json!([4]));
    assert_eq!(sandbox.column(FACILITIES, "capacity"), json!([5]));
}

#[test]
fn an_empty_capacity_falls_back_to_the_option_or_to_no_limit() {
    let sandbox = town();
    let plots = "-p 3 --candidates plots.csv --capacity-field beds";
    solve(&sandbox, plots);
    assert_eq!(sandbox.column(FACILITIES, "capacity"), json!([35, null, 100]));
    solve(&sandbox, &format!("{plots} --capacity 50"));
    assert_eq!(sandbox.column(FACILITIES, "capacity"), json!([35, 50, 100]));
    assert_eq!(sandbox.column(FACILITIES, "served_demand"), json!([30, 45, 15]));
}

#[test]
fn each_site_may_have_its_own_service_rate_and_servers() {
    let sandbox = town();
    let fields = "--service-rate-field rate --service-rate 1/h --servers-field staff";
    solve(&sandbox, &format!("-p 3 --candidates plots.csv {fields} {STANDARD}"));
    // One server takes half its rate. Two have a queue with chance 2ρ³ / (1 + ρ), so ρ = 0.5826.
    assert_eq!(sandbox.column(FACILITIES, "capacity"), json!([100, 116, 200]));
}

#[test]
fn a_bare_service_rate_takes_its_unit_from_the_options() {
    let sandbox = town();
    sandbox.write("plots.csv", "x,y,rate\n0,0,48\n");
    let plots = format!("-p 1 --candidates plots.csv --service-rate-field rate {STANDARD}");
    for (unit, capacity) in [("--service-rate 1/day", 100), ("--service-rate-unit h", 2400)] {
        solve(&sandbox, &format!("{plots} {unit}"));
        assert_eq!(sandbox.column(FACILITIES, "capacity"), json!([capacity]));
    }
    sandbox.run(&format!("solve {TOWN} {plots}")).is_refused(&["line 2", "--service-rate-unit"]);
}

#[test]
fn a_wrong_site_value_is_refused_with_its_place() {
    let sandbox = town();
    let servers = format!("--servers-field value --service-rate 1/h {STANDARD}");
    let rate = format!("--service-rate-field value {STANDARD}");
    let wait = format!("{rate} --max-wait 10min");
    for (value, option, remedy) in [
        ("maybe", "--required-field value", "neither yes"),
        ("-5", "--capacity-field value", "cannot be negative"),
        ("1.5", &servers, "whole number from 0 to 10,000"),
        ("10001", &servers, "whole number from 0 to 10,000"),
        ("4/week", &rate, "/min, /h or /day"),
        ("", &rate, "give --service-rate"),
        ("1/h", &wait, "even an idle facility"),
    ] {
        sandbox.write("plots.csv", format!("x,y,value\n0,0,{value}\n"));
        let run = sandbox.run(&format!("solve {TOWN} -p 1 --candidates plots.csv {option}"));
        run.is_refused(&["plots.csv, line 2", remedy]);
    }
}

#[test]
fn a_matrix_replaces_straight_lines_and_works_with_the_other_options() {
    let sandbox = town();
    // A bridge takes c to the west plot, and none takes a there.
    let rows = "a,mid,11\nb,west,10\nc,west,2\nd,mid,3\nd,east,\ne,east,7\n";
    sandbox.write("minutes.csv", format!("origin_id,destination_id,total_cost\n{rows}"));
    let drive = "--candidates plots.csv --matrix minutes.csv";
    assert_eq!(solve(&sandbox, &format!("-p 1 {drive}"))["served_demand"], 75);
    assert_eq!(sandbox.column("plan/allocations.geojson", "distance"), json!([10.0, 2.0]));

    let all = "--required-field open --capacity-field beds --split-demand";
    solve(&sandbox, &format!("-p 2 {drive} {all}"));
    assert_eq!(sandbox.column(FACILITIES, "served_demand"), json!([35, 15]));
}

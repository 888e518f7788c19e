//! Why a point is not served.

use serde_json::json;

use crate::town::{HOMES, TOWN, assert_whole_plan, solve, town};

#[test]
fn each_point_has_its_reason_and_the_closing_summary_adds_them_up() {
    let sandbox = town();
    sandbox.write("homes.csv", format!("{HOMES}tower,1,0,50\nnowhere,,,5\nunknown,1,1,\n"));
    sandbox.write("site.csv", "x,y\n0,0\n");
    let run = sandbox.run(&format!("evaluate {TOWN} --sites site.csv --capacity 42 --out plan"));
    run.succeeds().says(&[
        "1 facility serves 40 of 200",
        "Unserved: 80 out of range, 30 near facilities that are full and 50 in points too large",
    ]);
    let (far, skipped) = ("out_of_range", "skipped");
    assert_eq!(
        sandbox.column("plan/demand.geojson", "service_status"),
        json!(["served", "facilities_full", far, far, far, "exceeds_capacity", skipped, skipped])
    );
    let facilities = sandbox.column("plan/demand.geojson", "facility_id");
    assert_eq!(facilities, json!([1, null, null, null, null, null, null, null]));
}

#[test]
fn a_point_too_large_for_any_facility_gets_a_warning() {
    let summary = solve(&town(), "-p 2 --capacity 35");
    let warning = summary["warnings"][0].as_str().unwrap();
    for phrase in ["2 points are too large", "a (40), c (45)", "--split-demand"] {
        assert!(warning.contains(phrase), "{warning}");
    }
}

#[test]
fn split_demand_shares_a_point_or_serves_it_in_part() {
    let sandbox = town();
    sandbox.write("sites.csv", "id,x,y\nnear,0,0\nfar,-8,0\neast,200,0\n");
    let evaluate = format!("evaluate {TOWN} --sites sites.csv --split-demand --out plan");

    // Only `near` reaches b, so a has to use both sites.
    sandbox.run(&format!("{evaluate} --capacity 35")).succeeds();
    assert_whole_plan(&sandbox, "plan");
    assert_eq!(
        sandbox.column("plan/allocations.geojson", "demand_id"),
        json!(["a", "a", "b", "e"])
    );
    assert_eq!(sandbox.column("plan/allocations.geojson", "demand"), json!([5, 35, 30, 15]));
    let shared = &sandbox.features("plan/demand.geojson")[0]["properties"];
    assert_eq!([&shared["facility_id"], &shared["service_status"]], ["far", "served"]);

    sandbox.run(&format!("{evaluate} --capacity 10")).succeeds();
    assert_eq!(sandbox.json("plan/summary.json")["warnings"], json!([]));
    let part = &sandbox.features("plan/demand.geojson")[4]["properties"];
    assert_eq!(part["service_status"], "partly_served");
    assert_eq!(part["served_demand"], 10);
}

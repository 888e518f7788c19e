//! Allocating demand to given sites, such as those of an earlier plan.

use serde_json::json;

use crate::common::collection;
use crate::town::{TOWN, city, solve, town};

const EARLIER: &str = "--sites plan/facilities.geojson --out again";

#[test]
fn every_given_site_opens_even_if_it_serves_nobody() {
    let sandbox = town();
    sandbox.write("sites.csv", "id,x,y\nused,3,0\nidle,50,0\n");
    let run = sandbox.run(&format!("evaluate {TOWN} --sites sites.csv --out today")).succeeds();
    run.says(&["2 facilities serve 70 of 150", "no allocation to these sites can serve more"]);
    assert_eq!(sandbox.column("today/facilities.geojson", "served_demand"), json!([70, 0]));
    assert_eq!(sandbox.column("today/facilities.geojson", "required"), json!([false, false]));
}

#[test]
fn an_earlier_plan_evaluates_to_itself() {
    let sandbox = town();
    solve(&sandbox, "-p 2 --candidates plots.csv --required-field open --capacity-field beds");
    sandbox.run(&format!("evaluate {TOWN} --capacity-field beds {EARLIER}")).succeeds();
    for layer in ["facilities.geojson", "allocations.geojson"] {
        assert_eq!(sandbox.json(&format!("again/{layer}")), sandbox.json(&format!("plan/{layer}")));
    }
    assert_eq!(sandbox.json("again/summary.json")["warnings"], json!([]));
}

#[test]
fn an_earlier_plan_may_have_been_saved_by_a_gis_in_another_crs() {
    let sandbox = city();
    let city = "sacramento-tracts.geojson --demand-field TOT_POP --id-field FIPS -r 5km";
    sandbox.run(&format!("solve {city} -p 4 --patience 1 --out plan")).succeeds();
    let save = ["-t_srs", "EPSG:2226", "saved.geojson", "plan/facilities.geojson"];
    sandbox.tool("ogr2ogr", &save).succeeds();
    sandbox.run(&format!("evaluate {city} --sites saved.geojson --out again")).succeeds();
    for field in ["facility_id", "served_demand"] {
        let of = |folder| sandbox.column(&format!("{folder}/facilities.geojson"), field);
        assert_eq!(of("again"), of("plan"));
    }
}

#[test]
fn a_moved_facility_keeps_its_id_and_serves_its_new_neighbours() {
    let sandbox = town();
    solve(&sandbox, "-p 2");
    let mut facilities = sandbox.features("plan/facilities.geojson");
    facilities[1]["geometry"]["coordinates"] = json!([195, 0]);
    sandbox.write("plan/facilities.geojson", collection(facilities));
    sandbox.run(&format!("evaluate {TOWN} {EARLIER}")).succeeds();
    let facilities = sandbox.column("again/demand.geojson", "facility_id");
    assert_eq!(facilities, json!(["a", "a", null, null, "c"]));
    assert_eq!(sandbox.column("again/facilities.geojson", "served_demand"), json!([70, 15]));
}

#[test]
fn an_earlier_plans_capacities_count_only_if_asked_for() {
    let sandbox = town();
    solve(&sandbox, "-p 1 --capacity 66");
    sandbox.write("homes.csv", "x,y,pop\n100,0,60\n101,0,30\n");
    for (option, served, message) in [
        ("", 90, "warning: plan/facilities.geojson gives 1 site a capacity"),
        ("--capacity 30", 30, "another capacity than the options do"),
        ("--capacity-field capacity", 60, "can take up to 66"),
    ] {
        sandbox.run(&format!("evaluate {TOWN} {EARLIER} {option}")).succeeds().says(&[message]);
        assert_eq!(sandbox.json("again/summary.json")["served_demand"], served);
    }
}

#[test]
fn an_earlier_plan_may_be_evaluated_with_the_matrix_of_all_its_candidates() {
    let sandbox = town();
    let rows = "a,west,1\nb,west,2\nc,mid,3\nd,mid,4\ne,mid,30\ne,east,5\n";
    sandbox.write("minutes.csv", format!("from,to,minutes\n{rows}"));
    solve(&sandbox, "-p 2 --candidates plots.csv --matrix minutes.csv");
    sandbox.run(&format!("evaluate {TOWN} --matrix minutes.csv {EARLIER}")).succeeds();
    assert_eq!(sandbox.text("again/allocations.geojson"), sandbox.text("plan/allocations.geojson"));
}

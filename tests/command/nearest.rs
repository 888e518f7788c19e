//! Each point's nearest facility, served or not.

use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::town::{city, solve, town};

const DEMAND: &str = "plan/demand.geojson";

#[test]
fn an_unserved_point_has_its_distance_too() {
    let sandbox = Sandbox::new();
    sandbox.write("homes.csv", "id,lon,lat,pop\nb,10.01,50,200\nd,10.2,50,400\ne,10.3,50,\n");
    sandbox.write("sites.csv", "id,lon,lat\nS1,10.01,50\n");
    sandbox
        .run("evaluate homes.csv --sites sites.csv --demand-field pop -r 2km --out plan")
        .succeeds();
    assert_eq!(sandbox.column(DEMAND, "nearest_facility_id"), json!(["S1", "S1", null]));
    assert_eq!(sandbox.column(DEMAND, "distance"), json!([0.0, null, null]));
    let far = sandbox.column(DEMAND, "nearest_distance")[1].as_f64().unwrap();
    assert_eq!(far.round(), 13_622.0);
}

#[test]
fn it_equals_a_scan_of_all_facilities_where_capacity_sends_people_farther() {
    let sandbox = city();
    let options = "--distance planar --demand-field TOT_POP -r 0.06 --capacity 40000 --patience 1";
    sandbox.run(&format!("solve sacramento-tracts.geojson {options} -p 25 --out plan")).succeeds();
    let facilities = sandbox.features("plan/facilities.geojson");
    let axis = |at: &Value, axis: usize| at["geometry"]["coordinates"][axis].as_f64().unwrap();
    let apart = |a: &Value, b: &Value| (axis(a, 0) - axis(b, 0)).hypot(axis(a, 1) - axis(b, 1));
    let mut sent_farther = 0;
    for point in sandbox.features(DEMAND) {
        let by_distance = |a: &&Value, b: &&Value| apart(a, &point).total_cmp(&apart(b, &point));
        let (nearest, found) =
            (facilities.iter().min_by(by_distance).unwrap(), &point["properties"]);
        assert_eq!(found["nearest_facility_id"], nearest["properties"]["facility_id"]);
        assert!(
            (found["nearest_distance"].as_f64().unwrap() - apart(nearest, &point)).abs() < 1e-9
        );
        let own = &found["facility_id"];
        sent_farther += usize::from(!own.is_null() && *own != found["nearest_facility_id"]);
    }
    assert!(sent_farther > 0);
}

#[test]
fn a_matrix_gives_it_beyond_the_radius_and_null_for_no_route() {
    let sandbox = town();
    let costs = "a,west,1\nb,west,5\nc,west,70\nc,mid,2\nd,west,\nd,mid,3\ne,east,1\ne,mid,60\n";
    sandbox.write("costs.csv", format!("from,to,cost\n{costs}"));
    solve(&sandbox, "--candidates plots.csv --matrix costs.csv -p 1");
    assert_eq!(sandbox.column(DEMAND, "nearest_distance"), json!([1.0, 5.0, 70.0, null, null]));
}

#[test]
fn a_matrix_too_large_to_hold_still_gives_every_nearest_facility() {
    // Points in a row, one apart, with the site at the heavy first one.
    let sandbox = Sandbox::new();
    let point = |at: u32| format!("p{at},{at},0,{}\n", if at == 0 { 900 } else { 1 });
    sandbox.write("row.csv", format!("id,x,y,pop\n{}", (0..500).map(point).collect::<String>()));
    let trip = |at: u32| format!("p{},p{},{}\n", at / 500, at % 500, (at / 500).abs_diff(at % 500));
    let trips: String = (0..500 * 500).map(trip).collect();
    sandbox.write("od.csv", format!("origin_id,destination_id,cost\n{trips}"));
    let solve =
        "solve row.csv --demand-field pop --distance planar --matrix od.csv -p 1 -r 1 --out plan";
    sandbox.run(solve).succeeds();
    let distances = sandbox.column("plan/demand.geojson", "nearest_distance");
    let distances = distances.as_array().unwrap().iter().map(|distance| distance.as_f64());
    assert!(distances.eq((0..500).map(|at| Some(f64::from(at - 1).abs()))));
}

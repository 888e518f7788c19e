//! The files of a plan, and their fields.

use geo::{Distance, Geodesic, Point};
use serde_json::{Value, json};

use crate::common::{Sandbox, collection, point};
use crate::town::{CITY, PLAN_FILES, assert_whole_plan, city, names, numbers, solve, town};

#[test]
fn each_layer_has_its_fields_and_geometry() {
    let sandbox = town();
    solve(&sandbox, "-p 1");
    assert_eq!(names(&sandbox.path("plan")), PLAN_FILES);

    let facility = json!({
        "facility_id": "a", "required": false, "served_demand": 70, "served_points": 2,
        "capacity": null, "mean_distance": 150.0 / 70.0, "max_distance": 5.0,
        "overloaded": false, "servers": 1, "cost": 0, "nearest_demand": 70,
    });
    assert_eq!(sandbox.features("plan/facilities.geojson"), [point([0.0, 0.0], facility)]);
    let line = json!({
        "type": "Feature",
        "properties": {"demand_id": "b", "facility_id": "a", "demand": 30, "distance": 5.0},
        "geometry": {"type": "LineString", "coordinates": [[3.0, 4.0], [0.0, 0.0]]},
    });
    assert_eq!(sandbox.features("plan/allocations.geojson")[1], line);
    let home = json!({
        "id": "b", "x": 3, "y": 4, "pop": 30, "demand_id": "b", "facility_id": "a",
        "served_demand": 30, "distance": 5.0, "service_status": "served",
        "nearest_facility_id": "a", "nearest_distance": 5.0,
    });
    assert_eq!(sandbox.features("plan/demand.geojson")[1], point([3.0, 4.0], home));
}

#[test]
fn the_summary_has_the_figures_and_the_settings() {
    let summary = solve(&town(), "-p 1 --seed 7");
    let expected = json!({
        "format_version": 1, "status": "optimal", "facilities": 1, "served_demand": 70,
        "total_demand": 150, "upper_bound": 70, "gap": 0.0, "mean_distance": 150.0 / 70.0,
        "seed": 7, "warnings": [],
    });
    for (key, value) in expected.as_object().unwrap() {
        assert_eq!(&summary[key], value, "{key}");
    }
    assert!(summary["seconds"].as_f64().unwrap() > 0.0);
    assert_eq!(summary["settings"]["demand"], "homes.csv");
    assert_eq!(summary["settings"]["radius"], "10");
}

#[test]
fn a_city_plan_keeps_its_rules_and_opens_in_gdal() {
    let sandbox = city();
    sandbox.run(&format!("solve {CITY} -p 25 --patience 1 --out plan")).succeeds();
    assert_whole_plan(&sandbox, "plan");
    for layer in ["facilities", "allocations", "demand"] {
        sandbox.assert_opens_in_gdal(&format!("plan/{layer}.geojson"));
    }
    let loads = numbers(&sandbox.column("plan/facilities.geojson", "served_demand"));
    assert!(loads.iter().all(|&load| load <= 59_000.0));
    for line in sandbox.features("plan/allocations.geojson") {
        let ends: [[f64; 2]; 2] =
            serde_json::from_value(line["geometry"]["coordinates"].clone()).unwrap();
        let metres = Geodesic.distance(Point::from(ends[0]), Point::from(ends[1]));
        assert!(metres <= 4_000.001);
        assert!((line["properties"]["distance"].as_f64().unwrap() - metres).abs() < 0.004);
        assert!(line["properties"]["facility_id"].as_str().unwrap().starts_with("06"));
    }

    let summary = sandbox.json("plan/summary.json");
    let [served, bound, gap] =
        ["served_demand", "upper_bound", "gap"].map(|key| summary[key].as_f64().unwrap());
    assert_eq!(summary["total_demand"], 1_796_857);
    assert_eq!(summary["status"], "feasible");
    assert!(served < bound);
    assert_eq!(gap, (bound - served) / bound);
}

#[test]
fn fields_named_like_results_are_kept_under_another_name() {
    let sandbox = Sandbox::new();
    let own = json!({"Distance": "far", "input_distance": 1, "facility_id": "old"});
    sandbox.write("homes.geojson", collection([point([10.0, 50.0], own)]));
    let run = sandbox.run("solve homes.geojson -p 1 -r 1km --out plan").succeeds();
    run.says(&[
        "\"Distance\" as \"input_input_Distance\"",
        "\"facility_id\" as \"input_facility_id\"",
    ]);
    let expected = json!({
        "input_input_Distance": "far", "input_distance": 1, "input_facility_id": "old",
        "demand_id": 1, "facility_id": 1, "served_demand": 1, "distance": 0.0,
        "service_status": "served", "nearest_facility_id": 1, "nearest_distance": 0.0,
    });
    assert_eq!(sandbox.features("plan/demand.geojson")[0]["properties"], expected);
}

#[test]
fn a_line_across_the_antimeridian_is_cut_there() {
    let sandbox = Sandbox::new();
    sandbox.write("islands.csv", "lon,lat,pop\n179.75,-16,5\n-179.75,-17,9\n170,-16,1\n");
    sandbox.run("solve islands.csv --demand-field pop -p 1 -r 200km --out plan").succeeds();
    let halves = json!([[[179.75, -16.0], [180.0, -16.5]], [[-180.0, -16.5], [-179.75, -17.0]]]);
    assert_eq!(
        sandbox.features("plan/allocations.geojson")[0]["geometry"],
        json!({"type": "MultiLineString", "coordinates": halves})
    );
}

#[test]
fn planar_distance_in_a_known_crs_is_in_its_unit_and_the_layers_in_wgs_84() {
    let sandbox = Sandbox::new();
    sandbox.write("feet.csv", "x,y\n6700000,1970000\n6703000,1970000\n6709000,1970000\n");
    sandbox
        .run("solve feet.csv --crs EPSG:2226 --distance planar -p 1 -r 1km --out plan")
        .succeeds();
    assert_eq!(sandbox.json("plan/summary.json")["served_demand"], 2);
    assert_eq!(sandbox.column("plan/facilities.geojson", "max_distance"), json!([3000.0]));
    let place: &Value = &sandbox.features("plan/facilities.geojson")[0]["geometry"]["coordinates"];
    let place = numbers(place);
    assert!((place[0] + 121.5).abs() < 0.1 && (place[1] - 38.57).abs() < 0.1, "{place:?}");
}

#[test]
fn a_plan_that_serves_nobody_still_opens_in_gdal() {
    let sandbox = town();
    assert_eq!(solve(&sandbox, "-p 1 --capacity 1")["served_demand"], 0);
    assert!(sandbox.features("plan/allocations.geojson").is_empty());
    for layer in ["facilities", "allocations", "demand"] {
        sandbox.assert_opens_in_gdal(&format!("plan/{layer}.geojson"));
    }
}

use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::town::{Spot, layer, places, position, town};

const SAMPLE: &str = "porto-alegre/people.csv --demand-field population";
const ON_FOOT: &str = "--roads porto-alegre/roads.osm.pbf --mode walk";

fn sample() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.sample("porto-alegre/people.csv").sample("porto-alegre/roads.osm.pbf");
    sandbox
}

/// Two banks 100 m apart, whose only bridge is 1 km to the east.
fn river() -> Sandbox {
    let banks: &[Spot] = &[(0., 0.), (1000., 0.), (1000., 100.), (0., 100.)];
    let spots = [
        ("west", (0., 0.)),
        ("east", (1000., 100.)),
        ("across", (0., 100.)),
        ("reef", (0., -700.)),
    ];
    let sandbox = town(&spots, &layer(&[(banks, json!({}))]));
    sandbox.write("clinic.csv", places(&[("clinic", (100., -10.))]));
    sandbox
}

const EVALUATE: &str =
    "evaluate places.csv --demand-field people --sites clinic.csv --roads roads --out plan";

#[test]
fn the_far_bank_is_out_of_range_and_nobody_vanishes() {
    let sandbox = river();
    sandbox.run(&format!("{EVALUATE} --mode walk -r 15min")).succeeds().says(&["reef"]);
    let column = |name| sandbox.column("plan/demand.geojson", name);
    assert_eq!(
        column("service_status"),
        json!(["served", "served", "out_of_range", "off_network"])
    );
    assert_eq!(column("distance"), json!([1.32, 12.12, null, null]));
    assert_eq!(column("nearest_distance"), json!([1.32, 12.12, 24.12, null]));
    let summary = sandbox.json("plan/summary.json");
    assert_eq!(summary["distance_unit"], "minutes");
    assert_eq!(summary["total_demand"].as_f64(), Some(40.0));
    assert_eq!(summary["roads"]["off_network_points"], 1);
}

#[test]
fn people_choose_by_road_and_keep_their_routes_to_an_overloaded_facility() {
    let sandbox = river();
    sandbox.write("clinic.csv", places(&[("near", (100., -10.)), ("far", (900., 110.))]));
    let options = "-r 1200m --capacity 15 --allocation nearest --routes";
    sandbox.run(&format!("{EVALUATE} {options}")).succeeds();
    let column = |name| sandbox.column("plan/allocations.geojson", name);
    assert_eq!(column("facility_id"), json!(["near", "far", "far"]));
    assert_eq!(column("overloaded"), json!([false, true, true]));
    let route = &sandbox.features("plan/allocations.geojson")[2]["geometry"]["coordinates"];
    assert_eq!(route.as_array().unwrap().len(), 3, "{route}");
}

#[test]
fn routes_and_areas_follow_the_roads() {
    use geo::Contains;
    let sandbox = river();
    sandbox.run(&format!("{EVALUATE} -r 1200m --routes --areas")).succeeds();
    let lines = sandbox.features("plan/allocations.geojson");
    let east = lines.iter().find(|line| line["properties"]["demand_id"] == "east").unwrap();
    let route: Vec<[f64; 2]> =
        serde_json::from_value(east["geometry"]["coordinates"].clone()).unwrap();
    let expected = [(1000., 100.), (1000., 0.), (100., 0.), (100., -10.)].map(position);
    assert_eq!(route.len(), expected.len(), "{route:?}");
    assert!(
        route.iter().flatten().zip(expected.iter().flatten()).all(|(a, b)| (a - b).abs() < 1e-6)
    );

    sandbox.assert_opens_in_gdal("plan/areas.geojson");
    let area: Value = sandbox.features("plan/areas.geojson")[0]["geometry"].clone();
    let area: geojson::Geometry = serde_json::from_value(area).unwrap();
    let area = geo::Geometry::try_from(area).unwrap();
    let holds = |spot| area.contains(&geo::Point::from(position(spot)));
    assert_eq!(
        [(500., -300.), (900., 110.), (100., 110.), (500., -600.)].map(holds),
        [true, true, false, false]
    );
}

#[test]
fn a_plan_on_the_matrix_is_the_plan_on_the_roads() {
    let sandbox = sample();
    for radius in ["10min", "800m"] {
        sandbox
            .run(&format!("matrix porto-alegre/people.csv {ON_FOOT} -r {radius} --out trips.csv"))
            .succeeds();
        let plan = |travel: &str| {
            sandbox.run(&format!("solve {SAMPLE} -p 4 -r {radius} {travel} --out plan")).succeeds();
            ["facility_id", "distance"].map(|name| sandbox.column("plan/demand.geojson", name))
        };
        assert_eq!(plan("--matrix trips.csv"), plan(ON_FOOT), "{radius}");
    }
}

#[test]
fn trips_do_not_depend_on_the_number_of_threads() {
    let sandbox = sample();
    let table = |threads| {
        let roads = "--roads porto-alegre/roads.osm.pbf --mode drive -r 3min";
        sandbox
            .run(&format!("matrix porto-alegre/people.csv {roads} --threads {threads}"))
            .succeeds()
            .stdout
    };
    let alone = table(1);
    assert!(alone.lines().count() > 3_000);
    assert!(alone == table(3));
}

#[test]
fn a_sweep_on_foot_serves_fewer_than_straight_lines_claim() {
    let sandbox = sample();
    let served = |travel: &str| -> Vec<f64> {
        sandbox.run(&format!("sweep {SAMPLE} -p 2..3 -r 1km {travel} --out sweep")).succeeds();
        let table = sandbox.text("sweep/sweep.csv");
        table.lines().skip(1).map(|row| row.split(',').nth(1).unwrap().parse().unwrap()).collect()
    };
    let (on_foot, straight) = (served(ON_FOOT), served(""));
    assert!(0.0 < on_foot[0] && on_foot[0] < on_foot[1] && on_foot[1] < 0.9 * straight[1]);
}

#[test]
fn with_no_radius_trips_are_in_minutes_if_there_is_a_speed() {
    let sandbox = river();
    for (mode, trips) in [("--mode walk", [1.32, 12.12, 24.12]), ("", [110.0, 1010.0, 2010.0])] {
        sandbox.run(&format!("{EVALUATE} --objective travel {mode} --areas")).succeeds();
        assert_eq!(sandbox.column("plan/allocations.geojson", "distance"), json!(trips));
    }
}

#[test]
fn all_pairs_of_a_large_study_are_refused() {
    let sandbox = river();
    let rows = (0..5_000).map(|at| format!("{at},{},0.0001\n", 30.0 + f64::from(at) * 1e-6));
    sandbox.write("many.csv", format!("id,lon,lat\n{}", rows.collect::<String>()));
    let run = sandbox.run("solve many.csv --roads roads --objective travel -p 2");
    run.is_refused(&["25,000,000 trips", "-r 5km"]);
}

#[test]
fn each_site_reaches_as_far_as_its_own_radius() {
    let sandbox = river();
    let [lon, lat] = position((100., -10.));
    let sites = format!("id,lon,lat,range\nwide,{lon},{lat},30min\nsmall,{lon},{},\n", lat / 2.0);
    sandbox.write("clinic.csv", sites);
    sandbox.run(&format!("{EVALUATE} --mode walk -r 5min --radius-field range")).succeeds();
    let facilities = sandbox.column("plan/demand.geojson", "facility_id");
    assert_eq!(facilities, json!(["small", "wide", "wide", null]));
}

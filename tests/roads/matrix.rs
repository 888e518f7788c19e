use serde_json::json;

use crate::common::Sandbox;
use crate::town::{Trips, layer, places, town};

fn street() -> Sandbox {
    let spots = [
        ("007", (100., 30.)),
        ("\"b, \"\"c\"\"\"", (600., -20.)),
        ("far", (1900., 0.)),
        ("lost", (0., 900.)),
    ];
    town(&spots, &layer(&[(&[(0., 0.), (2000., 0.)], json!({}))]))
}

#[test]
fn a_trip_runs_from_door_to_door_along_one_edge() {
    let trips = Trips::of(&street(), "-r 1km --speed 30km/h");
    assert_eq!(trips.row("007", "b, \"c\""), Some([Some(550.0), Some(1.6), Some(50.0)]));
    assert_eq!(trips.row("007", "007"), Some([Some(0.0); 3]));
    assert_eq!(trips.row("007", "far"), None);
    assert_eq!(trips.row("lost", "lost"), None);
    assert!(trips.run.stdout.starts_with("demand_id,facility_id,metres,minutes,off_road_metres\n"));
    trips.run.says(&["1 point is off the network", "lost", "--max-snap", "5 trips"]);
}

#[test]
fn a_trip_exactly_on_the_radius_is_in_range() {
    assert_eq!(Trips::of(&street(), "-r 550m").metres("007", "b, \"c\""), Some(550));
    assert_eq!(Trips::of(&street(), "-r 549.9m").metres("007", "b, \"c\""), None);
}

#[test]
fn max_snap_brings_a_far_place_onto_the_network() {
    let trips = Trips::of(&street(), "-r 2km --max-snap 1km");
    assert_eq!(trips.row("lost", "007"), Some([Some(1030.0), None, Some(930.0)]));
    trips.run.says(&["minutes are empty"]);
}

#[test]
fn candidates_off_the_network_and_points_out_of_range_are_named() {
    let sandbox = street();
    sandbox.write("sites.csv", places(&[("depot", (0., 0.)), ("reef", (0., -800.))]));
    let trips = Trips::of(&sandbox, "-r 1km --candidates sites.csv");
    assert_eq!(trips.metres("007", "depot"), Some(130));
    trips.run.says(&["1 site is off the network", "reef", "1 point has no site in range", "far"]);
}

#[test]
fn a_failed_run_leaves_the_earlier_table_and_no_input_is_overwritten() {
    let sandbox = street();
    sandbox.run("matrix places.csv --roads roads -r 1km --out trips.csv").succeeds();
    let table = sandbox.text("trips.csv");
    sandbox.run("matrix places.csv --roads roads -r 5min --out trips.csv").exits(2);
    assert_eq!(sandbox.text("trips.csv"), table);
    sandbox.run("matrix places.csv --roads roads -r 1km --out roads").exits(2);
}

#[test]
fn with_no_radius_every_pair_is_listed() {
    let trips = Trips::of(&street(), "");
    assert_eq!(trips.metres("007", "far"), Some(1830));
    trips.run.says(&["9 trips"]);
}

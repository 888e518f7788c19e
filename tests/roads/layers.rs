use serde_json::{Value, json};

use crate::town::{Spot, Trips, layer, town};

const ENDS: [(&str, Spot); 2] = [("a", (0., 0.)), ("b", (1000., 0.))];
const DIRECT: &[Spot] = &[(0., 0.), (1000., 0.)];
const OUT: &[Spot] = &[(0., 0.), (0., 300.), (500., 300.)];
const BACK: &[Spot] = &[(500., 300.), (1000., 300.), (1000., 0.)];
const SPUR: &[Spot] = &[(500., 300.), (500., 310.)];

#[test]
fn the_whole_column_tells_what_a_one_way_mark_means() {
    let (along, against, both, closed) = ([1000, 1600], [1600, 1000], [1000; 2], [1600; 2]);
    for (direct, two_way, spur, expected) in [
        (json!("FT"), json!(null), json!(null), along),
        (json!("tf"), json!(""), json!(""), against),
        (json!("N"), json!(null), json!("FT"), closed),
        (json!("N"), json!("N"), json!("Y"), both),
        (json!("T"), json!("B"), json!("F"), against),
        (json!("T"), json!("F"), json!("F"), along),
        (json!(true), json!(false), json!(false), along),
        (json!(-1.0), json!(0), json!(1), against),
        (json!("yes"), json!("no"), json!("-1"), along),
    ] {
        let marked = |mark: &Value| json!({"dir": mark});
        let lines = [
            (DIRECT, marked(&direct)),
            (OUT, marked(&two_way)),
            (BACK, marked(&two_way)),
            (SPUR, marked(&spur)),
        ];
        let sandbox = town(&ENDS, &layer(&lines));
        let trips = Trips::of(&sandbox, "-r 5km --oneway-field DIR");
        let found = [trips.metres("a", "b").unwrap(), trips.metres("b", "a").unwrap()];
        assert_eq!(found, expected, "{direct} among {two_way} and {spur}");
        trips.run.says(&["\"dir\" is read as"]);

        let outward = Trips::of(&sandbox, "-r 5km --oneway-field dir --direction from-facility");
        assert_eq!(outward.metres("a", "b"), Some(expected[1]));
        assert_eq!(Trips::of(&sandbox, "-r 5km").metres("b", "a"), Some(1000));
    }
}

#[test]
fn speeds_come_from_the_field_then_the_option_then_the_mode() {
    let seconds = |field: &str, value: Value, options: &str| {
        let sandbox = town(&ENDS, &layer(&[(DIRECT, json!({field: value}))]));
        Trips::of(&sandbox, &format!("-r 1h --speed-field {field} {options}"))
            .seconds("a", "b")
            .unwrap()
    };
    assert_eq!(seconds("speed", json!(60), "--speed 10km/h"), 60);
    assert_eq!(seconds("speed", json!("7,5"), ""), 480);
    assert_eq!(seconds("speed", json!("25 mph"), ""), 89);
    assert_eq!(seconds("SPEED_MPH", json!(25), ""), 89);
    assert_eq!(seconds("speed", json!(null), "--speed 10km/h --mode walk"), 360);
    assert_eq!(seconds("speed", json!(0), "--mode walk"), 720);
}

#[test]
fn ends_join_across_small_gaps_but_crossing_lines_are_a_bridge() {
    let trip = |side: &[Spot]| {
        let roads = layer(&[(DIRECT, json!({})), (side, json!({}))]);
        Trips::of(&town(&[ENDS[0], ("c", *side.last().unwrap())], &roads), "-r 5km")
    };
    for (side, metres) in [
        (&[(1000.03, 0.03), (1000., 900.)], 1900),
        (&[(400., 0.), (400., 900.)], 1300),
        (&[(400., 0.2), (400., 900.)], 1300),
        (&[(400., -0.2), (400., 900.)], 1300),
    ] {
        let trips = trip(side);
        assert_eq!(trips.metres("a", "c"), Some(metres), "{side:?}");
        trips.run.says(&["1 gap is closed", "feature "]);
    }
    for side in [&[(400., -50.), (400., 900.)], &[(400., 2.), (400., 900.)]] {
        let trips = trip(side);
        assert_eq!(trips.metres("a", "c"), None, "{side:?}");
        assert!(!trips.run.stderr.contains("gap"));
    }
}

#[test]
fn a_ring_whose_ends_just_miss_is_closed() {
    let ring: &[Spot] = &[(0., 0.), (1000., 0.), (1000., 500.), (0., 500.), (0., 0.05)];
    let sandbox = town(&[("a", (100., 0.)), ("b", (0., 100.))], &layer(&[(ring, json!({}))]));
    assert_eq!(Trips::of(&sandbox, "-r 5km").metres("a", "b"), Some(200));
}

#[test]
fn every_format_and_crs_gives_the_same_trips() {
    let lines =
        [(DIRECT, json!({"dir": "FT"})), (OUT, json!({"dir": "B"})), (BACK, json!({"dir": "B"}))];
    let sandbox = town(&ENDS, &layer(&lines));
    for (file, more, options) in [
        ("roads.gpkg", "-t_srs EPSG:32636 -nlt MULTILINESTRING -dim XYZ", ""),
        ("roads.shp", "-t_srs EPSG:3857", ""),
        ("roads.fgb", "", ""),
        ("roads.kml", "", ""),
        ("roads.csv", "-t_srs EPSG:32636 -lco GEOMETRY=AS_WKT", "--roads-crs EPSG:32636"),
    ] {
        let arguments: Vec<&str> = more.split_whitespace().chain([file, "roads"]).collect();
        sandbox.tool("ogr2ogr", &arguments).succeeds();
        let trips =
            Trips::of(&sandbox, &format!("--roads {file} -r 5km --oneway-field dir {options}"));
        assert_eq!(
            [trips.metres("a", "b"), trips.metres("b", "a")],
            [Some(1000), Some(1600)],
            "{file}"
        );
        assert!(!trips.run.stderr.to_lowercase().contains("warning"), "{}", trips.run.stderr);
    }
}

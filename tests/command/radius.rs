//! A radius in any unit, and the warnings of one that decides nothing.

use crate::common::Sandbox;
use crate::town::{city, town};

/// The warnings of a run that succeeds, as one text.
#[track_caller]
fn warnings(sandbox: &Sandbox, arguments: &str) -> String {
    let run = sandbox.run(&format!("{arguments} --patience 1")).succeeds();
    let warnings: Vec<String> =
        serde_json::from_value(run.json()["summary"]["warnings"].take()).unwrap();
    warnings.join("\n")
}

#[test]
fn every_unit_gives_the_same_reach() {
    let sandbox = Sandbox::new();
    // On the equator, 0.01 degrees are 1,113.2 m.
    sandbox.write("homes.csv", "lon,lat\n30,0\n30.01,0\n");
    for (radii, served) in [
        (["1114", "1114m", "1.114km", "0.692mi", "3653ft"], 2),
        (["1113", "1113m", "1.113km", "0.691mi", "3652ft"], 1),
    ] {
        for radius in radii {
            let run = sandbox.run(&format!("solve homes.csv -p 1 -r {radius}")).succeeds();
            assert_eq!(run.json()["summary"]["served_demand"], served, "{radius}");
        }
    }
}

#[test]
fn a_forgotten_unit_gets_a_warning_with_the_scale_of_the_place() {
    let warning = warnings(&city(), "solve sacramento-tracts.geojson -p 2 -r 5");
    for phrase in ["5 m is so small", "403 points", "nearest site is", "A bare number is metres"] {
        assert!(warning.contains(phrase), "{warning}");
    }
}

#[test]
fn the_warnings_begin_exactly_where_the_radius_stops_mattering() {
    let sandbox = Sandbox::new();
    // The one close pair, and the two ends, lie where a sample of the sites would miss them.
    let mut places: Vec<i32> = (1..=40).map(|step| step * 10).collect();
    places.splice(1..1, [0, 203, 1000]);
    let rows: String = places.iter().map(|x| format!("{x},7\n")).collect();
    sandbox.write("homes.csv", format!("x,y\n{rows}"));
    for (radius, small, large) in
        [(2.9, true, false), (3.0, false, false), (999.0, false, false), (1000.0, false, true)]
    {
        let text =
            warnings(&sandbox, &format!("solve homes.csv --distance planar -p 1 -r {radius}"));
        assert_eq!(
            (text.contains("so small"), text.contains("so large")),
            (small, large),
            "{text}"
        );
    }
}

#[test]
fn candidates_and_matrices_get_the_same_warnings() {
    let sandbox = town();
    let row = |home| ["west", "mid", "east"].map(|plot| format!("{home},{plot},500\n")).concat();
    sandbox.write(
        "costs.csv",
        format!("from,to,cost\n{}", ["a", "b", "c", "d", "e"].map(row).concat()),
    );
    for travel in ["", "--matrix costs.csv"] {
        let solve =
            format!("solve homes.csv --distance planar --candidates plots.csv -p 1 {travel}");
        let small = warnings(&sandbox, &format!("{solve} -r 1"));
        assert!(small.contains("none of the 5 points can travel to any of the 3 sites"), "{small}");
        let large = warnings(&sandbox, &format!("{solve} -r 500"));
        assert!(large.contains("all 5 points are in range of all 3 sites"), "{large}");
    }
}

#[test]
fn a_planar_radius_in_degrees_gets_a_warning() {
    let solve = "solve sacramento-tracts.geojson --crs EPSG:4326 --distance planar -p 1 -r 0.05";
    assert!(warnings(&city(), solve).contains("0.05 degrees"));
}

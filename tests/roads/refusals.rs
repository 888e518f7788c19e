use serde_json::json;

use crate::common::{Sandbox, collection, point};
use crate::town::{Spot, extract, layer, places, town};

const ENDS: [(&str, Spot); 2] = [("a", (0., 0.)), ("b", (1000., 0.))];
const STREET: &[Spot] = &[(0., 0.), (1000., 0.)];

#[track_caller]
fn assert_refused(roads: &str, options: &str, phrases: &[&str]) {
    let sandbox = town(&ENDS, roads);
    sandbox
        .run(&format!("solve places.csv -p 1 --roads roads {options} --out plan"))
        .is_refused(phrases);
    assert!(!sandbox.path("plan").exists());
}

#[test]
fn options_that_do_not_fit_the_roads_are_refused_by_name() {
    let (osm, lines) = (extract(&[(STREET, "highway=path")], &[]), layer(&[(STREET, json!({}))]));
    assert_refused(&osm, "-r 1km", &["OpenStreetMap", "--mode walk"]);
    assert_refused(&osm, "-r 1km --mode walk --oneway-field x", &["--oneway-field", "line layer"]);
    assert_refused(&lines, "-r 5min", &["--mode, --speed or --speed-field"]);
    assert_refused(&lines, "-r 1km --distance planar", &["--distance planar", "--roads"]);
    assert_refused(&lines, "-r 1km --matrix places.csv", &["--roads", "--matrix"]);
    let sandbox = town(&ENDS, &lines);
    for option in ["--mode walk", "--routes", "--max-snap 1km", "--speed-field x"] {
        let name = option.split(' ').next().unwrap();
        sandbox
            .run(&format!("solve places.csv -p 1 -r 1km {option}"))
            .is_refused(&[name, "--roads"]);
    }
    sandbox.run("matrix places.csv -r 1km").is_refused(&["--roads"]);
}

#[test]
fn roads_of_another_city_or_in_the_wrong_crs_are_refused() {
    let elsewhere: &[Spot] = &[(300_000., 0.), (301_000., 0.)];
    let osm = extract(&[(elsewhere, "highway=path")], &[]);
    assert_refused(&osm, "-r 1km --mode walk", &["longitude 32.70", "300 km from the demand"]);
    let lines = layer(&[(STREET, json!({}))]);
    assert_refused(&lines, "-r 1km --roads-crs EPSG:32636", &["UTM zone 36N", "--roads-crs"]);
    let projected = lines.replace("[30.0,0.0]", "[500000,4000000]");
    assert_refused(&projected, "-r 1km", &["feature 1", "500000", "--roads-crs"]);
    let beside = layer(&[(&[(0., 900.), (1000., 900.)], json!({}))]);
    assert_refused(&beside, "-r 1km", &["all are off the network", "--max-snap"]);
}

#[test]
fn a_file_with_no_usable_road_is_refused() {
    let paths = extract(&[(STREET, "highway=footway")], &[]);
    assert_refused(&paths, "-r 1km --mode drive", &["no road", "by car", "--mode"]);
    assert_refused(&collection([point([30.0, 0.0], json!({}))]), "-r 1km", &["has no lines"]);
    let closed = layer(&[(STREET, json!({"dir": "closed"}))]);
    assert_refused(&closed, "-r 1km --oneway-field dir", &["no usable road"]);
}

#[test]
fn a_bad_value_is_named_with_its_feature() {
    let roads = layer(&[
        (STREET, json!({"v": 30, "w": 30, "dir": "B"})),
        (STREET, json!({"v": -5, "dir": "north"})),
    ]);
    assert_refused(&roads, "-r 5min --speed-field v", &["feature 2", "-5", "km/h"]);
    assert_refused(&roads, "-r 5min --speed-field w", &["feature 2", "--speed"]);
    assert_refused(&roads, "-r 1km --oneway-field dir", &["feature 2", "north", "FT/TF/N"]);
    assert_refused(&roads, "-r 1km --oneway-field way", &["--oneway-field", "dir"]);
}

#[test]
fn cut_off_xml_is_refused() {
    let whole = extract(&[(STREET, "highway=path"), (&[(0., 0.), (0., 9.)], "highway=path")], &[]);
    for end in [whole.find("<way").unwrap(), whole.rfind("<way").unwrap(), whole.len() - 20] {
        assert_refused(&whole[..end], "-r 1km --mode walk", &["roads is cut off"]);
    }
    let timed_out =
        whole.replace("</osm>", "<remark>runtime error: Query timed out</remark></osm>");
    assert_refused(&timed_out, "-r 1km --mode walk", &["cut off", "timed out"]);
}

#[test]
fn a_cut_off_or_damaged_pbf_is_refused() {
    let sandbox = Sandbox::new();
    let name = "porto-alegre/roads.osm.pbf";
    let whole = std::fs::read(sandbox.sample(name).path(name)).unwrap();
    sandbox.write("places.csv", places(&[]) + "a,-51.2,-30.05,1\n");
    // Each block starts with the length of its header, which starts with its kind.
    let starts = (6..whole.len()).filter(|&at| whole[at..].starts_with(b"OSMData"));
    let starts: Vec<usize> = starts.map(|at| at - 6).collect();
    let (second, third, last) = (starts[0], starts[1], starts[starts.len() - 1]);
    let mut damaged = whole.clone();
    damaged[second + 200..second + 300].fill(0xFF);
    let cuts = [20, second, third, third + 2, third + 9, whole.len() / 2, last, whole.len() - 1];
    for content in cuts.map(|end| &whole[..end]).into_iter().chain([&damaged[..]]) {
        sandbox.write("cut.osm.pbf", content);
        let run = sandbox.run("matrix places.csv --roads cut.osm.pbf --mode walk -r 1km");
        run.is_refused(&["cut.osm.pbf", "cut off", "download it again"]);
    }
    sandbox.write("page.osm.pbf", "<html>Not found</html>");
    sandbox
        .run("matrix places.csv --roads page.osm.pbf --mode walk -r 1km")
        .is_refused(&["web page"]);
}

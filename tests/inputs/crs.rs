//! Coordinate reference systems.

use serde_json::{Value, json};

use crate::common::{Run, Sandbox};
use crate::town::*;

/// The town in a CRS, with this `crs` member in place of GDAL's.
fn labelled(crs: &str, member: Value) -> String {
    let bytes = ogr2ogr(geojson(), "out.geojson", &format!("-t_srs {crs}"));
    let mut layer: Value = serde_json::from_slice(&bytes).unwrap();
    layer["crs"] = member;
    layer.to_string()
}

fn named(name: &str) -> Value {
    json!({"type": "name", "properties": {"name": name}})
}

#[test]
fn any_crs_that_ogr2ogr_writes_gives_the_same_distances() {
    let distances = |sandbox: &Sandbox| sandbox.column("plan/allocations.geojson", "distance");
    let expected = distances(&same_plan(geojson(), "").0);
    // Feet, Web Mercator, UTM, latitude first, and northing first.
    for code in [2226, 3857, 32610, 4269, 32661] {
        let (sandbox, _) =
            solve(ogr2ogr(geojson(), "o.geojson", &format!("-t_srs EPSG:{code}")), "");
        assert_town_plan(&sandbox);
        assert_near(&sandbox.features(DEMAND)[6]["geometry"]["coordinates"], BLOCKS[6].at, 1e-7);
        let found = distances(&sandbox);
        for index in 0..6 {
            let error = found[index].as_f64().unwrap() - expected[index].as_f64().unwrap();
            assert!(error.abs() < 0.011, "EPSG:{code} is {error} m off");
        }
        if code == 2226 {
            assert_layers_open_in_gdal(&sandbox);
        }
    }
}

#[test]
fn old_spellings_of_the_crs_member() {
    let mut layer: Value = serde_json::from_str(&labelled("EPSG:3857", Value::Null)).unwrap();
    for member in [
        named("EPSG:3857"),
        named("epsg:3857"),
        named("urn:ogc:def:crs:EPSG::3857"),
        named("urn:ogc:def:crs:EPSG:6.18.3:3857"),
        named("http://www.opengis.net/def/crs/EPSG/0/3857"),
        named("ESRI:102100"),
        named("EPSG:102100"),
        named("EPSG:900913"),
        json!({"type": "EPSG", "properties": {"code": 3857}}),
        json!({"type": "OGC", "properties": {"urn": "urn:ogc:def:crs:EPSG::3857"}}),
        json!({"type": "link", "properties": {"href": "ref/epsg/3857/proj4/", "type": "proj4"}}),
        json!({"wkid": 102100, "latestWkid": 3857}),
        json!("EPSG:3857"),
    ] {
        layer["crs"] = member;
        same_plan(layer.to_string(), "");
    }
}

#[test]
fn x_comes_first_whatever_the_axis_order() {
    for name in ["EPSG:4326", "urn:ogc:def:crs:EPSG::4979", "urn:ogc:def:crs:OGC:1.3:CRS84"] {
        same_plan(geojson().replacen('{', &format!("{{\"crs\":{},", named(name)), 1), "");
    }
}

#[test]
fn the_option_takes_what_proj_reads_and_outranks_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("town", labelled("EPSG:32610", named("EPSG:3857")));
    let wkt = sandbox.tool("gdalsrsinfo", &["-o", "wkt_esri", "EPSG:32610"]).succeeds().stdout;
    let utm = "+proj=utm +zone=10 +datum=WGS84";
    for crs in ["EPSG:32610", "32610", "EPSG:32610+5773", "WGS 84 / UTM zone 10N", utm, &wkt] {
        let mut command = sandbox.command(&format!("solve town {SOLVE} --crs"));
        Run::of(command.arg(crs)).succeeds().says(&["Pseudo-Mercator", "as --crs says"]);
        assert_near(&sandbox.features(DEMAND)[0]["geometry"]["coordinates"], BLOCKS[0].at, 1e-7);
    }
}

#[test]
fn an_unknown_crs_is_refused_in_our_words_alone() {
    for crs in ["EPSG:999999", "foo", "EPSG:4978", "+proj=nonsense"] {
        let (_, run) = solve(geojson(), &format!("--crs {crs}"));
        let run = run.is_refused(&["--crs", crs, "EPSG:2226"]);
        assert!(!run.stderr.contains("proj_"), "PROJ's log leaked: {}", run.stderr);
    }
    let text = labelled("EPSG:32610", named("our grid"));
    refused(&text, "", &["crs member \"our grid\"", "--crs"]);
    same_plan(&text, "--crs EPSG:32610");
}

#[test]
fn two_crs_in_one_file_are_refused() {
    let text = labelled("EPSG:32610", named("EPSG:32610")) + &labelled("EPSG:3857", named("3857"));
    refused(text, "", &["more than one CRS", "UTM zone 10N", "Pseudo-Mercator"]);
}

#[test]
fn another_projs_data_and_settings_change_nothing() {
    let sandbox = Sandbox::new();
    // A GeoPackage is a SQLite database, and so stands for a proj.db of another layout.
    sandbox.write("other/proj.db", ogr2ogr(geojson(), "out.gpkg", ""));
    sandbox.write("town", ogr2ogr(geojson(), "out.geojson", "-t_srs EPSG:26710"));
    let plan_with = |name: &str, value: &str| {
        let mut command = sandbox.command(&format!("solve town {SOLVE} --progress json"));
        let run = Run::of(command.env(name, value)).succeeds();
        assert!(run.stderr.lines().all(|line| line.starts_with('{')), "{}", run.stderr);
        assert_town_plan(&sandbox);
        sandbox.text(DEMAND)
    };
    let expected = plan_with("PROJ_DEBUG", "3");
    for name in ["PROJ_LIB", "PROJ_DATA"] {
        // The second is where Debian's GDAL has its own, older PROJ.
        for folder in ["other", "/usr/share/proj", "missing"] {
            assert_eq!(plan_with(name, folder), expected);
        }
    }
    assert_eq!(plan_with("PROJ_NETWORK", "ON"), expected);
}

#[test]
fn projected_coordinates_with_no_crs_are_refused() {
    let text = labelled("EPSG:32610", Value::Null);
    refused(&text, "", &["town, feature 1", "names no CRS", "--crs", "--distance planar"]);
    same_plan(&text, "--crs EPSG:32610");
    refused(labelled("EPSG:32610", named("EPSG:4326")), "", &["said to be WGS 84", "--crs"]);
}

#[test]
fn planar_coordinates_with_no_true_crs_stay_as_given() {
    for member in [Value::Null, named("urn:ogc:def:crs:OGC:1.3:CRS84")] {
        let (sandbox, text) = (Sandbox::new(), labelled("EPSG:32610", member));
        let command = "solve town -p 2 -r 1000 --demand-field pop --distance planar --out plan";
        sandbox.write("town", text).run(command).succeeds();
        assert_town_plan(&sandbox);
        let geometry = |layer| sandbox.features(layer)[0]["geometry"].clone();
        assert_eq!(geometry(DEMAND), geometry("town"));
        assert_layers_open_in_gdal(&sandbox);
    }
}

#[test]
fn candidates_come_in_their_own_crs() {
    let demand = ogr2ogr(geojson(), "out.geojson", "-t_srs EPSG:32610");
    for distance in ["ground", "planar"] {
        let sandbox = Sandbox::new();
        sandbox.write("town", &demand).write("wgs84", csv());
        sandbox.write("feet", ogr2ogr(geojson(), "o.csv", "-t_srs EPSG:2226 -lco GEOMETRY=AS_XY"));
        let solve = |candidates: &str| {
            let options = format!("--distance {distance} --candidates {candidates}");
            sandbox.run(&format!("solve town -p 2 -r 1000 --demand-field pop --out plan {options}"))
        };
        solve("feet").is_refused(&["feet, line 2", "--candidate-crs", "EPSG:32610"]);
        for candidates in ["wgs84", "feet --candidate-crs EPSG:2226"] {
            solve(candidates).succeeds();
            assert_town_plan(&sandbox);
            let facility = &sandbox.features("plan/facilities.geojson")[0];
            assert_near(&facility["geometry"]["coordinates"], BLOCKS[0].at, 1e-7);
        }
    }
}

#[test]
fn a_crs_that_does_not_suit_the_coordinates_gets_a_warning() {
    let (sandbox, run) = solve(geojson(), "--crs EPSG:32610");
    assert_warns(&sandbox, run, &["UTM zone 10N", "look like longitude and latitude"]);
    let (sandbox, run) = solve(labelled("EPSG:2226", Value::Null), "--crs EPSG:26942");
    assert_warns(&sandbox, run, &["far outside the area", "--crs"]);
}

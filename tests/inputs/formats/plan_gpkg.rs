//! `--format gpkg`, as GDAL sees it.

use serde_json::{Value, json};

use super::with_town;
use crate::common::{Sandbox, collection, point};

const PLAN: &str = "plan/plan.gpkg";

/// A layer of the package as GeoJSON, once GDAL has read all of it without a complaint.
fn layer(sandbox: &Sandbox, name: &str, options: &str) -> Value {
    sandbox.assert_opens_in_gdal(PLAN);
    let arguments = options.split_whitespace().chain(["-f", "GeoJSON", "/vsistdout/", PLAN, name]);
    sandbox.tool("ogr2ogr", &arguments.collect::<Vec<_>>()).succeeds().json()
}

/// Equal, but for the last digits of numbers.
fn is_close(a: &Value, b: &Value) -> bool {
    match (a, b) {
        (Value::Array(a), Value::Array(b)) => {
            a.len() == b.len() && a.iter().zip(b).all(|(a, b)| is_close(a, b))
        }
        (Value::Object(a), Value::Object(b)) => {
            a.len() == b.len()
                && a.iter().all(|(key, a)| b.get(key).is_some_and(|b| is_close(a, b)))
        }
        _ => a.as_f64().zip(b.as_f64()).map_or(a == b, |(a, b)| (a - b).abs() < 1e-7),
    }
}

#[test]
fn the_layers_are_those_of_the_geojson_in_the_demands_crs() {
    let sandbox = with_town();
    for (file, crs, code) in [
        ("a.shp", "EPSG:2226", Some("EPSG::2226")),
        ("b.shp", "EPSG:4326", Some("CRS84")),
        ("c.shp", "ESRI:54009", Some("ESRI::54009")),
        ("d.gpkg", "+proj=laea +lat_0=38 +lon_0=-121 +datum=WGS84", None),
        ("e.gpkg", "EPSG:8857", Some("EPSG::8857")),
    ] {
        sandbox.tool("ogr2ogr", &["-t_srs", crs, file, "town.geojson"]).succeeds();
        sandbox.solve_town(&format!("{file} --format gpkg --capacity 9000")).succeeds();
        for name in ["facilities", "allocations", "demand"] {
            let named = layer(&sandbox, name, "")["crs"].to_string();
            assert!(code.is_none_or(|code| named.contains(code)), "{named} for {crs}");
            let found = &layer(&sandbox, name, "-t_srs EPSG:4326")["features"];
            let expected = &sandbox.json(&format!("plan/{name}.geojson"))["features"];
            assert!(is_close(found, expected), "{crs}:\n{found}\n{expected}");
        }
    }
}

#[test]
fn its_facilities_can_be_evaluated_but_not_over_themselves() {
    let sandbox = with_town();
    sandbox.solve_town("town.csv --format gpkg").succeeds();
    let evaluate = format!("evaluate town.csv --sites {PLAN}|layername=facilities -r 1km");
    sandbox.run(&format!("{evaluate} --demand-field pop --out again")).succeeds();
    assert_eq!(sandbox.column("again/facilities.geojson", "facility_id"), json!([11, 14]));
    sandbox.run(&format!("{evaluate} --out plan")).is_refused(&["plan.gpkg"]);
}

#[test]
fn fields_that_sql_would_trip_over() {
    let values = |fid, mixed| json!({"fid": fid, "geom": 1, "Pop": 2, "pop": 3, "a\"b": [1], "": true, "mixed": mixed});
    let features = [values("x", json!(7)), values("x", json!("007"))];
    let sandbox = Sandbox::new();
    let bare = point([10.002, 50.0], json!({"pop": 0.5}));
    let features = [10.0, 10.001].into_iter().zip(features).map(|(x, own)| point([x, 50.0], own));
    sandbox.write("a.geojson", collection(features.chain([bare])));
    sandbox.solve_town("a.geojson --format gpkg").succeeds();
    let features = &layer(&sandbox, "demand", "")["features"];
    let column = |name: &str| json!([0, 1, 2].map(|row| &features[row]["properties"][name]));
    assert_eq!(column("input_fid"), json!(["x", "x", null]));
    assert_eq!(column("mixed"), json!(["7", "007", null]));
    assert_eq!(column("geom"), json!([1, 1, null]));
    assert_eq!((column("Pop"), column("pop_2")), (json!([2, 2, null]), json!([3.0, 3.0, 0.5])));
}

#[test]
fn polygons_with_no_crs_keep_their_coordinates() {
    let square = |x: i32| json!([[[x, 0], [x + 2, 0], [x + 2, 2], [x, 2], [x, 0]]]);
    let feature = |kind, coordinates| {
        let geometry = json!({"type": kind, "coordinates": coordinates});
        json!({"type": "Feature", "properties": {}, "geometry": geometry})
    };
    let both = [feature("Polygon", square(0)), feature("MultiPolygon", json!([square(900)]))];
    let sandbox = Sandbox::new();
    sandbox.write("a.geojson", collection(both));
    // The second run replaces the first one's package.
    for _ in 0..2 {
        sandbox
            .run("solve a.geojson -p 2 -r 5 --distance planar --format gpkg --out plan")
            .succeeds();
    }
    let geometry = &layer(&sandbox, "demand", "")["features"][0]["geometry"];
    assert!(is_close(geometry, &json!({"type": "MultiPolygon", "coordinates": [square(0)]})));
    let listing = sandbox.tool("ogrinfo", &[PLAN]).succeeds().stdout;
    assert!(listing.contains("allocations (Line String)"), "{listing}");
}

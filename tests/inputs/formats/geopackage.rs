//! GeoPackages as GDAL and QGIS leave them.

use rusqlite::Connection;
use serde_json::json;

use super::with_town;
use crate::common::Sandbox;
use crate::town;

const LINE: &str = "WKT,name\n\"LINESTRING (-121.5 38.5, -121.4 38.6)\",High Street\n";

#[test]
fn several_layers_need_a_name() {
    let sandbox = with_town();
    sandbox.make("ogr2ogr -nln few -limit 2 all.gpkg town.geojson");
    sandbox.make("ogr2ogr -update -nln Blöcke all.gpkg town.geojson");
    sandbox.solve_town("all.gpkg").is_refused(&["2 layers", "\"few\"", "\"Blöcke\"", "--layer"]);
    sandbox.solve_town("all.gpkg --layer x").is_refused(&["no layer \"x\"", "\"few\""]);
    sandbox.solve_town("town.csv --candidates all.gpkg").is_refused(&["--candidate-layer"]);
    sandbox.gives_town("all.gpkg --layer BLÖCKE");
    sandbox.gives_town("all.gpkg|layername=Blöcke");
}

#[test]
fn the_only_layer_of_places_is_taken_beside_lines_tables_and_styles() {
    let sandbox = with_town();
    sandbox.write("roads.csv", LINE).make("ogr2ogr -nlt LINESTRING all.gpkg roads.csv");
    sandbox.make("ogr2ogr -update -nln blocks all.gpkg town.geojson");
    sandbox.make("ogr2ogr -update -nln layer_styles all.gpkg town.csv");
    sandbox.make("ogr2ogr -update -nln counts all.gpkg town.csv");
    sandbox.gives_town("all.gpkg").says(&["\"blocks\" is read", "--layer"]);
    // A table's coordinates are found as a CSV's are.
    sandbox.gives_town("all.gpkg --layer counts");
    sandbox.solve_town("all.gpkg --layer roads").is_refused(&["feature 1", "is a line"]);
}

#[test]
fn values_keep_their_types() {
    let extra = json!({"code": "007", "open": true, "share": 0.25, "big": 9007199254740993_i64, "day": "2024-02-29"});
    let text = town::geojson_with(|_, feature| {
        feature["properties"].as_object_mut().unwrap().extend(extra.as_object().unwrap().clone());
    });
    let sandbox = Sandbox::new();
    sandbox.write("town.geojson", text);
    for (file, options) in
        [("a.gpkg", ""), ("a.fgb", "-lco SPATIAL_INDEX=NO"), ("a.shp", "-lco ENCODING=UTF-8")]
    {
        sandbox.make(&format!("ogr2ogr {options} {file} town.geojson")).gives_town(file);
        for (name, value) in extra.as_object().unwrap() {
            let found = &sandbox.column(town::DEMAND, name)[0];
            // GDAL writes a shapefile's flags as 0 and 1, and a FlatGeobuf's days with a time.
            let is_rewritten =
                matches!((file, name.as_str()), ("a.shp", "open") | ("a.fgb", "day"));
            assert!(found == value || is_rewritten, "{name} is {found} in {file}");
        }
    }
}

#[test]
fn an_arc_is_followed() {
    let sandbox = Sandbox::new();
    let disc = "CURVEPOLYGON (CIRCULARSTRING (499900 4000000,500100 4000000,499900 4000000))";
    sandbox.write("disc.csv", format!("WKT,pop\n\"{disc}\",5\n"));
    sandbox.make("ogr2ogr -a_srs EPSG:32610 disc.gpkg disc.csv");
    sandbox.run("solve disc.gpkg -p 1 -r 1km --out plan").succeeds();
    let centre = &sandbox.features("plan/facilities.geojson")[0]["geometry"]["coordinates"];
    town::assert_near(centre, [-123.0, 36.144718], 1e-6);
    let ring = &sandbox.features(town::DEMAND)[0]["geometry"]["coordinates"][0];
    assert!(ring.as_array().unwrap().len() > 80);
}

#[test]
fn edits_that_qgis_has_not_yet_merged_are_read_and_nothing_is_left_behind() {
    let sandbox = with_town();
    sandbox.make("ogr2ogr -lco SPATIAL_INDEX=NO -nln blocks a#1%.gpkg town.geojson");
    let editor = Connection::open(sandbox.path("a#1%.gpkg")).unwrap();
    editor.execute_batch("PRAGMA journal_mode = WAL; UPDATE blocks SET pop = pop + 1").unwrap();
    sandbox.solve_town("a#1%.gpkg").succeeds();
    assert_eq!(sandbox.json("plan/summary.json")["served_demand"], 9198 + 6);
    drop(editor);
    sandbox.solve_town("a#1%.gpkg").succeeds();
    assert!(!sandbox.path("a#1%.gpkg-wal").exists() && !sandbox.path("a#1%.gpkg-shm").exists());
}

#[test]
fn an_undefined_crs_is_no_crs() {
    let sandbox = with_town();
    sandbox.make("ogr2ogr -t_srs EPSG:2226 feet.shp town.geojson").remove("feet.prj");
    sandbox.make("ogr2ogr feet.gpkg feet.shp").solve_town("feet.gpkg").is_refused(&["--crs"]);
    sandbox.solve_town("feet.gpkg --crs EPSG:2226").succeeds();
    town::assert_town_plan(&sandbox);
}

#[test]
fn other_databases() {
    let sandbox = with_town();
    sandbox.make("ogr2ogr -f SQLite town.sqlite town.geojson");
    sandbox.solve_town("town.sqlite").is_refused(&["no GeoPackage", "ogr2ogr"]);
    sandbox.make("gdal_create -outsize 4 4 -a_srs EPSG:4326 -a_ullr 0 1 1 0 tiles.gpkg");
    sandbox.solve_town("tiles.gpkg").is_refused(&["raster", "gdal_translate"]);
}

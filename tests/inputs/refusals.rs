//! Files that cannot give a plan.

use serde_json::{Value, json};

use crate::common::{Sandbox, collection};
use crate::town::*;

#[test]
fn latitudes_past_90_suggest_swapped_axes() {
    let swapped = geojson_with(|b, f| f["geometry"]["coordinates"] = json!([b.at[1], b.at[0]]));
    refused(swapped, "", &["town, feature 1", "past 90", "swapped"]);
    refused(csv().replace("lon,lat", "lat,lon"), "", &["town, line 2", "swapped", "--x-field"]);
}

#[test]
fn demand_that_is_negative_infinite_or_no_number() {
    for (value, cause) in [
        ("-3", "cannot be negative"),
        ("\"-1,234\"", "cannot be negative"),
        ("-666666666", "US Census code"),
        ("\"-666666666\"", "US Census code"),
        ("1e999", "finite"),
        ("Infinity", "finite"),
        ("\"inf\"", "finite"),
        ("\"many\"", "is \"many\"; demand must be a number"),
        ("true", "must be a number"),
        ("[5]", "must be a number"),
    ] {
        refused(geojson_replacing("/properties/pop", value), "", &["feature 3: \"pop\"", cause]);
    }
}

#[test]
fn coordinates_that_are_no_numbers() {
    refused(csv().replace("38.5794", "north"), "", &["line 4: \"lat\"", "plain number"]);
    for coordinates in ["[1]", "[[1,2]]", "\"here\"", "[true,false]"] {
        refused(geojson_replacing("/geometry/coordinates", coordinates), "", &["feature 3", "two"]);
    }
    refused(geojson_replacing("/geometry/coordinates", "[1e999,0]"), "", &["feature 3", "limit"]);
}

#[test]
fn geometries_that_are_not_one_place() {
    for (kind, cause) in [("LineString", "is a line"), ("MultiPoint", "2 points"), ("Arc", "Arc")] {
        let geometry = json!({"type": kind, "coordinates": [[1, 2], [3, 4]]}).to_string();
        refused(geojson_replacing("/geometry", &geometry), "", &["feature 3", cause]);
    }
    refused(geojson_replacing("/geometry", "\"POINT (1 2)\""), "", &["feature 3", "geometry"]);
}

#[test]
fn repeated_missing_and_unfit_ids() {
    for id in ["11", "\"11\""] {
        let phrases = ["1 id is repeated", "\"11\" at feature 1 and feature 3", "--id-field"];
        refused(geojson_replacing("/properties/id", id), "--id-field id", &phrases);
    }
    let rounded = table("id,pop,x,y", |b| format!("6.06E+10,{},{},{}", b.pop, b.at[0], b.at[1]));
    refused(rounded, "--id-field id", &["6 ids are repeated", "spreadsheet has rounded"]);
    refused(geojson_replacing("/properties/id", "null"), "--id-field id", &["feature 3", "empty"]);
    refused(geojson_replacing("/properties/id", "[1]"), "", &["feature 3", "text or a number"]);
}

#[test]
fn a_missing_field_lists_those_there_are_and_the_closest() {
    let phrases = ["no field \"pop\"", "closest is \"TOT_POP\"", r#""id", "name", "TOT_POP""#];
    refused(geojson().replace("pop", "TOT_POP"), "", &phrases);
    refused(csv().replace("pop", "TOT_POP"), "", &phrases);
}

#[test]
fn a_file_cut_short_gives_line_and_column() {
    let cut =
        |text: String, after: &str| text[..text.find(after).unwrap() + after.len()].to_owned();
    let text = geojson().replace("},{", "},\n{");
    refused(cut(text.clone(), "Große"), "", &["town, line 3, column 54", "cut short"]);
    refused(cut(text, "251"), "", &["town, line 3, column 72", "cut short"]);
    refused(cut(csv(), "251"), "", &["town, line 4, column 22", "cut short"]);
    refused(cut(csv(), "Große"), "", &["town, line 4, column 10", "cut short"]);
}

#[test]
fn broken_json_gives_line_and_column() {
    let text = geojson().replace("},{", "},\n{");
    refused(text.replace("2515", "2,515"), "", &["line 3, column 71", "expected a name"]);
    refused(text + "]", "", &["line 7", "the end of the file"]);
}

#[test]
fn an_empty_layer() {
    for text in ["", " \n", "[]", "id,pop,lon,lat\n", &collection([])] {
        refused(text, "", &["town is empty"]);
    }
    refused(geojson_with(|_, f| f["geometry"] = Value::Null), "", &["no feature has a geometry"]);
    refused(geojson_with(|_, f| f["properties"]["pop"] = Value::Null), "", &["empty in every"]);
}

#[test]
fn json_that_is_not_geojson() {
    refused(r#"[{"lon": 1, "lat": 2, "pop": 3}]"#, "", &["no \"type\"", "GeoJSON", "CSV"]);
    refused(r#"{"type": "Point", "coordinates": [1, 2]}"#, "", &["\"Point\"", "Feature"]);
}

#[test]
fn a_path_that_is_no_file() {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("solve lost.csv {SOLVE}")).is_refused(&["lost.csv", "no such file"]);
    sandbox.write("data/x", "").run(&format!("solve data {SOLVE}")).is_refused(&["data", "folder"]);
}

#[test]
fn geojson_inside_a_script_or_under_a_comment() {
    for before in ["var town = ", "// Census blocks\n"] {
        refused(before.to_owned() + &geojson(), "", &["GeoJSON inside other text", "first {"]);
    }
    let in_a_cell = collection([]).replace('"', "\"\"");
    same_plan(csv().replace("Farm", &in_a_cell), "");
}

#[test]
fn utf32_and_binary_files() {
    let utf32 = format!("\u{FEFF}{}", csv())
        .chars()
        .flat_map(|c| u32::from(c).to_le_bytes())
        .collect::<Vec<_>>();
    refused(utf32, "", &["UTF-32", "save it as UTF-8"]);
    refused(csv().replace("Farm", "Fa\0rm"), "", &["line 8, column 7", "zero byte"]);
}

#[test]
fn a_required_site_with_no_geometry() {
    let sandbox = Sandbox::new();
    sandbox.write("town", csv()).write("sites", "lon,lat,open\n-121.49,38.58,no\n,,yes\n");
    let run = sandbox.run(&format!("solve town {SOLVE} --candidates sites --required-field open"));
    run.is_refused(&["sites, line 3", "required but has no geometry", "give it a place"]);
}

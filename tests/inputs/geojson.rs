//! The forms that GeoJSON comes in.

use serde_json::{Value, json};

use crate::common::{Sandbox, collection};
use crate::town::*;

#[test]
fn the_clean_town_gives_its_plan() {
    let (sandbox, _) = same_plan(geojson(), "");
    assert_eq!(sandbox.column("plan/facilities.geojson", "facility_id"), json!([11, 14]));
    assert_names_intact(&sandbox);
    assert_layers_open_in_gdal(&sandbox);
}

#[test]
fn members_come_in_any_order_with_crs_last() {
    fn reversed(value: Value) -> Value {
        match value {
            Value::Object(map) => map.into_iter().rev().map(|(k, v)| (k, reversed(v))).collect(),
            Value::Array(list) => list.into_iter().map(reversed).collect(),
            other => other,
        }
    }
    let projected = ogr2ogr(geojson(), "out.geojson", "-t_srs EPSG:2226");
    let text = format!("{:#}", reversed(serde_json::from_slice(&projected).unwrap()));
    assert!(text.find("\"crs\"") > text.find("\"features\""));
    same_plan(text, "");
}

#[test]
fn one_feature_a_line_with_or_without_record_separators() {
    for separators in ["YES", "NO"] {
        let lines =
            ogr2ogr(geojson(), "out.geojsonl", &format!("-f GeoJSONSeq -lco RS={separators}"));
        assert_eq!(lines[0] == 0x1E, separators == "YES");
        same_plan(lines, "");
    }
}

#[test]
fn a_list_of_features_and_joined_collections() {
    same_plan(json!(features()).to_string(), "");
    same_plan(collection(features()[..3].to_vec()) + &collection(features()[3..].to_vec()), "");
}

#[test]
fn a_lone_feature() {
    let sandbox = Sandbox::new();
    sandbox.write("one.geojson", format!("{:#}", features()[0]));
    let plan = sandbox.run("solve one.geojson -p 1 -r 1km --demand-field pop").succeeds().json();
    assert_eq!(plan["summary"]["served_demand"].as_f64(), Some(1200.0));
}

#[test]
fn heights_measures_and_multipoints_of_one() {
    same_plan(ogr2ogr(geojson(), "out.geojson", "-dim XYZ -zfield pop"), "");
    same_plan(ogr2ogr(geojson(), "out.geojson", "-nlt MULTIPOINT -dim XYZ"), "");
    for measure in [json!(7.5), Value::Null] {
        let measured = geojson_with(|b, feature| {
            feature["geometry"]["coordinates"] = json!([b.at[0], b.at[1], 12, measure]);
        });
        same_plan(measured, "");
    }
    let wrapped = geojson_with(|_, feature| {
        let point = feature["geometry"].take();
        feature["geometry"] = json!({"type": "GeometryCollection", "geometries": [point]});
    });
    same_plan(wrapped, "");
}

#[test]
fn foreign_members_are_passed_over() {
    let decoy = json!({"type": "Feature", "crs": "EPSG:3857", "features": [features()[0]]});
    let text = geojson_with(|_, feature| {
        feature["source"] = decoy.clone();
        feature["attributes"] = json!({"pop": 1});
        feature["geometry"]["centre"] = json!({"coordinates": [0, 0]});
    });
    let members = format!("{{\"metadata\":{decoy},\"properties\":\"of the layer\",\"id\":3,");
    same_plan(text.replacen('{', &members, 1), "");
    same_plan(ogr2ogr(geojson(), "out.geojson", "-lco WRITE_BBOX=YES -lco RFC7946=YES"), "");
}

#[test]
fn longitudes_from_0_to_360() {
    let text = geojson_with(|b, f| f["geometry"]["coordinates"][0] = json!(b.at[0] + 360.0));
    let (clean, wrapped) = (same_plan(geojson(), "").0, same_plan(text, "").0);
    assert_eq!(wrapped.text(DEMAND), clean.text(DEMAND));
}

#[test]
fn coordinates_as_text() {
    let quoted = |b: &Block| json!(b.at.map(|value| value.to_string()));
    same_plan(geojson_with(|b, feature| feature["geometry"]["coordinates"] = quoted(b)), "");
    let commas = geojson_replacing("/geometry/coordinates", r#"["-121,48","38,57"]"#);
    refused(commas, "", &["feature 3", "two numbers"]);
}

#[test]
fn properties_pass_through_unchanged() {
    let nested = r#"{ "a": [1.50, 12345678901234567890123, NaN], "b": "x  \u00e9\ty" }"#;
    let (sandbox, _) = same_plan(geojson_replacing("/properties/name", nested), "");
    let compact = r#"{"a":[1.50,12345678901234567890123,null],"b":"x  \u00e9\ty"}"#;
    assert!(sandbox.text(DEMAND).contains(compact));

    let (sandbox, _) = same_plan(geojson_replacing("/properties/name", "NaN"), "");
    assert_eq!(sandbox.column(DEMAND, "name")[2], Value::Null);
}

/// Enough points in a row to be read on several threads. `extra` adds to a feature's properties.
fn long_row(extra: impl Fn(usize) -> &'static str) -> String {
    let feature = |at: usize| {
        let (x, extra) = (at as f64 / 1e3, extra(at));
        let geometry = match at % 1_000 {
            999 => format!(
                r#""Polygon","coordinates":[[[{x},0],[{x},1e-4],[{},0],[{x},0]]]"#,
                x + 1e-4
            ),
            _ => format!(r#""Point","coordinates":[{x},0]"#),
        };
        let properties = format!(r#"{{"people":{at}{extra}}}"#);
        format!(
            r#"{{"type":"Feature","id":{at},"properties":{properties},"geometry":{{"type":{geometry}}}}}"#
        )
    };
    let features = Vec::from_iter((0..12_000).map(feature)).join(",\n");
    format!("{{\"type\":\"FeatureCollection\",\"features\":[\n{features}]}}")
}

const LONG_RUN: &str = "solve row.geojson --demand-field people -p 1 -r 1m --out plan";

#[test]
fn a_long_list_is_read_and_written_in_order_whatever_looks_like_the_end_of_a_feature() {
    let late = |at| if at >= 9_000 { r#","late":[{},{}],"note":"},{""# } else { "" };
    let sandbox = Sandbox::new();
    sandbox.write("row.geojson", long_row(late)).run(LONG_RUN).succeeds();
    let features = sandbox.features("plan/demand.geojson");
    assert_eq!(features.len(), 12_000);
    for (at, feature) in features.iter().enumerate() {
        let properties = &feature["properties"];
        assert_eq!([&properties["people"], &properties["demand_id"]], [&json!(at); 2]);
        assert_eq!(properties["note"] == "},{", at >= 9_000);
        assert_eq!(properties["service_status"] == "served", at == 11_999);
        assert_eq!(feature["geometry"]["type"] == "Polygon", at % 1_000 == 999);
    }
}

#[test]
fn a_fault_deep_in_a_long_list_is_found_and_placed() {
    let sandbox = Sandbox::new();
    sandbox.write("row.geojson", long_row(|at| if at == 8_000 { "," } else { "" }));
    sandbox.run(LONG_RUN).is_refused(&["line 8002", "a name in double quotes"]);
    sandbox.write("row.geojson", long_row(|at| if at == 8_000 { r#","people":1"# } else { "" }));
    sandbox.run(LONG_RUN).is_refused(&["more than one field named"]);
}

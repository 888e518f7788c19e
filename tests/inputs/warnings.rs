//! Faults that leave a plan worth making.

use serde_json::{Value, json};

use crate::common::{Sandbox, collection, point};
use crate::town::*;

fn town_and(more: impl IntoIterator<Item = Value>) -> String {
    collection(features().into_iter().chain(more))
}

#[test]
fn features_with_no_geometry_are_skipped_and_kept() {
    let empty = |kind| json!({"type": kind, "coordinates": []});
    let nulls = json!({"type": "Point", "coordinates": [null, null]});
    let geometries = [Value::Null, empty("Point"), empty("MultiPolygon"), nulls];
    let nowhere = (21..).zip(geometries).map(|(id, geometry)| {
        json!({"type": "Feature", "properties": {"id": id, "pop": 500}, "geometry": geometry})
    });
    let (sandbox, run) = solve(town_and(nowhere), "");
    let phrases = ["4 features are skipped", "no geometry", "feature 8 (id \"21\")", "and 1 more"];
    assert_warns(&sandbox, run, &phrases);
    assert_town_plan(&sandbox);
    for feature in &sandbox.features(DEMAND)[7..11] {
        assert_eq!(feature["properties"]["service_status"], "skipped");
        assert_eq!(feature["geometry"], Value::Null);
    }
    assert_layers_open_in_gdal(&sandbox);

    let (sandbox, run) = solve(csv() + "21,a,5,,\n22,b,5,NA,NA\n23,c,5,<Null>,<Null>\n", "");
    assert_warns(&sandbox, run, &["3 features are skipped", "line 9", "line 10", "line 11"]);
}

#[test]
fn an_empty_demand_is_skipped_and_kept() {
    let properties =
        [json!({"id": 21, "pop": null}), json!({"id": 22, "pop": " "}), json!({"id": 23})];
    let (sandbox, run) = solve(town_and(properties.map(|p| point([-121.45, 38.6], p))), "");
    assert_warns(&sandbox, run, &["3 features are skipped", "empty demand", "feature 10"]);
    assert_town_plan(&sandbox);
    assert_eq!(sandbox.column(DEMAND, "service_status")[9], "skipped");
}

#[test]
fn stray_points_are_named() {
    let strays = |places: &[[f64; 2]]| {
        let strays = (21..).zip(places).map(|(id, &at)| point(at, json!({"id": id, "pop": 1})));
        solve(town_and(strays), "")
    };
    let (sandbox, run) = strays(&[[121.49, 38.58]]);
    assert_warns(&sandbox, run, &["1 stray point", "feature 8 (id \"21\") at (121.49, 38.58)"]);
    assert_town_plan(&sandbox);
    // Failed geocodes can outnumber the good ones.
    let (sandbox, run) = strays(&[[0.0, 0.0]; 8]);
    assert_warns(&sandbox, run, &["8 stray points", "at (0, 0)", "and 5 more"]);
    // A second town is no stray.
    let (sandbox, run) = strays(&[[-118.24, 34.05], [-118.25, 34.06], [-118.26, 34.04]]);
    run.succeeds();
    assert_eq!(warnings(&sandbox), "");
}

#[test]
fn a_stray_at_the_origin_of_a_projection() {
    let mut text = ogr2ogr(geojson(), "out.csv", "-t_srs EPSG:32610 -lco GEOMETRY=AS_XY");
    text.extend(b"0,0,21,nowhere,1\n");
    for options in ["--crs EPSG:32610", "--distance planar"] {
        let sandbox = Sandbox::new();
        let command = format!("solve town -p 2 -r 1000 --out plan {options}");
        let run = sandbox.write("town", &text).run(&command);
        assert_warns(&sandbox, run, &["1 stray point", "line 9"]);
    }
}

#[test]
fn remote_tracts_of_the_sample_are_no_strays() {
    let sandbox = Sandbox::new();
    let command = "solve sacramento-tracts.geojson -p 1 -r 5km --demand-field TOT_POP --out plan";
    sandbox.sample("sacramento-tracts.geojson").run(command).succeeds();
    assert_eq!(warnings(&sandbox), "");
}

#[test]
fn a_download_that_the_server_cut_off() {
    for member in
        [r#""exceededTransferLimit":true"#, r#""properties":{"exceededTransferLimit":true}"#]
    {
        let (sandbox, run) = solve(geojson().replacen('{', &format!("{{{member},"), 1), "");
        assert_warns(&sandbox, run, &["only part of its layer"]);
    }
}

#[test]
fn a_demand_of_zero_everywhere() {
    let (sandbox, run) = solve(geojson_with(|_, f| f["properties"]["pop"] = json!(0)), "");
    let run = run.says(&["serve 0 of 0 (0%) within 1 km"]);
    assert_warns(&sandbox, run, &["\"pop\" is 0 everywhere", "--demand-field"]);
    assert!(sandbox.text("plan/report.html").contains("serve 0% of demand"));
}

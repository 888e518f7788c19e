//! Layers that GEOS and GeoPackage take as they are.

use serde_json::json;

use crate::common::Sandbox;
use crate::town::{solve, town};

/// How many of the plan's lines GEOS calls valid.
fn valid_lines(sandbox: &Sandbox) -> String {
    let count = "SELECT sum(ST_IsValid(geometry)) AS valid FROM allocations";
    let query = ["-q", "-dialect", "SQLite", "-sql", count, "plan/allocations.geojson"];
    let answer = sandbox.tool("ogrinfo", &query).succeeds().stdout;
    answer.rsplit_once("= ").unwrap().1.trim().to_owned()
}

#[test]
fn the_line_of_a_facility_s_own_point_is_valid() {
    let sandbox = town();
    solve(&sandbox, "-p 3");
    assert_eq!(valid_lines(&sandbox), "5");

    let sandbox = Sandbox::new();
    sandbox.write("homes.csv", "lon,lat\n10,50\n10,50\n180,-17\n-180,-17\n0,90\n0,0\n");
    sandbox.run("solve homes.csv -p 4 -r 1km --out plan").succeeds();
    assert_eq!(valid_lines(&sandbox), "6");
    let distances = sandbox.column("plan/allocations.geojson", "distance");
    assert!(distances.as_array().unwrap().iter().all(|metres| metres.as_f64() < Some(1e-6)));
}

#[test]
fn a_field_fid_that_is_no_key_gets_another_name() {
    for (values, name) in
        [(["x", "y"], "input_FID"), (["7", "7"], "input_FID"), (["7", "8"], "FID")]
    {
        let sandbox = Sandbox::new();
        let [first, second] = values;
        sandbox.write("homes.csv", format!("FID,lon,lat\n{first},10,50\n{second},10.01,50\n"));
        sandbox.run("solve homes.csv -p 1 -r 500 --out plan").succeeds();
        assert_eq!(sandbox.column("plan/demand.geojson", name).as_array().unwrap().len(), 2);
        let saved = sandbox.tool("ogr2ogr", &["saved.gpkg", "plan/demand.geojson"]).succeeds();
        assert_eq!(saved.stderr, "");
    }
}

#[test]
fn facilities_gain_their_name() {
    let sandbox = town();
    solve(&sandbox, "--candidates plots.csv --name-field owner -p 2");
    assert_eq!(sandbox.column("plan/facilities.geojson", "name"), json!(["Åsa", "Bo"]));

    sandbox.write("plots.csv", "id,x,y,Name\nwest,0,0,Mill\n");
    solve(&sandbox, "--candidates plots.csv --name-field name -p 1");
    let properties = &sandbox.features("plan/facilities.geojson")[0]["properties"];
    assert_eq!(properties["name"], "Mill");
    assert!(properties.get("Name").or(properties.get("input_Name")).is_none());
}

#[test]
fn extra_files_need_a_folder() {
    let run = town().run("solve homes.csv --distance planar -r 10 -p 1 --format gpkg");
    run.is_refused(&["--format gpkg", "plan.gpkg", "--out"]);
}

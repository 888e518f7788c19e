//! Travel matrices: their forms, and ids that do not quite match.

use serde_json::{Value, json};

use crate::common::{Run, Sandbox};
use crate::town::*;

pub const POINTS: &str = "id,name,pop,x,y\n001,Ash,10,5.01,50\n002,Elm,20,5.02,50\n\
                          003,Oak,40,5.03,50\n004,Yew,80,5.04,50\n";
pub const SITES: &str = "id,x,y\n1,5.01,50.01\n2,5.04,50.01\n";

/// Within 10, site 1 reaches points 1, 2 and 3 (the last exactly), and site 2 only point 2.
const COSTS: [(u32, u32, f64); 7] = [
    (1, 1, 2.5),
    (1, 2, 1250.0),
    (2, 1, 7.25),
    (2, 2, 8.0),
    (3, 1, 10.0),
    (3, 2, 11.0),
    (4, 1, 12.5),
];

fn matrix(header: &str, row: impl Fn(u32, u32, f64) -> String) -> String {
    COSTS.iter().fold(format!("{header}\n"), |text, &(a, b, cost)| text + &row(a, b, cost) + "\n")
}

pub fn clean() -> String {
    matrix("origin_id,destination_id,total_cost", |a, b, cost| format!("00{a},{b},{cost}"))
}

pub fn solve_with(points: &str, matrix: impl AsRef<[u8]>, options: &str) -> (Sandbox, Run) {
    let sandbox = Sandbox::new();
    sandbox.write("points", points).write("sites", SITES).write("matrix", matrix);
    let files = "points --candidates sites --matrix matrix --out plan";
    let radius = if options.contains("--radius") { "" } else { "--radius 10" };
    let run = sandbox.run(&format!("solve {files} -p 1 --demand-field pop {radius} {options}"));
    (sandbox, run)
}

#[track_caller]
fn assert_plan(sandbox: &Sandbox) {
    assert_eq!(sandbox.column("plan/facilities.geojson", "facility_id"), json!([1]));
    let distances: Vec<Option<f64>> =
        serde_json::from_value(sandbox.column(DEMAND, "distance")).unwrap();
    assert_eq!(distances, [Some(2.5), Some(7.25), Some(10.0), None]);
}

#[track_caller]
fn same(matrix: impl AsRef<[u8]>, options: &str) -> Run {
    let (sandbox, run) = solve_with(POINTS, matrix, options);
    let run = run.succeeds();
    assert_plan(&sandbox);
    assert_eq!(warnings(&sandbox), "");
    run
}

#[track_caller]
fn refused(matrix: impl AsRef<[u8]>, options: &str, phrases: &[&str]) {
    solve_with(POINTS, matrix, options).1.is_refused(phrases);
}

#[test]
fn qneat3_as_it_comes() {
    let header = "origin_id,destination_id,entry_cost,network_cost,exit_cost,total_cost";
    let text = matrix(header, |a, b, cost| format!("00{a},{b},0.5,1,0.5,{cost}"));
    assert_layers_open_in_gdal(&solve_with(POINTS, &text, "").0);
    same(text.clone() + "004,2,,,,\n", "");
    for none in ["NULL", "NA", "Inf", "<Null>", "\\N"] {
        same(format!("{text}004,2,{none},{none},{none},{none}\n"), "");
    }
}

#[test]
fn ors_tools_as_it_comes() {
    let header = "FROM_ID,TO_ID,DURATION_H,DIST_KM";
    let hours = matrix(header, |a, b, cost| format!("\"00{a}\",\"{b}\",{cost},1"));
    same(hours, "").says(&["\"DURATION_H\"", "radius is in hours", "DIST_KM"]);
    let kilometres = matrix(header, |a, b, cost| format!("00{a},{b},1,{cost}"));
    same(&kilometres, "--matrix-fields from_id,to_id,dist_km");
    same(&kilometres, "--radius 10km");
}

#[test]
fn a_radius_with_a_unit_is_brought_to_that_of_the_costs() {
    let with_cost = |name: &str| clean().replace("total_cost", name);
    for name in ["dist_mi", "TotalMiles", "Miles by road"] {
        same(with_cost(name), "--radius 10mi");
    }
    for name in ["DistKm", "km_by_road", "Total_Kilometers"] {
        same(with_cost(name), "--radius 10km");
    }
    // So few feet or metres are far shorter than the straight lines.
    for (text, radius, phrase) in [
        (with_cost("Length (ft)"), "--radius 3.048m", "cannot be feet"),
        (clean(), "--radius 0.01km", "\"total_cost\" is taken to be in metres"),
    ] {
        let (sandbox, run) = solve_with(POINTS, text, radius);
        run.succeeds().says(&[phrase]);
        assert_plan(&sandbox);
    }
    for name in ["minutes", "time_m", "DriveMin", "hrs"] {
        refused(with_cost(name), "--radius 10km", &["is a time", "bare number"]);
    }
}

#[test]
fn a_cost_exactly_on_the_radius_is_in_range_whatever_rounding_does() {
    // In floating point, 1.005 × 1000 is just under 1005.
    let (sandbox, run) = solve_with(POINTS, clean().replace("12.5", "1005"), "--radius 1.005km");
    run.succeeds();
    assert_eq!(sandbox.column(DEMAND, "service_status")[3], "served");
}

#[test]
fn the_distance_matrix_of_qgis_and_repeated_pairs() {
    same(clean().replace("origin_id,destination_id,total_cost", "InputID,TargetID,Distance"), "");
    let repeats = clean().replace("\n001,1,", "\n001,1,4\n001,1,") + "002,1,9\n";
    let (sandbox, run) = solve_with(POINTS, repeats, "");
    assert_warns(&sandbox, run, &["2 pairs that are repeated"]);
    assert_plan(&sandbox);
}

#[test]
fn other_columns_are_named_or_found_by_their_ids() {
    let text = matrix("distance,store,tract,demand", |a, b, cost| format!("{cost},{b},00{a},77"));
    same(&text, "--matrix-fields tract,store,distance");
    refused(&text, "", &["--matrix-fields DEMAND,SITE,COST", "\"distance\", \"store\""]);
    refused(&text, "--matrix-fields tract,stor,distance", &["closest is \"store\""]);
    refused(&text, "--matrix-fields tract,tract,distance", &["three different columns"]);

    let names = ["", "Ash", "Elm", "Oak", "Yew"];
    let row = |a, b, cost| format!("{cost},{b},{},77", names[a as usize]);
    let text = matrix("distance,store,tract,demand", row);
    same(&text, "--id-field name").says(&["demand id is \"tract\"", "cost \"distance\""]);
    refused(text.split_once('\n').unwrap().1.replace(",77", ""), "--id-field name", &["header"]);
}

#[test]
fn as_a_spreadsheet_saves_it() {
    let european = clean().replace(',', ";").replace('.', ",").replace("1250", "1.250");
    same(&european, "");
    same(clean().replace("1250", "\"1,250\""), "");
    same(clean().replace("7.25", "7.250"), "");
    let titled = format!("\u{FEFF}Drive times\n\n{}", european.replace('\n', "\r\n;;\r\n"));
    same(utf16(&titled, u16::to_le_bytes), "");
    let unclear = matrix("from;to;cost", |a, b, _| format!("00{a};{b};1,234"));
    refused(unclear, "", &["line 2", "ambiguous"]);
}

#[test]
fn ids_with_accents_match_across_encodings_and_line_endings() {
    let (points, text) = (POINTS.replace("001", "Peña"), clean().replace("001", "Peña"));
    for bytes in [
        encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        utf16(&text, u16::to_be_bytes),
        format!("\u{FEFF}{}", text.replace('\n', "\r")).into_bytes(),
    ] {
        let (sandbox, run) = solve_with(&points, bytes, "");
        run.succeeds();
        assert_plan(&sandbox);
        assert_eq!(warnings(&sandbox), "");
    }
}

#[test]
fn swapped_columns_are_mended() {
    let text = matrix("origin_id,destination_id,total_cost", |a, b, c| format!("{b},00{a},{c}"));
    same(text, "").says(&["swapped"]);
}

#[test]
fn lost_zeros_and_decimal_zeros_are_mended() {
    same(clean().replace("\n00", "\n"), "").says(&["4 ids", "leading zeros", "\"1\" as \"001\""]);
    let floats = matrix("from,to,cost", |a, b, cost| format!("00{a},{b}.0,{cost}"));
    same(floats, "").says(&["\"1.0\" as \"1\""]);
}

#[test]
fn letter_case_and_separate_accents_are_mended() {
    let points = POINTS.replace("001", "Peña");
    let (sandbox, run) = solve_with(&points, clean().replace("001", "PEN\u{303}A"), "");
    run.succeeds().says(&["letter case", "as \"Peña\""]);
    assert_plan(&sandbox);
}

#[test]
fn an_id_that_could_be_two_features_is_not_mended() {
    let points = POINTS.to_owned() + "04,Fir,160,5.05,50\n";
    let (sandbox, run) = solve_with(&points, clean().replace("004,1,12.5", "4,1,1"), "");
    assert_warns(&sandbox, run, &["matches nothing in points: \"4\""]);
    assert_eq!(sandbox.json("plan/summary.json")["served_demand"].as_f64(), Some(70.0));

    let (sandbox, run) = solve_with(POINTS, clean() + "04,1,1\n", "");
    assert_warns(&sandbox, run, &["matches nothing in points: \"04\""]);
    assert_plan(&sandbox);
}

#[test]
fn ids_that_match_nothing_are_reported_both_ways() {
    let (sandbox, run) = solve_with(POINTS, clean().replace("004,", "009,") + "001,Z,1\n", "");
    let phrases = [
        "1 id in \"origin_id\" matches nothing in points: \"009\"",
        "1 id in \"destination_id\" matches nothing in sites: \"Z\"",
        "missing from \"origin_id\", and so out of range: \"004\"",
    ];
    assert_warns(&sandbox, run, &phrases);
    assert_plan(&sandbox);
    assert_eq!(sandbox.column(DEMAND, "facility_id")[3], Value::Null);
}

#[test]
fn the_cause_of_a_plain_mismatch_is_named() {
    refused(clean(), "--id-field name", &["\"001\"", "give --id-field \"id\""]);
    refused(clean().replace("\n00", "\nT"), "", &["4 ids", "\"T1\"", "Its ids are \"001\""]);
    refused(clean().replace("004", "6.08E+10"), "", &["spreadsheet has rounded"]);
    let from_zero = matrix("from,to,cost", |a, b, cost| format!("{},{b},{cost}", a - 1));
    let no_ids = POINTS.replace("id,", "code,");
    solve_with(&no_ids, from_zero, "").1.is_refused(&["counts from 0", "--id-field"]);
}

#[test]
fn bad_costs_and_files_are_refused() {
    for cost in ["-2.5", "far", "0:15"] {
        refused(clean().replace("7.25", cost), "", &["matrix, line 4", "total_cost", cost]);
    }
    refused(clean() + "004,2", "", &["line 9, column 6", "cut short"]);
    refused("from,to,cost\n", "", &["matrix is empty"]);
    refused(",P,Q\n001,2.5,3\n002,7,8\n", "", &["a column for each site's id"]);
    refused(geojson(), "", &["cannot tell which columns"]);
}

/// Columns whose names tell nothing, and more rows for a third site than are looked at.
fn from_three_stores() -> String {
    let names = ["", "Ash", "Elm", "Oak", "Yew"];
    let text = matrix("", |a, b, cost| format!("{cost},Store {b},{},77", names[a as usize]));
    format!("distance,store,district,people\n{}{text}", "1,Store 3,Ash,77\n".repeat(600))
}

#[test]
fn sites_to_evaluate_may_be_a_few_of_those_in_the_matrix() {
    let sandbox = Sandbox::new();
    sandbox.write("points", POINTS).write("matrix", from_three_stores());
    sandbox.write("sites", "id,x,y\nStore 1,5.01,50.01\n");
    let options = "--id-field name --demand-field pop -r 10 --out plan";
    let run = sandbox.run(&format!("evaluate points --sites sites --matrix matrix {options}"));
    run.succeeds()
        .says(&["site id \"store\"", "\"Store 3\", \"Store 2\". Their rows are left out"]);
    assert_eq!(sandbox.json("plan/summary.json")["served_demand"].as_f64(), Some(70.0));
    assert_eq!(warnings(&sandbox), "");
}

#[test]
fn columns_that_match_other_fields_are_pointed_out() {
    refused(from_three_stores(), "", &["\"district\" matches points by --id-field \"name\""]);
}

#[test]
fn a_grid_of_costs_is_not_taken_for_pairs() {
    let sandbox = Sandbox::new();
    sandbox.write("points", POINTS).write("matrix", "tract,A,7\nAsh,7,3\nElm,5,4\n");
    sandbox.write("sites", "id,x,y\nA,5.01,50.01\n7,5.04,50.01\n");
    let run =
        sandbox.run("solve points --candidates sites --matrix matrix --id-field name -p 1 -r 9");
    assert_eq!(run.succeeds().json()["summary"]["mean_distance"], 3.5);
}

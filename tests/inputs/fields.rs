//! Field names, numbers stored as text, ids, and yes or no.

use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::town::*;

/// Plans a table with these demands, its coordinates written with the decimal `mark`.
fn plan_of(delimiter: char, mark: char, demands: &[&str]) -> (Sandbox, crate::common::Run) {
    let mut text = format!("lon{delimiter}lat{delimiter}pop\n");
    for (index, demand) in demands.iter().enumerate() {
        text += &format!("10{mark}5{delimiter}50{mark}00{index}1{delimiter}\"{demand}\"\n");
    }
    let sandbox = Sandbox::new();
    let run = sandbox.write("t", text).run("solve t -p 1 -r 1km --demand-field pop --out plan");
    (sandbox, run)
}

#[track_caller]
fn assert_reads(delimiter: char, mark: char, demands: &[&str], expected: &[f64]) {
    let (sandbox, run) = plan_of(delimiter, mark, demands);
    run.succeeds();
    let found: Vec<f64> = serde_json::from_value(sandbox.column(DEMAND, "served_demand")).unwrap();
    assert_eq!(found, expected, "{demands:?}");
}

#[test]
fn names_in_another_case_or_with_stray_spaces() {
    same_plan(geojson().replace("\"pop\"", "\" POP \""), "");
    let (sandbox, _) = same_plan(csv().replace("id,name,pop", "ID,name,\"Pop\u{A0}\""), "");
    assert_eq!(sandbox.column(DEMAND, "demand_id")[0], 11);
}

#[test]
fn an_exact_name_wins_and_two_alike_are_refused() {
    same_plan(geojson_with(|_, feature| feature["properties"]["POP"] = json!(1)), "");
    let alike = geojson().replace("\"pop\"", "\"POP\":1,\"Pop\"");
    refused(alike, "", &["more than one field", "\"POP\" and \"Pop\""]);
    refused(csv().replace("name", "pop"), "", &["more than one field named \"pop\""]);
    refused(geojson().replace("\"name\"", "\"pop\""), "", &["more than one field named \"pop\""]);
}

#[test]
fn numbers_stored_as_text() {
    for separator in ["", ",", ".", " ", "\u{A0}", "\u{202F}", "'"] {
        let text = |pop: u32| match pop {
            0..1000 => format!(" {pop} "),
            _ => format!("{}{separator}{:03}", pop / 1000, pop % 1000),
        };
        same_plan(geojson_with(|b, feature| feature["properties"]["pop"] = json!(text(b.pop))), "");
    }
}

#[test]
fn thousands_separators_where_one_reading_is_possible() {
    assert_reads(',', '.', &["1,234", "5,678"], &[1234.0, 5678.0]);
    assert_reads(';', ',', &["1.234", "5.678"], &[1234.0, 5678.0]);
    assert_reads(';', ',', &["1,234", "5,678"], &[1.234, 5.678]);
    assert_reads(',', '.', &["1.234", "5.678"], &[1.234, 5.678]);
    assert_reads(';', '.', &["1,234", "1,234,567"], &[1234.0, 1234567.0]);
    assert_reads(';', '.', &["1,234", "0,5"], &[1.234, 0.5]);
    assert_reads(';', '.', &["1.234", "1.234,5"], &[1234.0, 1234.5]);
    assert_reads(',', '.', &["12,34,567", "1.5E+3", "+7", "007"], &[1234567.0, 1500.0, 7.0, 7.0]);
}

#[test]
fn numbers_with_two_readings_are_never_guessed_in_silence() {
    let ambiguous = ["line 2", "ambiguous", "thousands separators"];
    plan_of(';', '.', &["1,234", "987"]).1.is_refused(&ambiguous).says(&["1234 or 1.234"]);
    plan_of(';', '.', &["1.234", "987"]).1.is_refused(&ambiguous);
    plan_of(',', '.', &["2.500", "987"]).1.is_refused(&ambiguous);
    let (sandbox, run) = plan_of(',', '.', &["1.234", "987"]);
    assert_warns(&sandbox, run, &["read as 1.234", "if it means 1234"]);
    for nonsense in ["1,23,4", "12 34", "1.2.3", "1,234.5.6", "12%", "1e", "0x10"] {
        plan_of(',', '.', &[nonsense]).1.is_refused(&[nonsense, "must be a number"]);
    }
}

#[test]
fn ids_keep_leading_zeros_and_every_digit() {
    for prefix in ["000", "900719925474099", "4001."] {
        let row = |b: &Block| format!("{prefix}{}0,{},{},{}", b.id, b.pop, b.at[0], b.at[1]);
        let (sandbox, _) = same_plan(table("id,pop,lon,lat", row), "");
        let expected = json!([format!("{prefix}110"), format!("{prefix}140")]);
        assert_eq!(sandbox.column("plan/facilities.geojson", "facility_id"), expected);
    }
    let long = |block: &Block| 9_007_199_254_740_992_000 + u64::from(block.id);
    let (sandbox, _) = same_plan(geojson_with(|b, f| f["properties"]["id"] = json!(long(b))), "");
    assert_eq!(sandbox.column(DEMAND, "demand_id"), BLOCKS.iter().map(long).collect::<Value>());
    assert_layers_open_in_gdal(&sandbox);

    let (sandbox, run) = solve(geojson().replace("\"id\":", "\"id\":1234567890123456789012"), "");
    run.succeeds();
    assert!(sandbox.text(DEMAND).contains("\"demand_id\":123456789012345678901217"));
}

#[test]
fn the_default_id_is_the_features_then_a_property_then_the_position() {
    let first_id =
        |text: String, options| same_plan(text, options).0.column(DEMAND, "demand_id")[0].take();
    let with_members = geojson_with(|b, feature| feature["id"] = json!(format!("b{}", b.id)));
    assert_eq!(first_id(with_members.clone(), ""), "b11");
    assert_eq!(first_id(with_members, "--id-field id"), 11);
    assert_eq!(first_id(geojson().replace("\"id\"", "\"code\""), ""), 1);
    let moved = String::from_utf8(ogr2ogr(geojson(), "out.geojson", "-lco ID_FIELD=id")).unwrap();
    assert_eq!(first_id(moved, "--id-field id"), 11);
}

#[test]
fn yes_and_no_in_any_spelling() {
    let solve = |farm: Value, others: Value| {
        let sites = geojson_with(|block, feature| {
            feature["properties"]["open"] = if block.id == 17 { &farm } else { &others }.clone();
        });
        let sandbox = Sandbox::new();
        sandbox.write("town", geojson()).write("sites", sites);
        let run =
            sandbox.run(&format!("solve town {SOLVE} --candidates sites --required-field open"));
        (sandbox, run)
    };
    let yes = [json!(true), json!(1), json!(1.0), json!("TRUE"), json!(" Yes"), json!("Required")];
    let no = [json!(false), json!(0), Value::Null, json!("False"), json!("NO"), json!("")];
    for (yes, no) in yes.into_iter().zip(no) {
        let (sandbox, run) = solve(yes, no);
        run.succeeds();
        assert_eq!(sandbox.column("plan/facilities.geojson", "facility_id"), json!([14, 17]));
    }
    for neither in [json!("maybe"), json!(2), json!(0.5)] {
        solve(neither, json!("no")).1.is_refused(&["sites, feature 7", "\"open\"", "neither yes"]);
    }
}

//! The forms that a table of points comes in.

use serde_json::json;

use crate::town::*;

fn plain(header: &str) -> String {
    table(header, |b| format!("{},{},{},{}", b.id, b.pop, b.at[0], b.at[1]))
}

#[test]
fn a_table_gives_the_same_layers_as_geojson() {
    let (from_geojson, from_csv) = (same_plan(geojson(), "").0, same_plan(csv(), "").0);
    assert_eq!(
        from_csv.text("plan/allocations.geojson"),
        from_geojson.text("plan/allocations.geojson")
    );
    assert_eq!(from_csv.column(DEMAND, "pop"), from_geojson.column(DEMAND, "pop"));
    assert_names_intact(&from_csv);
    assert_layers_open_in_gdal(&from_csv);
}

#[test]
fn commas_semicolons_and_tabs_from_ogr2ogr() {
    for separator in ["COMMA", "SEMICOLON", "TAB"] {
        let options = format!("-lco GEOMETRY=AS_YX -lco SEPARATOR={separator} -lco WRITE_BOM=YES");
        assert_names_intact(&same_plan(ogr2ogr(geojson(), "out.csv", &options), "").0);
    }
    same_plan(plain("id,pop,lon,lat").replace(',', "|"), "");
}

#[test]
fn decimal_commas() {
    for delimiter in [";", "\t"] {
        let text = plain("id,pop,lon,lat").replace(',', delimiter).replace('.', ",");
        let (sandbox, _) = same_plan(text.replace("1200", "1.200").replace("340", "340,0"), "");
        assert_eq!(sandbox.column(DEMAND, "lat")[0], json!(38.5812));
    }
    let comma = |value: f64| value.to_string().replace('.', ",");
    let quoted = |b: &Block| format!("{},\"{}\",\"{}\"", b.pop, comma(b.at[0]), comma(b.at[1]));
    same_plan(table("pop,lon,lat", quoted), "");
    refused(
        plain("id,pop,lon,lat").replace('.', ","),
        "",
        &["line 2", "6 values", "decimal comma"],
    );
}

#[test]
fn a_title_above_the_header_and_empty_rows() {
    for title in
        ["Blocks\n", "Blocks; 2020, \"final\n\n", "\"Blocks, by size\",,,,\n,,,,\n", "[Draft]\n"]
    {
        same_plan(title.to_owned() + &csv(), "").1.says(&["the header is on line"]);
    }
    same_plan(format!("\n\n{}", csv().replace('\n', "\n\n,,,,\n  \n")), "");
    same_plan(format!("sep=;\n{}", plain("id,pop,lon,lat").replace(',', ";")), "");
    refused(format!("Blocks\n\n{}", csv().replace("2515", "?")), "", &["town, line 6:"]);
}

#[test]
fn as_windows_powershell_exports_it() {
    let row = |b: &Block| format!(r#""{}","{}","{}","{}""#, b.id, b.pop, b.at[0], b.at[1]);
    let kind = "\u{FEFF}#TYPE System.Management.Automation.PSCustomObject\n";
    let text = kind.to_owned() + &table(r#""id","pop","lon","lat""#, row);
    same_plan(utf16(&text.replace('\n', "\r\n"), u16::to_le_bytes), "");
}

#[test]
fn the_usual_coordinate_names() {
    for names in
        ["lon,lat", "LNG,LAT", "long,lat", " Longitude , Latitude (°)", "X,Y", "POINT_X,POINT_Y"]
    {
        same_plan(plain(&format!("id,pop,{names}")), "");
    }
    let census = |b: &Block| format!("{}\t{:+012.7}\t{:+012.7}   ", b.pop, b.at[1], b.at[0]);
    let text = table("pop\tINTPTLAT\tINTPTLON   ", census);
    assert!(text.contains("+038.5812"));
    same_plan(text, "");
}

#[test]
fn other_coordinate_names_need_the_options() {
    let text = plain("id,pop,e,n");
    refused(&text, "", &["no coordinate columns", "--x-field", r#""id", "pop", "e", "n""#]);
    same_plan(&text, "--x-field E --y-field N");
    refused(csv(), "--x-field lonn", &["no field \"lonn\"", "--x-field", "closest is \"lon\""]);
}

#[test]
fn of_two_pairs_of_coordinates_the_crs_decides() {
    let both = geojson_with(|b, feature| {
        feature["properties"] = json!({"pop": b.pop, "lon": b.at[0], "lat": b.at[1]});
    });
    let text = ogr2ogr(both, "out.csv", "-t_srs EPSG:32610 -lco GEOMETRY=AS_XY");
    same_plan(&text, "").1.says(&[r#""lon" and "lat" are used"#]);
    same_plan(&text, "--crs EPSG:32610").1.says(&[r#""X" and "Y" are used"#]);
}

#[test]
fn spare_columns_spaces_and_repeated_headers() {
    same_plan(csv().replace('\n', ",,\n"), "");
    same_plan(plain("id,pop,lon,lat").replace(',', " , "), "");
    same_plan(csv().replace("\n14,", "\nid,name,pop,lon,lat\n14,"), "");
    let (sandbox, _) = same_plan(plain("\"\",pop,lon,lat"), "");
    assert_eq!(sandbox.column(DEMAND, "field_1")[0], 11);
}

#[test]
fn a_stray_quote_loses_no_rows() {
    let text = plain("id,pop,lon,lat");
    refused(text.replace("\n13", "\n\"13"), "", &["quote on line 4 is never closed"]);
    refused(text.replace("\n13", "\n\"13").replace("\n15", "\n\"15"), "", &["line 4", "quote"]);
}

#[test]
fn short_rows_get_a_warning() {
    let text = table("lon,lat,pop,note", |b| format!("{},{},{}", b.at[0], b.at[1], b.pop));
    let (sandbox, run) = solve(text, "");
    assert_warns(&sandbox, run, &["7 rows have fewer values", "line 2, line 3, line 4 and 4 more"]);
    assert_town_plan(&sandbox);
}

#[test]
fn a_row_of_totals_or_a_footnote_is_skipped() {
    let text = table("x,y,pop", |b| format!("{},{},{}", b.at[0], b.at[1], b.pop));
    let (sandbox, run) = solve(text + "Source: census,,\n", "");
    assert_warns(&sandbox, run, &["1 feature is skipped", "line 9"]);

    let text = table("pop,x,y", |b| format!("{},{},{}", b.pop, b.at[0], b.at[1]));
    let (sandbox, run) = solve(text + "Source: census,,\n", "");
    assert_warns(&sandbox, run, &["1 feature is skipped", "line 9"]);
    assert_town_plan(&sandbox);

    let (sandbox, run) = solve(csv() + ",Total,9206,,\n", "--id-field id");
    assert_warns(&sandbox, run, &["1 feature is skipped", "line 9"]);
    assert_eq!(sandbox.json("plan/summary.json")["total_demand"].as_f64(), Some(9206.0));
}

#[test]
fn an_unquoted_separator_before_an_empty_column_gets_a_warning() {
    let text = table("lon,lat,pop,note", |b| format!("{},{},{},", b.at[0], b.at[1], b.pop));
    let (sandbox, run) = solve(text.replace("2515", "2,515"), "");
    assert_warns(&sandbox, run, &["1 row has more values", "line 4", "quotes"]);
    // A delimiter after every row is only a habit of the writer.
    same_plan(text.replacen(",note", "", 1), "");
}

#[test]
fn a_row_of_totals_that_sums_the_coordinates_is_not_blamed_on_the_crs() {
    let (_, run) = solve(csv() + "Total,,9206,-849.9978,270.1505\n", "");
    assert!(!run.is_refused(&["town, line 9", "row of totals"]).stderr.contains("--crs"));
}

#[test]
fn projected_coordinates_with_thousands_separators() {
    let read = |text: &str| {
        let (sandbox, run) =
            solve(text.to_owned() + &text.replace("123", "124"), "--crs EPSG:27700");
        let run = run.succeeds();
        (sandbox.features(DEMAND)[0]["geometry"].take(), run)
    };
    let (expected, _) = read("pop,x,y\n5,530123,181456\n");
    let (found, run) = read("pop,x,y\n5,\"530,123\",\"181,456\"\n");
    assert_eq!(found, expected);
    run.says(&["line 2: \"x\" is \"530,123\", which was read as 530123"]);
    read("pop;x;y\n5;530.123;181.456\n").1.says(&["warning", "if it means 530123"]);
    refused("pop;x;y\n5;530,123;181,456\n", "--crs EPSG:27700", &["line 2", "ambiguous"]);
}

#[test]
fn degrees_with_three_decimals_are_not_in_doubt() {
    let (sandbox, run) = solve("pop;lon;lat\n5;10,123;50,456\n7;10,223;50,456\n", "");
    run.succeeds();
    assert_near(&sandbox.features(DEMAND)[0]["geometry"]["coordinates"], [10.123, 50.456], 0.0);
}

//! Shapefiles: their several files, their encodings and the traces of editing.

use serde_json::json;

use super::{replaced, with_town};
use crate::common::{Sandbox, collection, point};
use crate::town;

fn town_shapefile() -> Sandbox {
    let sandbox = with_town();
    sandbox.make("ogr2ogr -lco ENCODING=UTF-8 -t_srs EPSG:2226 town.shp town.geojson");
    sandbox
}

#[test]
fn any_part_names_the_whole_in_any_letter_case() {
    let sandbox = town_shapefile();
    for part in ["shp", "shx", "dbf", "prj", "cpg"] {
        let bytes = sandbox.bytes(&format!("town.{part}"));
        sandbox.write(&format!("old/TOWN.v2.{}", part.to_uppercase()), bytes);
        sandbox.gives_town(&format!("town.{part}"));
    }
    sandbox.gives_town("old/TOWN.v2.SHP");
}

#[test]
fn missing_parts() {
    let sandbox = town_shapefile();
    sandbox.remove("town.shx").remove("town.cpg").gives_town("town.shp");
    sandbox.remove("town.prj").solve_town("town.shp").is_refused(&["names no CRS", "--crs"]);
    sandbox.gives_town("town.shp --crs EPSG:2226");
    sandbox
        .write("town.prj", "PROJCS[oops")
        .solve_town("town.shp")
        .is_refused(&["town.prj", "--crs"]);
    sandbox.gives_town("town.shp --crs EPSG:2226");
    sandbox.remove("town.dbf").solve_town("town.shp").is_refused(&["town.dbf", "missing"]);
    sandbox.remove("town.shp").solve_town("town.prj").is_refused(&["town.shp", "missing"]);
}

#[test]
fn a_table_of_another_layer_is_refused() {
    let sandbox = town_shapefile();
    sandbox
        .make("ogr2ogr -limit 5 few.shp town.geojson")
        .write("town.dbf", sandbox.bytes("few.dbf"));
    sandbox.solve_town("town.shp").is_refused(&["7 geometries", "5 rows"]);
}

#[test]
fn a_table_alone_is_read_like_a_csv() {
    let sandbox = with_town();
    sandbox.make("ogr2ogr -lco ENCODING=UTF-8 -oo AUTODETECT_TYPE=YES town.dbf town.csv");
    sandbox.gives_town("town.dbf");
}

#[test]
fn deleted_rows_and_moved_geometries() {
    let sandbox = town_shapefile();
    let (mut shp, mut shx, mut dbf) =
        (sandbox.bytes("town.shp"), sandbox.bytes("town.shx"), sandbox.bytes("town.dbf"));
    // An editor writes a changed geometry at the end, and leaves the old bytes where they were.
    let first = shp[100..128].to_vec();
    shx[100..104].copy_from_slice(&(shp.len() as u32 / 2).to_be_bytes());
    shp[112..128].fill(0);
    shp.extend(first);
    let length = shp.len() as u32 / 2;
    shp[24..28].copy_from_slice(&length.to_be_bytes());
    sandbox.write("town.shp", shp).write("town.shx", shx).gives_town("town.shp");

    let [start, row] = [8, 10].map(|at| usize::from(u16::from_le_bytes([dbf[at], dbf[at + 1]])));
    dbf[start + row] = b'*';
    sandbox.write("town.dbf", dbf).solve_town("town.shp").succeeds();
    assert_eq!(sandbox.column(town::DEMAND, "demand_id"), json!([11, 13, 14, 15, 16, 17]));
    let third = &sandbox.features(town::DEMAND)[1]["geometry"]["coordinates"];
    town::assert_near(third, town::BLOCKS[2].at, 1e-7);
}

#[test]
fn encodings() {
    for (encoding, field, names) in [
        ("CP949", "인구", ["서울특별시 종로구", "부산광역시 해운대구"]),
        ("CP932", "人口", ["東京都千代田区", "さいたま市みどり区"]),
        ("CP1251", "жители", ["Нижний Новгород", "Красная площадь"]),
        ("CP850", "población", ["Peñasco", "São João"]),
    ] {
        let sandbox = Sandbox::new();
        let features = names.map(|name| point([10.0, 50.0], json!({"name": name, field: 3})));
        sandbox.write("a.geojson", collection(features));
        sandbox.make(&format!("ogr2ogr -lco ENCODING={encoding} a.shp a.geojson"));
        let solve = |options: &str| {
            let run =
                sandbox.run(&format!("solve a.shp -p 1 -r 9 --out plan {options}")).succeeds();
            assert_eq!(sandbox.column(town::DEMAND, "name"), json!(names), "{encoding}");
            run
        };
        solve("");
        sandbox.remove("a.cpg");
        solve(&format!("--encoding {encoding}"));
        if encoding != "CP850" {
            solve("").says(&["does not name its encoding", "--encoding"]);
        }
    }
}

#[test]
fn a_wrong_label_is_seen_through() {
    let sandbox = town_shapefile();
    sandbox.write("town.cpg", "1252").gives_town("town.shp");
    sandbox.make("ogr2ogr -lco ENCODING=CP1252 old.shp town.geojson").write("old.cpg", "UTF-8");
    sandbox.gives_town("old.shp").says(&["as its .cpg says", "windows-1252"]);
    sandbox.solve_town("old.shp --encoding utf-8").is_refused(&["not UTF-8"]);
    sandbox.solve_town("old.shp --encoding klingon").is_refused(&["--encoding", "klingon"]);
}

#[test]
fn a_number_that_is_none_is_not_guessed() {
    let sandbox = town_shapefile();
    sandbox.write("town.dbf", replaced(sandbox.bytes("town.dbf"), b" 2515", b" 25x5"));
    sandbox.solve_town("town.shp").is_refused(&["feature 3", "25x5"]);
}

//! `--join` and `--join-fields`.

use serde_json::json;

use super::*;
use crate::common::{collection, point};
use crate::town::ogr2ogr;

const TRACTS: &str = "GEOID,INTPTLONG,INTPTLAT
06001000100,-90.00,40\n06001000200,-90.01,40\n06001000300,-90.30,40\n";
const CENSUS: &str = r#""GEO_ID","NAME","B01003_001E",
"Geography","Geographic Area Name","Estimate!!Total",
"1400000US06001000300","Tract 3","1500",
"1400000US06001000100","Tract 1","1200",
"1400000US06001000200","Tract 2","800",
"#;

fn joined(table: &str, options: &str) -> Case {
    demand(TRACTS).with("counts", table).solve(&format!("--join counts {options}"))
}

#[test]
fn a_census_table_beside_its_tracts() {
    for fields in ["", "--join-fields GEOID,GEO_ID"] {
        let case = joined(CENSUS, &format!("--demand-field B01003_001E {fields}"));
        let case = case.serves(2000, 3500).has_no_warning().says(&["\"GEO_ID\"", "\"GEOID\""]);
        assert_eq!(case.of_demand("B01003_001E"), json!([1200, 800, 1500]));
        assert_eq!(case.of_demand("NAME")[2], "Tract 3");
    }
}

#[test]
fn keys_that_a_spreadsheet_changed_and_numbers_in_the_tables_own_notation() {
    let table = "Bevölkerung 2022\n\nSchlüssel;pop\n6001000100;1.200\n6001000200.0;800,0\n6001000300;1.500\n";
    joined(table, "").serves(2000, 3500).has_no_warning();
    let rounded = joined("code,pop\n6.00E+09,1\n", "--join-fields GEOID,code");
    rounded.is_refused(&["\"06001000100\"", "\"6.00E+09\"", "rounded"]);
}

#[test]
fn a_workbook_joined_by_name_to_the_id_of_features() {
    let feature = |(id, lon): (&str, f64)| {
        let mut feature = point([lon, 50.0], json!({}));
        feature["id"] = json!(id);
        feature
    };
    let rows = [("BERG", 7), ("Aue", 5)]
        .map(|(name, pop)| point([0.0, 0.0], json!({"village": name, "pop": pop})));
    let case = demand(collection([("Aue", 10.0), ("Berg", 11.0)].map(feature)));
    let case =
        case.with("counts", ogr2ogr(collection(rows), "out.xlsx", "")).solve("--join counts");
    assert_eq!(case.serves(7, 12).of_facilities("facility_id"), json!(["Berg"]));
}

#[test]
fn features_with_no_row_and_rows_with_no_feature() {
    let table = "GEOID,pop\n06001000100,5\n06001000200,7\n06001000301,9\n";
    let case = joined(table, "").serves(12, 12).warns(&["1 feature has no row", "\"06001000301\""]);
    let case = case.with("counts", format!("{table}06001000300,20\n"));
    case.solve("--join counts").serves(20, 32).has_no_warning().says(&["1 row is matched by no"]);
}

#[test]
fn a_wrong_value_is_placed_in_the_table() {
    joined("GEOID,pop\n06001000200,7\n06001000100,many\n", "").is_refused(&["counts, line 3"]);
}

#[test]
fn a_joined_column_may_filter_and_never_overwrites() {
    let table = "GEOID,pop,kind,INTPTLAT\n06001000100,5,town,1\n06001000200,7,farm,2\n06001000300,9,farm,3\n";
    let case = joined(table, "--where kind=town").serves(5, 5).starts_at([-90.0, 40.0]);
    assert_eq!(case.says(&["\"joined_INTPTLAT\""]).of_demand("joined_INTPTLAT"), json!([1]));
}

#[test]
fn joins_with_two_readings_or_none_are_refused() {
    let trips = "home,work,pop\n06001000100,06001000200,5\n06001000200,06001000100,7\n";
    let case = joined(trips, "").is_refused(&["two ways", "GEOID,home", "GEOID,work"]);
    case.solve("--join counts --join-fields GEOID,work").serves(12, 12);

    let years = "GEOID,year,pop\n06001000100,2010,5\n06001000100,2020,7\n";
    joined(years, "").is_refused(&["counts, line 3", "line 2", "only one row"]);

    // Small numbers match by chance.
    let case = demand("nr,lon,lat\n1,10,50\n2,11,50\n").with("counts", "rank,pop\n1,5\n2,7\n");
    let case = case.solve("--join counts").is_refused(&["--join-fields", "\"rank\""]);
    case.solve("--join counts --join-fields nr,rank").serves(7, 12);
}

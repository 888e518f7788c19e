//! Values that stand for no value.

use serde_json::json;

use super::*;
use crate::common::{collection, point};

fn with_second(value: &str) -> String {
    format!("name;lon;lat;pop\nA;10;50;100\nB;10.01;50;{value}\nC;10.015;50;30\nD;10.2;50;50\n")
}

#[test]
fn words_and_marks_for_a_missing_figure_skip_the_row() {
    let words = ["NA", "NULL", "#N/A", "n/a", "NaN", "<Null>", "#DIV/0!", "N.D.", "k.A."];
    for mark in words.into_iter().chain(["–", "-", ".", "...", "*", ":", "x", "(X)", "[c]", "<5"])
    {
        let case = demand(with_second(mark)).solve("").serves(130, 180);
        let case = case.warns(&["1 feature is skipped", "\"pop\"", "line 3", mark]);
        assert_eq!(case.of_demand("service_status")[1], "skipped");
    }
}

#[test]
fn a_column_with_na_still_goes_out_as_numbers() {
    let case = demand(with_second("NA")).solve("").serves(130, 180);
    assert_eq!(case.of_demand("pop"), json!([100, null, 30, 50]));
    case.run("solve demand -p 1 -r 2km", "").says(&["lon, lat, pop"]);
}

#[test]
fn a_dash_in_a_census_grid() {
    let grid = "GITTER_ID_1km;x_mp_1km;y_mp_1km;Einwohner
CRS3035RES1000mN3000000E4300000;4300500;3000500;120
CRS3035RES1000mN3000000E4301000;4301500;3000500;–
CRS3035RES1000mN3001000E4300000;4300500;3001500;45
CRS3035RES1000mN3020000E4300000;4300500;3020500;80
";
    for crs in ["--crs EPSG:3035", ""] {
        let case = demand(grid).solve(&format!("--demand-field Einwohner {crs}"));
        case.serves(165, 245).warns(&["\"Einwohner\"", "line 3"]);
    }
}

#[test]
fn a_code_for_no_data_needs_the_option() {
    for code in ["-99999", "-1", "-666666666"] {
        let case = demand(with_second(code)).solve("").is_refused(&[&format!("--nodata {code}")]);
        case.solve(&format!("--nodata {code}")).serves(130, 180).warns(&["line 3", code]);
    }
    demand(with_second("-9999,0")).solve("--nodata -9999").serves(130, 180);
    demand(with_second("9999")).solve("--nodata 9999").serves(130, 180);
    demand(with_second("-888888888")).solve("--nodata -666666666").serves(130, 180);
    let case = demand(with_second("geheim")).solve("").is_refused(&["--nodata \"geheim\""]);
    case.solve("--nodata geheim").serves(130, 180);
}

#[test]
fn the_same_in_geojson() {
    let values = [json!(100), json!("NA"), json!(-9999), json!(30)];
    let features = values.map(|pop| point([10.0, 50.0], json!({"pop": pop})));
    demand(collection(features)).solve("--nodata -9999").serves(130, 130).warns(&["2 features"]);
}

#[test]
fn nodata_serves_the_fields_of_sites_but_never_hides_a_zero() {
    let sites = "id,lon,lat,beds\nS1,10.010,50.001,-999\nS2,10.205,50.001,0\n";
    let options = "--capacity-field beds --capacity 300";
    let case = demand(VILLAGES).with("sites", sites).run(EVALUATE, options);
    let case = case.is_refused(&["sites, line 2", "--nodata -999"]);
    let case = case.run(EVALUATE, &format!("{options} --nodata -999")).serves(300, 2150);
    let case = case.with("sites", sites.replace("-999", "NA"));
    case.run(EVALUATE, &format!("{options} --nodata 0")).serves(300, 2150);
}

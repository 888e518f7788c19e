//! `--radius-field`, for sites of different kinds.

use serde_json::json;

use super::*;

const ASK: &str = "solve demand --demand-field pop -p 1 --candidates sites";

fn reaching(name: &str, radii: [&str; 3]) -> Case {
    let rows = SITES.lines().zip([name].into_iter().chain(radii));
    demand(VILLAGES)
        .with("sites", rows.map(|(row, radius)| format!("{row},{radius}\n")).collect::<String>())
}

#[test]
fn a_bare_number_is_in_the_unit_of_the_radius() {
    let case =
        reaching("reach_km", ["2", "2", "16"]).solve("--candidates sites --radius-field reach_km");
    let case = case.serves(1550, 2150).has_no_warning();
    assert_eq!(case.of_facilities("facility_id"), json!(["S3"]));
    let case = case.run(ASK, "--radius-field reach_km -r 2000m").serves(0, 2150);
    case.warns(&["\"reach_km\"", "--radius 2000m", "the name says km"]);
}

#[test]
fn values_may_have_units_and_an_empty_one_falls_back() {
    for (radii, radius) in [
        (["", "NA", "16km"], "2000"),
        (["1mi", "", "\"15,5 km\""], "2km"),
        (["", "2", "10"], "1mi"),
    ] {
        reaching("reach", radii)
            .run(ASK, &format!("--radius-field reach -r {radius}"))
            .serves(1550, 2150);
    }
    // The common radius is no cap, and a site's own is not raised to it.
    reaching("reach", ["", "50m", "50m"]).run(ASK, "--radius-field reach -r 2km").serves(600, 2150);
}

#[test]
fn no_common_radius_is_needed_if_every_site_has_one() {
    reaching("reach", ["2000", "2km", "16000"]).run(ASK, "--radius-field reach").serves(1550, 2150);
    let case = reaching("reach_km", ["2", "2", "16"]).run(ASK, "--radius-field reach_km");
    case.serves(1550, 2150).says(&["taken as km"]);
    let case = reaching("reach", ["2km", "", "2km"]).run(ASK, "--radius-field reach");
    let case = case.is_refused(&["sites, line 3", "--radius"]);
    let case = case.run(ASK, "--radius-field reach --objective travel").serves(2150, 2150);
    assert_eq!(case.of_facilities("facility_id"), json!(["S2"]));
}

#[test]
fn times_are_brought_to_the_unit_of_a_matrix() {
    let od = "from,to,seconds\na,S1,60\nb,S1,60\nc,S1,60\nd,S1,900\nd,S2,60\ne,S2,700\nf,S3,60\n";
    let case = reaching("reach", ["15", "10", ""]).with("od", od);
    let case = case.run(ASK, "--radius-field reach -r 5min --matrix od").serves(1000, 2150);
    let case = case.with("sites", "id,reach\nS1,15min\nS2,2km\n");
    case.run(ASK, "--radius-field reach --matrix od").is_refused(&["line 3", "a length", "a time"]);
}

#[test]
fn lengths_are_brought_to_the_unit_of_a_plane() {
    let case = demand("x,y,pop,reach\n6700000,1970000,5,305m\n6701000,1970000,7,304m\n");
    let options = "--radius-field reach --distance planar --crs EPSG:2226";
    let case = case.run("solve demand --demand-field pop -p 1", options).serves(12, 12);
    assert_eq!(case.of_facilities("facility_id"), json!([1]));
}

#[test]
fn an_existing_site_may_reach_further_than_the_new_ones() {
    let case = demand(VILLAGES).with("hospital", "id,lon,lat,reach\nH,10.4,50.001,16km\n");
    let ask = "solve demand --demand-field pop -r 2km --existing hospital --new 1";
    case.run(ask, "--radius-field reach").serves(2150, 2150);
}

#[test]
fn a_value_that_is_no_radius_is_refused() {
    for value in ["far", "-2", "2 leagues"] {
        let case = reaching("reach", ["2", value, "2"]).run(ASK, "--radius-field reach -r 2km");
        case.is_refused(&["sites, line 3", "\"reach\"", value]);
    }
}

//! `--where` and `--candidate-where`.

use serde_json::json;

use super::*;
use crate::common::{collection, point};

const REGISTER: &str = "id,lon,lat,STATUS,BEDS
S1,10.005,50.001,OPEN,1400
S2,10.202,50.001,CLOSED,-999
S3,here,there,Moved,-999
";
const YEARS: &str = "id,county,year,lon,lat,pop
a,067,2010,10.0,50,1\na,067,2020,10.0,50,10
b,061,2010,10.2,50,2\nb,061,2020,10.2,50,20
c,017,2010,10.4,50,4\nc,017,2020,10.4,50,40
";

#[test]
fn dropped_sites_are_not_read_any_further() {
    for conditions in
        ["STATUS=OPEN", "status=open", "STATUS!=CLOSED --candidate-where STATUS!=moved"]
    {
        let case = demand(VILLAGES).with("sites", REGISTER);
        let case =
            case.run(EVALUATE, &format!("--capacity-field BEDS --candidate-where {conditions}"));
        let case = case.serves(600, 2150).has_no_warning().says(&["keeps 1 of 3"]);
        assert_eq!(case.of_facilities("facility_id"), json!(["S1"]));
    }
}

#[test]
fn all_fields_must_hold_and_values_of_one_field_are_alternatives() {
    let case = demand(YEARS).solve("--where year=2020").serves(40, 70);
    assert_eq!(case.of_demand("demand_id"), json!(["a", "b", "c"]));
    let case = case.solve("--where year=2020.0 --where county!=17").serves(20, 30);
    case.solve("--where county=067 --where year=2010 --where county=017").serves(4, 5);
}

#[test]
fn features_keep_their_numbers_and_lines() {
    let kinds = [json!("farm"), json!(null), json!("town")];
    let features = kinds.map(|kind| point([10.0, 50.0], json!({"pop": 1, "kind": kind})));
    let case = demand(collection(features)).solve("--where kind!=farm").serves(2, 2);
    assert_eq!(case.of_demand("demand_id"), json!([2, 3]));
    assert_eq!(case.solve("--where kind=").of_demand("demand_id"), json!([2]));
    demand(YEARS.replace(",40", ",x1")).solve("--where year=2020").is_refused(&["line 7"]);
}

#[test]
fn a_condition_that_nothing_meets_lists_the_values() {
    let case = demand(YEARS).solve("--where year=2021");
    let case = case.is_refused(&["--where leaves no feature", "\"2010\", \"2020\""]);
    let case = case.solve("--where yaer=2020").is_refused(&["closest is \"year\""]);
    let case = case.solve("--where year=2020 --where year=2021").serves(40, 70);
    let case = case.warns(&["never \"2021\""]).with("sites", SITES);
    case.run(EVALUATE, "--candidate-where year=2020").is_refused(&["sites has no field \"year\""]);
}

#[test]
fn without_candidates_it_picks_the_demand_points_that_may_hold_a_site() {
    let case = demand(YEARS).solve("--where year=2020 --candidate-where county!=017");
    assert_eq!(case.serves(20, 70).of_facilities("facility_id"), json!(["b"]));
}

#[test]
fn a_matrix_may_still_list_what_was_dropped() {
    let od = "from,to,minutes\na,S1,3\nb,S1,1\nc,S1,30\na,S2,1\nb,S2,1\nc,S2,1\n";
    let case = demand(YEARS).with("sites", REGISTER).with("od", od);
    let options = "--matrix od -r 10 --where year=2020 --where id!=a --candidate-where STATUS=OPEN";
    case.run(EVALUATE, options).serves(20, 60).has_no_warning();
}

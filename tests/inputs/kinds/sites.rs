//! What registers of sites hold: statuses, unfilled ids, sites with no staff, and no coordinates.

use serde_json::json;

use super::*;

const STANDARD: &str = "--request-rate 0.01/day --probability 90% --max-wait 2h";

fn with_column(name: &str, values: [&str; 3]) -> Case {
    let rows = SITES.lines().zip([name].into_iter().chain(values));
    demand(VILLAGES)
        .with("sites", rows.map(|(row, value)| format!("{row},{value}\n")).collect::<String>())
}

#[test]
fn statuses_say_which_sites_are_required() {
    let options = "--candidates sites --required-field status -p 2";
    for [yes, no] in [
        ["required", "candidate"],
        ["Existing", "Proposed"],
        ["ja", "nein"],
        ["SÍ", "NA"],
        ["x", ""],
    ] {
        let case = with_column("status", [yes, no, no]).solve(options).serves(1500, 2150);
        assert_eq!(case.of_facilities("required"), json!([true, false]));
    }
    let case = with_column("status", ["existing", "closed", "new"]).solve(options);
    let case = case.is_refused(&["line 3", "\"closed\"", "--candidate-where"]);
    case.solve(&format!("{options} --candidate-where status!=closed")).serves(1250, 2150);
}

#[test]
fn an_id_column_that_nobody_named_may_repeat() {
    let sites = "Id,lon,lat\n0,10.010,50.001\n0,10.205,50.001\n0,10.400,50.001\n";
    let case = demand(VILLAGES).with("sites", sites).solve("--candidates sites");
    let case = case.serves(900, 2150).has_no_warning().says(&["\"Id\" is passed over"]);
    assert_eq!(case.of_facilities("facility_id"), json!([2]));
    case.solve("--candidates sites --candidate-id-field Id").is_refused(&["2 ids are repeated"]);
}

#[test]
fn a_row_that_is_there_twice_gets_a_warning() {
    let case = demand(format!("{VILLAGES}a,10.000,50.000,100\n")).solve("").serves(900, 2250);
    case.warns(&["1 feature is a copy", "line 8 of line 2"]);
}

#[test]
fn a_matrix_is_never_matched_to_positions_in_place_of_repeated_ids() {
    let case = demand(VILLAGES).with("sites", "id,lon,lat\n2,10,50\n1,10.2,50\n1,10.4,50\n");
    let case = case.with("od", "from,to,cost\na,1,3\n").solve("--candidates sites --matrix od");
    case.is_refused(&["1 id is repeated", "--candidate-id-field"]);
}

#[test]
fn a_site_with_no_staff_serves_no_one() {
    for (field, values, options) in [
        ("doctors", ["2", "0", "1"], "--servers-field doctors --service-rate 4/h"),
        ("pace", ["4/h", "0/h", "4/h"], "--service-rate-field pace"),
    ] {
        let options = format!("{options} {STANDARD}");
        let case = with_column(field, values).run(EVALUATE, &options).serves(1250, 2150);
        let case = case.warns(&["\"S2\"", field, "serve no one"]);
        assert_eq!(case.of_facilities("served_demand"), json!([600, 0, 650]));
        case.solve(&format!("--candidates sites {options}")).serves(650, 2150);
    }
}

#[test]
fn beside_a_matrix_either_layer_may_lack_coordinates() {
    let table = "id,pop\na,100\nb,200\nc,300\nd,400\ne,500\nf,650\n";
    let od = "from,to,minutes\na,S1,3\nb,S1,1\nc,S1,3\nd,S2,2\ne,S2,2\nf,S3,1\nf,S2,24\n";
    let options = "--candidates sites --matrix od -r 10";
    for (points, sites) in
        [(table, SITES), (table, "id\nS1\nS2\nS3\n"), (VILLAGES, "id,name\nS1,a\nS2,b\nS3,c\n")]
    {
        let case = demand(points).with("sites", sites).with("od", od).solve(options);
        let case = case.serves(900, 2150).says(&["has no geometry"]);
        assert_eq!(case.of_facilities("facility_id"), json!(["S2"]));
    }
    demand(table).solve("").is_refused(&["no coordinate columns"]);
}

#[test]
fn a_name_field_must_exist_and_names_the_facilities() {
    let case = with_column("title", ["West", "Middle", "East"]);
    let case = case.solve("--candidates sites --name-field titel");
    let case = case.is_refused(&["--name-field", "closest is \"title\""]);
    let case = case.solve("--candidates sites --name-field title").serves(900, 2150);
    assert_eq!(case.of_facilities("name"), json!(["Middle"]));
}

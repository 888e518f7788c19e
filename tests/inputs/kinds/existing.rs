//! `--existing` and `--new`.

use serde_json::json;

use super::*;

const ASK: &str = "solve demand --demand-field pop -r 2km --existing clinics.csv";
const CLINIC: &str = "id,lon,lat\nC1,10.010,50.001\n";

fn clinics(content: &str) -> Case {
    demand(VILLAGES).with("clinics.csv", content).with("sites", SITES)
}

#[test]
fn new_sites_go_on_the_demand_points_or_the_candidates() {
    for size in ["--new 1", "-p 2", "--target 60%"] {
        let case = clinics(CLINIC).run(ASK, size).serves(1500, 2150).has_no_warning();
        assert_eq!(case.of_facilities("facility_id"), json!(["e", "C1"]));
        assert_eq!(case.of_facilities("required"), json!([false, true]));
        let case = case.run(ASK, &format!("{size} --candidates sites")).serves(1500, 2150);
        assert_eq!(case.of_facilities("facility_id"), json!(["S2", "C1"]));
    }
    clinics(CLINIC).run(ASK, "--new 0").serves(600, 2150);
}

#[test]
fn several_files_with_their_own_fields_and_notations() {
    let case = clinics("id,lon,lat,beds,Name\nC1,10.010,50.001,300,West\n");
    let case = case.with("posts", "name;Längengrad;Breitengrad;BEDS\nOst;10,4;50,0;1.000\n");
    let case = case.run(ASK, "--existing posts --new 1 --capacity-field beds --capacity 500");
    let case = case.serves(1450, 2150);
    assert_eq!(case.of_facilities("capacity"), json!([500, 300, 1000]));
    assert_eq!(case.of_facilities("Name"), json!([null, "West", "Ost"]));
    case.run(ASK, "--new 1 --capacity-field bed")
        .is_refused(&["clinics.csv", "closest is \"beds\""]);
}

#[test]
fn evaluate_and_sweep_count_them() {
    let case = clinics(CLINIC).with("sites", "id,lon,lat\nS3,10.4,50\n");
    let case = case.run(EVALUATE, "--existing clinics.csv").serves(1250, 2150);
    assert_eq!(case.of_facilities("required"), json!([false, true]));
    case.sandbox.run(&format!("{} -p 1..3 --out curve", ASK.replace("solve", "sweep"))).succeeds();
    let served = |p| case.sandbox.json(&format!("curve/p{p}/summary.json"))["served_demand"].take();
    assert_eq!([1, 2, 3].map(served), [600, 1500, 2150]);
}

#[test]
fn a_site_in_both_files_is_one_site() {
    let case = clinics("id,lon,lat\nS1,10.0101,50.001\n").run(ASK, "--candidates sites -p 3");
    let case = case.serves(2150, 2150);
    assert_eq!(case.of_facilities("facility_id"), json!(["S1", "S2", "S3"]));
    assert_eq!(case.of_facilities("required"), json!([true, false, false]));
    case.run(ASK, "--candidates sites --new 3").is_refused(&["--new", "at most 2"]);
}

#[test]
fn an_earlier_plan_can_be_built_on() {
    let case = demand(VILLAGES).solve("").serves(900, 2150);
    let earlier = case.sandbox.text(FACILITIES);
    let case = case.with("clinics.csv", earlier).run(ASK, "--new 1").serves(1550, 2150);
    assert_eq!(case.of_facilities("facility_id"), json!(["e", "f"]));
    assert_eq!(case.of_facilities("served_demand"), json!([900, 650]));
}

#[test]
fn ids_of_other_sites_get_the_files_name() {
    let case = clinics("id,lon,lat\ne,10.010,50.001\n").run(ASK, "--new 1").serves(1500, 2150);
    assert_eq!(case.of_facilities("facility_id"), json!(["e", "clinics:e"]));
    let case = case.says(&["\"clinics:\""]).with("od", "from,to,cost\na,e,1\n");
    case.run(ASK, "--new 1 --matrix od").is_refused(&["the matrix could mean either"]);
}

#[test]
fn a_matrix_names_existing_sites_and_demand_points_alike() {
    let od = "from,to,minutes\na,C1,3\nb,C1,1\nd,e,2\ne,e,0\nf,f,0\n";
    clinics(CLINIC).with("od", od).run(ASK, "--new 1 --matrix od -r 10").serves(1200, 2150);
}

#[test]
fn the_candidate_options_serve_the_files_that_they_fit() {
    let case = clinics("code,lon,lat,state\nC1,10.010,50.001,open\nC2,10.4,50,shut\n");
    let options = "--new 1 --candidate-id-field code --candidate-where state=open";
    let case = case.run(ASK, options).serves(1500, 2150);
    assert_eq!(case.of_facilities("facility_id"), json!(["e", "C1"]));

    let case = case.with("sites", "x,y\n586360,5539400\n");
    let case = case.run(ASK, &format!("{options} --candidates sites --candidate-crs EPSG:32632"));
    let case = case.serves(1500, 2150).says(&["--candidate-crs does not apply"]);
    case.run(ASK, "--new 1 --candidates sites --candidate-crs EPSG:32632 --candidate-id-field nr")
        .is_refused(&["no field \"nr\""]);
}

#[test]
fn numbers_that_cannot_be_met() {
    let case = clinics(SITES).run(ASK, "-p 2").is_refused(&["3 existing", "--new 2"]);
    case.run("solve demand -r 2km", "--new 0").is_refused(&["--new 0", "--existing"]);
}

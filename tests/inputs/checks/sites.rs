//! Sites that are closed, misplaced or no points at all.

use serde_json::json;

use super::{Case, squares, villages};

fn evaluate(sites: &str, options: &str) -> Case {
    let sandbox = villages();
    sandbox.write("given", sites);
    Case::of(
        sandbox,
        &format!("evaluate demand.csv --sites given --demand-field pop -r 2km {options}"),
    )
}

/// The villages' sites, with one more field.
fn with_field(name: &str, [first, second, third]: [&str; 3]) -> String {
    format!("id,lon,lat,{name}\nS1,10.01,50,{first}\nS2,10.205,50,{second}\nS3,10.4,50,{third}\n")
}

#[test]
fn an_empty_capacity_is_no_limit() {
    let solve = |options: &str| {
        let sandbox = villages();
        sandbox.write("sites.csv", with_field("beds", ["600", "", "700"]));
        let files = "demand.csv --candidates sites.csv --capacity-field beds";
        Case::of(sandbox, &format!("solve {files} --demand-field pop -p 1 -r 2km {options}"))
    };
    let case = solve("").serves(900);
    assert!(!case.1.stderr.contains("No capacity"), "{}", case.1.stderr);
    case.warns(&["\"beds\"", "unlimited: \"S2\"", "--capacity"]);
    solve("--capacity 400").serves(650).raises_no_warning();
}

#[test]
fn closed_sites() {
    let register = with_field("STATUS", ["OPEN", "CLOSED", "CLOSED"]);
    evaluate(&register, "")
        .serves(2150)
        .warns(&["2 sites have the \"STATUS\" \"CLOSED\"", "\"S2\""]);
    evaluate(&register, "--candidate-where STATUS=OPEN").serves(600).raises_no_warning();
    for (name, values) in [
        ("situacao", ["Ativa", "Ativa", "Inativa"]),
        ("Zustand", ["in Betrieb", "in Betrieb", "außer Betrieb"]),
        ("f7", ["Functional", "Functional", "Non-functional"]),
        ("is_active", ["true", "true", "false"]),
    ] {
        evaluate(&with_field(name, values), "").warns(&["1 site has", name, "\"S3\""]);
    }
    for (name, values) in [
        ("sunday", ["open", "closed", "closed"]),
        ("state", ["NY", "NY", "NJ"]),
        ("street", ["Mill Lane", "Closed Road", "High Street"]),
    ] {
        evaluate(&with_field(name, values), "").raises_no_warning();
    }
}

#[test]
fn candidates_that_are_not_open_yet_are_not_closed() {
    let sandbox = villages();
    sandbox.write("sites.csv", with_field("open", ["yes", "no", "no"]));
    let options = "demand.csv --demand-field pop -r 2km";
    let run = sandbox.run(&format!("solve {options} --candidates sites.csv -p 2 --out first"));
    assert!(!run.succeeds().stderr.contains("warning"));
    Case::of(sandbox, &format!("evaluate {options} --sites first/facilities.geojson"))
        .raises_no_warning();
}

#[test]
fn sites_with_swapped_coordinates_or_a_wrong_sign() {
    let sites =
        "id,lon,lat\nS1,10.005,50.001\nS2,50.001,10.202\nS3,10.4,50.001\nS4,-10.205,50.002\n";
    evaluate(sites, "")
        .warns(&["\"S2\" (coordinates swapped)", "\"S4\" (wrong sign of longitude)"]);
    // A register of the whole country has far sites by right.
    evaluate("id,lon,lat\nS1,10,50\nS2,13.4,52.5\nS3,11.6,48.1\nS4,6.9,50.9\n", "")
        .raises_no_warning();
}

#[test]
fn sites_on_a_placeholder_point() {
    let sites = |stacked: usize| {
        let rows: String = (2..2 + stacked).map(|id| format!("S{id},10.2,50\n")).collect();
        format!("id,lon,lat\nS1,10.005,50.001\n{rows}")
    };
    evaluate(&sites(5), "").warns(&["5 sites share one point, (10.2, 50)", "\"S2\""]);
    evaluate(&sites(2), "").raises_no_warning();
}

#[test]
fn service_areas_as_sites() {
    let areas = |side: f64| {
        let west = ([10.01 - side / 2.0, 50.0 - side / 2.0, side], json!({"id": "West"}));
        squares([west, ([10.399, 49.999, 0.002], json!({"id": "East"}))])
    };
    evaluate(&areas(0.2), "").warns(&[
        "far wider than the radius",
        "one point",
        "\"West\" (22 km wide)",
    ]);
    evaluate(&areas(0.003), "").serves(1250).raises_no_warning();
}

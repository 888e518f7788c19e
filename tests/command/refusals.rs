//! Wrong options or input: exit status 2, a message with the remedy, and nothing written.

use crate::town::{TOWN, town};

#[track_caller]
fn refused(arguments: &str, phrases: &[&str]) {
    let sandbox = town();
    sandbox.write("metres.csv", "x,y\n409154,435528\n409151,435683\n");
    sandbox.write("negative.csv", "lon,lat,pop\n10,50,4\n10.1,50,-3\n");
    sandbox.write("open.csv", "x,y,open\n0,0,yes\n5,0,yes\n9,0,no\n");
    sandbox.run(&format!("{arguments} --out plan")).is_refused(phrases);
    assert!(!sandbox.path("plan").exists());
}

#[test]
fn a_missing_file_or_field() {
    refused("solve none.csv -p 1 -r 1km", &["none.csv", "no such file"]);
    refused(&format!("solve {TOWN} -p 1 --demand-field popn"), &["\"popn\"", "\"pop\""]);
    refused(&format!("solve {TOWN} -p 1 --capacity-field beds"), &["homes.csv", "\"beds\""]);
}

#[test]
fn negative_demand() {
    let solve = "solve negative.csv --demand-field pop -p 1 -r 1km";
    refused(solve, &["negative.csv, line 3", "-3", "negative"]);
}

#[test]
fn more_facilities_than_sites() {
    refused(&format!("solve {TOWN} -p 6"), &["only 5 sites", "at most 5"]);
    refused(&format!("sweep {TOWN} -p 1..4 --candidates plots.csv"), &["plots.csv", "at most 3"]);
}

#[test]
fn fewer_facilities_than_required_sites() {
    let required = "--candidates open.csv --required-field open";
    refused(&format!("solve {TOWN} -p 1 {required}"), &["2 required sites", "at least 2"]);
    refused(&format!("sweep {TOWN} -p 1..3 {required}"), &["2 required sites", "at least 2"]);
}

#[test]
fn part_of_a_service_standard() {
    let parts =
        ["--service-rate 4/h", "--request-rate 1/day", "--probability 90%", "--max-wait 1h"];
    for missing in parts {
        let rest: Vec<&str> = parts.into_iter().filter(|&part| part != missing).collect();
        let remedy = format!("add {}", missing.split(' ').next().unwrap());
        refused(&format!("solve {TOWN} -p 1 {}", rest.join(" ")), &["incomplete", &remedy]);
    }
    refused(&format!("solve {TOWN} -p 1 --servers 2"), &["incomplete", "--capacity alone"]);
}

#[test]
fn a_standard_that_nothing_can_meet() {
    let standard = "--service-rate 4/h --request-rate 1/day --probability 90% --max-wait 30min";
    refused(&format!("solve {TOWN} -p 1 {standard}"), &["even an idle facility", "above 34.6 min"]);
}

#[test]
fn metres_with_no_crs() {
    refused("solve metres.csv -p 1 -r 250m", &["--crs", "--distance planar"]);
    refused("solve metres.csv -p 1 -r 250m --distance planar", &["no CRS", "bare number"]);
    let degrees = "solve negative.csv -p 1 -r 250m --distance planar --crs EPSG:4326";
    refused(degrees, &["degrees", "leave --distance out"]);
}

#[test]
fn options_that_do_not_go_together() {
    refused(&format!("solve {TOWN}"), &["--facilities", "--target"]);
    refused(&format!("solve {TOWN} -p 1 --target 50%"), &["cannot be used with"]);
    refused(&format!("solve {TOWN} -p 1..3"), &["hivesite sweep"]);
    refused(&format!("sweep {TOWN} -p 3"), &["needs a range"]);
    refused(&format!("solve {TOWN} -p 1 --candidate-crs EPSG:2226"), &["add --candidates"]);
    refused(&format!("solve {TOWN} -p 1 --matrix-fields a,b,c"), &["--matrix <FILE>"]);
    refused("solve - --candidates - -p 1 -r 1km", &["only one input"]);
}

#[test]
fn a_sweep_without_a_folder() {
    town().run(&format!("sweep {TOWN} -p 1..2")).is_refused(&["--out"]);
    town().run(&format!("sweep {TOWN} -p 1..2 --out -")).is_refused(&["give --out a folder"]);
}

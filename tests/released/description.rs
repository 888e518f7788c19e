//! The generated files are up to date, and the described fields are those of real outputs.

use serde_json::Value;

use crate::common::Sandbox;
use crate::{PLOTS, STUDY, released, repository_file};

fn description(sandbox: &Sandbox) -> Value {
    sandbox.run("describe").succeeds().json()
}

#[test]
fn the_plug_in_has_the_description_of_this_command() {
    let now = Sandbox::new().run("describe").succeeds().stdout;
    let is_current = now == repository_file("qgis-plugin/hivesite/description.json");
    assert!(is_current, "description.json is out of date; run `make describe`");
}

#[test]
fn the_manual_has_the_tables_of_this_command() {
    let (sandbox, manual) = (Sandbox::new(), repository_file("docs/command.md"));
    sandbox.write("page.md", manual.replace("| `--seed N`", "| `--sown N`"));
    sandbox.run("describe --into page.md").succeeds();
    assert!(sandbox.text("page.md") == manual, "command.md is out of date; run `make describe`");
}

#[test]
fn every_option_is_described() {
    let (sandbox, manual) = (Sandbox::new(), repository_file("docs/command.md"));
    for command in ["solve", "evaluate", "sweep", "matrix"] {
        let help = sandbox.run(&format!("{command} --help")).succeeds().stdout;
        let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        for flag in words.filter(|word| word.starts_with("--") && *word != "--help") {
            let in_a_table = |row: &str| row.split(" | ").next().unwrap().contains(flag);
            assert!(
                manual.lines().filter(|line| line.starts_with("| `")).any(in_a_table),
                "{flag}"
            );
        }
    }
}

/// Asserts that a record has only described fields of the right type, beside the `own` of its
/// input; that it has all that are always written; and with `all`, the others too.
#[track_caller]
fn assert_described(record: &Value, fields: &Value, own: &[&str], all: bool) {
    for (name, value) in record.as_object().unwrap() {
        let fits = match fields[name]["type"].as_str() {
            None => own.contains(&name.as_str()),
            Some(_) if value.is_null() => true,
            Some("flag") => value.is_boolean(),
            Some("whole") => value.is_u64(),
            Some("real") => value.is_number(),
            Some(_) => value.is_string(),
        };
        assert!(fits, "{name} is not as src/cli/describe/fields.rs has it, in {record}");
    }
    for (name, field) in fields.as_object().unwrap() {
        let expected = all || field["always"] == true;
        assert_eq!(record.get(name).is_some(), expected, "{name} in {record}");
    }
}

#[test]
fn the_layers_have_the_described_fields() {
    let sandbox = released();
    let description = description(&sandbox);
    let own = ["id", "lon", "lat", "pop", "open", "owner", "reach"];
    sandbox.write("plots.csv", "id,lon,lat,open,owner,reach\nA,10,50,yes,town,3\nB,10.1,50,,,\n");
    let with_everything = format!(
        "{STUDY} {PLOTS} --name-field owner --radius-field reach --objective attendance \
        --allocation nearest"
    );
    for (options, all) in [("homes.csv -r 2km", false), (&with_everything, true)] {
        sandbox.run(&format!("solve {options} -p 2 --out new")).succeeds();
        for layer in ["facilities", "allocations", "demand"] {
            for feature in sandbox.features(&format!("new/{layer}.geojson")) {
                assert_described(&feature["properties"], &description["layers"][layer], &own, all);
            }
        }
        let known = description["service_statuses"].as_array().unwrap();
        let statuses = sandbox.column("new/demand.geojson", "service_status");
        assert!(statuses.as_array().unwrap().iter().all(|status| known.contains(status)));
    }
}

#[test]
fn the_tables_have_the_described_columns() {
    let sandbox = released();
    let description = description(&sandbox);
    let road = r#"{"type":"FeatureCollection","features":[{"type":"Feature","properties":{},
        "geometry":{"type":"LineString","coordinates":[[10,50],[10.3,50]]}}]}"#;
    sandbox.write("road.geojson", road);
    sandbox.run("matrix homes.csv --roads road.geojson --mode walk -r 2km --out od.csv").succeeds();
    sandbox.run(&format!("sweep {STUDY} -p 1..2 --out curve")).succeeds();
    sandbox
        .run(
            "sweep homes.csv --objective travel -p 1..2 --server-cost 1 --budget 2 \
        --group-field pop --out trips",
        )
        .succeeds();
    for (table, file, all) in [
        ("sweep", "curve/sweep.csv", false),
        ("sweep", "trips/sweep.csv", true),
        ("groups", "trips/groups.csv", true),
        ("matrix", "od.csv", true),
    ] {
        let fields = description["layers"][table].as_object().unwrap().iter();
        let expected = fields.filter(|(_, field)| all || field["always"] == true);
        let names: Vec<&str> = expected.map(|(name, _)| name.as_str()).collect();
        assert_eq!(sandbox.text(file).lines().next().unwrap(), names.join(","));
    }
}

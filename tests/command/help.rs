//! `--help` and the manual stay true to the command.

use serde_json::json;

use crate::common::{collection, point};
use crate::town::city;

const COMMANDS: [&str; 3] = ["solve", "evaluate", "sweep"];
const SCREEN_LINES: usize = 30;

#[test]
fn every_example_runs() {
    let sandbox = city();
    sandbox.write("tracts.geojson", sandbox.text("sacramento-tracts.geojson"));
    for name in ["clinics.csv", "plots.csv"] {
        let sample = format!("recipes/{name}");
        sandbox.write(name, sandbox.sample(&sample).text(&sample));
    }
    for command in [""].into_iter().chain(COMMANDS) {
        let help = sandbox.run(&format!("{command} --help")).succeeds().stdout.replace("\\\n", "");
        let examples: Vec<&str> =
            help.lines().filter_map(|line| line.strip_prefix("    hivesite ")).collect();
        assert!(!examples.is_empty(), "{help}");
        for example in examples {
            sandbox.run(&format!("{example} --time-limit 50ms")).succeeds();
        }
    }
}

#[test]
fn the_example_of_a_matrix_runs() {
    let sandbox = city();
    let help = sandbox.run("matrix --help").succeeds().stdout.replace("\\\n", "");
    let example = help.lines().find_map(|line| line.strip_prefix("    hivesite ")).unwrap();
    // The example's extract is too large to carry, so one street stands in for it.
    let street = r#"<osm version="0.6"><node id="1" lon="10" lat="50"/>
        <node id="2" lon="10.01" lat="50"/><way id="3"><nd ref="1"/><nd ref="2"/>
        <tag k="highway" v="residential"/></way></osm>"#;
    sandbox.write("city.osm", street).write("clinics.csv", "lon,lat\n10.01,50\n");
    sandbox.write("tracts.geojson", collection([point([10.0, 50.0], json!({}))]));
    sandbox.run(&example.replace(".osm.pbf", ".osm")).succeeds();
    assert_eq!(sandbox.text("walks.csv").lines().count(), 2);
}

#[test]
fn short_help_fits_two_screens_and_long_help_has_the_rest() {
    let sandbox = city();
    assert!(sandbox.run("matrix -h").succeeds().stdout.lines().count() <= 2 * SCREEN_LINES);
    for command in COMMANDS {
        let short = sandbox.run(&format!("{command} -h")).succeeds().stdout;
        assert!(short.lines().count() <= 2 * SCREEN_LINES, "{short}");
        assert!(short.contains("--radius") && !short.contains("--patience"), "{short}");
        assert!(sandbox.run(&format!("{command} --help")).stdout.contains("--patience"));
    }
}

#[test]
fn completions_and_man_pages_are_written() {
    let sandbox = city();
    sandbox.run("manual out").succeeds();
    assert!(sandbox.text("out/completions/hivesite.bash").contains("--max-wait"));
    assert!(sandbox.text("out/man/hivesite-solve.1").contains("radius"));
}

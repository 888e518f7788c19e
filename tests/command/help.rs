//! `--help` and the manual stay true to the command.

use crate::town::city;

const COMMANDS: [&str; 3] = ["solve", "evaluate", "sweep"];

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
fn the_manual_has_every_option() {
    let (sandbox, manual) = (city(), include_str!("../../docs/command.md"));
    for command in COMMANDS {
        let help = sandbox.run(&format!("{command} --help")).succeeds().stdout;
        let words = help.split(|c: char| !c.is_ascii_lowercase() && c != '-');
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(manual.contains(option), "docs/command.md lacks {option}");
        }
    }
}

#[test]
fn completions_and_man_pages_are_written() {
    let sandbox = city();
    sandbox.run("manual out").succeeds();
    assert!(sandbox.text("out/completions/hivesite.bash").contains("--max-wait"));
    assert!(sandbox.text("out/man/hivesite-solve.1").contains("radius"));
}

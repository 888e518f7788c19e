//! Options on choice, staff and money that do not go together are refused by name.

use crate::town::{QUEUE, TOWN, town};

const RULES: [&str; 6] = [
    "--budget 9 --server-cost 1",
    "--cost-field pop",
    "--server-cost 1",
    "--total-servers 3",
    "--min-load 5",
    "--min-spacing 5",
];

#[track_caller]
fn refused(command: &str, options: &str, phrases: &[&str]) {
    town().run(&format!("{command} {TOWN} {options} --out plan")).is_refused(phrases);
}

#[test]
fn the_classic_colony_and_a_target_know_no_such_rule() {
    for rule in RULES {
        let flag = rule.split(' ').next().unwrap();
        refused("solve -p 2 --algorithm classic", rule, &["--algorithm classic", flag]);
        refused("solve --target 50%", rule, &["--target", flag]);
    }
    let nearest = "--allocation nearest";
    refused("solve -p 2 --algorithm classic", nearest, &["--algorithm classic", nearest]);
    refused("solve -p 2 --split-demand", nearest, &["--split-demand", nearest]);
}

#[test]
fn given_sites_are_not_chosen() {
    for flag in ["--min-load", "--min-spacing"] {
        refused("evaluate --sites plots.csv", &format!("{flag} 5"), &["opens every site", flag]);
    }
}

#[test]
fn an_option_that_would_do_nothing() {
    let staffed = format!("{QUEUE} --budget 9 --server-cost 1 --servers 1 --max-servers 2");
    for (options, phrases) in [
        ("--budget 9", ["--cost-field", "--server-cost"]),
        ("--total-servers 3", ["--total-servers", "--service-rate"]),
        (&format!("{QUEUE} --total-servers 3 --servers 1"), ["--total-servers", "--servers <N>"]),
        (&format!("{QUEUE} --max-servers 3"), ["--max-servers", "--total-servers"]),
        ("--budget 9 --server-cost 1 --max-servers-field pop", ["--max-servers-field", "standard"]),
        (&staffed, ["--max-servers", "--servers fixes"]),
        ("--min-spacing 5min", ["--min-spacing", "a length"]),
    ] {
        refused("solve -p 2", options, &phrases);
    }
}

#[test]
fn a_sweep_runs_over_one_range() {
    for (options, phrase) in [
        ("", "needs a range"),
        ("-p 2 --budget 5", "needs a range"),
        ("-p 1..2 --budget 5..9", "both are ranges"),
        ("-p 1..2 --budget 5 --budget-step 1", "--budget-step divides"),
        ("--budget 9..5", "5..9"),
        ("--budget 1..9 --budget-step 0.001", "at most 1,000 plans"),
    ] {
        refused("sweep --server-cost 1", options, &[phrase]);
    }
    refused("solve --server-cost 1", "--budget 5..9", &["hivesite sweep"]);
    refused("solve --server-cost 1", "", &["--facilities", "--budget"]);
}

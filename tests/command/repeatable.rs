//! The same input, options and seed give the same plan, wherever it runs.

use crate::common::{Run, Sandbox};
use crate::town::{CITY, city};

fn layers(sandbox: &Sandbox) -> [String; 3] {
    ["facilities", "allocations", "demand"]
        .map(|name| sandbox.text(&format!("plan/{name}.geojson")))
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let sandbox = city();
    for options in ["-p 12", "-p 12 --split-demand", "-p 12 --algorithm classic", "--target 20%"] {
        let plan = |threads| {
            let search = format!("--patience 2 --threads {threads}");
            sandbox.run(&format!("solve {CITY} {options} {search} --out plan")).succeeds();
            layers(&sandbox)
        };
        assert!(plan(1) == plan(2), "{options}");
    }
}

#[test]
fn another_seed_searches_another_way() {
    let sandbox = city();
    let plan = |seed| {
        let search = format!("--algorithm classic --patience 1 --seed {seed}");
        sandbox.run(&format!("solve {CITY} -p 12 {search} --out plan")).succeeds();
        layers(&sandbox)
    };
    assert!(plan(1) != plan(2));
}

#[test]
fn stop_at_ends_a_search_that_would_go_on() {
    let arguments = format!("solve {CITY} -p 25 --patience 1000000000 --stop-at 1200000");
    let summary = city().run(&arguments).succeeds().json()["summary"].take();
    assert!(summary["served_demand"].as_u64().unwrap() >= 1_200_000);
}

#[cfg(unix)]
#[test]
fn the_summary_has_a_command_line_that_sh_repeats() {
    let sandbox = city();
    sandbox.write("Jo's tracts.geojson", sandbox.text("sacramento-tracts.geojson"));
    let standard =
        "--service-rate 4/h --request-rate 0.0005/day --max-wait 50min --probability 90%";
    let search = "--split-demand --seed 5 --patience 1 --out plan";
    let solve = format!("solve --demand-field TOT_POP -p 8 -r 2.5mi {standard} {search}");
    Run::of(sandbox.command(&solve).arg("Jo's tracts.geojson")).succeeds();
    let (first, summary) = (layers(&sandbox), sandbox.json("plan/summary.json"));

    let arguments = summary["command_line"].as_str().unwrap().strip_prefix("hivesite ").unwrap();
    sandbox.run_after("rm -r plan", arguments).succeeds();
    assert!(layers(&sandbox) == first);
    assert_eq!(sandbox.json("plan/summary.json")["settings"], summary["settings"]);
}

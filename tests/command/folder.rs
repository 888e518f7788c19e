//! The output folder: one plan at a time, beside the user's own files and never over an input.

use std::fs::{self, File};

use crate::common::{Run, is_under_wine};
use crate::town::{HOMES, PLAN_FILES, TOWN, assert_whole_plan, contents, names, solve, town};

#[test]
fn a_new_plan_replaces_the_earlier_one_and_spares_other_files() {
    let sandbox = town();
    solve(&sandbox, "-p 1");
    sandbox.write("plan/notes.txt", "mine").write("plan/maps/a.qgz", "mine too");
    assert_eq!(solve(&sandbox, "-p 2")["facilities"], 2);
    assert_whole_plan(&sandbox, "plan");
    assert_eq!(contents(&sandbox.path("plan")).len(), PLAN_FILES.len() + 2);
    assert_eq!(sandbox.text("plan/maps/a.qgz"), "mine too");
    assert_eq!(names(&sandbox.path("")), ["homes.csv", "plan", "plots.csv"]);
}

#[test]
fn a_plan_and_a_sweep_leave_nothing_of_each_other() {
    let sandbox = town();
    let sweep = |range| sandbox.run(&format!("sweep {TOWN} -p {range} --out plan")).succeeds();
    solve(&sandbox, "-p 1");
    sweep("1..3");
    sandbox.write("plan/p1/notes.txt", "mine");
    sweep("3..4");
    let entries = ["p1", "p3", "p4", "report.html", "summary.json", "sweep.csv"];
    assert_eq!(names(&sandbox.path("plan")), entries);
    assert_eq!(names(&sandbox.path("plan/p1")), ["notes.txt"]);

    fs::remove_dir_all(sandbox.path("plan/p1")).unwrap();
    solve(&sandbox, "-p 1");
    assert_eq!(names(&sandbox.path("plan")), PLAN_FILES);
}

#[test]
fn the_folder_may_be_deep_or_the_current_one() {
    let sandbox = town();
    for folder in ["new/deep/plan", ".", "."] {
        sandbox.run(&format!("solve {TOWN} -p 1 --out {folder}")).succeeds();
        assert_whole_plan(&sandbox, folder);
    }
    assert_eq!(sandbox.text("homes.csv"), HOMES);
}

#[test]
fn a_refused_run_leaves_the_earlier_plan_as_it_was() {
    let sandbox = town();
    solve(&sandbox, "-p 1");
    let before = contents(&sandbox.path(""));
    sandbox.run(&format!("solve {TOWN} -p 6 --out plan")).exits(2);
    assert!(contents(&sandbox.path("")) == before);
}

#[test]
fn an_output_never_overwrites_an_input() {
    let sandbox = town();
    solve(&sandbox, "-p 1");
    fs::hard_link(sandbox.path("plan/demand.geojson"), sandbox.path("link.geojson")).unwrap();
    let before = contents(&sandbox.path(""));
    let refusal = ["is an input of this run", "another folder"];
    for arguments in [
        "solve plan/demand.geojson -p 1",
        "solve plan/../plan/demand.geojson -p 1",
        "solve link.geojson -p 1",
        "solve homes.csv -p 1 --candidates plan/facilities.geojson",
        "solve homes.csv -p 1 --matrix plan/summary.json",
        "evaluate homes.csv --sites plan/facilities.geojson",
        // A sweep would remove the earlier plan's layers.
        "sweep plan/demand.geojson -p 1..2",
    ] {
        sandbox
            .run(&format!("{arguments} --distance planar -r 10 --out plan"))
            .is_refused(&refusal);
    }
    // Wine cannot tell which file Linux has opened for it. tests/windows tries this from Windows.
    if !is_under_wine() {
        let redirected = File::open(sandbox.path("plan/demand.geojson")).unwrap();
        Run::of(sandbox.command("solve - -p 1 -r 10 --out plan").stdin(redirected))
            .is_refused(&refusal);
    }
    assert!(contents(&sandbox.path("")) == before);
}

#[test]
fn a_file_is_no_folder() {
    let sandbox = town();
    sandbox.write("blocked/report.html/mine.txt", "mine");
    for (out, phrase) in [
        ("plots.csv", "must be a folder"),
        ("plots.csv/plan", "must be a folder"),
        ("plan.geojson", "looks like a file"),
        ("blocked", "is in the way"),
    ] {
        sandbox.run(&format!("solve {TOWN} -p 1 --out {out}")).is_refused(&[phrase]);
    }
}

#[test]
fn runs_that_share_a_folder_take_turns() {
    let sandbox = town();
    let start = |p| sandbox.command(&format!("solve {TOWN} -p {p} --out plan")).spawn().unwrap();
    for child in [1, 2, 3, 4].map(start) {
        Run::from(child.wait_with_output().unwrap()).succeeds();
    }
    assert_whole_plan(&sandbox, "plan");
    assert_eq!(names(&sandbox.path("plan")), PLAN_FILES);
}

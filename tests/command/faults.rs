//! Writing that goes wrong leaves the earlier plan whole.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::common::Run;
use crate::town::{PLAN_FILES, TOWN, assert_whole_plan, contents, names, solve, town};

/// A file size limit fails a write as a full disk does, and needs no mount. This one lets the
/// town's layers through, and stops its report.
const SMALL_DISK: &str = "ulimit -f 8";
const NOBODY: u32 = 65_534;

#[test]
fn a_full_disk_costs_no_earlier_plan_and_leaves_nothing_behind() {
    let sandbox = town();
    solve(&sandbox, "-p 1");
    let before = contents(&sandbox.path(""));
    for question in [format!("solve {TOWN} -p 2"), format!("sweep {TOWN} -p 2..3")] {
        let run = sandbox.run_after(SMALL_DISK, &format!("{question} --out plan")).exits(1);
        run.says(&["cannot write plan/", "free some space", "The earlier plan is unchanged"]);
        sandbox.run_after(SMALL_DISK, &format!("{question} --out new")).exits(1);
    }
    assert!(contents(&sandbox.path("")) == before);
    assert_eq!(names(&sandbox.path("")), ["homes.csv", "plan", "plots.csv"]);
}

#[test]
fn a_read_only_folder_is_reported_before_the_input_is_read() {
    let sandbox = town();
    solve(&sandbox, "-p 1");
    let before = contents(&sandbox.path("plan"));
    let allow = |name, mode| fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode));
    let arguments = "solve none.csv -p 1 -r 1km --out plan";
    let mut command = sandbox.command(arguments);
    // Root may write anywhere, so another user runs a copy that it can reach.
    if sandbox.path("plan").metadata().unwrap().uid() == 0 {
        sandbox.tool("cp", &[env!("CARGO_BIN_EXE_hivesite"), "copy"]).succeeds();
        allow("copy", 0o755).and(allow("", 0o755)).unwrap();
        command = Command::new(sandbox.path("copy"));
        command.current_dir(sandbox.path("")).args(arguments.split(' ')).uid(NOBODY).gid(NOBODY);
    }
    allow("plan", 0o555).unwrap();
    let run = Run::of(&mut command);
    allow("plan", 0o755).unwrap();
    run.exits(1).says(&["cannot write plan", "a folder that you may write to"]);
    assert!(contents(&sandbox.path("plan")) == before);
}

fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

#[test]
fn a_closed_standard_output_is_an_error_and_no_panic() {
    let run = Run::of(town().command(&format!("solve {TOWN} -p 1")).stdout(closed_pipe()));
    run.exits(1).says(&["standard output did not take the whole plan", "--out"]);
}

#[test]
fn a_closed_standard_error_loses_no_plan() {
    let sandbox = town();
    let arguments = format!("solve {TOWN} -p 1 --progress json --out plan");
    Run::of(sandbox.command(&arguments).stderr(closed_pipe())).succeeds();
    assert_whole_plan(&sandbox, "plan");
}

#[test]
fn a_kill_during_writing_leaves_a_whole_plan_and_the_next_run_tidies_up() {
    let sandbox = town();
    solve(&sandbox, "-p 1");
    // Long values make the demand layer slow enough to write that the kill finds it unfinished.
    let note = "n".repeat(100_000);
    let rows: String = (0..200).map(|x| format!("{x},0,{note}\n")).collect();
    sandbox.write("long.csv", format!("x,y,note\n{rows}"));
    let arguments = "solve long.csv --distance planar -p 2 -r 5 --out plan";
    let mut child = sandbox.command(arguments).spawn().unwrap();
    let draft = sandbox.path("plan/.hivesite-work/draft/demand.geojson");
    while !draft.exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(std::time::Duration::from_micros(200));
    }
    child.kill().and(child.wait()).unwrap();
    assert_whole_plan(&sandbox, "plan");

    assert_eq!(solve(&sandbox, "-p 3")["facilities"], 3);
    assert_eq!(names(&sandbox.path("plan")), PLAN_FILES);
    assert_eq!(names(&sandbox.path("")), ["homes.csv", "long.csv", "plan", "plots.csv"]);
}

//! The system calls that put a plan in place, watched and made to fail by strace.

use crate::common::{Run, Sandbox};
use crate::town::{PLAN_FILES, TOWN, assert_whole_plan, contents, names, solve, town};

/// Processors differ in which of these they have.
const RENAME: &str = "?rename,?renameat,?renameat2";
/// The earlier files leave, the draft is committed, and the new files arrive.
const RENAMES: usize = 2 * PLAN_FILES.len() + 1;

/// A town with a plan of one facility.
fn planned() -> Sandbox {
    let sandbox = town();
    solve(&sandbox, "-p 1");
    sandbox
}

/// Plans two facilities. The calls are listed on standard error.
fn traced(sandbox: &Sandbox, expression: &str) -> Run {
    let trace = format!("trace=fsync,unlinkat,{RENAME}");
    let strace = ["-y", "-e", &trace, "-e", expression, env!("CARGO_BIN_EXE_hivesite")];
    let solve = format!("solve {TOWN} -p 2 --out plan");
    sandbox.tool("strace", &Vec::from_iter(strace.into_iter().chain(solve.split(' '))))
}

#[test]
fn a_plan_is_on_the_disk_before_the_earlier_one_moves_or_is_deleted() {
    let calls = traced(&planned(), "signal=none").succeeds().stderr;
    let (before, after) = (calls.find("\nrename").unwrap(), calls.rfind("\nrename").unwrap());
    let syncs = |calls: &str, path: &str| {
        calls.lines().any(|call| call.starts_with("fsync") && call.contains(&format!("{path}>")))
    };
    for file in PLAN_FILES {
        assert!(syncs(&calls[..before], &format!("draft/{file}")), "{file} in:\n{calls}");
    }
    assert!(syncs(&calls[..before], "draft"), "{calls}");
    assert!(syncs(calls[after..].split_once("unlinkat").unwrap().0, "plan"), "{calls}");
}

#[test]
fn a_failure_at_any_step_leaves_the_earlier_plan() {
    let sandbox = planned();
    let before = contents(&sandbox.path(""));
    for (call, count) in [("fsync", PLAN_FILES.len() + 2), (RENAME, RENAMES)] {
        for step in 1..=count {
            let run = traced(&sandbox, &format!("inject={call}:error=EIO:when={step}")).exits(1);
            run.says(&["cannot write plan", "The earlier plan is unchanged"]);
            assert!(contents(&sandbox.path("")) == before, "{call} {step}");
        }
    }
}

#[test]
fn a_drive_that_cannot_sync_still_gets_its_plan() {
    let sandbox = planned();
    traced(&sandbox, "inject=fsync:error=EINVAL").succeeds();
    assert_eq!(sandbox.json("plan/summary.json")["facilities"], 2);
}

#[test]
fn after_a_kill_at_any_step_the_next_run_first_restores_a_whole_plan() {
    for step in 1..=RENAMES {
        let sandbox = planned();
        assert_eq!(
            traced(&sandbox, &format!("inject={RENAME}:signal=KILL:when={step}")).code,
            None
        );
        if sandbox.path("plan/summary.json").exists() {
            assert_whole_plan(&sandbox, "plan");
        }
        // This run fails to write a plan of its own.
        traced(&sandbox, "inject=fsync:error=EIO").exits(1);
        assert_whole_plan(&sandbox, "plan");
        assert_eq!(names(&sandbox.path("plan")), PLAN_FILES);
    }
}

#[test]
fn a_second_ctrl_c_does_not_cut_the_swap_short() {
    let sandbox = planned();
    // The two come further apart than one press that is passed on twice.
    let presses = format!("inject={RENAME}:signal=INT:delay_enter=1200ms:when=2..3");
    let run = traced(&sandbox, &presses);
    assert!(!run.stderr.contains("before a plan was written"), "{}", run.stderr);
    assert_whole_plan(&sandbox, "plan");
    assert_eq!(sandbox.json("plan/summary.json")["facilities"], 2);
}

//! Ctrl-C, and the signals that end a process from outside.

use std::io::{BufRead, BufReader, Read};
use std::process::Stdio;

use crate::common::{Run, Sandbox, is_windows};
use crate::streams::events;
use crate::town::{CITY, assert_whole_plan, city};

/// Starts a run, and sends it `signal` once its progress shows `cue`. Standard input stays open.
fn interrupt(sandbox: &Sandbox, arguments: &str, cue: &str, signal: &str) -> Run {
    let mut command = sandbox.command(&format!("{arguments} --progress json --out plan"));
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let (mut pipe, mut stderr) = (BufReader::new(child.stderr.take().unwrap()), String::new());
    while !stderr.contains(cue) {
        assert!(pipe.read_line(&mut stderr).unwrap() > 0, "it ended by itself:\n{stderr}");
    }
    sandbox.tool("sh", &["-c", &format!("kill -s {signal} {}", child.id())]).succeeds();
    pipe.read_to_string(&mut stderr).unwrap();
    Run { stderr, ..child.wait_with_output().unwrap().into() }
}

#[test]
fn the_best_plan_so_far_is_written() {
    for (question, signal) in [
        ("-p 25", "INT"),
        ("-p 25", "TERM"),
        ("-p 25 --algorithm classic", "INT"),
        ("--target 76%", "INT"),
    ] {
        // Wine passes INT on as Ctrl-C, and Windows has nothing like TERM.
        if is_windows() && signal == "TERM" {
            continue;
        }
        let sandbox = city();
        let arguments = format!("solve {CITY} {question} --time-limit 1h");
        interrupt(&sandbox, &arguments, "searching", signal).exits(130).says(&["Interrupted"]);
        assert_whole_plan(&sandbox, "plan");
        let summary = sandbox.json("plan/summary.json");
        assert_eq!(summary["status"], "interrupted");
        assert!(summary["served_demand"].as_u64().unwrap() > 0);
    }
}

#[test]
fn a_sweep_writes_the_plans_that_it_has() {
    let sandbox = city();
    let arguments = format!("sweep {CITY} -p 25..30 --time-limit 1h");
    interrupt(&sandbox, &arguments, "searching", "INT").exits(130);
    assert_whole_plan(&sandbox, "plan/p25");
    assert_eq!(sandbox.text("plan/sweep.csv").lines().count(), 2);
    assert_eq!(sandbox.json("plan/summary.json")["status"], "interrupted");
}

#[test]
fn before_the_search_there_is_nothing_to_write() {
    let sandbox = Sandbox::new();
    let run = interrupt(&sandbox, "solve - -p 1 -r 1km", "reading", "INT").exits(130);
    let last = events(&run.stderr).pop().unwrap();
    assert_eq!(last["message"], "interrupted before a plan was written");
    assert!(!sandbox.path("plan").exists());
}

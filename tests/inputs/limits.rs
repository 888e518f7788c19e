//! Endless input meets a limit, not the end of memory.

use crate::common::{Run, Sandbox};
use crate::{matrix, town};

const FEATURE: &str = r#"{"type":"Feature","#;

/// Pipes `start`, then `repeated` for ever, to the command under caps on memory and processor time.
fn endless(start: &str, repeated: &str, megabytes: u32, arguments: &str) -> Run {
    // `yes` ends each repeat with a line feed, which goes unless the repeat asks for it.
    let (repeated, filter) = match repeated.strip_suffix('\n') {
        Some(line) => (line, ""),
        None => (repeated, "| tr -d '\\n'"),
    };
    let writer = format!("printf %s \"$1\"; yes \"$2\" {filter}");
    capped(&writer, [start, repeated], megabytes, arguments)
}

/// The command reads what `writer` prints. That is a line of shell, with `texts` as `$1` and `$2`.
fn capped(writer: &str, texts: [&str; 2], megabytes: u32, arguments: &str) -> Run {
    let sandbox = Sandbox::new();
    sandbox.write("points", matrix::POINTS).write("sites", matrix::SITES);
    let script = format!(
        "{{ {writer}; }} 2>/dev/null | \
         {{ ulimit -v {megabytes}000; ulimit -t 120; exec \"$0\" solve {arguments} -p 1 -r 10; }}"
    );
    sandbox.tool("sh", &["-c", &script, env!("CARGO_BIN_EXE_hivesite"), texts[0], texts[1]])
}

#[track_caller]
fn refused(start: &str, repeated: &str, limit: &str) {
    endless(start, repeated, 400, "-").is_refused(&["standard input", limit]);
}

#[test]
fn nesting() {
    refused(&format!("{FEATURE}\"properties\":{{\"a\":"), "[", "limit of 64 levels");
    refused("{\"foreign\":", "{\"a\":", "limit of 64 levels");
    let deep = "[".repeat(50) + &"]".repeat(50);
    town::same_plan(town::geojson_replacing("/properties/name", &deep), "");
}

#[test]
fn value_length() {
    let properties = format!("{FEATURE}\"properties\":{{");
    refused(&format!("{properties}\"a\":\""), "text", "limit of 1 MB");
    refused(&format!("{properties}\"a\":"), "1234", "limit of 1 MB");
    refused(&format!("{properties}\""), "name", "limit of 1 MB");
    refused(&properties, "\"a\":1,", "limit of 16 MB");
    refused(
        &format!("{FEATURE}\"geometry\":{{\"coordinates\":[["),
        "[1.25,2.5],",
        "limit of 64 MB",
    );
    refused("x,y,name\n1,2,", "text", "limit of 16 MB");
    refused("x,y,name\n1,2,\"", "line\n", "limit of 16 MB");
    town::refused(town::csv().replace("Farm", &"a".repeat(1_100_000)), "", &["line 8", "1 MB"]);
    town::same_plan(town::csv().replace("Farm", &"a".repeat(1_000_000)), "");
}

#[test]
fn fields() {
    refused("x,y\n", "1,", "limit of 10,000 columns");
    let fields: String = (0..10_000).map(|number| format!("\"f{number}\":0,")).collect();
    let text = town::geojson().replacen("\"id\"", &(fields + "\"id\""), 1);
    town::refused(text, "", &["limit of 10,000 fields"]);
    town::refused(town::csv().replace("name", &"n".repeat(4097)), "", &["up to 4,096 bytes"]);
}

#[test]
fn points() {
    endless("x,y\n", "1,2\n", 1000, "-").is_refused(&["limit of 10,000,000 features"]);
    let feature = "{\"type\":\"Feature\"}\n";
    endless("", feature, 1000, "-").is_refused(&["limit of 10,000,000 features"]);
}

#[test]
fn matrix_rows() {
    let arguments = "points --candidates sites --matrix /dev/stdin";
    endless("from,to,cost\n", "1,1,\n", 200, arguments).is_refused(&["limit of 100,000,000 rows"]);
}

#[test]
fn matrix_ids() {
    let writer = "echo \"$1\"; seq 10000001 | sed \"s/$/$2/\"";
    let arguments = "points --candidates sites --matrix /dev/stdin";
    capped(writer, ["from,to,cost", ",1,"], 1500, arguments)
        .is_refused(&["line 10000002", "limit of 10,000,000 different ids"]);
}

#[test]
fn too_little_memory_is_an_error_and_no_crash() {
    let row = format!("1,2,{}\n", "a".repeat(10_000));
    endless("x,y,name\n", &row, 300, "-").exits(1).says(&["not enough memory"]);
}

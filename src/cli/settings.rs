//! From the arguments to a record that can repeat the run.

use serde_json::{Map, Value};

use super::arguments::Request;
use crate::output::RunSettings;
use crate::study::rules;

/// Every option that has a value, defaults included: they may change between versions.
pub(super) fn of(request: &Request) -> RunSettings {
    let common = request.common();
    let mut values: Map<String, Value> = match serde_json::to_value(request) {
        Ok(Value::Object(values)) => values,
        _ => unreachable!("a request is a struct of plain values"),
    };
    // Where the search decides the staff, a number here would fix it.
    let has_default_staff = common.study.service.servers.is_none();
    if has_default_staff && !rules::searches_staff(&common.study) {
        values["servers"] = 1.into();
    }
    values.retain(|_, value| !value.is_null());
    let demand = common.study.demand.to_string_lossy();

    let mut words = vec!["hivesite".to_owned()];
    for (name, value) in &values {
        let flag = format!("--{}", name.replace('_', "-"));
        match value {
            Value::String(command) if name == "command" => {
                words.extend([command.clone(), quoted(&demand)])
            }
            _ if is_default(name, value) || name == "servers" && has_default_staff => {}
            Value::Bool(_) => words.push(flag),
            Value::String(text) => words.push(option(&flag, text)),
            Value::Array(texts) => {
                words
                    .extend(texts.iter().filter_map(Value::as_str).map(|text| option(&flag, text)));
            }
            number => words.push(option(&flag, number.to_string().trim_end_matches(".0"))),
        }
    }
    words.extend(common.out.iter().map(|out| option("--out", &out.to_string_lossy())));
    values.shift_insert(1, "demand".into(), demand.into());
    RunSettings { values, command_line: words.join(" ") }
}

/// Defaults that the interface fixes, which would only lengthen the command line.
fn is_default(name: &str, value: &Value) -> bool {
    match name {
        "distance" => value == "ground",
        "algorithm" => value == "tuned",
        _ => value == false,
    }
}

fn option(flag: &str, value: &str) -> String {
    format!("{flag}{}{}", if value.starts_with('-') { '=' } else { ' ' }, quoted(value))
}

/// One word for this system's shell.
fn quoted(text: &str) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "_-./:+".contains(c);
    if !text.is_empty() && text.chars().all(is_plain) {
        text.to_owned()
    } else if cfg!(windows) {
        // Backslashes before a quote are read as escapes, so those are doubled.
        let piece = |piece: &str| piece.to_owned() + &piece[piece.trim_end_matches('\\').len()..];
        format!("\"{}\"", Vec::from_iter(text.split('"').map(piece)).join("\"\""))
    } else {
        format!("'{}'", text.replace('\'', r"'\''"))
    }
}

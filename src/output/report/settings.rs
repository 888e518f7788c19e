//! The run's settings, in words.

use minijinja::Value;
use serde_json::Value as Json;

use super::subject::Subject;
use crate::study::wording::{exact_percent, figure};

/// For options whose own name would puzzle a reader; the others only get spaces and a capital.
const NAMES: [(&str, &str); 10] = [
    ("demand", "Demand file"),
    ("radius", "Longest trip allowed"),
    ("service_rate", "Customers a server handles"),
    ("request_rate", "Requests per unit of demand"),
    ("probability", "How often the standard holds"),
    ("max_queue", "Most customers waiting"),
    ("max_wait", "Longest visit"),
    ("matrix", "Travel matrix"),
    ("crs", "CRS"),
    ("candidate_crs", "Candidate CRS"),
];

pub(super) fn section(subject: &Subject) -> Value {
    let bears_on_plan = |key: &str| match key {
        "command" | "out" => false,
        "servers" => subject.standard.is_some(),
        "distance" => !subject.settings.contains_key("matrix"),
        _ => true,
    };
    let settings = subject.settings.iter().filter(|(key, _)| bears_on_plan(key));
    settings.filter_map(|(key, value)| Some((name(key), text(key, value)?))).collect()
}

fn name(key: &str) -> String {
    match NAMES.iter().find(|(known, _)| *known == key) {
        Some((_, name)) => (*name).to_owned(),
        None => key[..1].to_uppercase() + &key[1..].replace('_', " "),
    }
}

fn text(key: &str, value: &Json) -> Option<String> {
    Some(match (key, value) {
        (_, Json::Bool(false)) => return None,
        (_, Json::Bool(true)) => "yes".into(),
        ("probability" | "target", Json::Number(share)) => exact_percent(share.as_f64()?),
        ("capacity" | "stop_at", Json::Number(amount)) => figure(amount.as_f64()?),
        ("distance", kind) if kind == "ground" => "straight line on the ground".into(),
        ("distance", _) => "straight line in the coordinates".into(),
        (_, Json::String(text)) => text.clone(),
        (_, other) => other.to_string(),
    })
}

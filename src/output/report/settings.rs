//! The run's settings, in words.

use minijinja::Value;
use serde_json::Value as Json;

use super::subject::Subject;
use crate::study::spaced;
use crate::study::wording::{exact_percent, figure};

/// The options that a reader looks for first, in that order, and those whose own name would puzzle
/// one. The others follow, and only get spaces and a capital.
const NAMES: [(&str, &str); 24] = [
    ("demand", "Demand file"),
    ("demand_field", "Demand field"),
    ("sites", "Sites file"),
    ("candidates", "Candidates file"),
    ("existing", "Existing sites"),
    ("objective", "Objective"),
    ("new", "New facilities"),
    ("facilities", "Facilities"),
    ("target", "Target"),
    ("radius", "Longest trip allowed"),
    ("distance", "Distance"),
    ("matrix", "Travel matrix"),
    ("roads", "Roads"),
    ("mode", "Way of travel"),
    ("capacity", "Capacity"),
    ("max_wait", "Longest visit"),
    ("max_queue", "Most customers waiting"),
    ("probability", "How often that holds"),
    ("request_rate", "Requests per unit of demand"),
    ("service_rate", "Customers a server handles"),
    ("servers", "Servers per facility"),
    ("crs", "CRS"),
    ("candidate_crs", "Candidate CRS"),
    ("roads_crs", "Roads CRS"),
];

pub(super) fn section(subject: &Subject) -> Value {
    let bears_on_plan = |key: &str| match key {
        "command" | "out" => false,
        "servers" => subject.standard.is_some(),
        "distance" => subject.is_straight,
        _ => true,
    };
    let mut settings: Vec<_> =
        subject.settings.iter().filter(|(key, _)| bears_on_plan(key)).collect();
    settings.sort_by_key(|(key, _)| rank(key).unwrap_or(NAMES.len()));
    settings.into_iter().filter_map(|(key, value)| Some((name(key), text(key, value)?))).collect()
}

fn rank(key: &str) -> Option<usize> {
    NAMES.iter().position(|(known, _)| *known == key)
}

fn name(key: &str) -> String {
    match rank(key) {
        Some(rank) => NAMES[rank].1.to_owned(),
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
        ("facilities", Json::String(range)) => range.replace("..", " to "),
        (
            "radius" | "max_wait" | "time_limit" | "max_snap" | "half_distance",
            Json::String(text),
        ) => spaced(text),
        (_, Json::String(text)) => text.clone(),
        (_, Json::Array(items)) => {
            items.iter().filter_map(|item| text(key, item)).collect::<Vec<_>>().join(", ")
        }
        (_, other) => other.to_string(),
    })
}

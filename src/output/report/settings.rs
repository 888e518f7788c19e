//! The run's settings, in words.

use minijinja::Value;
use serde_json::Value as Json;

use super::capitalised;
use super::subject::Subject;
use crate::study::spaced;
use crate::study::wording::{exact_percent, figure, money};

/// The options that a reader looks for first, in that order, and those whose own name would puzzle
/// one. The others follow, and only get spaces and a capital.
const NAMES: [(&str, &str); 36] = [
    ("demand", "Demand file"),
    ("demand_field", "Demand field"),
    ("sites", "Sites file"),
    ("candidates", "Candidates file"),
    ("existing", "Existing sites"),
    ("objective", "Objective"),
    ("new", "New facilities"),
    ("facilities", "Facilities"),
    ("target", "Target"),
    ("allocation", "Where people go"),
    ("budget", "Budget"),
    ("budget_step", "Step between budgets"),
    ("cost_field", "Site cost field"),
    ("server_cost", "Cost of a server"),
    ("total_servers", "Most servers in all"),
    ("max_servers", "Most servers at a site"),
    ("max_servers_field", "Most servers field"),
    ("min_load", "Least load of a new facility"),
    ("min_spacing", "Least spacing"),
    ("group_field", "Results by"),
    ("prove", "Search until proven"),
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
        "servers" => subject.standard.is_some() || subject.terms.counts_servers,
        "distance" => subject.is_straight,
        _ => true,
    };
    let mut settings: Vec<_> =
        subject.settings.iter().filter(|(key, _)| bears_on_plan(key)).collect();
    settings.sort_by_key(|(key, _)| rank(key).unwrap_or(NAMES.len()));
    let name = |key: &str| match key {
        "facilities" if subject.terms.may_open_fewer => "Most facilities".into(),
        "new" if subject.terms.may_open_fewer => "Most new facilities".into(),
        _ => name(key),
    };
    settings.into_iter().filter_map(|(key, value)| Some((name(key), text(key, value)?))).collect()
}

fn rank(key: &str) -> Option<usize> {
    NAMES.iter().position(|(known, _)| *known == key)
}

fn name(key: &str) -> String {
    match rank(key) {
        Some(rank) => NAMES[rank].1.to_owned(),
        None => capitalised(&key.replace('_', " ")),
    }
}

fn text(key: &str, value: &Json) -> Option<String> {
    Some(match (key, value) {
        (_, Json::Bool(false)) => return None,
        (_, Json::Bool(true)) => "yes".into(),
        ("probability" | "target", Json::Number(share)) => exact_percent(share.as_f64()?),
        ("capacity" | "stop_at" | "min_load", Json::Number(amount)) => figure(amount.as_f64()?),
        ("budget" | "budget_step" | "server_cost", Json::Number(sum)) => money(sum.as_f64()?),
        ("allocation", kind) if kind == "nearest" => "to the nearest facility".into(),
        ("allocation", _) => "where the plan sends them".into(),
        ("distance", kind) if kind == "ground" => "straight line on the ground".into(),
        ("distance", _) => "straight line in the coordinates".into(),
        ("facilities" | "budget", Json::String(range)) => range.replace("..", " to "),
        (
            "radius" | "max_wait" | "time_limit" | "max_snap" | "half_distance" | "min_spacing",
            Json::String(text),
        ) => spaced(text),
        (_, Json::String(text)) => text.clone(),
        (_, Json::Array(items)) => {
            items.iter().filter_map(|item| text(key, item)).collect::<Vec<_>>().join(", ")
        }
        (_, other) => other.to_string(),
    })
}

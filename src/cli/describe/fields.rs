//! The fields of the outputs, which `tests/released/description.rs` holds against real ones.

use serde::Serialize;
use serde_json::{Value, json};

#[derive(Clone, Copy, Serialize)]
#[serde(rename_all = "snake_case")]
enum Type {
    /// That of the demand's ids.
    DemandId,
    /// That of the sites' ids.
    SiteId,
    Flag,
    Whole,
    Real,
    Text,
}

use Type::{DemandId, Flag, Real, SiteId, Text, Whole};

/// Whether every run writes a field, or only one with certain options.
const ALWAYS: bool = true;
const SOMETIMES: bool = false;

type Fields = &'static [(&'static str, Type, bool)];

const FACILITIES: Fields = &[
    ("facility_id", SiteId, ALWAYS),
    ("name", Text, SOMETIMES),
    ("required", Flag, ALWAYS),
    ("served_demand", Real, ALWAYS),
    ("served_points", Whole, ALWAYS),
    ("capacity", Real, ALWAYS),
    ("mean_distance", Real, ALWAYS),
    ("max_distance", Real, ALWAYS),
    ("overloaded", Flag, ALWAYS),
    ("servers", Whole, ALWAYS),
    ("cost", Real, ALWAYS),
    ("nearest_demand", Real, ALWAYS),
    ("radius", Real, SOMETIMES),
    ("expected_visits", Real, SOMETIMES),
    ("arrival_rate_per_h", Real, SOMETIMES),
    ("utilisation", Real, SOMETIMES),
    ("service_probability", Real, SOMETIMES),
    ("mean_wait_min", Real, SOMETIMES),
    ("servers_needed", Whole, SOMETIMES),
];

const ALLOCATIONS: Fields = &[
    ("demand_id", DemandId, ALWAYS),
    ("facility_id", SiteId, ALWAYS),
    ("demand", Real, ALWAYS),
    ("distance", Real, ALWAYS),
    ("overloaded", Flag, SOMETIMES),
];

const DEMAND: Fields = &[
    ("demand_id", DemandId, ALWAYS),
    ("facility_id", SiteId, ALWAYS),
    ("served_demand", Real, ALWAYS),
    ("distance", Real, ALWAYS),
    ("service_status", Text, ALWAYS),
    ("nearest_facility_id", SiteId, ALWAYS),
    ("nearest_distance", Real, ALWAYS),
];

const SWEEP: Fields = &[
    ("facilities", Whole, ALWAYS),
    ("served_demand", Real, ALWAYS),
    ("share", Real, ALWAYS),
    ("upper_bound", Real, ALWAYS),
    ("mean_distance", Real, ALWAYS),
    ("max_distance", Real, SOMETIMES),
    ("objective_value", Real, SOMETIMES),
    ("objective_bound", Real, SOMETIMES),
    ("max_facilities", Whole, SOMETIMES),
    ("budget", Real, SOMETIMES),
    ("total_cost", Real, SOMETIMES),
    ("total_servers", Whole, SOMETIMES),
];

const GROUPS: Fields = &[
    ("group", Text, ALWAYS),
    ("total_demand", Real, ALWAYS),
    ("served_demand", Real, ALWAYS),
    ("share", Real, ALWAYS),
    ("mean_distance", Real, ALWAYS),
];

const MATRIX: Fields = &[
    ("demand_id", DemandId, ALWAYS),
    ("facility_id", SiteId, ALWAYS),
    ("metres", Real, ALWAYS),
    ("minutes", Real, ALWAYS),
    ("off_road_metres", Real, ALWAYS),
];

pub(super) const SERVICE_STATUSES: &[&str] = &[
    "served",
    "partly_served",
    "facilities_full",
    "out_of_range",
    "off_network",
    "exceeds_capacity",
    "skipped",
];

/// The fields of each output, beside those that it takes over from an input.
pub(super) fn all() -> Value {
    let layers = [
        ("facilities", FACILITIES),
        ("allocations", ALLOCATIONS),
        ("demand", DEMAND),
        ("sweep", SWEEP),
        ("groups", GROUPS),
        ("matrix", MATRIX),
    ];
    let field =
        |&(name, kind, always): &(_, Type, bool)| (name, json!({"type": kind, "always": always}));
    layers.into_iter().map(|(name, it)| (name, Value::from_iter(it.iter().map(field)))).collect()
}

//! An earlier plan's `facilities.geojson`, read back as sites or candidates.

use super::SiteFeature;
use super::wording::counted;
use crate::input::{Layer, Notes};

/// What a plan says of a facility, and a new plan says afresh.
pub(crate) const FACILITY_RESULTS: [&str; 12] = [
    "facility_id",
    "required",
    "served_demand",
    "served_points",
    "capacity",
    "mean_distance",
    "max_distance",
    "expected_visits",
    "arrival_rate_per_h",
    "utilisation",
    "service_probability",
    "mean_wait_min",
];

/// A GIS may drop the last digits of a capacity when it saves the layer.
const SAME_CAPACITY: f64 = 1e-9;

pub(super) fn is_facilities(layer: &Layer) -> bool {
    ["facility_id", "served_demand", "served_points"]
        .iter()
        .all(|name| layer.find_field(name).is_some())
}

pub(super) fn required_field(layer: &Layer) -> Option<&'static str> {
    layer.find_field("required").map(|_| "required")
}

/// The options set capacities, not the file: it may come from other demand or another standard.
/// But whoever evaluates a plan, or edits its capacities, may well expect them to count, and must
/// hear that they do not.
pub(super) fn compare_capacities(layer: &Layer, sites: &[SiteFeature], notes: &mut Notes) {
    let Some(field) = layer.find_field("capacity") else { return };
    let differs = |site: &&SiteFeature| {
        let earlier = layer.text(field, site.feature).and_then(|text| text.parse::<f64>().ok());
        earlier.is_some_and(|earlier| {
            site.capacity.is_none_or(|now| (now - earlier).abs() > earlier * SAME_CAPACITY)
        })
    };
    let differing = sites.iter().filter(differs).count();
    if differing == 0 {
        return;
    }
    let (file, differing) = (layer.name(), counted(differing, "site", "sites"));
    if sites.iter().all(|site| site.capacity.is_none()) {
        notes.warnings.push(format!(
            "{file} gives {differing} a capacity, but this run sets no limit. To keep to it, add \
             --capacity-field capacity, or repeat the plan's service standard"
        ));
    } else {
        notes.notices.push(format!(
            "{file} gives {differing} another capacity than the options do, and the options \
             count. To use the file's, give --capacity-field capacity in their place"
        ));
    }
}

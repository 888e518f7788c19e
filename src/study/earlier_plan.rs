//! An earlier plan's `facilities.geojson`, read back as sites or candidates.

use super::sites::Staff;
use super::wording::counted;
use super::{Options, SiteFeature, Study, rules};
use crate::error::Result;
use crate::input::{Field, Layer, Notes, quoted};

/// Put before the name of an input field that a result would otherwise overwrite.
pub(crate) const KEPT_AS: &str = "input_";

/// What a plan says of a facility, and a new plan says afresh.
pub(crate) const FACILITY_RESULTS: [&str; 17] = [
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
    "overloaded",
    "servers",
    "cost",
    "nearest_demand",
    "servers_needed",
];

/// The results of the rules. Their names are common in files of sites, and programs rely on getting
/// those fields back. So a plan has all of them or none, and in one with none they are the sites'.
pub(crate) const RULE_RESULTS: [&str; 4] = ["overloaded", "servers", "cost", "servers_needed"];

/// A GIS may drop the last digits of a capacity when it saves the layer.
const SAME_CAPACITY: f64 = 1e-9;

pub(super) fn is_facilities(layer: &Layer) -> bool {
    ["facility_id", "served_demand", "served_points"]
        .iter()
        .all(|name| layer.find_field(name).is_some())
}

/// Whether an earlier plan wrote this field, rather than took it over from a site.
pub(super) fn is_result(layer: &Layer, name: &str) -> bool {
    FACILITY_RESULTS.contains(&name)
        && is_facilities(layer)
        && (!RULE_RESULTS.contains(&name) || RULE_RESULTS[..3].iter().all(|it| layer.has_field(it)))
}

impl Study<'_> {
    /// Whether facilities get [`RULE_RESULTS`]: always, unless no rule is used and a site's own field
    /// would have to give way.
    pub(crate) fn has_rule_results(&self) -> bool {
        let is_in_the_way = |field: &str| {
            RULE_RESULTS.contains(&field.to_lowercase().as_str()) && self.inherits(field)
        };
        let rules = &self.options.rules;
        rules.is_nearest()
            || rules.flags().next().is_some()
            || !self.site_layer().field_names().any(is_in_the_way)
    }
}

/// The result that this field is, if any.
fn result_in(layer: &Layer, field: Field) -> Option<&'static str> {
    let mut results = FACILITY_RESULTS.into_iter();
    results.find(|name| layer.find_field(name) == Some(field) && is_result(layer, name))
}

/// Where the sites' own field went, if this result took its name. A plan that was made from an
/// earlier one has put the prefix on more than once.
fn kept_fields(layer: &Layer, field: Field) -> Vec<(String, Field)> {
    let first = result_in(layer, field).map(|name| format!("{KEPT_AS}{name}"));
    let names = std::iter::successors(first, |name| Some(format!("{KEPT_AS}{name}")));
    names.map_while(|name| layer.find_field(&name).map(|field| (name, field))).collect()
}

/// Reads a field as the sites had it before a plan, so that the plan's options mean the same
/// again: its `cost` includes the servers, and its `servers` are not the room that a site has.
pub(super) fn as_input<T: Copy>(
    layer: &Layer,
    field: Field,
    notes: &mut Notes,
    read: impl Fn(Field, &mut Notes) -> Result<Vec<Option<T>>>,
) -> Result<Vec<Option<T>>> {
    let kept = kept_fields(layer, field);
    let Some((name, _)) = kept.first() else { return read(field, notes) };
    notes.notices.push(format!(
        "in {}, {} is a result of that plan, so the sites' own {} is read in its place",
        layer.name(),
        quoted(&name[KEPT_AS.len()..]),
        quoted(name)
    ));
    let mut values = vec![None; layer.len()];
    for (_, field) in kept {
        values.iter_mut().zip(read(field, notes)?).for_each(|(value, own)| *value = own.or(*value));
    }
    Ok(values)
}

pub(super) fn warn_of_servers_in_cost(
    layer: &Layer,
    field: Field,
    options: &Options,
    notes: &mut Notes,
) {
    let is_whole_cost =
        result_in(layer, field) == Some("cost") && kept_fields(layer, field).is_empty();
    if is_whole_cost && options.rules.server_cost.is_some() {
        notes.warnings.push(format!(
            "in {}, \"cost\" includes what that plan paid for servers, and --server-cost adds it \
             again; give --cost-field the sites' own cost, or leave out --server-cost",
            layer.name()
        ));
    }
}

pub(super) fn required_field(layer: &Layer) -> Option<&'static str> {
    layer.find_field("required").map(|_| "required")
}

/// The options set staff and capacities, not the file: it may come from other demand or another
/// standard. But whoever evaluates a plan, or edits its figures, may well expect them to count,
/// and must hear that they do not.
pub(super) fn compare(layer: &Layer, sites: &[SiteFeature], options: &Options, notes: &mut Notes) {
    // Whoever has the servers dealt afresh expects other capacities.
    if rules::searches_staff(options) {
        return;
    }
    let service = &options.service;
    let staff_counts = service.probability.is_some() || options.rules.server_cost.is_some();
    let names_staff = service.servers.is_some() || options.site.servers_field.is_some();
    match with_other_staff(layer, sites) {
        differing @ 1.. if staff_counts && !names_staff => notes.warnings.push(format!(
            "{} gives {} another staff than the 1 server that this run counts. To keep to it, add \
             --servers-field servers",
            layer.name(),
            counted(differing, "site", "sites")
        )),
        _ => compare_capacities(layer, sites, notes),
    }
}

fn with_other_staff(layer: &Layer, sites: &[SiteFeature]) -> usize {
    let field = layer.find_field("servers").filter(|_| is_result(layer, "servers"));
    let earlier = |site: &SiteFeature| layer.text(field?, site.feature)?.parse().ok();
    let differs =
        |site: &&SiteFeature| earlier(site).is_some_and(|own| site.staff != Staff::Fixed(own));
    sites.iter().filter(differs).count()
}

fn compare_capacities(layer: &Layer, sites: &[SiteFeature], notes: &mut Notes) {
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

//! The three layers of a plan: facilities, allocation lines and demand.

use std::collections::{HashMap, HashSet};
use std::io;

use super::Outcome;
use super::feature::{Amount, Collection, Feature, LAYER};
use crate::input::Layer;
use crate::plan::Allocation;
use crate::study::wording::listed;
use crate::study::{FACILITY_RESULTS, Study};

const DEMAND_RESULTS: [&str; 5] =
    ["demand_id", "facility_id", "served_demand", "distance", "service_status"];

/// Put before the name of an input field that a result would otherwise overwrite.
const KEPT_AS: &str = "input_";

pub(super) fn facilities(outcome: &Outcome, out: &mut Collection) -> io::Result<()> {
    let (study, layer) = (outcome.study, outcome.study.site_layer());
    let inherited = Inherited::by_facilities(study, out.is_tagged());
    for facility in &outcome.plan.facilities {
        let site = study.sites[facility.candidate].feature;
        let mut feature = out.feature();
        feature
            .set_json("facility_id", layer.id(site))
            .set("required", facility.required)
            .set("served_demand", Amount(facility.served_demand))
            .set("served_points", facility.served_points)
            .set("capacity", facility.capacity.map(Amount))
            .set("mean_distance", facility.mean_distance)
            .set("max_distance", facility.max_distance);
        if let Some(queue) = study.service_figures(facility) {
            feature
                .set("arrival_rate_per_h", queue.arrival_rate_per_h)
                .set("utilisation", queue.utilisation)
                .set("service_probability", queue.service_probability)
                .set("mean_wait_min", queue.mean_wait_min);
        }
        inherited.copy(site, &mut feature);
        feature.shape("Point", place(layer, site))?;
    }
    Ok(())
}

pub(super) fn allocations(outcome: &Outcome, out: &mut Collection) -> io::Result<()> {
    let (demand, sites) = (&outcome.study.demand_layer, outcome.study.site_layer());
    for allocation in &outcome.plan.allocations {
        let point = outcome.study.points[allocation.point].feature;
        let site = site_of(outcome, allocation);
        let mut feature = out.feature();
        feature
            .set_json("demand_id", demand.id(point))
            .set_json("facility_id", sites.id(site))
            .set("demand", Amount(allocation.demand))
            .set("distance", allocation.distance);
        let ends = [place(demand, point), place(sites, site)];
        match demand.crs().and_then(|_| cut_at_antimeridian(ends)) {
            Some(parts) => feature.shape("MultiLineString", parts)?,
            None => feature.shape("LineString", ends)?,
        }
    }
    Ok(())
}

pub(super) fn demand(outcome: &Outcome, out: &mut Collection) -> io::Result<()> {
    let (study, layer) = (outcome.study, &outcome.study.demand_layer);
    let inherited = Inherited::by_demand(study);
    // Features, points and allocations are all in one order, so one pass pairs them.
    let mut points = study.points.iter().enumerate().peekable();
    let mut groups = outcome.plan.allocations.chunk_by(|a, b| a.point == b.point).peekable();
    for index in 0..layer.len() {
        let point = points.next_if(|(_, point)| point.feature == index).map(|(number, _)| number);
        let shares = groups.next_if(|group| Some(group[0].point) == point).unwrap_or_default();
        let largest = shares
            .iter()
            .min_by(|a, b| b.demand.total_cmp(&a.demand).then(a.distance.total_cmp(&b.distance)));
        let facility_id = largest.map(|share| study.site_layer().id(site_of(outcome, share)));

        let mut feature = out.feature();
        inherited.copy(index, &mut feature);
        feature
            .set_json("demand_id", layer.id(index))
            .set_json("facility_id", facility_id.unwrap_or("null"))
            .set("served_demand", Amount(shares.iter().map(|share| share.demand).sum()))
            .set("distance", largest.map(|share| share.distance));
        match point {
            Some(point) => feature.set("service_status", outcome.plan.service[point]),
            None => feature.set("service_status", "skipped"),
        };
        feature.geometry(&layer.geometry(index))?;
    }
    Ok(())
}

/// Notices that name the input fields which the layers hold under another name.
pub(crate) fn renamed_fields(study: &Study, to_stdout: bool) -> Vec<String> {
    let mut layers = vec![("facilities", Inherited::by_facilities(study, to_stdout))];
    if !to_stdout {
        layers.push(("demand", Inherited::by_demand(study)));
    }
    let notice = |(output, inherited): (&str, Inherited)| {
        let renamed = inherited.layer.field_names().filter_map(|field| {
            Some(format!("{field:?} as {:?}", inherited.exceptions.get(field)?.as_ref()?))
        });
        let renamed: Vec<String> = renamed.collect();
        (!renamed.is_empty()).then(|| {
            format!(
                "{} has fields named like results, so the {output} layer keeps {}",
                inherited.layer.name(),
                listed(&renamed)
            )
        })
    };
    layers.into_iter().filter_map(notice).collect()
}

/// The properties that an output feature takes over from its input feature.
struct Inherited<'a> {
    layer: &'a Layer,
    /// Fields that get another name, or are left out.
    exceptions: HashMap<&'a str, Option<String>>,
}

impl<'a> Inherited<'a> {
    fn by_facilities(study: &'a Study, is_tagged: bool) -> Self {
        let mut results = FACILITY_RESULTS.to_vec();
        results.extend(is_tagged.then_some(LAYER));
        Self::new(study.site_layer(), &results, |field| study.inherits(field))
    }

    fn by_demand(study: &'a Study) -> Self {
        Self::new(&study.demand_layer, &DEMAND_RESULTS, |_| true)
    }

    /// The first of `results` is the feature's id. Names are compared in any letter case, as a
    /// GeoPackage or a shapefile would.
    fn new(layer: &'a Layer, results: &[&str], wanted: impl Fn(&str) -> bool) -> Self {
        let repeats_id = |field| {
            field == results[0]
                && (0..layer.len()).all(|feature| {
                    layer
                        .properties(feature)
                        .all(|(name, value)| name != field || value == layer.id(feature))
                })
        };
        let mut taken: HashSet<String> = layer.field_names().map(str::to_lowercase).collect();
        let mut exceptions = HashMap::new();
        for field in layer.field_names() {
            if !wanted(field) || repeats_id(field) {
                exceptions.insert(field, None);
            } else if results.contains(&field.to_lowercase().as_str()) {
                let mut name = format!("{KEPT_AS}{field}");
                while !taken.insert(name.to_lowercase()) {
                    name.insert_str(0, KEPT_AS);
                }
                exceptions.insert(field, Some(name));
            }
        }
        Self { layer, exceptions }
    }

    fn copy(&self, from: usize, to: &mut Feature) {
        for (field, value) in self.layer.properties(from) {
            if let Some(name) = self.exceptions.get(field).map_or(Some(field), Option::as_deref) {
                to.set_json(name, &value);
            }
        }
    }
}

/// The feature of the site layer that an allocation goes to.
fn site_of(outcome: &Outcome, allocation: &Allocation) -> usize {
    outcome.study.sites[outcome.plan.facilities[allocation.facility].candidate].feature
}

pub(super) fn place(layer: &Layer, feature: usize) -> [f64; 2] {
    layer.map_position(feature).expect("only features with a place are planned")
}

/// The two halves of a line whose short way crosses 180°, which a map would otherwise draw round
/// the world.
fn cut_at_antimeridian([from, to]: [[f64; 2]; 2]) -> Option<[[[f64; 2]; 2]; 2]> {
    if (to[0] - from[0]).abs() <= 180.0 {
        return None;
    }
    let edge = 180.0_f64.copysign(from[0]);
    let (before, after) = (180.0 - from[0].abs(), 180.0 - to[0].abs());
    let along = if before > 0.0 { before / (before + after) } else { 0.0 };
    let latitude = from[1] + along * (to[1] - from[1]);
    Some([[from, [edge, latitude]], [[-edge, latitude], to]])
}

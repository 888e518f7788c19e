//! Demand that is counted more than once: a table with a row for each sex or year, or rows that
//! were appended twice.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::input::{Layer, Notes, grouped, quoted};
use crate::study::wording::counted;
use crate::study::{DemandFeature, Study};

/// A large layer is first judged by about this many of its places.
const SAMPLED_PLACES: usize = 20_000;
/// With more points than this on a place, they are people or events, and no table's categories.
const MOST_CATEGORIES: usize = 50;
/// Exact copies of a place and its demand matter once they hold this share of all demand.
const COPIED_SHARE: f64 = 0.05;

/// The points that share a place with another.
struct Stacked {
    points: usize,
    places: usize,
    /// Two features on one place, early in the file.
    example: [usize; 2],
}

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let layer = &study.demand_layer;
    // Points that count 1 each are people or events, of which an address may well have several.
    if study.options.demand_field.is_none() || !layer.has_geometry() {
        return;
    }
    let one_in = (study.points.len() / SAMPLED_PLACES).next_power_of_two() as u64;
    let is_sampled =
        |point: &&DemandFeature| FxBuildHasher.hash_one(key(point)) & (one_in - 1) == 0;
    let sampled = suspect(study.points.iter().filter(is_sampled).collect());
    let Some(shared) = sampled.and_then(|_| suspect(study.points.iter().collect())) else { return };
    let remedy = match category(layer, shared.example) {
        Some(field) => format!(
            "They differ in {}: if its values overlap, as totals or years do, keep one with --where \
             FIELD=VALUE",
            quoted(field)
        ),
        None => "If rows are repeated, remove them".into(),
    };
    notes.warnings.push(format!(
        "{}: {} points stand on {}, such as {} and {}, so their demand may be counted twice or \
         more. {remedy}",
        layer.name(),
        grouped(shared.points),
        counted(shared.places, "place", "places"),
        layer.example(shared.example[0]),
        layer.example(shared.example[1]),
    ));
}

fn key(point: &DemandFeature) -> [u64; 2] {
    point.position.map(f64::to_bits)
}

/// `None` unless so many points share places that chance is no likely cause.
fn suspect(mut points: Vec<&DemandFeature>) -> Option<Stacked> {
    points.retain(|point| point.demand > 0.0);
    points.sort_unstable_by_key(|point| (key(point), point.demand.to_bits(), point.feature));
    let stacks = || points.chunk_by(|a, b| key(a) == key(b)).filter(|stack| stack.len() > 1);
    let (count, places) = (stacks().map(<[_]>::len).sum::<usize>(), stacks().count());
    let total: f64 = points.iter().map(|point| point.demand).sum();
    let copies =
        stacks().flat_map(|stack| stack.windows(2)).filter(|two| two[0].demand == two[1].demand);
    let copied: f64 = copies.map(|two| two[0].demand).sum();
    let is_total = |stack: &&[&DemandFeature]| {
        let (largest, parts) = (stack[stack.len() - 1], &stack[..stack.len() - 1]);
        largest.demand == parts.iter().map(|part| part.demand).sum::<f64>()
    };
    let in_totals: f64 = stacks().filter(is_total).map(|stack| stack[stack.len() - 1].demand).sum();
    let is_likely = 2 * count > points.len() || copied.max(in_totals) >= COPIED_SHARE * total;
    let all_alike = points.iter().all(|point| point.demand == points[0].demand);
    if !is_likely || all_alike || count > MOST_CATEGORIES * places {
        return None;
    }
    let first = stacks().min_by_key(|stack| stack.iter().map(|point| point.feature).min())?;
    let mut features: Vec<usize> = first.iter().map(|point| point.feature).collect();
    features.sort_unstable();
    Some(Stacked { points: count, places, example: [features[0], features[1]] })
}

/// A field that tells the two features apart, and whose value recurs as a category's does.
fn category(layer: &Layer, [one, other]: [usize; 2]) -> Option<&str> {
    let recurs = |name: &&str| {
        let Some(field) = layer.find_field(name) else { return false };
        let value = layer.text(field, one);
        let mut alike = (0..layer.len()).filter(|&feature| layer.text(field, feature) == value);
        value != layer.text(field, other) && alike.nth(1).is_some()
    };
    layer.field_names().take(MOST_CATEGORIES).find(recurs)
}

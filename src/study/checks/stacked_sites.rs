//! Many sites on one point, where a geocoder put those that it could not find.

use super::{given_sites, named};
use crate::input::{Notes, Tally};
use crate::study::Study;

/// Two sites often share a building.
const FEWEST: usize = 3;
/// So do more in a long list, but not this share of it.
const LEAST_SHARE: f64 = 0.1;
/// Nor this many times as many as a place usually has, however long the list.
const ALWAYS: usize = 25;

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let layer = study.site_layer();
    let mut sites: Vec<_> =
        given_sites(study).map(|at| (at.position.map(f64::to_bits), at.feature)).collect();
    sites.sort_unstable();
    let stacks = || sites.chunk_by(|a, b| a.0 == b.0);
    let Some(stack) = stacks().max_by_key(|stack| stack.len()) else { return };
    let Some([x, y]) = layer.map_position(stack[0].1) else { return };
    let is_many = stack.len() as f64 >= LEAST_SHARE * sites.len() as f64
        || stack.len() >= ALWAYS * sites.len() / stacks().count();
    if stack.len() < FEWEST || !is_many {
        return;
    }
    let sites = Tally::of(stack, |&(_, feature)| named(layer, feature));
    notes.warnings.push(format!(
        "{}: {} share one point, ({x}, {y}), as when a geocoder falls back on the middle of a town \
         or region: {}. If they are not in one building, give each its own place",
        layer.name(),
        sites.counted("site", "sites"),
        sites.examples()
    ));
}

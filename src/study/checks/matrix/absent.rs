//! Points and sites that no row names, though they should be in range of something.

use rstar::RTree;

use super::MatrixView;
use crate::input::{Layer, Notes, Tally, quoted};

/// A table that stops at the radius rightly lacks a place whose best trip, by the straight line,
/// would cost more than this share of the radius: roads can be that roundabout.
const SURELY_IN_RANGE: f64 = 0.5;

pub(super) fn check(costs: &MatrixView, notes: &mut Notes) {
    let (study, table) = (costs.study, costs.table);
    let layers = [&study.demand_layer, study.site_layer()];
    let features = |side: usize| -> Vec<usize> {
        match side {
            0 => study.points.iter().map(|point| point.feature).collect(),
            _ => study.sites.iter().map(|site| site.feature).collect(),
        }
    };
    let listed =
        |side: usize| [study.points.len(), study.sites.len()][side] - table.absent[side].len();
    // A table with every pair of what it lists has no cut-off to blame.
    let is_cut_off = costs.len() + table.unrouted.len() < listed(0).saturating_mul(listed(1));

    for side in [0, 1].into_iter().filter(|&side| !table.absent[side].is_empty()) {
        let (own, layer) = (features(side), layers[side]);
        let absent = Vec::from_iter(table.absent[side].iter().map(|&at| own[at as usize]));
        let others = (layers[1 - side], &features(1 - side)[..]);
        let is_expected = table.column.lists_all_in_range
            || is_cut_off && !table.has_unknown_ids && are_remote(costs, (layer, &absent), others);
        let absent = Tally::of(absent, |feature| quoted(&layer.id_text(feature)));
        let list = if is_expected { &mut notes.notices } else { &mut notes.warnings };
        list.push(format!(
            "{}: {} of {} {} missing from {}, and so out of range: {}",
            table.column.file,
            absent.counted("id", "ids"),
            layer.name(),
            if absent.count == 1 { "is" } else { "are" },
            table.id_columns[side],
            absent.examples()
        ));
    }
}

type OfLayer<'a> = (&'a Layer, &'a [usize]);

/// Whether all of `absent` are so far from all `others` that a cut-off explains it.
fn are_remote(costs: &MatrixView, absent: OfLayer, others: OfLayer) -> bool {
    let (Some(lines), Some(rate)) = (&costs.lines, costs.table.rate) else { return false };
    let places = |(layer, features): OfLayer| {
        Vec::from_iter(features.iter().filter_map(|&at| Some(lines.place(layer, at)?.xyz)))
    };
    let near = SURELY_IN_RANGE * costs.study.radius.value / rate;
    let others = RTree::bulk_load(places(others));
    // Where facilities stand on demand points, each place finds itself.
    let own = usize::from(costs.study.candidate_layer.is_none());
    places(absent)
        .into_iter()
        .all(|at| others.locate_within_distance(at, near * near).nth(own).is_none())
}

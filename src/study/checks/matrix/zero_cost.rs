//! A cost of 0 that stands for no route, and so makes the worst site look the best.

use std::collections::BTreeMap;

use super::MatrixView;
use crate::input::{Notes, PairCost, Tally};
use crate::study::checks::length;

/// Places this many metres apart may snap to one spot of road, and have a true cost of 0.
const SNAPPED: f64 = 500.0;
/// So may places up to this far apart, off the edge of the network, but only in a small share of
/// a table's pairs.
const RARELY_SNAPPED: f64 = 3_000.0;
const RARE: f64 = 0.01;
/// A trip that should cost this many times the least cost in the table was not rounded to 0.
const ROUNDED: f64 = 2.0;
/// Without places, only a site that is at no cost from this many points, and from half of all
/// that list it, is suspect.
const FEWEST_ZEROS: usize = 3;

pub(super) fn check(costs: &MatrixView, notes: &mut Notes) {
    let is_zero = |pair: &PairCost| pair.cost == 0.0 && !costs.is_own_point(pair.point, pair.site);
    if !costs.all().any(|pair| is_zero(&pair)) {
        return;
    }
    let least = costs.all().map(|pair| pair.cost).filter(|&cost| cost > 0.0).reduce(f64::min);
    let rounded = least.zip(costs.table.rate).map_or(0.0, |(least, rate)| ROUNDED * least / rate);
    let in_metres = costs.lines.as_ref().is_some_and(|lines| lines.are_in_metres());
    let near = rounded.max(if in_metres { SNAPPED } else { 0.0 });

    // For each suspect site: its zeros, and the farthest of them.
    let mut sites: BTreeMap<u32, (usize, f64, u32)> = BTreeMap::new();
    for pair in costs.all().filter(is_zero) {
        let apart = costs.straight(pair.point, pair.site).unwrap_or(f64::INFINITY);
        if apart > near {
            let (zeros, farthest, point) = sites.entry(pair.site).or_default();
            *zeros += 1;
            if apart > *farthest {
                (*farthest, *point) = (apart, pair.point);
            }
        }
    }
    let zeros: usize = sites.values().map(|(zeros, ..)| zeros).sum();
    if in_metres && (zeros as f64) < RARE * costs.len() as f64 {
        sites.retain(|_, (_, farthest, _)| *farthest > RARELY_SNAPPED);
    } else if costs.lines.is_none() {
        let mut listed = vec![0; costs.study.sites.len()];
        costs.all().for_each(|pair| listed[pair.site as usize] += 1);
        sites.retain(|&site, (zeros, ..)| {
            *zeros >= FEWEST_ZEROS && 2 * *zeros >= listed[site as usize]
        });
    }
    let sites = Tally::of(sites, |(site, (zeros, farthest, point))| match &costs.lines {
        Some(lines) => {
            let (site, point) = (costs.site(site), costs.point(point));
            format!("{site} (to {point}, {} away)", length(lines, farthest))
        }
        None => format!("{} (to {zeros} points)", costs.site(site)),
    });
    if sites.count > 0 {
        notes.warnings.push(format!(
            "{} is 0 from {} to places that cannot be so near: {}. If 0 means no route, empty \
             those costs",
            costs.table.column.subject(),
            sites.counted("site", "sites"),
            sites.examples()
        ));
    }
}

//! Pairs with several costs, as in a table with a row for each departure time or mode.

use rustc_hash::FxHashMap;

use super::MatrixView;
use crate::input::{Notes, PairCost, Tally};
use crate::study::wording::figure;

/// Bits of the filter for each cost: with more, fewer single pairs are taken for repeats.
const BITS_A_COST: usize = 32;
/// So many suspect pairs are looked at closely, which bounds the memory.
const MOST_SUSPECTS: usize = 1 << 20;
/// Costs that differ by less than this share are the same but for rounding.
const SAME: f64 = 1e-6;

pub(super) fn check(costs: &MatrixView, notes: &mut Notes) {
    // A map of all pairs would be several times the size of the matrix. A filter of bits finds
    // those that may repeat.
    let sites = costs.study.sites.len() as u64;
    let bits =
        (costs.study.points.len() as u64 * sites).min((BITS_A_COST * costs.len()) as u64) | 1;
    let key = |pair: &PairCost| u64::from(pair.point) * sites + u64::from(pair.site);
    let mut seen = vec![0_u64; bits.div_ceil(64) as usize];
    let mut suspects = FxHashMap::default();
    for pair in costs.all() {
        let bit = key(&pair) % bits;
        let (word, mask) = (&mut seen[(bit / 64) as usize], 1 << (bit % 64));
        if *word & mask != 0 && suspects.len() < MOST_SUSPECTS {
            suspects.insert(key(&pair), (pair, pair.cost));
        }
        *word |= mask;
    }
    for pair in costs.all() {
        if let Some((cheapest, dearest)) = suspects.get_mut(&key(&pair)) {
            (cheapest.cost, *dearest) = (cheapest.cost.min(pair.cost), dearest.max(pair.cost));
        }
    }
    let is_all = suspects.len() < MOST_SUSPECTS;
    let mut differing: Vec<(PairCost, f64)> = suspects.into_values().collect();
    differing.retain(|(cheapest, dearest)| dearest - cheapest.cost > SAME * dearest);
    differing.sort_unstable_by_key(|(pair, _)| key(pair));
    let pairs = Tally::of(differing, |(pair, dearest)| {
        let (point, site) = (costs.point(pair.point), costs.site(pair.site));
        format!("{point} to {site} ({} to {})", figure(pair.cost), figure(dearest))
    });
    if pairs.count > 0 {
        notes.warnings.push(format!(
            "{} has different costs for {}{} repeated, and the cheapest counts: {}. If the rows are \
             for several departures or modes, keep one for each pair, such as the median",
            costs.table.column.subject(),
            if is_all { "" } else { "at least " },
            pairs.counted("pair that is", "pairs that are"),
            pairs.examples()
        ));
    }
}

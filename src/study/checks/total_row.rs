//! A row of totals that has coordinates, and so counts as a point.

use super::named;
use crate::input::{Notes, words};
use crate::study::Study;
use crate::study::wording::figure;

const TOTAL_WORDS: [&str; 14] = [
    "total",
    "totals",
    "totale",
    "totaal",
    "sum",
    "summe",
    "all",
    "gesamt",
    "insgesamt",
    "ensemble",
    "итого",
    "всего",
    "합계",
    "合計",
];
/// With fewer other points, one may equal their sum by chance.
const FEWEST_OTHERS: usize = 3;
/// Published parts are rounded, and miss their total by about this share at most.
const ROUNDING: f64 = 0.002;
/// Where the row calls itself a total, small parts may also have been left out.
const SUPPRESSION: f64 = 0.05;

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let (layer, points) = (&study.demand_layer, &study.points);
    let Some(largest) = points.iter().max_by(|a, b| a.demand.total_cmp(&b.demand)) else { return };
    let rest = points.iter().map(|point| point.demand).sum::<f64>() - largest.demand;
    let others = points.iter().filter(|point| point.demand > 0.0).count().saturating_sub(1);
    let says_total = layer
        .properties(largest.feature)
        .any(|(_, value)| words(&value).iter().any(|word| TOTAL_WORDS.contains(&word.as_str())));
    let (fewest, slack) = if says_total { (2, SUPPRESSION) } else { (FEWEST_OTHERS, ROUNDING) };
    if others < fewest || (largest.demand - rest).abs() > slack * largest.demand {
        return;
    }
    notes.warnings.push(format!(
        "{}: {} has a demand of {}, which is {}the total of all the others, so demand may be \
         counted twice; if it is a row of totals, remove it, or leave it out with --where \
         FIELD!=VALUE",
        layer.name(),
        named(layer, largest.feature),
        figure(largest.demand),
        if largest.demand == rest { "" } else { "about " }
    ));
}

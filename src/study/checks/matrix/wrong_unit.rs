//! Costs that are read as a length, and do not fit the straight lines.

use super::MatrixView;
use crate::input::{Dimension, Notes};
use crate::study::wording::figure;

/// No road is shorter than the straight line, but a trip may leave out the way to the road.
const SHORTEST: f64 = 0.8;
/// Nor are most roads this many times as long. Feet that are read as metres are.
const LONGEST: f64 = 3.5;

pub(super) fn check(costs: &MatrixView, notes: &mut Notes) {
    let (study, column) = (costs.study, &costs.table.column);
    // A bare radius is in the costs' own unit, whatever that is.
    let unit = study.typed_radius().and(study.radius.unit.known());
    let Some(unit) = unit.filter(|unit| unit.dimension == Dimension::Length) else { return };
    let in_metres = costs.lines.as_ref().is_some_and(|lines| lines.are_in_metres());
    let Some(rate) = costs.table.rate.filter(|_| in_metres) else { return };
    let (verb, how) = match rate * unit.size {
        ..SHORTEST => ("cannot be", "shorter"),
        LONGEST.. if column.measure.unit.is_none() => ("is unlikely to be", "longer"),
        _ => return,
    };
    let likely = match 1000.0 * rate {
        ..0.005 => "",
        ..0.03 => " It may be degrees or hours.",
        ..0.6 => "",
        ..20.0 => " It may be kilometres, miles or minutes.",
        ..800.0 => " It may be seconds, as in QNEAT3's fastest paths.",
        ..3_000.0 => " It may be metres.",
        ..7_000.0 => " It may be feet.",
        _ => "",
    };
    notes.warnings.push(format!(
        "{} {verb} {}: the costs are far {how} than the straight lines, at about {} for 1 km.\
         {likely} Give the radius as a bare number in the matrix's unit",
        column.subject(),
        unit.name,
        figure(1000.0 * rate)
    ));
}

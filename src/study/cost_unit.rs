//! The unit of a matrix's costs, which a radius with a unit must be brought to.

use std::ops::Range;

use super::quantity::Length;
use super::straight::StraightLines;
use crate::error::{Result, invalid};
use crate::input::{CostColumn, CostUnit, Dimension, MatrixFile, Notes};

/// Speeds along the straight line, in km/h, from a slow walk to a motorway. The span is a factor
/// of 60, so at most one of seconds, minutes and hours fits.
const SPEEDS: Range<f64> = 1.8..108.0;
/// Costs of so much for each metre of straight line may well be metres along roads.
const LIKE_METRES: Range<f64> = 0.9..3.0;

const REMEDY: &str = "give the radius as a bare number in the matrix's unit";

pub(super) fn dimension(radius: Length) -> Option<Dimension> {
    match radius {
        Length::Metres(_) => Some(Dimension::Length),
        Length::Minutes(_) => Some(Dimension::Time),
        Length::Bare(_) => None,
    }
}

/// The most that the radius can be in the column's unit, before any cost is seen.
pub(super) fn largest_radius(radius: Length, column: &CostColumn) -> Result<f64> {
    let Some(wanted) = dimension(radius) else { return Ok(radius.number()) };
    let (smallest, asked, other) = match wanted {
        Dimension::Length => (CostUnit::METRES, "length", "time"),
        Dimension::Time => (CostUnit::TIMES[0], "time", "length"),
    };
    if column.measure.dimension.is_some_and(|named| named != wanted) {
        return Err(invalid!(
            "{} is a {other}, but the radius is a {asked}; give the radius as a {other}, or as a \
             bare number in the matrix's unit",
            column.subject()
        ));
    }
    Ok(radius.number() / column.measure.unit.unwrap_or(smallest).size)
}

/// The unit that the column's name gives or, if the radius needs one, that fits the costs.
pub(super) fn settle(
    radius: Length,
    matrix: &MatrixFile,
    lines: Option<&StraightLines>,
    notes: &mut Notes,
) -> Result<Option<CostUnit>> {
    let (measure, subject) = (matrix.column.measure, matrix.column.subject());
    let unit = match dimension(radius).filter(|_| measure.unit.is_none()) {
        None => return Ok(measure.unit),
        Some(Dimension::Length) => CostUnit::METRES,
        Some(Dimension::Time) => by_speed(matrix, lines).ok_or_else(|| {
            invalid!(
                "{subject} could be in seconds, minutes or hours{}; {REMEDY}, or put the unit in \
                 the column's name",
                if measure.dimension.is_none() { ", or be a length" } else { "" }
            )
        })?,
    };
    let why = match unit.dimension {
        Dimension::Length => "",
        Dimension::Time => ", as no other unit gives a likely speed",
    };
    notes
        .notices
        .push(format!("{subject} is taken to be in {}{why}; if it is not, {REMEDY}", unit.name));
    Ok(Some(unit))
}

fn by_speed(matrix: &MatrixFile, lines: Option<&StraightLines>) -> Option<CostUnit> {
    let lines = lines.filter(|lines| lines.are_in_metres())?;
    let per_metre = lines.usual_rate(matrix.costs.iter().copied(), matrix.costs.len())?;
    if matrix.column.measure.dimension.is_none() && LIKE_METRES.contains(&per_metre) {
        return None;
    }
    let km_per_hour = |unit: &CostUnit| 60.0 / (1000.0 * per_metre * unit.size);
    CostUnit::TIMES.into_iter().find(|unit| SPEEDS.contains(&km_per_hour(unit)))
}

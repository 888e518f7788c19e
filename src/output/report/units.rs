//! Distances in the unit that the reader thinks in.

use crate::input::length::{FOOT, MILE};
use crate::input::{CostUnit, Dimension};
use crate::study::wording::figure;
use crate::study::{Study, Unit};

/// The size and name of each unit, the large one first.
type Ladder = &'static [(f64, &'static str)];

const METRIC: Ladder = &[(1000.0, "km"), (1.0, "m")];
const IMPERIAL: Ladder = &[(MILE, "mi"), (FOOT, "ft")];
const UNNAMED: Ladder = &[(1.0, "units")];

/// One unit for the radius and every trip, so that they can be compared at a glance.
pub(super) struct DistanceFormat {
    /// The radius or, if there is none, the longest trip.
    pub(super) span: f64,
    /// The unit, in those of the plan's distances.
    pub(super) size: f64,
    pub(super) name: String,
    /// Whether the name is only that of a matrix's column, which cannot follow a number.
    is_cost: bool,
    /// For the scale bar.
    pub(super) of_map: Ladder,
}

impl DistanceFormat {
    pub(super) fn of(study: &Study, longest_trip: f64) -> Self {
        let (radius, known) = (study.radius.value, study.radius.unit.known());
        let span = if radius.is_finite() { radius } else { longest_trip };
        let named = |name: &str| Self { size: 1.0, name: name.to_owned(), ..Self::metric(span) };
        let typed = study.typed_radius().map(|typed| typed.text.to_lowercase());
        let imperial = match typed {
            Some(text) => ["mi", "ft", "feet", "foot"].iter().any(|name| text.contains(name)),
            None => [Some(CostUnit::MILES), Some(CostUnit::FEET)].contains(&known),
        };
        let units = match (known, &study.radius.unit) {
            (Some(unit), _) if unit.dimension == Dimension::Time => {
                Self { size: 1.0 / unit.size, ..named("min") }
            }
            (Some(unit), _) => {
                Self::lengths(span, unit.size, if imperial { IMPERIAL } else { METRIC })
            }
            (None, Unit::Matrix { column, .. }) => {
                Self { is_cost: true, ..named(column.as_deref().unwrap_or("cost")) }
            }
            (None, unit) if unit.name() == Some("degree") => named("degrees"),
            (None, unit) => named(unit.name().unwrap_or("units")),
        };
        let geographic = study.demand_layer.crs().is_some();
        Self { of_map: if geographic { units.of_map } else { UNNAMED }, ..units }
    }

    pub(super) fn metric(span: f64) -> Self {
        Self::lengths(span, 1.0, METRIC)
    }

    /// `metres` is the length of the plan's own unit.
    fn lengths(span: f64, metres: f64, ladder: Ladder) -> Self {
        // People say 800 m, but half a mile.
        let small = span * metres < if ladder == METRIC { 999.999 } else { 400.0 };
        let (size, name) = ladder[usize::from(small)];
        Self { span, size: size / metres, name: name.into(), is_cost: false, of_map: ladder }
    }

    /// `2.40`, with as many decimals as give the span three digits, to line up in a column.
    pub(super) fn number(&self, distance: f64) -> String {
        let span = if self.span > 0.0 { self.span / self.size } else { 1.0 };
        match (2.0 - (span.log10() + 1e-9).floor()).clamp(0.0, 12.0) as usize {
            0 => figure((distance / self.size).round()),
            decimals => format!("{:.decimals$}", distance / self.size),
        }
    }

    /// `2.40 km`.
    pub(super) fn measured(&self, distance: f64) -> String {
        let number = self.number(distance);
        if self.is_cost { number } else { format!("{number}\u{a0}{}", self.name) }
    }

    /// `within 5 km`, for a distance that was chosen.
    pub(super) fn within(&self, distance: f64) -> String {
        let (number, name) = (figure(distance / self.size), &self.name);
        match name.as_str() {
            "cost" if self.is_cost => format!("within a travel cost of {number}"),
            _ if self.is_cost => format!("within a travel cost of {number} ({name})"),
            _ => format!("within {number}\u{a0}{name}"),
        }
    }
}

//! Distances in the unit that the reader thinks in.

use crate::input::length::{FOOT, MILE};
use crate::study::wording::figure;
use crate::study::{self, Study};

/// The size and name of each unit, the large one first.
type Ladder = &'static [(f64, &'static str)];

const METRIC: Ladder = &[(1000.0, "km"), (1.0, "m")];
const IMPERIAL: Ladder = &[(MILE, "mi"), (FOOT, "ft")];
const UNNAMED: Ladder = &[(1.0, "units")];

/// The radius, and one unit for it and every trip, so that they can be compared at a glance.
pub(super) struct DistanceFormat {
    pub(super) radius: f64,
    /// The unit, in those of the plan's distances.
    pub(super) size: f64,
    pub(super) name: String,
    /// Whether the name is only that of a matrix's column, which cannot follow a number.
    is_cost: bool,
    /// For the scale bar.
    pub(super) of_map: Ladder,
    /// The radius as a length on the map, if it is one.
    pub(super) range: Option<f64>,
}

impl DistanceFormat {
    pub(super) fn of(study: &Study) -> Self {
        let (radius, typed) = (study.radius.value, &study.options.radius);
        let geographic = study.demand_layer.crs().is_some();
        let named = |name: &str| Self { size: 1.0, name: name.to_owned(), ..Self::metric(radius) };
        let mut units = match &study.radius.unit {
            // A radius given with a unit tells what the plan's own unit is.
            _ if typed.value.has_unit() && radius > 0.0 => {
                let text = typed.text.to_lowercase();
                let imperial = ["mi", "ft", "feet", "foot"].iter().any(|name| text.contains(name));
                Self::lengths(
                    radius,
                    typed.value.number(),
                    if imperial { IMPERIAL } else { METRIC },
                )
            }
            study::Unit::Metres => Self::metric(radius),
            study::Unit::Minutes => Self { is_cost: true, ..named("min") },
            study::Unit::Planar(Some(name)) if name == "metre" => Self::metric(radius),
            study::Unit::Planar(Some(name)) if name.contains("foot") => {
                Self { of_map: IMPERIAL, ..named("ft") }
            }
            study::Unit::Planar(Some(name)) if name == "degree" => named("degrees"),
            study::Unit::Planar(name) => named(name.as_deref().unwrap_or("units")),
            study::Unit::Matrix(column) => Self { is_cost: true, ..named(column) },
        };
        if !matches!(study.radius.unit, study::Unit::Metres | study::Unit::Planar(None)) {
            units.range = None;
        }
        Self { of_map: if geographic { units.of_map } else { UNNAMED }, ..units }
    }

    pub(super) fn metric(radius: f64) -> Self {
        Self::lengths(radius, radius, METRIC)
    }

    /// `metres` is the length of `radius`.
    fn lengths(radius: f64, metres: f64, ladder: Ladder) -> Self {
        // People say 800 m, but half a mile.
        let small = metres < if ladder == METRIC { 1000.0 } else { 400.0 };
        let (size, name) = ladder[usize::from(small)];
        let size = if metres > 0.0 { size * radius / metres } else { size };
        Self {
            radius,
            size,
            name: name.into(),
            is_cost: false,
            of_map: ladder,
            range: Some(radius),
        }
    }

    /// `2.40`, with as many decimals as give the radius three digits, to line up in a column.
    pub(super) fn number(&self, distance: f64) -> String {
        let radius = if self.radius > 0.0 { self.radius / self.size } else { 1.0 };
        match (2.0 - (radius.log10() + 1e-9).floor()).clamp(0.0, 12.0) as usize {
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
        if self.is_cost {
            format!("within a travel cost of {number} ({name})")
        } else {
            format!("within {number}\u{a0}{name}")
        }
    }
}

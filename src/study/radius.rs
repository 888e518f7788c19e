//! The radius in the unit that travel is measured in, and that unit's name.

use super::options::Options;
use super::quantity::{Length, Typed};
use super::wording::figure;
use super::{Study, cost_unit};
use crate::error::{Result, invalid};
use crate::input::{CostUnit, Dimension, Layer, Notes};

#[derive(Clone, Debug)]
pub(crate) struct StudyRadius {
    pub(crate) value: f64,
    /// The unit of every distance in the plan.
    pub(crate) unit: Unit,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Unit {
    /// Metres on the ground.
    Metres,
    /// Minutes along roads.
    Minutes,
    /// The coordinates' own unit, which has a name if their CRS is known.
    Planar(Option<String>),
    /// Whatever the matrix's costs count in. A grid of costs has no column to name.
    Matrix { column: Option<String>, unit: Option<CostUnit> },
}

impl StudyRadius {
    pub(super) fn on_plane(
        layer: &Layer,
        asked: Option<&Typed<Length>>,
        options: &Options,
        notes: &mut Notes,
    ) -> Result<Self> {
        let (length, file) =
            (asked.map_or(Length::Bare(f64::INFINITY), |typed| typed.value), layer.name());
        let given = asked.map(|typed| as_given(typed, options)).unwrap_or_default();
        let unit = Unit::Planar(layer.crs().map(|crs| crs.unit().to_owned()));
        let in_degrees = layer.crs().is_some_and(|crs| crs.is_geographic());
        if !length.has_unit() {
            if in_degrees {
                let what = asked
                    .map_or("trips are in".into(), |typed| format!("the radius is {}", typed.text));
                notes.warnings.push(format!(
                    "{file} is in longitude and latitude, so with --distance planar {what} \
                     degrees, which is shorter east-west than north-south; leave \
                     --distance out to measure on the ground"
                ));
            }
            return Ok(Self { value: length.number(), unit });
        }
        match layer.crs().and_then(|crs| crs.metres_per_unit()) {
            Some(metres) => Ok(Self { value: length.number() / metres, unit }),
            None if in_degrees => Err(invalid!(
                "{given} is a length, but --distance planar would measure {file} in \
                 degrees; leave --distance out to measure on the ground"
            )),
            None => Err(invalid!(
                "{given} has a unit, but {file} has no CRS to tell what its coordinates \
                 count in; give the radius as a bare number in their unit, or name the CRS with \
                 --crs"
            )),
        }
    }
}

/// `--radius 2km`, or what stands in for it, to start a sentence.
pub(super) fn as_given(radius: &Typed<Length>, options: &Options) -> String {
    match options.site.radius_field {
        Some(_) => format!("the radius {} of --radius-field", radius.text),
        None => format!("--radius {}", radius.text),
    }
}

impl Unit {
    /// A length or a time in this unit, if it is of its kind. A bare number is in it already.
    pub(super) fn count(&self, length: Length, demand: &Layer) -> Option<f64> {
        let size = match (length, self) {
            (Length::Bare(_), _) => 1.0,
            (Length::Metres(_), Self::Planar(_)) => demand.crs()?.metres_per_unit()?,
            _ => {
                self.known()
                    .filter(|unit| Some(unit.dimension) == cost_unit::dimension(length))?
                    .size
            }
        };
        Some(length.number() / size)
    }

    /// What it counts in, if that is a known length or time.
    pub(crate) fn known(&self) -> Option<CostUnit> {
        match self {
            Self::Metres => Some(CostUnit::METRES),
            Self::Minutes => Some(CostUnit::MINUTES),
            Self::Planar(Some(name)) if name == "metre" => Some(CostUnit::METRES),
            Self::Planar(Some(name)) if name == "foot" || name == "US survey foot" => {
                Some(CostUnit::FEET)
            }
            Self::Planar(_) => None,
            Self::Matrix { unit, .. } => *unit,
        }
    }

    /// `metres`, `minutes`, `degree`; `None` if nothing tells.
    pub(crate) fn name(&self) -> Option<&str> {
        match self {
            Self::Planar(Some(name)) if self.known().is_none() => Some(name),
            _ => self.known().map(|unit| unit.name),
        }
    }

    /// `800 m`, `2.35 km`, `12.5 min`, `0.25 (total_cost)`.
    pub(crate) fn describe(&self, distance: f64) -> String {
        let rounded = |value: f64, parts: f64| {
            figure(if value < 1.0 { value } else { (value * parts).round() / parts })
        };
        match (self.known(), self) {
            (Some(unit), _) if unit.dimension == Dimension::Time => {
                format!("{} min", rounded(distance * unit.size, 10.0))
            }
            (Some(CostUnit::MILES), _) => format!("{} mi", rounded(distance, 100.0)),
            (Some(CostUnit::FEET), _) => format!("{} ft", rounded(distance, 1.0)),
            (Some(unit), _) => match distance * unit.size {
                metres @ 1000.0.. => format!("{} km", rounded(metres / 1000.0, 100.0)),
                metres @ 10.0.. => format!("{} m", rounded(metres, 1.0)),
                metres => format!("{} m", figure(metres)),
            },
            (None, Self::Planar(Some(name)) | Self::Matrix { column: Some(name), .. })
                if name != "cost" =>
            {
                format!("{} ({name})", figure(distance))
            }
            (None, _) => figure(distance),
        }
    }
}

impl Study<'_> {
    /// The radius as the user gave it, if that was with a unit.
    pub(crate) fn typed_radius(&self) -> Option<&Typed<Length>> {
        self.asked_radius.as_ref().filter(|typed| typed.value.has_unit())
    }

    /// The limit on trips for a sentence, such as `within 15 min on foot`; `None` if there is none.
    /// `within` words the radius where all sites share it.
    pub(crate) fn in_range(&self, within: impl FnOnce() -> String) -> Option<String> {
        let limit = match self.has_site_radii() {
            true => "within each site's own radius".to_owned(),
            false => self.radius.value.is_finite().then(within)?,
        };
        Some(match &self.travel.roads {
            Some(roads) => format!("{limit} {}", roads.manner()),
            None => limit,
        })
    }

    /// The radius for a sentence: `4 km`, in the user's own unit.
    pub(crate) fn radius_in_words(&self) -> String {
        match self.typed_radius() {
            Some(typed) => spaced(&typed.text),
            None => self.radius.unit.describe(self.radius.value),
        }
    }
}

/// `4km` as `4 km`.
pub(crate) fn spaced(quantity: &str) -> String {
    let number = quantity.trim_end_matches(char::is_alphabetic);
    format!("{} {}", number.trim_end(), &quantity[number.len()..]).trim_end().to_owned()
}

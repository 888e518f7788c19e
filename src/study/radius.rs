//! The radius in the unit that travel is measured in, and that unit's name.

use super::options::Options;
use super::wording::figure;
use crate::error::{Result, invalid};
use crate::input::{Layer, Matrix, Notes};

#[derive(Clone, Debug)]
pub(crate) struct Radius {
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
    /// Whatever this column of the matrix counts in.
    Matrix(String),
}

impl Radius {
    pub(super) fn on_ground(options: &Options) -> Self {
        Self { value: options.radius.value.number(), unit: Unit::Metres }
    }

    pub(super) fn of_matrix(matrix: &Matrix) -> Self {
        let [.., cost] = &matrix.fields;
        Self { value: matrix.radius, unit: Unit::Matrix(cost.clone()) }
    }

    pub(super) fn on_plane(layer: &Layer, options: &Options, notes: &mut Notes) -> Result<Self> {
        let (length, typed, file) = (options.radius.value, &options.radius.text, layer.name());
        let unit = Unit::Planar(layer.crs().map(|crs| crs.unit().to_owned()));
        let in_degrees = layer.crs().is_some_and(|crs| crs.is_geographic());
        if !length.has_unit() {
            if in_degrees {
                notes.warnings.push(format!(
                    "{file} is in longitude and latitude, so with --distance planar the radius \
                     is {typed} degrees, which is shorter east-west than north-south; leave \
                     --distance out to measure on the ground"
                ));
            }
            return Ok(Self { value: length.number(), unit });
        }
        match layer.crs().and_then(|crs| crs.metres_per_unit()) {
            Some(metres) => Ok(Self { value: length.number() / metres, unit }),
            None if in_degrees => Err(invalid!(
                "--radius {typed} is a length, but --distance planar would measure {file} in \
                 degrees; leave --distance out to measure on the ground"
            )),
            None => Err(invalid!(
                "--radius {typed} has a unit, but {file} has no CRS to tell what its coordinates \
                 count in; give the radius as a bare number in their unit, or name the CRS with \
                 --crs"
            )),
        }
    }
}

impl Unit {
    /// `800 m`, `2.35 km`, `0.25 (DURATION_H)`.
    pub(crate) fn describe(&self, distance: f64) -> String {
        match self {
            Self::Planar(Some(name)) if name == "metre" => Self::Metres.describe(distance),
            Self::Metres if distance >= 1000.0 => {
                format!("{} km", figure((distance / 10.0).round() / 100.0))
            }
            Self::Metres if distance >= 10.0 => format!("{} m", figure(distance.round())),
            Self::Metres => format!("{} m", figure(distance)),
            Self::Minutes => format!("{} min", figure((distance * 10.0).round() / 10.0)),
            Self::Planar(None) => figure(distance),
            Self::Planar(Some(name)) | Self::Matrix(name) => {
                format!("{} ({name})", figure(distance))
            }
        }
    }
}

//! OpenStreetMap and line layers to a graph; modes, snapping and routes.

// SCAFFOLD(roads)

use clap::ValueEnum;
use serde::Serialize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mode {
    Walk,
    Bike,
    Drive,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Direction {
    /// People go to the facility, as patients to a clinic
    #[default]
    ToFacility,
    /// The facility comes to people, as a fire engine from its station
    FromFacility,
}

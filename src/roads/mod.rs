//! OpenStreetMap and line layers to a graph; modes, snapping and routes.
//!
//! `osm` or `layer` reads the `ways` that lie in the `region` around a study's places. `network`
//! cuts them into edges at junctions, with `delays` for traffic, and `islands` rules out those that
//! lead nowhere. A `router` then snaps the places to the network and makes them nodes of a `graph`,
//! which never changes: each thread explores it with a `search` of its own.

mod areas;
mod contour;
mod delays;
mod drawing;
mod graph;
mod ground;
mod index;
mod islands;
pub(crate) mod layer;
mod network;
pub(crate) mod osm;
mod region;
mod router;
mod routes;
mod search;
mod sets;
#[cfg(test)]
mod tests;
mod ways;

use clap::ValueEnum;
use serde::Serialize;

pub(crate) use drawing::MapLine;
pub(crate) use ground::{Extent, Position};
pub(crate) use network::Network;
pub(crate) use region::Region;
pub(crate) use router::{Journey, Router};
pub(crate) use ways::Ways;

/// In km/h, between a place and its road, whatever the mode.
const OFF_ROAD_SPEED: f64 = 5.0;

/// What a route has the least of, and a radius counts in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    Metres,
    Minutes,
}

impl Measure {
    /// The cost of the stretch between a place and its road.
    fn off_road(self, metres: f64) -> f64 {
        match self {
            Self::Metres => metres,
            Self::Minutes => minutes(metres, OFF_ROAD_SPEED),
        }
    }

    /// To a centimetre, or about the time it takes, so a plan has the numbers that `matrix` writes.
    fn rounded(self, cost: f64) -> f64 {
        let steps = if self == Self::Metres { 1e2 } else { 1e4 };
        // `round` is a call into the maths library, and this is done for every trip.
        (cost * steps + 0.5) as i64 as f64 / steps
    }

    /// How many metres from its start a trip of this cost can get, on roads of `top_speed` km/h.
    pub(crate) fn farthest(self, cost: f64, top_speed: f64) -> f64 {
        match self {
            Self::Metres => cost,
            Self::Minutes => cost / minutes(1.0, top_speed.max(OFF_ROAD_SPEED)),
        }
    }
}

fn minutes(metres: f64, km_per_hour: f64) -> f64 {
    metres * 0.06 / km_per_hour
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Mode {
    Walk,
    Bike,
    Drive,
}

impl Mode {
    /// In km/h, where neither the user nor the roads give one. By car, a town's average with stops.
    pub(crate) fn usual_speed(self) -> f64 {
        match self {
            Self::Walk => 5.0,
            Self::Bike => 15.0,
            Self::Drive => 30.0,
        }
    }

    pub(crate) fn manner(self) -> &'static str {
        match self {
            Self::Walk => "on foot",
            Self::Bike => "by bicycle",
            Self::Drive => "by car",
        }
    }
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

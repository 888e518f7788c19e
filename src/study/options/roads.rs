//! Travel along roads.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::TRIP_UNITS;
use super::description::Content::Roads;
use super::description::{Described, choice, field, file, measure, switch, text};
use super::values::optional_path;
use crate::roads::{Direction, Mode};
use crate::study::quantity::{self, Typed};

#[derive(Args, Debug, Serialize)]
pub(crate) struct RoadOptions {
    /// Travel along these roads: an OpenStreetMap extract (.osm.pbf, .osm) or a line layer
    #[arg(long, is = file(Roads).common().for_trips().label_and_tip(
        "Road layer (in place of straight lines)",
        "Lines in any CRS. Trips follow them: the quickest route if the radius is in minutes, and \
         else the shortest.",
    ))]
    #[serde(serialize_with = "optional_path")]
    pub(crate) roads: Option<PathBuf>,

    /// Which ways may be used, and how fast; needed with OpenStreetMap
    ///
    /// With a line layer it only gives the default speed.
    #[arg(long, is = choice("MODE", &["walking", "cycling", "driving"]).common().for_trips()
        .label("Mode of travel (on roads)"))]
    pub(crate) mode: Option<Mode>,

    /// Speed on foot or by bicycle; the most by car; on a line layer, where a line has none: 4km/h
    #[arg(long, value_parser = quantity::speed)]
    #[arg(is = measure("SPEED", &[("km/h", "km/h"), ("mph", "mph")], 1).for_trips().label("Speed"))]
    pub(crate) speed: Option<Typed<f64>>,

    /// Field with each line's speed
    #[arg(long, is = field(Roads).for_trips().label("Speed field"))]
    pub(crate) speed_field: Option<String>,

    /// Field that marks one-way lines [default: every line runs both ways]
    #[arg(long, is = field(Roads).for_trips().label("One-way field"))]
    pub(crate) oneway_field: Option<String>,

    /// Which way trips go [default: to-facility]
    ///
    /// Patients go to a clinic, and a fire engine comes from its station.
    #[arg(long, is = choice("KIND", &["to the facility", "from the facility"]).for_trips()
        .label("Direction of travel"))]
    pub(crate) direction: Option<Direction>,

    /// A place further than this from a usable road is off the network [default: 500m]
    #[arg(long, value_parser = quantity::metres)]
    #[arg(is = measure("R", TRIP_UNITS.split_at(4).0, 2).for_trips().label("Farthest from a road"))]
    pub(crate) max_snap: Option<Typed<f64>>,

    /// Let allocation lines follow the roads
    #[arg(long, is = switch().label("Draw routes along the roads"))]
    pub(crate) routes: bool,

    /// Also write areas.geojson: what the roads reach from each facility
    #[arg(long, is = switch().in_qgis("the output “Service areas”"))]
    pub(crate) areas: bool,

    /// CRS of a line layer [default: the file's own, else WGS 84]
    #[arg(long, is = text("CRS").for_trips().in_qgis("the CRS in the road layer's properties"))]
    pub(crate) roads_crs: Option<String>,

    /// Layer of the roads, where their file has several
    #[arg(long, is = text("NAME").for_trips().in_qgis("the choice of road layer"))]
    pub(crate) roads_layer: Option<String>,
}

//! The options that describe a study, whatever question is asked of it.
//!
//! A field's comment is its help, on the command line, in the manual and in QGIS. Its name is its
//! key in the summary's settings, and `is = ...` gives the rest of its [`description`].

pub(crate) mod description;
mod input;
mod roads;
mod rules;
mod service;
mod sites;
mod values;

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde::Serialize;

pub(crate) use input::{Area, Distance, InputOptions};
pub(crate) use roads::RoadOptions;
pub(crate) use rules::RuleOptions;
pub(crate) use service::ServiceOptions;
pub(crate) use sites::SiteOptions;
pub(crate) use values::{Condition, optional_path, path};

use super::quantity::{self, Length, Typed};
use description::{Content, Described, UnitChoices, choice, field, file, measure, switch};

pub(crate) const ROADS: &str = "Roads";

const TRIP_UNITS: UnitChoices = &[
    ("m", "metres"),
    ("km", "kilometres"),
    ("mi", "miles"),
    ("ft", "feet"),
    ("", "the unit of the travel table, or of a flat map"),
    ("min", "minutes"),
];

const OBJECTIVES: &[&str] = &[
    "most people served (coverage)",
    "shortest mean trip (p-median)",
    "shortest worst trip (p-centre)",
    "most visits (attendance)",
];

#[derive(Args, Debug, Serialize)]
pub(crate) struct Options {
    /// Where people are: points, polygons, a table with coordinates or a raster; - is standard input
    #[arg(is = file(Content::Demand).common().for_trips().label_and_tip(
        "Demand layer (where people live)",
        "Points, polygons or lines in any CRS. A polygon counts as one point, at its centre, and \
         a line as its midpoint.",
    ))]
    #[serde(skip)]
    pub(crate) demand: PathBuf,

    /// Longest trip to a facility: 750m, 2km, 1.5mi, 800ft, 15min
    ///
    /// A bare number is metres, or the coordinates' own unit with --distance planar, or the
    /// matrix's unit with --matrix. A time needs --roads or --matrix. A point exactly on the radius
    /// is in range. --objective travel and farthest need no radius.
    #[arg(short, long, value_parser = quantity::length)]
    #[arg(is = measure("R", TRIP_UNITS, 4).common().for_trips().label_and_tip(
        "Radius (the farthest anyone travels)",
        "A facility serves only demand within this distance, measured on the ground whatever the \
         layer's CRS. With roads or a travel table it may be a time. The shortest trips need none.",
    ))]
    pub(crate) radius: Option<Typed<Length>>,

    /// Field that holds each point's demand, such as its population [default: each counts 1]
    #[arg(long, is = field(Content::Demand).common().label("Demand field (such as population)"))]
    pub(crate) demand_field: Option<String>,

    /// What makes one plan better than another [default: coverage]
    #[arg(long, is = choice("KIND", OBJECTIVES).common().label_and_tip(
        "Objective",
        "What makes one plan better than another. The shortest trips, on average or at worst, need \
         no radius. For the most visits, fewer people come the farther they live.",
    ))]
    pub(crate) objective: Option<Objective>,

    /// With --objective attendance, the share who come halves every D [default: it falls in a
    /// straight line to 0 at the radius]
    #[arg(long, value_parser = quantity::length)]
    #[arg(is = measure("D", TRIP_UNITS, 4).label_and_tip(
        "Half distance (at which half as many come)",
        "For the most visits: the share of people who come halves with each such stretch, and is 0 \
         past the radius. Without it, the share falls in a straight line to 0 at the radius.",
    ))]
    pub(crate) half_distance: Option<Typed<Length>>,

    /// Field with what a point counts for in the objective [default: its demand]
    ///
    /// So need can count for more than heads. Demand alone fills capacity.
    #[arg(long, is = field(Content::Demand).label("Weight field (such as need)"))]
    pub(crate) weight_field: Option<String>,

    /// Also give the results for each value of this field, such as a district
    ///
    /// They go into summary.json and groups.csv, worst served first, and do not change the plan.
    #[arg(long, is = field(Content::Demand).label_and_tip(
        "Group field (results by district or population group)",
        "Also gives the results for each value of this field, worst served first. It does not \
         change the plan.",
    ))]
    pub(crate) group_field: Option<String>,

    /// Let a point's demand be shared between facilities, or served in part
    ///
    /// Use it when districts are large beside a facility's capacity.
    #[arg(long, is = switch().label("Split demand between facilities"))]
    pub(crate) split_demand: bool,

    /// With gpkg, the layers go into plan.gpkg too, in the demand's own CRS [default: geojson]
    #[arg(long, is = choice("KIND", &[]).in_qgis("the file type of each output"))]
    pub(crate) format: Option<Format>,

    #[command(flatten, next_help_heading = "Service standard (without one, no limit on demand)")]
    #[serde(flatten)]
    pub(crate) service: ServiceOptions,

    #[command(flatten, next_help_heading = "Choice, staff and money")]
    #[serde(flatten)]
    pub(crate) rules: RuleOptions,

    #[command(flatten, next_help_heading = "Sites")]
    #[serde(flatten)]
    pub(crate) site: SiteOptions,

    #[command(flatten, next_help_heading = ROADS)]
    #[serde(flatten)]
    pub(crate) road: RoadOptions,

    #[command(flatten, next_help_heading = "Input and travel")]
    #[serde(flatten)]
    pub(crate) input: InputOptions,
}

impl Options {
    /// The fields that make one site differ from another.
    pub(crate) fn site_fields(&self) -> impl Iterator<Item = &str> {
        let (site, rules) = (&self.site, &self.rules);
        [&site.required_field, &site.capacity_field, &site.service_rate_field, &site.servers_field]
            .into_iter()
            .chain([&site.radius_field, &rules.max_servers_field, &rules.cost_field])
            .filter_map(Option::as_deref)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Objective {
    /// The most weight served
    Coverage,
    /// The least sum of weight times trip (p-median); needs no radius
    Travel,
    /// The shortest longest trip (p-centre), then least travel; needs no radius
    Farthest,
    /// The most weight times the share who come, which falls with the trip
    Attendance,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    Geojson,
    Gpkg,
}

//! The options that describe a study, whatever question is asked of it.
//!
//! A field's comment is its `--help` text, and its name is its key in the summary's settings.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use serde::{Serialize, Serializer};

use super::quantity::{self, Frequency, Length, MAX_SERVERS, Period, Typed};

#[derive(Args, Debug, Serialize)]
pub(crate) struct Options {
    /// Where people are: GeoJSON points or polygons, or CSV with coordinates; - is standard input
    #[serde(skip)]
    pub(crate) demand: PathBuf,

    /// Longest trip to a facility: 750m, 2km, 1.5mi, 800ft
    ///
    /// A bare number is metres, or the coordinates' own unit with --distance planar, or the
    /// matrix's unit with --matrix. A point exactly on the radius is in range.
    #[arg(short, long, value_name = "R", value_parser = quantity::length)]
    pub(crate) radius: Typed<Length>,

    /// Field that holds each point's demand, such as its population [default: each counts 1]
    #[arg(long, value_name = "NAME")]
    pub(crate) demand_field: Option<String>,

    /// Let a point's demand be shared between facilities, or served in part
    #[arg(long)]
    pub(crate) split_demand: bool,

    #[command(flatten, next_help_heading = "Service standard (without one, no limit on demand)")]
    #[serde(flatten)]
    pub(crate) service: ServiceOptions,

    #[command(flatten, next_help_heading = "Sites")]
    #[serde(flatten)]
    pub(crate) site: SiteOptions,

    #[command(flatten, next_help_heading = "Input and travel")]
    #[serde(flatten)]
    pub(crate) input: InputOptions,
}

#[derive(Args, Debug, Serialize)]
pub(crate) struct ServiceOptions {
    /// Most demand that a facility may take; with a standard too, the tighter one counts
    #[arg(long, value_name = "N", value_parser = quantity::amount)]
    pub(crate) capacity: Option<f64>,

    /// Customers that one server handles: 96/day, 4/h, 0.5/min (a day is 24 h)
    #[arg(long, value_name = "RATE", value_parser = quantity::frequency)]
    pub(crate) service_rate: Option<Typed<Frequency>>,

    /// Requests that one unit of demand makes: 0.01/day
    #[arg(long, value_name = "RATE", value_parser = quantity::frequency)]
    pub(crate) request_rate: Option<Typed<Frequency>>,

    /// How often the standard must hold: 0.85 or 85%
    #[arg(long, value_name = "SHARE", value_parser = quantity::probability)]
    pub(crate) probability: Option<f64>,

    /// Standard: at most this many customers are waiting
    #[arg(long, value_name = "N", value_parser = quantity::whole::<0, 1_000_000>)]
    pub(crate) max_queue: Option<u32>,

    /// Standard: at most this long at the facility, service included: 48min, 1.5h
    #[arg(long, value_name = "TIME", value_parser = quantity::duration)]
    pub(crate) max_wait: Option<Typed<Duration>>,

    /// Servers at a facility, such as doctors or counters
    #[arg(long, value_name = "N", default_value = "1", value_parser = quantity::whole::<1, MAX_SERVERS>)]
    pub(crate) servers: u32,
}

// The fields are those of the candidates or given sites, else of the demand layer.
#[derive(Args, Debug, Serialize)]
pub(crate) struct SiteOptions {
    /// Field that identifies a candidate or given site [default: its id, or its position]
    #[arg(long, value_name = "NAME")]
    pub(crate) candidate_id_field: Option<String>,

    /// CRS of the candidates or given sites [default: the file's own, else WGS 84]
    #[arg(long, value_name = "CRS")]
    pub(crate) candidate_crs: Option<String>,

    /// Field that marks the sites that must be open: true, 1, yes or required
    #[arg(long, value_name = "NAME")]
    pub(crate) required_field: Option<String>,

    /// Field with each site's capacity; where empty, --capacity counts
    #[arg(long, value_name = "NAME")]
    pub(crate) capacity_field: Option<String>,

    /// Field with each site's service rate, such as 4/h; where empty, --service-rate counts
    #[arg(long, value_name = "NAME")]
    pub(crate) service_rate_field: Option<String>,

    /// Unit of bare numbers in --service-rate-field [default: that of --service-rate]
    #[arg(long, value_name = "UNIT", requires = "service_rate_field")]
    pub(crate) service_rate_unit: Option<Period>,

    /// Field with each site's number of servers; where empty, --servers counts
    #[arg(long, value_name = "NAME")]
    pub(crate) servers_field: Option<String>,
}

impl SiteOptions {
    /// The fields that make one site differ from another.
    pub(super) fn fields(&self) -> impl Iterator<Item = &str> {
        [&self.required_field, &self.capacity_field, &self.service_rate_field, &self.servers_field]
            .into_iter()
            .filter_map(Option::as_deref)
    }
}

#[derive(Args, Debug, Serialize)]
pub(crate) struct InputOptions {
    /// Field that identifies a point [default: the feature's id, a field id, or its position]
    #[arg(long, value_name = "NAME")]
    pub(crate) id_field: Option<String>,

    /// CRS of the demand, as anything PROJ reads: EPSG:2226 [default: the file's own, else WGS 84]
    #[arg(long, value_name = "CRS")]
    pub(crate) crs: Option<String>,

    /// Longitude or easting column of a CSV, where its name does not tell
    #[arg(long, value_name = "NAME")]
    pub(crate) x_field: Option<String>,

    /// Latitude or northing column of a CSV, where its name does not tell
    #[arg(long, value_name = "NAME")]
    pub(crate) y_field: Option<String>,

    /// How straight lines are measured
    #[arg(long, value_name = "KIND", default_value = "ground")]
    pub(crate) distance: Distance,

    /// CSV of travel costs, one pair a row, in place of straight lines
    #[arg(long, value_name = "FILE")]
    #[serde(serialize_with = "optional_path")]
    pub(crate) matrix: Option<PathBuf>,

    /// The matrix's columns, where their names do not tell
    #[arg(long, value_name = "DEMAND,SITE,COST", requires = "matrix", value_parser = three_names)]
    pub(crate) matrix_fields: Option<Typed<[String; 3]>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Distance {
    /// True distance on the ellipsoid, whatever the CRS
    Ground,
    /// Straight lines in the coordinates as given; needs no CRS
    Planar,
}

fn three_names(text: &str) -> Result<Typed<[String; 3]>, &'static str> {
    let names: Vec<String> = text.split(',').map(|name| name.trim().to_owned()).collect();
    let value = names.try_into().map_err(|_| {
        "name three columns: the demand point's id, the site's id and the cost, as in \
         origin,destination,minutes"
    })?;
    Ok(Typed { value, text: text.to_owned() })
}

/// Serde's own way fails on a file name that is not Unicode.
pub(crate) fn path<S: Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    path.to_string_lossy().serialize(serializer)
}

pub(crate) fn optional_path<S: Serializer>(
    path: &Option<PathBuf>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    path.as_deref().map(Path::to_string_lossy).serialize(serializer)
}

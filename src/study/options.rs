//! The options that describe a study, whatever question is asked of it.
//!
//! A field's comment is its `--help` text, and its name is its key in the summary's settings.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, ValueEnum};
use serde::{Serialize, Serializer};

use super::quantity::{self, Frequency, Length, MAX_SERVERS, Period, Typed};
use crate::roads::{Direction, Mode};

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

    #[command(flatten, next_help_heading = "Roads")]
    #[serde(flatten)]
    pub(crate) road: RoadOptions,

    /// With gpkg, the layers go into plan.gpkg too, in the demand's own CRS [default: geojson]
    #[arg(long, value_name = "KIND")]
    pub(crate) format: Option<Format>,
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

    /// Sites that stay open, which -p counts; may be repeated
    #[arg(long, value_name = "FILE")]
    #[serde(serialize_with = "paths", skip_serializing_if = "Vec::is_empty")]
    pub(crate) existing: Vec<PathBuf>,

    /// Field with what the report and the map's labels call a site
    #[arg(long, value_name = "NAME")]
    pub(crate) name_field: Option<String>,

    /// Layer or sheet of the candidates or given sites, where their file has several
    #[arg(long, value_name = "NAME")]
    pub(crate) candidate_layer: Option<String>,

    /// Longitude or easting column of the sites' table
    #[arg(long, value_name = "NAME")]
    pub(crate) candidate_x_field: Option<String>,

    /// Latitude or northing column of the sites' table
    #[arg(long, value_name = "NAME")]
    pub(crate) candidate_y_field: Option<String>,

    /// Use only these candidates or given sites; != too, and it may be repeated
    #[arg(long, value_parser = condition, value_name = "FIELD=VALUE")]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) candidate_where: Vec<Typed<Condition>>,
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

    /// Layer or sheet of the demand, where its file has several
    #[arg(long, value_name = "NAME")]
    pub(crate) layer: Option<String>,

    /// Table whose columns are added to the demand layer
    #[arg(long, value_name = "FILE")]
    #[serde(serialize_with = "optional_path")]
    pub(crate) join: Option<PathBuf>,

    /// The fields that match the table to the layer, where their names do not tell
    #[arg(long, requires = "join", value_parser = two_names, value_name = "LAYER,TABLE")]
    pub(crate) join_fields: Option<Typed<[String; 2]>>,

    /// Encoding of text, where a file does not tell: windows-1250, EUC-KR
    #[arg(long, value_name = "NAME")]
    pub(crate) encoding: Option<String>,

    /// Value that stands for no demand value, where the file does not tell: -99999
    #[arg(long, value_name = "VALUE")]
    pub(crate) nodata: Option<String>,

    /// Use only these demand features; != too, and it may be repeated
    #[arg(long = "where", value_parser = condition, value_name = "FIELD=VALUE")]
    #[serde(rename = "where", skip_serializing_if = "Vec::is_empty")]
    pub(crate) conditions: Vec<Typed<Condition>>,

    /// Demand is a density: multiply it by each polygon's or cell's area
    #[arg(long, value_name = "AREA")]
    pub(crate) demand_per: Option<Area>,
}

#[derive(Args, Debug, Serialize)]
pub(crate) struct RoadOptions {
    /// Travel along these roads: an OpenStreetMap extract (.osm.pbf, .osm) or a line layer
    #[arg(long, value_name = "FILE")]
    #[serde(serialize_with = "optional_path")]
    pub(crate) roads: Option<PathBuf>,

    /// Which ways may be used, and how fast; needed with OpenStreetMap
    #[arg(long, value_name = "MODE")]
    pub(crate) mode: Option<Mode>,

    /// Speed on foot or by bicycle; the most by car; on a line layer, where a line has none: 4km/h
    #[arg(long, value_parser = quantity::speed, value_name = "SPEED")]
    pub(crate) speed: Option<Typed<f64>>,

    /// Field with each line's speed
    #[arg(long, value_name = "NAME")]
    pub(crate) speed_field: Option<String>,

    /// Field that marks one-way lines [default: every line runs both ways]
    #[arg(long, value_name = "NAME")]
    pub(crate) oneway_field: Option<String>,

    /// CRS of a line layer [default: the file's own, else WGS 84]
    #[arg(long, value_name = "CRS")]
    pub(crate) roads_crs: Option<String>,

    /// Layer of the roads, where their file has several
    #[arg(long, value_name = "NAME")]
    pub(crate) roads_layer: Option<String>,

    /// Which way trips go [default: to-facility]
    #[arg(long, value_name = "KIND")]
    pub(crate) direction: Option<Direction>,

    /// A place further than this from a usable road is off the network [default: 500m]
    #[arg(long, value_parser = quantity::metres, value_name = "R")]
    pub(crate) max_snap: Option<Typed<f64>>,

    /// Let allocation lines follow the roads
    #[arg(long)]
    pub(crate) routes: bool,
}

/// `FIELD=VALUE` or `FIELD!=VALUE`.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub(crate) field: String,
    pub(crate) value: String,
    pub(crate) negated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Area {
    Km2,
    Ha,
    Mi2,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Format {
    Geojson,
    Gpkg,
}

fn condition(text: &str) -> Result<Typed<Condition>, &'static str> {
    let (field, value) =
        text.split_once('=').ok_or("write it like STATUS=OPEN or STATUS!=CLOSED")?;
    let negated = field.ends_with('!');
    let field = field.trim_end_matches('!').trim().to_owned();
    let value = Condition { field, value: value.trim().to_owned(), negated };
    Ok(Typed { value, text: text.to_owned() })
}

fn two_names(text: &str) -> Result<Typed<[String; 2]>, &'static str> {
    let names: Vec<String> = text.split(',').map(|name| name.trim().to_owned()).collect();
    let value = names
        .try_into()
        .map_err(|_| "name two fields: the layer's and the table's, as in GEOID,GEO_ID")?;
    Ok(Typed { value, text: text.to_owned() })
}

fn paths<S: Serializer>(paths: &[PathBuf], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(paths.iter().map(|path| path.to_string_lossy()))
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

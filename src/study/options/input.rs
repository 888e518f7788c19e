//! How the demand is read, and how trips are measured where there are no roads.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use serde::Serialize;

use super::description::Content::{Demand, Table};
use super::description::{Described, choice, field, fields, file, text};
use super::values::{Condition, condition, optional_path, three_names, two_names};
use crate::study::quantity::Typed;

/// Where QGIS is told which columns hold the coordinates.
pub(super) const DELIMITED_TEXT: &str = "Layer > Add Layer > Add Delimited Text Layer";
pub(super) const LAYER_CRS: &str =
    "the layer's properties (for a table, Layer > Add Layer > Add Delimited Text Layer)";
const JOINS: &str = "Joins in the layer's properties";

#[derive(Args, Debug, Serialize)]
pub(crate) struct InputOptions {
    /// How straight lines are measured
    ///
    /// On the ground is right for any layer with a CRS. A flat map takes the demand's coordinates
    /// as they are, and needs no CRS.
    #[arg(long, default_value = "ground")]
    #[arg(is = choice("KIND", &["on the ground", "on a flat map"]).label("Straight-line distance"))]
    pub(crate) distance: Distance,

    /// Table of travel costs, in place of straight lines
    #[arg(long, is = file(Table).common().label_and_tip(
        "Travel table (in place of straight lines)",
        "Any table with a row for each pair: demand id, site id, and a distance or time. Tables \
         from hivesite, QNEAT3 and ORS Tools work as they are. A missing pair is out of range.",
    ))]
    #[serde(serialize_with = "optional_path")]
    pub(crate) matrix: Option<PathBuf>,

    /// The matrix's columns, where their names do not tell
    #[arg(long, requires = "matrix", value_parser = three_names)]
    #[arg(is = fields(Table, "DEMAND,SITE,COST").label_and_tip(
        "Travel table fields (demand id, site id, cost)",
        "Where their names do not tell: tick three fields, and drag them into this order.",
    ))]
    pub(crate) matrix_fields: Option<Typed<[String; 3]>>,

    /// Field that identifies a point [default: the feature's id, a field id, or its position]
    #[arg(long, is = field(Demand).for_trips().label_and_tip(
        "Demand id field",
        "Identifies each demand feature in the results and in a travel table. Without it, a field \
         called id or fid is used if its values are unique, or else they are numbered from 1.",
    ))]
    pub(crate) id_field: Option<String>,

    /// Demand is a density: multiply it by each polygon's or cell's area
    #[arg(long, is = choice("AREA", &["square kilometre", "hectare", "square mile"])
        .label("Demand is a density per"))]
    pub(crate) demand_per: Option<Area>,

    /// Value that stands for no value in a demand or site field, where the file does not tell: -99999
    #[arg(long, is = text("VALUE").for_trips().label("No-data value"))]
    pub(crate) nodata: Option<String>,

    /// CRS of the demand, as anything PROJ reads: EPSG:2226 [default: the file's own, else WGS 84]
    #[arg(long, is = text("CRS").common().for_trips().in_qgis(LAYER_CRS))]
    pub(crate) crs: Option<String>,

    /// Longitude or easting column of a table, where its name does not tell
    ///
    /// Alone, it may name a column with the whole place: WKT, a grid code, or two numbers with x
    /// first.
    #[arg(long, is = field(Demand).for_trips().in_qgis(DELIMITED_TEXT))]
    pub(crate) x_field: Option<String>,

    /// Latitude or northing column of a table, where its name does not tell
    #[arg(long, is = field(Demand).for_trips().in_qgis(DELIMITED_TEXT))]
    pub(crate) y_field: Option<String>,

    /// Layer or sheet of the demand, where its file has several
    #[arg(long, is = text("NAME").for_trips().in_qgis("the choice of demand layer"))]
    pub(crate) layer: Option<String>,

    /// Table whose columns are added to the demand layer
    #[arg(long, is = file(Table).for_trips().in_qgis(JOINS))]
    #[serde(serialize_with = "optional_path")]
    pub(crate) join: Option<PathBuf>,

    /// The fields that match the table to the layer, where their names do not tell
    #[arg(long, requires = "join", value_parser = two_names)]
    #[arg(is = text("LAYER,TABLE").for_trips().in_qgis(JOINS))]
    pub(crate) join_fields: Option<Typed<[String; 2]>>,

    /// Encoding of text, where a file does not tell: windows-1250, EUC-KR
    #[arg(long, is = text("NAME").for_trips().in_qgis("the encoding in the layer's properties"))]
    pub(crate) encoding: Option<String>,

    /// Use only these demand features; != too, and it may be repeated
    #[arg(long = "where", value_parser = condition)]
    #[arg(is = text("FIELD=VALUE").for_trips().in_qgis("a filter on the demand layer"))]
    #[serde(rename = "where", skip_serializing_if = "Vec::is_empty")]
    pub(crate) conditions: Vec<Typed<Condition>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Distance {
    /// True distance on the ellipsoid, whatever the CRS
    Ground,
    /// Straight lines in the coordinates as given
    Planar,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Area {
    Km2,
    Ha,
    Mi2,
}

//! The sites. Their fields are those of the candidates or given sites, else of the demand layer.

use std::path::PathBuf;

use clap::Args;
use serde::Serialize;

use super::description::Content::Sites;
use super::description::{Described, choice, field, file, text};
use super::input::{DELIMITED_TEXT, LAYER_CRS};
use super::values::{Condition, condition, paths};
use crate::study::quantity::{Period, Typed};

#[derive(Args, Debug, Serialize)]
pub(crate) struct SiteOptions {
    /// Sites that stay open, which -p counts; may be repeated
    ///
    /// The --candidate- options serve these files too.
    #[arg(long, is = file(Sites).common().for_trips().label_and_tip(
        "Existing sites (they stay open)",
        "Layers of the facilities that you have today, in any CRS. New ones go on the candidate \
         sites, or else on any demand feature.",
    ))]
    #[serde(serialize_with = "paths", skip_serializing_if = "Vec::is_empty")]
    pub(crate) existing: Vec<PathBuf>,

    /// Field with what the report and the map's labels call a site
    #[arg(long, is = field(Sites).label("Site name field"))]
    pub(crate) name_field: Option<String>,

    /// Field that marks the sites that must be open: true, 1, yes or required
    ///
    /// They count toward -p.
    #[arg(long, is = field(Sites).label("Must-stay-open field"))]
    pub(crate) required_field: Option<String>,

    /// Field with each site's radius, as 2km or a bare number in the unit of -r; where empty, -r
    /// counts
    #[arg(long, is = field(Sites).label("Radius field"))]
    pub(crate) radius_field: Option<String>,

    /// Field with each site's capacity; where empty, --capacity counts
    #[arg(long, is = field(Sites).label("Capacity field"))]
    pub(crate) capacity_field: Option<String>,

    /// Field with each site's service rate, as 4/h or a bare number; where empty, --service-rate
    /// counts
    #[arg(long, is = field(Sites).label("Service rate field"))]
    pub(crate) service_rate_field: Option<String>,

    /// Unit of bare numbers in --service-rate-field [default: that of --service-rate]
    #[arg(long, requires = "service_rate_field")]
    #[arg(is = choice("UNIT", &[]).in_qgis("“Service rate: unit”"))]
    pub(crate) service_rate_unit: Option<Period>,

    /// Field with each site's number of servers; where empty, --servers counts
    #[arg(long, is = field(Sites).label("Servers field"))]
    pub(crate) servers_field: Option<String>,

    /// Field that identifies a candidate or given site [default: its id, or its position]
    #[arg(long, is = field(Sites).for_trips().label_and_tip(
        "Site id field",
        "Identifies each site in the results and in a travel table. Without it, a field called id \
         or fid is used if its values are unique, or else the sites are numbered from 1.",
    ))]
    pub(crate) candidate_id_field: Option<String>,

    /// CRS of the candidates or given sites [default: the file's own, else WGS 84]
    #[arg(long, is = text("CRS").for_trips().in_qgis(LAYER_CRS))]
    pub(crate) candidate_crs: Option<String>,

    /// Layer or sheet of the candidates or given sites, where their file has several
    #[arg(long, is = text("NAME").for_trips().in_qgis("the choice of site layer"))]
    pub(crate) candidate_layer: Option<String>,

    /// Longitude or easting column of the sites' table
    #[arg(long, is = field(Sites).for_trips().in_qgis(DELIMITED_TEXT))]
    pub(crate) candidate_x_field: Option<String>,

    /// Latitude or northing column of the sites' table
    #[arg(long, is = field(Sites).for_trips().in_qgis(DELIMITED_TEXT))]
    pub(crate) candidate_y_field: Option<String>,

    /// Use only these candidates or given sites; != too, and it may be repeated
    ///
    /// Without --candidates, it picks the demand points that may hold a facility.
    #[arg(long, value_parser = condition)]
    #[arg(is = text("FIELD=VALUE").for_trips().in_qgis("a filter on the site layer"))]
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) candidate_where: Vec<Typed<Condition>>,
}

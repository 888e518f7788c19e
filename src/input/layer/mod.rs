//! A layer of features, each with an id, a position and its attributes.

mod area;
mod fields;
mod filter;
mod ids;
mod join;
mod locate;
mod merge;
pub(super) mod places;
mod read;
mod strays;

use std::borrow::Cow;
use std::sync::OnceLock;

use self::ids::Ids;
pub(crate) use self::merge::Merged;
use self::places::Places;
use super::notes::quoted;
use super::table::{Field, Table};
use super::value::text_of;
use crate::geography::crs::Crs;

/// Demand points, candidates or sites. Features are numbered from 0, in the file's order, without
/// those that a filter dropped.
pub(crate) struct Layer {
    pub(super) table: Table,
    pub(super) ids: Ids,
    /// It holds sites to evaluate, which are often a few out of many candidates.
    pub(crate) is_selection: bool,
    places: Places,
    has_geometry: bool,
    is_planar: bool,
    /// The columns that the geometry was read from.
    placed_by: Vec<Field>,
    /// The column of grid codes, which is looked for only when cells are asked about.
    grid_codes: OnceLock<Option<Field>>,
    /// A raster's cell width and height, in the unit of its CRS.
    raster_cell: Option<[f64; 2]>,
    /// The field that is the demand unless another is named.
    demand_field: Option<String>,
    /// A value that stands for no value.
    nodata: Option<String>,
    /// In a merged layer, so many of the first features are those of the demand layer.
    demand_features: usize,
}

impl Layer {
    fn new(table: Table, ids: Ids, places: Places, is_planar: bool) -> Self {
        Self {
            table,
            ids,
            is_selection: false,
            places,
            has_geometry: true,
            is_planar,
            placed_by: Vec::new(),
            grid_codes: OnceLock::new(),
            raster_cell: None,
            demand_field: None,
            nodata: None,
            demand_features: 0,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.table.len()
    }

    /// The file's name for messages.
    pub(crate) fn name(&self) -> &str {
        &self.table.file
    }

    /// `tracts.geojson, feature 17`, or `tracts.csv, line 18`.
    pub(crate) fn place(&self, feature: usize) -> String {
        self.table.place(feature)
    }

    /// A feature's position in its file, from 1, whatever a filter dropped before it.
    pub(crate) fn number(&self, feature: usize) -> usize {
        self.table.number(feature)
    }

    /// A feature's line in a CSV, or its row in a sheet.
    pub(crate) fn line(&self, feature: usize) -> Option<usize> {
        self.table.line(feature)
    }

    /// `feature 17 (id "06067")`, for a list of examples.
    pub(crate) fn example(&self, feature: usize) -> String {
        match text_of(self.id(feature)).filter(|_| !self.ids.are_positions) {
            Some(id) => format!("{} (id {})", self.table.label(feature), quoted(&id)),
            None => self.table.label(feature),
        }
    }

    /// The CRS of the file. `None` only with planar distance.
    pub(crate) fn crs(&self) -> Option<&Crs> {
        self.places.crs.as_ref()
    }

    /// False if the file has none, and its features were numbered.
    pub(crate) fn has_ids(&self) -> bool {
        !self.ids.are_positions
    }

    /// False for a table of ids beside a matrix, which needs no places.
    pub(crate) fn has_geometry(&self) -> bool {
        self.has_geometry
    }

    /// The columns that the geometry was read from: x and y, or one that holds the whole place.
    pub(crate) fn geometry_fields(&self) -> &[Field] {
        &self.placed_by
    }

    /// The names of the columns of x and y, if the points were read from two.
    pub(crate) fn coordinate_fields(&self) -> Option<[&str; 2]> {
        let axes: [Field; 2] = self.placed_by[..].try_into().ok()?;
        Some(axes.map(|field| self.table.name(field)))
    }

    /// The feature of the `demand` layer that a site of this layer stands on.
    pub(crate) fn demand_feature(&self, site: usize, demand: &Self) -> Option<usize> {
        (std::ptr::eq(self, demand) || site < self.demand_features).then_some(site)
    }

    /// Where distances are measured from: WGS 84 longitude and latitude or, with planar distance,
    /// the demand layer's coordinates. `None` for a feature that is skipped for having no
    /// geometry. In a layer that has none at all, every feature with an id is at the origin.
    pub(crate) fn position(&self, feature: usize) -> Option<[f64; 2]> {
        if self.has_geometry {
            self.places.position(feature)
        } else {
            (self.id(feature) != "null").then_some([0.0; 2])
        }
    }

    /// The same point for the output: in WGS 84, or as given if no CRS is known. `None`
    /// wherever there is no geometry.
    pub(crate) fn map_position(&self, feature: usize) -> Option<[f64; 2]> {
        self.places.map_position(feature).filter(|_| self.has_geometry)
    }

    /// The geometry as RFC 7946 JSON, in the coordinates of [`Layer::map_position`].
    pub(crate) fn geometry(&self, feature: usize) -> Cow<'_, str> {
        if self.has_geometry { self.places.geometry(feature) } else { "null".into() }
    }

    /// The id as JSON: `7` or `"007"`. Only a feature with no geometry can have `null`.
    pub(crate) fn id(&self, feature: usize) -> &str {
        self.ids.json.get(feature)
    }

    /// The id as a person would write it.
    pub(crate) fn id_text(&self, feature: usize) -> Cow<'_, str> {
        text_of(self.id(feature)).unwrap_or_default()
    }

    /// The ids, as text, of the features that a filter dropped.
    pub(crate) fn left_out_ids(&self) -> impl Iterator<Item = &str> {
        self.ids.left_out.iter()
    }

    pub(crate) fn field_names(&self) -> impl Iterator<Item = &str> {
        self.table.names().iter().map(String::as_str)
    }

    /// A feature's properties: each name as plain text, each value as compact JSON.
    pub(crate) fn properties(&self, feature: usize) -> impl Iterator<Item = (&str, Cow<'_, str>)> {
        let table = &self.table;
        table.cells(feature).map(|(field, stored)| (table.name(field), table.typed(field, stored)))
    }
}

//! A layer of features, each with an id, a position and its attributes.

mod fields;
mod ids;
mod locate;
mod places;
mod strays;

use std::borrow::Cow;

use self::ids::Ids;
use self::places::{Places, given_crs};
use super::features::Features;
use super::notes::{Notes, Tally, quoted};
use super::table::Table;
use super::value::text_of;
use super::{Role, Source, formats};
use crate::error::{Result, invalid};
use crate::geography::crs::Crs;

/// Demand points, candidates or sites. Features are numbered from 0, in the file's order.
pub(crate) struct Layer {
    pub(super) table: Table,
    pub(super) ids: Ids,
    /// It holds sites to evaluate, which are often a few out of many candidates.
    pub(super) is_selection: bool,
    places: Places,
}

impl Layer {
    /// Reads GeoJSON or CSV, whichever the content is.
    pub(crate) fn read(source: &Source, notes: &mut Notes) -> Result<Self> {
        let given = given_crs(source)?;
        let projected = given.as_ref().map_or(source.planar, |crs| !crs.is_geographic());
        let Features { table, shapes, ids, crs, .. } = formats::read(source, projected, notes)?;
        if table.len() == 0 {
            return Err(invalid!(
                "{} is empty: it has no features; check the filter or the selection that it was \
                 exported with",
                table.file
            ));
        }
        let places = Places::new(&table, &shapes, given, crs, source, notes)?;
        let ids = Ids::new(&table, &ids, &places, source)?;
        let is_selection = matches!(source.role, Role::Sites(_));
        let layer = Self { table, ids, is_selection, places };
        layer.check_geometry(notes)?;
        strays::warn(&layer, &shapes, notes);
        Ok(layer)
    }

    fn check_geometry(&self, notes: &mut Notes) -> Result<()> {
        let nowhere = (0..self.len()).filter(|&i| self.position(i).is_none());
        let nowhere = Tally::of(nowhere, |i| self.example(i));
        if nowhere.count == self.len() {
            return Err(invalid!(
                "{}: no feature has a geometry; export the layer with its points or polygons",
                self.name()
            ));
        }
        if nowhere.count > 0 {
            notes.warnings.push(format!(
                "{}: {} skipped for having no geometry: {}",
                self.name(),
                nowhere.counted("feature is", "features are"),
                nowhere.examples()
            ));
        }
        Ok(())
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

    /// `feature 17 (id "06067")`, for a list of examples.
    fn example(&self, feature: usize) -> String {
        match text_of(self.id(feature)).filter(|_| !self.ids.are_positions) {
            Some(id) => format!("{} (id {})", self.table.label(feature), quoted(&id)),
            None => self.table.label(feature),
        }
    }

    /// The CRS of the file. `None` only with planar distance.
    pub(crate) fn crs(&self) -> Option<&Crs> {
        self.places.crs.as_ref()
    }

    /// Where distances are measured from: WGS 84 longitude and latitude or, with planar distance,
    /// the demand layer's coordinates. `None` for a feature with no geometry.
    pub(crate) fn position(&self, feature: usize) -> Option<[f64; 2]> {
        self.places.position(feature)
    }

    /// The same point for the output: in WGS 84, or as given if no CRS is known.
    pub(crate) fn map_position(&self, feature: usize) -> Option<[f64; 2]> {
        self.places.map_position(feature)
    }

    /// The geometry as RFC 7946 JSON, in the coordinates of [`Layer::map_position`].
    pub(crate) fn geometry(&self, feature: usize) -> Cow<'_, str> {
        self.places.geometry(feature)
    }

    /// The id as JSON: `7` or `"007"`. Only a feature with no geometry can have `null`.
    pub(crate) fn id(&self, feature: usize) -> &str {
        self.ids.json.get(feature)
    }

    /// The id as a person would write it.
    pub(crate) fn id_text(&self, feature: usize) -> Cow<'_, str> {
        text_of(self.id(feature)).unwrap_or_default()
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

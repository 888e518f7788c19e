//! What the first values of a column say that it holds.

use super::grid_code::Cell;
use super::location::Location;
use crate::input::formats::wkt;
use crate::input::number::Notation;
use crate::input::table::{Field, Table};
use crate::input::value::means_none;

/// Values that show what a column holds.
const SAMPLED: usize = 30;

/// Whether most of the first values of a column pass a test.
pub(super) fn mostly(table: &Table, field: Field, test: impl Fn(&str) -> bool) -> bool {
    let values = (0..table.len()).filter_map(|feature| table.text(field, feature));
    let results: Vec<bool> =
        values.filter(|text| !means_none(text)).take(SAMPLED).map(|text| test(&text)).collect();
    results.contains(&true) && 2 * results.iter().filter(|&&passed| passed).count() >= results.len()
}

/// WKT, PostGIS's binary, or GeoJSON as Earth Engine and open-data portals put it in a cell.
pub(super) fn is_geometry(cell: &str) -> bool {
    wkt::is_geometry(cell) || cell.starts_with('{') && cell.contains("\"coordinates\"")
}

/// The column of grid codes, if there is one.
pub(in crate::input) fn grid_code_field(table: &Table) -> Option<Field> {
    finest_grid(table, table.fields())
}

pub(in crate::input) fn holds_grid_codes(table: &Table, field: Field) -> bool {
    mostly(table, field, |text| Cell::parse(text).is_some())
}

/// The column of grid codes with the smallest cells: a census often names their parents too.
pub(super) fn finest_grid(table: &Table, fields: impl Iterator<Item = Field>) -> Option<Field> {
    let size = |&field: &Field| {
        (0..table.len()).find_map(|i| Some(Cell::parse(&table.text(field, i)?)?.size as u64))
    };
    fields.filter(|&field| holds_grid_codes(table, field)).min_by_key(size)
}

pub(super) fn is_location(text: &str) -> bool {
    Notation::default().read(text).is_none()
        && Location::parse(text).is_some_and(Location::is_convincing)
}

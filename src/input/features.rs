//! What the GeoJSON and CSV readers both make of a file.

use super::strings::Strings;
use super::table::Table;
use crate::geography::crs::Crs;

/// What a reader takes from a file, before any of it is interpreted.
pub(super) struct Features {
    pub(super) table: Table,
    pub(super) shapes: Shapes,
    /// GeoJSON's `id` member of each feature, as JSON. A CSV has none.
    pub(super) ids: Strings,
    /// The CRS that the file names.
    pub(super) crs: Option<Crs>,
    /// Present if the features are the cells of a grid, each standing on its centre.
    pub(super) grid: Option<Grid>,
}

/// What a raster or a table of grid codes says of its cells.
pub(super) struct Grid {
    /// A cell's width and height, in the unit of the CRS.
    pub(super) cell: [f64; 2],
    /// The field that is the demand unless another is named: a raster's first band.
    pub(super) demand_field: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Missing,
    Point([f64; 2]),
    /// The index of its JSON. It is parsed once the CRS is known, which may be at the file's end.
    Other(usize),
}

/// Each feature's geometry as the file gives it.
#[derive(Default)]
pub(super) struct Shapes {
    pub(super) list: Vec<Shape>,
    pub(super) json: Strings,
}

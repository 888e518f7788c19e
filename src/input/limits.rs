//! How much is read before a file is refused. Each limit is far above real use, and low enough
//! that a wrong or damaged file meets it before it meets the end of memory.

use crate::error::{Error, Result};

pub(super) const MEGABYTE: usize = 1 << 20;

/// Features in a layer, and ids in a column of a matrix. The US has 8 million census blocks.
pub(super) const FEATURES: usize = 10_000_000;
/// Fields in a layer or columns in a table.
pub(super) const FIELDS: usize = 10_000;
/// Levels of JSON arrays and objects. A multipolygon in a collection takes eight.
pub(super) const NESTING: usize = 64;
/// Bytes in a field's name.
pub(super) const NAME: usize = 4096;
/// Bytes in one value.
pub(super) const VALUE: usize = MEGABYTE;
/// Bytes in one row, or in one feature's properties.
pub(super) const RECORD: usize = 16 * MEGABYTE;
/// Bytes in one geometry, without white space: about two million corners.
pub(super) const GEOMETRY: usize = 64 * MEGABYTE;
/// Corners in all lines and polygons of a layer, at 16 bytes each.
pub(super) const CORNERS: usize = 100_000_000;
/// Bytes in all values of a layer, and again in all its polygons. Offsets must fit 32 bits.
pub(super) const LAYER: usize = 2048 * MEGABYTE;
pub(super) const MATRIX_ROWS: usize = 100_000_000;
/// The size of a coordinate. The equator is 4e10 millimetres long.
pub(super) const COORDINATE: f64 = 1e12;
/// Bytes that a gzip file, or one file in a zip archive or workbook, unpacks to.
pub(super) const UNPACKED: u64 = 4096 * MEGABYTE as u64;
/// How many times its packed size a file may unpack to. Tables and layers reach about 50.
pub(super) const PACKING: u64 = 200;
/// Bytes up to which a file may be packed more tightly than that, as an empty raster is.
pub(super) const TIGHTLY_PACKED: u64 = 128 * MEGABYTE as u64;
/// Cells in the rectangle round a sheet's values, where the format makes us hold all of it.
pub(super) const SHEET_CELLS: usize = 20_000_000;
/// Values stored in a raster, empty or not. Germany has 66 million cells of 100 m.
pub(super) const RASTER_VALUES: u64 = 10_000_000_000;
/// Bytes in one strip or tile of a raster, which is unpacked whole.
pub(super) const RASTER_BLOCK: usize = 256 * MEGABYTE;

/// Pushes onto a list that grows with the input, where a failed allocation would abort.
pub(super) fn push<T>(list: &mut Vec<T>, item: T) -> Result<()> {
    list.try_reserve(1).map_err(out_of_memory)?;
    list.push(item);
    Ok(())
}

pub(super) fn out_of_memory(_: std::collections::TryReserveError) -> Error {
    Error::Failed(
        "there is not enough memory to read the input; drop the fields or the regions that the \
         plan does not need"
            .into(),
    )
}

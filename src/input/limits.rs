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
/// Bytes in all values of a layer, and again in all its polygons. Offsets must fit 32 bits.
pub(super) const LAYER: usize = 2048 * MEGABYTE;
pub(super) const MATRIX_ROWS: usize = 100_000_000;
/// The size of a coordinate. The equator is 4e10 millimetres long.
pub(super) const COORDINATE: f64 = 1e12;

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

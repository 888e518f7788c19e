//! The table that `hivesite matrix` writes.

use std::path::Path;

use crate::error::{Result, invalid};
use crate::input::Notes;
use crate::study::{Options, read_layers};

/// Writes every trip within the radius to `out`, which must be none of `inputs`, or to standard
/// output. Returns the closing summary.
pub(crate) fn write(
    options: &Options,
    candidates: Option<&Path>,
    _out: Option<&Path>,
    _inputs: &[&Path],
    notes: &mut Notes,
) -> Result<String> {
    // SCAFFOLD(roads)
    let _layers = read_layers(options, candidates, false, notes)?;
    Err(invalid!("matrix is not built yet"))
}

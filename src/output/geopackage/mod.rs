//! The plan's layers as one GeoPackage.

use std::io::{self, Write};

use super::Outcome;

pub(super) fn write(_outcome: &Outcome, _out: &mut dyn Write) -> io::Result<()> {
    // SCAFFOLD(formats)
    Ok(())
}

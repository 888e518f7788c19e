//! One reader a format. A file's content says which one it is, not its name.

pub(super) mod csv;
mod foreign;
pub(super) mod geojson;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use super::Source;
use super::features::Features;
use super::notes::Notes;
use super::text::Text;
use crate::error::{Error, Result, invalid};

/// Enough of a file's start to tell its format.
const HEAD: u64 = 1 << 17;

/// Reads a layer. `projected` says that a table's coordinates are known not to be degrees.
pub(super) fn read(source: &Source, projected: bool, notes: &mut Notes) -> Result<Features> {
    // SCAFFOLD(formats): the other formats.
    let mut text = open_text(source.path, source.encoding)?;
    let features = if text.is_json() {
        geojson::read(&mut text, source, notes)?
    } else {
        csv::read_points(&mut text, source, projected, notes)?
    };
    text.report(notes);
    Ok(features)
}

/// Opens a table of any format as delimited text.
pub(super) fn open_table(path: &Path, encoding: Option<&str>, _notes: &mut Notes) -> Result<Text> {
    // SCAFFOLD(formats): sheets, and the attributes of any layer.
    open_text(path, encoding)
}

/// Opens a file, or standard input for `-`.
fn open_text(path: &Path, encoding: Option<&str>) -> Result<Text> {
    let mut name = path.display().to_string();
    let mut source: Box<dyn Read> = if path == Path::new("-") {
        name = "standard input".into();
        Box::new(io::stdin())
    } else if path.is_dir() {
        return Err(invalid!("{name} is a folder; name a GeoJSON or CSV file"));
    } else {
        Box::new(File::open(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => invalid!("{name}: no such file; check the path"),
            _ => invalid!("{name} cannot be opened: {error}"),
        })?)
    };
    let mut head = Vec::new();
    (source.by_ref().take(HEAD).read_to_end(&mut head))
        .map_err(|error| Error::Failed(format!("{name} cannot be read: {error}")))?;
    if let Some(refusal) = foreign::refusal(path, &name, &head) {
        return Err(refusal);
    }
    let rest: Box<dyn Read> =
        if (head.len() as u64) < HEAD { Box::new(io::empty()) } else { source };
    Text::new(name, Box::new(io::Cursor::new(head).chain(rest)), encoding)
}

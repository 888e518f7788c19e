//! One reader a format. A file's content says which one it is, not its name.
//!
//! A format that holds a plain table, such as a sheet, is passed on as delimited text, so that
//! headers and coordinate columns are found in one way.

pub(super) mod csv;
mod delimited;
pub(super) mod encoding;
mod faults;
mod file;
mod flatgeobuf;
mod foreign;
pub(super) mod geojson;
mod geometry;
mod geopackage;
mod geotiff;
mod gzip;
mod kml;
mod records;
mod request;
mod shapefile;
mod sheets;
mod unpacking;
mod xml;
mod zip;

use std::path::Path;

use self::faults::guarded;
pub(super) use self::faults::unreadable;
use self::file::InputFile;
pub(super) use self::geometry::wkt;
use self::request::{LAYER_SUFFIX, Request};
use super::Source;
use super::features::Features;
use super::notes::Notes;
use super::table::Table;
use super::text::Text;
use crate::error::{Result, invalid};

/// Archives within archives, as in a zipped KMZ. An archive can be made to hold itself.
const WRAPPINGS: usize = 3;

/// What a file turned out to hold.
#[allow(clippy::large_enum_variant, reason = "there is one for each file")]
enum Content {
    Layer(Features),
    /// Attributes with no geometry column.
    Table(Table),
    Delimited(Text),
}

/// Reads a layer. `projected` says that a table's coordinates are known not to be degrees.
pub(super) fn read(source: &Source, projected: bool, notes: &mut Notes) -> Result<Features> {
    let mut text = match open(source.path, Request::for_layer(source), notes)? {
        Content::Layer(features) => return Ok(features),
        Content::Table(table) => delimited::of_table(&table)?,
        Content::Delimited(text) => text,
    };
    let features = csv::read_points(&mut text, source, projected, notes)?;
    text.report(notes);
    Ok(features)
}

/// Opens a table of any format, or the attributes of a layer, as delimited text.
pub(super) fn open_table(path: &Path, encoding: Option<&str>, notes: &mut Notes) -> Result<Text> {
    match open(path, Request::for_table(encoding), notes)? {
        Content::Layer(Features { table, .. }) | Content::Table(table) => {
            delimited::of_table(&table)
        }
        Content::Delimited(text) => Ok(text),
    }
}

/// The file that a path means, without the name of a layer after it.
pub(crate) fn file_of(path: &Path) -> &Path {
    split_layer(path).map_or(path, |(file, _)| Path::new(file))
}

fn split_layer(path: &Path) -> Option<(&str, &str)> {
    path.to_str()?.split_once(LAYER_SUFFIX).filter(|_| !path.exists())
}

fn open(path: &Path, request: Request, notes: &mut Notes) -> Result<Content> {
    let Some((path, layer)) = split_layer(path) else {
        return content(InputFile::open(path)?, &request, 0, notes);
    };
    if let Some((_, option)) = request.layer.zip(request.layer_option) {
        return Err(invalid!("{path}: both {LAYER_SUFFIX} and {option} name a layer; keep one"));
    }
    let request = Request { layer: Some(layer), layer_option: None, ..request };
    content(InputFile::open(Path::new(path))?, &request, 0, notes)
}

/// `depth` counts the archives round the file.
fn content(file: InputFile, request: &Request, depth: usize, notes: &mut Notes) -> Result<Content> {
    let (name, head) = (file.name.clone(), &file.head[..]);
    if depth > WRAPPINGS {
        Err(invalid!("{name} lies in more than {WRAPPINGS} archives; unpack it first"))
    } else if head.starts_with(gzip::MAGIC) {
        content(gzip::unpack(file)?, request, depth + 1, notes)
    } else if zip::is_archive(head) {
        let mut archive = guarded(&name, || zip::Archive::open(file))?;
        if let Some(kind) = sheets::Zipped::of(&archive) {
            let read = || sheets::read_zipped(archive, kind, request, notes);
            return guarded(&name, read).map(Content::Delimited);
        }
        let (member, request) = guarded(&name, || archive.unpack_layer(request, notes))?;
        content(member, &request, depth + 1, notes)
    } else if head.starts_with(sheets::XLS_MAGIC) {
        guarded(&name, || sheets::read_xls(file, request, notes)).map(Content::Delimited)
    } else if head.starts_with(geopackage::MAGIC) {
        guarded(&name, || geopackage::read(file, request, notes))
    } else if flatgeobuf::is_flatgeobuf(head) {
        guarded(&name, || flatgeobuf::read(file, request, notes)).map(Content::Layer)
    } else if geotiff::is_tiff(head) {
        guarded(&name, || geotiff::read(file, request, notes)).map(Content::Layer)
    } else if shapefile::is_part(&file) {
        shapefile::read(file, request, notes)
    } else if kml::is_kml(head) {
        kml::read(file, request, notes).map(Content::Layer)
    } else {
        text_content(file, request, notes)
    }
}

fn text_content(file: InputFile, request: &Request, notes: &mut Notes) -> Result<Content> {
    if let Some(refusal) = foreign::refusal(&file) {
        return Err(refusal);
    }
    request.refuse_other_layer(&file.name, &[&file.stem()])?;
    let mut text = Text::new(file.name.clone(), file.into_stream(), request.encoding)?;
    if !text.is_json() {
        return Ok(Content::Delimited(text));
    }
    let features = geojson::read(&mut text, request, notes)?;
    text.report(notes);
    Ok(Content::Layer(features))
}

//! Formats that people bring and we do not read, each with the way in.

use super::faults::damaged;
use super::file::InputFile;
use crate::error::{Error, invalid};

/// The extensions of the binary formats that we read.
const BINARY: [&str; 12] =
    ["gpkg", "fgb", "tif", "tiff", "xlsx", "xlsm", "xlsb", "xls", "ods", "zip", "kmz", "gz"];

/// The refusal for a file that its first bytes or its extension show to be in such a format.
pub(super) fn refusal(file: &InputFile) -> Option<Error> {
    let (name, head) = (&file.name, &file.head[..]);
    let starts = |magic: &[u8]| head.starts_with(magic);
    let is_binary = head.contains(&0);
    let archives: [&[u8]; 4] = [b"7z\xBC\xAF", b"Rar!\x1A", b"\xFD7zXZ", b"\x28\xB5\x2F\xFD"];
    let is_bzip2 = starts(b"BZh") && head.get(4..10) == Some(b"1AY&SY");
    let is_tar = is_binary && head.get(257..262) == Some(b"ustar");

    if archives.into_iter().any(starts) || is_bzip2 || is_tar {
        return Some(invalid!("{name} is an archive other than zip or gzip; unpack it first"));
    }
    if starts(b"\x89HDF") || starts(b"CDF") && is_binary || is_ascii_grid(head) {
        return Some(invalid!(
            "{name} is a raster other than GeoTIFF; run it from the QGIS toolbox, or convert it: \
             gdal_translate \"{name}\" converted.tif"
        ));
    }
    let holds = |part: &[u8]| head.windows(part.len()).take(256).any(|window| window == part);
    if is_binary && holds(b"OSMHeader") || starts(b"<") && holds(b"<osm ") {
        return Some(invalid!(
            "{name} is an OpenStreetMap extract, which only --roads reads, and only from the \
             .osm.pbf or .osm file itself; for its places, export them as a layer in QGIS"
        ));
    }
    let format = if starts(b"PAR1") && is_binary {
        "Parquet"
    } else if starts(b"<?xml") {
        "XML other than KML (such as GML or GPX)"
    } else if starts(b"<!DOCTYPE") || starts(b"<!doctype") || starts(b"<html") {
        return Some(invalid!("{name} is a web page, not data; download the file itself again"));
    } else if is_wrapped_geojson(head) {
        return Some(invalid!(
            "{name} holds GeoJSON inside other text, such as a script or a comment; remove what \
             stands before its first {{ and after its last }}"
        ));
    } else if BINARY.contains(&file.extension().as_str()) && is_binary && !is_utf16(head) {
        return Some(damaged(name, format!("it does not start as a .{} does", file.extension())));
    } else {
        return None;
    };
    Some(convert(name, format))
}

fn is_ascii_grid(head: &[u8]) -> bool {
    head.get(..6).is_some_and(|start| start.eq_ignore_ascii_case(b"ncols "))
}

/// Statistics offices serve such text under the name `.xls`.
fn is_utf16(head: &[u8]) -> bool {
    matches!(head, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
}

/// Web maps keep a layer as `var tracts = {...};`. In a cell of a CSV the quotes would be doubled.
fn is_wrapped_geojson(head: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head);
    let Some((before, _)) = head.split_once("\"FeatureCollection\"") else { return false };
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\x1E');
    before.trim_end().ends_with(':') && !before.trim_start_matches(is_blank).starts_with(['{', '['])
}

/// Refuses a GIS format that `ogr2ogr` can convert.
pub(super) fn convert(name: &str, format: &str) -> Error {
    invalid!(
        "{name} is {format}, which the command does not read; run it from the QGIS toolbox, or \
         convert it: ogr2ogr converted.gpkg \"{name}\""
    )
}

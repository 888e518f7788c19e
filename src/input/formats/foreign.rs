//! Formats that people bring and we do not read, each with the way in.

use std::path::Path;

use crate::error::{Error, invalid};

/// The refusal for a file that its first bytes or its extension show to be in such a format.
pub(super) fn refusal(path: &Path, name: &str, head: &[u8]) -> Option<Error> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let starts = |magic: &[u8]| head.starts_with(magic);
    let holds = |part: &[u8]| head.windows(part.len()).any(|window| window == part);
    let zip = starts(b"PK\x03\x04");

    if ["xlsx", "xlsm", "xls", "ods"].contains(&extension.as_str()) && head.contains(&0)
        || zip && (holds(b"xl/work") || holds(b"opendocument.spreadsheet"))
        || starts(b"\xD0\xCF\x11\xE0")
    {
        return Some(invalid!(
            "{name} is a spreadsheet workbook (Excel or OpenDocument), which the command does not \
             read; save the sheet as CSV, run it from the QGIS toolbox, or convert it: \
             ogr2ogr -f CSV converted.csv \"{name}\""
        ));
    }
    if zip || starts(b"\x1F\x8B") {
        return Some(invalid!(
            "{name} is a compressed archive ({}); unpack it first. For a zipped shapefile, use \
             the QGIS toolbox, or: ogr2ogr -f GeoJSON -t_srs EPSG:4326 converted.geojson \
             \"/vsizip/{name}\"",
            if zip { "zip" } else { "gzip" }
        ));
    }
    if ["shp", "shx", "dbf", "prj"].contains(&extension.as_str()) {
        let main_file = path.with_extension("shp");
        return Some(convert(name, "part of a shapefile", &main_file.display().to_string()));
    }
    let format = if starts(b"\0\0\x27\x0A") {
        "a shapefile"
    } else if starts(b"SQLite format 3") {
        "a GeoPackage or another SQLite database"
    } else if starts(b"fgb\x03") {
        "FlatGeobuf"
    } else if starts(b"PAR1") && head.contains(&0) {
        "Parquet"
    } else if starts(b"<?xml") || starts(b"<kml") {
        "XML (such as KML, GML or GPX)"
    } else if starts(b"<!DOCTYPE") || starts(b"<!doctype") || starts(b"<html") {
        return Some(invalid!("{name} is a web page, not data; download the file itself again"));
    } else if is_wrapped_geojson(head) {
        return Some(invalid!(
            "{name} holds GeoJSON inside other text, such as a script or a comment; remove what \
             stands before its first {{ and after its last }}"
        ));
    } else {
        return None;
    };
    Some(convert(name, format, name))
}

/// Web maps keep a layer as `var tracts = {...};`. In a cell of a CSV the quotes would be doubled.
fn is_wrapped_geojson(head: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head);
    let Some((before, _)) = head.split_once("\"FeatureCollection\"") else { return false };
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\x1E');
    before.trim_end().ends_with(':') && !before.trim_start_matches(is_blank).starts_with(['{', '['])
}

/// Refuses a GIS format that `ogr2ogr` can convert from `file`.
pub(super) fn convert(name: &str, format: &str, file: &str) -> Error {
    invalid!(
        "{name} is {format}, and the command reads GeoJSON and CSV; run it from the QGIS toolbox, \
         or convert it: ogr2ogr -f GeoJSON -t_srs EPSG:4326 converted.geojson \"{file}\""
    )
}

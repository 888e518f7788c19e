//! GeoPackage: layers and plain tables in an SQLite database.

use std::fs;
use std::path::Path;

use rusqlite::types::ValueRef;
use rusqlite::{Connection, ErrorCode, OpenFlags, OptionalExtension};

use super::Content;
use super::faults::damaged;
use super::file::InputFile;
use super::geometry::{malformed, wkb};
use super::records::{Records, Value};
use super::request::{Offer, Purpose, Request};
use crate::error::{Error, Result, invalid};
use crate::input::features::{Shape, Shapes};
use crate::input::notes::{Notes, quoted};

pub(super) const MAGIC: &[u8] = b"SQLite format 3\0";
/// Where the header has the high byte of the size of a page.
const PAGE_SIZE_AT: usize = 16;
const SMALLEST_PAGE: u64 = 512;

/// The tables in which QGIS and ArcGIS keep their own settings.
const NO_DATA: [&str; 3] = ["layer_styles", "qgis_projects", "gdb_items"];

struct Layer {
    name: String,
    /// Its column, its type and its CRS.
    geometry: Option<(String, String, i64)>,
}

pub(super) fn read(file: InputFile, request: &Request, notes: &mut Notes) -> Result<Content> {
    let name = file.name.clone();
    let fault = |error| fault(&name, error);
    request.pass_over_encoding(&name, notes);
    let page = file.head.get(PAGE_SIZE_AT).map_or(0, |&high| u64::from(high) << 8);
    let (path, _copy) = file.into_path()?;
    // SQLite would take the missing end of a last page for zeros.
    if fs::metadata(&path).is_ok_and(|file| !file.len().is_multiple_of(SMALLEST_PAGE.max(page))) {
        return Err(damaged(&name, "it ends within a page"));
    }
    let database = open(&path).map_err(fault)?;
    if !has_table(&database, "gpkg_contents").map_err(fault)? {
        return Err(super::foreign::convert(&name, "an SQLite database but no GeoPackage"));
    }
    let layers = layers(&database).map_err(fault)?;
    if layers.is_empty() && has_table(&database, "gpkg_tile_matrix").map_err(fault)? {
        return Err(invalid!(
            "{name} has no layer of features and no table; if it holds a raster, convert that: \
             gdal_translate \"{name}\" converted.tif"
        ));
    }
    let offers: Vec<Offer> = layers.iter().map(Layer::offer).collect();
    let layer = &layers[request.choose(&name, "layer", &offers, notes)?];
    let records = rows(&database, layer, &name, request)?;
    let Some((_, _, srs_id)) = layer.geometry else { return Ok(Content::Table(records.table)) };
    let crs = request.crs(&name, &crs_definitions(&database, srs_id).map_err(fault)?)?;
    Ok(Content::Layer(records.finish(crs)))
}

/// Opens it without leaving a file beside it, so that its folder may be read-only.
fn open(path: &Path) -> rusqlite::Result<Connection> {
    let mut uri = String::from("file:");
    for &byte in path.as_os_str().as_encoded_bytes() {
        uri += &format!("%{byte:02X}");
    }
    // While QGIS has it open, the latest edits are in a log beside it, which must then be read.
    let has_log = ["-wal", "-journal"].iter().any(|suffix| {
        let mut log = path.as_os_str().to_owned();
        log.push(suffix);
        fs::metadata(log).is_ok_and(|log| log.len() > 0)
    });
    if !has_log {
        uri += "?immutable=1";
    }
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY
        | OpenFlags::SQLITE_OPEN_URI
        | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let database = Connection::open_with_flags(uri, flags)?;
    database.execute_batch("PRAGMA trusted_schema = OFF; PRAGMA cell_size_check = ON")?;
    Ok(database)
}

fn has_table(database: &Connection, name: &str) -> rusqlite::Result<bool> {
    database.prepare("SELECT 1 FROM sqlite_master WHERE lower(name) = ?")?.exists([name])
}

fn layers(database: &Connection) -> rusqlite::Result<Vec<Layer>> {
    let mut names = database.prepare(
        "SELECT table_name, lower(data_type) = 'features' FROM gpkg_contents
         WHERE lower(data_type) IN ('features', 'attributes', 'aspatial')",
    )?;
    let geometry = |name: &str| {
        database.query_row(
            "SELECT column_name, upper(geometry_type_name), srs_id FROM gpkg_geometry_columns
             WHERE lower(table_name) = lower(?)",
            [name],
            |row| row.try_into(),
        )
    };
    let layers = names.query_map([], |row| {
        let (name, has_geometry): (String, bool) = row.try_into()?;
        Ok(Layer { geometry: has_geometry.then(|| geometry(&name)).transpose()?, name })
    })?;
    let mut layers = layers.collect::<rusqlite::Result<Vec<_>>>()?;
    layers.retain(|layer| !NO_DATA.contains(&layer.name.to_lowercase().as_str()));
    Ok(layers)
}

impl Layer {
    fn offer(&self) -> Offer {
        let holds = match self.geometry.as_ref().map(|(_, kind, _)| kind.as_str()) {
            None => Some(Purpose::Table),
            Some("GEOMETRY" | "GEOMETRYCOLLECTION") => None,
            Some(kind) if kind.ends_with("STRING") || kind.ends_with("CURVE") => {
                Some(Purpose::Lines)
            }
            Some(_) => Some(Purpose::Places),
        };
        Offer { name: self.name.clone(), holds }
    }
}

fn rows(database: &Connection, layer: &Layer, file: &str, request: &Request) -> Result<Records> {
    let fault = |error| fault(file, error);
    let query = format!("SELECT * FROM \"{}\"", layer.name.replace('"', "\"\""));
    let mut statement = database.prepare(&query).map_err(fault)?;
    let columns = || -> rusqlite::Result<Vec<(String, String)>> {
        let query = "SELECT name, upper(type) FROM pragma_table_xinfo(?) WHERE hidden != 1";
        database.prepare(query)?.query_map([&layer.name], |row| row.try_into())?.collect()
    };
    let mut records = Records::new(file);
    let (mut geometry, mut fields) = (None, Vec::new());
    for (index, (name, kind)) in columns().map_err(fault)?.iter().enumerate() {
        if layer.geometry.as_ref().is_some_and(|(column, ..)| column.eq_ignore_ascii_case(name)) {
            geometry = Some(index);
        } else {
            fields.push((index, records.add_field(name)?, kind == "BOOLEAN"));
        }
    }
    if layer.geometry.is_some() && geometry.is_none() {
        return Err(damaged(file, format!("{} lacks its geometry column", quoted(&layer.name))));
    }
    let geometry = geometry.filter(|_| request.purpose != Purpose::Table);

    let mut rows = statement.raw_query();
    while let Some(row) = rows.next().map_err(fault)? {
        for &(index, field, is_flag) in &fields {
            match row.get_ref(index).map_err(fault)? {
                ValueRef::Null | ValueRef::Blob(_) => records.set(field, Value::Null),
                ValueRef::Integer(whole) if is_flag => records.set(field, Value::Flag(whole != 0)),
                ValueRef::Integer(whole) => records.set(field, Value::Whole(whole)),
                ValueRef::Real(real) => records.set(field, Value::Real(real)),
                ValueRef::Text(text) => {
                    records.set(field, Value::Text(&String::from_utf8_lossy(text)))
                }
            }?;
        }
        let blob = geometry.map(|index| row.get_ref(index)).transpose().map_err(fault)?;
        records.end(|shapes| match blob {
            None | Some(ValueRef::Null) => shapes.push(Shape::Missing),
            Some(ValueRef::Blob(blob)) => push_geometry(blob, shapes),
            Some(_) => Err(malformed("it is not binary")),
        })?;
    }
    Ok(records)
}

/// A geometry is a header, an envelope whose length the header's flags give, and WKB.
fn push_geometry(blob: &[u8], shapes: &mut Shapes) -> Result<()> {
    const IS_EMPTY: u8 = 1 << 4;
    const ENVELOPE_BYTES: [usize; 5] = [0, 32, 48, 48, 64];
    let [b'G', b'P', _version, flags, _, _, _, _, rest @ ..] = blob else {
        return Err(malformed("it lacks its header"));
    };
    if flags & IS_EMPTY != 0 {
        return shapes.push(Shape::Missing);
    }
    let envelope = ENVELOPE_BYTES.get(usize::from(flags >> 1 & 0b111));
    let bytes = envelope.and_then(|&envelope| rest.get(envelope..));
    wkb::push(bytes.ok_or_else(|| malformed("its envelope is wrong"))?, shapes).map(drop)
}

/// The code and the WKT of a CRS, as far as they are given.
fn crs_definitions(database: &Connection, srs_id: i64) -> rusqlite::Result<Vec<String>> {
    let query = "SELECT * FROM gpkg_spatial_ref_sys WHERE srs_id = ?";
    let definitions = database.query_row(query, [srs_id], |row| {
        let (authority, code): (String, i64) =
            (row.get("organization")?, row.get("organization_coordsys_id")?);
        let has_code = code > 0 && !["NONE", "GDAL"].contains(&authority.to_uppercase().as_str());
        let texts = ["definition_12_063", "definition"].map(|name| row.get::<_, String>(name).ok());
        // GDAL describes "no CRS" as a local one.
        let is_defined = |text: &String| {
            !["undefined", "LOCAL_CS[\"Undefined", "ENGCRS[\"Undefined"]
                .iter()
                .any(|start| text.starts_with(start))
        };
        let code = has_code.then(|| format!("{authority}:{code}"));
        Ok(code.into_iter().chain(texts.into_iter().flatten().filter(is_defined)).collect())
    });
    Ok(definitions.optional()?.unwrap_or_default())
}

fn fault(file: &str, error: rusqlite::Error) -> Error {
    match error.sqlite_error_code() {
        Some(ErrorCode::DatabaseBusy | ErrorCode::DatabaseLocked | ErrorCode::CannotOpen) => {
            invalid!(
                "{file} cannot be opened ({error}); close it in the program that is editing it"
            )
        }
        Some(ErrorCode::OutOfMemory | ErrorCode::SystemIoFailure) => {
            Error::Failed(format!("{file} cannot be read: {error}"))
        }
        _ => damaged(file, error),
    }
}

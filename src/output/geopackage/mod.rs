//! The plan's layers as one GeoPackage, in the demand's own CRS.

mod columns;
mod geometry;
mod reference_system;
mod rows;

use std::io::{self, Write};

use rusqlite::{Connection, params};

use self::columns::Columns;
use self::geometry::{Encoder, GeometryType};
use self::rows::Rows;
use super::{FinishedRun, groups, layers};

/// The tables that the standard requires, but for that of the reference systems.
const SCHEMA: &str = "
    PRAGMA application_id = 0x47504B47;
    PRAGMA user_version = 10200;
    PRAGMA journal_mode = OFF;
    PRAGMA synchronous = OFF;
    BEGIN;
    CREATE TABLE gpkg_contents (
        table_name TEXT NOT NULL PRIMARY KEY,
        data_type TEXT NOT NULL,
        identifier TEXT UNIQUE,
        description TEXT DEFAULT '',
        last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
    CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),
        column_name TEXT NOT NULL,
        geometry_type_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
        z TINYINT NOT NULL,
        m TINYINT NOT NULL,
        PRIMARY KEY (table_name, column_name));";

/// By this a later run knows the file for its own, which it may replace.
const DESCRIPTION: &str = "Written by hivesite";

pub(super) fn write(outcome: &FinishedRun, out: &mut dyn Write) -> io::Result<()> {
    // SQLite writes only to a path or to memory, and a large plan would not fit there twice.
    let mut file = tempfile::NamedTempFile::new()?;
    let database = Connection::open(file.path()).map_err(io::Error::other)?;
    let crs = outcome.study.demand_layer.crs();
    database.execute_batch(SCHEMA).map_err(io::Error::other)?;
    let srs_id = reference_system::write(&database, crs).map_err(io::Error::other)?;
    let mut encoder = Encoder::new(crs, srs_id)?;
    let mut has_map = false;
    let groups = outcome
        .study
        .options
        .group_field
        .as_ref()
        .map(|_| ("groups", groups::walk as layers::Walk));
    for (name, walk) in layers::ALL.into_iter().chain(groups) {
        // Allocations are a layer of lines even in a plan where nobody travels.
        let is_lines = has_map && name == "allocations";
        let mut columns = Columns::new(is_lines.then_some(GeometryType::LineString));
        walk(outcome, &mut columns)?;
        has_map |= columns.geometry_type().is_some();
        walk(outcome, &mut Rows::create(&database, name, &columns, &mut encoder)?)?;
        let bounds = encoder.take_bounds();
        register(&database, name, &columns, bounds, srs_id).map_err(io::Error::other)?;
    }
    database.execute_batch("COMMIT").map_err(io::Error::other)?;
    database.close().map_err(|(_, error)| io::Error::other(error))?;
    io::copy(&mut file, out).map(drop)
}

fn register(
    database: &Connection,
    name: &str,
    columns: &Columns,
    bounds: Option<[f64; 4]>,
    srs_id: i32,
) -> rusqlite::Result<()> {
    let [min_x, max_x, min_y, max_y] = bounds.map_or([None; 4], |bounds| bounds.map(Some));
    // A table of travel costs can place demand that has no geometry.
    let kind = columns.geometry_type();
    database.execute(
        "INSERT INTO gpkg_contents
             (table_name, data_type, identifier, description, min_x, min_y, max_x, max_y, srs_id)
         VALUES (?1, ?2, ?1, ?3, ?4, ?5, ?6, ?7, ?8)",
        params![
            name,
            if kind.is_some() { "features" } else { "attributes" },
            DESCRIPTION,
            min_x,
            min_y,
            max_x,
            max_y,
            kind.map(|_| srs_id)
        ],
    )?;
    if let Some(kind) = kind {
        database.execute(
            "INSERT INTO gpkg_geometry_columns VALUES (?, ?, ?, ?, 0, 0)",
            params![name, columns.geometry_name(), kind.name(), srs_id],
        )?;
    }
    Ok(())
}

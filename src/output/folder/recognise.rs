//! Tells the files of an earlier plan from the user's own, which may have the same names.
//!
//! It goes by what a file holds, so it needs no record that a folder might lack. A layer that a
//! GIS has edited and saved is laid out anew, and from then on is the user's.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Take};
use std::path::{self, Path, PathBuf};

use rusqlite::{Connection, OpenFlags};
use serde_json::Value;

use super::disk::{Fault, is_held, retry_while_held};
use crate::output::{
    ALLOCATIONS, AREAS, DEMAND, FACILITIES, GEOPACKAGE, GROUPS, REPORT, SUMMARY, SWEEP, groups,
    summary, sweep,
};

type Test = fn(&Path) -> io::Result<bool>;

/// Each name that a plan or sweep may write, in that order, with a test of its content.
const OUTPUTS: [(&str, Test); 9] = [
    (FACILITIES, |file| is_layer_with(file, "served_points")),
    (ALLOCATIONS, |file| is_layer_with(file, "demand_id")),
    (DEMAND, |file| is_layer_with(file, "service_status")),
    (AREAS, |file| is_layer_with(file, "facility_id")),
    (GEOPACKAGE, has_only_our_layers),
    (SWEEP, |file| Ok(lines(file)?.next().is_some_and(|line| line.starts_with(SWEEP_HEADER)))),
    (GROUPS, |file| Ok(lines(file)?.next().is_some_and(|line| line == groups::HEADER))),
    (REPORT, |file| Ok(lines(file)?.any(|line| line.starts_with(REPORT_FOOTER)))),
    (SUMMARY, |file| Ok(read_summary(file)?.is_some())),
];

// Released versions wrote these, and their folders must stay replaceable.
const LAYER_START: &str = r#"{"type":"FeatureCollection","features":["#;
const FEATURE_START: &str = r#"{"type":"Feature","properties":{"#;
const SWEEP_HEADER: &str = "facilities,served_demand,share,upper_bound,";
const TRIPS_HEADER: &str = "demand_id,facility_id,metres,minutes,off_road_metres";
const REPORT_FOOTER: &str = "<footer>Made with hivesite ";
const LAYER_DESCRIPTION: &str = "Written by hivesite";

/// More than the properties of any feature that can be read, or a report before its map's data.
const MAX_BYTES_READ: u64 = 32 << 20;

/// Whether hivesite wrote this file under this name.
pub(super) fn is_ours(path: &Path) -> io::Result<bool> {
    match OUTPUTS.iter().find(|(name, _)| path.ends_with(name)) {
        Some((_, test)) if path.metadata()?.is_file() => test(path),
        _ => Ok(false),
    }
}

/// The user names this output. A script may have reserved the name with an empty file.
pub(super) fn is_trip_table_or_empty(file: &Path) -> io::Result<bool> {
    Ok(lines(file)?.next().is_none_or(|line| line.starts_with(TRIPS_HEADER)))
}

/// The files of the plan or sweep that a folder holds, ending with its summary. Only that can
/// tell: without one, `p5` is a plan that the user keeps there.
pub(super) fn earlier_files(folder: &Path) -> Result<Vec<PathBuf>, Fault> {
    // A file that another program keeps to itself may be the plan's, and must not be left behind.
    let ours = |file: &Path| match is_ours(&folder.join(file)) {
        Err(error) if is_held(&error) => Err((file.to_owned(), error)),
        answer => Ok(answer.unwrap_or(false)),
    };
    let mut files = Vec::new();
    if ours(Path::new(SUMMARY))? {
        let summary =
            read_summary(&folder.join(SUMMARY)).map_err(|error| (SUMMARY.into(), error))?;
        let steps = summary.as_ref().and_then(sweep::earlier_folders).unwrap_or_default();
        let places = steps.into_iter().chain([PathBuf::new()]);
        for file in places.flat_map(|place| OUTPUTS.map(|(name, _)| place.join(name))) {
            if ours(&file)? {
                files.push(file);
            }
        }
    }
    Ok(files)
}

fn open(file: &Path) -> io::Result<BufReader<Take<File>>> {
    Ok(BufReader::new(retry_while_held(|| File::open(file))?.take(MAX_BYTES_READ)))
}

fn read_summary(file: &Path) -> io::Result<Option<Value>> {
    Ok(serde_json::from_reader(open(file)?).ok().filter(summary::is_summary))
}

fn is_layer_with(file: &Path, field: &str) -> io::Result<bool> {
    let mut lines = lines(file)?;
    let has_field = |line: &str| {
        line.strip_prefix(FEATURE_START).is_some_and(|rest| rest.contains(&format!("\"{field}\":")))
    };
    Ok(lines.next().is_some_and(|line| line == LAYER_START)
        && lines.next().is_some_and(|line| line == "]}" || has_field(&line)))
}

/// Git may have changed their ends.
fn lines(file: &Path) -> io::Result<impl Iterator<Item = String> + use<>> {
    let lines = open(file)?.split(b'\n');
    let text = |line: Vec<u8>| String::from_utf8_lossy(line.trim_ascii_end()).into_owned();
    Ok(lines.map_while(Result::ok).map(text))
}

/// A GeoPackage to which the user has added a layer or a style is theirs.
fn has_only_our_layers(file: &Path) -> io::Result<bool> {
    // SQLite would not say why it cannot read the file.
    open(file)?;
    let file = file.canonicalize().or_else(|_| path::absolute(file))?;
    let escaped = file.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02X}"));
    // Otherwise even reading it could leave SQLite's own files beside it.
    let uri = format!("file:{}?immutable=1", String::from_iter(escaped));
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
    let query = "SELECT min(instr(coalesce(description, ''), ?1)) = 1 FROM gpkg_contents";
    let answer = Connection::open_with_flags(uri, flags)
        .and_then(|package| package.query_row(query, [LAYER_DESCRIPTION], |row| row.get(0)));
    Ok(answer.unwrap_or(false))
}

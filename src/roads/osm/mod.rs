//! An OpenStreetMap extract, as the ways that one mode may use near a study's places.

mod extract;
mod orphans;
mod pbf;
mod rules;
mod table;
mod tags;
#[cfg(test)]
mod tests;
mod xml;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub(crate) use rules::Profile;
pub(super) use table::MOTORWAY_RANK;
pub(super) use tags::{speed, speed_limit};

use self::extract::{Extract, Filter};
use self::orphans::Verdict;
use super::{Region, Ways};
use crate::error::{Result, invalid};
use crate::input::Notes;

/// Metres past the region within which nodes are kept, so that a long segment that enters it has
/// both its ends.
const LONG_SEGMENT: f64 = 15_000.0;
/// Enough of a file's start to tell its format.
const HEAD: u64 = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    Pbf,
    Xml,
}

/// `None` if the file is not OpenStreetMap, or cannot be opened: the reader of layers says why.
pub(crate) fn format(path: &Path) -> Result<Option<Format>> {
    let mut head = Vec::new();
    // A pipe cannot be read twice.
    if !path.is_file()
        || File::open(path).and_then(|f| f.take(HEAD).read_to_end(&mut head)).is_err()
    {
        return Ok(None);
    }
    let (file, text) = (path.display(), String::from_utf8_lossy(&head));
    let name = file.to_string().to_lowercase();
    let is_markup = text.trim_start_matches('\u{FEFF}').trim_start().starts_with('<');
    if head.get(6..15) == Some(b"OSMHeader") {
        Ok(Some(Format::Pbf))
    } else if is_markup
        && text.split("<osm").skip(1).any(|rest| rest.starts_with([' ', '>', '\r', '\n', '\t']))
    {
        Ok(Some(Format::Xml))
    } else if [".osm.bz2", ".osm.gz", ".osm.zip", ".o5m"].iter().any(|end| name.ends_with(end)) {
        Err(invalid!(
            "{file} is OpenStreetMap data in a form that hivesite does not read; unpack it to \
             .osm, or download the extract as .osm.pbf"
        ))
    } else if name.ends_with(".pbf") || name.ends_with(".osm") {
        let found = match () {
            () if head.is_empty() => "it is empty",
            () if is_markup => "it holds other markup, such as a web page",
            () => "it does not start as one does",
        };
        Err(invalid!("{file} is not an OpenStreetMap extract: {found}; download it again"))
    } else {
        Ok(None)
    }
}

/// The ways are empty if the region holds none for the mode.
pub(crate) fn read(
    path: &Path,
    format: Format,
    profile: Profile,
    region: &Region,
    notes: &mut Notes,
) -> Result<Ways> {
    let filter = Filter { profile, region: region.widened(LONG_SEGMENT) };
    let (mut extract, mut verdict) = (Extract::default(), Verdict::Whole);
    // A second pass is for files that name nodes before they hold them, as Overpass's may.
    for _ in 0..2 {
        match format {
            Format::Pbf => verdict = pbf::read(path, &filter, &mut extract)?,
            Format::Xml => xml::read(path, &filter, &mut extract)?,
        }
        if !extract.restart_if_unordered() {
            break;
        }
    }
    let file = path.display();
    if extract.ways_seen == 0 {
        return Err(invalid!(
            "{file} holds no ways, so it has no roads. It may be cut off, as by a broken download; \
             download it again, with its highways"
        ));
    }
    if extract.extent.is_empty() {
        return Err(invalid!(
            "{file} holds ways but none of their nodes, so the roads have no positions; export it \
             with the nodes (in Overpass: \"(._;>;); out;\")"
        ));
    }
    match verdict {
        Verdict::Whole => {}
        Verdict::CutOff => return Err(damaged(path, "it ends before the ways of many nodes")),
        Verdict::Doubtful => notes.warnings.push(format!(
            "{file} has many nodes that belong to no way. Unless its ways were filtered on \
             purpose, it is cut off and lacks roads; download it again"
        )),
    }
    Ok(extract.into_ways(profile.mode, region))
}

fn damaged(path: &Path, cause: impl std::fmt::Display) -> crate::Error {
    let cause: String = cause.to_string().chars().take(200).filter(|c| !c.is_control()).collect();
    invalid!("{} is cut off or damaged ({cause}); download it again", path.display())
}

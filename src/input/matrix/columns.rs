//! Which columns of a matrix hold the ids and the cost, and in what unit.

use super::MatrixSource;
use super::ids::Index;
use crate::error::{Result, invalid};
use crate::input::csv::Rows;
use crate::input::notes::{Notes, quoted};
use crate::input::number::Notation;
use crate::input::{Layer, names};

const OPTION: &str = "--matrix-fields";

/// The usual names of the demand and site columns, as [`names::bare`] spells them: those of
/// QNEAT3 and ArcGIS, of ORS Tools, of the QGIS distance matrix, and plain words.
const ID_NAMES: [(&str, &[&str]); 8] = [
    ("originid", &["destinationid"]),
    ("fromid", &["toid"]),
    ("inputid", &["targetid"]),
    ("demandid", &["siteid", "facilityid", "candidateid"]),
    ("demand", &["site", "facility", "candidate"]),
    ("origin", &["destination"]),
    ("from", &["to"]),
    ("source", &["target"]),
];

const TIME_WORDS: [&str; 5] = ["duration", "time", "minute", "second", "hour"];
const COST_WORDS: [&str; 6] = ["cost", "dist", "length", "metre", "meter", "mile"];

/// Rows whose ids are compared with the layers' where the column names tell nothing.
const PREVIEWED: usize = 500;

pub(super) struct Columns {
    /// Of the demand id, the site id and the cost.
    pub(super) positions: [usize; 3],
    /// In the unit of the cost column.
    pub(super) radius: f64,
}

pub(super) fn is_header(cells: &[String], source: &MatrixSource) -> bool {
    match source.fields {
        Some(fields) => fields.iter().all(|name| !names::matching(cells, name).is_empty()),
        None => usual_ids(cells).is_some(),
    }
}

impl Columns {
    pub(super) fn choose(
        rows: &Rows,
        source: &MatrixSource,
        layers: [&Layer; 2],
        notes: &mut Notes,
    ) -> Result<Self> {
        let (file, header) = (rows.file(), rows.header());
        let positions = match source.fields {
            Some(fields) => {
                let [from, to, cost] = fields.map(|name| names::find(header, name, file, OPTION));
                [from?, to?, cost?]
            }
            None => guess(rows, source, layers, notes).ok_or_else(|| {
                invalid!(
                    "{file}: cannot tell which columns hold the demand id, the site id and the \
                     cost; name them with {OPTION} DEMAND,SITE,COST. The matrix needs a header \
                     and one pair a row. Its columns are {}",
                    names::list(header)
                )
            })?,
        };
        let [from, to, cost] = positions;
        if from == to || from == cost || to == cost {
            return Err(invalid!("{OPTION} must name three different columns of {file}"));
        }
        for column in positions {
            names::find(header, &header[column], file, OPTION)?;
        }
        let mut radius = source.radius;
        if source.radius_in_metres {
            radius /= metres_in_unit(file, &header[cost], notes)?;
        }
        Ok(Self { positions, radius })
    }
}

fn guess(
    rows: &Rows,
    source: &MatrixSource,
    layers: [&Layer; 2],
    notes: &mut Notes,
) -> Option<[usize; 3]> {
    let header = rows.header();
    let by_name = usual_ids(header);
    let [from, to] = by_name.or_else(|| ids_by_content(rows, layers))?;
    let others = || (0..header.len()).filter(|&c| c != from && c != to && !header[c].is_empty());
    let named = |name: &str| others().find(|&column| names::bare(&header[column]) == name);
    let shown = |column: usize| quoted(&header[column]);

    if let (Some(hours), Some(kilometres)) = (named("durationh"), named("distkm")) {
        if source.radius_in_metres {
            return Some([from, to, kilometres]);
        }
        notes.notices.push(format!(
            "{}: the cost is {}, so the radius is in hours; for kilometres, give the radius a \
             unit or name {} in {OPTION}",
            rows.file(),
            shown(hours),
            shown(kilometres)
        ));
        return Some([from, to, hours]);
    }
    let like_cost = |&column: &usize| {
        holds_any(&header[column], &COST_WORDS) || holds_any(&header[column], &TIME_WORDS)
    };
    let cost = named("totalcost").or(only(others().filter(like_cost))).or(only(others()))?;
    // A number for a name means that there is no header, and this is the first pair.
    if Notation::default().read(&header[cost]).is_some() {
        return None;
    }
    if by_name.is_none() || others().count() > 1 && named("totalcost").is_none() {
        notes.notices.push(format!(
            "{}: the demand id is {}, the site id {} and the cost {}; {OPTION} chooses others",
            rows.file(),
            shown(from),
            shown(to),
            shown(cost)
        ));
    }
    Some([from, to, cost])
}

fn usual_ids(header: &[String]) -> Option<[usize; 2]> {
    let bare: Vec<String> = header.iter().map(|name| names::bare(name)).collect();
    ID_NAMES.iter().find_map(|(from, to)| {
        let from = bare.iter().position(|name| name == from)?;
        Some([from, bare.iter().position(|name| to.contains(&name.as_str()))?])
    })
}

/// The one column that holds only demand ids, and the one that holds only site ids.
fn ids_by_content(rows: &Rows, layers: [&Layer; 2]) -> Option<[usize; 2]> {
    let preview = rows.preview(PREVIEWED);
    let [from, to] = layers.map(|layer| {
        let index = Index::new(layer);
        let is_id = |cell: &String| index.find(cell).is_some();
        let columns = 0..rows.header().len();
        only(columns.filter(|&column| preview.iter().all(|row| row.get(column).is_some_and(is_id))))
    });
    Some([from?, to?]).filter(|[from, to]| from != to)
}

/// The length of a cost column's unit, for a radius that was given as a length.
fn metres_in_unit(file: &str, name: &str, notes: &mut Notes) -> Result<f64> {
    let lower = name.to_lowercase();
    let unit = lower.rsplit(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
    match unit.unwrap_or("") {
        "m" | "metres" | "meters" if !holds_any(name, &TIME_WORDS) => Ok(1.0),
        "km" | "kilometres" | "kilometers" => Ok(1000.0),
        "mi" | "miles" => Ok(1609.344),
        "ft" | "feet" => Ok(0.3048),
        unit if holds_any(name, &TIME_WORDS)
            || ["h", "min", "mins", "s", "sec"].contains(&unit) =>
        {
            Err(invalid!(
                "{file}: {} is a time, but the radius is a length; give the radius as a bare \
                 number in the matrix's unit",
                quoted(name)
            ))
        }
        _ => {
            notes.notices.push(format!(
                "{file}: {} is taken to be in metres; if it is not, give the radius as a bare \
                 number in the matrix's unit",
                quoted(name)
            ));
            Ok(1.0)
        }
    }
}

fn holds_any(name: &str, words: &[&str]) -> bool {
    let name = name.to_lowercase();
    words.iter().any(|word| name.contains(word))
}

fn only(mut columns: impl Iterator<Item = usize>) -> Option<usize> {
    columns.next().filter(|_| columns.next().is_none())
}

//! Which columns of a matrix hold the ids and the costs.

use std::collections::HashSet;

use super::cost_name::is_like_cost;
use super::ids::IdIndex;
use super::mismatch::field_holding;
use super::{MatrixSource, cost_column};
use crate::error::{Error, Result, invalid};
use crate::input::formats::csv::Rows;
use crate::input::notes::{Notes, quoted};
use crate::input::number::Notation;
use crate::input::value::means_none;
use crate::input::{Layer, names};

pub(super) const OPTION: &str = "--matrix-fields";

/// The usual names of the demand and site columns, as [`names::bare`] spells them: those of
/// QNEAT3 and ArcGIS, of ORS Tools, of the QGIS distance matrix, and plain words. A shapefile
/// cuts names to ten letters.
const ID_NAMES: [(&str, &[&str]); 10] = [
    ("originid", &["destinationid", "destinatio"]),
    ("originoid", &["destinationoid", "destinatio"]),
    ("infid", &["nearfid"]),
    ("fromid", &["toid"]),
    ("inputid", &["targetid"]),
    ("demandid", &["siteid", "facilityid", "candidateid"]),
    ("demand", &["site", "facility", "candidate"]),
    ("origin", &["destination", "destinatio"]),
    ("from", &["to"]),
    ("source", &["target"]),
];

/// Rows whose ids are compared with the layers' where the column names tell nothing.
const PREVIEWED: usize = 500;
/// Columns that are looked for in the layers' fields, each at the cost of a pass over them all.
const HINTED: usize = 4;

pub(super) enum Layout {
    /// One pair a row: the columns of the demand id, the site id and the cost.
    Long([usize; 3]),
    /// One id in the column `ids`, and a cost under each of the ids that head `costs`.
    Wide { ids: usize, costs: Vec<usize> },
}

pub(super) fn is_header(cells: &[String], source: &MatrixSource) -> bool {
    match source.fields {
        Some(fields) => fields.iter().all(|name| !names::matching(cells, name).is_empty()),
        None => usual_ids(cells).is_some(),
    }
}

impl Layout {
    pub(super) fn choose(
        rows: &Rows,
        source: &MatrixSource,
        indexes: &[IdIndex; 2],
        notes: &mut Notes,
    ) -> Result<Self> {
        let (file, header) = (rows.file(), rows.header());
        let positions = if let Some(fields) = source.fields {
            let [from, to, cost] = fields.map(|name| names::find(header, name, file, OPTION));
            [from?, to?, cost?]
        } else if let Some(ids) = usual_ids(header) {
            with_cost(rows, ids, true, source, notes)?.ok_or_else(|| unknown(rows, indexes))?
        } else if let Some(wide) = wide(rows, indexes) {
            return Ok(wide);
        } else {
            let found = ids_by_content(rows, indexes);
            let found = found.map(|ids| with_cost(rows, ids, false, source, notes)).transpose()?;
            found.flatten().ok_or_else(|| unknown(rows, indexes))?
        };
        let [from, to, cost] = positions;
        if from == to || from == cost || to == cost {
            return Err(invalid!("{OPTION} must name three different columns of {file}"));
        }
        for column in positions {
            names::find(header, &header[column], file, OPTION)?;
        }
        Ok(Self::Long(positions))
    }
}

/// Adds the cost column to those of the ids, and says what was guessed.
fn with_cost(
    rows: &Rows,
    [from, to]: [usize; 2],
    ids_are_usual: bool,
    source: &MatrixSource,
    notes: &mut Notes,
) -> Result<Option<[usize; 3]>> {
    let header = rows.header();
    let others = (0..header.len()).filter(|&c| c != from && c != to && !header[c].is_empty());
    let others: Vec<usize> = others.collect();
    let cost = cost_column::choose(rows, &others, source.radius_dimension, notes)?;
    // A number for a name means that there is no header, and this is the first pair.
    let Some(cost) = cost.filter(|&cost| !is_number(&header[cost])) else { return Ok(None) };
    if !ids_are_usual || others.len() > 1 && names::bare(&header[cost]) != "totalcost" {
        let [from, to, cost] = [from, to, cost].map(|column| quoted(&header[column]));
        notes.notices.push(format!(
            "{}: the demand id is {from}, the site id {to} and the cost {cost}; {OPTION} chooses \
             others",
            rows.file(),
        ));
    }
    Ok(Some([from, to, cost]))
}

fn usual_ids(header: &[String]) -> Option<[usize; 2]> {
    let bare: Vec<String> = header.iter().map(|name| names::bare(name)).collect();
    ID_NAMES.iter().find_map(|(from, to)| {
        let from = bare.iter().position(|name| name == from)?;
        Some([from, bare.iter().position(|name| to.contains(&name.as_str()))?])
    })
}

/// A grid of costs, with one layer's ids along the top and the other's down a column.
fn wide(rows: &Rows, indexes: &[IdIndex; 2]) -> Option<Layout> {
    let (header, preview) = (rows.header(), rows.preview(PREVIEWED));
    let with_ids_down = |side: usize| {
        let (down, across) = (&indexes[side], &indexes[1 - side]);
        let first_cost = (1..header.len()).find(|&c| across.may_hold(&header[c]))?;
        // Ids stand before the costs, each once. An id on top of them means that there is no header.
        let ids = (0..first_cost).rev().filter(|&column| {
            let distinct: HashSet<&str> = cells(&preview, column).collect();
            distinct.len() == preview.len() && !down.may_hold(&header[column])
        });
        let found =
            |&column: &usize| cells(&preview, column).filter(|id| down.may_hold(id)).count();
        let ids = ids.filter(|column| found(column) > 0).max_by_key(|c| (found(c), *c))?;
        let is_cost = |cell: &str| cell.is_empty() || means_none(cell) || is_number(cell);
        let costs = (ids + 1..header.len()).filter(|&column| {
            across.may_hold(&header[column])
                || column > first_cost
                    && !header[column].is_empty()
                    && cells(&preview, column).all(is_cost)
        });
        Some(Layout::Wide { ids, costs: costs.collect() })
    };
    with_ids_down(0).or_else(|| with_ids_down(1))
}

/// The one column that holds only demand ids, and the one that holds only site ids. One of them is
/// enough if little else is left: the first rows may all be for sites that the layer lacks.
fn ids_by_content(rows: &Rows, indexes: &[IdIndex; 2]) -> Option<[usize; 2]> {
    let (header, preview) = (rows.header(), rows.preview(PREVIEWED));
    let is_id = |side: usize, cell: &str| indexes[side].may_hold(cell);
    let [from, to] = [0, 1].map(|side| {
        let holds_only_ids = |&c: &usize| cells(&preview, c).all(|cell| is_id(side, cell));
        id_like(header).filter(holds_only_ids).collect::<Vec<_>>()
    });
    let partial = |side: usize, taken: usize| {
        let left = || id_like(header).filter(|&column| column != taken);
        let is_text = |cell: &str| !cell.is_empty() && !is_number(cell);
        only(left())
            .or_else(|| only(left().filter(|&c| cells(&preview, c).all(is_text))))
            .or_else(|| only(left().filter(|&c| cells(&preview, c).any(|id| is_id(side, id)))))
    };
    match (&from[..], &to[..]) {
        (&[from], &[to]) => (from != to).then_some([from, to]),
        (&[from], []) => Some([from, partial(1, from)?]),
        ([], &[to]) => Some([partial(0, to)?, to]),
        _ => None,
    }
}

/// The error for columns that cannot be told, with any field of the layers that they do match.
fn unknown(rows: &Rows, indexes: &[IdIndex; 2]) -> Error {
    let (header, preview) = (rows.header(), rows.preview(PREVIEWED));
    let hint = |layer: &Layer| {
        let option = layer.ids.option;
        let in_column = id_like(header)
            .filter(|_| !preview.is_empty())
            .take(HINTED)
            .map(|column| (quoted(&header[column]), field_holding(layer, cells(&preview, column))));
        let on_top = || field_holding(layer, header.iter().skip(1).map(String::as_str));
        let on_top = (header.len() > 1).then(|| ("The header".to_owned(), on_top()));
        in_column.chain(on_top).find_map(|(name, field)| {
            Some(format!(". {name} matches {} by {option} {}", layer.name(), field?))
        })
    };
    let mut hints: Vec<String> = indexes.iter().filter_map(|index| hint(index.layer)).collect();
    hints.dedup();
    invalid!(
        "{}: cannot tell which columns hold the demand id, the site id and the cost; name them \
         with {OPTION} DEMAND,SITE,COST. The matrix needs a header, and either one pair a row or \
         a column for each site's id. Its columns are {}{}",
        rows.file(),
        names::list(header),
        hints.concat()
    )
}

/// The columns whose names do not rule out ids.
fn id_like(header: &[String]) -> impl Iterator<Item = usize> {
    (0..header.len()).filter(|&column| !header[column].is_empty() && !is_like_cost(&header[column]))
}

fn cells(rows: &[Vec<String>], column: usize) -> impl Iterator<Item = &str> {
    rows.iter().map(move |row| row.get(column).map_or("", String::as_str))
}

fn is_number(text: &str) -> bool {
    Notation::default().read(text).is_some()
}

pub(super) fn only(mut columns: impl Iterator<Item = usize>) -> Option<usize> {
    columns.next().filter(|_| columns.next().is_none())
}

//! Which columns of a matrix hold the ids and the cost.

use super::MatrixSource;
use super::cost_name::{is_like_cost, metres_in_unit};
use super::ids::Index;
use super::mismatch::field_holding;
use crate::error::{Error, Result, invalid};
use crate::input::formats::csv::Rows;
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

/// Rows whose ids are compared with the layers' where the column names tell nothing.
const PREVIEWED: usize = 500;
/// Columns that are looked for in the layers' fields, each at the cost of a pass over them all.
const HINTED: usize = 4;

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
            None => guess(rows, source, layers, notes).ok_or_else(|| unknown(rows, layers))?,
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
    let like_cost = |&column: &usize| is_like_cost(&header[column]);
    let cost = named("totalcost").or(only(others().filter(like_cost))).or(only(others()))?;
    // A number for a name means that there is no header, and this is the first pair.
    if is_number(&header[cost]) {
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

/// The one column that holds only demand ids, and the one that holds only site ids. One of them is
/// enough if little else is left: the first rows may all be for sites that the layer lacks.
fn ids_by_content(rows: &Rows, layers: [&Layer; 2]) -> Option<[usize; 2]> {
    let (header, preview) = (rows.header(), rows.preview(PREVIEWED));
    let indexes = layers.map(Index::new);
    let is_id = |side: usize, cell: &str| indexes[side].find(cell).is_some();
    let [from, to] = [0, 1].map(|side| {
        let holds_only_ids = |&c: &usize| cells(&preview, c).all(|cell| is_id(side, cell));
        (0..header.len()).filter(holds_only_ids).collect::<Vec<_>>()
    });
    let partial = |side: usize, taken: usize| {
        // Ids for names mean a grid of costs, with a column for each.
        if header.iter().any(|name| is_id(side, name)) {
            return None;
        }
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
fn unknown(rows: &Rows, layers: [&Layer; 2]) -> Error {
    let (header, preview) = (rows.header(), rows.preview(PREVIEWED));
    let hint = |layer: &Layer| {
        id_like(header).filter(|_| !preview.is_empty()).take(HINTED).find_map(|column| {
            let field = field_holding(layer, cells(&preview, column))?;
            let (name, option) = (quoted(&header[column]), layer.ids.option);
            Some(format!(". {name} matches {} by {option} {field}", layer.name()))
        })
    };
    let mut hints: Vec<String> = layers.into_iter().filter_map(hint).collect();
    hints.dedup();
    invalid!(
        "{}: cannot tell which columns hold the demand id, the site id and the cost; name them \
         with {OPTION} DEMAND,SITE,COST. The matrix needs a header and one pair a row. Its columns \
         are {}{}",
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

fn only(mut columns: impl Iterator<Item = usize>) -> Option<usize> {
    columns.next().filter(|_| columns.next().is_none())
}

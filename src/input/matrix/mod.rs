//! Travel matrices in long form: a demand id, a site id and a cost on each row.

mod columns;
mod matching;

use std::path::Path;

use self::columns::Columns;
use self::matching::{IdColumn, Matching};
use super::csv::Rows;
use super::notes::{Notes, grouped, quoted};
use super::number::{Mark, Notation, Reading};
use super::text::Text;
use super::{Layer, limits};
use crate::error::{Result, invalid};

/// What routing tools, R and databases write where there is no route.
const NO_ROUTE: [&str; 10] =
    ["", "null", "<null>", "na", "n/a", "#n/a", "nan", "none", "inf", "infinity"];

/// A matrix's file and the options that bear on reading it.
#[derive(Clone, Copy)]
pub(crate) struct MatrixSource<'a> {
    pub(crate) path: &'a Path,
    /// The columns of the demand id, the site id and the cost.
    pub(crate) fields: Option<[&'a str; 3]>,
    pub(crate) radius: f64,
    /// The radius came with a unit of length, rather than in the matrix's own unit.
    pub(crate) radius_in_metres: bool,
}

/// The pairs of a matrix that are within the radius.
pub(crate) struct Matrix {
    /// The demand feature, the site feature and the cost.
    pub(crate) trips: Vec<(u32, u32, f64)>,
    /// The radius in the unit of the costs.
    pub(crate) radius: f64,
    /// The columns that were read, as `--matrix-fields` takes them.
    pub(crate) fields: [String; 3],
}

impl Matrix {
    /// Streams the file, keeping only the rows in range.
    pub(crate) fn read(
        source: &MatrixSource,
        demand: &Layer,
        sites: &Layer,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut text = Text::open(source.path)?;
        let file = text.name().to_owned();
        if text.is_json() {
            return Err(invalid!(
                "{file} is JSON, and a matrix must be a CSV; run it from the QGIS toolbox, or \
                 convert it: ogr2ogr -f CSV converted.csv \"{file}\""
            ));
        }
        let mut rows = Rows::open(&mut text, |cells| columns::is_header(cells, source), notes)?;
        let Columns { positions, radius } = Columns::choose(&rows, source, [demand, sites], notes)?;
        let mut fields = positions.map(|column| rows.header()[column].clone());
        let mut ids = [0, 1].map(|side| IdColumn::new(&fields[side]));
        let mut trips = read_rows(&mut rows, positions, radius, &mut ids, notes)?;
        rows.finish(notes);
        text.report(notes);

        // Only now, with every id seen, can swapped columns be told from a few unknown ids.
        let matching = Matching::new(&file, ids, [demand, sites], notes)?;
        trips.retain_mut(|(from, to, _)| {
            matching.features(*from, *to).map(|pair| (*from, *to) = pair).is_some()
        });
        trips.shrink_to_fit();
        if matching.swapped {
            fields.swap(0, 1);
        }
        if std::ptr::eq(demand, sites) && trips.iter().all(|(point, site, _)| point != site) {
            notes.warnings.push(format!(
                "{file} has no row from a point to itself, so no facility can serve the point that \
                 it stands on; add those rows, with a cost of 0"
            ));
        }
        Ok(Self { trips, radius, fields })
    }
}

/// The rows in range, with their ids as numbered by `ids`.
fn read_rows(
    rows: &mut Rows,
    [from, to, cost]: [usize; 3],
    radius: f64,
    ids: &mut [IdColumn; 2],
    notes: &mut Notes,
) -> Result<Vec<(u32, u32, f64)>> {
    let cost_name = quoted(&rows.header()[cost]);
    let mut notation = Notation::default();
    let (mut trips, mut doubts, mut first_doubt) = (Vec::new(), Vec::new(), None);
    let (mut count, mut routes) = (0, 0);
    while rows.advance()? {
        count += 1;
        if count > limits::MATRIX_ROWS {
            return Err(invalid!(
                "{} has more than the limit of {} rows; leave out the pairs beyond the radius",
                rows.file(),
                grouped(limits::MATRIX_ROWS)
            ));
        }
        let row = rows.row();
        let at_row = |fault| invalid!("{}: {fault}", rows.place());
        let from = ids[0].number(row.get(from)).map_err(at_row)?;
        let to = ids[1].number(row.get(to)).map_err(at_row)?;
        let text = row.get(cost);
        match notation.read(text) {
            Some(Reading::Sure(cost)) if cost >= 0.0 => {
                if cost <= radius {
                    limits::push(&mut trips, (from, to, cost.abs()))?;
                }
            }
            Some(Reading::Doubtful(doubt)) if doubt.value(Mark::Point) > 0.0 => {
                first_doubt
                    .get_or_insert_with(|| (format!("{}: {cost_name}", rows.place()), doubt));
                if doubt.value(doubt.mark) <= radius {
                    limits::push(&mut doubts, (from, to, doubt))?;
                }
            }
            None if NO_ROUTE.iter().any(|word| word.eq_ignore_ascii_case(text)) => continue,
            _ => {
                return Err(invalid!(
                    "{}: {cost_name} is {}; a cost must be a number and not negative, or empty \
                     where there is no route",
                    rows.place(),
                    quoted(text)
                ));
            }
        }
        routes += 1;
    }
    if routes == 0 {
        let lack = if count == 0 { "rows".into() } else { format!("cost in {cost_name}") };
        return Err(invalid!("{} is empty: it has no {lack}; compute it again", rows.file()));
    }
    if let Some((place, doubt)) = first_doubt {
        let mark = notation.settle(rows.usual_mark(), doubt, &place, notes)?;
        for (from, to, doubt) in doubts {
            if doubt.value(mark) <= radius {
                limits::push(&mut trips, (from, to, doubt.value(mark)))?;
            }
        }
    }
    Ok(trips)
}

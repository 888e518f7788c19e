//! Travel matrices in long form: a demand id, a site id and a cost on each row.

mod columns;
mod cost_name;
mod ids;
mod matching;
mod mismatch;
mod trips;

use std::path::Path;

use self::columns::Columns;
use self::ids::IdColumn;
use self::matching::Matching;
use super::Layer;
use super::formats::{self, csv::Rows};
use super::notes::Notes;
use crate::error::{Result, invalid};

/// A matrix's file and the options that bear on reading it.
#[derive(Clone, Copy)]
pub(crate) struct MatrixSource<'a> {
    pub(crate) path: &'a Path,
    /// The columns of the demand id, the site id and the cost.
    pub(crate) fields: Option<[&'a str; 3]>,
    pub(crate) encoding: Option<&'a str>,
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
        let mut text = formats::open_table(source.path, source.encoding, notes)?;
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
        let mut trips = trips::read(&mut rows, positions, radius, &mut ids, notes)?;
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

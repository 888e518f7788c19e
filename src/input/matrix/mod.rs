//! Travel matrices: a demand id, a site id and a cost on each row, or a grid of costs.

mod columns;
mod cost_column;
mod cost_name;
mod ids;
mod matching;
mod mismatch;
mod rows;

use std::path::Path;

pub(crate) use cost_name::{CostKind, CostUnit, Dimension};

use self::columns::Layout;
use self::ids::{IdColumn, IdIndex};
pub(crate) use self::matching::Matching;
use self::rows::Keeping;
use super::Layer;
use super::formats::{self, csv::Rows};
use super::notes::{Notes, quoted};
use crate::error::Result;

/// Costs beyond the radius serve only the checks and `nearest_distance`. So many are kept, so that
/// memory follows the radius and not the file; and more of a stream, which cannot be read again.
const MOST_BEYOND: usize = 1 << 16;
const MOST_BEYOND_OF_STREAM: usize = 1 << 23;

/// A matrix's file and the options that bear on reading it.
#[derive(Clone, Copy)]
pub(crate) struct MatrixSource<'a> {
    pub(crate) path: &'a Path,
    /// The columns of the demand id, the site id and the cost.
    pub(crate) fields: Option<[&'a str; 3]>,
    pub(crate) encoding: Option<&'a str>,
    /// What the radius measures, if it came with a unit.
    pub(crate) radius_dimension: Option<Dimension>,
}

impl MatrixSource<'_> {
    /// Whether it can be read twice.
    pub(crate) fn is_file(&self) -> bool {
        self.path != "-" && formats::file_of(self.path).is_file()
    }
}

/// The cost between a demand point and a site.
#[derive(Clone, Copy)]
pub(crate) struct PairCost {
    pub(crate) point: u32,
    pub(crate) site: u32,
    pub(crate) cost: f64,
}

/// What the header says of the costs.
pub(crate) struct CostColumn {
    pub(crate) file: String,
    /// `None` for a grid, whose costs have no heading.
    pub(crate) name: Option<String>,
    pub(crate) measure: CostKind,
    /// The table is that of `hivesite matrix`, which leaves a pair out only if it is out of range.
    pub(crate) lists_all_in_range: bool,
}

impl CostColumn {
    /// The subject of a sentence: `od.csv: "total_cost"`.
    pub(crate) fn subject(&self) -> String {
        format!("{}: {}", self.file, self.name.as_deref().map_or("each cost".into(), quoted))
    }
}

/// The pairs of a matrix, numbered as the features of the two layers are.
pub(crate) struct MatrixFile {
    pub(crate) column: CostColumn,
    pub(crate) costs: Vec<PairCost>,
    /// Infinite, unless the matrix is so large that costs from here up were dropped.
    pub(crate) complete_below: f64,
    /// The first pairs that the matrix lists with no route.
    pub(crate) unrouted: Vec<[u32; 2]>,
    /// The demand points, and the sites, that are listed but have no cost in any row.
    pub(crate) without_cost: [Vec<u32>; 2],
    /// Those that are listed at all.
    pub(crate) listed: [Vec<u32>; 2],
    /// What messages call the columns of their ids.
    pub(crate) id_columns: [String; 2],
    pub(crate) has_unknown_ids: bool,
    pub(crate) matching: Matching,
}

impl MatrixFile {
    /// Streams the file. `reach` tells, once the column is known, up to which cost all are needed.
    pub(crate) fn read(
        source: &MatrixSource,
        layers: [&Layer; 2],
        reach: impl FnOnce(&CostColumn) -> Result<f64>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let most_beyond = if source.is_file() { MOST_BEYOND } else { MOST_BEYOND_OF_STREAM };
        let keeping = |column: &_| Ok(Keeping { reach: reach(column)?, most_beyond, only: None });
        Self::read_keeping(source, layers, keeping, notes)
    }

    /// Reads the file again, for the costs of the pairs of features that are `wanted`. `matching` is
    /// that of the first reading.
    pub(crate) fn look_up(
        source: &MatrixSource,
        layers: [&Layer; 2],
        matching: &Matching,
        wanted: impl Fn([u32; 2]) -> bool,
    ) -> Result<Vec<PairCost>> {
        let only = |ids| matching.features(ids).is_some_and(&wanted);
        let keeping = Keeping { reach: f64::INFINITY, most_beyond: 0, only: Some(&only) };
        Ok(Self::read_keeping(source, layers, |_| Ok(keeping), &mut Notes::default())?.costs)
    }

    fn read_keeping<'a>(
        source: &MatrixSource,
        layers: [&Layer; 2],
        keeping: impl FnOnce(&CostColumn) -> Result<Keeping<'a>>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut text = formats::open_table(source.path, source.encoding, notes)?;
        let file = text.name().to_owned();
        let mut rows = Rows::open(&mut text, |cells| columns::is_header(cells, source), notes)?;
        let indexes = layers.map(IdIndex::new);
        let layout = Layout::choose(&rows, source, &indexes, notes)?;
        let header = rows.header();
        let (names, name) = match layout {
            Layout::Long([from, to, cost]) => {
                ([from, to].map(|column| quoted(&header[column])), Some(header[cost].clone()))
            }
            Layout::Wide { .. } => (["the column of ids".into(), "the header".into()], None),
        };
        let measure = name.as_deref().map(CostKind::of).unwrap_or_default();
        let lists_all_in_range = header.iter().any(|name| name == "off_road_metres");
        let column = CostColumn { file, name, measure, lists_all_in_range };
        let mut ids = names.map(IdColumn::new);
        let mut pairs = rows::read(&mut rows, &layout, keeping(&column)?, &mut ids, notes)?;
        rows.finish(notes);
        text.report(notes);

        // Only now, with every id seen, can swapped columns be told from a few unknown ids.
        let matching = Matching::new(&column.file, ids, &indexes, notes)?;
        pairs.costs.retain_mut(|pair| {
            let features = matching.features([pair.point, pair.site]);
            features.map(|features| [pair.point, pair.site] = features).is_some()
        });
        let unrouted = pairs.unrouted.into_iter().filter_map(|pair| matching.features(pair));
        Ok(Self {
            column,
            costs: pairs.costs,
            complete_below: pairs.complete_below,
            unrouted: unrouted.collect(),
            without_cost: matching.lacking(&pairs.has_cost),
            listed: [0, 1].map(|side| matching.listed(side)),
            has_unknown_ids: matching.has_unknown_ids,
            id_columns: matching.names.clone(),
            matching,
        })
    }
}

//! Matching the ids of a matrix to the features of the layers.

use super::ids::{IdColumn, IdIndex};
use super::mismatch;
use crate::error::Result;
use crate::input::notes::Notes;

/// The feature that each id of a matrix stands for.
pub(crate) struct Matching {
    /// The first column holds the sites, and the second the demand points.
    swapped: bool,
    /// For the demand column, then the site column.
    features: [Vec<Option<u32>>; 2],
    /// What messages call those two columns.
    pub(super) names: [String; 2],
    pub(super) has_unknown_ids: bool,
}

impl Matching {
    /// `indexes` are those of the demand and the sites, which `columns` are meant to hold in that order.
    pub(super) fn new(
        file: &str,
        mut columns: [IdColumn; 2],
        indexes: &[IdIndex; 2],
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut features = [0, 1].map(|side| indexes[side].find_all(&columns[side]));
        let found = |features: &[Vec<Option<u32>>; 2]| features.iter().flatten().flatten().count();
        let all = columns[0].ids.len() + columns[1].ids.len();
        let left_out = |side: usize| {
            columns[side].ids.iter().filter(|id| indexes[side].is_left_out(id)).count()
        };
        let mut swapped = false;
        let mut by_line = [false; 2];
        if found(&features) + left_out(0) + left_out(1) < all {
            by_line = match_lines(file, &columns, indexes, &mut features, notes);
        }
        if by_line == [false; 2] && found(&features) + left_out(0) + left_out(1) < all {
            let crossed = [0, 1].map(|side| indexes[side].find_all(&columns[1 - side]));
            let (straight, other_way) = (found(&features), found(&crossed));
            let [first, second] = [&columns[0].name, &columns[1].name];
            if other_way == all || straight == 0 && other_way > 0 {
                notes.notices.push(format!(
                    "{file}: {first} holds the site ids and {second} the demand ids, so the \
                     columns were swapped; each cost is taken to hold in both directions"
                ));
                columns.swap(0, 1);
                (features, swapped) = (crossed, true);
            } else if other_way > straight {
                notes.warnings.push(format!(
                    "{file}: {first} and {second} may be swapped, as more ids match the other \
                     way round; name the demand column first in --matrix-fields"
                ));
            }
        }
        let mut has_unknown_ids = false;
        for side in [0, 1].into_iter().filter(|&side| !by_line[side]) {
            let (column, features, index) = (&columns[side], &features[side], &indexes[side]);
            has_unknown_ids |= mismatch::report_ids(file, column, features, index, notes)?;
        }
        Ok(Self { swapped, features, names: columns.map(|column| column.name), has_unknown_ids })
    }

    /// The features, of the demand or of the sites, that some id stands for.
    pub(super) fn listed(&self, side: usize) -> Vec<u32> {
        self.features[side].iter().flatten().copied().collect()
    }

    /// The demand feature and site feature of a row, from the numbers of its two ids.
    pub(super) fn features(&self, [first, second]: [u32; 2]) -> Option<[u32; 2]> {
        let (point, site) = if self.swapped { (second, first) } else { (first, second) };
        let feature = |side: usize, id: u32| *self.features[side].get(id as usize)?;
        Some([feature(0, point)?, feature(1, site)?])
    }

    /// The demand features, and the site features, whose id has no mark in its column.
    pub(super) fn lacking(&self, marks: &[Vec<bool>; 2]) -> [Vec<u32>; 2] {
        [0, 1].map(|side| {
            let marks = &marks[if self.swapped { 1 - side } else { side }];
            let features = self.features[side].iter().enumerate();
            features
                .filter(|&(id, _)| marks.get(id) != Some(&true))
                .filter_map(|id| *id.1)
                .collect()
        })
    }
}

/// Reads ids as line numbers where they cannot be positions, and tells for which columns it did.
/// A tool numbers both layers alike, so one column that proves it settles the other.
fn match_lines(
    file: &str,
    columns: &[IdColumn; 2],
    indexes: &[IdIndex; 2],
    features: &mut [Vec<Option<u32>>; 2],
    notes: &mut Notes,
) -> [bool; 2] {
    let lines = [0, 1].map(|side| indexes[side].find_lines(&columns[side]));
    let is_proven = |side: usize| {
        lines[side].is_some() && columns[side].ids.iter().any(|id| !indexes[side].may_hold(id))
    };
    if !is_proven(0) && !is_proven(1) {
        return [false; 2];
    }
    let by_line = lines.each_ref().map(Option::is_some);
    for (side, found) in lines.into_iter().enumerate() {
        let Some(found) = found else { continue };
        let layer = indexes[side].layer;
        notes.notices.push(format!(
            "{file}: {} is taken to hold line numbers of {}, with the header as line 1, \
             since the ids start after 1 and run past the number of features; if it does not, \
             name its field with {}",
            columns[side].name,
            layer.name(),
            layer.ids.option
        ));
        features[side] = found;
    }
    by_line
}

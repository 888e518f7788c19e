//! Matching the ids of a matrix to the features of the layers.

use super::ids::{IdColumn, Index};
use super::mismatch;
use crate::error::Result;
use crate::input::Layer;
use crate::input::notes::Notes;

/// The feature that each id of a matrix stands for.
pub(super) struct Matching {
    /// The first column holds the sites, and the second the demand points.
    pub(super) swapped: bool,
    /// For the demand column, then the site column.
    features: [Vec<Option<u32>>; 2],
}

impl Matching {
    /// `layers` are the demand and the sites, which `columns` are meant to hold in that order.
    pub(super) fn new(
        file: &str,
        mut columns: [IdColumn; 2],
        layers: [&Layer; 2],
        notes: &mut Notes,
    ) -> Result<Self> {
        let indexes = layers.map(Index::new);
        let mut features = [0, 1].map(|side| indexes[side].find_all(&columns[side]));
        let found = |features: &[Vec<Option<u32>>; 2]| features.iter().flatten().flatten().count();
        let all = columns[0].ids.len() + columns[1].ids.len();
        let mut swapped = false;
        if found(&features) < all {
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
        for side in [0, 1] {
            mismatch::report(file, &columns[side], &features[side], layers[side], notes)?;
        }
        Ok(Self { swapped, features })
    }

    /// The demand feature and site feature of a row, from the numbers of its two ids.
    pub(super) fn features(&self, first: u32, second: u32) -> Option<(u32, u32)> {
        let (point, site) = if self.swapped { (second, first) } else { (first, second) };
        self.features[0][point as usize].zip(self.features[1][site as usize])
    }
}

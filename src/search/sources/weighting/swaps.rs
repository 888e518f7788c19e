//! Open columns under weights on the rows, with the gain of every swap kept up to date.
//!
//! Moving a facility to a column gains the weight that the column would newly cover, less what the
//! facility covers alone, plus the part of that which the column covers too (Resende and Werneck,
//! 2004). A change to one row touches only that row's columns.

use super::model::Model;
use crate::problem::Units;
use crate::search::work;

/// Columns that a descent looks at together. Those in a run lie near each other.
const RUN: usize = 16;
const MASK_BITS: usize = u64::BITS as usize;

#[derive(Clone, Copy, Default)]
struct Cover {
    weight: i32,
    /// The facilities that cover the row: how many, and the exclusive or of their numbers.
    count: u32,
    owners: u32,
    /// Its position in `uncovered`, if it is there.
    place: u32,
}

/// A facility, and the column that it goes to.
#[derive(Clone, Copy)]
pub(super) struct Swap {
    pub(super) facility: usize,
    pub(super) column: usize,
}

pub(super) struct Swaps<'a> {
    model: &'a Model<'a>,
    /// The column of each facility that is not required.
    pub(super) open: Vec<usize>,
    pub(super) uncovered: Vec<u32>,
    pub(super) served: Units,
    covers: Vec<Cover>,
    /// For each column, the weight of its uncovered rows.
    gain: Vec<i32>,
    /// For each facility, the weight that it covers alone.
    loss: Vec<i32>,
    /// For each facility and then each column, the part of that loss which the column covers.
    shared: Vec<i32>,
    /// For each column, a bit for each facility that may share weight with it, modulo the bits.
    sharers: Vec<u64>,
    /// The facility that may not move, and of the others the one with the least loss, if known.
    tabu: Option<usize>,
    weakest: Option<usize>,
    pub(super) work: usize,
}

impl<'a> Swaps<'a> {
    /// With no weight on any row.
    pub(super) fn new(model: &'a Model<'a>, open: Vec<usize>) -> Self {
        let (rows, columns) = (model.rows.len(), model.columns.len());
        let mut swaps = Self {
            model,
            open: open.clone(),
            uncovered: (0..rows as u32).collect(),
            served: model.served_anyway,
            covers: (0..rows as u32).map(|place| Cover { place, ..Cover::default() }).collect(),
            gain: vec![0; columns],
            loss: vec![0; open.len()],
            shared: vec![0; open.len() * columns],
            sharers: vec![0; columns],
            tabu: None,
            weakest: None,
            work: 0,
        };
        for (facility, &column) in open.iter().enumerate() {
            model.columns[column].iter().for_each(|&row| swaps.cover(row as usize, facility));
        }
        swaps
    }

    pub(super) fn weight(&self, row: usize) -> i32 {
        self.covers[row].weight
    }

    pub(super) fn set_weight(&mut self, row: usize, weight: i32) {
        let change = weight - std::mem::replace(&mut self.covers[row].weight, weight);
        self.book(row, change);
    }

    /// Of the swaps to one of `columns`, the one that gains the most weight, if any gains.
    pub(super) fn best_among(&mut self, columns: &[u32]) -> Option<Swap> {
        let (weakest, width) = (self.weakest(), self.gain.len());
        let (gain, sharers) = (&self.gain[..], &mut self.sharers[..width]);
        let (mut bits, mut most) = (0, 0);
        for &column in columns {
            bits |= sharers[column as usize];
            most = most.max(gain[column as usize]);
        }
        let mut best = (most - self.loss[weakest], weakest);
        self.work += work::BID + columns.len();
        while bits != 0 {
            let (bit, mut shares) = (bits.trailing_zeros() as usize, 0);
            bits &= bits - 1;
            for facility in (bit..self.loss.len()).step_by(MASK_BITS) {
                let (shared, mut most) = (&self.shared[facility * width..][..width], 0);
                for &column in columns {
                    shares |= shared[column as usize];
                    most = most.max(gain[column as usize] + shared[column as usize]);
                }
                if most - self.loss[facility] > best.0 && Some(facility) != self.tabu {
                    best = (most - self.loss[facility], facility);
                }
                self.work += work::BID + columns.len();
            }
            if shares == 0 {
                columns.iter().for_each(|&column| sharers[column as usize] &= !(1 << bit));
            }
        }
        let (most, facility) = best;
        if most <= 0 {
            return None;
        }
        let shared = &self.shared[facility * width..][..width];
        let columns = columns.iter().map(|&column| column as usize);
        let column = columns.max_by_key(|&column| gain[column] + shared[column])?;
        Some(Swap { facility, column })
    }

    pub(super) fn make(&mut self, Swap { facility, column }: Swap) {
        let home = std::mem::replace(&mut self.open[facility], column);
        let (old, new) = (&self.model.columns[home], &self.model.columns[column]);
        self.work += work::VISIT * (old.len() + new.len());
        // Both lists rise, and the rows on both do not change.
        let mut old = old.iter().peekable();
        for &row in new {
            while let Some(&left) = old.next_if(|&&left| left < row) {
                self.uncover(left as usize, facility);
            }
            if old.next_if_eq(&&row).is_none() {
                self.cover(row as usize, facility);
            }
        }
        old.for_each(|&left| self.uncover(left as usize, facility));
    }

    /// Holds `facility` where it is, until another is held.
    pub(super) fn hold(&mut self, facility: usize) {
        (self.tabu, self.weakest) = (Some(facility), None);
    }

    /// Opens each of `columns`, by a facility that stands on none of them.
    pub(super) fn move_to(&mut self, columns: &[usize]) {
        let (mut wanted, mut open) = (columns.to_vec(), self.open.clone());
        wanted.sort_unstable();
        open.sort_unstable();
        let mut coming: Vec<usize> =
            wanted.iter().copied().filter(|column| open.binary_search(column).is_err()).collect();
        self.work += work::EXCHANGE_SITE * open.len();
        while let Some(column) = coming.pop() {
            // The facility that shares the most with the column has the fewest rows to change.
            let spare = (0..open.len()).filter(|&at| wanted.binary_search(&self.open[at]).is_err());
            let facility = spare.max_by_key(|&at| self.shared[at * self.gain.len() + column]);
            self.work += work::LINK * open.len();
            self.make(Swap {
                facility: facility.expect("no more columns than facilities"),
                column,
            });
        }
    }

    /// Makes swaps until none gains.
    pub(super) fn descend(&mut self) {
        let all: Vec<u32> = (0..self.gain.len() as u32).collect();
        let (runs, mut idle) = (all.len().div_ceil(RUN), 0);
        for run in all.chunks(RUN).cycle() {
            idle += 1;
            while let Some(swap) = self.best_among(run) {
                self.make(swap);
                idle = 1;
            }
            if idle == runs {
                return;
            }
        }
    }

    fn weakest(&mut self) -> usize {
        *self.weakest.get_or_insert_with(|| {
            self.work += self.loss.len();
            let free = (0..self.loss.len()).filter(|&facility| Some(facility) != self.tabu);
            free.min_by_key(|&facility| self.loss[facility]).expect("two facilities may move")
        })
    }

    fn cover(&mut self, row: usize, facility: usize) {
        let Cover { count, place, .. } = self.covers[row];
        self.recount(row, facility, count + 1);
        if count == 0 {
            self.served += self.model.rows[row].demand;
            self.uncovered.swap_remove(place as usize);
            if let Some(&moved) = self.uncovered.get(place as usize) {
                self.covers[moved as usize].place = place;
            }
        }
    }

    fn uncover(&mut self, row: usize, facility: usize) {
        let count = self.covers[row].count;
        self.recount(row, facility, count - 1);
        if count == 1 {
            self.served -= self.model.rows[row].demand;
            self.covers[row].place = self.uncovered.len() as u32;
            self.uncovered.push(row as u32);
        }
    }

    fn recount(&mut self, row: usize, facility: usize, count: u32) {
        let weight = self.covers[row].weight;
        self.book(row, -weight);
        self.covers[row].count = count;
        self.covers[row].owners ^= facility as u32;
        self.book(row, weight);
        self.work += work::LINK;
    }

    /// Adds `weight` to the sums that `row` is part of, as it is covered now.
    fn book(&mut self, row: usize, weight: i32) {
        let Cover { count, owners, .. } = self.covers[row];
        if weight == 0 || count > 1 {
            return;
        }
        let (columns, width) = (&self.model.rows[row].columns, self.gain.len());
        self.work += work::BID + columns.len();
        if count == 0 {
            let gain = &mut self.gain[..];
            return columns.iter().for_each(|&column| gain[column as usize] += weight);
        }
        let facility = owners as usize;
        (self.loss[facility], self.weakest) = (self.loss[facility] + weight, None);
        let shared = &mut self.shared[facility * width..][..width];
        if weight < 0 {
            return columns.iter().for_each(|&column| shared[column as usize] += weight);
        }
        let (sharers, bit) = (&mut self.sharers[..width], 1 << (facility % MASK_BITS));
        for &column in columns {
            shared[column as usize] += weight;
            sharers[column as usize] |= bit;
        }
    }
}

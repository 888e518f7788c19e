//! An integer program as the solver gets it: columns between 0 and 1, for the most worth.

use std::ops::RangeInclusive;

/// A column's position, and its factor in a row.
pub(super) type Term = (usize, f64);

/// Rows of demand or money are scaled down to this, so that the solver's absolute tolerances stay
/// well above the rounding of their sums.
const LARGEST_AMOUNT: f64 = 1e6;

#[derive(Clone, Copy, Default)]
pub(super) struct Column {
    pub(super) worth: f64,
    pub(super) least: f64,
    pub(super) is_whole: bool,
}

#[derive(Default)]
pub(super) struct Program {
    pub(super) columns: Vec<Column>,
    /// Each row's range, and where its terms end.
    rows: Vec<(RangeInclusive<f64>, usize)>,
    terms: Vec<Term>,
    /// Only solutions that are worth more are of interest.
    pub(super) cutoff: f64,
    /// Solutions whose worth differs by less are equal.
    pub(super) tolerance: f64,
    pub(super) needs_presolve: bool,
    pub(super) has_knapsacks: bool,
}

impl Program {
    pub(super) fn column(&mut self, worth: f64, is_whole: bool) -> usize {
        self.columns.push(Column { worth, least: 0.0, is_whole });
        self.columns.len() - 1
    }

    pub(super) fn row(
        &mut self,
        range: RangeInclusive<f64>,
        terms: impl IntoIterator<Item = Term>,
    ) {
        let start = self.terms.len();
        self.terms.extend(terms.into_iter().filter(|term| term.1 != 0.0));
        let terms = &mut self.terms[start..];
        let largest = terms.iter().map(|term| term.1.abs()).fold(LARGEST_AMOUNT, f64::max);
        // A power of two, so that nothing is rounded.
        let scale = (LARGEST_AMOUNT / largest).log2().floor().exp2();
        terms.iter_mut().for_each(|term| term.1 *= scale);
        self.rows.push((range.start() * scale..=range.end() * scale, self.terms.len()));
    }

    pub(super) fn at_most(&mut self, most: f64, terms: impl IntoIterator<Item = Term>) {
        self.row(f64::NEG_INFINITY..=most, terms);
    }

    pub(super) fn at_least(&mut self, least: f64, terms: impl IntoIterator<Item = Term>) {
        self.row(least..=f64::INFINITY, terms);
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = (RangeInclusive<f64>, &[Term])> {
        let mut start = 0;
        self.rows.iter().map(move |(range, end)| {
            (range.clone(), &self.terms[std::mem::replace(&mut start, *end)..*end])
        })
    }

    /// The terms of all rows, which time and memory grow with.
    pub(super) fn size(&self) -> usize {
        self.terms.len()
    }

    pub(super) fn worth(&self, values: &[f64]) -> f64 {
        self.columns.iter().zip(values).map(|(column, value)| column.worth * value).sum()
    }

    /// Asks for the least sum of whole `costs`, below `to_beat`, among the solutions that are
    /// worth enough.
    pub(super) fn ask_for_least(&mut self, costs: &[Term], to_beat: f64) {
        let worths = self.columns.iter_mut().map(|column| std::mem::take(&mut column.worth));
        let worths: Vec<Term> = worths.enumerate().collect();
        self.at_least(self.cutoff, worths);
        let scale = (LARGEST_AMOUNT / to_beat).min(1.0);
        costs.iter().for_each(|&(at, cost)| self.columns[at].worth -= cost * scale);
        self.tolerance = (scale / 2.0).max(1e-9 * to_beat * scale);
        self.cutoff = self.tolerance - to_beat * scale;
    }
}

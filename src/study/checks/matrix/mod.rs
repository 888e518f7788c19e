//! Checks of a travel matrix against itself and against the straight lines.

mod absent;
mod cut_off;
mod no_cost;
mod repeated_pairs;
mod unrouted_nearby;
mod wrong_unit;
mod zero_cost;

use super::named;
use crate::input::{Notes, PairCost};
use crate::study::Study;
use crate::study::matrix::CostTable;
use crate::study::straight::StraightLines;

const RULES: [fn(&MatrixView, &mut Notes); 7] = [
    absent::check,
    wrong_unit::check,
    no_cost::check,
    zero_cost::check,
    unrouted_nearby::check,
    repeated_pairs::check,
    cut_off::check,
];

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let Some(table) = &study.travel.matrix else { return };
    let costs = MatrixView { study, table, lines: StraightLines::of(study) };
    RULES.iter().for_each(|rule| rule(&costs, notes));
}

/// A study's matrix, as the rules look at it.
struct MatrixView<'a> {
    study: &'a Study<'a>,
    table: &'a CostTable,
    lines: Option<StraightLines<'a>>,
}

impl MatrixView<'_> {
    /// Every cost in the file, in range or not.
    fn all(&self) -> impl Iterator<Item = PairCost> + Clone {
        self.study.trips().take(self.table.listed).chain(self.table.beyond.iter().copied())
    }

    fn len(&self) -> usize {
        self.table.listed + self.table.beyond.len()
    }

    /// The straight line of a pair, if places are known.
    fn straight(&self, point: u32, site: u32) -> Option<f64> {
        let (point, site) = (&self.study.points[point as usize], &self.study.sites[site as usize]);
        Some(self.lines.as_ref()?.between(point.feature, site.feature))
    }

    fn is_own_point(&self, point: u32, site: u32) -> bool {
        self.table.own_points[site as usize] == Some(point)
    }

    fn point(&self, point: u32) -> String {
        named(&self.study.demand_layer, self.study.points[point as usize].feature)
    }

    fn site(&self, site: u32) -> String {
        named(self.study.site_layer(), self.study.sites[site as usize].feature)
    }
}

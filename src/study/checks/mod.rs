//! Checks of plausibility, one rule a file. Each warns of input that reads well and is likely wrong.

use super::Study;
use super::range::Range;
use crate::input::Notes;

pub(super) fn run(study: &Study, notes: &mut Notes) {
    // SCAFFOLD(checks)
    study.travel.range.unwrap_or_else(|| Range::of_lines(study)).warn(study, notes);
}

//! Sites that were chosen on shorter trips than the radius allows, to fit in memory.

use crate::input::Notes;
use crate::plan::Status;
use crate::study::{Answer, Study};

pub(super) fn check(study: &Study, answer: &Answer, notes: &mut Notes) {
    // A proven optimum has lost nothing by it.
    let unproven = answer.plans().iter().filter(|plan| plan.status != Status::Optimal);
    if let Some(radius) = unproven.filter_map(|plan| plan.searched_radius).reduce(f64::min) {
        notes.warnings.push(format!(
            "the pairs within the radius are too many to hold, so sites were chosen on trips of up \
             to {}. The allocation and the bound use the whole radius; fewer points or candidates \
             may give a better plan",
            study.radius.unit.describe(radius)
        ));
    }
}

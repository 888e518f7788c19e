//! A proof that was asked for, and could not be attempted.

use crate::input::Notes;
use crate::plan::Status;
use crate::study::{Answer, Study};

pub(super) fn check(_: &Study, answer: &Answer, notes: &mut Notes) {
    if answer
        .plans()
        .iter()
        .any(|plan| plan.is_too_large_to_prove && plan.status != Status::Optimal)
    {
        notes.warnings.push(
            "the problem is too large to prove: its model would not fit in memory, so --prove \
             searched as usual. The gap still says how far from the best the plan can be. Fewer \
             candidates or a shorter radius make the model smaller"
                .into(),
        );
    }
}

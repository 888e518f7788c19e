//! A plan that falls short of its target.

use crate::input::Notes;
use crate::study::wording::{exact_percent, percent};
use crate::study::{Answer, Study};

pub(super) fn check(_: &Study, answer: &Answer, notes: &mut Notes) {
    let Answer::Target { share, fewest } = answer else { return };
    if !fewest.reached {
        notes.warnings.push(format!(
            "--target {} is not met: the plan serves {}. A longer radius, more capacity or more \
             candidates may help",
            exact_percent(*share),
            percent(fewest.plan.served_demand / fewest.plan.total_demand)
        ));
    }
}

//! What happens when everyone goes to the nearest facility, for the summaries and the report alike.

use super::FinishedRun;
use crate::plan::{Facility, Plan};
use crate::study::wording::{counted, figure};
use crate::study::{Question, Study};

/// Two sums of the same fractions differ by less than this share.
const ROUNDING: f64 = 1e-12;

/// Whether its nearest demand passes its capacity.
pub(super) fn would_overload(facility: &Facility) -> bool {
    facility.capacity.is_some_and(|most| facility.nearest_demand > most * (1.0 + ROUNDING))
}

/// The facilities whose nearest demand passes their capacity.
#[derive(Clone, Copy, Default)]
pub(super) struct Overload {
    pub(super) facilities: usize,
    /// All who go to them.
    pub(super) demand: f64,
    /// All who go to the others.
    pub(super) served_demand: f64,
}

impl Overload {
    /// As it is in a plan where people choose, and as it would be in one that assigns them.
    pub(super) fn of(study: &Study, plan: &Plan) -> Self {
        let mut overload = Self::default();
        for facility in &plan.facilities {
            if facility.overloaded || !study.is_nearest() && would_overload(facility) {
                overload.facilities += 1;
                overload.demand += facility.nearest_demand;
            } else {
                overload.served_demand += facility.nearest_demand;
            }
        }
        overload
    }

    /// Only of a plan that assigns people, and has a limit for their choice to break.
    pub(super) fn if_nearest(study: &Study, plan: &Plan) -> Option<Self> {
        let has_limit = plan.facilities.iter().any(|facility| facility.capacity.is_some());
        (has_limit && !study.is_nearest()).then(|| Self::of(study, plan))
    }

    /// `2 of the 6 facilities`.
    fn among(self, plan: &Plan) -> String {
        match plan.facilities.len() {
            1 => "the facility".to_owned(),
            all => format!(
                "{} of the {} facilities",
                figure(self.facilities as f64),
                figure(all as f64)
            ),
        }
    }

    /// `with 1,200 units of demand between them`.
    fn load(self, outcome: &FinishedRun) -> String {
        let between = if self.facilities > 1 { " between them" } else { "" };
        format!("with {}{between}", outcome.amount(self.demand))
    }
}

/// One sentence on an assigned plan with a limit, which names the option.
pub(super) fn if_nearest(outcome: &FinishedRun) -> Option<String> {
    let (study, plan) = (outcome.study, outcome.plan);
    let overload = Overload::if_nearest(study, plan)?;
    if overload.facilities == 0 {
        return Some(
            "If everyone went to the nearest facility, as with --allocation nearest, none would be \
             overloaded."
                .to_owned(),
        );
    }
    Some(format!(
        "If everyone went to the nearest, {} would be overloaded, {}; --allocation nearest{} {}.",
        overload.among(plan),
        overload.load(outcome),
        if study.options.split_demand { ", in place of --split-demand," } else { "" },
        if study.question == Question::Evaluate { "shows that case" } else { "plans for that" },
    ))
}

/// On a plan where people choose: what is overloaded, and the staff that would mend it.
pub(super) fn overloaded(outcome: &FinishedRun) -> Option<String> {
    let (study, plan) = (outcome.study, outcome.plan);
    if !study.is_nearest() {
        return None;
    }
    let overload = Overload::of(study, plan);
    if overload.facilities == 0 {
        return Some(
            "Everyone in range goes to the nearest facility, and none is overloaded.".into(),
        );
    }
    Some(format!(
        "Everyone in range goes to the nearest, and {} {} overloaded, {}.{}",
        overload.among(plan),
        if overload.facilities == 1 { "is" } else { "are" },
        overload.load(outcome),
        remedy(study, plan, overload.facilities).unwrap_or_default()
    ))
}

/// With its leading space, where more servers would relieve any of the `overloaded` facilities.
fn remedy(study: &Study, plan: &Plan, overloaded: usize) -> Option<String> {
    let lacking = |facility: &Facility| {
        let can_grow = facility.overloaded && !study.lacks_room(facility);
        can_grow.then(|| study.servers_needed(facility)?.checked_sub(facility.servers))?
    };
    let lacking =
        Vec::from_iter(plan.facilities.iter().filter_map(lacking).filter(|&more| more > 0));
    let more = lacking.iter().map(|&more| more as usize).sum();
    let more = counted(more, "more server", "more servers");
    Some(match lacking.len() {
        0 => return None,
        1 if overloaded == 1 => format!(" It would meet the standard with {more}."),
        all if all == overloaded => format!(" They would meet the standard with {more} in all."),
        some => {
            format!(" {more} would relieve {some} of them; for the rest, staff is not the limit.")
        }
    })
}

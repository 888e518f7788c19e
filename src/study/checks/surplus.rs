//! More facilities than it takes to serve the plan's demand.

use crate::input::Notes;
use crate::plan::{Plan, Status};
use crate::planner::Search;
use crate::problem::Objective;
use crate::study::wording::{counted, exact_percent};
use crate::study::{Answer, Study};

/// Up to so many pairs of a point and a site, a second search for the fewest takes no time to
/// speak of. Larger studies are told only what the plan itself shows.
const MOST_PAIRS: usize = 40_000;
/// Enough for a study of that size.
const PATIENCE: usize = 2;

pub(super) fn check(study: &Study, answer: &Answer, notes: &mut Notes) {
    let Answer::Solved(plan) = answer else { return };
    if plan.objective != Objective::Coverage || study.weight_field().is_some() {
        return;
    }
    // The advice is --target, which these do not work with.
    if study.options.rules.flags().next().is_some() {
        return;
    }
    let new = || plan.facilities.iter().filter(|facility| !facility.required);
    let count = plan.facilities.len();
    if plan.status != Status::Optimal
        || plan.served_demand <= 0.0
        || count == 1
        || new().count() == 0
    {
        return;
    }
    let share = plan.served_demand / plan.total_demand;
    let idle =
        new().filter(|facility| facility.served_demand == 0.0 && !facility.overloaded).count();
    let fewest = search(study, plan, share);
    let enough = fewest.unwrap_or(count).min(count - idle);
    if enough < count {
        notes.notices.push(format!(
            "{} would serve as many as these {count}; the others can only shorten trips. --target \
             {} in place of -p finds the fewest",
            counted(enough, "facility", "facilities"),
            exact_percent((share * 1e4).floor() / 1e4)
        ));
    } else if fewest.is_none() && share >= 1.0 {
        notes.notices.push(
            "all demand is served, and fewer facilities may do as well; --target 100% in place of \
             -p finds the fewest"
                .into(),
        );
    }
}

/// The fewest facilities found to serve as much, if that is quick to find.
fn search(study: &Study, plan: &Plan, share: f64) -> Option<usize> {
    let is_small = study.points.len().saturating_mul(study.sites.len()) <= MOST_PAIRS;
    // While full facilities leave demand unserved, none is spare.
    let is_short_of_room =
        share < 1.0 && plan.facilities.iter().any(|open| open.capacity.is_some());
    if !is_small || is_short_of_room {
        return None;
    }
    let search = Search { threads: Some(1), patience: Some(PATIENCE), ..Search::default() };
    let fewest = study.scenario.fewest(share.min(1.0), &search).ok()?;
    fewest.reached.then_some(fewest.plan.facilities.len())
}

//! A sweep's curve of demand served against the number of facilities, with its bound.

use minijinja::{Value, context};

use super::answer::facilities;
use super::chart::{Axis, round_step};
use super::subject::{Purpose, Subject};
use crate::plan::Plan;
use crate::study::wording::{exact_percent, figure, percent};

/// A longer sweep is shown by evenly spaced plans; the curve looks the same.
const MOST_PLANS: usize = 500;

/// `None` unless the subject is a sweep.
pub(super) fn section(subject: &Subject) -> Option<Value> {
    let Purpose::Sweep(plans) = subject.purpose else { return None };
    let count = |plan: &Plan| plan.facilities.len() as f64;
    let (fewest, most) = (count(plans.first()?), count(plans.last()?));
    let margin = if fewest == most { 1.0 } else { 0.0 };
    let step = round_step(most - fewest + margin, 8).max(1.0);
    let across = Axis { low: fewest - margin, high: most + margin, step };
    let highest = plans.iter().map(|plan| subject.share(plan.upper_bound)).fold(1e-6, f64::max);
    let up = Axis::up_to(highest, round_step(highest, 6));

    let stride = plans.len().div_ceil(MOST_PLANS);
    let shown = (0..plans.len()).filter(|index| index % stride == 0 || index + 1 == plans.len());
    let points = shown.clone().map(|index| {
        let (plan, height) = (&plans[index], |amount| up.offset(subject.share(amount)));
        (across.offset(count(plan)), height(plan.served_demand), height(plan.upper_bound))
    });
    let unit = &subject.units;
    let rows = shown.map(|index| {
        let plan = &plans[index];
        let before = index.checked_sub(1).map(|before| plans[before].served_demand);
        vec![
            figure(count(plan)),
            figure(plan.served_demand),
            percent(subject.share(plan.served_demand)),
            before.map_or_else(|| "–".into(), |before| figure(plan.served_demand - before)),
            figure(plan.upper_bound),
            unit.number(plan.mean_distance),
        ]
    });
    let trip = format!("Mean trip ({})", unit.name);
    let thinned = match stride {
        1 => String::new(),
        _ => format!("One plan in {stride} is shown; sweep.csv has them all. "),
    };
    Some(context! {
        overview => overview(plans),
        levels => up.labels(exact_percent),
        ticks => across.labels(figure),
        points => Value::from_iter(points),
        headings => Value::from_iter(["Facilities", "Demand served", "Share", "Gain", "Upper bound", &trip]),
        rows => Value::from_iter(rows),
        note => format!(
            "{thinned}Gain is over the plan with one facility fewer. Each plan chooses its sites \
             afresh, so a larger one need not keep those of a smaller."
        ),
    })
}

fn overview(plans: &[Plan]) -> String {
    let step = |from: &Plan, to: &Plan| {
        let gain = figure(to.served_demand - from.served_demand);
        format!("from {} to {} serves {gain} more", from.facilities.len(), facilities(to))
    };
    let [first, second, ..] = plans else { return "The sweep has only one plan.".into() };
    let [.., before, last] = &plans[1..] else { return format!("Going {}.", step(first, second)) };
    let ending = match plans.iter().find(|plan| plan.served_demand >= last.served_demand) {
        Some(enough) if enough.facilities.len() < last.facilities.len() => {
            format!("beyond {}, no plan found serves more", facilities(enough))
        }
        _ => format!("going {}", step(before, last)),
    };
    format!("Going {}; {ending}.", step(first, second))
}

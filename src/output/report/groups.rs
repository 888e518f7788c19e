//! The results for each district or population group, worst served first.

use minijinja::{Value, context};

use super::chart::offset;
use super::clipped;
use super::subject::Subject;
use crate::study::Group;
use crate::study::wording::{figure, percent};

/// More rows would cost size, and those that matter come first.
const MOST_ROWS: usize = 500;
const LONGEST_NAME: usize = 80;

/// `None` without a group field.
pub(super) fn section(subject: &Subject) -> Option<Value> {
    let field = clipped(subject.group_field?, LONGEST_NAME);
    let none = || "–".to_owned();
    let rows = subject.groups.iter().take(MOST_ROWS).map(|group| {
        context! {
            name => name(group),
            demand => figure(group.total_demand),
            served => figure(group.served_demand),
            unserved => figure(group.total_demand - group.served_demand),
            share => group.share().map_or_else(none, percent),
            bar => group.share().map(offset),
            trip => group.mean_distance.map_or_else(none, |trip| subject.units.number(trip)),
        }
    });
    let cut = (subject.groups.len() > MOST_ROWS).then(|| {
        let all = figure(subject.groups.len() as f64);
        format!("The worst {MOST_ROWS} of {all} are listed; groups.csv has them all.")
    });
    Some(context! {
        field,
        overview => overview(subject),
        unit => &subject.units.name,
        rows => Value::from_iter(rows),
        cut,
    })
}

fn name(group: &Group) -> String {
    group.name.as_deref().map_or_else(|| "(no value)".into(), |name| clipped(name, LONGEST_NAME))
}

fn overview(subject: &Subject) -> String {
    let peopled = Vec::from_iter(subject.groups.iter().filter(|group| group.total_demand > 0.0));
    let [worst, .., best] = peopled[..] else { return "All demand is in one group.".into() };
    let share = |group: &Group| percent(group.share().unwrap_or_default());
    let trip = |group: &Group| subject.units.measured(group.mean_distance.unwrap_or_default());
    if worst.share() != best.share() {
        let (low, high) = (share(worst), share(best));
        format!(
            "The share served runs from {low} for {} to {high} for {}. The worst served come first.",
            name(worst),
            name(best)
        )
    } else if worst.served_demand > 0.0 {
        format!(
            "Every group has {} of its demand served. The mean trip runs from {} for {} down to {} \
             for {}.",
            share(worst),
            trip(worst),
            name(worst),
            trip(best),
            name(best)
        )
    } else {
        "No group has any demand served.".into()
    }
}

//! The table of facilities.

use minijinja::{Value, context};

use super::subject::Subject;
use super::{clipped, columns};
use crate::plan::Plan;
use crate::study::wording::figure;

/// More rows would cost size and speed, and nobody would read them.
const MOST_ROWS: usize = 2_000;
/// Characters of an id or a name that the table keeps.
const LONGEST_ID: usize = 80;

/// The facilities that the page lists, busiest first. Their place here is their number on the map.
pub(super) fn listed(plan: &Plan) -> Vec<usize> {
    let mut order: Vec<usize> = (0..plan.facilities.len()).collect();
    let load = |index: usize| columns::load(&plan.facilities[index]);
    order.sort_by(|&a, &b| load(b).total_cmp(&load(a)));
    order.truncate(MOST_ROWS);
    order
}

pub(super) fn section(subject: &Subject, listed: &[usize]) -> Value {
    let facilities = &subject.plan.facilities;
    let (columns, sites) = (columns::all(subject), columns::rows(subject));
    let rows = listed.iter().map(|&index| {
        let (facility, site) = (&facilities[index], &subject.sites[index]);
        context! {
            id => clipped(&site.id, LONGEST_ID),
            name => site.name.as_ref().map(|name| clipped(name, LONGEST_ID)),
            required => facility.required,
            overloaded => facility.overloaded,
            cells => Value::from_iter(columns.iter().map(|(_, cell)| cell(&sites[index]))),
        }
    });
    let overview = if listed.len() < facilities.len() {
        format!(
            "The busiest {} of {} are listed{}; facilities.geojson has them all.",
            figure(listed.len() as f64),
            figure(facilities.len() as f64),
            if subject.has_map { " and numbered on the map" } else { "" }
        )
    } else {
        let as_on_map = if subject.has_map { " as on the map," } else { "" };
        format!("They are numbered{as_on_map} from the largest load down.")
    };
    context! {
        overview,
        notes => columns::notes(subject),
        headings => Value::from_iter(columns.iter().map(|(heading, _)| heading)),
        rows => Value::from_iter(rows),
        any_named => subject.sites.iter().any(|site| site.name.is_some()),
        any_required => facilities.iter().any(|facility| facility.required),
        any_overloaded => subject.overloaded().next().is_some(),
        any_new => facilities.iter().any(|facility| !facility.required),
    }
}

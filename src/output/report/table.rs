//! The table of facilities.

use minijinja::{Value, context};

use super::chart::offset;
use super::clipped;
use super::subject::{MapSite, Subject};
use crate::plan::{Facility, Plan};
use crate::service::ServiceFigures;
use crate::study::wording::{figure, percent};

/// More rows would cost size and speed, and nobody would read them.
const MOST_ROWS: usize = 2_000;
/// Characters of an id or a name that the table keeps.
const LONGEST_ID: usize = 80;

/// The facilities that the page lists, busiest first. Their place here is their number on the map.
pub(super) fn listed(plan: &Plan) -> Vec<usize> {
    let mut order: Vec<usize> = (0..plan.facilities.len()).collect();
    let load = |index: usize| plan.facilities[index].served_demand;
    order.sort_by(|&a, &b| load(b).total_cmp(&load(a)));
    order.truncate(MOST_ROWS);
    order
}

/// The value to sort by, the text, and the length of a bar beside it.
type TableCell = (f64, String, Option<f64>);
type TableColumn<'a> = (String, Box<dyn Fn(&Facility, &MapSite) -> TableCell + 'a>);

fn column<'a>(
    heading: &str,
    cell: impl Fn(&Facility, &MapSite) -> TableCell + 'a,
) -> TableColumn<'a> {
    (heading.to_owned(), Box::new(cell))
}

fn cell(value: f64, text: impl Fn(f64) -> String) -> TableCell {
    (value, text(value), None)
}

/// An empty cell, which sorts below every figure.
fn blank(text: &str) -> TableCell {
    (-1.0, text.to_owned(), None)
}

fn columns<'a>(subject: &'a Subject) -> Vec<TableColumn<'a>> {
    let mut columns = vec![column("Load", |facility, _| cell(facility.served_demand, figure))];
    if subject.plan.facilities.iter().any(|facility| facility.capacity.is_some()) {
        columns.push(column("Capacity", |facility, _| {
            facility.capacity.map_or_else(|| blank("no limit"), |most| cell(most, figure))
        }));
        let heading = if subject.standard.is_some() { "Capacity used" } else { "Utilisation" };
        columns.push(column(heading, |facility, _| match facility.capacity {
            Some(most) if most > 0.0 => {
                let share = facility.served_demand / most;
                (share, tenths(share), Some(offset(share)))
            }
            _ => blank("–"),
        }));
    } else {
        columns.push(column("Share of all demand", |facility, _| {
            cell(subject.share(facility.served_demand), percent)
        }));
    }
    if subject.standard.is_some() {
        let of_queue = |heading, make: fn(ServiceFigures) -> TableCell| {
            column(heading, move |_, site| site.queue.map_or_else(|| blank("–"), make))
        };
        columns.extend([
            of_queue("Utilisation", |queue| cell(queue.utilisation, tenths)),
            of_queue("Expected wait (min)", |queue| {
                let text = |min: f64| if min < 1.0 { figure(min) } else { format!("{min:.1}") };
                cell(queue.mean_wait_min, text)
            }),
            of_queue("Standard met", |queue| cell(queue.service_probability, tenths)),
        ]);
    }
    columns.push(column("Points", |facility, _| cell(facility.served_points as f64, figure)));
    let unit = &subject.units;
    let of_trips = |name, distance: fn(&Facility) -> f64| {
        column(&format!("{name} trip ({})", unit.name), move |facility, _| {
            match facility.served_points {
                0 => blank("–"),
                _ => cell(distance(facility), |distance| unit.number(distance)),
            }
        })
    };
    columns.push(of_trips("Mean", |facility| facility.mean_distance));
    columns.push(of_trips("Longest", |facility| facility.max_distance));
    columns
}

/// A percentage that always has one decimal, to line up in a column.
fn tenths(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

pub(super) fn section(subject: &Subject, listed: &[usize]) -> Value {
    let facilities = &subject.plan.facilities;
    let columns = columns(subject);
    let rows = listed.iter().map(|&index| {
        let (facility, site) = (&facilities[index], &subject.sites[index]);
        context! {
            id => clipped(&site.id, LONGEST_ID),
            name => site.name.as_ref().map(|name| clipped(name, LONGEST_ID)),
            required => facility.required,
            cells => Value::from_iter(columns.iter().map(|(_, cell)| cell(facility, site))),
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
    let mut notes = vec!["Load is the demand that a facility serves."];
    if facilities.iter().any(|facility| facility.max_distance > subject.plan.max_distance) {
        notes.push("Here the longest trip counts points with no demand too.");
    }
    if subject.standard.is_some() {
        notes.push(
            "Utilisation is the share of the time that its servers are busy; they need slack to \
             keep queues short. Expected wait is the mean time there, service included.",
        );
    }
    context! {
        overview,
        notes,
        headings => Value::from_iter(columns.iter().map(|(heading, _)| heading)),
        rows => Value::from_iter(rows),
        any_named => subject.sites.iter().any(|site| site.name.is_some()),
        any_required => facilities.iter().any(|facility| facility.required),
        any_new => facilities.iter().any(|facility| !facility.required),
    }
}

//! The columns of the table of facilities, each shown where it says something.

use super::chart::offset;
use super::subject::{MapSite, Subject};
use crate::output::choice::would_overload;
use crate::plan::Facility;
use crate::service::ServiceFigures;
use crate::study::wording::{figure, money, percent};

/// The value to sort by, the text, the length of a bar beside it, and whether it passes a limit.
type TableCell = (f64, String, Option<f64>, bool);
type TableColumn<'a> = (String, Box<dyn Fn(&TableRow) -> TableCell + 'a>);

/// A facility with the trips to it, which at an overloaded one are not served.
pub(super) struct TableRow<'a> {
    facility: &'a Facility,
    site: &'a MapSite,
    points: usize,
    mean_distance: f64,
    max_distance: f64,
}

/// The demand that comes to a facility.
pub(super) fn load(facility: &Facility) -> f64 {
    if facility.overloaded { facility.nearest_demand } else { facility.served_demand }
}

/// In the order of the plan's facilities.
pub(super) fn rows<'a>(subject: &'a Subject) -> Vec<TableRow<'a>> {
    let row = |(facility, site): (&'a Facility, _)| {
        let (points, mean_distance, max_distance) = match facility.overloaded {
            true => (0, 0.0, 0.0),
            false => (facility.served_points, facility.mean_distance, facility.max_distance),
        };
        TableRow { facility, site, points, mean_distance, max_distance }
    };
    let mut rows = Vec::from_iter(subject.plan.facilities.iter().zip(&subject.sites).map(row));
    for trip in &subject.plan.overflow {
        let row = &mut rows[trip.facility];
        row.points += 1;
        row.mean_distance += trip.distance * trip.demand / load(row.facility);
        row.max_distance = row.max_distance.max(trip.distance);
    }
    rows
}

pub(super) fn all<'a>(subject: &'a Subject) -> Vec<TableColumn<'a>> {
    let groups = [of_load, of_staff, of_queue, of_choice, of_trips];
    groups.into_iter().flat_map(|columns| columns(subject)).collect()
}

fn of_load<'a>(subject: &'a Subject) -> Vec<TableColumn<'a>> {
    let first = column("Load", |row| cell(load(row.facility), figure));
    if subject.plan.facilities.iter().all(|facility| facility.capacity.is_none()) {
        let share = |row: &TableRow| cell(subject.share(load(row.facility)), percent);
        return vec![first, column("Share of all demand", share)];
    }
    let capacity = column("Capacity", |row| {
        row.facility.capacity.map_or_else(|| blank("no limit"), |most| cell(most, figure))
    });
    let heading = if subject.standard.is_some() { "Capacity used" } else { "Utilisation" };
    let used = column(heading, |&TableRow { facility, .. }| match facility.capacity {
        Some(most) if most > 0.0 => {
            let share = load(facility) / most;
            (share, tenths(share), Some(offset(share)), facility.overloaded)
        }
        _ => blank("–"),
    });
    vec![first, capacity, used]
}

fn of_staff<'a>(subject: &'a Subject) -> Vec<TableColumn<'a>> {
    let terms = &subject.terms;
    let has_teams = subject.plan.facilities.iter().any(|facility| facility.servers != 1);
    let columns = [
        (terms.counts_servers || has_teams || shows_servers_needed(subject))
            .then(|| column("Servers", |row| cell(row.facility.servers.into(), figure))),
        (terms.is_nearest && shows_servers_needed(subject)).then(servers_needed),
        terms.has_costs.then(|| column("Cost", |row| cell(row.facility.cost, money))),
    ];
    columns.into_iter().flatten().collect()
}

fn of_queue<'a>(subject: &'a Subject) -> Vec<TableColumn<'a>> {
    if subject.standard.is_none() {
        return Vec::new();
    }
    let of_queue = |heading, make: fn(ServiceFigures) -> TableCell| {
        column(heading, move |row| row.site.queue.map_or_else(|| blank("–"), make))
    };
    vec![
        of_queue("Utilisation", |queue| cell(queue.utilisation, tenths)),
        of_queue("Expected wait (min)", |queue| match queue.mean_wait_min {
            min if min < 1.0 => cell(min, figure),
            min if min.is_finite() => cell(min, |min| format!("{min:.1}")),
            // The script sorts by the value, and must be able to read it.
            _ => (f32::MAX.into(), "endless".into(), None, true),
        }),
        column("Standard met", |row| match row.site.queue.map(|queue| queue.service_probability) {
            // Rounded up, a narrow miss would read as the standard itself.
            Some(share) if row.facility.overloaded => cell((share * 1e3).floor() / 1e3, tenths),
            Some(share) => cell(share, tenths),
            None => blank("–"),
        }),
    ]
}

/// What an assigned plan's facilities would face if people chose.
fn of_choice<'a>(subject: &'a Subject) -> Vec<TableColumn<'a>> {
    if !shows_nearest_load(subject) {
        return Vec::new();
    }
    let load = column("Load if nearest", |&TableRow { facility, .. }| {
        let load = facility.nearest_demand;
        (load, figure(load), None, would_overload(facility))
    });
    [load].into_iter().chain(shows_servers_needed(subject).then(servers_needed)).collect()
}

fn of_trips<'a>(subject: &'a Subject) -> Vec<TableColumn<'a>> {
    let unit = &subject.units;
    let of_trips = |name, distance: fn(&TableRow) -> f64| {
        column(&format!("{name} trip ({})", unit.name), move |row| match row.points {
            0 => blank("–"),
            _ => cell(distance(row), |distance| unit.number(distance)),
        })
    };
    vec![
        column("Points", |row| cell(row.points as f64, figure)),
        of_trips("Mean", |row| row.mean_distance),
        of_trips("Longest", |row| row.max_distance),
    ]
}

fn servers_needed<'a>() -> TableColumn<'a> {
    column("Servers needed", |row| match row.site.servers_needed {
        Some(count) => (count.into(), figure(count.into()), None, count > row.facility.servers),
        None => blank("–"),
    })
}

fn shows_nearest_load(subject: &Subject) -> bool {
    !subject.terms.is_nearest && subject.terms.choice_overloads
}

fn shows_servers_needed(subject: &Subject) -> bool {
    subject.standard.is_some() && (subject.terms.is_nearest || shows_nearest_load(subject))
}

/// What the headings mean.
pub(super) fn notes(subject: &Subject) -> Vec<&'static str> {
    let (plan, terms) = (subject.plan, &subject.terms);
    let any_overloaded = subject.overloaded().next().is_some();
    let counts_the_empty = |it: &Facility| !it.overloaded && it.max_distance > plan.max_distance;
    let notes = [
        (!any_overloaded, "Load is the demand that a facility serves."),
        (
            any_overloaded,
            "Load is the demand that comes; at an overloaded facility none is served.",
        ),
        (
            plan.facilities.iter().any(counts_the_empty),
            "Here the longest trip counts points with no demand too.",
        ),
        (terms.has_costs && terms.counts_servers, "Cost is that of the site and its servers."),
        (
            subject.standard.is_some(),
            "Utilisation is the share of the time that its servers are busy; they need slack to \
             keep queues short. Expected wait is the mean time there, service included.",
        ),
        (
            shows_nearest_load(subject),
            "Load if nearest is what would come if everyone went to the nearest facility; it is \
             marked where it passes the capacity.",
        ),
        (
            shows_servers_needed(subject),
            "Servers needed is the fewest that meet the standard when everyone goes to the nearest.",
        ),
    ];
    notes.into_iter().filter_map(|(applies, note)| applies.then_some(note)).collect()
}

fn column<'a>(heading: &str, cell: impl Fn(&TableRow) -> TableCell + 'a) -> TableColumn<'a> {
    (heading.to_owned(), Box::new(cell))
}

fn cell(value: f64, text: impl Fn(f64) -> String) -> TableCell {
    (value, text(value), None, false)
}

/// An empty cell, which sorts below every figure.
fn blank(text: &str) -> TableCell {
    (-1.0, text.to_owned(), None, false)
}

/// A percentage that always has one decimal, to line up in a column.
fn tenths(share: f64) -> String {
    format!("{:.1}%", 100.0 * share)
}

//! `report.html`: a plan on one page, for a reader without a GIS.
//!
//! Each section's module words its own text and figures, and `page/report.html` lays them out,
//! escaping all of it. The script only draws the map and sorts the table, so the rest reads even
//! where scripts do not run.

mod answer;
mod backdrop;
mod chart;
mod columns;
mod curve;
mod figures;
mod groups;
mod map;
mod marks;
mod paths;
mod projection;
mod settings;
mod sizes;
mod subject;
mod table;
mod terms;
#[cfg(test)]
mod tests;
mod travel;
mod units;
mod unserved;

use std::io::{self, Write};

use minijinja::{Environment, Value, context};

use super::FinishedRun;
use subject::Subject;

const TEMPLATE: &str = include_str!("page/report.html");
const STYLE: &str = include_str!("page/style.css");
const TABLE_SCRIPT: &str = include_str!("page/table.js");
const MAP_SCRIPT: &str = concat!(
    include_str!("page/geometry.js"),
    include_str!("page/scene.js"),
    include_str!("page/view.js"),
    include_str!("page/backdrop.js"),
    include_str!("page/draw.js"),
    include_str!("page/main.js"),
);

/// Characters kept of a warning, whose examples may quote ids of any length.
const LONGEST_WARNING: usize = 1_000;

pub(super) fn write(outcome: &FinishedRun, out: &mut dyn Write) -> io::Result<()> {
    out.write_all(page(&Subject::of(outcome))?.as_bytes())
}

fn page(subject: &Subject) -> io::Result<String> {
    let listed = table::listed(subject.plan);
    let warnings = subject.warnings.iter().map(|warning| clipped(warning, LONGEST_WARNING));
    let map = subject.has_map.then(|| map::section(subject, &listed)).transpose()?;
    let script = [TABLE_SCRIPT, if subject.has_map { MAP_SCRIPT } else { "" }].concat();
    let content = context! {
        style => Value::from_safe_string(STYLE.into()),
        script => Value::from_safe_string(script),
        version => env!("CARGO_PKG_VERSION"),
        source => &subject.source,
        answer => answer::section(subject),
        figures => figures::section(subject),
        terms => terms::section(subject),
        demand_field => subject.demand_field,
        warnings => Value::from_iter(warnings),
        is_straight => subject.is_straight,
        map,
        minutes => travel::minutes(subject),
        unserved => unserved::section(subject),
        groups => groups::section(subject),
        table => table::section(subject, &listed),
        travel => travel::section(subject),
        curve => curve::section(subject),
        settings => settings::section(subject),
        queues => subject.standard.is_some(),
        command => Value::from_iter(subject.command.split(' ')),
    };
    // It is the name's ending that turns on escaping.
    Environment::new().render_named_str("report.html", TEMPLATE, content).map_err(io::Error::other)
}

/// At most `most` characters of `text`, with an ellipsis if there were more.
fn clipped(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// `text` begins with one of the page's own words, which are ASCII.
fn capitalised(text: &str) -> String {
    text[..1].to_uppercase() + &text[1..]
}

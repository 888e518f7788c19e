//! The results by group: in the summary, as a table, and in a sentence.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::FinishedRun;
use super::geojson::Amount;
use super::record::{FeatureSink, FieldValue, OutputGeometry};
use crate::input::quoted;
use crate::study::Group;
use crate::study::wording::{figure, listed, percent};

pub(super) const HEADER: &str = "group,total_demand,served_demand,share,mean_distance";
/// How many groups the closing summary names.
const NAMED: usize = 3;

pub(super) fn row(group: &Group) -> Value {
    json!({
        "group": group.value,
        "total_demand": Amount(group.total_demand),
        "served_demand": Amount(group.served_demand),
        "share": group.share(),
        "mean_distance": group.mean_distance,
    })
}

pub(super) fn walk(outcome: &FinishedRun, out: &mut dyn FeatureSink) -> io::Result<()> {
    for group in outcome.study.groups(outcome.plan) {
        out.set("group", FieldValue::Json(&group.value.to_string()));
        out.set("total_demand", FieldValue::Amount(Some(group.total_demand)));
        out.set("served_demand", FieldValue::Amount(Some(group.served_demand)));
        out.set("share", FieldValue::Real(group.share()));
        out.set("mean_distance", FieldValue::Real(group.mean_distance));
        out.end_feature(OutputGeometry::None)?;
    }
    Ok(())
}

pub(super) fn write_table(outcome: &FinishedRun, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "{HEADER}")?;
    for group in outcome.study.groups(outcome.plan) {
        let row = row(&group);
        let cells = HEADER.split(',').map(|column| match &row[column] {
            Value::Null => String::new(),
            Value::Number(number) => number.to_string(),
            _ => text_cell(group.name.as_deref().unwrap_or_default()),
        });
        writeln!(out, "{}", Vec::from_iter(cells).join(","))?;
    }
    Ok(())
}

/// In quotes, by which QGIS can tell a code from a number. A spreadsheet would still take some
/// text for a formula, but not after an apostrophe.
fn text_cell(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

/// The worst served, for the closing summary.
pub(super) fn sentence(outcome: &FinishedRun) -> Option<String> {
    let field = quoted(outcome.study.options.group_field.as_deref()?);
    let mut groups = outcome.study.groups(outcome.plan);
    groups.retain(|group| group.total_demand > 0.0);
    let serves_all = groups.first()?.share() == Some(1.0);
    let phrase = |group: &Group| {
        let name = group.name.as_deref().map_or_else(|| "those with no value".into(), quoted);
        match group.mean_distance.filter(|_| serves_all) {
            Some(trip) => format!("{name} ({})", outcome.study.radius.unit.describe(trip)),
            None => {
                let share = percent(group.share().unwrap_or_default());
                format!("{name} ({share} of {})", figure(group.total_demand))
            }
        }
    };
    let worst = listed(&Vec::from_iter(groups.iter().take(NAMED).map(phrase)));
    let measure = if serves_all { "Longest mean trip" } else { "Least served" };
    Some(format!("{measure} by {field}: {worst}."))
}

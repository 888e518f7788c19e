//! A sweep's plans side by side: their folders, `sweep.csv`, and the table of the closing summary.

use std::io::{self, Write};
use std::path::PathBuf;

use serde_json::{Value, json};

use super::FinishedRun;
use super::geojson::Amount;
use super::objective::Headline;
use super::summary::share;
use crate::problem::Objective;
use crate::study::wording::{figure, money, percent};
use crate::study::{Limits, Question};

impl FinishedRun<'_> {
    /// Each plan of a sweep, as a run of its own. Empty unless this is the top of a sweep.
    pub(super) fn steps(&self) -> impl Iterator<Item = Self> {
        let plans = self.sweep().unwrap_or_default().iter().zip(self.study.limits());
        plans.map(|(plan, limits)| Self { answer: None, plan, limits, interrupted: false, ..*self })
    }

    /// Whether the rows must say what was asked for, since their plans may open fewer.
    fn sweeps_a_ceiling(&self) -> bool {
        !self.study.sweeps_budget() && self.study.options.rules.may_open_fewer()
    }
}

/// `p12` for the plan with so many facilities, and `b60` for that with this budget.
pub(super) fn folder(question: &Question, limits: Limits) -> String {
    match (question, limits) {
        (Question::BudgetSweep { .. }, Limits { budget: Some(budget), .. }) => format!("b{budget}"),
        (_, Limits { facilities: Some(facilities), .. }) => format!("p{facilities}"),
        _ => unreachable!("a sweep runs over budgets or numbers of facilities"),
    }
}

/// The folders that an earlier sweep's summary lists; `None` for any other file. Their files will
/// be replaced, so a name that no sweep gives is passed over.
pub(super) fn earlier_folders(summary: &Value) -> Option<Vec<PathBuf>> {
    let is_ours = |name: &&str| {
        let number = name.strip_prefix(['p', 'b']);
        number.is_some_and(|number| number.chars().all(|c| c.is_ascii_digit() || c == '.'))
    };
    let folder = |row: &Value| match row.get("folder") {
        Some(name) => name.as_str().filter(is_ours).map(PathBuf::from),
        // Released versions named no folder.
        None => Some(format!("p{}", row["facilities"].as_u64()?).into()),
    };
    summary["sweep"].as_array()?.iter().map(folder).collect()
}

/// The summary's member `sweep`.
pub(super) fn rows(outcome: &FinishedRun) -> Value {
    let with_folder = |step: FinishedRun| {
        let folder = ("folder", json!(folder(&step.study.question, step.limits)));
        Value::from_iter(row(&step).into_iter().chain([folder]))
    };
    outcome.steps().map(with_folder).collect()
}

/// Each column with its value. A plain sweep for the most demand served needs only the first five.
fn row(
    step @ &FinishedRun { study, plan, limits, .. }: &FinishedRun,
) -> Vec<(&'static str, Value)> {
    let mut row = vec![
        ("facilities", json!(plan.facilities.len())),
        ("served_demand", json!(Amount(plan.served_demand))),
        ("share", json!(share(plan))),
        ("upper_bound", json!(Amount(plan.upper_bound))),
        ("mean_distance", json!(plan.mean_distance)),
    ];
    if plan.objective != Objective::Coverage || study.weight_field().is_some() {
        row.extend([
            ("max_distance", json!(plan.max_distance)),
            ("objective_value", json!(Amount(plan.objective_value))),
            ("objective_bound", json!(plan.objective_bound.map(Amount))),
        ]);
    }
    row.extend(step.sweeps_a_ceiling().then(|| ("max_facilities", json!(limits.facilities))));
    row.extend(limits.budget.map(|budget| ("budget", json!(Amount(budget)))));
    if study.has_costs() || study.searches_staff() {
        row.extend([
            ("total_cost", json!(Amount(plan.total_cost()))),
            ("total_servers", json!(plan.total_servers())),
        ]);
    }
    row
}

/// The table holds numbers only, so no text of the input can become a spreadsheet formula.
pub(super) fn write_table(outcome: &FinishedRun, out: &mut dyn Write) -> io::Result<()> {
    let names = row(outcome).into_iter().map(|(name, _)| name);
    writeln!(out, "{}", Vec::from_iter(names).join(","))?;
    for step in outcome.steps() {
        let text =
            |(_, cell): (_, Value)| if cell.is_null() { String::new() } else { cell.to_string() };
        writeln!(out, "{}", Vec::from_iter(row(&step).into_iter().map(text)).join(","))?;
    }
    Ok(())
}

/// The table as lines of text, under its headings.
pub(super) fn lines(outcome: &FinishedRun) -> Vec<String> {
    let headings = cells(outcome).into_iter().map(|(heading, _)| heading.to_lowercase());
    let mut rows = vec![Vec::from_iter(headings)];
    rows.extend(outcome.steps().map(|step| cells(&step).into_iter().map(|cell| cell.1).collect()));
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count() + 2).max();
    let widths = Vec::from_iter((0..rows[0].len()).filter_map(width));
    let line = |row: &Vec<String>| {
        row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:>width$}")).collect()
    };
    rows.iter().map(line).collect()
}

/// Each heading with its text.
fn cells(
    step @ &FinishedRun { study, plan, limits, .. }: &FinishedRun,
) -> Vec<(&'static str, String)> {
    let trip = |distance| study.radius.unit.describe(distance);
    let budget = limits.budget.filter(|_| study.sweeps_budget());
    let allowed = limits.facilities.filter(|_| step.sweeps_a_ceiling());
    let asked = [
        budget.map(|budget| ("budget", money(budget))),
        allowed.map(|most| ("allowed", figure(most as f64))),
        Some(("facilities", figure(plan.facilities.len() as f64))),
        study.searches_staff().then(|| ("servers", figure(plan.total_servers() as f64))),
        study.has_costs().then(|| ("cost", money(plan.total_cost()))),
    ];
    let (served, share) = (("served", figure(plan.served_demand)), ("share", percent(share(plan))));
    let results = match Headline::of(study, plan) {
        None => {
            let bound = ("at most", figure(plan.upper_bound));
            [served, share, bound, ("mean trip", trip(plan.mean_distance))]
        }
        Some(score) => {
            let bound = score.bound.map_or_else(|| "-".into(), |bound| score.text(bound, &trip));
            let bound = (if score.is_trip() { "at least" } else { "at most" }, bound);
            [(score.name(), score.text(score.value, &trip)), bound, served, share]
        }
    };
    asked.into_iter().flatten().chain(results).collect()
}

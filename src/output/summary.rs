//! A run's figures for other programs: `summary.json` and `sweep.csv`.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::FinishedRun;
use super::geojson::Amount;
use crate::plan::{Plan, Status};
use crate::problem::Objective;
use crate::study::Answer;

const FORMAT_VERSION: u32 = 1;

/// What it takes to repeat a run.
#[derive(Debug)]
pub(crate) struct RunSettings {
    /// The command, the demand file, and each option under its name with `_` for `-`.
    pub(crate) values: Map<String, Value>,
    /// The same, to paste into a shell.
    pub(crate) command_line: String,
}

impl FinishedRun<'_> {
    /// A sweep is optimal only if each of its plans is.
    pub(crate) fn status(&self) -> Status {
        let plans = self.sweep().unwrap_or(std::slice::from_ref(self.plan));
        if self.interrupted || plans.iter().any(|plan| plan.status == Status::Interrupted) {
            Status::Interrupted
        } else if plans.iter().all(|plan| plan.status == Status::Optimal) {
            Status::Optimal
        } else {
            Status::Feasible
        }
    }
}

pub(super) fn of(outcome: &FinishedRun) -> Value {
    let plan = outcome.plan;
    let mut summary = json!({
        "format_version": FORMAT_VERSION,
        "status": outcome.status(),
        "facilities": plan.facilities.len(),
        "served_demand": Amount(plan.served_demand),
        "total_demand": Amount(plan.total_demand),
        "upper_bound": Amount(plan.upper_bound),
        "gap": plan.gap(),
        "mean_distance": plan.mean_distance,
        "max_distance": plan.max_distance,
        "distance_unit": outcome.study.radius.unit.name(),
        "objective": plan.objective.name(),
        "objective_value": Amount(plan.objective_value),
        "objective_bound": plan.objective_bound.map(Amount),
        "objective_gap": plan.objective_gap(),
        "seconds": (outcome.seconds * 1e4).round() / 1e4,
        "seed": outcome.settings.values["seed"],
        "version": env!("CARGO_PKG_VERSION"),
        "command_line": outcome.settings.command_line,
        "settings": outcome.settings.values,
        "warnings": outcome.warnings,
    });
    if let Some(roads) = &outcome.study.travel.roads {
        summary["roads"] = json!(roads.figures());
    }
    if let Some(Answer::Target { share, fewest }) = outcome.answer {
        summary["target"] = json!({
            "share": share,
            "reached": fewest.reached,
            "proven_fewest": fewest.is_proven(),
            "at_least": fewest.reached.then_some(fewest.at_least),
            "most_demand": Amount(fewest.most_demand),
        });
    }
    if let Some(plans) = outcome.sweep() {
        let row = |plan| Value::from_iter(sweep_row(outcome, plan));
        summary["sweep"] = plans.iter().map(row).collect();
    }
    summary
}

/// The share of all demand that a plan serves.
pub(super) fn share(plan: &Plan) -> f64 {
    share_of(plan, plan.served_demand)
}

/// `amount` as a share of all demand; 0 if there is none.
pub(super) fn share_of(plan: &Plan, amount: f64) -> f64 {
    if plan.total_demand > 0.0 { amount / plan.total_demand } else { 0.0 }
}

/// Each column with its value. A sweep for the most demand served needs only the first five.
fn sweep_row(outcome: &FinishedRun, plan: &Plan) -> Vec<(&'static str, Value)> {
    let mut row = vec![
        ("facilities", json!(plan.facilities.len())),
        ("served_demand", json!(Amount(plan.served_demand))),
        ("share", json!(share(plan))),
        ("upper_bound", json!(Amount(plan.upper_bound))),
        ("mean_distance", json!(plan.mean_distance)),
    ];
    if plan.objective != Objective::Coverage || outcome.study.weight_field().is_some() {
        row.extend([
            ("max_distance", json!(plan.max_distance)),
            ("objective_value", json!(Amount(plan.objective_value))),
            ("objective_bound", json!(plan.objective_bound.map(Amount))),
        ]);
    }
    row
}

/// The table holds numbers only, so no text of the input can become a spreadsheet formula.
pub(super) fn write_sweep(
    outcome: &FinishedRun,
    plans: &[Plan],
    out: &mut dyn Write,
) -> io::Result<()> {
    let names = sweep_row(outcome, outcome.plan).into_iter().map(|(name, _)| name);
    writeln!(out, "{}", Vec::from_iter(names).join(","))?;
    for plan in plans {
        let text =
            |(_, cell): (_, Value)| if cell.is_null() { String::new() } else { cell.to_string() };
        writeln!(
            out,
            "{}",
            Vec::from_iter(sweep_row(outcome, plan).into_iter().map(text)).join(",")
        )?;
    }
    Ok(())
}

/// The numbers of facilities that an earlier sweep's summary lists; `None` for any other file.
pub(super) fn sweep_steps(summary: &Value) -> Option<Vec<usize>> {
    let step = |row: &Value| usize::try_from(row["facilities"].as_u64()?).ok();
    summary["sweep"].as_array()?.iter().map(step).collect()
}

/// Whether this is a summary of ours, rather than a file that only has the same name.
pub(super) fn is_summary(summary: &Value) -> bool {
    ["format_version", "served_demand", "upper_bound"].iter().all(|key| summary[key].is_number())
}

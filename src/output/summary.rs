//! A run's figures for other programs: `summary.json`.

use serde_json::{Map, Value, json};

use super::choice::Overload;
use super::geojson::Amount;
use super::{FinishedRun, groups, sweep};
use crate::plan::{Plan, Status};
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
    let (study, plan) = (outcome.study, outcome.plan);
    let overload = if study.is_nearest() { Overload::of(study, plan) } else { Overload::default() };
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
        "distance_unit": study.radius.unit.name(),
        "objective": plan.objective.name(),
        "objective_value": Amount(plan.objective_value),
        "objective_bound": plan.objective_bound.map(Amount),
        "objective_gap": plan.objective_gap(),
        "total_servers": plan.total_servers(),
        "total_cost": Amount(plan.total_cost()),
        "overloaded_facilities": overload.facilities,
        "overloaded_demand": Amount(overload.demand),
        "seconds": (outcome.seconds * 1e4).round() / 1e4,
        "seed": outcome.settings.values["seed"],
        "version": env!("CARGO_PKG_VERSION"),
        "command_line": outcome.settings.command_line,
        "settings": outcome.settings.values,
        "warnings": outcome.warnings,
    });
    if let Some(budget) = outcome.limits.budget {
        summary["budget"] = json!(Amount(budget));
    }
    if let Some(overload) = Overload::if_nearest(study, plan) {
        summary["if_nearest"] = json!({
            "overloaded_facilities": overload.facilities,
            "overloaded_demand": Amount(overload.demand),
            "served_demand": Amount(overload.served_demand),
        });
    }
    if study.options.group_field.is_some() {
        summary["groups"] = study.groups(plan).iter().map(groups::row).collect();
    }
    if let Some(roads) = &study.travel.roads {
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
    if outcome.sweep().is_some() {
        summary["sweep"] = sweep::rows(outcome);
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

/// Whether this is a summary of ours, rather than a file that only has the same name.
pub(super) fn is_summary(summary: &Value) -> bool {
    ["format_version", "served_demand", "upper_bound"].iter().all(|key| summary[key].is_number())
}

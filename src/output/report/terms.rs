//! The rules of choice, staff and money that a plan keeps, and their sentences.

use minijinja::{Value, context};

use super::subject::Subject;
use crate::output::choice::{self, Overload};
use crate::output::{FinishedRun, spending};
use crate::plan::Plan;
use crate::study::wording::{counted, figure};
use crate::study::{Limits, spaced};

/// The default is a plan with none of them.
#[derive(Default)]
pub(super) struct Terms {
    pub(super) limits: Limits,
    /// The plans that the bound speaks of, to follow "no".
    pub(super) rival: String,
    pub(super) is_nearest: bool,
    pub(super) may_open_fewer: bool,
    pub(super) searches_staff: bool,
    /// Whether staff is searched or paid for, so that its total matters.
    pub(super) counts_servers: bool,
    pub(super) total_servers: Option<u32>,
    pub(super) has_costs: bool,
    pub(super) min_load: Option<f64>,
    /// As it was typed.
    min_spacing: Option<String>,
    /// What happens when people go to the nearest, or would happen if they did.
    choice: Option<String>,
    /// Whether that overloads any facility.
    pub(super) choice_overloads: bool,
    spending: Option<String>,
}

impl Terms {
    pub(super) fn of(outcome: &FinishedRun) -> Self {
        let (study, rules) = (outcome.study, &outcome.study.options.rules);
        Self {
            limits: outcome.limits,
            rival: outcome.rival(),
            is_nearest: study.is_nearest(),
            may_open_fewer: rules.may_open_fewer(),
            searches_staff: study.searches_staff(),
            counts_servers: study.searches_staff() || rules.server_cost.is_some(),
            total_servers: rules.total_servers,
            has_costs: study.has_costs(),
            min_load: rules.min_load,
            min_spacing: rules.min_spacing.as_ref().map(|typed| spaced(&typed.text)),
            choice: choice::overloaded(outcome).or_else(|| choice::if_nearest(outcome)),
            choice_overloads: Overload::of(study, outcome.plan).facilities > 0,
            spending: spending::sentence(outcome),
        }
    }

    /// Whether something else than the number asked for keeps more facilities from opening.
    pub(super) fn opens_fewer(&self, plan: &Plan) -> bool {
        self.may_open_fewer
            && self.limits.facilities.is_none_or(|most| plan.facilities.len() < most)
    }

    fn fewer(&self, plan: &Plan) -> Option<String> {
        let most = self.limits.facilities.filter(|_| self.opens_fewer(plan))?;
        let rule = match (self.limits.budget, self.min_load) {
            (Some(_), Some(_)) => "the budget and the least load",
            (Some(_), None) => "the budget",
            _ => "the least load",
        };
        Some(format!(
            "Up to {} could open, but no plan with more than {} was found that keeps to {rule} and \
             does better.",
            counted(most, "facility", "facilities"),
            figure(plan.facilities.len() as f64)
        ))
    }

    fn floors(&self, plan: &Plan) -> Option<String> {
        let load = self.min_load.map(|least| format!("serves at least {}", figure(least)));
        let spacing = (self.min_spacing.as_ref())
            .map(|least| format!("is at least {least} from every other, in a straight line"));
        let floors = Vec::from_iter(load.into_iter().chain(spacing));
        let new =
            if plan.facilities.iter().any(|facility| facility.required) { "new " } else { "" };
        (!floors.is_empty()).then(|| format!("Each {new}facility {}.", floors.join(" and ")))
    }
}

pub(super) fn section(Subject { plan, terms, .. }: &Subject) -> Value {
    let rules = [terms.spending.clone(), terms.floors(plan), terms.fewer(plan)];
    // Odd pieces are the options that the sentence names, which must not break at their hyphens.
    let choice = terms.choice.as_deref().map(|sentence| {
        let marked = ["--allocation nearest", "--split-demand"]
            .iter()
            .fold(sentence.to_owned(), |text, flag| text.replace(flag, &format!("`{flag}`")));
        Value::from_iter(marked.split('`').map(str::to_owned))
    });
    context! {
        rules => Vec::from_iter(rules.into_iter().flatten()).join(" "),
        choice,
        choice_overloads => terms.choice_overloads,
        is_nearest => terms.is_nearest,
    }
}

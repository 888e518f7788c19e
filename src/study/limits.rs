//! The number of facilities and the budget of each plan that a question asks for.

use super::budget::Budget;
use super::{Question, Study};

/// What one plan was asked to keep to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Limits {
    /// Required ones included. With a budget or a least load, the plan may open fewer.
    pub(crate) facilities: Option<usize>,
    pub(crate) budget: Option<f64>,
}

impl Question {
    /// For each plan of a sweep, what the question itself asks of it. Empty for any other question.
    pub(crate) fn steps(&self) -> Vec<Limits> {
        match self {
            Self::Sweep(range) => range
                .clone()
                .map(|count| Limits { facilities: Some(count), budget: None })
                .collect(),
            Self::BudgetSweep { budgets, most } => {
                budgets.iter().map(|&sum| Limits { facilities: *most, budget: Some(sum) }).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Study<'_> {
    /// One for each plan that was asked for. An interrupted sweep has fewer plans.
    pub(crate) fn limits(&self) -> Vec<Limits> {
        let budget = self.options.rules.budget.as_ref().and_then(Budget::sum);
        let facilities = match self.question {
            Question::Solve(facilities) => Some(facilities),
            Question::New(new) => Some(self.required_sites() + new),
            Question::Afford | Question::Target(_) | Question::Evaluate => None,
            Question::Sweep(_) | Question::BudgetSweep { .. } => {
                let steps = self.question.steps().into_iter();
                return steps
                    .map(|step| Limits { budget: step.budget.or(budget), ..step })
                    .collect();
            }
        };
        vec![Limits { facilities, budget }]
    }

    pub(crate) fn sweeps_budget(&self) -> bool {
        matches!(self.question, Question::BudgetSweep { .. })
    }

    pub(super) fn required_sites(&self) -> usize {
        self.sites.iter().filter(|site| site.required).count()
    }

    /// The number of facilities for the planner. A mere ceiling may lie above the number of sites.
    pub(super) fn openable(&self, asked: Option<usize>) -> usize {
        match asked {
            Some(most) if self.options.rules.may_open_fewer() => most.min(self.sites.len()),
            asked => asked.unwrap_or(self.sites.len()),
        }
    }
}

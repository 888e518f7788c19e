//! Telling the caller how a run stands.

use std::time::Instant;

use super::Progress;
use super::run::{Run, Task};
use crate::bound::Bounds;
use crate::problem::Units;
use crate::search::{Outcome, Standing};

/// The share of a task's progress that its searches and proofs report. The rest is the closing of
/// its plan.
const SEARCH_PROGRESS: f64 = 0.94;

/// The share of the run that is done, and when the present task began.
pub(super) struct Done {
    fraction: f64,
    task_began: Instant,
}

impl Done {
    pub(super) fn new() -> Self {
        Self { fraction: 0.0, task_began: Instant::now() }
    }
}

impl Run<'_> {
    /// Under a time limit, the time that has passed takes the place of `fraction`.
    pub(super) fn report_part(
        &self,
        task: &Task,
        fraction: f64,
        standing: Standing,
        gap: Option<f64>,
    ) {
        self.report(task, standing, gap, |done| match task.clock.deadline {
            Some(deadline) => {
                let time = deadline.saturating_duration_since(done.task_began);
                done.task_began.elapsed().div_duration_f64(time)
            }
            None => fraction * SEARCH_PROGRESS,
        });
    }

    /// Ends a task.
    pub(super) fn report_outcome(&self, task: &Task, outcome: &Outcome) {
        if self.settings.on_progress.is_none() {
            return;
        }
        let standing = self.standing(outcome);
        let gap = self.gap(standing.served, standing.value.unwrap_or(0.0), outcome.bounds);
        self.report(task, standing, gap, |done| {
            done.task_began = Instant::now();
            1.0
        });
    }

    pub(super) fn standing(&self, Outcome { solution, bounds, .. }: &Outcome) -> Standing {
        let value = (!self.problem.counts_heads()).then(|| self.problem.value(solution));
        Standing { served: solution.served(), bound: bounds.served, value }
    }

    /// A later search starts out behind the plan that is known.
    pub(super) fn better_standing(&self, new: Standing, known: Standing) -> Standing {
        let rank = |Standing { served, value, .. }: Standing| match value {
            Some(value) if self.problem.objective.is_about_trips() => (served, -value),
            Some(value) => (0, value),
            None => (served, 0.0),
        };
        let has_news = new.value.is_some() == known.value.is_some() && rank(new) > rank(known);
        Standing { bound: new.bound.min(known.bound), ..if has_news { new } else { known } }
    }

    /// That of the demand served, for as long as that comes first and is not proven.
    pub(super) fn gap(&self, served: Units, value: f64, bounds: Bounds) -> Option<f64> {
        let problem = &self.problem;
        let is_open = problem.objective.is_about_trips() && !bounds.is_served_by(problem, served);
        let (value, bound) = match problem.counts_heads() || is_open {
            true => (served as f64, bounds.served as f64),
            false => (value, bounds.objective?),
        };
        Some(if value == bound { 0.0 } else { (value - bound).abs() / value.max(bound) })
    }

    fn report(
        &self,
        task: &Task,
        standing: Standing,
        gap: Option<f64>,
        fraction: impl FnOnce(&mut Done) -> f64,
    ) {
        let (Some(observer), Ok(mut done)) = (&self.settings.on_progress, self.done.lock()) else {
            return;
        };
        let part = fraction(&mut done).min(1.0) * (task.span.end - task.span.start);
        done.fraction = done.fraction.max(task.span.start + part);
        let amount = |units| self.problem.scale.amount(units);
        observer(Progress {
            fraction: done.fraction,
            facilities: task.facilities,
            served_demand: amount(standing.served),
            upper_bound: amount(standing.bound),
            objective_value: standing.value,
            gap,
        });
    }
}

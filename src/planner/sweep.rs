//! Demand served against the number of facilities, or against the budget.

use super::run::{Run, Task};
use super::validate::validate_count;
use crate::bound::Bounds;
use crate::error::Result;
use crate::plan::Plan;
use crate::problem::{Solution, Units};

/// A sweep spends about the effort of this many single searches, since each step starts well.
const FULL_SEARCHES: f64 = 3.0;
/// Each step gets at least this share of a single search's effort.
const LEAST_EFFORT: f64 = 0.05;

impl Run<'_> {
    /// Each step starts from the plan before it, and falls back on that plan if it finds no better.
    /// A question is a number of facilities, and perhaps a budget.
    pub(super) fn sweep(&mut self, questions: Vec<(usize, Option<f64>)>) -> Result<Vec<Plan>> {
        let steps = questions.len();
        let mut plans: Vec<Plan> = Vec::new();
        let mut figures = Vec::new();
        let mut last: Option<Solution> = None;
        for (step, (facilities, budget)) in questions.into_iter().enumerate() {
            budget.into_iter().for_each(|budget| self.problem.rules.set_budget(budget));
            let facilities = validate_count(&self.problem, facilities)?;
            let outcome = self.search(&Task {
                facilities,
                start: last.as_ref(),
                target: None,
                effort: (FULL_SEARCHES / steps as f64).clamp(LEAST_EFFORT, 1.0),
                clock: self.clock.share(1.0 / (steps - step) as f64),
                span: step as f64 / steps as f64..(step + 1) as f64 / steps as f64,
            });
            plans.push(self.plan(facilities, &outcome)?);
            figures.push((outcome.solution.served(), outcome.bounds.served));
            last = Some(outcome.solution);
            if self.clock.is_interrupted() {
                break;
            }
        }
        // What more facilities cannot serve, fewer cannot either; unless each one more must be
        // staffed, kept apart, or can be overloaded.
        if !self.problem.rules.are_plain() && !self.problem.rules.opens_fewer {
            return Ok(plans);
        }
        let mut bound = Units::MAX;
        for (plan, (served, own_bound)) in plans.iter_mut().zip(figures).rev() {
            bound = bound.min(own_bound);
            plan.prove(&self.problem, served, Bounds { served: bound, objective: None })?;
        }
        Ok(plans)
    }
}

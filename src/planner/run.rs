//! One call of the library: a problem, its simple bound, and the searches made on it.

use std::ops::Range;
use std::sync::Mutex;
use std::time::Instant;

use super::twins::Opens;
use super::validate::require_heads;
use super::{Algorithm, Progress, Scenario, Search};
use crate::bound::SimpleBound;
use crate::clock::Clock;
use crate::error::{Error, Result};
use crate::plan::{self, Plan, Status};
use crate::problem::{Problem, Solution, Units};
use crate::search::{Outcome, Request, Standing, classic, tuned};

/// The share of the progress that a search reports itself. The rest is the closing of its plan.
const SEARCH_PROGRESS: f64 = 0.94;
/// Seconds for each point that settling and checking a plan take, which no clock can cut short.
const CLOSING_SECONDS_A_POINT: f64 = 1.5e-6;

pub(super) struct Run<'a> {
    pub(super) problem: Problem,
    pub(super) simple: SimpleBound,
    pub(super) clock: Clock<'a>,
    settings: &'a Search,
    fraction_done: Mutex<f64>,
}

/// One search of a run.
pub(super) struct Task<'a> {
    pub(super) facilities: usize,
    pub(super) start: Option<&'a Solution>,
    /// Search only to learn whether this much can be served.
    pub(super) target: Option<Units>,
    pub(super) clock: Clock<'a>,
    /// Its share of the usual effort.
    pub(super) effort: f64,
    /// Its part of the run's progress.
    pub(super) span: Range<f64>,
}

impl<'a> Run<'a> {
    /// Calls `work` on the threads that `settings` allow.
    pub(super) fn with<T: Send>(
        scenario: &Scenario,
        opens: Opens,
        settings: &'a Search,
        work: impl FnOnce(&mut Run<'a>) -> Result<T> + Send,
    ) -> Result<T> {
        settings.validate()?;
        let closing = std::time::Duration::from_secs_f64(
            CLOSING_SECONDS_A_POINT * scenario.points.len() as f64,
        );
        let deadline = settings
            .time_limit
            .and_then(|limit| Instant::now().checked_add(limit.saturating_sub(closing)));
        let clock = Clock { deadline, interrupt: settings.interrupt.as_deref() };
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(settings.threads.unwrap_or(0)).build();
        let pool = pool.map_err(|error| {
            Error::Failed(format!("cannot start the worker threads: {error}; ask for fewer"))
        })?;
        pool.install(|| {
            let problem = scenario.problem(opens)?;
            if settings.algorithm == Algorithm::Classic {
                require_heads(&problem, "the classic algorithm")?;
            }
            if settings.stop_at.is_some() {
                require_heads(&problem, "a demand to stop at")?;
            }
            let simple = SimpleBound::new(&problem);
            work(&mut Run { problem, simple, clock, settings, fraction_done: Mutex::new(0.0) })
        })
    }

    /// The task of a run that has no other.
    pub(super) fn only_task(&self, facilities: usize) -> Task<'a> {
        Task {
            facilities,
            start: None,
            target: None,
            clock: self.clock,
            effort: 1.0,
            span: 0.0..1.0,
        }
    }

    pub(super) fn search(&self, task: &Task) -> Outcome {
        let (problem, settings) = (&self.problem, self.settings);
        let began = Instant::now();
        let time = task.clock.time_left();
        let report = |fraction: f64, standing: Standing| {
            let fraction = time
                .map_or(fraction * SEARCH_PROGRESS, |time| began.elapsed().div_duration_f64(time));
            self.report(task, fraction, standing);
        };
        let stop_at = settings.stop_at.map_or(Units::MAX, |demand| problem.scale.ceil(demand));
        let request = Request {
            facilities: task.facilities,
            bound: self.simple.with(task.facilities),
            start: task.start,
            stop_at,
            target: task.target,
            effort: task.effort,
            seed: settings.seed,
            colony_size: settings.colony_size,
            patience: settings.patience,
            without: settings.without,
            clock: task.clock,
            fills_time: time.is_some(),
            report: &report,
        };
        let outcome = match settings.algorithm {
            Algorithm::Tuned => tuned(problem, &request),
            Algorithm::Classic => classic::search(problem, &request),
        };
        let Outcome { solution, bounds, .. } = &outcome;
        let value = (!problem.counts_heads()).then(|| problem.value(solution));
        self.report(task, 1.0, Standing { served: solution.served(), bound: bounds.served, value });
        outcome
    }

    pub(super) fn plan(&self, facilities: usize, outcome: &Outcome) -> Result<Plan> {
        let mut plan = plan::build(
            &self.problem,
            &outcome.solution,
            facilities,
            outcome.bounds,
            &self.simple.too_large,
        )?;
        plan.searched_radius = outcome.narrowed_to;
        if self.clock.is_interrupted() {
            plan.status = Status::Interrupted;
        }
        Ok(plan)
    }

    fn report(&self, task: &Task, fraction: f64, standing: Standing) {
        let (Some(observer), Ok(mut done)) =
            (&self.settings.on_progress, self.fraction_done.lock())
        else {
            return;
        };
        *done = done.max(task.span.start + fraction.min(1.0) * (task.span.end - task.span.start));
        let amount = |units| self.problem.scale.amount(units);
        observer(Progress {
            fraction: *done,
            facilities: task.facilities,
            served_demand: amount(standing.served),
            upper_bound: amount(standing.bound),
            objective_value: standing.value,
        });
    }
}

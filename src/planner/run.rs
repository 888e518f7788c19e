//! One call of the library: a problem, its simple bound, and the searches made on it.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::progress::Done;
use super::twins::Opens;
use super::validate::require_heads;
use super::{Algorithm, Scenario, Search};
use crate::bound::{Bounds, SimpleBound};
use crate::clock::Clock;
use crate::error::{Error, Result, invalid};
use crate::plan::{self, Plan, Status};
use crate::problem::{Problem, Solution, Units};
use crate::search::{Outcome, Request, Standing, classic, finish, tuned};

/// Seconds for each point that settling and checking a plan take, which no clock can cut short.
const CLOSING_SECONDS_A_POINT: f64 = 1.5e-6;

pub(super) struct Run<'a> {
    pub(super) problem: Problem,
    pub(super) simple: SimpleBound,
    pub(super) clock: Clock<'a>,
    pub(super) settings: &'a Search,
    pub(super) done: Mutex<Done>,
    /// Whether the last task was to be proven, and its model would not fit in memory.
    pub(super) is_too_large: AtomicBool,
}

/// One question of a run.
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

/// One search of a task.
#[derive(Clone)]
pub(super) struct Stage<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) clock: Clock<'a>,
    pub(super) fills_time: bool,
    pub(super) effort: f64,
    /// Whether an earlier stage ran the same search, whose random choices it must not repeat.
    pub(super) is_repeat: bool,
    /// In place of those of the settings.
    pub(super) colony_size: Option<usize>,
    pub(super) patience: Option<usize>,
    /// Its part of the task's progress.
    pub(super) span: Range<f64>,
}

impl<'a> Stage<'a> {
    /// The search of a task that has no other.
    pub(super) fn of(task: &'a Task<'a>) -> Self {
        let Task { clock, effort, .. } = *task;
        let fills_time = clock.deadline.is_some();
        Self {
            task,
            clock,
            fills_time,
            effort,
            is_repeat: false,
            colony_size: None,
            patience: None,
            span: 0.0..1.0,
        }
    }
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
        if settings.prove && settings.algorithm == Algorithm::Classic {
            return Err(invalid!(
                "--algorithm classic is the colony as published, and makes no proofs; leave out \
                 --prove, or use --algorithm tuned"
            ));
        }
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
            let (done, is_too_large) = (Mutex::new(Done::new()), AtomicBool::new(false));
            work(&mut Run { problem, simple, clock, settings, done, is_too_large })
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

    /// One search by the colony. What is `known` is its start, and the result is no worse.
    pub(super) fn forage(&self, stage: &Stage, known: Option<Outcome>) -> Outcome {
        let (problem, task, span) = (&self.problem, stage.task, &stage.span);
        let floor = known.as_ref().map(|known| (self.standing(known), known.bounds));
        let report = |fraction: f64, standing: Standing| {
            let standing = floor.map_or(standing, |floor| self.better_standing(standing, floor.0));
            let objective = floor.and_then(|floor| floor.1.objective);
            let bounds = Bounds { served: standing.bound, objective };
            let gap = self.gap(standing.served, standing.value.unwrap_or(0.0), bounds);
            self.report_part(task, span.start + fraction * (span.end - span.start), standing, gap);
        };
        let mut request = Request { report: &report, ..self.request(stage) };
        if let Some(known) = &known {
            request.bound = known.bounds.served;
            request.start = Some(&known.solution).filter(|plan| !plan.sites.is_empty());
        }
        let outcome = match self.settings.algorithm {
            Algorithm::Tuned => tuned(problem, &request),
            Algorithm::Classic => classic::search(problem, &request),
        };
        let Some(known) = known else { return outcome };
        Outcome {
            bounds: outcome.bounds.tightened(known.bounds, problem.objective),
            solution: problem.better(outcome.solution, known.solution),
            narrowed_to: outcome.narrowed_to,
        }
    }

    /// Shortens the travel of a plan, unless there is only a target to meet.
    pub(super) fn finish(&self, task: &Task, plan: Solution) -> Solution {
        let stage = Stage { fills_time: false, ..Stage::of(task) };
        match task.target {
            None if !plan.sites.is_empty() => finish(&self.problem, &self.request(&stage), plan),
            _ => plan,
        }
    }

    pub(super) fn stop_at(&self) -> Units {
        self.settings.stop_at.map_or(Units::MAX, |demand| self.problem.scale.ceil(demand))
    }

    fn request<'r>(&'r self, stage: &Stage<'r>) -> Request<'r> {
        let (task, settings) = (stage.task, self.settings);
        Request {
            facilities: task.facilities,
            bound: self.simple.with(task.facilities),
            start: task.start,
            stop_at: self.stop_at(),
            target: task.target,
            effort: stage.effort,
            seed: if stage.is_repeat { settings.seed.swap_bytes() ^ 1 } else { settings.seed },
            colony_size: stage.colony_size.or(settings.colony_size),
            patience: stage.patience.or(settings.patience),
            without: settings.without,
            clock: stage.clock,
            fills_time: stage.fills_time,
            report: &|_, _| (),
        }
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
        plan.is_too_large_to_prove =
            self.is_too_large.load(Ordering::Relaxed) && plan.status != Status::Optimal;
        if self.clock.is_interrupted() {
            plan.status = Status::Interrupted;
        }
        Ok(plan)
    }
}

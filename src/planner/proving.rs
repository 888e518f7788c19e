//! Searches and proofs in turn, on one task.
//!
//! A small problem gets a brief search first, since a proof from there often takes less than the
//! colony's patience. Under a time limit the proof comes early, and the colony has the rest.

use std::cell::Cell;
use std::ops::Range;
use std::sync::atomic::Ordering;

use super::Algorithm;
use super::run::{Run, Stage, Task};
use crate::bound::Bounds;
use crate::clock::Clock;
use crate::problem::{Objective, Solution};
use crate::prove::{Attempt, Proof, is_within_reach};
use crate::search::{Outcome, Standing};

/// The most points for which a brief search comes first, and its effort, colony and patience.
const FEW_POINTS: usize = 1_000;
const BRIEF_EFFORT: f64 = 0.05;
const BRIEF_COLONY: usize = 2;
const BRIEF_PATIENCE: usize = 2;
/// The most of a time limit for the search before a proof; more if the proof may take all the rest.
const FIRST_SHARE: f64 = 0.1;
const FIRST_SHARE_TO_PROVE: f64 = 0.3;
/// The proof's share of the time left. Where capacities bind, its bound gains for longer, and the
/// colony for less long.
const PROOF_SHARE: f64 = 0.15;
const PROOF_SHARE_WITH_CAPACITY: f64 = 0.55;
/// The share that a proof to the end leaves for shortening travel.
const FINISHING_SHARE: f64 = 0.03;
/// The proof's effort for each second that it has.
const EFFORT_A_SECOND: f64 = 4.0;
/// The progress at which the brief search and its proof end, and at which the last proof begins.
const BRIEF_PROGRESS: f64 = 0.02;
const BRIEF_PROOF_PROGRESS: f64 = 0.1;
const SEARCH_PROGRESS: f64 = 0.9;
const SEARCH_PROGRESS_TO_PROVE: f64 = 0.3;

impl Run<'_> {
    /// The best plan and bounds that searches and proofs come to.
    pub(super) fn search(&self, task: &Task) -> Outcome {
        let outcome = match self.proof_terms(task) {
            Some((effort, share)) => self.search_and_prove(task, effort, share),
            None => self.forage(&Stage::of(task), None),
        };
        self.report_outcome(task, &outcome);
        outcome
    }

    /// The effort of a proof and its share of a time limit, if one is worth trying.
    fn proof_terms(&self, task: &Task) -> Option<(f64, f64)> {
        let (problem, settings) = (&self.problem, self.settings);
        let share = if problem.capacity_binds { PROOF_SHARE_WITH_CAPACITY } else { PROOF_SHARE };
        let (effort, share) = match task.clock.time_left() {
            _ if settings.prove => (f64::INFINITY, 1.0 - FINISHING_SHARE),
            Some(time) => (EFFORT_A_SECOND * share * time.as_secs_f64(), share),
            None => (task.effort, share),
        };
        let is_tried = settings.algorithm == Algorithm::Tuned
            && is_within_reach(problem, task.facilities, effort);
        self.is_too_large.store(settings.prove && !is_tried, Ordering::Relaxed);
        is_tried.then_some((effort, share))
    }

    fn search_and_prove(&self, task: &Task, effort: f64, share: f64) -> Outcome {
        let (problem, prove, whole) = (&self.problem, self.settings.prove, Stage::of(task));
        let is_timed = task.clock.deadline.is_some();
        let early = || Stage {
            clock: task.clock.share(if prove { FIRST_SHARE_TO_PROVE } else { FIRST_SHARE }),
            fills_time: false,
            ..whole.clone()
        };
        let mut known: Option<Outcome> = None;
        let mut searched = 0.0;
        if self.starts_briefly() {
            let (colony_size, patience) = (Some(BRIEF_COLONY), Some(BRIEF_PATIENCE));
            let (effort, span) = (BRIEF_EFFORT * task.effort, 0.0..BRIEF_PROGRESS);
            let brief =
                self.forage(&Stage { effort, colony_size, patience, span, ..early() }, None);
            let span = BRIEF_PROGRESS..BRIEF_PROOF_PROGRESS;
            let outcome = self.prove(task, brief, task.effort, task.clock.share(PROOF_SHARE), span);
            if self.is_settled(task, &outcome) || task.clock.is_up() {
                return outcome;
            }
            (known, searched) = (Some(outcome), BRIEF_PROOF_PROGRESS);
        }

        let tried: Option<Solution> = known.as_ref().map(|known| known.solution.clone());
        let proving = if prove { SEARCH_PROGRESS_TO_PROVE } else { SEARCH_PROGRESS };
        let first = Stage { span: searched..proving, ..early() };
        let mut outcome = self.forage(&first, known);
        let was_hurried = first.clock.is_up();
        let has_gained = tried.is_none_or(|old| problem.compare(&outcome.solution, &old).is_gt());
        if has_gained || effort > task.effort {
            outcome = self.prove(task, outcome, effort, task.clock.share(share), proving..1.0);
        }
        if !self.is_settled(task, &outcome) && is_timed && !task.clock.is_up() {
            outcome = self.forage(&Stage { is_repeat: true, ..whole }, Some(outcome));
        } else if was_hurried {
            outcome.solution = self.finish(task, outcome.solution);
        }
        outcome
    }

    fn starts_briefly(&self) -> bool {
        let problem = &self.problem;
        problem.points.len() <= FEW_POINTS
            && problem.rules.are_plain()
            && !problem.capacity_binds
            && problem.objective != Objective::Farthest
    }

    /// Whether the plan is proven best, or is all that was asked for.
    fn is_settled(&self, task: &Task, outcome: &Outcome) -> bool {
        let (problem, served, bounds) = (&self.problem, outcome.solution.served(), outcome.bounds);
        let serves_most = bounds.is_served_by(problem, served);
        let is_best = !outcome.solution.sites.is_empty()
            && match problem.objective {
                _ if problem.counts_heads() => serves_most,
                objective if objective.is_about_trips() && !serves_most => false,
                _ => bounds.is_met_by(problem.value(&outcome.solution)),
            };
        let is_decided = task.target.is_some_and(|units| served >= units || bounds.served < units);
        is_best || is_decided || served >= self.stop_at()
    }

    fn prove(
        &self,
        task: &Task,
        known: Outcome,
        effort: f64,
        clock: Clock,
        span: Range<f64>,
    ) -> Outcome {
        let problem = &self.problem;
        let may_cost_less = problem.rules.cost_varies && task.target.is_none();
        let has_enough = known.solution.served() >= self.stop_at();
        if clock.is_up() || has_enough || (self.is_settled(task, &known) && !may_cost_less) {
            return known;
        }
        // It is as far along as its gap has closed.
        let first_gap = Cell::new(0.0f64);
        let report = |served, value, bounds: Bounds| {
            let gap = self.gap(served, value, bounds);
            first_gap.set(first_gap.get().max(gap.unwrap_or(0.0)));
            let closed = gap.map_or(0.0, |gap| (1.0 - gap / first_gap.get()).max(0.0));
            let value = (!problem.counts_heads()).then_some(value);
            let standing = Standing { served, bound: bounds.served, value };
            self.report_part(task, span.start + closed * (span.end - span.start), standing, gap);
        };
        let Task { facilities, target, .. } = *task;
        let attempt =
            Attempt { facilities, target, enough: self.stop_at(), effort, clock, report: &report };
        let Proof { mut plan, bounds, is_new, is_too_large, .. } =
            Proof::of(problem, &attempt, known.solution, known.bounds);
        self.is_too_large.store(is_too_large && effort.is_infinite(), Ordering::Relaxed);
        if is_new {
            plan = self.finish(task, plan);
        }
        Outcome { solution: plan, bounds, ..known }
    }
}

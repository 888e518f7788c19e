//! How long the tuned colony forages: the stopping rule, and the progress that it reports.

use std::ops::Range;

use super::colony::{Colony, FoodSource};
use super::{Request, Standing};
use crate::clock::Clock;
use crate::problem::{Problem, Score, SiteId, Solution};

/// A small problem has few plans to try: its patience is at most this many generations a point,
/// but enough for one restart.
const PATIENCE_A_POINT: usize = 3;
const LEAST_PATIENCE: f64 = 40.0;
/// Or this share of the usual patience, where that is short.
const LEAST_PATIENCE_SHARE: f64 = 0.25;
/// A source's work in a generation, for each point in range of each facility, and at most.
/// More lets sources improve further on their own before they learn from each other.
const WORK_A_PAIR: usize = 1_000;
const MOST_WORK: usize = 200_000_000;
/// A generation's fixed cost for each facility, in points.
const FACILITY_POINTS: usize = 16;
/// The first generations double up from this fraction of the work, so easy problems end early.
const WARM_UP: usize = 64;
/// The work of a search that goes on gaining, unless a time limit or a patience is given.
const BUDGET: f64 = 2e10;
const BUDGET_A_POINT: f64 = 4e4;
/// Where candidates are fewer than this and than the points, there is less to search, and the
/// budget shrinks with them, down to the least share.
const MANY_SITES: usize = 2_000;
const LEAST_SHARE: f64 = 0.3;
/// The share of the gap to the bound that a thrifty phase must close within its patience.
const LEAST_GAIN: f64 = 0.01;
/// The part of the progress that comes before the first phase.
pub(super) const PRESOLVE_PROGRESS: f64 = 0.15;

pub(super) struct Phase<'a> {
    problem: &'a Problem,
    request: &'a Request<'a>,
    /// A plan with this score ends it.
    pub(super) goal: Score,
    pub(super) clock: Clock<'a>,
    /// Whether it goes on until the time limit, however long it has stalled.
    pub(super) fills_time: bool,
    /// It counts as stalled until its gains close this share of the gap to the goal.
    least_gain: f64,
    /// Its part of the search's effort and progress.
    span: Range<f64>,
}

impl<'a> Phase<'a> {
    pub(super) fn new(problem: &'a Problem, request: &'a Request<'a>, goal: Score) -> Self {
        let Request { clock, fills_time, .. } = *request;
        Self { problem, request, goal, clock, fills_time, least_gain: 0.0, span: 0.0..1.0 }
    }

    /// For a goal that is a close bound: small gains no longer keep the search going.
    pub(super) fn thrifty(self) -> Self {
        let least_gain = if self.request.patience.is_some() { 0.0 } else { LEAST_GAIN };
        Self { least_gain, ..self }
    }

    /// Takes the first `share` of this phase as one of its own.
    pub(super) fn split_off(&mut self, share: f64) -> Self {
        let span = self.span.start..self.fraction(share);
        self.span.start = span.end;
        Self { clock: self.clock.share(share), span, ..*self }
    }

    /// Its part of the search's effort.
    pub(super) fn share(&self) -> f64 {
        self.span.end - self.span.start
    }

    pub(super) fn is_over(&self, score: Score) -> bool {
        score >= self.goal || self.clock.is_up()
    }

    /// `listed` counts a site's points. `incumbent` sees each new best source with its nectar, and
    /// says how the best plan so far scores and stands.
    pub(super) fn run<S: FoodSource>(
        &self,
        colony: &mut Colony<S>,
        listed: impl Fn(SiteId) -> usize,
        usual_patience: usize,
        mut incumbent: impl FnMut(&Solution, Score) -> (Score, Standing),
    ) {
        colony.without = self.request.without;
        let (request, points) = (self.request, self.problem.points.len());
        let (patience, budget) = match request.patience {
            Some(given) => (given as f64, f64::INFINITY),
            None => {
                let patience = usual_patience.min(PATIENCE_A_POINT * points) as f64;
                let choice = self.problem.sites.len() as f64 / points.min(MANY_SITES) as f64;
                let budget =
                    BUDGET * choice.clamp(LEAST_SHARE, 1.0) + BUDGET_A_POINT * points as f64;
                let share = request.effort * self.share();
                let least = LEAST_PATIENCE.min(LEAST_PATIENCE_SHARE * usual_patience as f64);
                ((patience * request.effort).max(least), budget * share)
            }
        };
        let pairs = |&site| listed(site) + FACILITY_POINTS;
        let pairs: usize = colony.best.sites.iter().map(pairs).sum();
        // Under rules the best plan may have no facility yet.
        let pairs = pairs.max(FACILITY_POINTS * request.facilities.max(1));
        let full_work = pairs.saturating_mul(WORK_A_PAIR).min(MOST_WORK);

        let (mut work, mut spent, mut stalled) = (full_work / WARM_UP, 0.0, 0.0);
        let (mut score, mut standing) = incumbent(&colony.best, colony.best_nectar);
        let mut mark = colony.best_nectar;
        loop {
            let done = f64::max(stalled / patience, spent / budget);
            let progress = (1.0 - PRESOLVE_PROGRESS) * self.fraction(done.min(1.0));
            (request.report)(PRESOLVE_PROGRESS + progress, standing);
            let is_spent = done >= 1.0 && !self.fills_time;
            if is_spent || colony.best_nectar >= colony.goal || self.is_over(score) {
                return;
            }
            let before = colony.best_nectar;
            colony.generation(work, self.clock);
            spent += work as f64 * colony.size() as f64;
            // The usual patience counts whole generations, which the first few are not.
            stalled +=
                if request.patience.is_some() { 1.0 } else { work as f64 / full_work as f64 };
            work = full_work.min(2 * work);
            if colony.best_nectar > before {
                (score, standing) = incumbent(&colony.best, colony.best_nectar);
                if self.pays(mark, colony.best_nectar, colony.goal) {
                    (mark, stalled) = (colony.best_nectar, 0.0);
                }
            }
        }
    }

    fn pays(&self, from: Score, to: Score, goal: Score) -> bool {
        let part = |score: Score| if to.served > from.served { score.served } else { score.saving };
        let beyond = |score| part(score) as f64 - part(from) as f64;
        beyond(to) >= self.least_gain * beyond(goal)
    }

    fn fraction(&self, share: f64) -> f64 {
        self.span.start + share * self.share()
    }
}

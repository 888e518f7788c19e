//! One question to the prices and then to the solver: does any plan gain so much?

use std::sync::Arc;

use super::Proof;
use super::dominance::close_dominated;
use super::gains::{Aim, Gains};
use super::model::{Model, sites_are_free};
use super::solver::{self, Limits, News};
use crate::bound::AssignmentRelaxation;
use crate::problem::Money;

/// A model of so few trips is solved sooner than the prices could shrink it further.
const FEW_PAIRS: usize = 8_000;

/// What a step looks for.
#[derive(Clone, Copy)]
pub(super) enum Wanted {
    /// The plan that gains most, if that is better than the one in hand.
    Best,
    /// Any plan that gains this much.
    Any(f64),
    /// The cheapest that is as good as the one in hand, if it costs less than this.
    Cheaper(Money),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Answer {
    /// There is no such plan, or no further one.
    None,
    /// The solver is done, but its plan gained less once it was rebuilt.
    Inexact,
    Open,
}

impl Proof<'_> {
    /// Keeps each better plan and bound on the way.
    pub(super) fn step(&mut self, gains: &mut Gains, wanted: Wanted) -> Answer {
        let answer = self.answer(gains, wanted);
        if matches!((answer, wanted), (Answer::None, Wanted::Best)) {
            self.note(gains, gains.of(self.problem, &self.plan) + gains.doubt());
        }
        answer
    }

    fn answer(&mut self, gains: &mut Gains, wanted: Wanted) -> Answer {
        let (problem, own) = (self.problem, gains.of(self.problem, &self.plan));
        let least = match wanted {
            Wanted::Best => own + gains.step,
            Wanted::Any(gain) => gain,
            Wanted::Cheaper(_) => own,
        };
        if sites_are_free(problem, gains) && !matches!(gains.aim, Aim::Travel { .. }) {
            close_dominated(&mut gains.assignment, self.attempt.clock);
        }
        if self.rules_out(gains, least) {
            return Answer::None;
        }
        if sites_are_free(problem, gains) {
            close_dominated(&mut gains.assignment, self.attempt.clock);
        }
        if self.attempt.clock.is_up() || self.budget.solving <= 0.0 {
            return Answer::Open;
        }
        self.solve(gains, wanted, least)
    }

    /// Whether prices show that no plan gains `least`. If not, they shrink `gains` to the plans
    /// that might.
    pub(super) fn rules_out(&mut self, gains: &mut Gains, least: f64) -> bool {
        let (problem, clock, floor) = (self.problem, self.attempt.clock, least - gains.step / 2.0);
        let mut relaxation = AssignmentRelaxation::new(problem, &gains.assignment, floor);
        let most_work = self.budget.pricing;
        relaxation.descend(most_work, clock, |bound| self.note(gains, bound.max(least)));
        // Under other rules the bound is loose for what it leaves out, whatever is added.
        let is_small = !problem.capacity_binds && relaxation.pairs() <= FEW_PAIRS;
        if problem.rules.are_plain() && !is_small {
            relaxation.tighten(most_work, clock, |bound| self.note(gains, bound.max(least)));
        }
        self.budget.pricing -= relaxation.work() as f64;
        if relaxation.bound() < floor {
            return true;
        }
        if !clock.is_up() {
            gains.assignment.sites = relaxation.reduced();
        }
        false
    }

    fn solve(&mut self, gains: &Gains, wanted: Wanted, least: f64) -> Answer {
        let (problem, attempt) = (self.problem, self.attempt);
        if gains.assignment.sites.iter().all(|site| !site.may_open) {
            return if least > gains.step / 2.0 { Answer::None } else { Answer::Open };
        }
        let cost = if let Wanted::Cheaper(money) = wanted { Some(money) } else { None };
        let built = Model::new(problem, gains, attempt.facilities, least, cost, self.budget.terms);
        let Some((model, program)) = built else {
            self.is_too_large = true;
            return Answer::Open;
        };
        let program = Arc::new(program);
        let enough = match wanted {
            Wanted::Any(_) => program.cutoff.next_up(),
            Wanted::Best if problem.counts_heads() => {
                gains.of_demand(attempt.enough) - gains.step / 2.0
            }
            _ => f64::INFINITY,
        };
        let counts_gain = cost.is_none() && !matches!(gains.aim, Aim::Everyone { .. });
        let limits =
            Limits { work: self.budget.solving, is_impatient: self.budget.is_impatient, enough };
        let mut found = None;
        let hear = |news| match news {
            News::Bound(bound) if counts_gain => self.note(gains, bound.max(least)),
            News::Bound(_) => (),
            News::Solution(values) => {
                found = Some(program.worth(&values));
                model.plan(&values).into_iter().for_each(|plan| self.offer(plan));
            }
        };
        let ending = solver::solve(Arc::clone(&program), limits, attempt.clock, hear);
        self.budget.solving -= ending.work;
        match (found, wanted) {
            _ if !ending.is_complete => Answer::Open,
            (None, _) => Answer::None,
            (Some(gain), Wanted::Best)
                if gain < gains.of(problem, &self.plan) + gains.step / 2.0 =>
            {
                Answer::None
            }
            (Some(gain), Wanted::Best) => {
                self.note(gains, gain + gains.step / 2.0);
                Answer::Inexact
            }
            (Some(_), _) => Answer::Open,
        }
    }
}

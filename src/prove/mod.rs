//! Proofs: that no plan is better than the one in hand, or else the plan that is.
//!
//! Each step states an objective as gains, lets prices close the sites and trips that no better
//! plan can use, and hands what is left to HiGHS. The plan in hand is the solver's cutoff.

mod budget;
mod dominance;
mod gains;
mod highs;
mod model;
mod program;
mod solver;
mod step;
#[cfg(test)]
mod tests;

use budget::Budget;
pub(crate) use budget::is_within_reach;
use gains::{Aim, Gains};
pub(crate) use solver::is_solving;
use step::{Answer, Wanted};

use crate::bound::{Bounds, Listing};
use crate::clock::Clock;
use crate::problem::{Objective, Problem, Solution, Units};

/// A point's first horizon is its trip to this nearest facility; further where the nearer may be
/// full. More makes the model larger, and fewer makes it likelier that it must be solved again.
const HORIZON: usize = 4;
const HORIZON_WITH_CAPACITY: usize = 6;

pub(crate) struct Attempt<'a> {
    pub(crate) facilities: usize,
    /// Prove only whether this much can be served.
    pub(crate) target: Option<Units>,
    /// A plan that serves this much ends it.
    pub(crate) enough: Units,
    /// A multiple of the usual work; infinite to go on until it is done.
    pub(crate) effort: f64,
    pub(crate) clock: Clock<'a>,
    /// Told the demand that the best plan serves, its value, and the bounds.
    pub(crate) report: &'a dyn Fn(Units, f64, Bounds),
}

pub(crate) struct Proof<'a> {
    problem: &'a Problem,
    attempt: &'a Attempt<'a>,
    budget: Budget,
    pub(crate) plan: Solution,
    value: f64,
    pub(crate) bounds: Bounds,
    /// Whether the plan is the solver's, whose travel is yet to be shortened.
    pub(crate) is_new: bool,
    /// Whether a model was not built for its size.
    pub(crate) is_too_large: bool,
}

impl<'a> Proof<'a> {
    /// Improves `plan` and `bounds` until they meet, or the attempt is at its end.
    pub(crate) fn of(
        problem: &'a Problem,
        attempt: &'a Attempt<'a>,
        plan: Solution,
        bounds: Bounds,
    ) -> Self {
        let (budget, value) = (Budget::new(problem, attempt.effort), problem.value(&plan));
        let mut proof = Self {
            problem,
            attempt,
            budget,
            plan,
            value,
            bounds,
            is_new: false,
            is_too_large: false,
        };
        let aim = match problem.objective {
            _ if problem.counts_heads() => proof.most_demand(),
            Objective::Travel => proof.most_demand().and(proof.least_travel()),
            Objective::Farthest => proof.most_demand().and(proof.shortest_longest_trip()),
            _ => proof.most_weight(),
        };
        if let Some(aim) = aim.filter(|_| problem.rules.cost_varies) {
            proof.least_cost(aim);
        }
        proof
    }

    /// This and the next two return their aim once no plan is better by it.
    fn most_demand(&mut self) -> Option<Aim> {
        let aim = Aim::Demand { below: f64::INFINITY };
        if self.bounds.is_served_by(self.problem, self.plan.served()) {
            return Some(aim);
        }
        let (mut gains, target) = (self.gains(aim)?, self.attempt.target);
        let wanted = target.map_or(Wanted::Best, |units| Wanted::Any(gains.of_demand(units)));
        if self.step(&mut gains, wanted) != Answer::None {
            return None;
        }
        self.bounds.served = self.bounds.served.min(target.map_or(Units::MAX, |units| units - 1));
        Some(aim)
    }

    /// The gains are as fine as the first plan's value, so a far better plan may need finer ones.
    fn most_weight(&mut self) -> Option<Aim> {
        while !self.bounds.is_met_by(self.value) {
            let (mut gains, value) = (self.gains(Aim::Weight)?, self.value);
            if self.step(&mut gains, Wanted::Best) != Answer::None {
                return None;
            }
            if self.value == value {
                break;
            }
        }
        Some(Aim::Weight)
    }

    fn least_travel(&mut self) -> Option<Aim> {
        let mut horizon = if self.problem.capacity_binds { HORIZON_WITH_CAPACITY } else { HORIZON };
        while !self.is_shortest() {
            let (served, value) = (self.plan.served(), self.value);
            let mut gains = self.gains(Aim::Travel { horizon })?;
            if gains.least_served.is_some() {
                self.close_sites_that_serve_less(&mut gains)?;
            }
            match self.step(&mut gains, Wanted::Best) {
                // The gains charge for serving less than before, and not less than now.
                _ if self.plan.served() > served => (),
                Answer::None if self.value < value => (),
                Answer::None => break,
                Answer::Inexact if gains.has_horizons => horizon *= 3,
                _ => return None,
            }
        }
        Some(Aim::Travel { horizon })
    }

    fn is_shortest(&mut self) -> bool {
        if self.value == 0.0 {
            self.bounds.objective = Some(0.0);
        }
        self.bounds.is_met_by(self.value)
    }

    /// Few sites are in any plan that serves the most, but the prices of travel do not show which.
    fn close_sites_that_serve_less(&mut self, travel: &mut Gains) -> Option<()> {
        let mut demand = self.gains(Aim::Demand { below: f64::INFINITY })?;
        let served = demand.of_demand(self.plan.served());
        self.rules_out(&mut demand, served);
        for (own, other) in travel.assignment.sites.iter_mut().zip(demand.assignment.sites.iter()) {
            if !other.may_open {
                *own = Listing::default();
            }
        }
        Some(())
    }

    /// Asks for a plan whose trips are all shorter than the longest now, until there is none. Of
    /// equal plans the one with less travel is better, so their cost is not looked into.
    fn shortest_longest_trip(&mut self) -> Option<Aim> {
        while !self.is_shortest() {
            let (below, served) = (self.value, self.plan.served());
            let serves_all = served == self.problem.total_demand;
            let aim = if serves_all { Aim::Everyone { below } } else { Aim::Demand { below } };
            let mut gains = self.gains(aim)?;
            let wanted = Wanted::Any(gains.of(self.problem, &self.plan));
            if self.step(&mut gains, wanted) == Answer::None {
                self.bounds.objective = Some(below);
            } else if (self.value, self.plan.served()) == (below, served) {
                break;
            }
        }
        None
    }

    /// Of equal plans, the cheaper.
    fn least_cost(&mut self, aim: Aim) {
        let (money, was_too_large) = (self.problem.outlay(&self.plan).0, self.is_too_large);
        if money > 0
            && self.attempt.target.is_none()
            && let Some(mut gains) = self.gains(aim)
        {
            self.step(&mut gains, Wanted::Cheaper(money));
        }
        self.is_too_large = was_too_large;
    }

    fn gains(&mut self, aim: Aim) -> Option<Gains> {
        if self.attempt.clock.is_up() {
            return None;
        }
        let gains = Gains::new(self.problem, aim, &self.plan, self.attempt, self.budget.pairs);
        self.is_too_large |= gains.is_none() && !self.attempt.clock.is_up();
        gains
    }

    /// Takes note that no plan gains more than `bound`.
    fn note(&mut self, gains: &Gains, bound: f64) {
        let value = gains.value(bound.max(gains.of(self.problem, &self.plan)));
        let bounds = match gains.aim {
            Aim::Demand { below: f64::INFINITY } => {
                Bounds { served: (value as Units).max(self.plan.served()), objective: None }
            }
            Aim::Weight | Aim::Travel { .. } => Bounds { objective: Some(value), ..self.bounds },
            _ => self.bounds,
        };
        self.bounds = self.bounds.tightened(bounds, self.problem.objective);
        (self.attempt.report)(self.plan.served(), self.value, self.bounds);
    }

    fn offer(&mut self, plan: Solution) {
        let better = self.problem.better(self.plan.clone(), plan);
        if better != self.plan {
            (self.value, self.is_new) = (self.problem.value(&better), true);
            self.plan = better;
            (self.attempt.report)(self.plan.served(), self.value, self.bounds);
        }
    }
}

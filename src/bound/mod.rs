//! Bounds: figures that no plan can beat.

mod assignment;
mod cost;
mod coverage;
mod descent;
mod knapsack;
mod openings;
mod rules;
mod simple;
mod work;

pub(crate) use assignment::{Assignment, AssignmentRelaxation, Gain, Listing};
pub(crate) use cost::CostRelaxation;
pub(crate) use coverage::{CoverageRelaxation, RegionalPrices};
pub(crate) use descent::Descent;
pub(crate) use openings::Prices;
pub(crate) use rules::bound_under_rules;
pub(crate) use simple::SimpleBound;

use crate::problem::{Objective, Problem, Units};

/// A value this near its bound, as a share of it, meets it: trips are measured no more finely.
pub(crate) const TOLERANCE: f64 = 4e-9;
/// Whole numbers up to this are told apart exactly by a solver that counts in floats.
pub(crate) const MOST_WHOLE: f64 = 1e10;

/// What is proven of all plans with as many facilities.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// None serves more demand.
    pub(crate) served: Units,
    /// None has a better value, where the objective is not the demand served. If it is about
    /// trips, this speaks of the plans that serve at least as much as the one in hand.
    pub(crate) objective: Option<f64>,
}

impl Bounds {
    /// Whether no plan serves more. Fractions of demand with many digits make units that no solver
    /// can tell apart, so those need only come near.
    pub(crate) fn is_served_by(self, problem: &Problem, served: Units) -> bool {
        let is_fine = served as f64 > MOST_WHOLE && problem.scale.amount(1) < 1.0;
        let doubt = if is_fine { (TOLERANCE * served as f64) as Units } else { 0 };
        (served..=served + doubt).contains(&self.served)
    }

    pub(crate) fn is_met_by(self, value: f64) -> bool {
        self.objective.is_some_and(|bound| (value - bound).abs() <= TOLERANCE * value)
    }

    /// The tighter of each, for a plan that serves as much as those of both.
    pub(crate) fn tightened(self, other: Self, objective: Objective) -> Self {
        let tighter = if objective.is_about_trips() { f64::max } else { f64::min };
        let both = self.objective.into_iter().chain(other.objective);
        Self { served: self.served.min(other.served), objective: both.reduce(tighter) }
    }
}

//! Bounds: figures that no plan can beat.

mod cost;
mod coverage;
mod descent;
mod knapsack;
mod openings;
mod rules;
mod simple;
mod work;

pub(crate) use cost::CostRelaxation;
pub(crate) use coverage::{CoverageRelaxation, RegionalPrices};
pub(crate) use descent::Descent;
pub(crate) use openings::Prices;
pub(crate) use rules::bound_under_rules;
pub(crate) use simple::SimpleBound;

use crate::problem::Units;

/// What is proven of all plans with as many facilities.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// None serves more demand.
    pub(crate) served: Units,
    /// None has a better value, where the objective is not the demand served. If it is about
    /// trips, this speaks of the plans that serve at least as much as the one in hand.
    pub(crate) objective: Option<f64>,
}

//! How much work a proof may take, and how large its model may be.
//!
//! It counts work and never time, so that a seed gives one plan on every machine.

use crate::problem::{Objective, Problem};

/// The trips that are listed for the usual effort, at least, and at most; about 60 bytes each. More
/// tightens the bound of larger problems, which take that much longer.
const PAIRS: f64 = 100_000.0;
const LEAST_PAIRS: f64 = 6_000.0;
const MOST_PAIRS: f64 = 8_000_000.0;
/// More effort lists more trips by this power of it, since a larger problem also needs more rounds.
/// Without capacities the colony gains more from that time than the bound does.
const GROWTH: f64 = 1.0 / 3.0;
const GROWTH_WITH_CAPACITY: f64 = 0.5;
/// The work of the bound for the usual effort: about half a second.
const PRICING_WORK: f64 = 3e8;
/// The terms of the largest program that is tried with the usual effort: where sites alone are
/// chosen, where points are also assigned within capacities, and under rules, which make the
/// search less sure. Larger ones are seldom solved within the work.
const TERMS: f64 = 16_000.0;
const TERMS_WITH_CAPACITY: f64 = 8_000.0;
const TERMS_WITH_RULES: f64 = 16_000.0;
/// So few candidates have few choices to branch on, however many terms their rules take.
const FEW_SITES: usize = 20;
const TERMS_WITH_FEW_SITES: f64 = 40_000.0;
/// The solver takes up to a kilobyte for each term.
const MOST_TERMS: f64 = 4_000_000.0;
/// Simplex iterations times terms for the usual effort: a few seconds where the solver is
/// stopped early if it lags or has few candidates, and otherwise about one.
const SOLVING_WORK: f64 = 2e8;
const SOLVING_WORK_WITH_LOADS: f64 = 5e7;
/// Trips for each point and for each of a facility's candidates, where horizons limit them.
const HORIZON_PAIRS: usize = 4;

pub(super) struct Budget {
    pub(super) pairs: usize,
    pub(super) terms: usize,
    /// What is left of each kind of work.
    pub(super) pricing: f64,
    pub(super) solving: f64,
    /// Whether the solver's bound falls steadily, so that its start shows if the work will do.
    pub(super) is_impatient: bool,
}

impl Budget {
    /// `effort` is a multiple of the usual, or infinite.
    pub(super) fn new(problem: &Problem, effort: f64) -> Self {
        let (terms, solving) = match problem.capacity_binds {
            _ if problem.sites.len() <= FEW_SITES && !problem.rules.are_plain() => {
                (TERMS_WITH_FEW_SITES, SOLVING_WORK)
            }
            _ if !problem.rules.are_plain() => (TERMS_WITH_RULES, SOLVING_WORK_WITH_LOADS),
            true => (TERMS_WITH_CAPACITY, SOLVING_WORK_WITH_LOADS),
            false => (TERMS, SOLVING_WORK),
        };
        let growth = if problem.capacity_binds { GROWTH_WITH_CAPACITY } else { GROWTH };
        Self {
            pairs: (PAIRS * effort.min(effort.powf(growth))).clamp(LEAST_PAIRS, MOST_PAIRS)
                as usize,
            // The work of a solve grows as the square of its size.
            terms: (terms * effort.sqrt()).min(MOST_TERMS) as usize,
            pricing: PRICING_WORK * effort,
            solving: solving * effort,
            is_impatient: problem.rules.are_plain() && !problem.capacity_binds,
        }
    }
}

/// Whether a proof with this `effort` is likely to get as far as listing the trips.
pub(crate) fn is_within_reach(problem: &Problem, facilities: usize, effort: f64) -> bool {
    let mut pairs: usize = problem.in_range.iter().map(|reach| reach.points).sum();
    let has_horizons = problem.objective == Objective::Farthest
        || (problem.objective == Objective::Travel && problem.rules.are_plain());
    if has_horizons {
        pairs = pairs.min(HORIZON_PAIRS * problem.points.len() * problem.sites.len() / facilities);
    }
    pairs <= Budget::new(problem, effort).pairs
}

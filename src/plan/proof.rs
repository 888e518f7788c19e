//! What the bounds prove of a plan. A plan that beats a bound is an error, never an optimum.

use std::cmp::Ordering;

use super::check::failure;
use super::{Plan, Status};
use crate::bound::{Bounds, TOLERANCE};
use crate::error::Result;
use crate::problem::{Problem, Units};

impl Plan {
    /// Takes over `bounds`, where they are tighter than its own. The plan serves `served` units.
    pub(crate) fn prove(&mut self, problem: &Problem, served: Units, bounds: Bounds) -> Result<()> {
        let serves_most = bounds.is_served_by(problem, served);
        let most = if serves_most { served } else { bounds.served };
        self.upper_bound = self.upper_bound.min(self.most_demand(problem, served, most)?);
        let is_best = if problem.counts_heads() {
            self.objective_bound = Some(self.upper_bound);
            serves_most
        } else {
            if let Some(bound) = bounds.objective {
                self.objective_bound = Some(self.checked(bound)?);
            }
            self.objective_gap() == Some(0.0) && (serves_most || !self.objective.is_about_trips())
        };
        if is_best && self.status == Status::Feasible {
            self.status = Status::Optimal;
        }
        Ok(())
    }

    /// A `bound` on the demand served, in the caller's terms. The plan serves `served` units.
    pub(crate) fn most_demand(
        &self,
        problem: &Problem,
        served: Units,
        bound: Units,
    ) -> Result<f64> {
        match bound.cmp(&served) {
            Ordering::Less => Err(failure("it serves more than its upper bound")),
            Ordering::Equal => Ok(self.served_demand),
            Ordering::Greater => {
                Ok(problem.scale.amount(bound + problem.scale.slack).min(self.total_demand))
            }
        }
    }

    fn checked(&self, bound: f64) -> Result<f64> {
        let value = self.objective_value;
        let shortfall = if self.objective.is_about_trips() { value - bound } else { bound - value };
        if shortfall.abs() <= TOLERANCE * value {
            Ok(value)
        } else if shortfall > 0.0 {
            Ok(bound)
        } else {
            Err(failure("its value is better than its bound"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::plan::build;
    use crate::problem::{FacilityId, Id, Objective, Share, SiteId, Solution, Table, sample};

    /// Two points of 1, one apart, both served from the first site: a travel of 1.
    fn status(objective: Objective, served: Units, bound: Option<f64>) -> Result<Status> {
        let problem = sample::row(&[1.0, 1.0], 9.0, &[false; 2]).within(1.0, objective);
        let share = |point| Share { point, facility: FacilityId::new(0), units: 1 };
        let shares = problem.points.ids().map(share).collect();
        let solution = Solution { sites: vec![SiteId::new(0)].into(), shares };
        let bounds = Bounds { served, objective: bound };
        Ok(build(&problem, &solution, 1, bounds, &Table::filled(false, 2))?.status)
    }

    #[test]
    fn a_bound_that_the_plan_beats_is_an_error() {
        assert_eq!(status(Objective::Coverage, 2, None).unwrap(), Status::Optimal);
        assert!(status(Objective::Coverage, 1, None).is_err());
        assert_eq!(status(Objective::Travel, 2, Some(1.0)).unwrap(), Status::Optimal);
        assert_eq!(status(Objective::Travel, 2, Some(0.99)).unwrap(), Status::Feasible);
        assert_eq!(status(Objective::Travel, 2, None).unwrap(), Status::Feasible);
        assert!(status(Objective::Travel, 2, Some(1.01)).is_err());
    }
}

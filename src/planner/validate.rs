//! From a scenario to a problem, refusing what makes no sense.

use super::{Candidate, Scenario, Search, Travel};
use crate::error::{Result, invalid};
use crate::geography::Space;
use crate::problem::{Parts, Problem};

/// Far past any real figure, and small enough that squares and sums stay finite.
const LARGEST_NUMBER: f64 = 1e100;

fn is_amount(value: f64) -> bool {
    (0.0..=LARGEST_NUMBER).contains(&value)
}

impl Scenario {
    /// With `all_open`, every candidate counts as required.
    pub(super) fn problem(&self, all_open: bool) -> Result<Problem> {
        let at_points = || self.points.iter().map(|point| Candidate::new(point.position)).collect();
        let candidates: Vec<Candidate> = self.candidates.clone().unwrap_or_else(at_points);
        self.validate(&candidates)?;
        let point_positions: Vec<[f64; 2]> =
            self.points.iter().map(|point| point.position).collect();
        let (space, trips) = match &self.travel {
            Travel::Ground => (Space::ground(point_positions.iter().copied()), None),
            Travel::Planar => (Space::Planar, None),
            Travel::Matrix(trips) => (
                Space::Planar,
                Some(trips.iter().map(|trip| (trip.point, trip.candidate, trip.cost))),
            ),
        };
        let parts = Parts {
            space,
            radius: self.radius,
            point_positions,
            demands: self.points.iter().map(|point| point.demand).collect(),
            site_positions: candidates.iter().map(|site| site.position).collect(),
            capacities: candidates
                .iter()
                .map(|site| site.capacity.or(self.capacity).filter(|c| c.is_finite()))
                .collect(),
            required: candidates.iter().map(|site| site.required || all_open).collect(),
            split: self.split_demand,
        };
        Ok(Problem::new(parts, trips))
    }

    fn validate(&self, candidates: &[Candidate]) -> Result<()> {
        if self.points.is_empty() || candidates.is_empty() {
            let missing = if self.points.is_empty() { "demand points" } else { "candidates" };
            return Err(invalid!("there are no {missing}; give at least one"));
        }
        if !is_amount(self.radius) {
            return Err(invalid!(
                "the radius is {}; it must be a finite number, 0 or more",
                self.radius
            ));
        }
        for (at, point) in self.points.iter().enumerate() {
            self.validate_position("demand point", at, point.position)?;
            if !is_amount(point.demand) {
                return Err(invalid!(
                    "demand point {at} has a demand of {}; it must be a finite number, 0 or more",
                    point.demand
                ));
            }
        }
        for (at, candidate) in candidates.iter().enumerate() {
            self.validate_position("candidate", at, candidate.position)?;
            if let Some(capacity) =
                candidate.capacity.or(self.capacity).filter(|c| c.is_nan() || *c < 0.0)
            {
                return Err(invalid!(
                    "candidate {at} has a capacity of {capacity}; it must be 0 or more"
                ));
            }
        }
        let Travel::Matrix(trips) = &self.travel else { return Ok(()) };
        for (at, trip) in trips.iter().enumerate() {
            if trip.point as usize >= self.points.len()
                || trip.candidate as usize >= candidates.len()
            {
                return Err(invalid!(
                    "trip {at} goes from point {} to candidate {}, but there are {} points and {} candidates; count both from 0",
                    trip.point,
                    trip.candidate,
                    self.points.len(),
                    candidates.len()
                ));
            }
            if trip.cost.is_nan() || trip.cost < 0.0 {
                return Err(invalid!("trip {at} costs {}; a cost must be 0 or more", trip.cost));
            }
        }
        Ok(())
    }

    fn validate_position(&self, kind: &str, at: usize, [x, y]: [f64; 2]) -> Result<()> {
        if !is_amount(x.abs()) || !is_amount(y.abs()) {
            return Err(invalid!(
                "{kind} {at} is at ({x}, {y}); coordinates must be finite numbers"
            ));
        }
        if matches!(self.travel, Travel::Ground) && (x.abs() > 360.0 || y.abs() > 90.0) {
            return Err(invalid!(
                "{kind} {at} is at ({x}, {y}), which is no longitude and latitude; swap the axes, or measure in the plane"
            ));
        }
        Ok(())
    }
}

impl Search {
    pub(super) fn validate(&self) -> Result<()> {
        let counts = [
            ("number of threads", self.threads),
            ("colony size", self.colony_size),
            ("patience", self.patience),
        ];
        if let Some((name, _)) = counts.iter().find(|(_, count)| *count == Some(0)) {
            return Err(invalid!("the {name} is 0; give at least 1, or leave it out"));
        }
        match self.stop_at.filter(|&demand| !is_amount(demand)) {
            Some(demand) => Err(invalid!(
                "the demand to stop at is {demand}; it must be a finite number, 0 or more"
            )),
            None => Ok(()),
        }
    }
}

pub(super) fn validate_count(problem: &Problem, facilities: usize) -> Result<()> {
    let (sites, required) = (problem.sites.len(), problem.required.len());
    if facilities == 0 {
        Err(invalid!("no facilities were asked for; ask for at least 1"))
    } else if facilities > sites {
        Err(invalid!(
            "{facilities} facilities were asked for, but there are only {sites} sites; ask for at most {sites}"
        ))
    } else if facilities < required {
        Err(invalid!(
            "{required} sites are required, and they count toward the {facilities} facilities; ask for at least {required}"
        ))
    } else {
        Ok(())
    }
}

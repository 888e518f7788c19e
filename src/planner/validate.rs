//! From a scenario to a problem, refusing what makes no sense.

use std::sync::Arc;

use super::answerable::require_answer;
use super::twins::Opens;
use super::{Candidate, DemandPoint, Scenario, Search, Travel};
use crate::error::{Result, invalid};
use crate::geography::Space;
use crate::problem::{Objective, Point, Problem, Site, Trips};

/// Far past any real figure, and small enough that squares and sums stay finite.
const LARGEST_NUMBER: f64 = 1e100;

pub(super) fn is_amount(value: f64) -> bool {
    (0.0..=LARGEST_NUMBER).contains(&value)
}

impl Scenario {
    pub(super) fn problem(&self, opens: Opens) -> Result<Problem> {
        let sites = self.candidates.as_ref().map_or(self.points.len(), Vec::len);
        let candidate = |at: usize| match &self.candidates {
            Some(candidates) => candidates[at],
            None => Candidate::new(self.points[at].position),
        };
        self.validate(sites, candidate)?;
        let given = self.useful_sites(sites, candidate, opens);
        let candidate = |at: usize| candidate(given[at] as usize);
        let radii: Vec<f64> =
            (0..given.len()).map(|at| candidate(at).radius.unwrap_or(self.radius)).collect();
        let (trips, order) = if let Travel::Matrix(trips) = &self.travel {
            let trips = trips.iter().map(|trip| (trip.point, trip.candidate, trip.cost));
            Trips::by_matrix(trips, self.points.len(), &radii)
        } else {
            let from: Vec<[f64; 2]> = self.points.iter().map(|point| point.position).collect();
            let to: Vec<[f64; 2]> = (0..given.len()).map(|at| candidate(at).position).collect();
            let is_planar = matches!(self.travel, Travel::Planar);
            let space = if is_planar { Space::Planar } else { Space::ground(from.iter().copied()) };
            Trips::in_lines(space, &from, &to, &radii)
        };
        let point = |&given: &u32| {
            let DemandPoint { demand, weight, .. } = self.points[given as usize];
            Point { given: given as usize, demand, weight }
        };
        let site = |&at: &u32| {
            let Candidate { capacity, required, .. } = candidate(at as usize);
            let capacity = capacity.or(self.capacity).unwrap_or(f64::INFINITY);
            Site { given: given[at as usize], capacity, required: required || opens == Opens::All }
        };
        let (points, sites) = (order.points.iter().map(point), order.sites.iter().map(site));
        let rules = self.stated_rules(order.sites.iter().map(|&at| candidate(at as usize)))?;
        Ok(Problem::with_rules(
            trips,
            points.collect(),
            sites.collect(),
            self.objective,
            self.split_demand,
            Arc::new(rules),
        ))
    }

    fn validate(&self, sites: usize, candidate: impl Fn(usize) -> Candidate) -> Result<()> {
        if self.points.is_empty() || sites == 0 {
            let missing = if self.points.is_empty() { "demand points" } else { "candidates" };
            return Err(invalid!("there are no {missing}; give at least one"));
        }
        if let Objective::Attendance { half_distance: Some(half) } = self.objective
            && !(half > 0.0 && is_amount(half))
        {
            return Err(invalid!(
                "the half distance is {half}; it must be a finite number above 0"
            ));
        }
        for (at, point) in self.points.iter().enumerate() {
            self.validate_position("demand point", at, point.position)?;
            for (name, amount) in [("demand", point.demand), ("weight", point.weight)] {
                if !is_amount(amount) {
                    return Err(invalid!(
                        "demand point {at} has a {name} of {amount}; it must be a finite number, 0 or more"
                    ));
                }
            }
        }
        for (at, candidate) in (0..sites).map(candidate).enumerate() {
            let radius = candidate.radius.unwrap_or(self.radius);
            if !(is_amount(radius) || (radius == f64::INFINITY && self.objective.is_about_trips()))
            {
                let whose =
                    candidate.radius.map_or(String::new(), |_| format!(" of candidate {at}"));
                return Err(invalid!(
                    "the radius{whose} is {radius}; it must be a finite number, 0 or more"
                ));
            }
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
            if trip.point as usize >= self.points.len() || trip.candidate as usize >= sites {
                return Err(invalid!(
                    "trip {at} goes from point {} to candidate {}, but there are {} points and {} candidates; count both from 0",
                    trip.point,
                    trip.candidate,
                    self.points.len(),
                    sites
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

/// The most facilities that a plan can have, where so many are asked for.
pub(super) fn validate_count(problem: &Problem, facilities: usize) -> Result<usize> {
    let (sites, required) = (problem.sites.len(), problem.required.len());
    if facilities == 0 {
        Err(invalid!("no facilities were asked for; ask for at least 1"))
    } else if facilities > sites && !problem.rules.opens_fewer {
        Err(invalid!(
            "{facilities} facilities were asked for, but there are only {sites} sites; ask for at most {sites}"
        ))
    } else if facilities < required {
        Err(invalid!(
            "{required} sites are required, and they count toward the {facilities} facilities; ask for at least {required}"
        ))
    } else {
        require_answer(problem, facilities)?;
        Ok(problem.most_facilities(facilities))
    }
}

/// Refuses a `feature` that knows only the demand served, where something else is asked for.
pub(super) fn require_heads(problem: &Problem, feature: &str) -> Result<()> {
    let asked = match problem.objective {
        _ if problem.counts_heads() => return Ok(()),
        Objective::Coverage => "weights".to_owned(),
        other => format!("the objective {}", other.name()),
    };
    Err(invalid!(
        "{feature} counts only the demand served, and does not work with {asked}; leave out one of the two"
    ))
}

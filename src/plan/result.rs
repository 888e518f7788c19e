//! What a run returns.

use crate::problem::Objective;

/// Where the facilities go, who goes to each, and how good that is proven to be.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Plan {
    /// Whether the plan is proven best by its objective.
    pub status: Status,
    /// The open sites, in the candidates' order.
    pub facilities: Vec<Facility>,
    /// Who goes where, in the points' order. Only split demand gives a point more than one.
    pub allocations: Vec<Allocation>,
    /// For each demand point, whether it is served and if not, why.
    pub service: Vec<ServiceStatus>,
    /// The demand that the plan serves.
    pub served_demand: f64,
    /// The demand of all points.
    pub total_demand: f64,
    /// No plan with as many facilities serves more than this.
    pub upper_bound: f64,
    /// Travel per unit of served demand; 0 if nothing is served.
    pub mean_distance: f64,
    /// The longest trip of any point with demand; 0 if nothing is served.
    pub max_distance: f64,
    /// What was asked for.
    pub objective: Objective,
    /// The weight served, the sum of weight × trip, the longest trip or the weight who come.
    pub objective_value: f64,
    /// No plan with as many facilities has a better value, if such a figure is known. Where the
    /// objective serves the most demand first, it speaks of plans that serve as much or more.
    pub objective_bound: Option<f64>,
    /// The longest trip that the choice of sites looked at, if memory kept that below the radius.
    pub(crate) searched_radius: Option<f64>,
    /// The trips to overloaded facilities, in the points' order. They serve nobody.
    pub(crate) overflow: Vec<Allocation>,
    pub(crate) total_cost: f64,
    /// Whether a proof was asked for, and its model would not fit in memory.
    pub(crate) is_too_large_to_prove: bool,
}

impl Plan {
    pub(crate) fn total_servers(&self) -> u64 {
        self.facilities.iter().map(|facility| u64::from(facility.servers)).sum()
    }

    /// Of all sites and their servers.
    pub(crate) fn total_cost(&self) -> f64 {
        self.total_cost
    }

    /// The share of [`Plan::upper_bound`] that the plan may be short of, from 0 to 1.
    pub fn gap(&self) -> f64 {
        if self.upper_bound > 0.0 {
            (self.upper_bound - self.served_demand) / self.upper_bound
        } else {
            0.0
        }
    }

    /// How far [`Plan::objective_value`] and its bound are apart, as a share of the larger.
    pub fn objective_gap(&self) -> Option<f64> {
        let (value, bound) = (self.objective_value, self.objective_bound?);
        Some(if value == bound { 0.0 } else { (value - bound).abs() / value.max(bound) })
    }
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The plan meets the bound, so none is better.
    Optimal,
    /// The plan keeps every rule; a better one may exist.
    Feasible,
    /// The run was stopped from outside, and this is the best plan it had.
    Interrupted,
}

/// An open site.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Facility {
    /// Its position among the candidates, or among the demand points if there are no candidates.
    pub candidate: usize,
    /// Whether it had to be open.
    pub required: bool,
    /// The most demand it may take; `None` if unlimited.
    pub capacity: Option<f64>,
    /// The demand allocated to it.
    pub served_demand: f64,
    /// How many points are allocated to it.
    pub served_points: usize,
    /// Travel per unit of its demand; 0 if it serves none.
    pub mean_distance: f64,
    /// The longest trip to it; 0 if it serves none.
    pub max_distance: f64,
    pub(crate) servers: u32,
    /// Of the site and its servers.
    pub(crate) cost: f64,
    /// Whether more people choose it than it can take.
    pub(crate) overloaded: bool,
    /// Its load if everyone in range went to the nearest facility.
    pub(crate) nearest_demand: f64,
}

/// Demand that goes from one point to one facility.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Allocation {
    /// The position among the demand points.
    pub point: usize,
    /// The position in [`Plan::facilities`].
    pub facility: usize,
    /// How much of the point's demand goes there.
    pub demand: f64,
    /// The length of the trip, in the radius's unit.
    pub distance: f64,
}

/// Whether a demand point is served and if not, why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum ServiceStatus {
    /// All of its demand is allocated.
    Served,
    /// Some of its demand is allocated; this needs split demand.
    PartlyServed,
    /// No facility is in range.
    OutOfRange,
    /// The facilities in range have no room left for it.
    FacilitiesFull,
    /// It is too large even for an empty facility: for those in its range, or for any candidate.
    ExceedsCapacity,
    /// It goes to its nearest facility, and so do more people than that can take.
    FacilityOverloaded,
}

/// The answer to "how many facilities do we need?".
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fewest {
    /// The plan with the fewest facilities found that serves the share, or if none does, the
    /// plan that serves the most.
    pub plan: Plan,
    /// Whether the plan serves the share.
    pub reached: bool,
    /// It is proven that fewer facilities than this cannot serve the share.
    pub at_least: usize,
    /// No plan serves more than this, however many facilities open.
    pub most_demand: f64,
}

impl Fewest {
    /// Whether the plan serves the share and no plan with fewer facilities can.
    pub fn is_proven(&self) -> bool {
        self.reached && self.plan.facilities.len() <= self.at_least
    }
}

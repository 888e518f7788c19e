//! What a caller says about the place to be planned.

use super::rules::{Rules, Staffing};
use crate::problem::Objective;
use crate::service::Rate;

/// A place where people live, with their number or any other measure of demand.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DemandPoint {
    pub(super) position: [f64; 2],
    pub(super) demand: f64,
    pub(super) weight: f64,
}

impl DemandPoint {
    /// A point at `[x, y]`: WGS 84 longitude and latitude unless travel is [`Travel::Planar`].
    pub fn new(position: [f64; 2], demand: f64) -> Self {
        Self { position, demand, weight: demand }
    }

    /// What it counts for in the objective, in place of its demand. Demand alone fills capacity.
    #[must_use]
    pub fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }
}

/// A place where a facility may go.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Candidate {
    pub(super) position: [f64; 2],
    pub(super) required: bool,
    pub(super) capacity: Option<f64>,
    pub(super) radius: Option<f64>,
    pub(super) cost: f64,
    pub(super) staffing: Staffing,
}

impl Candidate {
    /// A candidate at `[x, y]`, in the same coordinates as the demand points.
    pub fn new(position: [f64; 2]) -> Self {
        let staffing = Staffing::Fixed(1);
        Self { position, required: false, capacity: None, radius: None, cost: 0.0, staffing }
    }

    /// Keeps it open in every plan. It counts toward the number of facilities.
    #[must_use]
    pub fn required(self, required: bool) -> Self {
        Self { required, ..self }
    }

    /// The most demand it may take, in place of [`Scenario::capacity`].
    #[must_use]
    pub fn capacity(self, capacity: f64) -> Self {
        Self { capacity: Some(capacity), ..self }
    }

    /// How far it reaches, in place of the scenario's radius.
    #[must_use]
    pub fn radius(self, radius: f64) -> Self {
        Self { radius: Some(radius), ..self }
    }

    /// What it costs to have it open, without its servers.
    pub(crate) fn cost(self, cost: f64) -> Self {
        Self { cost, ..self }
    }

    /// A fixed staff, for which its capacity already allows.
    pub(crate) fn servers(self, servers: u32) -> Self {
        Self { staffing: Staffing::Fixed(servers), ..self }
    }

    /// Lets the search give it from one to `most` servers, each working at `rate`.
    pub(crate) fn staffed(self, rate: Rate, most: u32) -> Self {
        Self { staffing: Staffing::Chosen(rate, most), ..self }
    }
}

/// The cost of going from one demand point to one candidate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Trip {
    pub(crate) point: u32,
    pub(crate) candidate: u32,
    pub(crate) cost: f64,
}

impl Trip {
    /// `point` and `candidate` are positions in their lists, from 0.
    pub fn new(point: u32, candidate: u32, cost: f64) -> Self {
        Self { point, candidate, cost }
    }
}

/// How far it is from a demand point to a candidate.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Travel {
    /// Metres along the WGS 84 ellipsoid, between longitudes and latitudes.
    #[default]
    Ground,
    /// Straight lines in the coordinates as given.
    Planar,
    /// Costs from a routing tool. A missing pair is out of range; of a repeated pair the cheaper
    /// counts.
    Matrix(Vec<Trip>),
}

/// Demand, candidates and the rules that a plan must keep.
#[derive(Clone, Debug)]
pub struct Scenario {
    pub(super) points: Vec<DemandPoint>,
    pub(super) radius: f64,
    pub(super) candidates: Option<Vec<Candidate>>,
    pub(crate) travel: Travel,
    pub(super) capacity: Option<f64>,
    pub(super) split_demand: bool,
    pub(crate) objective: Objective,
    pub(crate) rules: Rules,
}

impl Scenario {
    /// Facilities of unlimited capacity, which may stand on any demand point and serve those
    /// within `radius` metres on the ground. [`Objective::Travel`] and [`Objective::Farthest`]
    /// also take an infinite radius.
    pub fn new(points: Vec<DemandPoint>, radius: f64) -> Self {
        Self {
            points,
            radius,
            candidates: None,
            travel: Travel::Ground,
            capacity: None,
            split_demand: false,
            objective: Objective::Coverage,
            rules: Rules::default(),
        }
    }

    /// Lets facilities stand on these places only.
    #[must_use]
    pub fn candidates(self, candidates: Vec<Candidate>) -> Self {
        Self { candidates: Some(candidates), ..self }
    }

    /// Measures trips, and so the radius, another way.
    #[must_use]
    pub fn travel(self, travel: Travel) -> Self {
        Self { travel, ..self }
    }

    /// The most demand a facility may take, unless its candidate has a capacity of its own.
    #[must_use]
    pub fn capacity(self, capacity: f64) -> Self {
        Self { capacity: Some(capacity), ..self }
    }

    /// Lets a point's demand be shared between facilities, or served in part.
    #[must_use]
    pub fn split_demand(self, split_demand: bool) -> Self {
        Self { split_demand, ..self }
    }

    /// Asks for something other than the most demand served.
    #[must_use]
    pub fn objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// With a budget or a least load, the number of facilities that is asked for is only a ceiling.
    pub(crate) fn rules(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }
}

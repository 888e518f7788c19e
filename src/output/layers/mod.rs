//! The three layers of a plan: facilities, allocation lines and demand.

mod allocations;
mod areas;
mod demand;
mod facilities;
mod inherited;

use std::io;

pub(crate) use inherited::renamed_fields;

use super::FinishedRun;
use super::record::FeatureSink;
use crate::plan::{Allocation, Plan};

/// Hands each feature of one layer to a sink.
pub(super) type Walk = fn(&FinishedRun, &mut dyn FeatureSink) -> io::Result<()>;

/// Each layer with its name.
pub(super) const ALL: [(&str, Walk); 3] = [
    ("facilities", facilities::walk),
    ("allocations", allocations::walk),
    ("demand", demand::walk),
];

/// The layer that `--areas` adds.
pub(super) const AREAS: Walk = areas::walk;

/// Every trip that is made, also to a facility that is overloaded, in the points' order.
fn trips(plan: &Plan) -> Vec<&Allocation> {
    let mut trips = Vec::from_iter(plan.allocations.iter().chain(&plan.overflow));
    trips.sort_by_key(|trip| trip.point);
    trips
}

/// The feature of the site layer that one of the plan's facilities stands on.
fn site_of(outcome: &FinishedRun, facility: usize) -> usize {
    outcome.study.sites[outcome.plan.facilities[facility].candidate].feature
}

//! The demand that a plan leaves unserved, and why.

use crate::plan::{Plan, ServiceStatus};

/// Why demand is unserved.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reason {
    TooFar,
    Full,
    TooLarge,
    OffNetwork,
    Overloaded,
}

impl Reason {
    pub(super) const ALL: [Self; 5] =
        [Self::TooFar, Self::Full, Self::TooLarge, Self::OffNetwork, Self::Overloaded];

    /// The matching `service_status`, by which the report's styles and script know it.
    pub(super) fn key(self) -> &'static str {
        match self {
            Self::TooFar => "out_of_range",
            Self::Full => "facilities_full",
            Self::TooLarge => "exceeds_capacity",
            Self::OffNetwork => "off_network",
            Self::Overloaded => "facility_overloaded",
        }
    }
}

/// The part of one point's demand that goes nowhere.
#[derive(Clone, Copy)]
pub(super) struct Unserved {
    /// The position among the demand points.
    pub(super) point: usize,
    pub(super) reason: Reason,
    pub(super) demand: f64,
}

/// What is unserved for one reason.
#[derive(Clone, Copy, Default)]
pub(super) struct Total {
    pub(super) demand: f64,
    pub(super) points: usize,
}

/// `points` are the plan's, each as its demand and whether it is off the road network.
pub(super) fn by_point(
    plan: &Plan,
    points: impl Iterator<Item = (f64, bool)>,
) -> impl Iterator<Item = Unserved> {
    points.zip(&plan.service).enumerate().filter_map(|(point, ((demand, is_off), status))| {
        let (reason, demand) = match status {
            ServiceStatus::Served => return None,
            ServiceStatus::PartlyServed => (Reason::Full, demand - served_at(plan, point)),
            ServiceStatus::OutOfRange if is_off => (Reason::OffNetwork, demand),
            ServiceStatus::OutOfRange => (Reason::TooFar, demand),
            ServiceStatus::FacilitiesFull => (Reason::Full, demand),
            ServiceStatus::ExceedsCapacity => (Reason::TooLarge, demand),
            ServiceStatus::FacilityOverloaded => (Reason::Overloaded, demand),
        };
        (demand > 0.0).then_some(Unserved { point, reason, demand })
    })
}

/// In the order of [`Reason::ALL`].
pub(super) fn by_reason(points: impl Iterator<Item = Unserved>) -> [Total; Reason::ALL.len()] {
    let mut totals = [Total::default(); Reason::ALL.len()];
    for Unserved { reason, demand, .. } in points {
        totals[reason as usize].demand += demand;
        totals[reason as usize].points += 1;
    }
    totals
}

fn served_at(plan: &Plan, point: usize) -> f64 {
    let first = plan.allocations.partition_point(|allocation| allocation.point < point);
    let own = plan.allocations[first..].iter().take_while(|allocation| allocation.point == point);
    own.map(|allocation| allocation.demand).sum()
}

//! How high each point's price may go, how fast it moves, and where it starts.

use crate::problem::{Costs, PointId, Solution, Table, Units};

/// A price moves on the scale of the point's own trip plus this many mean trips, at most.
const MEAN_TRIPS: f64 = 3.0;
/// A first price passes the point's cost by this share of that scale.
const FIRST_MARGIN: f64 = 0.2;

pub(super) struct Ceilings {
    /// The least that a point costs if no listed trip serves it.
    pub(super) of: Table<PointId, f64>,
    pub(super) steps: Table<PointId, f64>,
    /// What the ceilings charge for the demand that a plan may leave unserved.
    pub(super) excused: f64,
}

impl Ceilings {
    /// With the first prices.
    pub(super) fn new(costs: &Costs, plan: &Solution) -> (Self, Table<PointId, f64>) {
        let problem = costs.problem;
        let mut paid = Table::filled(f64::INFINITY, problem.points.len());
        let (mut travel, mut served_weight) = (0.0, 0.0);
        for share in &plan.shares {
            let site = plan.sites[share.facility];
            let length = problem.trips.rough_distance(share.point, site).unwrap_or(0.0);
            paid[share.point] = costs.of(share.point, site, length) as f64;
            travel += paid[share.point];
            served_weight += problem.points[share.point].weight;
        }

        // Where demand served comes first, leaving out more than the plan does is charged by the
        // unit. Any rate gives a bound, and one near the longest trip gives a close one.
        let is_about_trips = problem.objective.is_about_trips();
        let demand: Units = problem.demand.iter().sum();
        let left_out = if is_about_trips { demand - plan.served() } else { 0 };
        let rate = costs.longest * costs.multiplier * costs.total_weight() / demand.max(1) as f64;
        let all_reach_all = problem.in_range.iter().all(|reach| reach.points == paid.len());
        let ceiling = |point: PointId| {
            let units = problem.demand[point];
            let is_charged =
                is_about_trips && if units > 0 { left_out > 0 } else { !all_reach_all };
            let unserved =
                if is_charged { rate * units as f64 } else { costs.unserved[point] as f64 };
            costs.past_horizon(point).map_or(unserved, |cost| unserved.min(cost as f64))
        };
        let of: Table<PointId, f64> = paid.ids().map(ceiling).collect();

        let mean = if travel > 0.0 { travel / served_weight } else { f64::INFINITY };
        let scale = |point: PointId| {
            let weight = problem.points[point].weight;
            let longest = weight * costs.longest * costs.multiplier;
            let most = if is_about_trips { of[point].min(longest) } else { of[point] };
            most.min(paid[point] + MEAN_TRIPS * mean * weight)
        };
        let first = |point| of[point].min(paid[point] + FIRST_MARGIN * scale(point));
        let prices = paid.ids().map(first).collect();
        let steps = paid.ids().map(scale).collect();
        (Self { of, steps, excused: rate * left_out as f64 }, prices)
    }
}

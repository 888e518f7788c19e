//! How much of the demand is within 5, 10 and 15 minutes of a facility.

use super::FinishedRun;
use crate::input::Dimension;

const LIMITS: [f64; 3] = [5.0, 10.0, 15.0];

/// Each limit with the demand whose nearest facility is that near, whether or not it has room.
/// Empty where no times are known.
pub(super) fn within(outcome: &FinishedRun) -> Vec<(f64, f64)> {
    let Some((minutes, known_up_to)) = to_nearest(outcome) else { return Vec::new() };
    let demand = |limit: f64| {
        let points = outcome.study.points.iter().zip(&minutes);
        let near = points.filter(|(_, minutes)| minutes.is_some_and(|minutes| minutes <= limit));
        near.fold(0.0, |sum, (point, _)| sum + point.demand)
    };
    let limits = LIMITS.into_iter().filter(|&limit| limit <= known_up_to);
    limits.map(|limit| (limit, demand(limit * (1.0 + 1e-9)))).collect()
}

/// The times by point, and the longest that is surely not missing.
fn to_nearest(FinishedRun { study, plan, .. }: &FinishedRun) -> Option<(Vec<Option<f64>>, f64)> {
    if let Some(roads) = &study.travel.roads {
        let open: Vec<usize> = plan.facilities.iter().map(|open| open.candidate).collect();
        return Some((roads.minutes_to_nearest(&open)?, f64::INFINITY));
    }
    let unit = study.radius.unit.known().filter(|unit| unit.dimension == Dimension::Time)?;
    let nearest = study.nearest(plan).into_iter();
    let minutes = nearest.map(|nearest| Some(nearest?.distance * unit.size)).collect();
    // A matrix may have been cut off at the radius.
    Some((minutes, study.radius.value * unit.size * (1.0 + 1e-9)))
}

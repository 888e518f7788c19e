//! A line from each point to the facility that it goes to.

use std::io;

use super::{site_of, trips};
use crate::output::FinishedRun;
use crate::output::record::{FeatureSink, FieldValue, OutputGeometry};
use crate::plan::Allocation;

/// How long the line of a facility's own point is drawn, in degrees or planar units, because GEOS
/// calls a line of no length invalid. It is 2 mm on the ground, and survives a reprojection.
const LEAST_LENGTH: f64 = 2e-8;
/// The same as a share of a planar coordinate, so that it survives a save with 15 digits.
const LEAST_SHARE: f64 = 1e-10;

pub(super) fn walk(outcome: &FinishedRun, out: &mut dyn FeatureSink) -> io::Result<()> {
    let (demand, sites) = (&outcome.study.demand_layer, outcome.study.site_layer());
    let trips = trips(outcome.plan);
    let routes = routes(outcome, &trips);
    out.take(trips.len(), &|run, out| {
        let mut line = Vec::new();
        for (at, allocation) in run.clone().zip(&trips[run]) {
            let point = outcome.study.points[allocation.point].feature;
            let site = site_of(outcome, allocation.facility);
            out.set("demand_id", FieldValue::Json(demand.id(point)));
            out.set("facility_id", FieldValue::Json(sites.id(site)));
            out.set("demand", FieldValue::Amount(Some(allocation.demand)));
            out.set("distance", FieldValue::Real(Some(allocation.distance)));
            if outcome.study.is_nearest() {
                let facility = &outcome.plan.facilities[allocation.facility];
                out.set("overloaded", FieldValue::Flag(facility.overloaded));
            }

            let Some(ends) = demand.map_position(point).zip(sites.map_position(site)) else {
                out.end_feature(OutputGeometry::None)?;
                continue;
            };
            line.clear();
            match routes.get(at) {
                Some(route) => line.extend(route),
                None => line.extend(<[_; 2]>::from(ends)),
            }
            give_length(&mut line, demand.crs().is_some());
            out.end_feature(OutputGeometry::Line(&line))?;
        }
        Ok(())
    })
}

/// For each trip its way along the roads, if that was asked for.
fn routes(
    FinishedRun { study, plan, .. }: &FinishedRun,
    trips: &[&Allocation],
) -> Vec<Vec<[f64; 2]>> {
    let Some(roads) = study.travel.roads.as_ref().filter(|_| study.options.road.routes) else {
        return Vec::new();
    };
    let pairs = trips.iter().map(|it| (it.point, plan.facilities[it.facility].candidate));
    roads.routes(&pairs.collect::<Vec<_>>())
}

/// Moves the start of a line that goes nowhere a little toward the equator, or the x axis.
fn give_length(line: &mut Vec<[f64; 2]>, geographic: bool) {
    let end @ [x, y] = line[line.len() - 1];
    let least = LEAST_LENGTH.max(LEAST_SHARE * y.abs());
    let across = |other: f64| match (other - x).abs() {
        apart if geographic => apart.min(360.0 - apart),
        apart => apart,
    };
    if line.iter().all(|corner| across(corner[0]).max((corner[1] - y).abs()) < least) {
        *line = vec![[x, y - least.copysign(y)], end];
    }
}

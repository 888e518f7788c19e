//! Every input feature, with whether it is served and if not, why.

use std::io;

use super::inherited::Inherited;
use super::{site_of, trips};
use crate::output::FinishedRun;
use crate::output::record::{FeatureSink, FieldValue, OutputGeometry};
use crate::plan::ServiceStatus;

/// The id comes first.
pub(super) const RESULTS: [&str; 7] = [
    "demand_id",
    "facility_id",
    "served_demand",
    "distance",
    "service_status",
    "nearest_facility_id",
    "nearest_distance",
];

pub(super) fn walk(outcome: &FinishedRun, out: &mut dyn FeatureSink) -> io::Result<()> {
    let (study, layer) = (outcome.study, &outcome.study.demand_layer);
    let inherited = Inherited::by_demand(study);
    let id_of = |facility: Option<usize>| {
        FieldValue::Json(facility.map_or("null", |at| study.site_layer().id(site_of(outcome, at))))
    };
    let nearest = study.nearest(outcome.plan);
    let trips = trips(outcome.plan);
    out.take(layer.len(), &|features, out| {
        // Features, points and trips are all in one order, so one pass pairs them.
        let first = study.points.partition_point(|point| point.feature < features.start);
        let mut points = (first..).zip(&study.points[first..]).peekable();
        let trips = &trips[trips.partition_point(|trip| trip.point < first)..];
        let mut groups = trips.chunk_by(|a, b| a.point == b.point).peekable();
        for index in features {
            let point =
                points.next_if(|(_, point)| point.feature == index).map(|(number, _)| number);
            let shares = groups.next_if(|group| Some(group[0].point) == point).unwrap_or_default();
            let largest = shares.iter().min_by(|a, b| {
                b.demand.total_cmp(&a.demand).then(a.distance.total_cmp(&b.distance))
            });
            let served =
                shares.iter().filter(|share| !outcome.plan.facilities[share.facility].overloaded);
            let served = served.map(|share| share.demand).sum();

            inherited.copy(index, out);
            out.set("demand_id", FieldValue::Json(layer.id(index)));
            out.set("facility_id", id_of(largest.map(|share| share.facility)));
            out.set("served_demand", FieldValue::Amount(Some(served)));
            out.set("distance", FieldValue::Real(largest.map(|share| share.distance)));
            out.set("service_status", FieldValue::Text(Some(status(outcome, point))));
            let nearest = point.and_then(|point| nearest[point]);
            out.set("nearest_facility_id", id_of(nearest.map(|nearest| nearest.facility)));
            out.set("nearest_distance", FieldValue::Real(nearest.map(|nearest| nearest.distance)));
            out.end_feature(OutputGeometry::Json(&layer.geometry(index)))?;
        }
        Ok(())
    })
}

fn status(outcome: &FinishedRun, point: Option<usize>) -> &'static str {
    let Some(point) = point else { return "skipped" };
    match outcome.plan.service[point] {
        ServiceStatus::Served => "served",
        ServiceStatus::PartlyServed => "partly_served",
        ServiceStatus::OutOfRange if outcome.study.is_off_network(point) => "off_network",
        ServiceStatus::OutOfRange => "out_of_range",
        ServiceStatus::FacilitiesFull => "facilities_full",
        ServiceStatus::ExceedsCapacity => "exceeds_capacity",
        ServiceStatus::FacilityOverloaded => "facility_overloaded",
    }
}

//! A point for each open site.

use std::io;

use super::inherited::Inherited;
use crate::output::FinishedRun;
use crate::output::objective::weight_of;
use crate::output::record::{FeatureSink, FieldValue, OutputGeometry};
use crate::problem::Objective;

/// The field that `--name-field` adds.
pub(super) const NAME: &str = "name";
/// The field that `--radius-field` adds.
pub(super) const RADIUS: &str = "radius";

pub(super) fn walk(outcome: &FinishedRun, out: &mut dyn FeatureSink) -> io::Result<()> {
    let (study, layer) = (outcome.study, outcome.study.site_layer());
    let inherited = Inherited::by_facilities(study, out.own_field());
    let (visits, has_rule_results) = (expected_visits(outcome), study.has_rule_results());
    for (number, facility) in outcome.plan.facilities.iter().enumerate() {
        let site = &study.sites[facility.candidate];
        out.set("facility_id", FieldValue::Json(layer.id(site.feature)));
        if study.options.site.name_field.is_some() {
            out.set(NAME, FieldValue::Text(study.site_name(site).as_deref()));
        }
        out.set("required", FieldValue::Flag(facility.required));
        out.set("served_demand", FieldValue::Amount(Some(facility.served_demand)));
        out.set("served_points", FieldValue::Count(facility.served_points));
        out.set("capacity", FieldValue::Amount(facility.capacity));
        out.set("mean_distance", FieldValue::Real(Some(facility.mean_distance)));
        out.set("max_distance", FieldValue::Real(Some(facility.max_distance)));
        if has_rule_results {
            out.set("overloaded", FieldValue::Flag(facility.overloaded));
            out.set("servers", FieldValue::Count(facility.servers as usize));
            out.set("cost", FieldValue::Amount(Some(facility.cost)));
        }
        out.set("nearest_demand", FieldValue::Amount(Some(facility.nearest_demand)));
        if study.has_site_radii() {
            out.set(
                RADIUS,
                FieldValue::Real(Some(study.radius_of(site)).filter(|it| it.is_finite())),
            );
        }
        if let Some(visits) = &visits {
            out.set("expected_visits", FieldValue::Real(Some(visits[number])));
        }
        if let Some(queue) = study.service_figures(facility) {
            out.set("arrival_rate_per_h", FieldValue::Real(Some(queue.arrival_rate_per_h)));
            out.set("utilisation", FieldValue::Real(Some(queue.utilisation)));
            out.set("service_probability", FieldValue::Real(Some(queue.service_probability)));
            let wait = Some(queue.mean_wait_min).filter(|wait| wait.is_finite());
            out.set("mean_wait_min", FieldValue::Real(wait));
        }
        if study.standard.is_some() && has_rule_results {
            out.set(
                "servers_needed",
                FieldValue::Amount(study.servers_needed(facility).map(f64::from)),
            );
        }
        inherited.copy(site.feature, out);
        out.end_feature(
            layer.map_position(site.feature).map_or(OutputGeometry::None, OutputGeometry::Point),
        )?;
    }
    Ok(())
}

/// By facility, if the objective counts them.
fn expected_visits(FinishedRun { study, plan, .. }: &FinishedRun) -> Option<Vec<f64>> {
    let Objective::Attendance { .. } = plan.objective else { return None };
    let mut visits = vec![0.0; plan.facilities.len()];
    for share in &plan.allocations {
        let radius = study.radius_of(&study.sites[plan.facilities[share.facility].candidate]);
        visits[share.facility] +=
            weight_of(study, share) * plan.objective.share(share.distance, radius);
    }
    Some(visits)
}

//! A point for each open site.

use std::io;

use super::inherited::Inherited;
use crate::output::Outcome;
use crate::output::record::{Geometry, Sink, Value};

/// The field that `--name-field` adds.
pub(super) const NAME: &str = "name";

pub(super) fn walk(outcome: &Outcome, out: &mut dyn Sink) -> io::Result<()> {
    let (study, layer) = (outcome.study, outcome.study.site_layer());
    let inherited = Inherited::by_facilities(study, out.own_field());
    for facility in &outcome.plan.facilities {
        let site = &study.sites[facility.candidate];
        out.set("facility_id", Value::Json(layer.id(site.feature)));
        if study.options.site.name_field.is_some() {
            out.set(NAME, Value::Text(study.site_name(site).as_deref()));
        }
        out.set("required", Value::Flag(facility.required));
        out.set("served_demand", Value::Amount(Some(facility.served_demand)));
        out.set("served_points", Value::Count(facility.served_points));
        out.set("capacity", Value::Amount(facility.capacity));
        out.set("mean_distance", Value::Real(Some(facility.mean_distance)));
        out.set("max_distance", Value::Real(Some(facility.max_distance)));
        if let Some(queue) = study.service_figures(facility) {
            out.set("arrival_rate_per_h", Value::Real(Some(queue.arrival_rate_per_h)));
            out.set("utilisation", Value::Real(Some(queue.utilisation)));
            out.set("service_probability", Value::Real(Some(queue.service_probability)));
            out.set("mean_wait_min", Value::Real(Some(queue.mean_wait_min)));
        }
        inherited.copy(site.feature, out);
        out.end_feature(layer.map_position(site.feature).map_or(Geometry::None, Geometry::Point))?;
    }
    Ok(())
}

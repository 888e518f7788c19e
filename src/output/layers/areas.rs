//! What the roads reach from each facility.

use std::io;

use geo::{LineString, Orient, orient::Direction};
use serde_json::json;

use super::site_of;
use crate::output::FinishedRun;
use crate::output::record::{FeatureSink, FieldValue, OutputGeometry};

pub(super) fn walk(outcome: &FinishedRun, out: &mut dyn FeatureSink) -> io::Result<()> {
    let Some(roads) = &outcome.study.travel.roads else { return Ok(()) };
    let open: Vec<usize> = outcome.plan.facilities.iter().map(|open| open.candidate).collect();
    for (facility, area) in roads.areas(&open).into_iter().enumerate() {
        let id = outcome.study.site_layer().id(site_of(outcome, facility));
        out.set("facility_id", FieldValue::Json(id));
        let corners = |ring: &LineString| Vec::from_iter(ring.coords().map(|at| [at.x, at.y]));
        let parts = area.orient(Direction::Default).into_iter().map(|part| {
            Vec::from_iter([part.exterior()].into_iter().chain(part.interiors()).map(corners))
        });
        let parts = Vec::from_iter(parts);
        let json = json!({"type": "MultiPolygon", "coordinates": parts}).to_string();
        out.end_feature(if parts.is_empty() {
            OutputGeometry::None
        } else {
            OutputGeometry::Json(&json)
        })?;
    }
    Ok(())
}

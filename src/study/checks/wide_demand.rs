//! Demand polygons so much wider than the radius that one point cannot stand for them.

use super::{length, named, straight_reach};
use crate::input::{Notes, Tally};
use crate::study::straight::StraightLines;
use crate::study::wording::percent;
use crate::study::{Answer, Study};

/// At this many radii across, a facility in the middle reaches about a tenth of a square.
const WIDE: f64 = 5.0;
/// Every region has some wide rural units. They mislead once they are this share of the demand
/// that the plan claims, or the second share of all demand.
const OF_SERVED: f64 = 0.1;
const OF_ALL: f64 = 1.0 / 3.0;

pub(super) fn check(study: &Study, answer: &Answer, notes: &mut Notes) {
    let (layer, plan) = (&study.demand_layer, answer.plan());
    let Some(lines) = StraightLines::of(study) else { return };
    let Some(reach) = straight_reach(study, &lines) else { return };
    let width = |point: usize| layer.width(study.points[point].feature).unwrap_or(0.0);
    let is_wide = |point: &usize| study.points[*point].demand > 0.0 && width(*point) > WIDE * reach;
    let mut wide: Vec<usize> = (0..study.points.len()).filter(is_wide).collect();
    let demand = |point: &usize| study.points[*point].demand;
    let all: f64 = wide.iter().map(demand).sum();
    let served = plan.allocations.iter().filter(|share| wide.binary_search(&share.point).is_ok());
    let served: f64 = served.map(|share| share.demand).sum();
    let (share, whole) = if served > OF_SERVED * plan.served_demand {
        (served / plan.served_demand, "the demand served")
    } else if all > OF_ALL * plan.total_demand {
        (all / plan.total_demand, "all demand")
    } else {
        return;
    };
    wide.sort_by(|a, b| demand(b).total_cmp(&demand(a)));
    let wide = Tally::of(wide, |point| {
        let feature = study.points[point].feature;
        format!("{} ({} wide)", named(layer, feature), length(&lines, width(point)))
    });
    notes.warnings.push(format!(
        "{}: {} far wider than the radius, yet {} as wholly within {} of a facility near its \
         middle: {}. That is {} of {whole}; use smaller areas or a population grid",
        layer.name(),
        wide.counted("polygon is", "polygons are"),
        if wide.count == 1 { "counts" } else { "each counts" },
        study.radius_in_words(),
        wide.examples(),
        percent(share)
    ));
}

//! Service areas or districts given as sites, each of which becomes one point.

use super::{given_sites, length, named, straight_reach};
use crate::input::{Notes, Tally};
use crate::study::Study;
use crate::study::straight::StraightLines;

/// A polygon of more than this many radii across cannot be reached all over from any one point.
const WIDE: f64 = 2.0;
/// A few wide polygons among many are parks or campuses.
const LEAST_SHARE: f64 = 0.2;

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let layer = study.site_layer();
    let Some(lines) = StraightLines::of(study) else { return };
    let Some(reach) = straight_reach(study, &lines) else { return };
    let widths = given_sites(study).filter_map(|at| Some((at.feature, layer.width(at.feature)?)));
    let wide = Tally::of(widths.filter(|&(_, width)| width > WIDE * reach), |(feature, width)| {
        format!("{} ({} wide)", named(layer, feature), length(&lines, width))
    });
    if wide.count == 0 || (wide.count as f64) < LEAST_SHARE * given_sites(study).count() as f64 {
        return;
    }
    notes.warnings.push(format!(
        "{}: {} far wider than the radius of {}, and {}became one point in its middle: {}. If \
         these are service areas or districts, give the sites themselves",
        layer.name(),
        wide.counted("polygon is", "polygons are"),
        study.radius_in_words(),
        if wide.count == 1 { "" } else { "each " },
        wide.examples()
    ));
}

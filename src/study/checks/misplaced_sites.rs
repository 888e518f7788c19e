//! Sites far from all demand, whose coordinates are swapped or have lost a sign.

use super::{given_sites, named, straight_reach};
use crate::geography::{Place, Space};
use crate::input::{Notes, Tally};
use crate::study::Study;
use crate::study::straight::{StraightLines, median};

const SAMPLED_POINTS: usize = 1_000;
/// This share of the demand points marks out the study area, so that strays do not stretch it.
const CORE: f64 = 0.98;
/// A site is near within twice the area's radius and this many metres, and far at twice that.
const OUTSKIRTS: f64 = 25_000.0;
/// A site that no slip explains is named only when this many times further than a near one.
const REMOTE: f64 = 10.0;

type Slip = (&'static str, fn([f64; 2]) -> [f64; 2]);

const SLIPS: [Slip; 4] = [
    ("coordinates swapped", |[x, y]| [y, x]),
    ("wrong sign of longitude", |[x, y]| [-x, y]),
    ("wrong sign of latitude", |[x, y]| [x, -y]),
    ("wrong signs", |[x, y]| [-x, -y]),
];

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let layer = study.site_layer();
    let Some(lines) = StraightLines::of(study).filter(StraightLines::are_in_metres) else { return };
    let space = Space::ground(std::iter::empty());
    let Some((middle, extent)) = study_area(study, &space) else { return };
    let near = 2.0 * extent + OUTSKIRTS;
    let far = 2.0 * near + straight_reach(study, &lines).unwrap_or(0.0);
    let away = |position| space.place(position).chord_squared(&middle).sqrt();

    let (mut slipped, mut remote, mut far_count, mut count) = (Vec::new(), Vec::new(), 0, 0);
    for site in given_sites(study) {
        count += 1;
        let Some(at) = layer.map_position(site.feature).filter(|&at| away(at) > far) else {
            continue;
        };
        far_count += 1;
        let mends = |(_, mend): &&Slip| mend(at)[1].abs() <= 90.0 && away(mend(at)) <= near;
        match SLIPS.iter().find(mends) {
            Some((slip, _)) => slipped.push((site.feature, *slip)),
            None if away(at) > REMOTE * near => remote.push((site.feature, "cause unknown")),
            None => {}
        }
    }
    // A country's register beside one town's demand has far sites by right, and among so many a
    // few mirror the town by chance.
    if 2 * slipped.len() < far_count && 2 * far_count > count {
        return;
    }
    slipped.extend(remote);
    let sites = Tally::of(slipped, |(feature, slip)| format!("{} ({slip})", named(layer, feature)));
    if sites.count > 0 {
        notes.warnings.push(format!(
            "{}: {} far from all demand, and may be misplaced: {}. Correct the coordinates; the \
             longitude comes first, and is negative west of Greenwich",
            layer.name(),
            sites.counted("site lies", "sites lie"),
            sites.examples()
        ));
    }
}

/// The middle of the demand, and the distance from there that holds nearly all its points.
fn study_area(study: &Study, space: &Space) -> Option<(Place, f64)> {
    given_sites(study).next()?;
    let sample = study.points.iter().step_by(study.points.len().div_ceil(SAMPLED_POINTS));
    let positions = sample.filter_map(|point| study.demand_layer.map_position(point.feature));
    let places: Vec<Place> = positions.map(|position| space.place(position)).collect();
    let mut middle = *places.first()?;
    for axis in 0..3 {
        middle.xyz[axis] = median(places.iter().map(|place| place.xyz[axis]).collect())?;
    }
    let mut distances: Vec<f64> =
        places.iter().map(|at| at.chord_squared(&middle).sqrt()).collect();
    distances.sort_by(f64::total_cmp);
    Some((middle, distances[(CORE * distances.len() as f64) as usize]))
}

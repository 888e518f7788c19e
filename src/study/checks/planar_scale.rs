//! Planar distance in a CRS that stretches or shrinks lengths, as Web Mercator does.

use crate::geography::Space;
use crate::input::Notes;
use crate::study::options::Distance;
use crate::study::straight::median;
use crate::study::{Study, wording::figure};

/// A CRS that is meant for a whole continent is still truer than this.
const MOST_ERROR: f64 = 0.04;
const SAMPLED_PLACES: usize = 100;

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let is_planar = study.options.input.distance == Distance::Planar && study.travel.is_straight();
    let Some(crs) = study.demand_layer.crs().filter(|_| is_planar) else { return };
    let Some(scale) = crs.metres_per_unit().and_then(|unit| Some(unit * units_a_metre(study)?))
    else {
        return;
    };
    let effect = match scale {
        _ if (scale - 1.0).abs() <= MOST_ERROR => return,
        1.95..2.05 => "doubles distances".to_owned(),
        1.0.. => format!("stretches distances by {:.0}%", 100.0 * (scale - 1.0)),
        _ => format!("shrinks distances by {:.0}%", 100.0 * (1.0 - scale)),
    };
    notes.warnings.push(format!(
        "{} is in {}, which {effect} here: 1 km on the ground is {} km in its coordinates. Leave \
         out --distance planar to measure on the ground",
        study.demand_layer.name(),
        crs.name(),
        figure((scale * 100.0).round() / 100.0)
    ));
}

/// The usual length in the coordinates of a metre on the ground, between the study's own places.
fn units_a_metre(study: &Study) -> Option<f64> {
    let (demand, sites) = (&study.demand_layer, study.site_layer());
    let points = study.points.iter().step_by(study.points.len().div_ceil(SAMPLED_PLACES));
    let points = points.map(|point| (point.position, demand.map_position(point.feature)));
    let sites = study.sites.iter().take(2).map(|at| (at.position, sites.map_position(at.feature)));
    let places = points.chain(sites).map(|(planar, on_map)| Some((planar, on_map?)));
    let places: Vec<([f64; 2], [f64; 2])> = places.collect::<Option<_>>()?;
    let ground = Space::ground([places.first()?.1].into_iter());
    let apart = |space: Space, a, b| space.distance(&space.place(a), &space.place(b));
    let scales = places.windows(2).filter_map(|pair| {
        let metres = apart(ground, pair[0].1, pair[1].1);
        (metres > 1.0).then(|| apart(Space::Planar, pair[0].0, pair[1].0) / metres)
    });
    median(scales.collect())
}

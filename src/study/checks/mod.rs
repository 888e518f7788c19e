//! Checks of plausibility, one rule a file. Each warns of input that reads well and is likely wrong.
//!
//! A rule changes nothing and refuses nothing. It takes at most a pass or two over the input, and
//! keeps quiet on a clean file. To add one, write its `check` and list it here.

mod axis_names;
mod blank_capacity;
mod closed_sites;
mod density;
mod grid_corners;
mod matrix;
mod misplaced_sites;
mod missed_target;
mod planar_scale;
mod radius;
mod repeated_demand;
mod shortened_radius;
mod stacked_sites;
mod surplus;
mod too_large_to_prove;
mod total_row;
mod unserved_first;
mod wide_demand;
mod wide_sites;

use super::straight::StraightLines;
use super::{Answer, SiteFeature, Study, Unit};
use crate::input::{Layer, Notes, PairCost, quoted};

/// The rules that need only the input, with the likelier causes before their symptoms.
const OF_INPUT: [fn(&Study, &mut Notes); 13] = [
    axis_names::check,
    grid_corners::check,
    planar_scale::check,
    density::check,
    repeated_demand::check,
    total_row::check,
    closed_sites::check,
    misplaced_sites::check,
    stacked_sites::check,
    wide_sites::check,
    blank_capacity::check,
    matrix::check,
    radius::check,
];

/// The rules that need the plan too.
const OF_ANSWER: [fn(&Study, &Answer, &mut Notes); 6] = [
    wide_demand::check,
    missed_target::check,
    unserved_first::check,
    shortened_radius::check,
    too_large_to_prove::check,
    surplus::check,
];

pub(super) fn run(study: &Study, notes: &mut Notes) {
    OF_INPUT.iter().for_each(|rule| rule(study, notes));
}

impl Study<'_> {
    /// What there is to say of the input, now that the plan shows what depends on it.
    pub(crate) fn review(&self, answer: &Answer) -> Notes {
        let mut notes = Notes::default();
        OF_ANSWER.iter().for_each(|rule| rule(self, answer, &mut notes));
        notes
    }
}

/// The demand layer, and the sites' if they have one of their own.
fn layers<'a>(study: &'a Study) -> impl Iterator<Item = &'a Layer> {
    [&study.demand_layer].into_iter().chain(&study.candidate_layer)
}

/// The sites that came from a file of sites, and are no demand points.
fn given_sites<'a>(study: &'a Study) -> impl Iterator<Item = &'a SiteFeature> + Clone {
    let sites = if study.candidate_layer.is_some() { &study.sites[..] } else { &[] };
    let layer = study.site_layer();
    sites
        .iter()
        .filter(move |site| layer.demand_feature(site.feature, &study.demand_layer).is_none())
}

/// A feature by its id, or by its place in the file if it has none.
fn named(layer: &Layer, feature: usize) -> String {
    if layer.has_ids() { quoted(&layer.id_text(feature)) } else { layer.example(feature) }
}

/// About how far the radius reaches in a straight line, in the unit of [`StraightLines`].
fn straight_reach(study: &Study, lines: &StraightLines) -> Option<f64> {
    let radius = Some(study.radius.value).filter(|radius| radius.is_finite())?;
    match study.radius.unit {
        Unit::Metres | Unit::Planar(None) => Some(radius),
        Unit::Planar(Some(_)) => Some(radius * study.demand_layer.crs()?.metres_per_unit()?),
        Unit::Matrix { .. } => Some(radius / study.travel.matrix.as_ref()?.rate?),
        Unit::Minutes => {
            let by_feature = study.trips().map(|trip| PairCost {
                point: study.points[trip.point as usize].feature as u32,
                site: study.sites[trip.site as usize].feature as u32,
                ..trip
            });
            Some(radius / lines.usual_rate(by_feature, study.trips().len())?)
        }
    }
}

/// A length of [`StraightLines`], for a sentence.
fn length(lines: &StraightLines, length: f64) -> String {
    // These are rough figures, and more digits would claim too much.
    let step = 10.0_f64.powf(length.max(1e-12).log10().floor() - 1.0);
    let unit = if lines.are_in_metres() { Unit::Metres } else { Unit::Planar(None) };
    unit.describe((length / step).round() * step)
}

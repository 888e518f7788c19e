//! A radius that decides nothing, which usually has the wrong unit.

use rustc_hash::FxHashSet;

use crate::geography::{Place, RadiusIndex};
use crate::input::Notes;
use crate::problem::Objective;
use crate::study::wording::counted;
use crate::study::{Study, Unit};

/// So many sites are tried by a plain scan. With an ordinary radius one of them settles the matter,
/// and no index is built.
const SCANNED_SITES: usize = 8;

/// Fewer points than this may well each stand alone, within a radius that was given its unit.
const FEWEST_POINTS: usize = 4;

/// What has been seen of the pairs of a point and a site.
#[derive(Default)]
struct Seen {
    /// Some site reaches a point besides the one that it stands on.
    travel: bool,
    too_far: bool,
}

pub(super) fn check(study: &Study, notes: &mut Notes) {
    if study.radius.value.is_infinite() || study.has_site_radii() {
        return;
    }
    let is_tiny = study.points.len() < FEWEST_POINTS && study.typed_radius().is_some();
    let seen = if study.travel.is_straight() { of_lines(study) } else { of_trips(study) };
    let points = counted(study.points.len(), "point", "points");
    let sites = counted(study.sites.len(), "site", "sites");
    let fault = match (seen.travel, seen.too_far) {
        (false, true) if is_tiny && study.candidate_layer.is_none() => return,
        (false, true) if study.candidate_layer.is_none() => format!(
            "so small that no point reaches another: each of the {points} can only serve itself"
        ),
        (false, true) => {
            format!("so small that none of the {points} can travel to any of the {sites}")
        }
        // Attendance falls with distance, so there a radius always counts.
        (_, false) if matches!(study.scenario.objective, Objective::Attendance { .. }) => return,
        // One site that reaches everyone is an answer, and no sign of a slip.
        (_, false) if study.sites.len() > 1 && study.points.len() > 1 && !is_one_place(study) => {
            format!("so large that it limits nothing: all {points} are in range of all {sites}")
        }
        _ => return,
    };
    let example = example(study, seen.too_far).unwrap_or_default();
    let remedy = match &study.radius.unit {
        _ if study.typed_radius().is_some() => "Check the radius and its unit",
        Unit::Metres | Unit::Minutes => "A bare number is metres; add km or mi for those",
        Unit::Planar(_) => "A bare number is in the coordinates' own unit",
        Unit::Matrix { .. } => "A bare number is in the unit of the matrix's costs",
    };
    let radius = study.radius_in_words();
    notes.warnings.push(format!("the radius of {radius} is {fault}{example}. {remedy}"));
}

/// No radius is too large for points and sites that all lie on one spot.
fn is_one_place(study: &Study) -> bool {
    let (points, sites) = (study.points.iter(), study.sites.iter());
    let mut places = points.map(|point| point.position).chain(sites.map(|site| site.position));
    study.travel.is_straight() && places.all(|place| place == study.points[0].position)
}

fn of_trips(study: &Study) -> Seen {
    let (points, sites) = (study.points.len(), study.sites.len());
    let is_own_point = |point: u32, site: u32| match &study.travel.matrix {
        Some(table) => table.own_points[site as usize] == Some(point),
        None => {
            let (point, site) = (&study.points[point as usize], &study.sites[site as usize]);
            study.candidate_layer.is_none() && point.feature == site.feature
        }
    };
    // Pairs may repeat, so counting them is not enough.
    let has_every_pair = || {
        let mut seen = vec![false; points * sites];
        study
            .trips()
            .for_each(|trip| seen[trip.point as usize * sites + trip.site as usize] = true);
        !seen.contains(&false)
    };
    Seen {
        travel: study.trips().any(|trip| !is_own_point(trip.point, trip.site)),
        too_far: study.trips().len() < points.saturating_mul(sites) || !has_every_pair(),
    }
}

fn of_lines(study: &Study) -> Seen {
    let space = study.space();
    let radius = space.radius(study.radius.value);
    let points: Vec<Place> = study.points.iter().map(|at| space.place(at.position)).collect();
    let sites = study.sites.iter().map(|site| space.place(site.position));
    let mut seen = Seen::default();
    // A site stands on one point at most, however many share its place.
    let mut settles = |site: &Place, reached: usize, one_reached: Option<&Place>| {
        seen.travel |= reached > 1 || one_reached.is_some_and(|at| site.chord_squared(at) > 0.0);
        seen.too_far |= reached < points.len();
        seen.travel && seen.too_far
    };

    for site in sites.clone().step_by(study.sites.len().div_ceil(SCANNED_SITES).max(1)) {
        let mut in_range = points.iter().filter(|point| space.is_within(&site, point, &radius));
        let first = in_range.next();
        if settles(&site, first.iter().count() + in_range.count(), first) {
            return seen;
        }
    }
    let (index, _) = RadiusIndex::new(&points);
    let mut asked = FxHashSet::default();
    for site in sites.filter(|site| asked.insert(site.xyz.map(f64::to_bits))) {
        let (mut reached, mut one_reached) = (0, None);
        index.for_each_run(&space, &site, &radius, |run| {
            reached += run.len();
            one_reached = index.places().get(run.start as usize);
        });
        if settles(&site, reached, one_reached) {
            break;
        }
    }
    seen
}

/// The first point's nearest or farthest site, which shows the scale of the place.
fn example(study: &Study, nearest: bool) -> Option<String> {
    let (space, point) = (study.space(), study.points.first()?);
    let from = Some(space.place(point.position)).filter(|_| study.travel.is_straight())?;
    let sites = study.sites.iter().map(|site| space.place(site.position));
    let others = sites.map(|to| (from.chord_squared(&to), to)).filter(|other| other.0 > 0.0);
    let (which, (_, site)) = if nearest {
        ("nearest", others.min_by(|a, b| a.0.total_cmp(&b.0))?)
    } else {
        ("farthest", others.max_by(|a, b| a.0.total_cmp(&b.0))?)
    };
    Some(format!(
        " (from point {}, the {which} site is {} away)",
        study.demand_layer.id_text(point.feature),
        study.radius.unit.describe(space.distance(&from, &site))
    ))
}

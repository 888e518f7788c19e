//! Warnings of a radius that decides nothing, which usually has the wrong unit.

use super::Study;
use super::options::Distance;
use super::radius::Unit;
use super::wording::counted;
use crate::geography::{Place, RadiusIndex, Space};
use crate::input::Notes;

/// So many sites are tried by a plain scan. With an ordinary radius one of them settles the matter,
/// and no index is built.
const SCANNED_SITES: usize = 8;

/// How much of the demand the sites have in range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Range {
    /// No site reaches a point that it does not stand on.
    Nothing,
    Part,
    /// Every site reaches every point.
    Everything,
}

/// What has been seen of the pairs of a point and a site.
#[derive(Default)]
struct Pairs {
    some_travel: bool,
    some_too_far: bool,
}

impl Pairs {
    fn range(&self) -> Range {
        match (self.some_travel, self.some_too_far) {
            (true, true) => Range::Part,
            (false, true) => Range::Nothing,
            (_, false) => Range::Everything,
        }
    }
}

impl Range {
    /// `trips` are the pairs in range, as numbers of a point and a site; they may repeat.
    /// `stands_on` tells whether a site is that very point.
    pub(super) fn of_trips(
        trips: impl Iterator<Item = (u32, u32)> + Clone,
        [points, sites]: [usize; 2],
        stands_on: impl Fn(u32, u32) -> bool,
    ) -> Self {
        let covers_all = || {
            let mut seen = vec![false; points * sites];
            trips.clone().for_each(|(at, site)| seen[at as usize * sites + site as usize] = true);
            !seen.contains(&false)
        };
        let pairs = Pairs {
            some_travel: trips.clone().any(|(point, site)| !stands_on(point, site)),
            some_too_far: trips.clone().count() < points.saturating_mul(sites) || !covers_all(),
        };
        pairs.range()
    }

    pub(super) fn of_lines(study: &Study) -> Self {
        let space = space(study);
        let radius = space.radius(study.radius.value);
        let points: Vec<Place> = study.points.iter().map(|at| space.place(at.position)).collect();
        let sites = study.sites.iter().map(|site| space.place(site.position));
        let mut pairs = Pairs::default();

        for site in sites.clone().step_by(study.sites.len().div_ceil(SCANNED_SITES).max(1)) {
            for point in &points {
                let in_range = space.is_within(&site, point, &radius);
                pairs.some_too_far |= !in_range;
                pairs.some_travel |= in_range && site.chord_squared(point) > 0.0;
            }
            if pairs.range() == Self::Part {
                return Self::Part;
            }
        }

        let (index, _) = RadiusIndex::new(&points);
        for site in sites {
            let mut reached = 0;
            index.for_each_run(&space, &site, &radius, |run| {
                let run = &index.places()[run.start as usize..run.end as usize];
                reached += run.len();
                pairs.some_travel =
                    pairs.some_travel || run.iter().any(|point| site.chord_squared(point) > 0.0);
            });
            pairs.some_too_far |= reached < points.len();
            if pairs.range() == Self::Part {
                break;
            }
        }
        pairs.range()
    }

    pub(super) fn warn(self, study: &Study, notes: &mut Notes) {
        let radius = study.radius_as_typed();
        let points = counted(study.points.len(), "point", "points");
        let sites = counted(study.sites.len(), "site", "sites");
        let fault = match self {
            Self::Nothing if study.candidate_layer.is_none() => format!(
                "so small that no point reaches another: each of the {points} can only serve itself"
            ),
            Self::Nothing => {
                format!("so small that none of the {points} can travel to any of the {sites}")
            }
            // One site that reaches everyone is an answer, and no sign of a slip.
            Self::Everything if study.sites.len() > 1 && study.points.len() > 1 => {
                format!("so large that it limits nothing: all {points} are in range of all {sites}")
            }
            _ => return,
        };
        let example = self.example(study).unwrap_or_default();
        let remedy = match &study.radius.unit {
            _ if study.options.radius.value.has_unit() => "Check the radius and its unit",
            Unit::Metres | Unit::Minutes => "A bare number is metres; add km or mi for those",
            Unit::Planar(_) => "A bare number is in the coordinates' own unit",
            Unit::Matrix(_) => "A bare number is in the unit of the matrix's costs",
        };
        notes.warnings.push(format!("the radius of {radius} is {fault}{example}. {remedy}"));
    }

    /// The first point's nearest or farthest site, which shows the scale of the place.
    fn example(self, study: &Study) -> Option<String> {
        if matches!(study.radius.unit, Unit::Matrix(_)) {
            return None;
        }
        let (space, point) = (space(study), study.points.first()?);
        let from = space.place(point.position);
        let sites = study.sites.iter().map(|site| space.place(site.position));
        let others = sites.map(|to| (from.chord_squared(&to), to)).filter(|other| other.0 > 0.0);
        let (which, (_, site)) = match self {
            Self::Nothing => ("nearest", others.min_by(|a, b| a.0.total_cmp(&b.0))?),
            _ => ("farthest", others.max_by(|a, b| a.0.total_cmp(&b.0))?),
        };
        Some(format!(
            " (from point {}, the {which} site is {} away)",
            study.demand_layer.id_text(point.feature),
            study.radius.unit.describe(space.distance(&from, &site))
        ))
    }
}

fn space(study: &Study) -> Space {
    match study.options.input.distance {
        Distance::Planar => Space::Planar,
        // The axes need only lie roughly flat on the study area.
        Distance::Ground => Space::ground(study.points.iter().take(1).map(|at| at.position)),
    }
}

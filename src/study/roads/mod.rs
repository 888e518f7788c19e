//! Roads, as trips between a study's points and sites.

mod findings;
mod matrix;
mod settings;
mod source;

use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};

use geo::MultiPolygon;

pub(crate) use findings::Figures;
pub(crate) use matrix::TripTable;
pub(super) use settings::check;

use self::settings::Settings;
use super::quantity::Length;
use super::wording::figure;
use super::{DemandFeature, Options, SiteFeature, StudyRadius};
use crate::error::{Result, invalid};
use crate::input::{Layer, Notes};
use crate::planner::Trip;
pub(crate) use crate::roads::MapLine;
use crate::roads::{Extent, Measure, Network, Position, Router};

/// With no radius, the most pairs of a point and a site: about 1 GB in the planner.
const MAX_PAIRS: usize = 20_000_000;
/// The most trips within a radius, as for a matrix from a file.
const MAX_TRIPS: usize = 100_000_000;

/// Some features of a layer, as the roads number them.
struct Places<'a> {
    layer: &'a Layer,
    features: Vec<usize>,
    positions: Vec<Position>,
}

impl<'a> Places<'a> {
    /// Those of `features` that have a position.
    fn new(layer: &'a Layer, features: impl Iterator<Item = usize>) -> Self {
        let placed = features.filter_map(|feature| Some((feature, layer.position(feature)?)));
        let (features, positions) = placed.unzip();
        Self { layer, features, positions }
    }
}

/// The network with the study's places on it, which the outputs ask for routes and reach.
///
/// Points and sites are numbered as the study's are, and positions are WGS 84.
pub(crate) struct Roads {
    router: Router,
    /// By site, its longest trip, if it has a limit.
    limits: Vec<Option<f64>>,
    places: Extent,
    is_openstreetmap: bool,
    has_speeds: bool,
    manner: &'static str,
    figures: Figures,
}

/// The trips within the radius, numbered as the points and sites are.
pub(super) fn read(
    path: &Path,
    options: &Options,
    radius: Option<Length>,
    (demand_layer, points): (&Layer, &[DemandFeature]),
    (site_layer, sites): (&Layer, &[SiteFeature]),
    notes: &mut Notes,
) -> Result<(StudyRadius, Vec<Trip>, Roads)> {
    let settings = Settings::new(options, radius);
    let limit = |site: &SiteFeature| site.radius.or(settings.radius).filter(|it| it.is_finite());
    let limits: Vec<_> = sites.iter().map(limit).collect();
    let points = Places::new(demand_layer, points.iter().map(|point| point.feature));
    let sites = Places::new(site_layer, sites.iter().map(|site| site.feature));
    check_pairs(&points, &limits, MAX_PAIRS, &settings)?;
    let roads = Roads::new(path, &settings, [&points, &sites], limits, notes)?;
    let trips = roads.trips()?;
    let unit = settings.unit();
    Ok((StudyRadius { value: settings.radius.unwrap_or(f64::INFINITY), unit }, trips, roads))
}

/// Refuses more than `most` pairs of a point and a site that has no limit.
fn check_pairs(
    points: &Places,
    limits: &[Option<f64>],
    most: usize,
    settings: &Settings,
) -> Result<()> {
    let unlimited = limits.iter().filter(|limit| limit.is_none()).count();
    let pairs = unlimited.saturating_mul(points.features.len());
    if pairs > most {
        return Err(invalid!(
            "with no radius, {} points and {} sites make {} trips by road, and the limit is {}; \
             give the longest trip that matters with -r, such as -r {}",
            figure(points.features.len() as f64),
            figure(unlimited as f64),
            figure(pairs as f64),
            figure(most as f64),
            if settings.measure == Measure::Minutes { "30min" } else { "5km" }
        ));
    }
    Ok(())
}

impl Roads {
    fn new(
        path: &Path,
        settings: &Settings,
        places @ [points, sites]: [&Places; 2],
        limits: Vec<Option<f64>>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let longest = limits.iter().try_fold(0.0, |longest, &limit| Some(limit?.max(longest)));
        let positions = [&points.positions[..], &sites.positions[..]];
        let (ways, source) = source::read(path, settings, &positions.concat(), longest, notes)?;
        let Settings { max_snap, measure, direction, .. } = *settings;
        let network = Network::new(ways);
        let router = Router::new(network, &source.region, positions, max_snap, measure, direction);
        let figures = findings::report(&router, &source, settings, places, notes)?;
        Ok(Self {
            router,
            limits,
            places: *source.region.places(),
            is_openstreetmap: source.is_openstreetmap(),
            has_speeds: settings.has_speeds(),
            manner: settings.manner(),
            figures,
        })
    }

    fn trips(&self) -> Result<Vec<Trip>> {
        let (found, measure) = (AtomicUsize::new(0), self.router.measure);
        // Past the limit the remaining searches are cut short, and the outcome is the same.
        let is_over = || found.load(Ordering::Relaxed) > MAX_TRIPS;
        let limit = |site: usize| if is_over() { Some(0.0) } else { self.limits[site] };
        let mut trips = Vec::new();
        // A few sites at a time, so that the trips are not all held twice.
        for batch in self.router.batches() {
            let rows = self.router.journeys(&batch, limit, |site, journeys| {
                found.fetch_add(journeys.len(), Ordering::Relaxed);
                let row =
                    journeys.iter().map(|at| Trip::new(at.point, site as u32, at.cost(measure)));
                row.collect::<Vec<_>>()
            });
            if is_over() {
                return Err(invalid!(
                    "more than {} trips by road are within the radius, which is the limit; give a \
                     smaller radius, or fewer candidates",
                    figure(MAX_TRIPS as f64)
                ));
            }
            trips.extend(rows.into_iter().flatten());
        }
        Ok(trips)
    }

    /// Such a point has no trip at all.
    pub(crate) fn point_is_off(&self, point: usize) -> bool {
        self.router.point_is_off(point)
    }

    /// For each pair of a point and a site in its range, the line from the one to the other.
    pub(crate) fn routes(&self, pairs: &[(usize, usize)]) -> Vec<Vec<Position>> {
        self.router.routes(pairs, |site| self.limits[site])
    }

    /// For each point, the nearest of these sites and the trip to it, whatever the radius.
    pub(crate) fn nearest(&self, sites: &[usize]) -> Vec<Option<(usize, f64)>> {
        self.router.nearest(sites, self.router.measure)
    }

    /// For each point, the quickest trip to any of these sites. `None` if no speed is known.
    pub(crate) fn minutes_to_nearest(&self, sites: &[usize]) -> Option<Vec<Option<f64>>> {
        let nearest = self.has_speeds.then(|| self.router.nearest(sites, Measure::Minutes))?;
        Some(nearest.into_iter().map(|found| found.map(|(_, minutes)| minutes)).collect())
    }

    pub(crate) fn map_lines(&self, max_vertices: usize) -> Vec<MapLine> {
        self.router.network.map_lines(&self.places, max_vertices)
    }

    /// What each of a plan's sites reaches within its radius. For one that has none, the longest
    /// trip of a point that is nearest to it stands in.
    pub(crate) fn areas(&self, sites: &[usize]) -> Vec<MultiPolygon> {
        let mut longest = vec![0.0; self.limits.len()];
        if sites.iter().any(|&site| self.limits[site].is_none()) {
            for (site, cost) in self.nearest(sites).into_iter().flatten() {
                longest[site] = cost.max(longest[site]);
            }
        }
        self.router.areas(sites, |site| self.limits[site].unwrap_or(longest[site]))
    }

    /// What the roads' licence asks a map to show.
    pub(crate) fn credit(&self) -> Option<&'static str> {
        self.is_openstreetmap.then_some("© OpenStreetMap contributors")
    }

    /// `on foot`, `by bicycle`, `by car` or `by road`.
    pub(crate) fn manner(&self) -> &'static str {
        self.manner
    }

    pub(crate) fn figures(&self) -> &Figures {
        &self.figures
    }
}

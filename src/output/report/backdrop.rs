//! What the map draws behind the plan's marks: polygons and roads.

use geo::LineString;

use super::paths::{MarkedLines, rings};
use crate::input::Layer;
use crate::output::FinishedRun;

/// At about 11 bytes a corner, each of these is under 2 MB of the page.
pub(super) const MOST_POLYGON_CORNERS: usize = 150_000;
pub(super) const MOST_ROAD_CORNERS: usize = 150_000;
/// More polygons than this would each be a few pixels, and slow a phone.
const MOST_POLYGONS: usize = 20_000;
/// More GeoJSON than this would take longer to simplify than the plan took to find.
const MOST_POLYGON_BYTES: usize = 64 << 20;

#[derive(Default)]
pub(super) struct Backdrop {
    /// The rings of the demand's polygons, each with its point.
    pub(super) demand: MarkedLines<usize>,
    /// The rings of the facilities' own polygons, each with its facility.
    pub(super) sites: MarkedLines<usize>,
    /// Whether the demand has polygons, drawn or not.
    pub(super) has_polygons: bool,
    /// Each with whether it is a main road.
    pub(super) roads: MarkedLines<bool>,
    /// What the roads' licence asks the map to show.
    pub(super) credit: Option<&'static str>,
}

impl Backdrop {
    pub(super) fn of(FinishedRun { study, plan, .. }: &FinishedRun) -> Self {
        let (demand, site_layer) = (&study.demand_layer, study.site_layer());
        let points = study.points.iter().map(|point| point.feature).enumerate();
        let sites =
            plan.facilities.iter().map(|open| study.sites[open.candidate].feature).enumerate();
        let sites = sites.filter(|&(_, site)| site_layer.demand_feature(site, demand).is_none());
        let roads = study.travel.roads.as_ref();
        let lines = roads.into_iter().flat_map(|roads| roads.map_lines(MOST_ROAD_CORNERS));
        let first = study.points[0].feature;
        Self {
            demand: outlines(demand, points).unwrap_or_default(),
            sites: outlines(site_layer, sites).unwrap_or_default(),
            has_polygons: !rings(&demand.geometry(first)).is_empty(),
            roads: lines.map(|road| (road.major, LineString::from(road.line))).collect(),
            credit: roads.and_then(|roads| roads.credit()),
        }
    }
}

/// `features` come with the mark for their rings. `None` if there is too much to draw.
fn outlines(
    layer: &Layer,
    features: impl Iterator<Item = (usize, usize)>,
) -> Option<MarkedLines<usize>> {
    let areas = features.filter(|&(_, feature)| layer.is_area(feature));
    let areas: Vec<_> =
        areas.take(MOST_POLYGONS + 1).map(|(mark, at)| (mark, layer.geometry(at))).collect();
    let bytes: usize = areas.iter().map(|(_, json)| json.len()).sum();
    let marked =
        areas.iter().flat_map(|(mark, json)| rings(json).into_iter().map(|ring| (*mark, ring)));
    (areas.len() <= MOST_POLYGONS && bytes <= MOST_POLYGON_BYTES).then(|| marked.collect())
}

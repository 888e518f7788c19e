//! The data that the page's script draws the map from. It holds no text from the input.

use minijinja::{Value, context};
use serde::Serialize;

use super::backdrop::{MOST_POLYGON_CORNERS, MOST_ROAD_CORNERS};
use super::marks::{self, MapMark};
use super::paths::{self, GridPath, MarkedLines};
use super::projection::Projection;
use super::subject::Subject;
use crate::output::unserved::Reason;
use crate::plan::Facility;

/// At up to 40 bytes a mark, this keeps the page within its size, and a phone can still pan it.
const MOST_MARKS: usize = 60_000;
/// The same for facilities that the table does not list.
const MOST_OTHER_SITES: usize = 10_000;

/// Marks come as flat lists of x, y and demand.
type Marks = Vec<MapNumber>;

/// Whole numbers are written without `.0`.
#[derive(Serialize)]
#[serde(untagged)]
enum MapNumber {
    Whole(u32),
    Real(f32),
}

#[derive(Serialize)]
struct MapData {
    geographic: bool,
    top: f64,
    step: f64,
    units: &'static [(f64, &'static str)],
    credit: Option<&'static str>,
    major_roads: Vec<GridPath>,
    minor_roads: Vec<GridPath>,
    site_polygons: Vec<GridPath>,
    /// In the order of the table's rows.
    facilities: Vec<MapFacility>,
    other_sites: Marks,
    other_served: Demand,
    unserved: Vec<(&'static str, Demand)>,
}

#[derive(Serialize)]
struct MapFacility {
    x: u32,
    y: u32,
    required: bool,
    /// Its catchment is then of those who come, and who are not served.
    overloaded: bool,
    /// Its radius, if that is a length on this map.
    range: Option<f64>,
    catchment: Demand,
}

/// The demand that is drawn in one style.
#[derive(Serialize)]
struct Demand {
    marks: Marks,
    polygons: Vec<GridPath>,
}

pub(super) fn section(subject: &Subject, listed: &[usize]) -> serde_json::Result<Value> {
    let (plan, geographic) = (subject.plan, subject.geographic);
    let positions = subject.points.iter().map(|point| point.position);
    let positions = positions.chain(subject.sites.iter().map(|site| site.position));
    let projection = Projection::around(positions, geographic);
    let mark = |group: usize, position, demand| MapMark {
        group: group as u16,
        at: projection.place(position),
        demand,
    };

    // A group for each listed facility, one for all the others, and one for each reason.
    let others = listed.len();
    let unserved_group = |reason: Reason| others + 1 + reason as usize;
    let mut group_of = vec![others; plan.facilities.len()];
    for (group, &facility) in listed.iter().enumerate() {
        group_of[facility] = group;
    }
    // Each part of a point's demand, as the point, the amount and the group.
    let shares = || {
        let served = plan.allocations.iter().map(|it| (it.point, it.demand, group_of[it.facility]));
        let overflow = plan.overflow.iter().map(|it| match group_of[it.facility] {
            group if group == others => (it.point, it.demand, unserved_group(Reason::Overloaded)),
            group => (it.point, it.demand, group),
        });
        let left = subject.unserved().filter(|it| it.reason != Reason::Overloaded);
        served
            .chain(overflow)
            .chain(left.map(|it| (it.point, it.demand, unserved_group(it.reason))))
    };
    let demand =
        shares().map(|(at, demand, group)| mark(group, subject.points[at].position, demand));
    let demand: Vec<MapMark> = demand.collect();
    let merged = demand.len() > MOST_MARKS;
    let demand = marks::merge(demand, MOST_MARKS);

    let backdrop = &subject.backdrop;
    let fitted = |rings: &MarkedLines<usize>| {
        let rings = rings.iter().map(|(owner, ring)| (*owner, ring));
        paths::fitted(rings, &projection, MOST_POLYGON_CORNERS).unwrap_or_default()
    };
    let rings = fitted(&backdrop.demand);
    let has_polygons = !rings.is_empty();
    let mut polygons = vec![Vec::new(); unserved_group(Reason::TooFar) + Reason::ALL.len()];
    if has_polygons {
        // A shared point goes with its largest share, and one that holds no one with the far ones.
        let mut owners = vec![(-1.0, unserved_group(Reason::TooFar)); subject.points.len()];
        for (point, demand, group) in shares() {
            if demand > owners[point].0 {
                owners[point] = (demand, group);
            }
        }
        rings.into_iter().for_each(|(point, ring)| polygons[owners[point].1].push(ring));
    }
    let roads = |major: bool| {
        let roads = backdrop.roads.iter().filter(|road| road.0 == major).map(|road| ((), &road.1));
        let fitted = paths::fitted(roads, &projection, MOST_ROAD_CORNERS).unwrap_or_default();
        fitted.into_iter().map(|((), path)| path).collect()
    };

    let mut group = |group: usize| {
        let start = demand.partition_point(|mark| usize::from(mark.group) < group);
        let end = demand.partition_point(|mark| usize::from(mark.group) <= group);
        Demand {
            marks: flatten(&demand[start..end]),
            polygons: std::mem::take(&mut polygons[group]),
        }
    };
    let unlisted = subject.sites.iter().zip(&group_of).filter(|(_, group)| **group == others);
    let unlisted = unlisted.map(|(site, _)| mark(0, site.position, 0.0)).collect();

    let facilities = listed.iter().enumerate().map(|(row, &index)| {
        let (site, &Facility { required, overloaded, .. }) =
            (&subject.sites[index], &plan.facilities[index]);
        let [x, y] = projection.place(site.position);
        MapFacility { x, y, required, overloaded, range: site.circle, catchment: group(row) }
    });
    let data = serde_json::to_string(&MapData {
        geographic,
        top: projection.top,
        step: projection.step,
        units: subject.units.of_map,
        credit: backdrop.credit,
        major_roads: roads(true),
        minor_roads: roads(false),
        site_polygons: fitted(&backdrop.sites).into_iter().map(|(_, ring)| ring).collect(),
        facilities: facilities.collect(),
        other_sites: flatten(&marks::merge(unlisted, MOST_OTHER_SITES)),
        other_served: group(others),
        unserved: Reason::ALL.map(|reason| (reason.key(), group(unserved_group(reason)))).into(),
    })?;
    Ok(context! {
        merged,
        circles => subject.sites.iter().any(|site| site.circle.is_some()),
        polygons => has_polygons,
        too_many_polygons => backdrop.has_polygons && !has_polygons,
        roads => !backdrop.roads.is_empty(),
        credit => backdrop.credit,
        data => Value::from_safe_string(data),
    })
}

fn flatten(marks: &[MapMark]) -> Marks {
    let numbers = |&MapMark { at: [x, y], demand, .. }: &MapMark| {
        let whole = demand as u32;
        let demand = if f64::from(whole) == demand {
            MapNumber::Whole(whole)
        } else {
            MapNumber::Real(demand as f32)
        };
        [MapNumber::Whole(x), MapNumber::Whole(y), demand]
    };
    marks.iter().flat_map(numbers).collect()
}

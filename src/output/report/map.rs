//! The data that the page's script draws the map from. It holds no text from the input.

use minijinja::{Value, context};
use serde::Serialize;

use super::marks::{self, Mark};
use super::projection::Projection;
use super::subject::Subject;
use crate::output::unserved::Reason;

/// At up to 40 bytes a mark, this keeps the page within its size, and a phone can still pan it.
const MOST_MARKS: usize = 60_000;
/// The same for facilities that the table does not list.
const MOST_OTHER_SITES: usize = 10_000;

/// Marks come as flat lists of x, y and demand.
type Marks = Vec<Number>;

/// Whole numbers are written without `.0`.
#[derive(Serialize)]
#[serde(untagged)]
enum Number {
    Whole(u32),
    Real(f32),
}

#[derive(Serialize)]
struct MapData {
    geographic: bool,
    top: f64,
    step: f64,
    units: &'static [(f64, &'static str)],
    /// The radius, if it is a length on this map.
    range: Option<f64>,
    /// In the order of the table's rows.
    facilities: Vec<MapFacility>,
    other_sites: Marks,
    other_served: Marks,
    unserved: Vec<(&'static str, Marks)>,
}

#[derive(Serialize)]
struct MapFacility {
    x: u32,
    y: u32,
    required: bool,
    catchment: Marks,
}

pub(super) fn section(subject: &Subject, listed: &[usize]) -> serde_json::Result<Value> {
    let (plan, geographic) = (subject.plan, subject.geographic);
    let positions = subject.points.iter().map(|point| point.position);
    let positions = positions.chain(subject.sites.iter().map(|site| site.position));
    let projection = Projection::around(positions, geographic);
    let mark = |group: usize, position, demand| Mark {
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
    let served = plan.allocations.iter().map(|allocation| {
        let position = subject.points[allocation.point].position;
        mark(group_of[allocation.facility], position, allocation.demand)
    });
    let unserved = subject.unserved().map(|left| {
        mark(unserved_group(left.reason), subject.points[left.point].position, left.demand)
    });
    let demand: Vec<Mark> = served.chain(unserved).collect();
    let merged = demand.len() > MOST_MARKS;
    let demand = marks::merge(demand, MOST_MARKS);
    let group = |group: usize| {
        let start = demand.partition_point(|mark| usize::from(mark.group) < group);
        let end = demand.partition_point(|mark| usize::from(mark.group) <= group);
        flatten(&demand[start..end])
    };
    let unlisted = subject.sites.iter().zip(&group_of).filter(|(_, group)| **group == others);
    let unlisted = unlisted.map(|(site, _)| mark(0, site.position, 0.0)).collect();

    let facilities = listed.iter().enumerate().map(|(row, &index)| {
        let [x, y] = projection.place(subject.sites[index].position);
        MapFacility { x, y, required: plan.facilities[index].required, catchment: group(row) }
    });
    let data = serde_json::to_string(&MapData {
        geographic,
        top: projection.top,
        step: projection.step,
        units: subject.units.of_map,
        range: subject.units.range,
        facilities: facilities.collect(),
        other_sites: flatten(&marks::merge(unlisted, MOST_OTHER_SITES)),
        other_served: group(others),
        unserved: Reason::ALL.map(|reason| (reason.key(), group(unserved_group(reason)))).into(),
    })?;
    Ok(
        context! { merged, circles => subject.units.range.is_some(), data => Value::from_safe_string(data) },
    )
}

fn flatten(marks: &[Mark]) -> Marks {
    let numbers = |&Mark { at: [x, y], demand, .. }: &Mark| {
        let whole = demand as u32;
        let demand = if f64::from(whole) == demand {
            Number::Whole(whole)
        } else {
            Number::Real(demand as f32)
        };
        [Number::Whole(x), Number::Whole(y), demand]
    };
    marks.iter().flat_map(numbers).collect()
}

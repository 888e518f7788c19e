//! Junctions that were drawn without a shared vertex: an end beside another, or on another line.

use rayon::prelude::*;

use crate::roads::ground::{self, Position, Scale};
use crate::roads::index::SegmentIndex;
use crate::roads::sets::Sets;
use crate::roads::ways::{Road, Ways};

/// Metres across which a loose end is joined. More would join a dead end to the road behind it.
const LOOSE_END: f64 = 0.5;
/// The same for an end that already meets a line, and may only chance to lie under a bridge.
const MET_END: f64 = 0.1;

/// A gap that was closed.
pub(crate) struct Gap {
    /// The feature whose end was joined.
    pub(crate) id: i64,
    pub(crate) position: Position,
    pub(crate) metres: f64,
}

/// A segment near an end.
#[derive(Clone, Copy)]
struct Contact {
    segment: u32,
    share: f64,
    metres: f64,
    /// The segment's nodes, each if it is itself near the end.
    near: [Option<u32>; 2],
}

/// Bridges each gap with a short two-way link.
pub(super) fn close(ways: &mut Ways) -> Vec<Gap> {
    let contacts = find(ways);
    let (mut sets, mut gaps, mut links, mut inserted) = (Sets::default(), vec![], vec![], vec![]);
    for (end, way, contact) in contacts {
        let target = contact.near.into_iter().flatten().next().unwrap_or_else(|| {
            let node = ways.positions.len() as u32;
            ways.positions.push(ground::between(ways.segment(contact.segment), contact.share));
            inserted.push((contact.segment, contact.share, node));
            node
        });
        if sets.join(end, target) {
            let (way, position) = (&ways.list[way as usize], ways.positions[end as usize]);
            let speed = [way.road.speed[0].max(way.road.speed[1]); 2];
            links.push(([end, target], way.id, Road { speed, has_frontage: false, ..way.road }));
            let position = ground::near_meridian(position, 0.0);
            gaps.push(Gap { id: way.id, position, metres: contact.metres });
        }
    }
    insert(ways, inserted);
    for (nodes, id, road) in links {
        ways.nodes.extend(nodes);
        ways.end_way(id, road);
    }
    gaps.sort_by(|a, b| b.metres.total_cmp(&a.metres).then(a.id.cmp(&b.id)));
    gaps
}

/// Each end that is to be joined, with its way and the segment to join it to.
fn find(ways: &Ways) -> Vec<(u32, u32, Contact)> {
    const NO_END: u32 = u32::MAX;
    let index = SegmentIndex::new(ways, (0..).zip(ways.list.iter().map(|way| way.span.clone())));
    let degrees = ways.degrees();
    let mut ending = vec![NO_END; ways.positions.len()];
    for (number, way) in (0..).zip(&ways.list) {
        for at in [way.span.start, way.span.end - 1] {
            ending[ways.nodes[at as usize] as usize] = number;
        }
    }
    let ends = ending.par_iter().enumerate().filter(|(_, way)| **way != NO_END);
    let contacts = ends.flat_map_iter(|(end, &way)| {
        let tolerance = if degrees[end] == 1 { LOOSE_END } else { MET_END };
        let contacts = unattached(ways, &index, end as u32, tolerance);
        contacts.into_iter().map(move |contact| (end as u32, way, contact))
    });
    contacts.collect()
}

/// The nearest segment of each group that comes within `tolerance` of an end and does not meet it.
fn unattached(ways: &Ways, index: &SegmentIndex, end: u32, tolerance: f64) -> Vec<Contact> {
    let place = ways.positions[end as usize];
    let (scale, limit) = (Scale::at(place[1]), tolerance * tolerance);
    let mut contacts = Vec::new();
    index.search(place, scale, tolerance, |_, segment| {
        let nodes = [segment, segment + 1].map(|at| ways.nodes[at as usize]);
        let (share, squared) = scale.project(place, ways.segment(segment));
        if squared <= limit {
            let is_near =
                |&node: &u32| scale.squared(place, ways.positions[node as usize]) <= limit;
            let near = nodes.map(|node| Some(node).filter(is_near));
            if near != [Some(end), None] && near != [None, Some(end)] {
                contacts.push(Contact { segment, share, metres: squared.sqrt(), near });
            }
        }
        limit
    });
    contacts.sort_by(|a, b| a.metres.total_cmp(&b.metres).then(a.segment.cmp(&b.segment)));
    // Short segments attach their neighbours, so they are all taken into account first.
    let mut sets = Sets::default();
    for contact in &contacts {
        if let [Some(first), Some(second)] = contact.near {
            sets.join(first, second);
        }
    }
    contacts
        .retain(|contact| contact.near[0].or(contact.near[1]).is_none_or(|at| sets.join(end, at)));
    contacts
}

/// Puts new nodes into segments, each at a share of its length.
fn insert(ways: &mut Ways, mut inserted: Vec<(u32, f64, u32)>) {
    if inserted.is_empty() {
        return;
    }
    inserted.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut nodes = Vec::with_capacity(ways.nodes.len() + 3 * inserted.len());
    let mut inserted = inserted.into_iter().peekable();
    for way in &mut ways.list {
        let start = nodes.len() as u32;
        for at in way.span.clone() {
            nodes.push(ways.nodes[at as usize]);
            nodes.extend(std::iter::from_fn(|| {
                inserted.next_if(|new| new.0 == at).map(|new| new.2)
            }));
        }
        way.span = start..nodes.len() as u32;
    }
    ways.nodes = nodes;
}

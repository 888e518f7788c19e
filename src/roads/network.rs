//! Ways cut into edges from junction to junction, and the way from a place onto them.

use std::ops::Range;

use rayon::prelude::*;

use super::ground::{self, Position, Scale, spatial_key};
use super::index::SegmentIndex;
use super::islands::{self, Island};
use super::ways::Ways;
use super::{Measure, delays, minutes};

/// A place this many metres from a junction is on it, and so free of its edge's one-way rule.
const AT_JUNCTION: f64 = 0.02;

pub(super) struct Edge {
    /// The junctions at its start and its end, which differ.
    pub(super) ends: [u32; 2],
    /// Its part of [`Ways::nodes`].
    pub(super) span: Range<u32>,
    pub(super) way: u32,
    pub(super) metres: f32,
    /// Along the edge and against it; infinite where that is not allowed.
    pub(super) minutes: [f32; 2],
}

impl Edge {
    /// The cost of all of it, if it may be travelled that way: 0 is along it, and 1 against.
    pub(super) fn cost(&self, way: usize, measure: Measure) -> Option<f64> {
        let cost = if measure == Measure::Metres { self.metres } else { self.minutes[way] };
        self.minutes[way].is_finite().then_some(f64::from(cost))
    }
}

/// Where a place meets its road.
#[derive(Clone, Copy, Debug)]
pub(super) struct Snap {
    pub(super) edge: u32,
    /// How far along the edge, from 0 to 1.
    pub(super) share: f64,
    /// Metres from the place.
    pub(super) off_road: f64,
}

pub(crate) struct Network {
    pub(super) ways: Ways,
    pub(super) edges: Vec<Edge>,
    pub(super) junctions: usize,
    /// By edge: it is part of no island.
    pub(super) is_connected: Vec<bool>,
    /// Longest first.
    pub(crate) islands: Vec<Island>,
    /// Of the edges that a trip may start on.
    index: SegmentIndex,
}

impl Network {
    pub(crate) fn new(ways: Ways) -> Self {
        let (mut edges, junctions) = cut(&ways);
        edges.par_iter_mut().for_each(|edge| {
            let metres: f64 = lengths(&ways, edge).sum();
            let speeds = ways.list[edge.way as usize].road.speed;
            edge.metres = metres as f32;
            edge.minutes = speeds.map(|speed| match speed {
                0.0 => f32::INFINITY,
                _ => minutes(metres, f64::from(speed)) as f32,
            });
        });
        if let Some(mode) = ways.traffic {
            delays::add(&mut edges, junctions, &ways, mode);
        }
        let (is_connected, islands) = islands::find(&edges, junctions, &ways);
        let usable = (0..).zip(&edges).filter(|&(number, edge)| {
            is_connected[number as usize] && ways.list[edge.way as usize].road.has_frontage
        });
        let index = SegmentIndex::new(&ways, usable.map(|(at, edge)| (at, edge.span.clone())));
        Self { ways, edges, junctions, is_connected, islands, index }
    }

    pub(crate) fn edge_count(&self) -> usize {
        self.edges.len()
    }

    pub(crate) fn metres(&self) -> f64 {
        self.edges.iter().map(|edge| f64::from(edge.metres)).sum()
    }

    /// The nearest point within `max_snap` metres where a trip may start.
    pub(super) fn snap(&self, place: Position, max_snap: f64) -> Option<Snap> {
        let scale = Scale::at(place[1]);
        let mut nearest = (max_snap * max_snap, u32::MAX, 0, 0.0);
        self.index.search(place, scale, max_snap, |edge, segment| {
            let (share, squared) = scale.project(place, self.ways.segment(segment));
            if (squared, segment) < (nearest.0, nearest.1) {
                nearest = (squared, segment, edge, share);
            }
            nearest.0
        });
        let (squared, segment, number, share) = nearest;
        if segment == u32::MAX {
            return None;
        }
        let edge = &self.edges[number as usize];
        let before = (segment - edge.span.start) as usize;
        let mut lengths = lengths(&self.ways, edge);
        let along = lengths.by_ref().take(before).sum::<f64>() + share * lengths.next()?;
        let share = match f64::from(edge.metres) {
            _ if along < AT_JUNCTION => 0.0,
            whole if whole - along < AT_JUNCTION => 1.0,
            whole => along / whole,
        };
        Some(Snap { edge: number, share, off_road: squared.sqrt() })
    }

    /// The line along an edge from one share of its length to another, in either order.
    pub(super) fn stretch(&self, edge: u32, from: f64, to: f64) -> Vec<Position> {
        let edge = &self.edges[edge as usize];
        let whole: f64 = lengths(&self.ways, edge).sum();
        let (start, end) = (from.min(to) * whole, from.max(to) * whole);
        let (mut line, mut passed) = (Vec::new(), 0.0);
        for (segment, length) in edge.span.clone().zip(lengths(&self.ways, edge)) {
            let ends = self.ways.segment(segment);
            let at = |metres: f64| match metres {
                _ if metres >= passed + length => ends[1],
                _ => ground::between(ends, (metres - passed) / length),
            };
            if line.is_empty() && start <= passed + length {
                line.push(at(start));
            }
            if !line.is_empty() {
                line.push(at(end));
            }
            passed += length;
            if passed >= end {
                break;
            }
        }
        if from > to {
            line.reverse();
        }
        line
    }
}

/// Of each of an edge's segments, in metres.
fn lengths(ways: &Ways, edge: &Edge) -> impl Iterator<Item = f64> {
    (edge.span.start..edge.span.end - 1).map(|at| {
        let [from, to] = ways.segment(at);
        ground::metres(from, to)
    })
}

/// The edges, not yet measured, and the number of junctions.
fn cut(ways: &Ways) -> (Vec<Edge>, usize) {
    let mut is_junction: Vec<bool> = ways.degrees().into_iter().map(|count| count > 2).collect();
    for way in &ways.list {
        is_junction[ways.nodes[way.span.start as usize] as usize] = true;
        is_junction[ways.nodes[way.span.end as usize - 1] as usize] = true;
    }
    // Junctions near each other get numbers near each other, so a search stays in the cache.
    let mut keyed: Vec<(u64, u32)> = (ways.positions.par_iter().enumerate())
        .filter(|(node, _)| is_junction[*node])
        .map(|(node, &position)| (spatial_key(position), node as u32))
        .collect();
    keyed.par_sort_unstable();
    let mut numbers = vec![u32::MAX; is_junction.len()];
    let mut junctions = keyed.len() as u32;
    (0..).zip(keyed).for_each(|(number, (_, node))| numbers[node as usize] = number);

    let mut edges = Vec::with_capacity(ways.list.len());
    let mut add = |way: u32, first: u32, last: u32| {
        let ends = [first, last].map(|at| {
            let number = &mut numbers[ways.nodes[at as usize] as usize];
            if *number == u32::MAX {
                (*number, junctions) = (junctions, junctions + 1);
            }
            *number
        });
        if ends[0] != ends[1] {
            edges.push(Edge { ends, span: first..last + 1, way, metres: 0.0, minutes: [0.0; 2] });
        }
    };
    for (number, way) in (0..).zip(&ways.list) {
        let mut first = way.span.start;
        for last in way.span.clone().skip(1) {
            let node = ways.nodes[last as usize];
            if !is_junction[node as usize] {
                continue;
            }
            // A loop is halved, so that a junction and an edge always tell which end is meant.
            if node == ways.nodes[first as usize] {
                add(number, first, first.midpoint(last));
                first = first.midpoint(last);
            }
            add(number, first, last);
            first = last;
        }
    }
    edges.shrink_to_fit();
    (edges, junctions as usize)
}

//! Roads as a file gives them: lines through shared nodes.

use std::ops::Range;

use super::Mode;
use super::ground::{Extent, Position};

/// How a mode may use a way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Road {
    /// In km/h, along the way and against it; 0 where that is not allowed.
    pub(super) speed: [f32; 2],
    /// The most in a town.
    pub(super) town_speed: f32,
    /// Its place in the hierarchy of roads, from 0 for paths. It decides who gives way.
    pub(super) rank: u8,
    /// A trip may start or end here: this is no motorway, tunnel or ferry.
    pub(super) has_frontage: bool,
}

impl Road {
    /// The least rank of a street, as against a path or a driveway.
    pub(super) const STREET: u8 = 1;
    /// The least rank that a map draws as a main road.
    pub(super) const MAIN: u8 = 3;

    pub(super) fn street(speed: [f32; 2]) -> Self {
        Self { speed, town_speed: f32::INFINITY, rank: Self::STREET, has_frontage: true }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Way {
    /// Its part of [`Ways::nodes`]; at least two.
    pub(super) span: Range<u32>,
    /// OpenStreetMap's id, or the feature's number from 1.
    pub(super) id: i64,
    pub(super) road: Road,
}

/// The ways that one mode may use near a study's places.
#[derive(Default)]
pub(crate) struct Ways {
    /// By node.
    pub(super) positions: Vec<Position>,
    /// The nodes of one way after another.
    pub(super) nodes: Vec<u32>,
    pub(super) list: Vec<Way>,
    /// The nodes that have traffic lights, in rising order.
    pub(super) signals: Vec<u32>,
    /// Whose delays to add. A line layer has none: its speeds are taken as they stand.
    pub(super) traffic: Option<Mode>,
    /// Of all that the file holds, near or not.
    pub(crate) extent: Extent,
}

impl Ways {
    pub(crate) fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Makes a way of the nodes pushed since the last one, or drops them if they are too few.
    pub(super) fn end_way(&mut self, id: i64, road: Road) {
        let start = self.list.last().map_or(0, |way| way.span.end);
        if self.nodes.len() < start as usize + 2 {
            self.nodes.truncate(start as usize);
        } else {
            self.list.push(Way { span: start..self.nodes.len() as u32, id, road });
        }
    }

    pub(super) fn nodes_of(&self, span: &Range<u32>) -> &[u32] {
        &self.nodes[span.start as usize..span.end as usize]
    }

    /// The position at a place in [`Ways::nodes`].
    pub(super) fn vertex(&self, at: u32) -> Position {
        self.positions[self.nodes[at as usize] as usize]
    }

    /// The segment that starts at a place in [`Ways::nodes`].
    pub(super) fn segment(&self, at: u32) -> [Position; 2] {
        [self.vertex(at), self.vertex(at + 1)]
    }

    /// For each node, how many segments meet there.
    pub(super) fn degrees(&self) -> Vec<u8> {
        let mut degrees = vec![0u8; self.positions.len()];
        for way in &self.list {
            for &node in self.nodes_of(&way.span).windows(2).flatten() {
                degrees[node as usize] = degrees[node as usize].saturating_add(1);
            }
        }
        degrees
    }
}

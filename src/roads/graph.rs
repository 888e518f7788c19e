//! The graph that is searched: a network's junctions, and a node wherever a place meets a road.
//!
//! Its arcs lead away from the sites, so they run against the traffic for trips to a facility.

use std::ops::Range;

use super::network::{Network, Snap};
use super::{Direction, Measure};

#[derive(Clone, Copy, Default)]
pub(super) struct Arc {
    pub(super) to: u32,
    pub(super) cost: f32,
    /// The minutes if the cost is metres, and the other way round.
    pub(super) other: f32,
}

/// A node inside an edge.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Stop {
    edge: u32,
    share: f64,
}

pub(super) struct Graph {
    /// Where each node's arcs start. The junctions come first, then the stops.
    starts: Vec<u32>,
    arcs: Vec<Arc>,
    /// By arc, the edge that it runs on.
    edges: Vec<u32>,
    /// In rising order.
    stops: Vec<Stop>,
    junctions: u32,
    pub(super) mean_cost: f64,
}

impl Graph {
    pub(super) fn new<'a>(
        network: &Network,
        snaps: impl Iterator<Item = &'a Snap>,
        measure: Measure,
        direction: Direction,
    ) -> Self {
        let inside = snaps.filter(|snap| 0.0 < snap.share && snap.share < 1.0);
        let mut stops: Vec<Stop> =
            inside.map(|snap| Stop { edge: snap.edge, share: snap.share }).collect();
        stops.sort_unstable_by_key(|stop| (stop.edge, stop.share.to_bits()));
        stops.dedup();

        let nodes = network.junctions + stops.len();
        let mut starts = vec![0u32; nodes + 1];
        for_each_arc(network, &stops, measure, direction, |from, _, _| starts[from as usize] += 1);
        for at in 1..starts.len() {
            starts[at] += starts[at - 1];
        }
        let count = starts[nodes] as usize;
        let (mut arcs, mut edges, mut total) = (vec![Arc::default(); count], vec![0; count], 0.0);
        for_each_arc(network, &stops, measure, direction, |from, edge, arc| {
            starts[from as usize] -= 1;
            let at = starts[from as usize] as usize;
            (arcs[at], edges[at]) = (arc, edge);
            total += f64::from(arc.cost);
        });
        let mean_cost = total / count.max(1) as f64;
        Self { starts, arcs, edges, stops, junctions: network.junctions as u32, mean_cost }
    }

    pub(super) fn nodes(&self) -> usize {
        self.starts.len() - 1
    }

    fn span(&self, node: u32) -> Range<usize> {
        self.starts[node as usize] as usize..self.starts[node as usize + 1] as usize
    }

    pub(super) fn arcs(&self, node: u32) -> &[Arc] {
        &self.arcs[self.span(node)]
    }

    /// The edge that each of a node's arcs runs on.
    pub(super) fn edges(&self, node: u32) -> &[u32] {
        &self.edges[self.span(node)]
    }

    /// The node of one of the snaps that the graph was made with.
    pub(super) fn node(&self, network: &Network, snap: &Snap) -> u32 {
        let (ends, stop) =
            (network.edges[snap.edge as usize].ends, Stop { edge: snap.edge, share: snap.share });
        match snap.share {
            0.0 => ends[0],
            1.0 => ends[1],
            _ => self.junctions + self.stops.partition_point(|other| *other < stop) as u32,
        }
    }

    /// How far along an edge one of its nodes lies.
    pub(super) fn share(&self, network: &Network, edge: u32, node: u32) -> f64 {
        match node.checked_sub(self.junctions) {
            Some(stop) => self.stops[stop as usize].share,
            None => f64::from(network.edges[edge as usize].ends[1] == node),
        }
    }
}

/// Visits each arc with the node that it leaves and the edge that it runs on.
fn for_each_arc(
    network: &Network,
    stops: &[Stop],
    measure: Measure,
    direction: Direction,
    mut visit: impl FnMut(u32, u32, Arc),
) {
    let mut stops = (network.junctions as u32..).zip(stops).peekable();
    for (number, edge) in (0..).zip(&network.edges) {
        let mut previous = (edge.ends[0], 0.0);
        let inside = std::iter::from_fn(|| stops.next_if(|(_, stop)| stop.edge == number));
        for next in inside.map(|(node, stop)| (node, stop.share)).chain([(edge.ends[1], 1.0)]) {
            let part = |whole: f32| (f64::from(whole) * (next.1 - previous.1)) as f32;
            for way in (0..2).filter(|&way| edge.minutes[way].is_finite()) {
                let (metres, minutes) = (part(edge.metres), part(edge.minutes[way]));
                let (cost, other) =
                    if measure == Measure::Metres { (metres, minutes) } else { (minutes, metres) };
                let leaves = direction.arc_way(way);
                let nodes = [previous.0, next.0];
                visit(nodes[leaves], number, Arc { to: nodes[1 - leaves], cost, other });
            }
            previous = next;
        }
    }
}

impl Direction {
    /// The way that an arc runs on an edge (0 along, 1 against) for that of the traffic, and back.
    pub(super) fn arc_way(self, way: usize) -> usize {
        if self == Self::ToFacility { 1 - way } else { way }
    }
}

//! Roads that lead nowhere: small networks of their own, and one-way streets with no way back.

use rustc_hash::FxHashMap;

use super::ground::{Position, near_meridian};
use super::network::Edge;
use super::sets::Sets;
use super::ways::Ways;

/// Metres of road from which a separate network is one in its own right, as on a real island.
/// Less would trap places in a car park or a gated estate; more would strand villages.
pub(super) const LARGEST_ISLAND: f64 = 5_000.0;
/// In a small file, a network with this share of the largest one's length is no island either.
const ISLAND_SHARE: f64 = 0.5;

/// Adjoining roads that a trip cannot both reach and leave.
pub(crate) struct Island {
    /// That of its first way.
    pub(crate) id: i64,
    pub(crate) position: Position,
    pub(crate) metres: f64,
}

/// For each edge whether it is part of no island, and the islands, longest first.
pub(super) fn find(edges: &[Edge], junctions: usize, ways: &Ways) -> (Vec<bool>, Vec<Island>) {
    let components = strong_components(edges, junctions);
    let component = |edge: &Edge| {
        let [start, end] = edge.ends.map(|junction| components[junction as usize]);
        (start == end).then_some(start as usize)
    };
    let mut lengths = vec![0.0; junctions];
    for edge in edges {
        if let Some(component) = component(edge) {
            lengths[component] += f64::from(edge.metres);
        }
    }
    let least = LARGEST_ISLAND.min(ISLAND_SHARE * lengths.iter().copied().fold(0.0, f64::max));
    // Where no road at all has a way back, there is nothing better to snap to.
    let connected = |edge| least == 0.0 || component(edge).is_some_and(|at| lengths[at] >= least);
    let is_connected: Vec<bool> = edges.iter().map(connected).collect();

    let cut_off = || edges.iter().zip(&is_connected).filter(|(_, is)| !**is).map(|(edge, _)| edge);
    let mut sets = Sets::default();
    for edge in cut_off() {
        sets.join(edge.ends[0], edge.ends[1]);
    }
    let (mut islands, mut numbers) = (Vec::new(), FxHashMap::default());
    for edge in cut_off() {
        let number = *numbers.entry(sets.root(edge.ends[0])).or_insert_with(|| {
            let position = near_meridian(ways.vertex(edge.span.start), 0.0);
            islands.push(Island { id: ways.list[edge.way as usize].id, position, metres: 0.0 });
            islands.len() - 1
        });
        islands[number].metres += f64::from(edge.metres);
    }
    islands.sort_by(|a, b| b.metres.total_cmp(&a.metres));
    (is_connected, islands)
}

/// For each junction, one that stands for all it can reach and be reached from (Tarjan, 1972).
fn strong_components(edges: &[Edge], junctions: usize) -> Vec<u32> {
    const NONE: u32 = u32::MAX;
    let (starts, targets) = successors(edges, junctions);
    let mut components = vec![NONE; junctions];
    // For each junction, the earliest place in `open` that it is known to reach.
    let mut lowest = vec![NONE; junctions];
    let mut open = Vec::new();
    // A junction, its place in `open`, and its next arc.
    let mut path: Vec<(u32, u32, u32)> = Vec::new();
    for root in 0..junctions as u32 {
        let mut entering = (lowest[root as usize] == NONE).then_some(root);
        loop {
            if let Some(junction) = entering.take() {
                lowest[junction as usize] = open.len() as u32;
                path.push((junction, open.len() as u32, starts[junction as usize]));
                open.push(junction);
            }
            let Some((junction, place, arc)) = path.last_mut() else { break };
            let here = *junction as usize;
            if *arc < starts[here + 1] {
                let next = targets[*arc as usize] as usize;
                if lowest[next] == NONE {
                    // The same arc is looked at again on the way back.
                    entering = Some(next as u32);
                    continue;
                }
                if components[next] == NONE {
                    lowest[here] = lowest[here].min(lowest[next]);
                }
                *arc += 1;
            } else {
                if lowest[here] == *place {
                    open.drain(*place as usize..)
                        .for_each(|at| components[at as usize] = *junction);
                }
                path.pop();
            }
        }
    }
    components
}

/// Where each junction's successors start in the second list.
fn successors(edges: &[Edge], junctions: usize) -> (Vec<u32>, Vec<u32>) {
    let arcs = || {
        edges.iter().flat_map(|edge| {
            let open = (0..2).filter(|&way| edge.minutes[way].is_finite());
            open.map(|way| (edge.ends[way] as usize, edge.ends[1 - way]))
        })
    };
    let mut starts = vec![0u32; junctions + 1];
    arcs().for_each(|(from, _)| starts[from] += 1);
    for at in 1..starts.len() {
        starts[at] += starts[at - 1];
    }
    let mut targets = vec![0; starts[junctions] as usize];
    arcs().for_each(|(from, to)| {
        starts[from] -= 1;
        targets[starts[from] as usize] = to;
    });
    (starts, targets)
}

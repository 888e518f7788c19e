//! What towns, junctions and traffic lights add to a trip on wheels.

use rustc_hash::FxHashMap;

use super::ground::Scale;
use super::network::Edge;
use super::ways::{Road, Ways};
use super::{Mode, minutes};

/// Seconds lost on arriving at a junction of streets.
struct Delays {
    /// On the road that outranks the others.
    with_priority: f32,
    /// Among equals, or on the lesser road.
    giving_way: f32,
    /// At traffic lights, on top of either. They are often green, and a junction has several.
    signal: f32,
}

const BY_CAR: Delays = Delays { with_priority: 0.0, giving_way: 3.0, signal: 3.0 };
const BY_BICYCLE: Delays = Delays { with_priority: 0.0, giving_way: 1.0, signal: 3.0 };

/// Roads are counted in squares of this many metres.
const SQUARE: f64 = 500.0;
/// Metres of street in a square and its eight neighbours from which it is in a town: 5 km a km².
/// Farmland has 1 to 3, and a suburb over 10.
const TOWN_STREETS: f32 = 11_250.0;

pub(super) fn add(edges: &mut [Edge], junctions: usize, ways: &Ways, mode: Mode) {
    let delays = match mode {
        Mode::Walk => return,
        Mode::Bike => BY_BICYCLE,
        Mode::Drive => {
            slow_down_in_towns(edges, ways);
            BY_CAR
        }
    };
    let rank = |edge: &Edge| ways.list[edge.way as usize].road.rank;
    let mut meetings = vec![Meeting::default(); junctions];
    for edge in edges.iter().filter(|edge| rank(edge) >= Road::STREET) {
        edge.ends.iter().for_each(|&end| meetings[end as usize].add(rank(edge)));
    }
    let mut has_signal = vec![false; ways.positions.len()];
    ways.signals.iter().for_each(|&node| has_signal[node as usize] = true);

    for edge in edges {
        let nodes = ways.nodes_of(&edge.span);
        for (way, entered) in [&nodes[1..], &nodes[..nodes.len() - 1]].into_iter().enumerate() {
            let signals = entered.iter().filter(|&&node| has_signal[node as usize]).count();
            let junction = match meetings[edge.ends[1 - way] as usize].third_rank() {
                Some(_) if rank(edge) == super::osm::MOTORWAY_RANK => 0.0,
                Some(crossing) if rank(edge) > crossing => delays.with_priority,
                Some(_) => delays.giving_way,
                None => 0.0,
            };
            edge.minutes[way] += (junction + signals as f32 * delays.signal) / 60.0;
        }
    }
}

/// The three highest ranks among the streets that end at a junction; 0 for none.
#[derive(Clone, Copy, Default)]
struct Meeting([u8; 3]);

impl Meeting {
    fn add(&mut self, rank: u8) {
        self.0[0] = self.0[0].max(rank);
        self.0.sort_unstable();
    }

    /// That of the street which joins the through road, if there is one.
    fn third_rank(self) -> Option<u8> {
        Some(self.0[0]).filter(|&rank| rank > 0)
    }
}

fn slow_down_in_towns(edges: &mut [Edge], ways: &Ways) {
    // The squares are fixed on the globe, so a road's speed does not depend on the study.
    let square = |edge: &Edge| {
        let [start, end] = [edge.span.start, edge.span.end - 1].map(|at| ways.vertex(at));
        let [longitude, latitude] = super::ground::between([start, end], 0.5);
        let Scale([east, north]) = Scale::at(latitude.round());
        [longitude * east, latitude * north].map(|metres| (metres / SQUARE).floor() as i32)
    };
    let mut streets: FxHashMap<[i32; 2], f32> = FxHashMap::default();
    for edge in edges.iter().filter(|edge| ways.list[edge.way as usize].road.rank >= Road::STREET) {
        // A long road runs mostly through other squares.
        *streets.entry(square(edge)).or_default() += edge.metres.min(SQUARE as f32);
    }
    let is_town = |[column, row]: [i32; 2]| {
        let around = (-1..=1).flat_map(|east| (-1..=1).map(move |up| [column + east, row + up]));
        around.filter_map(|square| streets.get(&square)).sum::<f32>() >= TOWN_STREETS
    };
    let towns: FxHashMap<_, _> = streets.keys().map(|&square| (square, is_town(square))).collect();
    for edge in edges {
        if towns.get(&square(edge)) == Some(&true) {
            let speed = ways.list[edge.way as usize].road.town_speed;
            let least = minutes(f64::from(edge.metres), f64::from(speed)) as f32;
            edge.minutes = edge.minutes.map(|minutes| minutes.max(least));
        }
    }
}

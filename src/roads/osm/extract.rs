//! What is kept of an extract while it streams past, in either format.

use rayon::prelude::*;

use super::rules::{Obstacle, Profile};
use super::tags::Tags;
use crate::roads::ground::{Extent, Position};
use crate::roads::ways::{Road, Ways};
use crate::roads::{Mode, Region};

/// Stands in a way for a node that lies outside the region or the extract.
const ABSENT: u32 = u32::MAX;

pub(super) struct Filter {
    pub(super) profile: Profile,
    pub(super) region: Region,
}

#[derive(Clone, Copy)]
struct Node {
    id: i64,
    /// In OpenStreetMap's own unit, the ten-millionth of a degree.
    position: [i32; 2],
}

impl Node {
    fn position(self) -> Position {
        self.position.map(|units| f64::from(units) / 1e7)
    }
}

/// What the filter lets through of a few thousand elements. Blocks are filled in parallel.
#[derive(Default)]
pub(super) struct Block {
    nodes: Vec<Node>,
    obstacles: Vec<(i64, Obstacle)>,
    ways: Vec<(i64, Road, Vec<i64>)>,
    ways_seen: usize,
    extent: Extent,
}

impl Block {
    /// `tags` is asked only for a node that is kept, and gives `None` if it has none.
    pub(super) fn add_node<'a>(
        &mut self,
        filter: &Filter,
        id: i64,
        position: [i32; 2],
        tags: impl FnOnce() -> Option<Tags<'a>>,
    ) {
        let node = Node { id, position };
        let position = filter.region.localised(node.position());
        self.extent = self.extent.with(position);
        if position[1].abs() <= 90.0 && filter.region.touches(position, position) {
            self.nodes.push(node);
            if let Some(obstacle) = tags().and_then(|tags| filter.profile.obstacle(&tags)) {
                self.obstacles.push((id, obstacle));
            }
        }
    }

    /// Returns whether the mode may use it.
    pub(super) fn add_way(
        &mut self,
        filter: &Filter,
        id: i64,
        tags: &Tags,
        nodes: impl Iterator<Item = i64>,
    ) -> bool {
        self.ways_seen += 1;
        let road = filter.profile.road(tags);
        self.ways.extend(road.map(|road| (id, road, nodes.collect())));
        road.is_some()
    }
}

#[derive(Default)]
pub(super) struct Extract {
    /// Sorted by id whenever ways are added.
    nodes: Vec<Node>,
    is_sorted: bool,
    obstacles: Vec<(i64, Obstacle)>,
    /// With their nodes as places in `nodes`.
    ways: Vec<(i64, Road, Box<[u32]>)>,
    pub(super) ways_seen: usize,
    pub(super) extent: Extent,
    has_late_nodes: bool,
    is_second_pass: bool,
}

impl Extract {
    /// Takes blocks in the file's order.
    pub(super) fn add(&mut self, blocks: Vec<Block>) {
        for block in blocks.iter().filter(|block| !self.is_second_pass && !block.extent.is_empty())
        {
            self.extent = self.extent.union(block.extent);
            self.has_late_nodes |= self.ways_seen > 0 && !block.nodes.is_empty();
            self.is_sorted &= block.nodes.is_empty();
            self.nodes.extend(&block.nodes);
            self.obstacles.extend(&block.obstacles);
        }
        self.ways_seen += blocks.iter().map(|block| block.ways_seen).sum::<usize>();
        if self.has_late_nodes || blocks.iter().all(|block| block.ways.is_empty()) {
            return;
        }
        if !std::mem::replace(&mut self.is_sorted, true) {
            if !self.nodes.is_sorted_by_key(|node| node.id) {
                self.nodes.par_sort_by_key(|node| node.id);
            }
            self.nodes.dedup_by_key(|node| node.id);
        }
        let nodes = &self.nodes;
        let ways = blocks.into_par_iter().flat_map_iter(|block| block.ways);
        self.ways.par_extend(ways.filter_map(|(id, road, ids)| {
            let places = find(nodes, &ids);
            places.iter().any(|&place| place != ABSENT).then_some((id, road, places))
        }));
    }

    /// If nodes came after ways, forgets the ways so that they can be read again.
    pub(super) fn restart_if_unordered(&mut self) -> bool {
        self.is_second_pass = std::mem::take(&mut self.has_late_nodes);
        if self.is_second_pass {
            self.ways.clear();
        }
        self.is_second_pass
    }

    /// A way is broken wherever it lacks a node, leaves the region or meets a barrier.
    pub(super) fn into_ways(mut self, mode: Mode, region: &Region) -> Ways {
        // Merged extracts repeat ways, and the same roads in any order should give the same plan.
        self.ways.sort_by_key(|way| way.0);
        self.ways.dedup_by_key(|way| way.0);
        let mut obstacles = vec![None; self.nodes.len()];
        for &(id, obstacle) in &self.obstacles {
            if let Ok(place) = self.nodes.binary_search_by_key(&id, |node| node.id) {
                obstacles[place] = Some(obstacle);
            }
        }
        let position = |place: u32| region.localised(self.nodes[place as usize].position());
        let mut ways = Ways { traffic: Some(mode), extent: self.extent, ..Ways::default() };
        let mut numbers = vec![ABSENT; self.nodes.len()];
        let mut push = |ways: &mut Ways, place: u32| {
            let (number, obstacle) = (&mut numbers[place as usize], obstacles[place as usize]);
            // Each side of a barrier gets a node of its own.
            if *number == ABSENT || obstacle == Some(Obstacle::Barrier) {
                *number = ways.positions.len() as u32;
                ways.positions.push(position(place));
                ways.signals.extend((obstacle == Some(Obstacle::Signal)).then_some(*number));
            }
            ways.nodes.push(*number);
        };
        for (id, road, places) in self.ways {
            let mut is_begun = false;
            for pair in places.windows(2).filter(|pair| pair[0] != pair[1]) {
                let is_kept =
                    !pair.contains(&ABSENT) && region.touches(position(pair[0]), position(pair[1]));
                if is_kept {
                    if !is_begun {
                        push(&mut ways, pair[0]);
                    }
                    push(&mut ways, pair[1]);
                }
                is_begun = is_kept && obstacles[pair[1] as usize] != Some(Obstacle::Barrier);
                if !is_begun {
                    ways.end_way(id, road);
                }
            }
            ways.end_way(id, road);
        }
        ways
    }
}

/// The places of these ids among sorted nodes.
fn find(nodes: &[Node], ids: &[i64]) -> Box<[u32]> {
    let mut last = 0usize;
    let place = |&id: &i64| {
        // Nodes that were drawn together have consecutive ids.
        let beside = [last + 1, last.wrapping_sub(1)];
        let is_it = |&place: &usize| nodes.get(place).is_some_and(|node| node.id == id);
        let found = beside.into_iter().find(is_it);
        let found = found.or_else(|| nodes.binary_search_by_key(&id, |node| node.id).ok());
        last = found.unwrap_or(last);
        found.map_or(ABSENT, |place| place as u32)
    };
    ids.iter().map(place).collect()
}

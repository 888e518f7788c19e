//! R-trees for radius queries and nearest neighbours.

use std::ops::Range;

use rstar::primitives::GeomWithData;
use rstar::{ParentNode, RStarInsertionStrategy, RTree, RTreeNode, RTreeParams};

use super::distance::{Place, Radius, Space};

type Entry = GeomWithData<[f64; 2], u32>;

/// Wider nodes than rstar's default: leaves are scanned faster than boxes are tested.
struct WideNodes;

impl RTreeParams for WideNodes {
    const MIN_SIZE: usize = 4;
    const MAX_SIZE: usize = 16;
    const REINSERTION_COUNT: usize = 2;
    type DefaultInsertionStrategy = RStarInsertionStrategy;
}

fn flat(place: &Place) -> [f64; 2] {
    [place.xyz[0], place.xyz[1]]
}

/// Finds the places nearest to a place, as seen from above the study area.
pub(crate) struct NearestIndex(RTree<Entry, WideNodes>);

impl NearestIndex {
    pub(crate) fn new<'a>(places: impl Iterator<Item = &'a Place>) -> Self {
        let entries = places.zip(0..).map(|(place, i)| Entry::new(flat(place), i)).collect();
        Self(RTree::bulk_load_with_params(entries))
    }

    /// Positions in the list that the index was built from, nearest first.
    pub(crate) fn nearest(&self, place: &Place) -> impl Iterator<Item = usize> {
        self.0.nearest_neighbor_iter(flat(place)).map(|entry| entry.data as usize)
    }
}

/// An R-tree with its places renumbered in leaf order. Each node then holds one run of numbers,
/// so a query hands over a node inside the disc whole, and costs only the disc's rim.
pub(crate) struct RadiusIndex {
    /// In depth-first order.
    nodes: Vec<Node>,
    places: Vec<Place>,
}

struct Node {
    low: [f64; 3],
    high: [f64; 3],
    run: Range<u32>,
    /// The first node that is not below this one.
    next: u32,
}

impl Node {
    /// From `centre` to the nearest and to the farthest corner of its box.
    #[inline]
    fn chords_squared(&self, centre: &Place) -> (f64, f64) {
        let (mut nearest, mut farthest) = (0.0, 0.0);
        for axis in 0..3 {
            let centre = centre.xyz[axis];
            let (below, above) = (self.low[axis] - centre, centre - self.high[axis]);
            let (outside, across) = (below.max(above).max(0.0), below.min(above));
            nearest += outside * outside;
            farthest += across * across;
        }
        (nearest, farthest)
    }
}

impl RadiusIndex {
    /// The index, and for each new number the position that the place had in `places`.
    pub(crate) fn new(places: &[Place]) -> (Self, Vec<u32>) {
        let tree = NearestIndex::new(places.iter()).0;
        let mut index = Self { nodes: Vec::new(), places: Vec::with_capacity(places.len()) };
        let mut order = Vec::with_capacity(places.len());
        index.add(tree.root(), places, &mut order);
        (index, order)
    }

    fn add(&mut self, parent: &ParentNode<Entry>, places: &[Place], order: &mut Vec<u32>) {
        let (at, start) = (self.nodes.len(), order.len());
        self.nodes.push(Node { low: [f64::MAX; 3], high: [f64::MIN; 3], run: 0..0, next: 0 });
        // An R-tree is balanced: a node's children are all leaves or all nodes.
        for child in parent.children() {
            match child {
                RTreeNode::Parent(below) => self.add(below, places, order),
                RTreeNode::Leaf(entry) => {
                    order.push(entry.data);
                    self.places.push(places[entry.data as usize]);
                }
            }
        }
        let next = self.nodes.len() as u32;
        let node = &mut self.nodes[at];
        (node.run, node.next) = (start as u32..order.len() as u32, next);
        for place in &self.places[start..] {
            for axis in 0..3 {
                node.low[axis] = node.low[axis].min(place.xyz[axis]);
                node.high[axis] = node.high[axis].max(place.xyz[axis]);
            }
        }
    }

    pub(crate) fn places(&self) -> &[Place] {
        &self.places
    }

    /// For each node, the largest of `values`, which go by the places' numbers.
    pub(crate) fn largest_in_nodes(&self, values: &[f64]) -> Vec<f64> {
        let largest = |node: &Node| {
            values[node.run.start as usize..node.run.end as usize]
                .iter()
                .copied()
                .fold(0.0, f64::max)
        };
        self.nodes.iter().map(largest).collect()
    }

    /// Visits the leaves that come within their own `limit` of `centre`, in rising order. No
    /// node's limit may be less than those of the nodes below it.
    #[inline]
    pub(crate) fn for_each_leaf_within(
        &self,
        centre: &Place,
        limit: impl Fn(usize) -> f64,
        mut visit: impl FnMut(Range<usize>),
    ) {
        let mut at = 0;
        while let Some(node) = self.nodes.get(at) {
            if node.chords_squared(centre).0 > limit(at).powi(2) {
                at = node.next as usize;
                continue;
            }
            at += 1;
            if at == node.next as usize {
                visit(node.run.start as usize..node.run.end as usize);
            }
        }
    }

    /// Visits the numbers of the places within `radius` of `centre`, in rising order.
    pub(crate) fn for_each_run(
        &self,
        space: &Space,
        centre: &Place,
        radius: &Radius,
        mut visit: impl FnMut(Range<u32>),
    ) {
        let mut at = 0;
        while let Some(node) = self.nodes.get(at) {
            let (nearest, farthest) = node.chords_squared(centre);
            let next = node.next as usize;
            if nearest > radius.outer {
                at = next;
            } else if farthest <= radius.inner {
                visit(node.run.clone());
                at = next;
            } else {
                at += 1;
                if at == next {
                    let inside =
                        |&i: &u32| space.is_within(centre, &self.places[i as usize], radius);
                    node.run.clone().filter(inside).for_each(|i| visit(i..i + 1));
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn a_radius_query_equals_a_scan_all_over_the_globe() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(2);
        for count in [1, 15, 17, 33, 257, 300, 1_000, 4_200] {
            let positions: Vec<[f64; 2]> = (0..count)
                .map(|_| [rng.random_range(-180.0..180.0), rng.random_range(-90.0..90.0)])
                .collect();
            let space = Space::ground(positions.iter().copied());
            let places: Vec<Place> = positions.iter().map(|&p| space.place(p)).collect();
            let (index, order) = RadiusIndex::new(&places);
            for (centre, radius) in places.iter().zip([0.0, 9e5, 4e6, 1.5e7, 3e7]) {
                let mut found = Vec::new();
                index.for_each_run(&space, centre, &space.radius(radius), |run| {
                    found.extend(run.map(|i| order[i as usize]))
                });
                found.sort_unstable();
                let in_range = |&i: &u32| space.distance(centre, &places[i as usize]) <= radius;
                assert_eq!(found, (0..count).filter(in_range).collect::<Vec<_>>());
            }
        }
    }
}

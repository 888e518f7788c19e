//! R-trees for radius queries and nearest neighbours.

use std::ops::Range;

use rayon::prelude::*;
use rstar::primitives::GeomWithData;
use rstar::{RStarInsertionStrategy, RTree, RTreeParams};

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

/// Places in a leaf of a [`RadiusIndex`]. More are scanned faster than boxes are tested, up to this.
const LEAF: usize = 16;
/// Fewer places than this are ordered on one thread.
const LEAST_PARALLEL: usize = 4_096;

/// A packed R-tree with its places renumbered in leaf order. Each node then holds one run of
/// numbers, so a query hands over a node inside the disc whole, and costs only the disc's rim.
///
/// Every run that starts at a multiple of its length, a power of two, is a compact patch of the map.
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
        let order = Self::order(places);
        let places = order.par_iter().map(|&at| places[at as usize]).collect();
        (Self::of_ordered(places, &|at| at), order)
    }

    /// For each number that an index would give, the position of its place in `places`.
    pub(crate) fn order(places: &[Place]) -> Vec<u32> {
        let entry = |(at, place): (usize, &Place)| (place.xyz, at as u32);
        let mut entries: Vec<_> = places.par_iter().enumerate().map(entry).collect();
        halve(&mut entries);
        entries.iter().map(|entry| entry.1).collect()
    }

    /// The index of some of the places, by their rising `numbers`. They keep their order.
    pub(crate) fn part(&self, numbers: &[usize]) -> Self {
        let places = numbers.iter().map(|&number| self.places[number]).collect();
        Self::of_ordered(places, &|at| numbers[at])
    }

    fn of_ordered(places: Vec<Place>, number: &impl Fn(usize) -> usize) -> Self {
        let mut index = Self { nodes: Vec::new(), places };
        if !index.places.is_empty() {
            index.add(0..index.places.len(), number);
        }
        index
    }

    /// Adds the node of `run` and those below it. `number` gives a place's number in the order
    /// that [`halve`] made, whose bits say where each cut lies.
    fn add(&mut self, run: Range<usize>, number: &impl Fn(usize) -> usize) {
        let at = self.nodes.len();
        let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
        self.nodes.push(Node { low, high, run: run.start as u32..run.end as u32, next: 0 });
        let mut hold = |least: [f64; 3], most: [f64; 3]| {
            low = [0, 1, 2].map(|axis| low[axis].min(least[axis]));
            high = [0, 1, 2].map(|axis| high[axis].max(most[axis]));
        };
        if run.len() <= LEAF {
            self.places[run].iter().for_each(|place| hold(place.xyz, place.xyz));
        } else {
            let bit = 1 << (number(run.start) ^ number(run.end - 1)).ilog2();
            let middle = run.start + run.clone().take_while(|&at| number(at) & bit == 0).count();
            for half in [run.start..middle, middle..run.end] {
                let child = self.nodes.len();
                self.add(half, number);
                hold(self.nodes[child].low, self.nodes[child].high);
            }
        }
        let next = self.nodes.len() as u32;
        let node = &mut self.nodes[at];
        (node.low, node.high, node.next) = (low, high, next);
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
                    let places = &self.places[node.run.start as usize..node.run.end as usize];
                    let mut inside = space.which_within(centre, places, radius);
                    while inside != 0 {
                        let start = inside.trailing_zeros();
                        let end = start + (inside >> start).trailing_ones();
                        visit(node.run.start + start..node.run.start + end);
                        inside &= u32::MAX << end;
                    }
                }
            }
        }
    }
}

/// Cuts `entries` across their widest axis, at the largest power of two, and each side likewise.
fn halve(entries: &mut [([f64; 3], u32)]) {
    if entries.len() <= LEAF / 2 {
        return entries.sort_unstable_by_key(|entry| entry.1);
    }
    let (mut low, mut high) = ([f64::MAX; 3], [f64::MIN; 3]);
    for (xyz, _) in &*entries {
        low = [0, 1, 2].map(|axis| if xyz[axis] < low[axis] { xyz[axis] } else { low[axis] });
        high = [0, 1, 2].map(|axis| if xyz[axis] > high[axis] { xyz[axis] } else { high[axis] });
    }
    let axis = (0..3).max_by_key(|&axis| (high[axis] - low[axis]).to_bits()).unwrap_or(0);
    let (middle, is_large) = (1 << (entries.len() - 1).ilog2(), entries.len() >= LEAST_PARALLEL);
    entries
        .select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]).then(a.1.cmp(&b.1)));
    let (below, above) = entries.split_at_mut(middle);
    if is_large {
        rayon::join(|| halve(below), || halve(above));
    } else {
        halve(below);
        halve(above);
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

                let kept: Vec<usize> = (0..places.len()).filter(|_| rng.random()).collect();
                let mut found = Vec::new();
                index.part(&kept).for_each_run(&space, centre, &space.radius(radius), |run| {
                    found.extend(run.map(|i| order[kept[i as usize]]))
                });
                let scan = kept.iter().map(|&number| order[number]).filter(in_range);
                assert_eq!(found, scan.collect::<Vec<_>>());
            }
        }
    }
}

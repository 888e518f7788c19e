//! A packed R-tree of road segments.
//!
//! It is not rstar's, because a query measures in the scale of its own latitude, and because
//! millions of segments must be indexed on all cores in a few bytes each.

use std::ops::Range;

use rayon::prelude::*;

use super::ground::{Extent, Position, Scale, spatial_key};
use super::ways::Ways;

/// Children of a tree node, and the most segments in a leaf.
const WIDTH: usize = 8;

/// West, south, east and north, rounded outward.
type Bounds = [f32; 4];

/// Consecutive segments of one line.
#[derive(Clone)]
struct Leaf {
    line: u32,
    segments: Range<u32>,
}

pub(super) struct SegmentIndex {
    leaves: Vec<Leaf>,
    /// The leaves' bounds, then those of each level above.
    levels: Vec<Vec<Bounds>>,
}

impl SegmentIndex {
    /// Each line comes with its number and its span of [`Ways::nodes`].
    pub(super) fn new(ways: &Ways, lines: impl Iterator<Item = (u32, Range<u32>)>) -> Self {
        let mut keyed = Vec::new();
        for (line, span) in lines {
            let last = span.end - 1;
            for first in (span.start..last).step_by(WIDTH) {
                keyed.push((0, Leaf { line, segments: first..last.min(first + WIDTH as u32) }));
            }
        }
        let extent = |leaf: &Leaf| {
            Extent::of((leaf.segments.start..=leaf.segments.end).map(|at| ways.vertex(at)))
        };
        keyed.par_iter_mut().for_each(|(key, leaf)| *key = spatial_key(extent(leaf).centre()));
        keyed.par_sort_unstable_by_key(|(key, leaf)| (*key, leaf.segments.start));
        let leaves: Vec<Leaf> = keyed.iter().map(|(_, leaf)| leaf.clone()).collect();
        drop(keyed);

        let mut levels: Vec<Vec<Bounds>> =
            vec![leaves.par_iter().map(|leaf| bounds(extent(leaf))).collect()];
        while let Some(level) = levels.last().filter(|level| level.len() > WIDTH) {
            let around = |children: &[Bounds]| children.iter().fold(children[0], union);
            levels.push(level.chunks(WIDTH).map(around).collect());
        }
        Self { leaves, levels }
    }

    /// Visits the line and the segment of at least all segments within `metres` of a place, nearer
    /// ones sooner. `visit` returns the squared distance that is still of interest.
    pub(super) fn search(
        &self,
        place: Position,
        scale: Scale,
        metres: f64,
        mut visit: impl FnMut(u32, u32) -> f64,
    ) {
        let mut query = Query { place, scale, limit: metres * metres };
        self.descend(self.levels.len() - 1, 0, &mut query, &mut visit);
    }

    fn descend(
        &self,
        level: usize,
        first: usize,
        query: &mut Query,
        visit: &mut impl FnMut(u32, u32) -> f64,
    ) {
        let mut near = [(0.0, 0); WIDTH];
        let mut count = 0;
        for (child, bounds) in (first..).zip(self.levels[level][first..].iter().take(WIDTH)) {
            near[count] = (query.squared_distance(bounds), child);
            count += usize::from(near[count].0 <= query.limit);
        }
        near[..count].sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for &(distance, child) in &near[..count] {
            if distance > query.limit {
                break;
            } else if level > 0 {
                self.descend(level - 1, child * WIDTH, query, visit);
            } else {
                let Leaf { line, segments } = self.leaves[child].clone();
                segments.for_each(|segment| query.limit = visit(line, segment));
            }
        }
    }
}

struct Query {
    place: Position,
    scale: Scale,
    limit: f64,
}

impl Query {
    fn squared_distance(&self, bounds: &Bounds) -> f64 {
        let outside = |axis: usize| {
            let (low, high) = (f64::from(bounds[axis]), f64::from(bounds[axis + 2]));
            (low - self.place[axis]).max(self.place[axis] - high).max(0.0) * self.scale.0[axis]
        };
        let (east, north) = (outside(0), outside(1));
        east * east + north * north
    }
}

fn bounds(Extent { low, high }: Extent) -> Bounds {
    let [west, south] = low.map(|degrees| (degrees as f32).next_down());
    let [east, north] = high.map(|degrees| (degrees as f32).next_up());
    [west, south, east, north]
}

fn union(a: Bounds, b: &Bounds) -> Bounds {
    [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]
}

//! Nearest neighbours among landmark coordinates.
//!
//! An R-tree's bulk load splits every axis at each level, which suits two axes and not eight.

use std::collections::BinaryHeap;

/// Landmarks. More tell more detours apart, and make each comparison dearer.
pub(super) const AXES: usize = 8;

pub(super) type Coordinates = [f64; AXES];

/// The square of the distance between two sets of coordinates.
pub(super) fn separation(one: &Coordinates, other: &Coordinates) -> f64 {
    one.iter().zip(other).map(|(a, b)| (a - b) * (a - b)).sum()
}

/// The middle entry of any subtree splits it, along that entry's axis.
pub(super) struct KdTree(Vec<Entry>);

struct Entry {
    coordinates: Coordinates,
    position: u32,
    axis: usize,
}

impl KdTree {
    pub(super) fn new<'a>(all: impl Iterator<Item = &'a Coordinates>) -> Self {
        let entry = |(&coordinates, position)| Entry { coordinates, position, axis: 0 };
        let mut entries: Vec<Entry> = all.zip(0..).map(entry).collect();
        split(&mut entries);
        Self(entries)
    }

    /// Positions in the list that it was built from, with neighbours mostly side by side.
    pub(super) fn order(&self) -> impl Iterator<Item = u32> {
        self.0.iter().map(|entry| entry.position)
    }

    /// Up to `count` such positions, nearest first.
    pub(super) fn nearest(&self, to: &Coordinates, count: usize) -> Vec<usize> {
        let mut found = BinaryHeap::new();
        collect(&self.0, to, count, &mut found);
        found.into_sorted_vec().into_iter().map(|(_, position)| position as usize).collect()
    }
}

fn split(entries: &mut [Entry]) {
    if entries.len() < 2 {
        return;
    }
    let width = |axis: usize| {
        let values = entries.iter().map(|entry| entry.coordinates[axis]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    };
    let axis = (0..AXES).max_by_key(|&axis| width(axis).to_bits()).unwrap_or(0);
    let (below, middle, above) = entries.select_nth_unstable_by(entries.len() / 2, |a, b| {
        a.coordinates[axis].total_cmp(&b.coordinates[axis]).then(a.position.cmp(&b.position))
    });
    middle.axis = axis;
    split(below);
    split(above);
}

fn collect(entries: &[Entry], to: &Coordinates, count: usize, found: &mut BinaryHeap<(u64, u32)>) {
    let (below, rest) = entries.split_at(entries.len() / 2);
    let Some((middle, above)) = rest.split_first() else { return };
    found.push((separation(&middle.coordinates, to).to_bits(), middle.position));
    if found.len() > count {
        found.pop();
    }
    let across = to[middle.axis] - middle.coordinates[middle.axis];
    let (near, far) = if across < 0.0 { (below, above) } else { (above, below) };
    collect(near, to, count, found);
    if found.len() < count || found.peek().is_some_and(|last| (across * across).to_bits() < last.0)
    {
        collect(far, to, count, found);
    }
}

#[cfg(test)]
mod tests {
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn the_nearest_equal_those_of_a_scan() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(4);
        for size in [1, 2, 7, 300] {
            let all: Vec<Coordinates> = (0..size).map(|_| rng.random()).collect();
            let to: Coordinates = rng.random();
            let mut scan: Vec<usize> = (0..size).collect();
            scan.sort_by_key(|&at| separation(&all[at], &to).to_bits());
            scan.truncate(12);
            assert_eq!(KdTree::new(all.iter()).nearest(&to, 12), scan);
        }
    }
}

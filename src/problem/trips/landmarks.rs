//! Where sites lie, going by a matrix alone.
//!
//! Two sites that serve one point are no further apart than its two trips together. Such links
//! make a graph, and a site's coordinates are its distances in it to a few far-flung sites, the
//! landmarks. So the banks of a river are as far apart as the way over the bridge makes them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::kd_tree::{AXES, Coordinates};
use super::matrix::Row;

/// A site keeps this many of its shortest links, and ever fewer of the longer ones. More make
/// distances in the graph a little truer.
const SHORT_LINKS: usize = 8;
/// Each link counts this share of the longest one extra, so that costs of 0 still give a shape.
const STEP: f64 = 1e-4;

/// For each site, the sites that it is linked to and how far they are.
type Graph = Vec<Vec<(u32, f64)>>;

/// `nearest` has each point's cheapest trip, as (cost, site).
pub(super) fn coordinates(rows: &[Row], nearest: &[Option<(f64, u32)>]) -> Vec<Coordinates> {
    let graph = graph(rows, nearest);
    let (part_of, mut landmarks) = parts(&graph);
    let mut coordinates = vec![[0.0; AXES]; rows.len()];
    let mut remoteness = distances(&graph, &landmarks);
    let span = 2.0 * remoteness.iter().copied().fold(0.0, f64::max);
    for axis in 0..AXES {
        // Each part of the graph has its own landmark: the site furthest from the earlier ones.
        for (site, &part) in part_of.iter().enumerate() {
            if remoteness[site] > remoteness[landmarks[part] as usize] {
                landmarks[part] = site as u32;
            }
        }
        let distances = distances(&graph, &landmarks);
        for (site, (own, distance)) in coordinates.iter_mut().zip(distances).enumerate() {
            own[axis] = distance + (2.0 * span + 1.0) * part_of[site] as f64;
            remoteness[site] = if axis == 0 { distance } else { remoteness[site].min(distance) };
        }
    }
    coordinates
}

/// Links each site to the nearest sites of its points.
fn graph(rows: &[Row], nearest: &[Option<(f64, u32)>]) -> Graph {
    let links_of = |shortest: &mut Vec<f64>, (site, row): (usize, &Row)| {
        let mut others = Vec::new();
        for (point, cost) in row.trips() {
            let (onward, other) = nearest[point as usize].expect("the point has this trip");
            if other as usize != site {
                let known = &mut shortest[other as usize];
                others.extend(known.is_nan().then_some(other));
                *known = known.min(cost + onward);
            }
        }
        let take = |other: u32| (other, std::mem::replace(&mut shortest[other as usize], f64::NAN));
        let mut links: Vec<(u32, f64)> = others.into_iter().map(take).collect();
        links.sort_unstable_by(|a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
        let is_kept = |at: usize| at < SHORT_LINKS || at.is_power_of_two() || at + 1 == links.len();
        (0..links.len()).filter(|&at| is_kept(at)).map(|at| links[at]).collect::<Vec<_>>()
    };
    let unlinked = || vec![f64::NAN; rows.len()];
    let one_way: Graph = rows.par_iter().enumerate().map_init(unlinked, links_of).collect();
    let longest = one_way.iter().flatten().map(|link| link.1).fold(0.0, f64::max);
    let step = if longest > 0.0 { STEP * longest } else { 1.0 };
    let mut graph: Graph = vec![Vec::new(); rows.len()];
    for (site, links) in (0..).zip(one_way) {
        for (other, length) in links {
            graph[site as usize].push((other, length + step));
            graph[other as usize].push((site, length + step));
        }
    }
    graph
}

/// The connected part that each site is in, and one site of each part.
fn parts(graph: &Graph) -> (Vec<usize>, Vec<u32>) {
    let (mut part_of, mut firsts) = (vec![usize::MAX; graph.len()], Vec::new());
    for first in 0..graph.len() {
        if part_of[first] != usize::MAX {
            continue;
        }
        part_of[first] = firsts.len();
        let mut open = vec![first];
        while let Some(site) = open.pop() {
            for &(other, _) in &graph[site] {
                if std::mem::replace(&mut part_of[other as usize], firsts.len()) == usize::MAX {
                    open.push(other as usize);
                }
            }
        }
        firsts.push(first as u32);
    }
    (part_of, firsts)
}

/// Dijkstra's search from all of `starts` at once.
fn distances(graph: &Graph, starts: &[u32]) -> Vec<f64> {
    let mut distances = vec![f64::INFINITY; graph.len()];
    starts.iter().for_each(|&site| distances[site as usize] = 0.0);
    // The bits of a float that is not negative sort as it does.
    let mut queue: BinaryHeap<_> = starts.iter().map(|&site| Reverse((0, site))).collect();
    while let Some(Reverse((bits, site))) = queue.pop() {
        if f64::from_bits(bits) > distances[site as usize] {
            continue;
        }
        for &(other, length) in &graph[site as usize] {
            let distance = f64::from_bits(bits) + length;
            if distance < distances[other as usize] {
                distances[other as usize] = distance;
                queue.push(Reverse((distance.to_bits(), other)));
            }
        }
    }
    distances
}

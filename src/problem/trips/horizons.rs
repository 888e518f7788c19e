//! Trips no longer than each point's own limit: how a problem with no radius avoids all pairs.

use rayon::prelude::*;

use super::{Source, Trips};
use crate::problem::{Id, PointId, SiteId, Table};

/// For each point, the length from which its trips no longer matter.
pub(crate) struct Horizons<'a> {
    trips: &'a Trips,
    pub(crate) lengths: Table<PointId, f64>,
    /// The longest in each node of the R-tree.
    of_nodes: Vec<f64>,
}

impl<'a> Horizons<'a> {
    pub(crate) fn new(trips: &'a Trips, lengths: Table<PointId, f64>) -> Self {
        let of_nodes = match &*trips.source {
            Source::Lines(lines) => lines.points.largest_in_nodes(&lengths),
            Source::Matrix(_) => Vec::new(),
        };
        Self { trips, lengths, of_nodes }
    }

    /// A horizon that a trip of this `length` lies within, even one of 0.
    pub(crate) fn past(length: f64) -> f64 {
        length.next_up().max(f64::MIN_POSITIVE.sqrt())
    }

    /// Visits the trips in range of `site` that are shorter than their point's horizon, by rising
    /// point. A length is never more than the true one, and within a billionth of it in a town.
    #[inline]
    pub(crate) fn for_each_trip(&self, site: SiteId, mut visit: impl FnMut(PointId, f64)) {
        let radius = self.trips.radius(site);
        match &*self.trips.source {
            Source::Lines(lines) => {
                let (space, from) = (&lines.space, &lines.sites[site]);
                let limit = |node: usize| self.of_nodes[node].min(radius.length);
                lines.points.for_each_leaf_within(from, limit, |run| {
                    for point in run.map(PointId::new) {
                        let (to, horizon) = (lines.place(point), self.lengths[point]);
                        let chord = from.chord_squared(to);
                        if chord < horizon * horizon && space.is_within(from, to, radius) {
                            visit(point, space.least_distance(chord.sqrt()));
                        }
                    }
                });
            }
            Source::Matrix(matrix) => {
                for (point, cost) in matrix.row(site) {
                    if cost < self.lengths[point] && cost <= radius.length {
                        visit(point, cost);
                    }
                }
            }
        }
    }
}

impl Trips {
    /// For each of so many points, its `count` shortest trips to `sites`, shortest first, as the
    /// length and the position in `sites`. Where it has fewer, the length is infinite.
    pub(crate) fn shortest(
        &self,
        points: usize,
        sites: &[SiteId],
        count: usize,
    ) -> Vec<(f64, usize)> {
        /// Sites looked at side by side. More hold more trips in memory at once.
        const MOST_TRIPS: usize = 4_000_000;
        let mut shortest = vec![(f64::INFINITY, 0); points * count];
        // In this order each batch is spread over the map, and narrows the horizons of the next.
        let mut order: Vec<usize> = (0..sites.len()).collect();
        order.sort_by_key(|at| at.reverse_bits());
        let mut done = 0;
        while done < order.len() {
            let batch = &order[done..order.len().min(2 * done + count)];
            let horizons = shortest.chunks(count).map(|own| own[count - 1].0).collect();
            let horizons = Horizons::new(self, horizons);
            let trips_a_site = (points * count / done.max(count)).max(1);
            for chunk in batch.chunks((MOST_TRIPS / trips_a_site).max(2)) {
                let trips_of = |&at: &usize| {
                    let mut trips = Vec::new();
                    horizons.for_each_trip(sites[at], |point, length| trips.push((point, length)));
                    trips
                };
                let found: Vec<Vec<_>> = chunk.par_iter().map(trips_of).collect();
                for (&at, trips) in chunk.iter().zip(found) {
                    for (point, length) in trips {
                        let own = &mut shortest[point.index() * count..][..count];
                        if let Some(rank) = own.iter().position(|other| length < other.0) {
                            own[rank..].rotate_right(1);
                            own[rank] = (length, at);
                        }
                    }
                }
            }
            done += batch.len();
        }
        shortest
    }
}

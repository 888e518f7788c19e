//! Trips that were measured elsewhere, kept by site.

use rayon::prelude::*;

use super::kd_tree::{Coordinates, KdTree};
use super::{Order, landmarks};
use crate::problem::{Id, PointId, SiteId, Table};

pub(super) struct Matrix {
    rows: Table<SiteId, Row>,
    /// Where the trips put each site.
    pub(super) sites: Table<SiteId, Coordinates>,
    /// `None` for a point with no trip.
    pub(super) nearest_site: Table<PointId, Option<SiteId>>,
}

/// One site's trips. Two lists take 12 bytes a trip, where a list of pairs takes 16.
pub(super) struct Row {
    points: Vec<u32>,
    costs: Vec<f64>,
}

impl Row {
    pub(super) fn trips(&self) -> impl Iterator<Item = (u32, f64)> {
        self.points.iter().copied().zip(self.costs.iter().copied())
    }

    /// Gives the points new numbers, sorts by them, and keeps the cheapest of a repeated pair.
    fn renumber(&mut self, numbers: &[PointId]) {
        let renumbered = |(point, cost)| (numbers[point as usize].index() as u32, cost);
        let mut trips: Vec<(u32, f64)> = self.trips().map(renumbered).collect();
        trips.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        trips.dedup_by_key(|trip| trip.0);
        self.points.clear();
        self.costs.clear();
        for (point, cost) in trips {
            self.points.push(point);
            self.costs.push(cost);
        }
    }
}

impl Matrix {
    pub(super) fn new(
        trips: impl Iterator<Item = (u32, u32, f64)> + Clone,
        points: usize,
        sites: usize,
    ) -> (Self, Order) {
        let mut lengths = vec![0; sites];
        trips.clone().for_each(|(_, site, _)| lengths[site as usize] += 1);
        let row =
            |length| Row { points: Vec::with_capacity(length), costs: Vec::with_capacity(length) };
        let mut rows: Vec<Row> = lengths.into_iter().map(row).collect();
        let mut nearest: Vec<Option<(f64, u32)>> = vec![None; points];
        for (point, site, cost) in trips {
            rows[site as usize].points.push(point);
            rows[site as usize].costs.push(cost);
            if nearest[point as usize].is_none_or(|best| (cost, site) < best) {
                nearest[point as usize] = Some((cost, site));
            }
        }

        let coordinates = landmarks::coordinates(&rows, &nearest);
        let site_order: Table<SiteId, u32> = KdTree::new(coordinates.iter()).order().collect();
        let site_ids = inverse(&site_order);
        let nearest_site =
            |point: u32| nearest[point as usize].map(|(_, site)| site_ids[site as usize]);
        let mut point_order: Table<PointId, u32> = (0..points as u32).collect();
        point_order.par_sort_by_key(|&point| nearest_site(point));
        let point_ids = inverse(&point_order);

        rows.par_iter_mut().for_each(|row| row.renumber(&point_ids));
        let mut rows: Vec<(SiteId, Row)> = site_ids.iter().copied().zip(rows).collect();
        rows.sort_unstable_by_key(|(site, _)| *site);
        let matrix = Self {
            rows: rows.into_iter().map(|(_, row)| row).collect(),
            sites: site_order.iter().map(|&given| coordinates[given as usize]).collect(),
            nearest_site: point_order.iter().map(|&point| nearest_site(point)).collect(),
        };
        (matrix, Order { points: point_order, sites: site_order })
    }

    pub(super) fn part(&self, points: &[PointId], sites: &[SiteId]) -> Self {
        let mut nearest: Vec<Option<(f64, SiteId)>> = vec![None; points.len()];
        let row = |(at, &site): (usize, &SiteId)| {
            let (mut row, mut next) = (Row { points: Vec::new(), costs: Vec::new() }, 0);
            for (point, cost) in self.row(site) {
                if points.get(next).is_some_and(|&next| next < point) {
                    next += points[next..].partition_point(|&other| other < point);
                }
                if points.get(next) == Some(&point) {
                    row.points.push(next as u32);
                    row.costs.push(cost);
                    if nearest[next].is_none_or(|(least, _)| cost < least) {
                        nearest[next] = Some((cost, SiteId::new(at)));
                    }
                    next += 1;
                }
            }
            row
        };
        Self {
            rows: sites.iter().enumerate().map(row).collect(),
            sites: sites.iter().map(|&site| self.sites[site]).collect(),
            nearest_site: nearest.iter().map(|trip| trip.map(|(_, site)| site)).collect(),
        }
    }

    /// By rising point.
    pub(super) fn row(&self, site: SiteId) -> impl Iterator<Item = (PointId, f64)> {
        self.rows[site].trips().map(|(point, cost)| (PointId::new(point as usize), cost))
    }

    pub(super) fn cost(&self, point: PointId, site: SiteId) -> Option<f64> {
        let row = &self.rows[site];
        row.points.binary_search(&(point.index() as u32)).ok().map(|at| row.costs[at])
    }

    pub(super) fn costs(&self) -> impl Iterator<Item = f64> {
        self.rows.iter().flat_map(|row| &row.costs).copied()
    }
}

fn inverse<I: Id>(order: &Table<I, u32>) -> Vec<I> {
    let mut ids = vec![I::new(0); order.len()];
    for (id, &position) in order.entries() {
        ids[position as usize] = id;
    }
    ids
}

//! Who reaches whom: by straight lines, answered on demand, or by a travel matrix.

use std::ops::Range;

use super::ids::{Id, PointId, SiteId, Table};
use crate::geography::{Place, Radius, RadiusIndex, Space};

pub(crate) struct Reach {
    pub(super) space: Space,
    points: RadiusIndex,
    pub(crate) sites: Table<SiteId, Place>,
    pub(crate) radius: Radius,
    /// Whether each point is in range of a site that stands on it.
    pub(crate) has_own_sites: bool,
    /// For each site its trips in range, by point.
    matrix: Option<Table<SiteId, Vec<(PointId, f64)>>>,
}

/// For each point and each site, the position that it has in the caller's list.
pub(super) struct Order {
    pub(super) points: Table<PointId, u32>,
    pub(super) sites: Table<SiteId, u32>,
}

impl Reach {
    pub(super) fn new(
        space: Space,
        points: &[[f64; 2]],
        sites: &[[f64; 2]],
        radius: f64,
    ) -> (Self, Order) {
        let index = |positions: &[[f64; 2]]| {
            RadiusIndex::new(&positions.iter().map(|&p| space.place(p)).collect::<Vec<_>>())
        };
        let (point_index, point_order) = index(points);
        let has_own_sites = sites == points;
        let site_order = if has_own_sites { point_order.clone() } else { index(sites).1 };
        let sites = site_order.iter().map(|&i| space.place(sites[i as usize])).collect();
        let radius = space.radius(radius);
        (
            Self { space, points: point_index, sites, radius, has_own_sites, matrix: None },
            Order { points: point_order.into(), sites: site_order.into() },
        )
    }

    /// Measures by `trips`, which name the caller's point and site, in place of straight lines.
    pub(super) fn use_matrix(
        &mut self,
        order: &Order,
        trips: impl Iterator<Item = (u32, u32, f64)>,
    ) {
        let (point_ids, site_ids) = (inverse(&order.points), inverse(&order.sites));
        let mut rows = Table::filled(Vec::new(), self.sites.len());
        for (point, site, cost) in trips {
            if cost <= self.radius.length {
                rows[site_ids[site as usize]].push((point_ids[point as usize], cost));
            }
        }
        for row in rows.iter_mut() {
            row.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            row.dedup_by_key(|trip| trip.0);
            row.shrink_to_fit();
        }
        (self.matrix, self.has_own_sites) = (Some(rows), false);
    }

    /// Visits the numbers of the points within `radius` of `site`, in rising order.
    pub(crate) fn for_each_run(
        &self,
        site: SiteId,
        radius: Radius,
        mut visit: impl FnMut(Range<usize>),
    ) {
        match &self.matrix {
            Some(rows) => {
                for (point, _) in rows[site].iter().filter(|trip| trip.1 <= radius.length) {
                    visit(point.index()..point.index() + 1);
                }
            }
            None => {
                self.points.for_each_run(&self.space, &self.sites[site], &radius, |run| {
                    visit(run.start as usize..run.end as usize)
                });
            }
        }
    }

    /// Visits the points in range of `site`, in rising order.
    pub(crate) fn for_each_point(&self, site: SiteId, mut visit: impl FnMut(PointId)) {
        self.for_each_run(site, self.radius, |run| run.map(PointId::new).for_each(&mut visit));
    }

    /// For a trip in range, a quick figure: never more than its length, and very little less.
    pub(crate) fn rough_distance(&self, point: PointId, site: SiteId) -> Option<f64> {
        match &self.matrix {
            Some(rows) => {
                let row = &rows[site];
                row.binary_search_by_key(&point, |trip| trip.0).ok().map(|at| row[at].1)
            }
            None => {
                let (from, to) = (&self.sites[site], self.place(point));
                self.space.is_within(from, to, &self.radius).then(|| from.chord_squared(to).sqrt())
            }
        }
    }

    /// The length of the trip, if it is in range.
    pub(crate) fn distance(&self, point: PointId, site: SiteId) -> Option<f64> {
        self.rough_distance(point, site).map(|rough| match self.matrix {
            Some(_) => rough,
            None => self.space.distance(&self.sites[site], self.place(point)),
        })
    }

    pub(crate) fn place(&self, point: PointId) -> &Place {
        &self.points.places()[point.index()]
    }
}

fn inverse<I: Id>(order: &Table<I, u32>) -> Vec<I> {
    let mut ids = vec![I::new(0); order.len()];
    for (id, &position) in order.entries() {
        ids[position as usize] = id;
    }
    ids
}

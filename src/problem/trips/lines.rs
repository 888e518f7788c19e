//! Trips in straight lines, measured when they are asked for.

use std::ops::Range;

use rayon::prelude::*;

use super::Order;
use crate::geography::{Place, Radius, RadiusIndex, Space};
use crate::problem::{Id, PointId, SiteId, Table};

pub(super) struct Lines {
    pub(super) space: Space,
    pub(super) points: RadiusIndex,
    pub(super) sites: Table<SiteId, Place>,
    /// Whether a site stands on each point.
    pub(super) has_own_sites: bool,
}

impl Lines {
    pub(super) fn new(space: Space, points: &[[f64; 2]], sites: &[[f64; 2]]) -> (Self, Order) {
        let places = |positions: &[[f64; 2]]| -> Vec<Place> {
            positions.par_iter().map(|&position| space.place(position)).collect()
        };
        let (point_index, point_order) = RadiusIndex::new(&places(points));
        let has_own_sites = sites == points;
        let site_order =
            if has_own_sites { point_order.clone() } else { RadiusIndex::order(&places(sites)) };
        let sites = site_order.par_iter().map(|&at| space.place(sites[at as usize]));
        let sites = sites.collect::<Vec<_>>().into();
        (
            Self { space, points: point_index, sites, has_own_sites },
            Order { points: point_order.into(), sites: site_order.into() },
        )
    }

    pub(super) fn part(&self, points: &[PointId], sites: &[SiteId]) -> Self {
        let numbers: Vec<usize> = points.iter().map(|point| point.index()).collect();
        Self {
            space: self.space,
            points: self.points.part(&numbers),
            sites: sites.iter().map(|&site| self.sites[site]).collect(),
            has_own_sites: false,
        }
    }

    pub(super) fn place(&self, point: PointId) -> &Place {
        &self.points.places()[point.index()]
    }

    pub(super) fn for_each_run(
        &self,
        site: SiteId,
        radius: &Radius,
        mut visit: impl FnMut(Range<usize>),
    ) {
        self.points.for_each_run(&self.space, &self.sites[site], radius, |run| {
            visit(run.start as usize..run.end as usize)
        });
    }

    #[inline]
    pub(super) fn rough_distance(
        &self,
        point: PointId,
        site: SiteId,
        radius: &Radius,
    ) -> Option<f64> {
        let (from, to) = (&self.sites[site], self.place(point));
        self.space.is_within(from, to, radius).then(|| from.chord_squared(to).sqrt())
    }

    pub(super) fn distance(&self, point: PointId, site: SiteId) -> f64 {
        self.space.distance(&self.sites[site], self.place(point))
    }

    /// At least the longest trip: by way of the first site, with no arc twice its chord.
    pub(super) fn span(&self) -> f64 {
        let places = self.points.places().iter().chain(self.sites.iter());
        let chords = places.map(|place| place.chord_squared(&self.sites[SiteId::new(0)]));
        4.0 * chords.fold(0.0, f64::max).sqrt()
    }
}

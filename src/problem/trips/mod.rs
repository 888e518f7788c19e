//! Who reaches whom and at what cost, whatever the trips came from.
//!
//! Straight lines are measured on demand, and a matrix is kept. Nothing outside this folder can
//! tell the two apart: with a matrix, even the numbering and the nearness of sites come from its
//! costs, and no coordinate is looked at.

mod horizons;
mod kd_tree;
mod landmarks;
mod lines;
mod matrix;
mod site_index;

use std::ops::Range;
use std::sync::Arc;

pub(crate) use horizons::Horizons;
use lines::Lines;
use matrix::Matrix;
pub(crate) use site_index::SiteIndex;

use super::ids::{Id, PointId, SiteId, Table};
use crate::geography::{Radius, Space};

#[derive(Clone)]
pub(crate) struct Trips {
    source: Arc<Source>,
    /// Each site's own radius, as stated and ready to compare with; or one for all.
    radii: Arc<[(f64, Radius)]>,
    /// A limit on all of them, for a search that looks at short trips only.
    limit: Radius,
}

enum Source {
    Lines(Lines),
    Matrix(Matrix),
}

/// For each point and each site, the position that it has in the caller's list.
pub(crate) struct Order {
    pub(crate) points: Table<PointId, u32>,
    pub(crate) sites: Table<SiteId, u32>,
}

impl Trips {
    /// `radii` are those of the sites.
    pub(crate) fn in_lines(
        space: Space,
        points: &[[f64; 2]],
        sites: &[[f64; 2]],
        radii: &[f64],
    ) -> (Self, Order) {
        let (lines, order) = Lines::new(space, points, sites);
        (Self::new(Source::Lines(lines), radii, &order), order)
    }

    /// `trips` are (point, site, cost), by position in the caller's lists.
    pub(crate) fn by_matrix(
        trips: impl Iterator<Item = (u32, u32, f64)> + Clone,
        points: usize,
        radii: &[f64],
    ) -> (Self, Order) {
        let in_range = |&(_, site, cost): &(u32, u32, f64)| {
            cost.is_finite() && cost <= Space::Planar.radius(radii[site as usize]).length
        };
        let (matrix, order) = Matrix::new(trips.filter(in_range), points, radii.len());
        (Self::new(Source::Matrix(matrix), radii, &order), order)
    }

    fn new(source: Source, radii: &[f64], order: &Order) -> Self {
        let space = source.space();
        let count = if radii.iter().all(|&radius| radius == radii[0]) { 1 } else { radii.len() };
        let stated = order.sites.iter().take(count).map(|&given| radii[given as usize]);
        let radii = stated.map(|radius| (radius, space.radius(radius))).collect();
        Self { source: Arc::new(source), radii, limit: space.radius(f64::INFINITY) }
    }

    /// The same trips, less those longer than `length`.
    pub(crate) fn narrowed(&self, length: f64) -> Self {
        let limit = self.source.space().radius(length);
        Self {
            limit: if limit.length < self.limit.length { limit } else { self.limit },
            ..self.clone()
        }
    }

    /// The trips between some of the points and some of the sites, which are numbered afresh in
    /// the order given. The points must rise.
    pub(crate) fn part(&self, points: &[PointId], sites: &[SiteId]) -> Self {
        let source = match &*self.source {
            Source::Lines(lines) => Source::Lines(lines.part(points, sites)),
            Source::Matrix(matrix) => Source::Matrix(matrix.part(points, sites)),
        };
        let radii = match self.has_one_radius() {
            true => Arc::clone(&self.radii),
            false => sites.iter().map(|&site| *self.own_radius(site)).collect(),
        };
        Self { source: Arc::new(source), radii, limit: self.limit }
    }

    pub(crate) fn has_one_radius(&self) -> bool {
        self.radii.len() == 1
    }

    #[inline]
    fn own_radius(&self, site: SiteId) -> &(f64, Radius) {
        &self.radii[site.index().min(self.radii.len() - 1)]
    }

    /// The site's radius as the caller gave it, however the trips were narrowed.
    #[inline]
    pub(crate) fn stated_radius(&self, site: SiteId) -> f64 {
        self.own_radius(site).0
    }

    #[inline]
    fn radius(&self, site: SiteId) -> &Radius {
        let own = &self.own_radius(site).1;
        if own.length < self.limit.length { own } else { &self.limit }
    }

    /// No trip to any of `sites` is longer than this, and it is finite.
    pub(crate) fn longest(&self, sites: impl Iterator<Item = SiteId>) -> f64 {
        let radius = sites.map(|site| self.radius(site).length).fold(0.0, f64::max);
        match &*self.source {
            _ if radius.is_finite() => radius,
            Source::Lines(lines) => lines.span(),
            Source::Matrix(matrix) => matrix.costs().fold(0.0, f64::max),
        }
    }

    /// Whether it is known without looking that each point is in range of a site.
    pub(crate) fn has_own_sites(&self) -> bool {
        matches!(&*self.source, Source::Lines(lines) if lines.has_own_sites)
    }

    /// Whether every trip's length is a whole number.
    pub(crate) fn are_whole_numbers(&self) -> bool {
        matches!(&*self.source, Source::Matrix(matrix) if matrix.costs().all(|c| c.fract() == 0.0))
    }

    /// Visits the numbers of the points in range of `site`, in rising order.
    pub(crate) fn for_each_run(&self, site: SiteId, mut visit: impl FnMut(Range<usize>)) {
        let radius = self.radius(site);
        match &*self.source {
            Source::Lines(lines) => lines.for_each_run(site, radius, visit),
            Source::Matrix(matrix) => {
                for (point, _) in matrix.row(site).filter(|trip| trip.1 <= radius.length) {
                    visit(point.index()..point.index() + 1);
                }
            }
        }
    }

    /// Visits the points in range of `site`, in rising order.
    pub(crate) fn for_each_point(&self, site: SiteId, mut visit: impl FnMut(PointId)) {
        self.for_each_run(site, |run| run.map(PointId::new).for_each(&mut visit));
    }

    /// For a trip in range, a quick figure: never more than its length, and very little less.
    #[inline]
    pub(crate) fn rough_distance(&self, point: PointId, site: SiteId) -> Option<f64> {
        let radius = self.radius(site);
        match &*self.source {
            Source::Lines(lines) => lines.rough_distance(point, site, radius),
            Source::Matrix(matrix) => {
                matrix.cost(point, site).filter(|&cost| cost <= radius.length)
            }
        }
    }

    /// The length of the trip, if it is in range.
    pub(crate) fn distance(&self, point: PointId, site: SiteId) -> Option<f64> {
        self.rough_distance(point, site).map(|rough| match &*self.source {
            Source::Lines(lines) => lines.distance(point, site),
            Source::Matrix(_) => rough,
        })
    }

    /// A figure, 0 or more, that grows with how far apart two sites are.
    #[inline]
    pub(crate) fn separation(&self, one: SiteId, other: SiteId) -> f64 {
        match &*self.source {
            Source::Lines(lines) => lines.sites[one].chord_squared(&lines.sites[other]),
            Source::Matrix(matrix) => kd_tree::separation(&matrix.sites[one], &matrix.sites[other]),
        }
    }

    /// Whether two sites are about so many `radii` apart, or less.
    pub(crate) fn are_within(&self, one: SiteId, other: SiteId, radii: f64) -> bool {
        let length = radii * self.radius(one).length.max(self.radius(other).length);
        // On a flat map, the way to each landmark differs by the length times a cosine.
        let axes = match &*self.source {
            Source::Lines(_) => 1.0,
            Source::Matrix(_) => kd_tree::AXES as f64 / 2.0,
        };
        self.separation(one, other) <= axes * length * length
    }
}

impl Source {
    fn space(&self) -> Space {
        match self {
            Self::Lines(lines) => lines.space,
            Self::Matrix(_) => Space::Planar,
        }
    }
}

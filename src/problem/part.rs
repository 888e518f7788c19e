//! A part of a problem as a problem of its own, small enough to stay in a core's cache.

use std::sync::Arc;

use super::{Point, PointId, Problem, Rules, Site, SiteId, Table, Units};

impl Problem {
    /// Only these `points`, which must rise, each with so much of its `demand`, and only these
    /// `sites`. Both are numbered afresh in the order given. Units stay as they are, and so does
    /// `in_range`, which is then too high for a site that has lost points. It has no rules.
    pub(crate) fn part(
        &self,
        points: &[PointId],
        demand: Table<PointId, Units>,
        sites: &[SiteId],
    ) -> Self {
        let point = |(&id, &units): (&PointId, &Units)| {
            let (point, fraction) = (self.points[id], self.fraction(id, units));
            Point { demand: point.demand * fraction, weight: point.weight * fraction, ..point }
        };
        let own: Table<SiteId, Site> = sites.iter().map(|&site| self.sites[site]).collect();
        Self {
            trips: self.trips.part(points, sites),
            objective: self.objective,
            points: points.iter().zip(demand.iter()).map(point).collect(),
            total_demand: demand.iter().sum(),
            demand,
            rules: Rules::new(Arc::default(), &self.scale, sites.len()),
            required: own.ids().filter(|&site| own[site].required).collect(),
            sites: own,
            capacity: sites.iter().map(|&site| self.capacity[site]).collect(),
            in_range: sites.iter().map(|&site| self.in_range[site]).collect(),
            scale: self.scale,
            split: self.split,
            capacity_binds: sites.iter().any(|&site| self.binds(site)),
            is_weighted: self.is_weighted,
        }
    }
}

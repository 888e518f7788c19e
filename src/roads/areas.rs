//! The land that a site reaches: where a demand point would be in its range.

use geo::MultiPolygon;

use super::contour;
use super::ground::{Extent, Position, Scale};
use super::network::Snap;
use super::router::Router;
use super::search::Search;
use crate::geography::outline;

/// Places tried for all sites together, and the least and most along a side of one site's grid.
const SAMPLES: usize = 400_000;
const SIDE: std::ops::RangeInclusive<usize> = 32..=160;

impl Router {
    /// For each site the area within its limit, which is empty if the site is off the network.
    pub(crate) fn areas(
        &self,
        sites: &[usize],
        limit: impl Fn(usize) -> f64 + Sync,
    ) -> Vec<MultiPolygon> {
        let side = (SAMPLES / sites.len().max(1)).isqrt().clamp(*SIDE.start(), *SIDE.end());
        self.for_each_site(sites, |search, site| {
            let place = &self.sites[site];
            let Some(start) = place.snap else { return MultiPolygon(Vec::new()) };
            let limit = limit(site);
            self.explore(search, site, limit);
            let budget = limit - self.measure.off_road(start.off_road);
            let extent = self.reached(search, budget, place.position);

            // The grid has a point on the site, and a rim outside the extent.
            let Scale(scale) = Scale::at(place.position[1]);
            let size = [0, 1].map(|axis| (extent.high[axis] - extent.low[axis]) * scale[axis]);
            let step = scale.map(|scale| size[0].max(size[1]).max(1.0) / side as f64 / scale);
            let steps_to = |corner: Position| {
                [0, 1].map(|at| ((corner[at] - place.position[at]).abs() / step[at]) as usize + 1)
            };
            let (before, after) = (steps_to(extent.low), steps_to(extent.high));
            let [width, height] = [0, 1].map(|axis| before[axis] + after[axis] + 1);
            let position = |point: usize| {
                let index = [point % width, point / width];
                [0, 1].map(|at| {
                    place.position[at] + (index[at] as f64 - before[at] as f64) * step[at]
                })
            };
            let excess = |point: usize| match [point % width, point / width] {
                index if index == before => -limit,
                [x, y] if x == 0 || y == 0 || x + 1 == width || y + 1 == height => f64::INFINITY,
                _ => match self.network.snap(position(point), self.max_snap) {
                    Some(end) => self.cost(search, &start, &end) - budget,
                    None => f64::INFINITY,
                },
            };
            let values: Vec<f64> = (0..width * height).map(excess).collect();
            let area = outline::cut_at_antimeridian(contour::outline(&values, width, position));
            outline::wind_right_handed(&area)
        })
    }

    /// A box around the roads that the search reached, and what a walk from them adds.
    fn reached(&self, search: &Search, budget: f64, site: Position) -> Extent {
        let mut extent = Extent::of([site]);
        for &node in search.reached() {
            let left = (budget - search.label(node).cost).max(0.0);
            let walk = self.measure.farthest(left, 0.0).min(self.max_snap);
            for (arc, &edge) in self.graph.arcs(node).iter().zip(self.graph.edges(node)) {
                let [from, to] = [node, arc.to].map(|at| self.graph.share(&self.network, edge, at));
                let to = from + (to - from) * (left / f64::from(arc.cost)).min(1.0);
                let road = Extent::of(self.network.stretch(edge, from, to));
                extent = extent.union(road.widened(walk));
            }
        }
        extent
    }

    /// From where the searched site meets its road to any place, which need be no node.
    fn cost(&self, search: &Search, start: &Snap, end: &Snap) -> f64 {
        let edge = &self.network.edges[end.edge as usize];
        let junctions = [0, 1].map(|at| (at as f64, search.label(edge.ends[at]).cost));
        let same_edge = (start.edge == end.edge).then_some((start.share, 0.0));
        let onward = junctions.into_iter().chain(same_edge).filter_map(|(share, cost)| {
            if share == end.share {
                return Some(cost);
            }
            let whole =
                edge.cost(self.direction.arc_way(usize::from(end.share < share)), self.measure);
            Some(cost + whole? * (end.share - share).abs())
        });
        onward.fold(f64::INFINITY, f64::min) + self.measure.off_road(end.off_road)
    }
}

//! What a finished plan asks of the roads: each point's nearest facility, and its route.

use rayon::prelude::*;

use super::Measure;
use super::graph::Graph;
use super::ground::{Position, near_meridian};
use super::router::{Place, Router};
use super::search::Search;

impl Router {
    /// For each point, the nearest of these sites and the cost of the trip, whatever the radius.
    pub(crate) fn nearest(&self, sites: &[usize], measure: Measure) -> Vec<Option<(usize, f64)>> {
        let mut sites: Vec<usize> =
            sites.iter().copied().filter(|&at| !self.site_is_off(at)).collect();
        let start = |site: usize| measure.off_road(self.sites[site].off_road());
        sites.sort_by(|&a, &b| {
            let by_node = self.sites[a].node.cmp(&self.sites[b].node);
            by_node.then(start(a).total_cmp(&start(b))).then(a.cmp(&b))
        });
        let on_node = |node: u32| {
            let first = sites.partition_point(|&site| self.sites[site].node < node);
            sites[first..].iter().copied().take_while(move |&site| self.sites[site].node == node)
        };
        // The same snaps give the same nodes in either measure.
        let snaps = self.points.iter().chain(&self.sites).filter_map(|place| place.snap.as_ref());
        let other = (measure != self.measure)
            .then(|| Graph::new(&self.network, snaps, measure, self.direction));
        let graph = other.as_ref().unwrap_or(&self.graph);
        let mut search = Search::new(graph);
        search.run(
            graph,
            sites.iter().map(|&site| (self.sites[site].node, start(site))),
            f64::INFINITY,
        );
        let nearest = |point: &Place| {
            let off_road = measure.off_road(point.snap?.off_road);
            let cost = search.label(point.node).cost + off_road;
            let is_here = |&site: &usize| self.sites[site].position == point.position;
            if let Some(site) = on_node(point.node).find(is_here) {
                return Some((site, 0.0));
            }
            let origin = std::iter::successors(Some(point.node), |&at| search.previous(at)).last();
            let site = on_node(origin?).next().filter(|_| cost.is_finite())?;
            Some((site, measure.rounded(cost)))
        };
        self.points.par_iter().map(nearest).collect()
    }

    /// For each pair of a point and a site in its range, the line from the one to the other.
    pub(crate) fn routes(
        &self,
        pairs: &[(usize, usize)],
        limit: impl Fn(usize) -> Option<f64> + Sync,
    ) -> Vec<Vec<Position>> {
        let mut order: Vec<usize> = (0..pairs.len()).collect();
        order.sort_by_key(|&at| pairs[at].1);
        let mut sites: Vec<usize> = order.iter().map(|&at| pairs[at].1).collect();
        sites.dedup();
        let found = self.for_each_site(&sites, |search, site| {
            self.explore(search, site, limit(site).unwrap_or(f64::INFINITY));
            let first = order.partition_point(|&at| pairs[at].1 < site);
            let own = order[first..].iter().take_while(|&&at| pairs[at].1 == site);
            own.map(|&at| self.route(search, pairs[at].0, site)).collect::<Vec<_>>()
        });
        let mut routes = vec![Vec::new(); pairs.len()];
        order.iter().zip(found.into_iter().flatten()).for_each(|(&at, route)| routes[at] = route);
        routes
    }

    fn route(&self, search: &Search, point: usize, site: usize) -> Vec<Position> {
        let (from, to) = (&self.points[point], &self.sites[site]);
        let mut line = vec![from.position];
        if let Some(snap) = from.snap.filter(|_| from.position != to.position) {
            line.extend(self.network.stretch(snap.edge, snap.share, snap.share));
            let mut node = from.node;
            while let Some(next) = search.previous(node) {
                let arcs = self.graph.arcs(next).iter().zip(self.graph.edges(next));
                let (_, &edge) = (arcs.filter(|(arc, _)| arc.to == node))
                    .min_by(|a, b| a.0.cost.total_cmp(&b.0.cost))
                    .expect("the search came along an arc");
                let [start, end] = [node, next].map(|at| self.graph.share(&self.network, edge, at));
                line.extend(self.network.stretch(edge, start, end).into_iter().skip(1));
                node = next;
            }
        }
        // A place on its road meets it a rounding error away.
        let is_same = |a: Position, b: Position| (a[0] - b[0]).abs() + (a[1] - b[1]).abs() < 1e-8;
        line.dedup_by(|later, earlier| is_same(*later, *earlier));
        if line.len() > 1 {
            line.pop_if(|last| is_same(*last, to.position));
        }
        line.push(to.position);
        line.into_iter().map(|position| near_meridian(position, 0.0)).collect()
    }
}

//! Trips between the points and sites of a study.

use std::sync::Mutex;

use rayon::prelude::*;

use super::graph::Graph;
use super::ground::{Position, spatial_key};
use super::network::{Network, Snap};
use super::region::Region;
use super::search::Search;
use super::{Direction, Measure};
use crate::geography::RADIUS_TOLERANCE;

/// More than rounding a cost can take off it, in either measure.
const ROUNDING: f64 = 0.01;

/// Sites in a batch. More would hold more trips twice, and fewer would leave cores idle.
const BATCH: usize = 512;

/// A trip between a point and a site, door to door.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Journey {
    pub(crate) point: u32,
    pub(crate) metres: f64,
    pub(crate) minutes: f64,
    /// The part of `metres` between the places and their roads.
    pub(crate) off_road: f64,
}

impl Journey {
    pub(crate) fn cost(&self, measure: Measure) -> f64 {
        if measure == Measure::Metres { self.metres } else { self.minutes }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Place {
    pub(super) position: Position,
    /// `None` off the network.
    pub(super) snap: Option<Snap>,
    /// Meaningless off the network.
    pub(super) node: u32,
}

/// A network with a study's places on it.
pub(crate) struct Router {
    pub(crate) network: Network,
    pub(crate) measure: Measure,
    pub(super) direction: Direction,
    pub(super) max_snap: f64,
    pub(super) graph: Graph,
    pub(super) points: Vec<Place>,
    pub(super) sites: Vec<Place>,
    /// The points on the network, by node, and where each node's start.
    by_node: Vec<u32>,
    starts: Vec<u32>,
    /// A search is as large as the graph, so there is only ever one for each thread.
    idle: Mutex<Vec<Search>>,
}

impl Router {
    pub(crate) fn new(
        network: Network,
        region: &Region,
        [points, sites]: [&[Position]; 2],
        max_snap: f64,
        measure: Measure,
        direction: Direction,
    ) -> Self {
        let snapped = |positions: &[Position]| -> Vec<Place> {
            let place = |&position| {
                let position = region.localised(position);
                Place { position, snap: network.snap(position, max_snap), node: 0 }
            };
            positions.par_iter().map(place).collect()
        };
        let are_same = points == sites;
        let mut points = snapped(points);
        let mut sites = if are_same { points.clone() } else { snapped(sites) };
        let snaps = points.iter().chain(&sites).filter_map(|place| place.snap.as_ref());
        let graph = Graph::new(&network, snaps, measure, direction);
        for place in points.iter_mut().chain(&mut sites) {
            place.node = place.snap.map_or(0, |snap| graph.node(&network, &snap));
        }

        let mut by_node: Vec<u32> = (0..points.len() as u32).collect();
        by_node.retain(|&point| points[point as usize].snap.is_some());
        by_node.sort_by_key(|&point| points[point as usize].node);
        let mut starts = vec![0; graph.nodes() + 1];
        by_node.iter().for_each(|&point| starts[points[point as usize].node as usize + 1] += 1);
        for at in 1..starts.len() {
            starts[at] += starts[at - 1];
        }
        Self {
            network,
            measure,
            direction,
            max_snap,
            graph,
            points,
            sites,
            by_node,
            starts,
            idle: Mutex::default(),
        }
    }

    pub(crate) fn point_is_off(&self, point: usize) -> bool {
        self.points[point].snap.is_none()
    }

    pub(crate) fn site_is_off(&self, site: usize) -> bool {
        self.sites[site].snap.is_none()
    }

    /// All sites, in groups of neighbours whose journeys are few enough to hold at once.
    pub(crate) fn batches(&self) -> Vec<Vec<usize>> {
        let mut sites: Vec<usize> = (0..self.sites.len()).collect();
        sites.sort_by_cached_key(|&site| spatial_key(self.sites[site].position));
        sites.chunks(BATCH).map(<[usize]>::to_vec).collect()
    }

    /// What `keep` makes of each site's journeys, which come in the points' order. A site's `limit`
    /// is in the router's measure.
    pub(crate) fn journeys<T: Send>(
        &self,
        sites: &[usize],
        limit: impl Fn(usize) -> Option<f64> + Sync,
        keep: impl Fn(usize, &[Journey]) -> T + Sync,
    ) -> Vec<T> {
        self.for_each_site(sites, |search, site| {
            let limit = limit(site).map_or(f64::INFINITY, |at| at * (1.0 + RADIUS_TOLERANCE));
            self.explore(search, site, limit);
            let mut points = Vec::new();
            for &node in search.reached() {
                let [start, end] = [node, node + 1].map(|at| self.starts[at as usize] as usize);
                points.extend_from_slice(&self.by_node[start..end]);
            }
            points.sort_unstable();
            let journeys = points.into_iter().map(|point| self.journey(search, point, site));
            let in_range: Vec<Journey> =
                journeys.filter(|journey| journey.cost(self.measure) <= limit).collect();
            keep(site, &in_range)
        })
    }

    /// The journey of a point that the search from `site` has reached.
    fn journey(&self, search: &Search, point: u32, site: usize) -> Journey {
        let (from, to) = (&self.points[point as usize], &self.sites[site]);
        if from.position == to.position {
            return Journey { point, metres: 0.0, minutes: 0.0, off_road: 0.0 };
        }
        let label = search.label(from.node);
        let (cost, other) = (label.cost, f64::from(label.other));
        let (metres, minutes) =
            if self.measure == Measure::Metres { (cost, other) } else { (other, cost) };
        let off_road = from.off_road() + to.off_road();
        Journey {
            point,
            metres: Measure::Metres.rounded(metres + off_road),
            minutes: Measure::Minutes.rounded(minutes + Measure::Minutes.off_road(off_road)),
            off_road: Measure::Metres.rounded(off_road),
        }
    }

    /// Searches the roads within `limit` of a site. Costs count from where it meets its road.
    pub(super) fn explore(&self, search: &mut Search, site: usize, limit: f64) {
        let site = &self.sites[site];
        let on_road = limit + ROUNDING - self.measure.off_road(site.off_road());
        search.run(&self.graph, site.snap.map(|_| (site.node, 0.0)), on_road.max(0.0));
    }

    /// Does `work` for each site on all cores, and returns the results in the sites' order.
    pub(super) fn for_each_site<T: Send>(
        &self,
        sites: &[usize],
        work: impl Fn(&mut Search, usize) -> T + Sync,
    ) -> Vec<T> {
        // Neighbours search the same roads, which then stay in the processor's cache.
        let mut order: Vec<usize> = (0..sites.len()).collect();
        order.sort_by_cached_key(|&at| spatial_key(self.sites[sites[at]].position));
        let idle = || self.idle.lock().expect("nothing panics with the lock");
        let run = |at: usize| {
            let reused = idle().pop();
            let mut search = reused.unwrap_or_else(|| Search::new(&self.graph));
            let result = work(&mut search, sites[at]);
            idle().push(search);
            (at, result)
        };
        let mut results: Vec<(usize, T)> = order.into_par_iter().map(run).collect();
        results.sort_unstable_by_key(|result| result.0);
        results.into_iter().map(|result| result.1).collect()
    }
}

impl Place {
    pub(super) fn off_road(&self) -> f64 {
        self.snap.map_or(0.0, |snap| snap.off_road)
    }
}

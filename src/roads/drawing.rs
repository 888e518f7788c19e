//! The roads behind a plan, few and plain enough for a web page.

use geo::{LineString, Simplify};

use super::ground::{Extent, Position, near_meridian};
use super::network::Network;
use super::ways::Road;

/// Roads are drawn past the places by this share of their diagonal, and at least so many metres.
const MARGIN: (f64, f64) = (0.15, 500.0);
/// Bends smaller than this share of the diagonal are straightened: a pixel when zoomed in tenfold.
const TOLERANCE: f64 = 1e-4;

pub(crate) struct MapLine {
    pub(crate) major: bool,
    pub(crate) line: Vec<Position>,
}

impl Network {
    /// The ways around some places, in at most `max_vertices`. The lesser and shorter go first.
    pub(crate) fn map_lines(&self, places: &Extent, max_vertices: usize) -> Vec<MapLine> {
        let view = places.widened((MARGIN.0 * places.diagonal()).max(MARGIN.1));
        let tolerance = view.degrees(TOLERANCE * view.diagonal())[1];
        let mut lengths = vec![0.0; self.ways.list.len()];
        for (edge, _) in self.edges.iter().zip(&self.is_connected).filter(|(_, is)| **is) {
            let ends = [edge.span.start, edge.span.end - 1].map(|at| self.ways.vertex(at));
            if view.overlaps(&Extent::of(ends)) {
                lengths[edge.way as usize] += edge.metres;
            }
        }
        let importance = |&way: &u32| {
            let way = way as usize;
            std::cmp::Reverse((self.ways.list[way].road.rank, lengths[way].to_bits(), way))
        };
        let mut order: Vec<u32> =
            (0..lengths.len() as u32).filter(|&way| lengths[way as usize] > 0.0).collect();
        // Every line has two vertices at least.
        if order.len() > max_vertices / 2 {
            order.select_nth_unstable_by_key(max_vertices / 2, importance);
            order.truncate(max_vertices / 2);
        }
        order.sort_unstable_by_key(importance);

        let mut left = max_vertices;
        let lines = order.into_iter().map_while(|way| {
            let way = &self.ways.list[way as usize];
            let line: LineString = way.span.clone().map(|at| self.ways.vertex(at)).collect();
            let line = line.simplify(tolerance).0;
            left = left.checked_sub(line.len())?;
            let line = line.into_iter().map(|at| near_meridian(at.into(), 0.0)).collect();
            Some(MapLine { major: way.road.rank >= Road::MAIN, line })
        });
        lines.collect()
    }
}

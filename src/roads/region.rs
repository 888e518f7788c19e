//! The land around a study's places, outside which no road can matter.

use super::ground::{Extent, Position, near_meridian};
use super::islands::LARGEST_ISLAND;

/// Cells along each side. More would follow scattered places more closely, and take longer to mark.
const CELLS: usize = 128;

/// A coarse grid of the cells that are near some place.
pub(crate) struct Region {
    places: Extent,
    occupied: Vec<bool>,
    margin: f64,
    bounds: Extent,
    cells_per_degree: [f64; 2],
    near: Vec<bool>,
}

impl Region {
    /// Trips get at most `reach` metres from their start. With no such limit, the roads are kept as
    /// far from the places as these lie apart.
    pub(crate) fn around(places: &[Position], reach: Option<f64>, max_snap: f64) -> Self {
        let meridian = places.first().map_or(0.0, |first| first[0]);
        let positions = || places.iter().map(|&place| near_meridian(place, meridian));
        let extent = Extent::of(positions());
        let mut occupied = vec![false; CELLS * CELLS];
        let per_degree = cells_per_degree(&extent);
        for position in positions() {
            let [column, row] = cell(&extent, per_degree, position);
            occupied[row * CELLS + column] = true;
        }
        // A road that the region's edge cuts off is then still too long to pass for an island.
        let margin = reach.unwrap_or_else(|| extent.diagonal()).max(max_snap + LARGEST_ISLAND);
        Self::new(extent, occupied, margin)
    }

    fn new(places: Extent, occupied: Vec<bool>, margin: f64) -> Self {
        let bounds = places.widened(margin);
        let (per_degree, degrees) = (cells_per_degree(&bounds), places.degrees(margin));
        let step = cells_per_degree(&places).map(f64::recip);
        let mut near = vec![false; CELLS * CELLS];
        for at in (0..occupied.len()).filter(|&at| occupied[at]) {
            let corner = |side: f64| {
                let index = [at % CELLS, at / CELLS];
                let position = [0, 1].map(|axis| {
                    let middle = places.low[axis] + (index[axis] as f64 + 0.5) * step[axis];
                    middle + side * (step[axis] / 2.0 + degrees[axis])
                });
                cell(&bounds, per_degree, position)
            };
            let ([west, south], [east, north]) = (corner(-1.0), corner(1.0));
            for row in south..=north {
                near[row * CELLS..][west..=east].fill(true);
            }
        }
        Self { places, occupied, margin, bounds, cells_per_degree: per_degree, near }
    }

    pub(super) fn widened(&self, metres: f64) -> Self {
        Self::new(self.places, self.occupied.clone(), self.margin + metres)
    }

    pub(crate) fn places(&self) -> &Extent {
        &self.places
    }

    /// A position on the places' side of the antimeridian.
    pub(super) fn localised(&self, position: Position) -> Position {
        near_meridian(position, f64::midpoint(self.places.low[0], self.places.high[0]))
    }

    /// Whether it holds any of the box between two localised positions.
    pub(super) fn touches(&self, from: Position, to: Position) -> bool {
        let extent = Extent::of([from, to]);
        if !self.bounds.overlaps(&extent) {
            return false;
        }
        let [west, south] = cell(&self.bounds, self.cells_per_degree, extent.low);
        let [east, north] = cell(&self.bounds, self.cells_per_degree, extent.high);
        (south..=north).any(|row| self.near[row * CELLS..][west..=east].contains(&true))
    }
}

fn cells_per_degree(extent: &Extent) -> [f64; 2] {
    [0, 1].map(|axis| CELLS as f64 / (extent.high[axis] - extent.low[axis]).max(1e-9))
}

/// The column and row; for a position outside, the nearest.
fn cell(extent: &Extent, per_degree: [f64; 2], position: Position) -> [usize; 2] {
    let index = |axis: usize| ((position[axis] - extent.low[axis]) * per_degree[axis]) as u32;
    [(index(0) as usize).min(CELLS - 1), (index(1) as usize).min(CELLS - 1)]
}

//! From a plan's coordinates to the map's grid, on which y points down.

use super::marks::GRID_BITS;

/// Mercator's map never reaches the poles.
const MAX_LATITUDE: f64 = 89.9;
/// The width of the grid when all positions coincide: any would do.
const LEAST_EXTENT: f64 = 1.0;

/// Longitudes and latitudes go through Mercator's projection: north is up everywhere and small
/// circles stay round, so one scale bar holds for whatever part of the map shows.
pub(super) struct Projection {
    /// The longitude in the middle of the map; `None` for planar coordinates.
    meridian: Option<f64>,
    left: f64,
    /// The northing of the grid's top edge, in Earth radii or planar units.
    pub(super) top: f64,
    /// One step of the grid, in the same unit.
    pub(super) step: f64,
}

impl Projection {
    /// Fits the grid around `positions`.
    pub(super) fn around(
        positions: impl Iterator<Item = [f64; 2]> + Clone,
        geographic: bool,
    ) -> Self {
        let meridian = geographic.then(|| mean_longitude(positions.clone()));
        // Each axis is projected on its own and keeps its order, so two corners are enough.
        let (mut low, mut high) = ([f64::INFINITY; 2], [f64::NEG_INFINITY; 2]);
        for [x, y] in positions {
            let x = meridian.map_or(x, |meridian| meridian + east_of(meridian, x));
            low = [low[0].min(x), low[1].min(y)];
            high = [high[0].max(x), high[1].max(y)];
        }
        let ([left, bottom], [right, top]) = (project(meridian, low), project(meridian, high));
        let extent = (right - left).max(top - bottom);
        let step =
            if extent > 0.0 { extent } else { LEAST_EXTENT } / f64::from((1 << GRID_BITS) - 1);
        Self { meridian, left, top, step }
    }

    pub(super) fn place(&self, position: [f64; 2]) -> [u32; 2] {
        self.exact(position).map(|steps| (steps.round() as u32).min((1 << GRID_BITS) - 1))
    }

    /// Not rounded, and perhaps off the grid.
    pub(super) fn exact(&self, position: [f64; 2]) -> [f64; 2] {
        let [x, y] = project(self.meridian, position);
        [x - self.left, self.top - y].map(|length| length / self.step)
    }
}

/// The mean direction, which lies among the points even if they straddle the antimeridian.
fn mean_longitude(positions: impl Iterator<Item = [f64; 2]>) -> f64 {
    let (sine, cosine) = positions
        .map(|[longitude, _]| longitude.to_radians().sin_cos())
        .fold((0.0, 0.0), |sum, (sine, cosine)| (sum.0 + sine, sum.1 + cosine));
    f64::atan2(sine, cosine).to_degrees()
}

fn east_of(meridian: f64, longitude: f64) -> f64 {
    let degrees = longitude - meridian;
    if degrees.abs() <= 180.0 { degrees } else { (degrees + 180.0).rem_euclid(360.0) - 180.0 }
}

fn project(meridian: Option<f64>, [x, y]: [f64; 2]) -> [f64; 2] {
    let Some(meridian) = meridian else { return [x, y] };
    let latitude = y.clamp(-MAX_LATITUDE, MAX_LATITUDE).to_radians();
    [east_of(meridian, x).to_radians(), latitude.tan().asinh()]
}

//! Distances on the ground or in a plane.
//!
//! Places on the ground are kept in Earth-centred coordinates, which have no seam at the
//! antimeridian and no distortion over a continent. The straight chord between two of them
//! brackets their geodesic so closely that only pairs near the radius need the exact figure.

use geo::{Distance, Geodesic, Point};

const SEMI_MAJOR_AXIS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_141_317e-3;
/// No geodesic bends more sharply than a circle of this radius.
const LEAST_CURVATURE_RADIUS: f64 = SEMI_MAJOR_AXIS * (1.0 - ECCENTRICITY_SQUARED);
/// Nor more gently than one of this radius, which is that at the poles.
const MOST_CURVATURE_RADIUS: f64 = 6_399_594.0;
const MEAN_RADIUS: f64 = 6_371_008.8;
/// Up to this chord, bending it round a sphere gives the geodesic to one part in a billion.
const SHORT_CHORD: f64 = 8_000.0;
/// So many positions tell well enough where the middle of a study area is.
const MIDDLE_SAMPLE: usize = 10_000;
/// Keeps a point that is exactly on the radius in range, whatever rounding did to it.
pub(crate) const RADIUS_TOLERANCE: f64 = 1e-9;

/// A position, ready to be measured from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// On the ground, metres along axes turned so that the first two lie flat on the study area.
    pub(crate) xyz: [f64; 3],
    position: [f64; 2],
}

impl Place {
    #[inline]
    pub(crate) fn chord_squared(&self, other: &Place) -> f64 {
        let [x, y, z] = [0, 1, 2].map(|axis| self.xyz[axis] - other.xyz[axis]);
        x * x + y * y + z * z
    }

    /// The weighted mean of places, good only to look for the nearest real one.
    pub(crate) fn centre<'a>(places: impl Iterator<Item = (&'a Place, f64)>) -> Option<Place> {
        let (mut sum, mut total) = ([0.0; 3], 0.0);
        for (place, weight) in places {
            sum = [0, 1, 2].map(|axis| sum[axis] + weight * place.xyz[axis]);
            total += weight;
        }
        (total > 0.0).then(|| Place { xyz: sum.map(|axis| axis / total), position: [0.0; 2] })
    }
}

/// A way to measure.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Space {
    Planar,
    /// East, north and up at the middle of the study area.
    Ground([[f64; 3]; 3]),
}

impl Space {
    /// The WGS 84 ellipsoid, seen from above these longitudes and latitudes.
    pub(crate) fn ground(positions: impl Iterator<Item = [f64; 2]>) -> Self {
        let stride = positions.size_hint().1.map_or(1, |count| count / MIDDLE_SAMPLE).max(1);
        let [x, y, z] = positions
            .step_by(stride)
            .map(geocentric)
            .fold([0.0; 3], |sum, next| [0, 1, 2].map(|axis| sum[axis] + next[axis]));
        let (sin_lon, cos_lon) = y.atan2(x).sin_cos();
        let (sin_lat, cos_lat) = z.atan2(x.hypot(y)).sin_cos();
        Self::Ground([
            [-sin_lon, cos_lon, 0.0],
            [-sin_lat * cos_lon, -sin_lat * sin_lon, cos_lat],
            [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat],
        ])
    }

    pub(crate) fn place(&self, position: [f64; 2]) -> Place {
        let xyz = match self {
            Self::Planar => [position[0], position[1], 0.0],
            Self::Ground(axes) => {
                let [x, y, z] = geocentric(position);
                axes.map(|axis| axis[0] * x + axis[1] * y + axis[2] * z)
            }
        };
        Place { xyz, position }
    }

    pub(crate) fn distance(&self, from: &Place, to: &Place) -> f64 {
        let chord = from.chord_squared(to).sqrt();
        match self {
            Self::Planar => chord,
            Self::Ground(_) if chord <= SHORT_CHORD => {
                chord * (1.0 + chord * chord / (24.0 * MEAN_RADIUS * MEAN_RADIUS))
            }
            Self::Ground(_) => {
                Geodesic.distance(Point::from(from.position), Point::from(to.position))
            }
        }
    }

    /// The least that the distance with this chord can be.
    #[inline]
    pub(crate) fn least_distance(&self, chord: f64) -> f64 {
        const BEND: f64 = 1.0 / (24.0 * MOST_CURVATURE_RADIUS * MOST_CURVATURE_RADIUS);
        match self {
            Self::Planar => chord,
            Self::Ground(_) => chord * (1.0 + chord * chord * BEND),
        }
    }

    pub(crate) fn radius(&self, length: f64) -> Radius {
        let length = length * (1.0 + RADIUS_TOLERANCE);
        let surely_in = match self {
            Self::Planar => length,
            Self::Ground(_) => {
                let diameter = 2.0 * LEAST_CURVATURE_RADIUS;
                diameter * (length / diameter).min(std::f64::consts::FRAC_PI_2).sin()
            }
        };
        Radius { length, inner: surely_in * surely_in, outer: length * length }
    }

    #[inline]
    pub(crate) fn is_within(&self, from: &Place, to: &Place, radius: &Radius) -> bool {
        let chord = from.chord_squared(to);
        chord <= radius.inner || (chord <= radius.outer && self.distance(from, to) <= radius.length)
    }

    /// A bit for each of up to 32 `places` that is within `radius` of `from`. On the rim of a range
    /// that is a toss-up, which a branch for each place would keep guessing wrong.
    #[inline]
    pub(super) fn which_within(&self, from: &Place, places: &[Place], radius: &Radius) -> u32 {
        let (mut surely, mut perhaps) = (0, 0);
        for to in places.iter().rev() {
            let chord = from.chord_squared(to);
            surely = 2 * surely + u32::from(chord <= radius.inner);
            perhaps = 2 * perhaps + u32::from(chord <= radius.outer);
        }
        if surely == perhaps {
            return surely;
        }
        places
            .iter()
            .rev()
            .fold(0, |bits, to| 2 * bits + u32::from(self.is_within(from, to, radius)))
    }
}

/// A distance to compare with, and the chords that settle the comparison.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Radius {
    /// With the tolerance added.
    pub(crate) length: f64,
    /// A squared chord up to this is in range.
    pub(super) inner: f64,
    /// A squared chord past this is out of range.
    pub(super) outer: f64,
}

fn geocentric([longitude, latitude]: [f64; 2]) -> [f64; 3] {
    let (sin_lon, cos_lon) = longitude.to_radians().sin_cos();
    let (sin_lat, cos_lat) = latitude.to_radians().sin_cos();
    let normal = SEMI_MAJOR_AXIS / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
    let across = normal * cos_lat;
    [across * cos_lon, across * sin_lon, normal * (1.0 - ECCENTRICITY_SQUARED) * sin_lat]
}

#[cfg(test)]
mod tests {
    use geo::Destination;
    use rand::rngs::Xoshiro256PlusPlus;
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn distance_and_range_follow_the_geodesic_from_metres_to_continents() {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..5_000 {
            let longitude = if rng.random() { 179.999 } else { rng.random_range(-180.0..180.0) };
            let start = [longitude, rng.random_range(-90.0..90.0)];
            let metres = 10f64.powf(rng.random_range(0.0..7.2));
            let end = Geodesic.destination(start.into(), rng.random_range(0.0..360.0), metres);
            let space = Space::ground([[10.0, 50.0]].into_iter());
            let (from, to) = (space.place(start), space.place(end.into()));

            assert!((space.distance(&from, &to) / metres - 1.0).abs() < 1e-7, "{metres} m");
            let least = space.least_distance(from.chord_squared(&to).sqrt());
            assert!(least <= metres * (1.0 + 1e-7), "{metres} m");
            assert!(space.is_within(&from, &to, &space.radius(metres * (1.0 + 1e-7))));
            assert!(!space.is_within(&from, &to, &space.radius(metres * (1.0 - 1e-7))));
        }
    }

    #[test]
    fn a_point_exactly_on_the_radius_is_in_range() {
        let (from, to) = (Space::Planar.place([0.1, 0.0]), Space::Planar.place([0.4, 0.0]));
        assert!(Space::Planar.distance(&from, &to) > 0.3, "rounding should have pushed it out");
        assert!(Space::Planar.is_within(&from, &to, &Space::Planar.radius(0.3)));
    }
}

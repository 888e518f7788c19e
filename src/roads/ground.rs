//! Short distances between longitudes and latitudes.
//!
//! Roads stay in degrees, and each measurement uses the scale of its own latitude, so a network may
//! span a continent. Longitudes run on past 180 where a study straddles the antimeridian.

use geo::{Distance, Geodesic, Point};

/// Longitude and latitude on WGS 84.
pub(crate) type Position = [f64; 2];

const SEMI_MAJOR_AXIS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 6.694_379_990_141_317e-3;
/// Up to this many degrees, one scale gives the geodesic to a part in a million.
const SHORT_SEGMENT: f64 = 0.1;

/// Metres in a degree of longitude and in one of latitude.
#[derive(Clone, Copy, Debug)]
pub(super) struct Scale(pub(super) [f64; 2]);

impl Scale {
    pub(super) fn at(latitude: f64) -> Self {
        // At a pole a degree of longitude has no length, and callers divide by it.
        let cos = latitude.to_radians().cos().max(1e-6);
        let flattening = 1.0 - ECCENTRICITY_SQUARED * (1.0 - cos * cos);
        let normal = SEMI_MAJOR_AXIS.to_radians() / flattening.sqrt();
        Self([normal * cos, normal * (1.0 - ECCENTRICITY_SQUARED) / flattening])
    }

    /// Metres east and north.
    pub(super) fn offset(self, from: Position, to: Position) -> [f64; 2] {
        [(to[0] - from[0]) * self.0[0], (to[1] - from[1]) * self.0[1]]
    }

    pub(super) fn squared(self, from: Position, to: Position) -> f64 {
        let [east, north] = self.offset(from, to);
        east * east + north * north
    }

    /// The point of a segment nearest to `place`: its share of the way, and its squared distance.
    pub(super) fn project(self, place: Position, [start, end]: [Position; 2]) -> (f64, f64) {
        let ([x, y], [dx, dy]) = (self.offset(start, place), self.offset(start, end));
        let length = dx * dx + dy * dy;
        let share = if length > 0.0 { ((x * dx + y * dy) / length).clamp(0.0, 1.0) } else { 0.0 };
        (share, (x - share * dx).powi(2) + (y - share * dy).powi(2))
    }
}

pub(super) fn metres(from: Position, to: Position) -> f64 {
    if (from[0] - to[0]).abs().max((from[1] - to[1]).abs()) > SHORT_SEGMENT {
        return Geodesic.distance(Point::from(from), Point::from(to));
    }
    Scale::at(f64::midpoint(from[1], to[1])).squared(from, to).sqrt()
}

pub(super) fn between([start, end]: [Position; 2], share: f64) -> Position {
    [0, 1].map(|axis| start[axis] + share * (end[axis] - start[axis]))
}

/// The same position, with its longitude within 180 degrees of `meridian`.
pub(super) fn near_meridian([longitude, latitude]: Position, meridian: f64) -> Position {
    if (longitude - meridian).abs() <= 180.0 {
        return [longitude, latitude];
    }
    [longitude - 360.0 * ((longitude - meridian) / 360.0).round(), latitude]
}

/// A number that is alike for positions near each other (Morton's order), and the same only for
/// those within about a centimetre.
pub(super) fn spatial_key([longitude, latitude]: Position) -> u64 {
    let spread = |degrees: f64| {
        let mut bits = u64::from((degrees * 1e7 + 0.5) as i64 as u32);
        bits = (bits | bits << 16) & 0x0000_FFFF_0000_FFFF;
        bits = (bits | bits << 8) & 0x00FF_00FF_00FF_00FF;
        bits = (bits | bits << 4) & 0x0F0F_0F0F_0F0F_0F0F;
        bits = (bits | bits << 2) & 0x3333_3333_3333_3333;
        (bits | bits << 1) & 0x5555_5555_5555_5555
    };
    spread(longitude + 180.0) | spread(latitude + 90.0) << 1
}

/// A bounding box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    pub(crate) low: Position,
    pub(crate) high: Position,
}

impl Default for Extent {
    fn default() -> Self {
        Self { low: [f64::INFINITY; 2], high: [f64::NEG_INFINITY; 2] }
    }
}

impl Extent {
    pub(crate) fn of(positions: impl IntoIterator<Item = Position>) -> Self {
        positions.into_iter().fold(Self::default(), Self::with)
    }

    pub(super) fn with(self, position: Position) -> Self {
        self.union(Self { low: position, high: position })
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self {
            low: [self.low[0].min(other.low[0]), self.low[1].min(other.low[1])],
            high: [self.high[0].max(other.high[0]), self.high[1].max(other.high[1])],
        }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.low[0] > self.high[0]
    }

    pub(crate) fn centre(&self) -> Position {
        between([self.low, self.high], 0.5)
    }

    pub(crate) fn contains(&self, position: Position) -> bool {
        let position = near_meridian(position, self.centre()[0]);
        (0..2).all(|axis| (self.low[axis]..=self.high[axis]).contains(&position[axis]))
    }

    pub(super) fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| self.low[axis] <= other.high[axis] && other.low[axis] <= self.high[axis])
    }

    /// In metres.
    pub(super) fn diagonal(&self) -> f64 {
        Scale::at(self.centre()[1]).squared(self.low, self.high).sqrt()
    }

    /// Metres from the middle of this box to that of another.
    pub(crate) fn distance(&self, other: &Self) -> f64 {
        metres(self.centre(), other.centre())
    }

    /// The degrees of longitude and latitude that make at least `metres` anywhere near the box.
    pub(super) fn degrees(&self, metres: f64) -> [f64; 2] {
        let north = (metres / Scale::at(0.0).0[1]).min(180.0);
        let latitude = (self.low[1].abs().max(self.high[1].abs()) + north).min(90.0);
        [(metres / Scale::at(latitude).0[0]).min(360.0), north]
    }

    pub(crate) fn widened(&self, metres: f64) -> Self {
        let [east, north] = self.degrees(metres);
        Self {
            low: [self.low[0] - east, self.low[1] - north],
            high: [self.high[0] + east, self.high[1] + north],
        }
    }
}

//! Coordinate reference systems, distances and the spatial index.

pub(crate) mod crs;
mod distance;
mod index;
pub(crate) mod outline;

pub(crate) use distance::{Place, RADIUS_TOLERANCE, Radius, Space};
pub(crate) use index::{NearestIndex, RadiusIndex};

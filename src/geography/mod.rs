//! Coordinate reference systems, distances and the spatial index.

pub(crate) mod crs;
pub(crate) mod outline;

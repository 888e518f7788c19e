//! Coordinate reference systems, distances and the spatial index.

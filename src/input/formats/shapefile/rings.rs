//! A shapefile's rings to polygons. Outlines run clockwise and holes the other way, in any order.

use geo::coordinate_position::{CoordPos, coord_pos_relative_to_ring};
use geo::{BoundingRect, Coord, Intersects, LineString};

use crate::input::features::Parts;

pub(super) fn polygons(rings: Vec<Vec<Coord>>) -> Parts {
    let rings = rings.into_iter().filter(|ring| !ring.is_empty()).map(|corners| {
        let mut ring = LineString(corners);
        ring.close();
        ring
    });
    let rings: Vec<LineString> = rings.collect();
    let owners = if rings.len() > 1 { owners(&rings) } else { vec![None; rings.len()] };

    let mut polygons: Vec<Vec<Vec<Coord>>> = vec![Vec::new(); rings.len()];
    for (index, (ring, owner)) in rings.into_iter().zip(owners).enumerate() {
        match owner {
            Some(owner) => polygons[owner].push(ring.0),
            None => polygons[index].insert(0, ring.0),
        }
    }
    polygons.retain(|rings| !rings.is_empty());
    let mut parts = Parts::new(if polygons.len() > 1 { "MultiPolygon" } else { "Polygon" });
    polygons.into_iter().for_each(|rings| parts.add_polygon(rings));
    parts
}

/// The smallest outline round each hole. A hole that has none is an outline drawn the wrong way.
fn owners(rings: &[LineString]) -> Vec<Option<usize>> {
    let areas: Vec<f64> = rings.iter().map(twice_signed_area).collect();
    let bounds: Vec<_> = rings.iter().map(BoundingRect::bounding_rect).collect();
    let outlines: Vec<usize> = (0..rings.len()).filter(|&ring| areas[ring] < 0.0).collect();
    let owner = |hole: usize| {
        let surrounds = |&outline: &usize| {
            -areas[outline] > areas[hole]
                && bounds[outline].is_some_and(|bounds| bounds.intersects(&rings[hole][0]))
                && is_within(&rings[hole], &rings[outline])
        };
        outlines.iter().copied().filter(surrounds).max_by(|&a, &b| areas[a].total_cmp(&areas[b]))
    };
    (0..rings.len()).map(|ring| if areas[ring] < 0.0 { None } else { owner(ring) }).collect()
}

/// A hole may touch its outline, so the first corner off the outline decides.
fn is_within(hole: &LineString, outline: &LineString) -> bool {
    let mut positions = hole.coords().map(|&corner| coord_pos_relative_to_ring(corner, outline));
    positions.find(|&position| position != CoordPos::OnBoundary) != Some(CoordPos::Outside)
}

/// Positive anticlockwise.
fn twice_signed_area(ring: &LineString) -> f64 {
    let origin = ring[0];
    let cross = |a: Coord, b: Coord| a.x * b.y - a.y * b.x;
    ring.lines().map(|edge| cross(edge.start - origin, edge.end - origin)).sum()
}

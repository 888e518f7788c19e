//! Polygons: the one point that stands for each, and their form across the antimeridian.

use geo::orient::Direction;
use geo::{
    Area, BooleanOps, BoundingRect, Centroid, Contains, LineString, MapCoordsInPlace, MultiPolygon,
    Orient, Polygon, Rect,
};

/// The same meridian, from -180 to 180.
pub(crate) fn wrap_longitude(lon: f64) -> f64 {
    if lon.abs() <= 180.0 { lon } else { turn(lon, -(lon / 360.0).round()) }
}

/// Adds whole turns, and rounds off the sum's noise so that 238.6 gives exactly -121.4.
fn turn(lon: f64, turns: f64) -> f64 {
    if turns == 0.0 { lon } else { ((lon + 360.0 * turns) * 1e12).round() / 1e12 }
}

/// Lets longitudes run on past ±180, so that an area across the antimeridian is in one piece.
pub(crate) fn join_at_antimeridian(area: &mut MultiPolygon) {
    let mut first_part = None;
    for part in area {
        part.exterior_mut(|ring| join_ring(ring, first_part));
        let middle = part.bounding_rect().map(|bounds| bounds.center().x);
        first_part = first_part.or(middle);
        part.interiors_mut(|holes| holes.iter_mut().for_each(|ring| join_ring(ring, middle)));
    }
}

fn join_ring(ring: &mut LineString, near: Option<f64>) {
    let Some(start) = ring.0.first().map(|corner| corner.x) else { return };
    let mut last = near.unwrap_or(start);
    let mut joined = ring.clone();
    for corner in &mut joined.0 {
        corner.x = turn(corner.x, ((last - corner.x) / 360.0).round());
        last = corner.x;
    }
    // A ring round a pole ends a turn away from its start, and is best left as it was drawn.
    if (last - joined.0[0].x).abs() < 180.0 {
        *ring = joined;
    }
}

/// Undoes [`join_at_antimeridian`] as RFC 7946 asks: a part that crosses it becomes two.
pub(crate) fn cut_at_antimeridian(area: MultiPolygon) -> MultiPolygon {
    let turned = |mut part: Polygon, turns: f64| {
        part.map_coords_in_place(|corner| (turn(corner.x, turns), corner.y).into());
        part
    };
    let mut parts = Vec::new();
    for part in area {
        let Some(bounds) = part.bounding_rect() else { continue };
        let turns = -((bounds.min().x + 180.0) / 360.0).floor();
        let part = turned(part, turns);
        if turn(bounds.max().x, turns) <= 180.0 {
            parts.push(part);
            continue;
        }
        for (west, turns) in [(-180.0, 0.0), (180.0, -1.0)] {
            // The clipper's precision is relative to the extent, so keep the window tight.
            let Some(bounds) = part.bounding_rect() else { continue };
            let (low, high) = (bounds.min(), bounds.max());
            let window = Rect::new((low.x.max(west), low.y), (high.x.min(west + 360.0), high.y));
            for mut piece in part.intersection(&window.to_polygon()) {
                piece.map_coords_in_place(|c| (c.x.clamp(west, west + 360.0), c.y).into());
                parts.push(turned(piece, turns));
            }
        }
    }
    MultiPolygon(parts)
}

/// Outer rings anticlockwise and holes clockwise.
pub(crate) fn wind_right_handed(area: &MultiPolygon) -> MultiPolygon {
    area.orient(Direction::Default)
}

/// The centroid or, where that falls outside the area, a point inside its largest part.
pub(crate) fn representative_point(area: &MultiPolygon) -> Option<[f64; 2]> {
    // One winding, so that not even the rounding depends on how the rings were drawn.
    let area = wind_right_handed(area);
    let centroid = area.centroid()?;
    if area.iter().any(|part| part.contains(&centroid)) {
        return Some(centroid.into());
    }
    let largest = area.iter().max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area()))?;
    let centroid = largest.centroid()?;
    if largest.contains(&centroid) {
        return Some(centroid.into());
    }
    // A hole that is not within its ring can put the centroid anywhere, even off the globe.
    middle_of_widest_crossing(largest, centroid.y())
        .or_else(|| {
            middle_of_widest_crossing(largest, largest.exterior().bounding_rect()?.center().y)
        })
        .or_else(|| largest.exterior().0.first().map(|&corner| corner.into()))
}

/// Crosses the polygon with a level line near `y`. Unlike a sweep over all edges, this cannot be
/// upset by the self-intersections that real boundaries have.
fn middle_of_widest_crossing(polygon: &Polygon, y: f64) -> Option<[f64; 2]> {
    let rings = || std::iter::once(polygon.exterior()).chain(polygon.interiors());
    let levels = || rings().flat_map(|ring| ring.coords().map(|corner| corner.y));
    // Halfway between two corners' levels, the line runs along no edge.
    let below = levels().filter(|&level| level <= y).reduce(f64::max)?;
    let above = levels().filter(|&level| level > y).reduce(f64::min)?;
    let y = below.midpoint(above);
    let mut crossings: Vec<f64> = rings()
        .flat_map(LineString::lines)
        .filter(|edge| (edge.start.y > y) != (edge.end.y > y))
        .map(|edge| edge.start.x + edge.dx() * (y - edge.start.y) / edge.dy())
        .collect();
    crossings.sort_by(f64::total_cmp);
    let widest =
        crossings.chunks_exact(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])))?;
    Some([widest[0].midpoint(widest[1]), y])
}

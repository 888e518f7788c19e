//! Polygons and roads as paths on the map's grid, simplified to fit in the page.

use geo::{LineString, Simplify};
use serde::Deserialize;

use super::projection::Projection;

/// The first simplification, in steps of the grid: a fortieth of a pixel in the first view.
const LEAST_TOLERANCE: f64 = 400.0;

/// The first corner's x and y, then the step to each next corner, which takes fewer digits.
pub(super) type GridPath = Vec<i64>;

/// Lines or rings, each with a mark of what it belongs to.
pub(super) type MarkedLines<T> = Vec<(T, LineString)>;

#[derive(Deserialize)]
#[serde(untagged)]
enum AreaRings {
    Polygon(Vec<Vec<[f64; 2]>>),
    MultiPolygon(Vec<Vec<Vec<[f64; 2]>>>),
}

#[derive(Deserialize)]
struct AreaJson {
    coordinates: AreaRings,
}

/// The rings of a GeoJSON geometry; none unless it is an area.
pub(super) fn rings(geometry: &str) -> Vec<LineString> {
    let rings = match serde_json::from_str(geometry) {
        Ok(AreaJson { coordinates: AreaRings::Polygon(rings) }) => rings,
        Ok(AreaJson { coordinates: AreaRings::MultiPolygon(parts) }) => parts.concat(),
        Err(_) => Vec::new(),
    };
    rings.into_iter().map(LineString::from).collect()
}

/// Simplifies the lines until they have at most `most` corners; `None` if they are too many for
/// that.
pub(super) fn fitted<'a, T>(
    lines: impl Iterator<Item = (T, &'a LineString)>,
    projection: &Projection,
    most: usize,
) -> Option<Vec<(T, GridPath)>> {
    /// After so many doublings the tolerance is some pixels, and shapes are lost.
    const TRIES: i32 = 8;
    let on_grid =
        |line: &LineString| line.coords().map(|at| projection.exact([at.x, at.y])).collect();
    let mut lines: MarkedLines<T> = lines.map(|(mark, line)| (mark, on_grid(line))).collect();
    for tolerance in (0..TRIES).map(|times| LEAST_TOLERANCE * 2.0_f64.powi(times)) {
        lines.iter_mut().for_each(|(_, line)| *line = line.simplify(tolerance));
        if lines.iter().map(|(_, line)| line.0.len()).sum::<usize>() <= most {
            return Some(lines.into_iter().map(|(mark, line)| (mark, path(&line))).collect());
        }
    }
    None
}

fn path(line: &LineString) -> GridPath {
    let mut last = [0, 0];
    let step = |corner: &geo::Coord| {
        let at = [corner.x, corner.y].map(|part| part.round() as i64);
        let from = std::mem::replace(&mut last, at);
        [at[0].saturating_sub(from[0]), at[1].saturating_sub(from[1])]
    };
    line.coords().flat_map(step).collect()
}

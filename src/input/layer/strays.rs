//! Points far from all the others, which are usually failed geocodes or typing errors.

use super::Layer;
use crate::input::features::{Shape, Shapes};
use crate::input::notes::{Notes, Tally};

/// A stray is this many times further from the middle than the last point before it. Lower would
/// flag outlying villages; higher would miss a point geocoded to the wrong state.
const JUMP: f64 = 4.0;
/// And at least this many metres further, so that a town's outskirts never count.
const GAP: f64 = 50_000.0;
/// At most one point in this many is a stray. More are a second cluster.
const ONE_IN: usize = 10;
/// Fewer points than this have no "all the others".
const FEWEST: usize = 5;
const EARTH_RADIUS: f64 = 6_371_000.0;

/// Warns of strays. They stay in the plan, because an island is far from everything too.
pub(super) fn warn(layer: &Layer, shapes: &Shapes, notes: &mut Notes) {
    let on_earth = layer.crs().is_some();
    let in_space = |[x, y]: [f64; 2]| {
        if !on_earth {
            return [x, y, 0.0];
        }
        let ((sin_lon, cos_lon), (sin_lat, cos_lat)) =
            (x.to_radians().sin_cos(), y.to_radians().sin_cos());
        [cos_lat * cos_lon, cos_lat * sin_lon, sin_lat].map(|part| part * EARTH_RADIUS)
    };
    // Geocoders put all their failures on (0, 0), so these can be any share of the layer.
    let (mut zeros, mut points) = (Vec::new(), Vec::new());
    for feature in 0..layer.len() {
        if let Some(position) = layer.map_position(feature) {
            let is_zero = shapes.list[feature] == Shape::Point([0.0, 0.0]);
            if is_zero { &mut zeros } else { &mut points }.push((feature, in_space(position)));
        }
    }
    if points.is_empty() {
        return;
    }

    let middle = [0, 1, 2].map(|axis| {
        let mut values: Vec<f64> = points.iter().map(|(_, point)| point[axis]).collect();
        *values.select_nth_unstable_by(points.len() / 2, f64::total_cmp).1
    });
    let mut by_distance: Vec<(f64, usize)> =
        points.iter().map(|&(feature, point)| (distance(point, middle), feature)).collect();
    by_distance.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    let gap = if on_earth { GAP } else { 0.0 };
    let is_jump = |near: f64, far: f64| far > JUMP * near && far - near > gap && near + gap > 0.0;
    let count = points.len();
    let first_stray = (count - count.div_ceil(ONE_IN)..count)
        .find(|&rank| count >= FEWEST && is_jump(by_distance[rank - 1].0, by_distance[rank].0))
        .unwrap_or(count);
    let mut strays: Vec<usize> = by_distance[first_stray..].iter().map(|&(_, i)| i).collect();

    if let Some(&(_, zero)) = zeros.first() {
        let nearest = points.iter().map(|&(_, p)| distance(p, zero)).fold(f64::INFINITY, f64::min);
        // No land lies within 500 km of longitude 0, latitude 0.
        let at_sea = layer.crs().is_some_and(|crs| crs.is_geographic()) && nearest > 10.0 * GAP;
        if at_sea || is_jump(by_distance[first_stray - 1].0, nearest) {
            strays.extend(zeros.iter().map(|&(feature, _)| feature));
        }
    }

    strays.sort_unstable();
    let strays = Tally::of(strays, |feature| {
        let [x, y] = match shapes.list[feature] {
            Shape::Point(given) => given,
            _ => layer.map_position(feature).unwrap_or_default(),
        };
        format!("{} at ({x}, {y})", layer.example(feature))
    });
    if strays.count > 0 {
        notes.warnings.push(format!(
            "{}: {} far from all others, as after a failed geocode: {}. Strays stay in the plan; \
             move or remove any that are wrong",
            layer.name(),
            strays.counted("stray point lies", "stray points lie"),
            strays.examples()
        ));
    }
}

fn distance(a: [f64; 3], b: [f64; 3]) -> f64 {
    (0..3).map(|axis| (a[axis] - b[axis]).powi(2)).sum::<f64>().sqrt()
}

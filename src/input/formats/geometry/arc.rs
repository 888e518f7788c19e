//! Circular arcs as short straight lines.

use std::f64::consts::TAU;

use geo::Coord;

use super::malformed;
use crate::error::Result;
use crate::input::limits;

/// The angle that one straight piece spans: GDAL's default, which shortens an arc by 0.02%.
const STEP: f64 = 4.0_f64.to_radians();

/// The line along a circular string: arcs of three corners, each starting where the last ended.
pub(super) fn straightened(corners: &[Coord]) -> Result<Vec<Coord>> {
    let Some(&start) = corners.first() else { return Ok(Vec::new()) };
    if corners.len().is_multiple_of(2) {
        return Err(malformed("an arc lacks one of its three corners"));
    }
    let mut line = vec![start];
    for arc in corners.windows(3).step_by(2) {
        match centre_and_sweep(arc[0], arc[1], arc[2]) {
            Some((centre, sweep)) => {
                let spoke = arc[0] - centre;
                let steps = (sweep.abs() / STEP).ceil() as u32;
                for step in 1..steps {
                    let (sin, cos) = (sweep * f64::from(step) / f64::from(steps)).sin_cos();
                    let turned = (spoke.x * cos - spoke.y * sin, spoke.x * sin + spoke.y * cos);
                    limits::push(&mut line, centre + turned.into())?;
                }
            }
            None => line.push(arc[1]),
        }
        line.push(arc[2]);
    }
    Ok(line)
}

/// The sweep is positive anticlockwise. `None` if the corners are in a straight line.
fn centre_and_sweep(start: Coord, middle: Coord, end: Coord) -> Option<(Coord, f64)> {
    if start == end {
        return Some(((start + middle) / 2.0, TAU));
    }
    let (a, b) = (middle - start, end - start);
    let (a_squared, b_squared) = (a.x * a.x + a.y * a.y, b.x * b.x + b.y * b.y);
    let turn = 2.0 * (a.x * b.y - a.y * b.x);
    let offset =
        Coord { x: b.y * a_squared - a.y * b_squared, y: a.x * b_squared - b.x * a_squared } / turn;
    let angle = |spoke: Coord| spoke.y.atan2(spoke.x);
    let sweep = ((angle(b - offset) - angle(-offset)) * turn.signum()).rem_euclid(TAU);
    (turn.abs() > 1e-9 * b_squared).then(|| (start + offset, sweep * turn.signum()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arc_passes_its_middle_corner_whichever_way_it_turns() {
        for side in [1.0, -1.0] {
            let corners = [(10.0, 0.0), (-6.0, 8.0 * side), (0.0, -10.0 * side)].map(Coord::from);
            let line = straightened(&corners).unwrap();
            let length: f64 =
                line.windows(2).map(|e| (e[1].x - e[0].x).hypot(e[1].y - e[0].y)).sum();
            assert!((length / (7.5 * TAU) - 1.0).abs() < 3e-4, "{length}");
            assert!(line.iter().all(|corner| (corner.x.hypot(corner.y) - 10.0).abs() < 1e-9));
            assert!(line[1].y * side > 0.0);
        }
    }
}

//! The outline of where values on a grid are at most zero (marching squares).

use std::collections::BTreeMap;

use geo::{Area, Contains, LineString, MultiPolygon, Polygon};

use super::ground::{Position, between};

/// An outline keeps this share of a side away from the grid's points, so that no two rings touch.
const CLEARANCE: f64 = 0.02;

/// The side of a cell, as the two points that it joins: the one inside first.
type Side = [usize; 2];

/// `values` are in rows of `width` from the south-west, and above zero all round the rim.
pub(super) fn outline(
    values: &[f64],
    width: usize,
    position: impl Fn(usize) -> Position,
) -> MultiPolygon {
    let is_inside = |point: usize| values[point] <= 0.0;
    // Where the outline goes next, keeping the inside on its left.
    let mut steps: BTreeMap<Side, Side> = BTreeMap::new();
    for first in (0..values.len() - width).filter(|first| first % width + 1 < width) {
        let corners = [first, first + 1, first + width + 1, first + width];
        let corner = |at: usize| corners[at % 4];
        for at in (0..4).filter(|&at| is_inside(corner(at)) && !is_inside(corner(at + 1))) {
            // Two inside corners that face each other are joined, as by a diagonal road.
            let back = (at + 2..at + 4).find(|&at| is_inside(corner(at))).unwrap_or(at + 4);
            steps.insert([corner(at), corner(at + 1)], [corner(back), corner(back - 1)]);
        }
    }
    let crossing = |[inside, outside]: Side| {
        let (low, high) = (values[inside], values[outside]);
        let share = if high.is_finite() { low / (low - high) } else { 0.5 };
        between([position(inside), position(outside)], share.clamp(CLEARANCE, 1.0 - CLEARANCE))
    };

    let (mut shells, mut holes) = (Vec::new(), Vec::new());
    while let Some((start, mut side)) = steps.pop_first() {
        let mut ring = vec![crossing(start)];
        while let Some(next) = steps.remove(&side) {
            ring.push(crossing(std::mem::replace(&mut side, next)));
        }
        let ring = Polygon::new(LineString::from(ring), Vec::new());
        if ring.signed_area() > 0.0 { shells.push(ring) } else { holes.push(ring) }
    }
    // A hole belongs to the smallest shell around it.
    shells.sort_by(|a, b| a.signed_area().total_cmp(&b.signed_area()));
    let owner =
        |hole: &Polygon| shells.iter().position(|shell| shell.contains(&hole.exterior()[0]));
    let owners: Vec<Option<usize>> = holes.iter().map(owner).collect();
    for (hole, owner) in holes.into_iter().zip(owners) {
        shells[owner.expect("the rim is outside")].interiors_push(hole.into_inner().0);
    }
    MultiPolygon(shells)
}

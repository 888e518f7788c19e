//! A layer of lines, as ways. Lines join where they share a vertex, or where one ends on another.

mod gaps;
mod oneway;
mod speeds;

use rayon::prelude::*;

pub(crate) use gaps::Gap;

use super::ground::{Extent, Position, spatial_key};
use super::ways::{Road, Ways};
use super::{OFF_ROAD_SPEED, Region};
use crate::error::Result;
use crate::input::Notes;
use crate::input::lines::Lines;

/// What the user said of a layer.
pub(crate) struct Fields<'a> {
    pub(crate) speed_field: Option<&'a str>,
    pub(crate) oneway_field: Option<&'a str>,
    /// In km/h, where a line has none.
    pub(crate) speed: Option<f64>,
}

/// For each feature its speed in km/h, along its line and against it; 0 where that is not allowed.
pub(crate) struct Speeds(Vec<[f32; 2]>);

impl Speeds {
    /// With no speed at all, the lines get one that means nothing.
    pub(crate) fn read(lines: &Lines, fields: &Fields, notes: &mut Notes) -> Result<Self> {
        let mut speeds = match fields.speed_field {
            Some(name) => {
                let column = lines.column(name, "--speed-field")?;
                speeds::read(&column, lines, fields.speed, notes)?
            }
            None => vec![[fields.speed.unwrap_or(OFF_ROAD_SPEED) as f32; 2]; lines.len()],
        };
        if let Some(name) = fields.oneway_field {
            let open = oneway::read(&lines.column(name, "--oneway-field")?, lines.len(), notes)?;
            for (speed, open) in speeds.iter_mut().zip(open) {
                *speed = [0, 1].map(|way| if open[way] { speed[way] } else { 0.0 });
            }
        }
        Ok(Self(speeds))
    }

    pub(crate) fn top(&self) -> f64 {
        f64::from(self.0.iter().flatten().copied().fold(0.0, f32::max))
    }
}

/// The open lines in the region, and the gaps between them that were closed.
pub(crate) fn ways(mut lines: Lines, speeds: Speeds, region: &Region) -> (Ways, Vec<Gap>) {
    let mut vertices = std::mem::take(&mut lines.vertices);
    let parts = std::mem::take(&mut lines.parts);
    drop(lines);
    vertices.iter_mut().for_each(|vertex| *vertex = region.localised(*vertex));
    let mut ways = Ways { extent: Extent::of(vertices.iter().copied()), ..Ways::default() };
    let nodes;
    (nodes, ways.positions) = merge(vertices);

    for (feature, span) in parts {
        let (id, road) = (i64::from(feature) + 1, Road::street(speeds.0[feature as usize]));
        if road.speed == [0.0; 2] {
            continue;
        }
        let mut is_begun = false;
        for pair in nodes[span.start as usize..span.end as usize].windows(2) {
            let [from, to] = [pair[0], pair[1]].map(|node| ways.positions[node as usize]);
            // A line on the far side of the globe may seem to jump right across the region.
            if !region.touches(from, to) || (from[0] - to[0]).abs() > 180.0 {
                ways.end_way(id, road);
                is_begun = false;
            } else if pair[0] != pair[1] {
                ways.nodes.extend(&pair[usize::from(is_begun)..]);
                is_begun = true;
            }
        }
        ways.end_way(id, road);
    }
    drop((nodes, speeds));
    let gaps = gaps::close(&mut ways);
    (ways, gaps)
}

/// Each vertex's node, and each node's position. Vertices on one spot are one node.
fn merge(vertices: Vec<Position>) -> (Vec<u32>, Vec<Position>) {
    let mut keyed: Vec<(u64, u32)> =
        vertices.par_iter().enumerate().map(|(at, &spot)| (spatial_key(spot), at as u32)).collect();
    keyed.par_sort_unstable();
    let (mut nodes, mut positions) = (vec![0; vertices.len()], Vec::new());
    for same in keyed.chunk_by(|a, b| a.0 == b.0) {
        same.iter().for_each(|&(_, vertex)| nodes[vertex as usize] = positions.len() as u32);
        positions.push(vertices[same[0].1 as usize]);
    }
    (nodes, positions)
}

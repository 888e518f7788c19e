//! Well-known binary, in its ISO form and in that of PostGIS.

use geo::Coord;

use super::{Kind, Node, is_empty_point, malformed};
use crate::error::Result;
use crate::input::features::{Shape, Shapes};
use crate::input::limits;

/// The flags that PostGIS sets in a type's code.
const HAS_Z: u32 = 1 << 31;
const HAS_M: u32 = 1 << 30;
const HAS_SRID: u32 = 1 << 29;

/// Adds the next feature's geometry, and returns its SRID if it names one. The error is a clause
/// to put after the feature's place.
pub(in crate::input::formats) fn push(bytes: &[u8], shapes: &mut Shapes) -> Result<Option<u32>> {
    let mut reader = Reader { rest: bytes, is_little_endian: true, dimensions: 2, srid: None };
    match reader.header()? {
        (Kind::Point, _) => {
            let point = reader.corner()?;
            let is_empty = is_empty_point(point);
            shapes.push(if is_empty { Shape::Missing } else { Shape::Point(point.into()) })?;
        }
        header => reader.body(header, 0)?.push_to(shapes)?,
    }
    Ok(reader.srid)
}

struct Reader<'a> {
    rest: &'a [u8],
    is_little_endian: bool,
    dimensions: usize,
    srid: Option<u32>,
}

impl Reader<'_> {
    /// The type, and whether its members are bare rings with no header of their own.
    fn header(&mut self) -> Result<(Kind, bool)> {
        self.is_little_endian = match self.bytes()? {
            [0] => false,
            [1] => true,
            _ => return Err(malformed("it names no byte order")),
        };
        let flagged = self.whole()?;
        if flagged & HAS_SRID != 0 {
            self.srid = Some(self.whole()?);
        }
        let code = flagged & !(HAS_Z | HAS_M | HAS_SRID);
        let unknown = || malformed("its type is unknown");
        // ISO adds 1000 for heights, 2000 for measures and 3000 for both.
        let extra = *[0, 1, 1, 2].get(code as usize / 1000).ok_or_else(unknown)?;
        self.dimensions = 2 + extra.max((flagged & (HAS_Z | HAS_M)).count_ones() as usize);
        Ok((Kind::of_code(code % 1000).ok_or_else(unknown)?, matches!(code % 1000, 3 | 17)))
    }

    fn body(&mut self, (kind, has_bare_rings): (Kind, bool), depth: usize) -> Result<Node> {
        if depth > limits::NESTING {
            return Err(malformed("it is nested too deeply"));
        }
        let count = if kind == Kind::Point { 1 } else { self.whole()? as usize };
        if kind.has_corners() {
            let mut corners = Vec::new();
            let room = count.min(self.rest.len() / 16);
            corners.try_reserve_exact(room).map_err(limits::out_of_memory)?;
            for _ in 0..count {
                corners.push(self.corner()?);
            }
            return Ok(Node::of_corners(kind, corners));
        }
        let mut members = Vec::new();
        for _ in 0..count {
            let header = if has_bare_rings { (Kind::LineString, false) } else { self.header()? };
            limits::push(&mut members, self.body(header, depth + 1)?)?;
        }
        Ok(Node::of_members(kind, members))
    }

    fn corner(&mut self) -> Result<Coord> {
        let corner = Coord { x: self.real()?, y: self.real()? };
        for _ in 2..self.dimensions {
            self.real()?;
        }
        Ok(corner)
    }

    fn whole(&mut self) -> Result<u32> {
        self.bytes().map(u32::from_le_bytes)
    }

    fn real(&mut self) -> Result<f64> {
        self.bytes().map(f64::from_le_bytes)
    }

    /// The next bytes, least significant first.
    fn bytes<const N: usize>(&mut self) -> Result<[u8; N]> {
        let (&(mut bytes), rest) =
            self.rest.split_first_chunk().ok_or_else(|| malformed("it ends too soon"))?;
        self.rest = rest;
        if !self.is_little_endian {
            bytes.reverse();
        }
        Ok(bytes)
    }
}

//! A geometry in a table's cell: well-known text, or the hexadecimal binary that PostGIS exports.

use geo::Coord;

use super::{Kind, Node, wkb};
use crate::error::{Error, Result, invalid};
use crate::input::features::{Shape, Shapes};
use crate::input::limits;
use crate::input::notes::quoted;

/// Whether a cell starts as a geometry does. The name "Point Reyes" does not.
pub(in crate::input) fn is_geometry(cell: &str) -> bool {
    let mut parser = Parser { rest: cell };
    parser.srid();
    let is_text = parser.kind().is_some() && (parser.eat("EMPTY") || parser.starts_list());
    is_text || binary(cell).is_some_and(|bytes| wkb::push(&bytes, &mut Shapes::default()).is_ok())
}

/// Adds the next feature's geometry, and returns its SRID if it names one. The error is a clause
/// to put after the feature's place.
pub(in crate::input) fn push(cell: &str, shapes: &mut Shapes) -> Result<Option<u32>> {
    if cell.trim().is_empty() {
        return shapes.push(Shape::Missing).map(|()| None);
    }
    if let Some(bytes) = binary(cell) {
        return wkb::push(&bytes, shapes);
    }
    let mut parser = Parser { rest: cell };
    let srid = parser.srid();
    let kind = parser.kind().ok_or_else(|| parser.expected("a type such as POINT or POLYGON"))?;
    let node = parser.body(kind, 0)?;
    if !parser.rest.trim().is_empty() {
        return Err(parser.expected("the end"));
    }
    node.push_to(shapes).map(|()| srid.filter(|&srid| srid != 0))
}

fn binary(cell: &str) -> Option<Vec<u8>> {
    /// Digits in a point.
    const SHORTEST: usize = 42;
    let digits = cell.trim().trim_start_matches("\\x").as_bytes();
    if digits.len() < SHORTEST || !matches!(digits, [b'0', b'0' | b'1', ..]) {
        return None;
    }
    let digit = |digit: &u8| char::from(*digit).to_digit(16);
    digits
        .chunks(2)
        .map(|pair| Some((digit(&pair[0])? * 16 + digit(pair.get(1)?)?) as u8))
        .collect()
}

struct Parser<'a> {
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn srid(&mut self) -> Option<u32> {
        let (code, rest) = self.eat("SRID=").then(|| self.rest.split_once(';'))??;
        self.rest = rest;
        code.trim().parse().ok()
    }

    /// Reads a type's name if one is next: `POINT`, `Point Z` or `PointZM`.
    fn kind(&mut self) -> Option<Kind> {
        let before = self.rest;
        let word = self.take(|byte| byte.is_ascii_alphabetic());
        let kind = Kind::of_name(word.trim_end_matches(['Z', 'M', 'z', 'm']));
        if kind.is_some() {
            self.eat("Z");
            self.eat("M");
        } else {
            self.rest = before;
        }
        kind
    }

    fn starts_list(&mut self) -> bool {
        let starts_item = |c: char| c.is_ascii_digit() || "(+-.".contains(c);
        self.eat("(") && (self.rest.trim_start().starts_with(starts_item) || self.kind().is_some())
    }

    fn body(&mut self, kind: Kind, depth: usize) -> Result<Node> {
        let mut node = Node::of_members(kind, Vec::new());
        if self.eat("EMPTY") {
            return Ok(node);
        }
        if depth > limits::NESTING {
            return Err(self.expected("fewer levels of brackets"));
        }
        if !self.eat("(") {
            // The points of a multipoint may come without their own brackets.
            if kind == Kind::Point && depth > 0 {
                return Ok(Node::of_corners(kind, vec![self.corner()?]));
            }
            return Err(self.expected("\"(\""));
        }
        loop {
            if kind.has_corners() {
                limits::push(&mut node.corners, self.corner()?)?;
            } else {
                let member = self.kind().unwrap_or(kind.usual_member());
                limits::push(&mut node.members, self.body(member, depth + 1)?)?;
            }
            if self.eat(")") {
                return Ok(node);
            }
            if kind == Kind::Point || !self.eat(",") {
                return Err(self.expected("\")\""));
            }
        }
    }

    fn corner(&mut self) -> Result<Coord> {
        let Some((x, y)) = self.number().zip(self.number()) else {
            return Err(self.expected("two numbers with a space between them"));
        };
        // A height and a measure.
        self.number();
        self.number();
        Ok(Coord { x, y })
    }

    fn number(&mut self) -> Option<f64> {
        let before = self.rest;
        let number = self.take(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte));
        number.parse().inspect_err(|_| self.rest = before).ok()
    }

    /// `belongs` must hold only for ASCII.
    fn take(&mut self, belongs: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest.trim_ascii_start();
        let taken;
        (taken, self.rest) = rest.split_at(rest.bytes().take_while(|&byte| belongs(byte)).count());
        taken
    }

    fn eat(&mut self, word: &str) -> bool {
        let split = self.rest.trim_ascii_start().split_at_checked(word.len());
        let found = split.filter(|(start, _)| start.eq_ignore_ascii_case(word));
        found.inspect(|&(_, rest)| self.rest = rest).is_some()
    }

    fn expected(&self, what: &str) -> Error {
        match self.rest.trim() {
            "" => invalid!(
                "the WKT geometry is cut short (a spreadsheet keeps only 32,767 characters of a \
                 cell); export the layer again, or as a GeoPackage"
            ),
            found => invalid!(
                "the geometry is not valid WKT: expected {what} but found {}; mend it, or export \
                 the layer again",
                quoted(found)
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spellings_of_qgis_postgis_and_iso() {
        for cell in [
            "POINT(1 2)",
            " PointZM (1 2 3 nan) ",
            "point z (1e0 +2. 3)",
            "SRID=4326;MULTIPOINT (1 2)",
            "GEOMETRYCOLLECTION (MULTIPOINT ((1 2), EMPTY), POLYGON EMPTY)",
            "0101000020E6100000000000000000F03F0000000000000040",
            "00000003E93FF000000000000040000000000000004008000000000000",
        ] {
            let mut shapes = Shapes::default();
            push(cell, &mut shapes).unwrap();
            assert!(is_geometry(cell) && shapes.list == [Shape::Point([1.0, 2.0])], "{cell}");
        }
    }

    #[test]
    fn names_and_broken_geometries() {
        assert!(!is_geometry("Point Reyes") && !is_geometry("Triangle (north)"));
        let deep = "GEOMETRYCOLLECTION(".repeat(100_000);
        for cell in ["POINT (1,5 2,5)", "POINT (1 2) x", "POLYGON ((0 0, 1", "POINT (1)", &deep] {
            assert!(push(cell, &mut Shapes::default()).is_err());
        }
    }
}

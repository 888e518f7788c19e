//! The simple features of OGC, which GeoPackage, FlatGeobuf, KML and WKT all hold.
//!
//! The `wkt` and `geozero` crates are not used: GeoPackages from QGIS and ArcGIS often hold curves,
//! which they do not turn into lines, and both follow a damaged file's nesting without a limit.

mod arc;
pub(super) mod wkb;
pub(in crate::input) mod wkt;

use geo::Coord;

use crate::error::{Error, Result, invalid};
use crate::input::features::{Parts, Shapes};

/// A geometry's type.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Point,
    LineString,
    Polygon,
    CircularString,
    CompoundCurve,
    /// Any type whose members stand alone, by its name.
    Collection(&'static str),
}

/// The types by their code in WKB and FlatGeobuf.
const KINDS: [(u32, &str, Option<Kind>); 15] = [
    (1, "Point", Some(Kind::Point)),
    (2, "LineString", Some(Kind::LineString)),
    (3, "Polygon", Some(Kind::Polygon)),
    (4, "MultiPoint", None),
    (5, "MultiLineString", None),
    (6, "MultiPolygon", None),
    (7, "GeometryCollection", None),
    (8, "CircularString", Some(Kind::CircularString)),
    (9, "CompoundCurve", Some(Kind::CompoundCurve)),
    (10, "CurvePolygon", Some(Kind::Polygon)),
    (11, "MultiCurve", None),
    (12, "MultiSurface", None),
    (15, "PolyhedralSurface", None),
    (16, "TIN", None),
    (17, "Triangle", Some(Kind::Polygon)),
];

impl Kind {
    pub(super) fn of_code(code: u32) -> Option<Self> {
        let &(_, name, kind) = KINDS.iter().find(|entry| entry.0 == code)?;
        Some(kind.unwrap_or(Self::Collection(name)))
    }

    fn of_name(word: &str) -> Option<Self> {
        Self::of_code(KINDS.iter().find(|entry| entry.1.eq_ignore_ascii_case(word))?.0)
    }

    /// The type of a member that does not name its own.
    pub(super) fn usual_member(self) -> Self {
        match self {
            Self::Collection("MultiPoint") => Self::Point,
            Self::Collection("MultiPolygon" | "MultiSurface" | "PolyhedralSurface" | "TIN") => {
                Self::Polygon
            }
            _ => Self::LineString,
        }
    }

    /// Whether it holds corners, and not other geometries.
    pub(super) fn has_corners(self) -> bool {
        matches!(self, Self::Point | Self::LineString | Self::CircularString)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Point => "Point",
            Self::LineString | Self::CircularString | Self::CompoundCurve => "LineString",
            Self::Polygon => "Polygon",
            Self::Collection(name) => name,
        }
    }
}

/// A geometry as its file nests it. A polygon's members are its rings.
pub(super) struct Node {
    pub(super) kind: Kind,
    pub(super) corners: Vec<Coord>,
    pub(super) members: Vec<Node>,
}

impl Node {
    pub(super) fn of_corners(kind: Kind, corners: Vec<Coord>) -> Self {
        Self { kind, corners, members: Vec::new() }
    }

    pub(super) fn of_members(kind: Kind, members: Vec<Self>) -> Self {
        Self { kind, corners: Vec::new(), members }
    }

    /// Makes it the next feature's geometry. The error is a clause to put after its place.
    pub(super) fn push_to(self, shapes: &mut Shapes) -> Result<()> {
        let mut parts = Parts::new(self.kind.name());
        self.add_to(&mut parts)?;
        shapes.push_parts(parts)
    }

    fn add_to(self, parts: &mut Parts) -> Result<()> {
        match self.kind {
            Kind::Point => (self.corners.into_iter().filter(|&point| !is_empty_point(point)))
                .for_each(|point| parts.add_point(point)),
            Kind::Polygon => {
                let rings: Result<Vec<_>> = self.members.into_iter().map(Self::line).collect();
                parts.add_polygon(rings?);
            }
            Kind::Collection(_) => {
                self.members.into_iter().try_for_each(|member| member.add_to(parts))?;
            }
            _ => parts.add_line(self.line()?),
        }
        Ok(())
    }

    fn line(self) -> Result<Vec<Coord>> {
        match self.kind {
            Kind::LineString => Ok(self.corners),
            Kind::CircularString => arc::straightened(&self.corners),
            Kind::CompoundCurve => {
                let mut line = Vec::new();
                for member in self.members {
                    let piece = member.line()?;
                    let is_joined = line.last().is_some() && line.last() == piece.first();
                    line.extend(&piece[usize::from(is_joined)..]);
                }
                Ok(line)
            }
            other => Err(malformed(&format!("a {} stands where a line should", other.name()))),
        }
    }
}

/// Binary formats have no other way to write `POINT EMPTY`.
fn is_empty_point(point: Coord) -> bool {
    point.x.is_nan() && point.y.is_nan()
}

/// A clause to put after a feature's place.
pub(super) fn malformed(cause: &str) -> Error {
    invalid!("the geometry is damaged ({cause}); export the layer again")
}

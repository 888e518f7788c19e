//! What every reader makes of a file.

use geo::{Coord, LineString, MultiPolygon, Polygon};

use super::limits;
use super::notes::grouped;
use super::strings::Strings;
use super::table::Table;
use crate::error::{Result, invalid};
use crate::geography::crs::Crs;

/// What a reader takes from a file, before any of it is interpreted.
pub(super) struct Features {
    pub(super) table: Table,
    pub(super) shapes: Shapes,
    /// GeoJSON's `id` member of each feature, as JSON. Other formats have none.
    pub(super) ids: Strings,
    /// The CRS that the file names.
    pub(super) crs: Option<Crs>,
    /// Present if the features are the cells of a grid, each standing on its centre.
    pub(super) grid: Option<Grid>,
}

/// What a raster or a table of grid codes says of its cells.
pub(super) struct Grid {
    /// A cell's width and height, in the unit of the CRS.
    pub(super) cell: [f64; 2],
    /// The field that is the demand unless another is named: a raster's first band.
    pub(super) demand_field: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Missing,
    Point([f64; 2]),
    /// Lines, polygons or several points, by their index for [`Shapes::geometry`].
    Other(usize),
}

/// The geometries that can stand for one place.
pub(super) enum Geometry {
    Empty,
    Point([f64; 2]),
    Area {
        parts: MultiPolygon,
        /// It came as a multipolygon, and goes out as one even if it has one part.
        multi: bool,
    },
}

/// What a run of corners is.
#[derive(Clone, Copy, PartialEq)]
enum Path {
    Point,
    Line,
    Outline,
    /// A hole in the last outline.
    Hole,
}

/// One geometry of any type, sorted into its members. Heights and measures are dropped.
pub(super) struct Parts {
    /// The type that the file gave it, such as `MultiPolygon`.
    kind: &'static str,
    paths: Vec<(Path, Vec<Coord>)>,
}

impl Parts {
    pub(super) fn new(kind: &'static str) -> Self {
        Self { kind, paths: Vec::new() }
    }

    pub(super) fn add_point(&mut self, point: Coord) {
        self.paths.push((Path::Point, vec![point]));
    }

    pub(super) fn add_line(&mut self, corners: Vec<Coord>) {
        if !corners.is_empty() {
            self.paths.push((Path::Line, corners));
        }
    }

    /// The first ring is the outline, and the others are holes.
    pub(super) fn add_polygon(&mut self, rings: impl IntoIterator<Item = Vec<Coord>>) {
        for (index, mut ring) in rings.into_iter().filter(|ring| !ring.is_empty()).enumerate() {
            // Simplifying can collapse a tiny ring to fewer than the four positions it must have.
            let closed = ring.len() + usize::from(ring.first() != ring.last());
            ring.resize(closed.max(4), ring[0]);
            self.paths.push((if index == 0 { Path::Outline } else { Path::Hole }, ring));
        }
    }
}

/// Each feature's geometry, in the file's coordinates. A road layer has millions of short lines,
/// so all corners are in one list.
#[derive(Default)]
pub(super) struct Shapes {
    pub(super) list: Vec<Shape>,
    /// Each [`Shape::Other`]'s type, and where its paths end.
    others: Vec<(&'static str, u32)>,
    /// What each path is, and where its corners end.
    paths: Vec<(Path, u32)>,
    corners: Vec<Coord>,
}

impl Shapes {
    /// Adds the next feature's geometry.
    pub(super) fn push(&mut self, shape: Shape) -> Result<()> {
        limits::push(&mut self.list, shape)
    }

    /// Adds the next feature's geometry. The error is a clause to put after the feature's place.
    pub(super) fn push_parts(&mut self, parts: Parts) -> Result<()> {
        match &parts.paths[..] {
            [] => return self.push(Shape::Missing),
            [(Path::Point, only)] => return self.push(Shape::Point(only[0].into())),
            _ => {}
        }
        for (path, corners) in parts.paths {
            if self.corners.len() + corners.len() > limits::CORNERS {
                return Err(invalid!(
                    "the layer has more than the limit of {} corners; simplify its geometries, \
                     or use their centroids",
                    grouped(limits::CORNERS)
                ));
            }
            self.corners.try_reserve(corners.len()).map_err(limits::out_of_memory)?;
            self.corners.extend(corners);
            limits::push(&mut self.paths, (path, self.corners.len() as u32))?;
        }
        limits::push(&mut self.others, (parts.kind, self.paths.len() as u32))?;
        self.push(Shape::Other(self.others.len() - 1))
    }

    /// Adds the geometry of one of `other`'s features, if that keeps geometries.
    pub(super) fn push_from(&mut self, other: &Self, feature: usize) -> Result<()> {
        match other.list.get(feature) {
            Some(&Shape::Other(index)) => {
                let paths = other.paths_of(index).map(|(path, corners)| (path, corners.to_vec()));
                self.push_parts(Parts { kind: other.others[index].0, paths: paths.collect() })
            }
            Some(&shape) => self.push(shape),
            None => Ok(()),
        }
    }

    /// Whether any feature is more than a point.
    pub(super) fn has_others(&self) -> bool {
        !self.others.is_empty()
    }

    /// A [`Shape::Other`] as a place. The error is a clause to put after the feature's place.
    pub(super) fn geometry(&self, index: usize) -> Result<Geometry> {
        let kind = self.others[index].0;
        let (mut polygons, mut points, mut has_lines) = (Vec::<Polygon>::new(), Vec::new(), false);
        for (path, corners) in self.paths_of(index) {
            match (path, polygons.last_mut()) {
                (Path::Point, _) => points.push(corners[0]),
                (Path::Line, _) => has_lines = true,
                (Path::Hole, Some(polygon)) => polygon.interiors_push(corners.to_vec()),
                _ => polygons.push(Polygon::new(LineString(corners.into()), Vec::new())),
            }
        }
        match points[..] {
            // Repairing or clipping polygons leaves stray points and lines beside them.
            _ if !polygons.is_empty() => {
                Ok(Geometry::Area { parts: MultiPolygon(polygons), multi: kind != "Polygon" })
            }
            _ if has_lines => Err(invalid!(
                "the geometry is a line ({kind}), and only points and polygons can be placed; use \
                 the lines' centroids"
            )),
            [] => Ok(Geometry::Empty),
            [only] => Ok(Geometry::Point(only.into())),
            _ => Err(invalid!(
                "the geometry is a {kind} of {} points, so its place is ambiguous; keep one point \
                 for each feature, or use their centroid",
                points.len()
            )),
        }
    }

    /// The corners of a feature's lines, one line a part. Points and polygons have none.
    pub(super) fn lines(&self, feature: usize) -> impl Iterator<Item = &[Coord]> {
        let paths = match self.list[feature] {
            Shape::Other(index) => Some(self.paths_of(index)),
            Shape::Missing | Shape::Point(_) => None,
        };
        paths.into_iter().flatten().filter(|&(path, _)| path == Path::Line).map(|(_, line)| line)
    }

    fn paths_of(&self, index: usize) -> impl Iterator<Item = (Path, &[Coord])> {
        let first = index.checked_sub(1).map_or(0, |before| self.others[before].1);
        (first as usize..self.others[index].1 as usize).map(|at| {
            let start = at.checked_sub(1).map_or(0, |before| self.paths[before].1);
            let (path, end) = self.paths[at];
            (path, &self.corners[start as usize..end as usize])
        })
    }
}

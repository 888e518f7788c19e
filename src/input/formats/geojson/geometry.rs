//! GeoJSON geometries to points and areas, and back.

use geo::{Coord, LineString, MultiPolygon, Polygon};
use geojson::{GeometryValue, Position};

use crate::error::{Result, invalid};
use crate::input::notes::quoted;

/// The geometries that can stand for one place. Heights and measures are dropped.
pub(in crate::input) enum Geometry {
    Empty,
    Point([f64; 2]),
    Area {
        parts: MultiPolygon,
        /// It came as a multipolygon, and goes out as one even if it has one part.
        multi: bool,
    },
}

/// Reads the `coordinates` of a point from compact JSON; `None` if they say "nowhere", as
/// geocoders do with `[]` and `[null,null]`.
pub(super) fn point(coordinates: &str) -> Result<Option<[f64; 2]>> {
    if ["", "null", "[]"].contains(&coordinates) {
        return Ok(None);
    }
    let list = coordinates.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    // A comma within quotes is a decimal comma, and leaves a piece that is no number.
    let mut values = list.unwrap_or("").split(',').map(|value| match value {
        "null" | "\"\"" => Some(None),
        _ => {
            let inner = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            inner.unwrap_or(value).trim().parse::<f64>().ok().map(Some)
        }
    });
    match (values.next().flatten(), values.next().flatten()) {
        (Some(x), Some(y)) => Ok(x.zip(y).map(Into::into)),
        _ => Err(invalid!(
            "the coordinates of a Point must be two numbers, as in [-121.5, 38.6], but are {}",
            quoted(coordinates)
        )),
    }
}

/// Reads any geometry. The error is a clause to put after the feature's place.
pub(in crate::input) fn parse(json: &str) -> Result<Geometry> {
    // ArcGIS writes null for a height or a measure that is not known.
    let json = json.replace(",null,null]", "]").replace(",null]", "]");
    let geometry: geojson::Geometry = serde_json::from_str(&json).map_err(|error| {
        // The line and column would be those of our compact copy.
        let error = error.to_string();
        let cause: String =
            error.split(" at line ").next().unwrap_or("").chars().take(200).collect();
        invalid!(
            "the geometry is not valid GeoJSON ({}); export the layer again",
            cause.escape_debug()
        )
    })?;
    let mut members = Members::default();
    members.add(&geometry.value)?;
    let multi = !matches!(geometry.value, GeometryValue::Polygon { .. });
    match members.points[..] {
        // Repairing or clipping polygons leaves stray points and lines beside them.
        _ if !members.polygons.is_empty() => {
            Ok(Geometry::Area { parts: MultiPolygon(members.polygons), multi })
        }
        _ if members.has_lines => Err(invalid!(
            "the geometry is a line ({}), and only points and polygons can be placed; use the \
             lines' centroids",
            geometry.value.type_name()
        )),
        [] => Ok(Geometry::Empty),
        [only] => Ok(Geometry::Point(only.into())),
        _ => Err(invalid!(
            "the geometry is a {} of {} points, so its place is ambiguous; keep one point for each \
             feature, or use their centroid",
            geometry.value.type_name(),
            members.points.len()
        )),
    }
}

#[derive(Default)]
struct Members {
    points: Vec<Coord>,
    polygons: Vec<Polygon>,
    has_lines: bool,
}

impl Members {
    fn add(&mut self, geometry: &GeometryValue) -> Result<()> {
        match geometry {
            GeometryValue::Point { coordinates } => self.points.push(corner(coordinates)?),
            GeometryValue::MultiPoint { coordinates } => {
                self.points.extend(corners(coordinates)?);
            }
            GeometryValue::LineString { coordinates } => self.has_lines |= !coordinates.is_empty(),
            GeometryValue::MultiLineString { coordinates } => {
                self.has_lines |= !coordinates.is_empty();
            }
            GeometryValue::Polygon { coordinates } => self.add_polygon(coordinates)?,
            GeometryValue::MultiPolygon { coordinates } => {
                coordinates.iter().try_for_each(|rings| self.add_polygon(rings))?;
            }
            GeometryValue::GeometryCollection { geometries } => {
                geometries.iter().try_for_each(|member| self.add(&member.value))?;
            }
        }
        Ok(())
    }

    fn add_polygon(&mut self, rings: &[Vec<Position>]) -> Result<()> {
        let mut rings = rings.iter().filter(|ring| !ring.is_empty()).map(|ring| {
            let mut ring = LineString(corners(ring)?);
            ring.close();
            // Simplifying can collapse a tiny ring to fewer than the four positions it must have.
            ring.0.resize(ring.0.len().max(4), ring.0[0]);
            Ok(ring)
        });
        if let Some(outer) = rings.next() {
            self.polygons.push(Polygon::new(outer?, rings.collect::<Result<_>>()?));
        }
        Ok(())
    }
}

fn corners(positions: &[Position]) -> Result<Vec<Coord>> {
    positions.iter().map(corner).collect()
}

fn corner(position: &Position) -> Result<Coord> {
    match *position.as_slice() {
        [x, y, ..] => Ok(Coord { x, y }),
        _ => Err(invalid!("a position has fewer than two coordinates; export the layer again")),
    }
}

pub(in crate::input) fn point_json(point: [f64; 2]) -> String {
    GeometryValue::new_point(point).to_string()
}

pub(in crate::input) fn area_json(area: &MultiPolygon, multi: bool) -> String {
    match &area.0[..] {
        [only] if !multi => GeometryValue::from(only).to_string(),
        _ => GeometryValue::from(area).to_string(),
    }
}

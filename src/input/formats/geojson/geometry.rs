//! GeoJSON geometries to their parts, and back.

use geo::{Coord, MultiPolygon};
use geojson::{GeometryValue, Position};

use crate::error::{Result, invalid};
use crate::input::features::Parts;
use crate::input::notes::quoted;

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
pub(in crate::input) fn parse(json: &str) -> Result<Parts> {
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
    let mut parts = Parts::new(geometry.value.type_name());
    add(&geometry.value, &mut parts)?;
    Ok(parts)
}

fn add(geometry: &GeometryValue, parts: &mut Parts) -> Result<()> {
    let lines = |lines: &[Vec<Position>]| -> Result<Vec<_>> {
        lines.iter().map(|line| corners(line)).collect()
    };
    match geometry {
        GeometryValue::Point { coordinates } => parts.add_point(corner(coordinates)?),
        GeometryValue::MultiPoint { coordinates } => {
            corners(coordinates)?.into_iter().for_each(|point| parts.add_point(point));
        }
        GeometryValue::LineString { coordinates } => parts.add_line(corners(coordinates)?),
        GeometryValue::MultiLineString { coordinates } => {
            lines(coordinates)?.into_iter().for_each(|line| parts.add_line(line));
        }
        GeometryValue::Polygon { coordinates } => parts.add_polygon(lines(coordinates)?),
        GeometryValue::MultiPolygon { coordinates } => {
            for rings in coordinates {
                parts.add_polygon(lines(rings)?);
            }
        }
        GeometryValue::GeometryCollection { geometries } => {
            geometries.iter().try_for_each(|member| add(&member.value, parts))?;
        }
    }
    Ok(())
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

//! Geometries from the map's coordinates to the demand's CRS, in a GeoPackage's binary form.

use std::io;

use geojson::{GeometryValue, Position};

use crate::geography::crs::{Crs, Transform};
use crate::output::record::OutputGeometry;

/// With the codes of well-known binary.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum GeometryType {
    Any = 0,
    Point = 1,
    LineString = 2,
    Polygon = 3,
    MultiPolygon = 6,
}

impl GeometryType {
    pub(super) fn of(geometry: OutputGeometry) -> Option<Self> {
        match geometry {
            OutputGeometry::None | OutputGeometry::Json("null") => None,
            OutputGeometry::Point(_) => Some(Self::Point),
            OutputGeometry::Line(_) => Some(Self::LineString),
            OutputGeometry::Json(json) if json.contains("MultiPolygon") => Some(Self::MultiPolygon),
            OutputGeometry::Json(json) if json.contains("Polygon") => Some(Self::Polygon),
            OutputGeometry::Json(_) => Some(Self::Point),
        }
    }

    /// The type of a column that holds both.
    pub(super) fn with(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Polygon | Self::MultiPolygon, Self::Polygon | Self::MultiPolygon) => {
                Self::MultiPolygon
            }
            _ => Self::Any,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Any => "GEOMETRY",
            Self::Point => "POINT",
            Self::LineString => "LINESTRING",
            Self::Polygon => "POLYGON",
            Self::MultiPolygon => "MULTIPOLYGON",
        }
    }
}

/// Bounds are the least and greatest x, then y, as in a geometry's header.
const NO_BOUNDS: [f64; 4] = [f64::INFINITY, f64::NEG_INFINITY, f64::INFINITY, f64::NEG_INFINITY];

pub(super) struct Encoder {
    crs: Option<(Crs, Transform)>,
    srs_id: i32,
    /// The geometry being encoded and its bounds, and those of the layer so far.
    wkb: Vec<u8>,
    bounds: [f64; 4],
    layer_bounds: [f64; 4],
}

impl Encoder {
    pub(super) fn new(crs: Option<&Crs>, srs_id: i32) -> io::Result<Self> {
        let crs = crs.map(|crs| Transform::new(&Crs::wgs84(), crs).map(|way| (crs.clone(), way)));
        let crs = crs.transpose().map_err(io::Error::other)?;
        Ok(Self { crs, srs_id, wkb: Vec::new(), bounds: NO_BOUNDS, layer_bounds: NO_BOUNDS })
    }

    /// The bounds of all that was encoded since the last call.
    pub(super) fn take_bounds(&mut self) -> Option<[f64; 4]> {
        Some(std::mem::replace(&mut self.layer_bounds, NO_BOUNDS)).filter(|&b| b != NO_BOUNDS)
    }

    /// The value for a column of the type `column`.
    pub(super) fn encode(
        &mut self,
        geometry: OutputGeometry,
        column: GeometryType,
    ) -> io::Result<Option<Vec<u8>>> {
        const LITTLE_ENDIAN: u8 = 1;
        const HAS_ENVELOPE: u8 = 2;
        self.wkb.clear();
        self.bounds = NO_BOUNDS;
        match geometry {
            OutputGeometry::None | OutputGeometry::Json("null") => return Ok(None),
            OutputGeometry::Point(point) => self.point(point)?,
            OutputGeometry::Line(line) => self.line(line)?,
            OutputGeometry::Json(json) => match serde_json::from_str::<geojson::Geometry>(json)?
                .value
            {
                GeometryValue::Point { coordinates } => {
                    self.point([coordinates[0], coordinates[1]])?
                }
                GeometryValue::Polygon { coordinates } if column != GeometryType::MultiPolygon => {
                    self.polygon(&coordinates)?;
                }
                GeometryValue::Polygon { coordinates } => self.polygons(&[coordinates])?,
                GeometryValue::MultiPolygon { coordinates } => self.polygons(&coordinates)?,
                other => unreachable!("a place is never a {}", other.type_name()),
            },
        }
        let is_point = column == GeometryType::Point;
        let flags = if is_point { LITTLE_ENDIAN } else { LITTLE_ENDIAN | HAS_ENVELOPE };
        let mut blob = vec![b'G', b'P', 0, flags];
        blob.extend(self.srs_id.to_le_bytes());
        if !is_point {
            blob.extend(self.bounds.map(f64::to_le_bytes).as_flattened());
        }
        blob.extend(&self.wkb);
        Ok(Some(blob))
    }

    fn point(&mut self, point: [f64; 2]) -> io::Result<()> {
        self.start(GeometryType::Point);
        self.corner(point)
    }

    fn line(&mut self, line: &[[f64; 2]]) -> io::Result<()> {
        self.start(GeometryType::LineString);
        self.count(line.len());
        let is_geographic = self.crs.as_ref().is_some_and(|(crs, _)| crs.is_geographic());
        for &[x, y] in line {
            // Longitudes run on past 180°, or a map would draw the line round the world.
            let turns = if is_geographic { ((line[0][0] - x) / 360.0).round() } else { 0.0 };
            self.corner([x + 360.0 * turns, y])?;
        }
        Ok(())
    }

    fn polygons(&mut self, polygons: &[Vec<Vec<Position>>]) -> io::Result<()> {
        self.start(GeometryType::MultiPolygon);
        self.count(polygons.len());
        polygons.iter().try_for_each(|rings| self.polygon(rings))
    }

    fn polygon(&mut self, rings: &[Vec<Position>]) -> io::Result<()> {
        self.start(GeometryType::Polygon);
        self.count(rings.len());
        for ring in rings {
            self.count(ring.len());
            ring.iter().try_for_each(|corner| self.corner([corner[0], corner[1]]))?;
        }
        Ok(())
    }

    fn start(&mut self, kind: GeometryType) {
        self.wkb.push(1);
        self.count(kind as usize);
    }

    fn count(&mut self, count: usize) {
        self.wkb.extend((count as u32).to_le_bytes());
    }

    fn corner(&mut self, mut corner: [f64; 2]) -> io::Result<()> {
        if let Some((crs, transform)) = &self.crs {
            corner = transform.apply(corner).ok_or_else(|| {
                io::Error::other(format!(
                    "{corner:?} lies outside the demand's CRS, {}. Reproject the demand, or leave \
                     --format out",
                    crs.name()
                ))
            })?;
            // The way to WGS 84 and back strays by a fraction of a millimetre. Rounded to about
            // that, a grid's 500 is 500 again.
            if let Some(metres) = crs.metres_per_unit() {
                let steps = if metres <= 1.0 { 1e3 } else { 1e6 };
                corner = corner.map(|value| (value * steps).round() / steps);
            }
        }
        let [x, y] = corner;
        for bounds in [&mut self.bounds, &mut self.layer_bounds] {
            *bounds = [bounds[0].min(x), bounds[1].max(x), bounds[2].min(y), bounds[3].max(y)];
        }
        self.wkb.extend(corner.map(f64::to_le_bytes).as_flattened());
        Ok(())
    }
}

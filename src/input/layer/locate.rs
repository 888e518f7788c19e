//! From the coordinates in a file to the positions that are measured from and drawn.

use geo::{BoundingRect, MapCoords, MultiPolygon};

use super::area::box_width;
use crate::error::{Result, invalid};
use crate::geography::crs::{Crs, Transform};
use crate::geography::outline;
use crate::input::features::{Geometry, Shape, Shapes};
use crate::input::formats::geojson::geometry;
use crate::input::notes::quoted;
use crate::input::strings::Strings;
use crate::input::table::Table;
use crate::input::{Source, limits};

pub(super) type Position = [f64; 2];

/// A layer's positions and polygons, by feature.
#[derive(Default)]
pub(super) struct Located {
    pub(super) on_map: Vec<Option<Position>>,
    /// Empty unless distances are measured in other coordinates than the map's.
    pub(super) in_plane: Vec<Option<Position>>,
    /// The output JSON of each feature's polygon, or nothing. Empty if all are points.
    pub(super) outlines: Strings,
    /// The longer side of each polygon's box, as distances are measured. Empty if all are points.
    pub(super) widths: Vec<Option<f32>>,
}

/// What is kept of a polygon besides its point.
#[derive(Default)]
struct Outline {
    json: String,
    width: Option<f32>,
}

/// Places the features of one layer. Its errors lack the feature's place, which `run` adds.
pub(super) struct Locator<'a> {
    source: &'a Source<'a>,
    /// The file's CRS, with the way from it to WGS 84.
    frame: Option<(&'a Crs, Transform)>,
    /// Whether the user or the file named that CRS.
    stated: bool,
    shapes: &'a Shapes,
    /// The way to the demand layer's coordinates, if distances are measured there.
    to_plane: Option<Transform>,
}

impl<'a> Locator<'a> {
    pub(super) fn new(
        crs: Option<&'a Crs>,
        stated: bool,
        shapes: &'a Shapes,
        source: &'a Source<'a>,
    ) -> Result<Self> {
        let mut locator = Self { source, frame: None, stated, shapes, to_plane: None };
        if let Some(crs) = crs {
            if source.planar {
                let plane = source.role.demand_layer().and_then(|demand| demand.crs());
                locator.to_plane = Some(Transform::new(crs, plane.unwrap_or(crs))?);
            }
            let to_wgs84 = Transform::new(crs, &Crs::wgs84())?;
            locator.frame = Some((crs, to_wgs84));
        }
        Ok(locator)
    }

    pub(super) fn run(self, table: &Table) -> Result<Located> {
        let shapes = self.shapes;
        let mut all = Located::default();
        for (feature, &shape) in shapes.list.iter().enumerate() {
            let mut outline = Outline::default();
            let located = match shape {
                Shape::Missing => Ok(None),
                Shape::Point(point) => self.point(point).map(Some),
                Shape::Other(index) => self.geometry(index, &mut outline),
            };
            let located = located.map_err(|fault| invalid!("{}: {fault}", table.place(feature)))?;
            limits::push(&mut all.on_map, located.map(|(on_map, _)| on_map))?;
            if self.to_plane.is_some() {
                limits::push(&mut all.in_plane, located.map(|(_, measured)| measured))?;
            }
            if shapes.has_others() {
                all.outlines.push(&outline.json)?;
                limits::push(&mut all.widths, outline.width)?;
            }
        }
        Ok(all)
    }

    /// A point on the map, and where distances are measured.
    fn point(&self, point: Position) -> Result<(Position, Position)> {
        let on_map = self.on_map(point)?;
        let Some(to_plane) = &self.to_plane else { return Ok((on_map, on_map)) };
        let outside = || invalid!("{} lies outside the CRS of the demand layer", shown(point));
        Ok((on_map, to_plane.apply(point).ok_or_else(outside)?))
    }

    fn geometry(
        &self,
        index: usize,
        outline: &mut Outline,
    ) -> Result<Option<(Position, Position)>> {
        let (mut given, multi) = match self.shapes.geometry(index)? {
            Geometry::Empty => return Ok(None),
            Geometry::Point(point) => return self.point(point).map(Some),
            Geometry::Area { parts, multi } => (parts, multi),
        };
        let mut area: MultiPolygon =
            given.try_map_coords(|corner| self.on_map(corner.into()).map(Into::into))?;
        let mut width = given.bounding_rect().map(|bounds| bounds.width().max(bounds.height()));
        let located = match &self.frame {
            None => outline::representative_point(&area).map(|point| (point, point)),
            Some((crs, _)) => {
                outline::join_at_antimeridian(&mut area);
                // On the ground, the point is found after reprojection so that it is the same in
                // whatever CRS the polygon came.
                let located = if self.to_plane.is_none() {
                    width = area.bounding_rect().map(|bounds| {
                        box_width([bounds.width(), bounds.height()], bounds.center().y)
                    });
                    outline::representative_point(&area)
                        .map(|[lon, lat]| [outline::wrap_longitude(lon), lat])
                        .map(|point| (point, point))
                } else {
                    if in_degrees(crs) {
                        outline::join_at_antimeridian(&mut given);
                    }
                    outline::representative_point(&given).map(|at| self.point(at)).transpose()?
                };
                area = outline::cut_at_antimeridian(area);
                located
            }
        };
        outline.width = width.map(|width| width as f32);
        outline.json = geometry::area_json(&outline::wind_right_handed(&area), multi);
        Ok(located)
    }

    fn on_map(&self, point @ [x, y]: Position) -> Result<Position> {
        if !(x.abs() <= limits::COORDINATE && y.abs() <= limits::COORDINATE) {
            return Err(invalid!(
                "the coordinates ({x:e}, {y:e}) are past the limit of {:e}; correct them, or \
                 remove the geometry",
                limits::COORDINATE
            ));
        }
        let Some((crs, to_wgs84)) = &self.frame else { return Ok(point) };
        if in_degrees(crs) && !fits_degrees(point) {
            return Err(self.not_degrees(point, crs));
        }
        match to_wgs84.apply(point) {
            Some([lon, lat]) if lat.abs() <= 90.0 => Ok([outline::wrap_longitude(lon), lat]),
            _ => Err(invalid!(
                "{} is no place on Earth in {}; correct it, or give the right CRS with {}",
                shown(point),
                crs.name(),
                self.source.role.crs_option()
            )),
        }
    }

    fn not_degrees(&self, point @ [x, y]: Position, crs: &Crs) -> crate::Error {
        let (point, option) = (shown(point), self.source.role.crs_option());
        let demand_crs = self.source.role.demand_layer().and_then(|demand| demand.crs());
        let remedy = match demand_crs.filter(|crs| !crs.is_geographic()) {
            Some(crs) => format!("with {option} (the demand's is {})", quoted(crs.definition())),
            None => format!(
                "with {option} (such as {option} EPSG:2226), or measure in the coordinates as \
                 given with --distance planar"
            ),
        };
        // Failed geocodes are at (0, 0) in any CRS.
        let is_degrees = |shape: &&Shape| matches!(**shape, Shape::Point(at) if fits_degrees(at) && at != [0.0; 2]);
        if x.abs() <= 90.0 && y.abs() <= 360.0 {
            invalid!(
                "the latitude in {point} is past 90; the axes may be swapped. Longitude (x) must \
                 come first: in a CSV, name the columns with {}. If these \
                 are not degrees, give the CRS {remedy}",
                self.source.role.axis_options().join(" and ")
            )
        } else if 2 * self.shapes.list.iter().filter(is_degrees).count() > self.shapes.list.len() {
            invalid!(
                "{point} is no longitude and latitude, though most of the other points are; \
                 correct it, or remove it if it is a row of totals"
            )
        } else if self.stated {
            invalid!(
                "{point} is no longitude and latitude, though the CRS is said to be {}; if the \
                 coordinates are projected, give their CRS {remedy}",
                crs.name()
            )
        } else {
            invalid!(
                "{point} is no longitude and latitude, and the file names no CRS; if the \
                 coordinates are projected, give their CRS {remedy}"
            )
        }
    }
}

fn in_degrees(crs: &Crs) -> bool {
    crs.is_geographic() && crs.unit().eq_ignore_ascii_case("degree")
}

pub(super) fn fits_degrees([x, y]: Position) -> bool {
    x.abs() <= 360.0 && y.abs() <= 90.0
}

fn shown([x, y]: Position) -> String {
    format!("({x}, {y})")
}

//! From the coordinates in a file to the positions that are measured from and drawn.

use std::borrow::Cow;

use geo::{MapCoords, MultiPolygon};

use super::geojson::geometry::{self, Geometry};
use super::notes::{Notes, quoted};
use super::strings::Strings;
use super::table::Table;
use super::{Source, limits};
use crate::error::{Result, invalid};
use crate::geography::crs::{Crs, Transform};
use crate::geography::outline;

type Point = [f64; 2];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Missing,
    Point(Point),
    /// The index of its JSON. It is parsed once the CRS is known, which may be at the file's end.
    Other(usize),
}

/// Each feature's geometry as the file gives it.
#[derive(Default)]
pub(super) struct Shapes {
    pub(super) list: Vec<Shape>,
    pub(super) json: Strings,
}

/// The CRS that the user named for this layer.
pub(super) fn given_crs(source: &Source) -> Result<Option<Crs>> {
    let parse = |text| {
        Crs::parse(text).map_err(|fault| {
            let option = source.role.crs_option();
            invalid!("{option} {} {fault}; give a code such as EPSG:2226, or WKT", quoted(text))
        })
    };
    source.crs.map(parse).transpose()
}

/// Where each feature of a layer is.
#[derive(Default)]
pub(super) struct Places {
    pub(super) crs: Option<Crs>,
    on_map: Vec<Option<Point>>,
    /// Empty unless distances are measured in other coordinates than the map's.
    in_plane: Vec<Option<Point>>,
    /// The output JSON of each feature's polygon, or nothing. Empty if all are points.
    outlines: Strings,
}

impl Places {
    /// `given` is the CRS that the user named and `declared` the one that the file names.
    pub(super) fn new(
        table: &Table,
        shapes: &Shapes,
        given: Option<Crs>,
        declared: Option<Crs>,
        source: &Source,
        notes: &mut Notes,
    ) -> Result<Self> {
        let (file, option) = (&table.file, source.role.crs_option());
        if let (Some(given), Some(declared)) = (&given, &declared)
            && given.name() != declared.name()
        {
            notes.notices.push(format!(
                "{file} names the CRS {}, but is read as {}, as {option} says",
                declared.name(),
                given.name()
            ));
        }
        // GDAL and QGIS label coordinates of no known CRS as WGS 84.
        let may_be_mislabelled = given.is_none() && declared == Some(Crs::wgs84());
        let stated = given.or(declared);
        let locate = |crs| Locator::new(crs, stated.is_some(), source)?.run(table, shapes);

        let places = match source.role.demand_layer() {
            Some(demand) if demand.crs().is_none() => {
                if let Some(crs) = stated.as_ref().filter(|_| !may_be_mislabelled) {
                    notes.warnings.push(format!(
                        "{file} is in {}, but {} has no CRS, so both are taken as they stand; if \
                         their coordinates differ in kind, give the demand's CRS with --crs",
                        crs.name(),
                        demand.name()
                    ));
                }
                locate(None)?
            }
            None if source.planar => match locate(stated.clone()) {
                Err(_) if may_be_mislabelled => {
                    notes.notices.push(format!(
                        "{file} names WGS 84 but is not in degrees; its coordinates stay as given"
                    ));
                    locate(None)?
                }
                places => places?,
            },
            _ => locate(Some(stated.clone().unwrap_or_else(Crs::wgs84)))?,
        };
        Ok(places.checked(file, shapes, option, notes))
    }

    /// Warns where a projected CRS is likely to be the wrong one.
    fn checked(self, file: &str, shapes: &Shapes, option: &str, notes: &mut Notes) -> Self {
        let Some(crs) = self.crs.as_ref().filter(|crs| !crs.is_geographic()) else { return self };
        let located = || self.on_map.iter().flatten();
        let like_degrees = |shape: &Shape| match *shape {
            Shape::Point([x, y]) => x.abs() <= 180.0 && y.abs() <= 90.0,
            other => other == Shape::Missing,
        };
        let doubt = if shapes.list.iter().all(like_degrees) {
            "look like longitude and latitude"
        } else if 2 * located().filter(|&&at| crs.is_meant_for(at)).count() < located().count() {
            "lie far outside the area that it is meant for"
        } else {
            return self;
        };
        notes.warnings.push(format!(
            "{file} is read as {}, but its coordinates {doubt}; if that CRS is wrong, give the \
             right one with {option}",
            crs.name()
        ));
        self
    }

    pub(super) fn position(&self, feature: usize) -> Option<Point> {
        *self.in_plane.get(feature).unwrap_or(&self.on_map[feature])
    }

    pub(super) fn map_position(&self, feature: usize) -> Option<Point> {
        self.on_map[feature]
    }

    pub(super) fn geometry(&self, feature: usize) -> Cow<'_, str> {
        let outline = if self.outlines.len() == 0 { "" } else { self.outlines.get(feature) };
        match self.on_map[feature] {
            None => "null".into(),
            Some(point) if outline.is_empty() => geometry::point_json(point).into(),
            Some(_) => outline.into(),
        }
    }
}

/// Places the features of one layer. Its errors lack the feature's place, which `run` adds.
struct Locator<'a> {
    source: &'a Source<'a>,
    /// The file's CRS, with the way from it to WGS 84.
    frame: Option<(Crs, Transform)>,
    /// Whether the user or the file named that CRS.
    stated: bool,
    /// The way to the demand layer's coordinates, if distances are measured there.
    to_plane: Option<Transform>,
}

impl<'a> Locator<'a> {
    fn new(crs: Option<Crs>, stated: bool, source: &'a Source<'a>) -> Result<Self> {
        let mut locator = Self { source, frame: None, stated, to_plane: None };
        if let Some(crs) = crs {
            if source.planar {
                let plane = source.role.demand_layer().and_then(|demand| demand.crs());
                locator.to_plane = Some(Transform::new(&crs, plane.unwrap_or(&crs))?);
            }
            let to_wgs84 = Transform::new(&crs, &Crs::wgs84())?;
            locator.frame = Some((crs, to_wgs84));
        }
        Ok(locator)
    }

    fn run(self, table: &Table, shapes: &Shapes) -> Result<Places> {
        let mut places = Places::default();
        for (feature, &shape) in shapes.list.iter().enumerate() {
            let mut outline = String::new();
            let located = match shape {
                Shape::Missing => Ok(None),
                Shape::Point(point) => self.point(point).map(Some),
                Shape::Other(index) => self.geometry(shapes.json.get(index), &mut outline),
            };
            let located = located.map_err(|fault| invalid!("{}: {fault}", table.place(feature)))?;
            limits::push(&mut places.on_map, located.map(|(on_map, _)| on_map))?;
            if self.to_plane.is_some() {
                limits::push(&mut places.in_plane, located.map(|(_, measured)| measured))?;
            }
            if shapes.json.len() > 0 {
                places.outlines.push(&outline)?;
            }
        }
        places.crs = self.frame.map(|(crs, _)| crs);
        Ok(places)
    }

    /// A point on the map, and where distances are measured.
    fn point(&self, point: Point) -> Result<(Point, Point)> {
        let on_map = self.on_map(point)?;
        let Some(to_plane) = &self.to_plane else { return Ok((on_map, on_map)) };
        let outside = || invalid!("{} lies outside the CRS of the demand layer", shown(point));
        Ok((on_map, to_plane.apply(point).ok_or_else(outside)?))
    }

    fn geometry(&self, json: &str, outline: &mut String) -> Result<Option<(Point, Point)>> {
        let (mut given, multi) = match geometry::parse(json)? {
            Geometry::Empty => return Ok(None),
            Geometry::Point(point) => return self.point(point).map(Some),
            Geometry::Area { parts, multi } => (parts, multi),
        };
        let mut area: MultiPolygon =
            given.try_map_coords(|corner| self.on_map(corner.into()).map(Into::into))?;
        let located = match &self.frame {
            None => outline::representative_point(&area).map(|point| (point, point)),
            Some((crs, _)) => {
                outline::join_at_antimeridian(&mut area);
                // On the ground, the point is found after reprojection so that it is the same in
                // whatever CRS the polygon came.
                let located = if self.to_plane.is_none() {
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
        *outline = geometry::area_json(&outline::wind_right_handed(&area), multi);
        Ok(located)
    }

    fn on_map(&self, point @ [x, y]: Point) -> Result<Point> {
        if !(x.abs() <= limits::COORDINATE && y.abs() <= limits::COORDINATE) {
            return Err(invalid!(
                "the coordinates ({x:e}, {y:e}) are past the limit of {:e}; correct them, or \
                 remove the geometry",
                limits::COORDINATE
            ));
        }
        let Some((crs, to_wgs84)) = &self.frame else { return Ok(point) };
        if in_degrees(crs) && (x.abs() > 360.0 || y.abs() > 90.0) {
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

    fn not_degrees(&self, point @ [x, y]: Point, crs: &Crs) -> crate::Error {
        let (point, option) = (shown(point), self.source.role.crs_option());
        let demand_crs = self.source.role.demand_layer().and_then(|demand| demand.crs());
        let remedy = match demand_crs.filter(|crs| !crs.is_geographic()) {
            Some(crs) => format!("with {option} (the demand's is {})", quoted(crs.definition())),
            None => format!(
                "with {option} (such as {option} EPSG:2226), or measure in the coordinates as \
                 given with --distance planar"
            ),
        };
        if x.abs() <= 90.0 && y.abs() <= 360.0 {
            invalid!(
                "the latitude in {point} is past 90; the axes may be swapped. Longitude (x) must \
                 come first: in a CSV, name the columns with --x-field and --y-field. If these \
                 are not degrees, give the CRS {remedy}"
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

fn shown([x, y]: Point) -> String {
    format!("({x}, {y})")
}

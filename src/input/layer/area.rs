//! The size of a layer's polygons and grid cells.

use geo::GeodesicArea;

use super::Layer;
use crate::error::{Result, invalid};
use crate::geography::crs::{Crs, Transform};
use crate::geography::outline::wrap_longitude;
use crate::input::columns::{self, Cell};
use crate::input::table::Field;

/// The WGS 84 ellipsoid.
const SEMI_MAJOR_AXIS: f64 = 6_378_137.0;
const ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

impl Layer {
    /// Whether a feature is a polygon or a grid cell, which stands at its middle.
    pub(crate) fn is_area(&self, feature: usize) -> bool {
        self.width(feature).is_some()
    }

    /// The longer side of the box round a polygon or a cell, in metres or the planar unit.
    pub(crate) fn width(&self, feature: usize) -> Option<f64> {
        let of_raster = || {
            let [width, height] = self.raster_cell?;
            match self.crs().filter(|_| !self.is_planar).map(Crs::metres_per_unit) {
                Some(None) => Some(box_width([width, height], self.map_position(feature)?[1])),
                unit => Some(width.max(height) * unit.flatten().unwrap_or(1.0)),
            }
        };
        let of_code = || Some(self.coded_cell(feature)?.size);
        self.places.width(feature).or_else(of_raster).or_else(of_code)
    }

    /// The column of grid codes, if the coordinates that were read are the corners of its cells.
    pub(crate) fn grid_corner_field(&self) -> Option<&str> {
        let &[x, y] = &self.placed_by[..] else { return None };
        self.crs().is_none_or(|crs| !crs.is_geographic()).then_some(())?;
        let codes = self.grid_codes()?;
        let (feature, cell) = (0..self.len()).find_map(|i| Some((i, self.coded_cell(i)?)))?;
        let value = |field| self.text(field, feature)?.replace(',', ".").parse::<f64>().ok();
        let is_edge = |field, edge: f64| [edge, edge + cell.size].map(Some).contains(&value(field));
        (is_edge(x, cell.corner[0]) && is_edge(y, cell.corner[1])).then(|| self.table.name(codes))
    }

    /// Each feature's area on the ground in square metres; `None` for a point or no geometry.
    pub(crate) fn areas(&self) -> Result<Vec<Option<f64>>> {
        let Some(crs) = self.crs() else {
            return Err(invalid!(
                "--demand-per needs areas, but {} has no CRS to tell what its coordinates count \
                 in; name it with --crs",
                self.name()
            ));
        };
        if let Some(cell) = self.raster_cell {
            let ways = (Transform::new(&Crs::wgs84(), crs)?, Transform::new(crs, &Crs::wgs84())?);
            let area = |feature| raster_cell_area(self.map_position(feature)?, cell, &ways);
            return Ok((0..self.len()).map(area).collect());
        }
        let area = |feature| match self.places.width(feature) {
            Some(_) => polygon_area(&self.geometry(feature)),
            None => Some(self.coded_cell(feature)?.size.powi(2)),
        };
        Ok((0..self.len()).map(area).collect())
    }

    fn grid_codes(&self) -> Option<Field> {
        *self.grid_codes.get_or_init(|| match self.placed_by[..] {
            [field] => columns::holds_grid_codes(&self.table, field).then_some(field),
            [_, _] => columns::grid_code_field(&self.table),
            _ => None,
        })
    }

    fn coded_cell(&self, feature: usize) -> Option<Cell> {
        Cell::parse(&self.text(self.grid_codes()?, feature)?)
    }
}

/// `json` is wound by the right-hand rule, so that holes count against the area.
fn polygon_area(json: &str) -> Option<f64> {
    let geometry: geojson::Geometry = serde_json::from_str(json).ok()?;
    Some(geo::Geometry::try_from(geometry).ok()?.geodesic_area_signed().abs())
}

/// The metres in a degree of longitude and in one of latitude.
fn degree_lengths(latitude: f64) -> [f64; 2] {
    let (sin, cos) = latitude.to_radians().sin_cos();
    let flattened = 1.0 - ECCENTRICITY_SQUARED * sin * sin;
    let normal = SEMI_MAJOR_AXIS / flattened.sqrt();
    [normal * cos, normal * (1.0 - ECCENTRICITY_SQUARED) / flattened].map(f64::to_radians)
}

/// The longer side in metres of a box of so many degrees.
pub(super) fn box_width([lon, lat]: [f64; 2], latitude: f64) -> f64 {
    let [along, across] = degree_lengths(latitude);
    (lon * along).max(lat * across)
}

/// A cell is small, so it is a parallelogram on the ground, spanned by the lines across its middle.
fn raster_cell_area(
    centre: [f64; 2],
    [width, height]: [f64; 2],
    (to_raster, to_map): &(Transform, Transform),
) -> Option<f64> {
    let [x, y] = to_raster.apply(centre)?;
    let span = |dx: f64, dy: f64| {
        let (from, to) = (to_map.apply([x - dx, y - dy])?, to_map.apply([x + dx, y + dy])?);
        Some([wrap_longitude(to[0] - from[0]), to[1] - from[1]])
    };
    let (a, b) = (span(width / 2.0, 0.0)?, span(0.0, height / 2.0)?);
    let [along, across] = degree_lengths(centre[1]);
    Some((a[0] * b[1] - a[1] * b[0]).abs() * along * across)
}

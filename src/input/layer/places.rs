//! Which CRS a layer is in, and where that puts its features.

use std::borrow::Cow;

use super::locate::{Located, Locator, Position};
use crate::error::{Result, invalid};
use crate::geography::crs::Crs;
use crate::input::Source;
use crate::input::features::{Shape, Shapes};
use crate::input::formats::geojson::geometry;
use crate::input::notes::{Notes, quoted};
use crate::input::table::Table;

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
pub(super) struct Places {
    pub(super) crs: Option<Crs>,
    located: Located,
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
        let locate = |crs: Option<Crs>| -> Result<Self> {
            let locator = Locator::new(crs.as_ref(), stated.is_some(), shapes, source)?;
            Ok(Self { located: locator.run(table)?, crs })
        };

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
        places.warn_of_unfit_crs(file, shapes, option, notes);
        Ok(places)
    }

    /// Warns where a projected CRS is likely to be the wrong one.
    fn warn_of_unfit_crs(&self, file: &str, shapes: &Shapes, option: &str, notes: &mut Notes) {
        let Some(crs) = self.crs.as_ref().filter(|crs| !crs.is_geographic()) else { return };
        let located = || self.located.on_map.iter().flatten();
        let like_degrees = |shape: &Shape| match *shape {
            Shape::Point([x, y]) => x.abs() <= 180.0 && y.abs() <= 90.0,
            other => other == Shape::Missing,
        };
        let doubt = if shapes.list.iter().all(like_degrees) {
            "look like longitude and latitude"
        } else if 2 * located().filter(|&&at| crs.is_meant_for(at)).count() < located().count() {
            "lie far outside the area that it is meant for"
        } else {
            return;
        };
        notes.warnings.push(format!(
            "{file} is read as {}, but its coordinates {doubt}; if that CRS is wrong, give the \
             right one with {option}",
            crs.name()
        ));
    }

    pub(super) fn position(&self, feature: usize) -> Option<Position> {
        *self.located.in_plane.get(feature).unwrap_or(&self.located.on_map[feature])
    }

    pub(super) fn map_position(&self, feature: usize) -> Option<Position> {
        self.located.on_map[feature]
    }

    pub(super) fn geometry(&self, feature: usize) -> Cow<'_, str> {
        let outlines = &self.located.outlines;
        let outline = if outlines.len() == 0 { "" } else { outlines.get(feature) };
        match self.located.on_map[feature] {
            None => "null".into(),
            Some(point) if outline.is_empty() => geometry::point_json(point).into(),
            Some(_) => outline.into(),
        }
    }
}

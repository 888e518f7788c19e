//! Which CRS a layer is in, and where that puts its features.

use std::borrow::Cow;

use geo::CoordsIter;

use super::locate::{Located, Locator, Position, fits_degrees};
use crate::error::{Result, invalid};
use crate::geography::crs::Crs;
use crate::input::Source;
use crate::input::features::{Geometry, Shape, Shapes};
use crate::input::formats::geojson::geometry;
use crate::input::notes::{Notes, quoted};
use crate::input::table::Table;

/// The CRS that the user named for this layer.
pub(in crate::input) fn given_crs(source: &Source) -> Result<Option<Crs>> {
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
        let given = given.filter(|given| {
            let is_for_others = source.shares_options
                && (declared.as_ref().is_some_and(|own| !own.is_geographic())
                    || !given.is_geographic() && are_degrees(shapes));
            if is_for_others && declared.as_ref().is_none_or(|own| own.name() != given.name()) {
                let own = declared.as_ref().map_or("longitude and latitude", Crs::name);
                notes.notices.push(format!("{file} is in {own}, so {option} does not apply to it"));
            }
            !is_for_others
        });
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
        if let Some((crs, &at)) =
            places.crs.as_ref().zip(places.located.on_map.iter().flatten().next())
        {
            crate::input::datum::note(file, crs, at, notes);
        }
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
        if located().next().is_none() {
            return;
        }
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

    /// The places of some features of other layers, which are measured in the same coordinates.
    pub(super) fn merged<'a>(
        crs: Option<Crs>,
        features: impl Iterator<Item = (&'a Self, usize)>,
    ) -> Result<Self> {
        let mut located = Located::default();
        for (from, feature) in features {
            located.on_map.push(from.map_position(feature));
            located.in_plane.push(from.position(feature));
            located.outlines.push(from.outline(feature))?;
            located.widths.push(from.located.widths.get(feature).copied().flatten());
        }
        Ok(Self { crs, located })
    }

    pub(super) fn width(&self, feature: usize) -> Option<f64> {
        self.located.widths.get(feature).copied().flatten().map(f64::from)
    }

    fn outline(&self, feature: usize) -> &str {
        let outlines = &self.located.outlines;
        if outlines.len() == 0 { "" } else { outlines.get(feature) }
    }

    pub(super) fn position(&self, feature: usize) -> Option<Position> {
        *self.located.in_plane.get(feature).unwrap_or(&self.located.on_map[feature])
    }

    pub(super) fn map_position(&self, feature: usize) -> Option<Position> {
        self.located.on_map[feature]
    }

    pub(super) fn geometry(&self, feature: usize) -> Cow<'_, str> {
        let outline = self.outline(feature);
        match self.located.on_map[feature] {
            None => "null".into(),
            Some(point) if outline.is_empty() => geometry::point_json(point).into(),
            Some(_) => outline.into(),
        }
    }
}

/// Whether every feature could be in longitude and latitude.
fn are_degrees(shapes: &Shapes) -> bool {
    shapes.list.iter().all(|shape| match *shape {
        Shape::Missing => true,
        Shape::Point(point) => fits_degrees(point),
        Shape::Other(index) => match shapes.geometry(index) {
            Ok(Geometry::Area { parts, .. }) => {
                parts.coords_iter().take(1).all(|corner| fits_degrees(corner.into()))
            }
            _ => true,
        },
    })
}

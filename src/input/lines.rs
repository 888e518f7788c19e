//! A layer of lines, as the roads read it.

use std::borrow::Cow;
use std::ops::Range;

use super::features::Features;
use super::notes::{Notes, Tally, quoted};
use super::table::{Field, Table};
use super::{Source, datum, formats};
use crate::error::{Error, Result, invalid};
use crate::geography::crs::{Crs, Transform};

/// Features are numbered from 0, in the file's order.
pub(crate) struct Lines {
    table: Table,
    /// The name of the CRS that the file was read in.
    pub(crate) crs: String,
    /// Each line's feature, and its part of `vertices`. A feature may have several, or none.
    pub(crate) parts: Vec<(u32, Range<u32>)>,
    /// WGS 84 longitudes and latitudes.
    pub(crate) vertices: Vec<[f64; 2]>,
}

impl Lines {
    pub(crate) fn read(source: &Source, notes: &mut Notes) -> Result<Self> {
        let given = source.crs.map(parse_crs).transpose()?;
        let projected = given.as_ref().is_some_and(|crs| !crs.is_geographic());
        let Features { table, shapes, crs: declared, .. } =
            formats::read(source, projected, notes)?;
        let file = &table.file;
        if let (Some(given), Some(declared)) = (&given, &declared)
            && given.name() != declared.name()
        {
            notes.notices.push(format!(
                "{file} names the CRS {}, but is read as {}, as --roads-crs says",
                declared.name(),
                given.name()
            ));
        }
        let crs = given.or(declared).unwrap_or_else(Crs::wgs84);
        let to_wgs84 = Transform::new(&crs, &Crs::wgs84())?;

        let (mut parts, mut vertices, mut lineless) = (Vec::new(), Vec::new(), Tally::default());
        for feature in 0..table.len() {
            let before = parts.len();
            for line in shapes.lines(feature) {
                let start = vertices.len() as u32;
                for corner in line {
                    let (x, y) = (corner.x, corner.y);
                    let on_earth = |at: &[f64; 2]| at[0].abs() <= 360.0 && at[1].abs() <= 90.0;
                    vertices.push(to_wgs84.apply([x, y]).filter(on_earth).ok_or_else(|| {
                        invalid!(
                            "{}: ({x}, {y}) is no place on Earth in {}; give the CRS of the roads \
                             with --roads-crs, such as --roads-crs EPSG:2226",
                            table.place(feature),
                            crs.name()
                        )
                    })?);
                }
                parts.push((feature as u32, start..vertices.len() as u32));
            }
            if parts.len() == before {
                lineless.add(|| table.label(feature));
            }
        }
        if parts.is_empty() {
            return Err(invalid!(
                "{file} has no lines; --roads takes the roads' centre lines, or an OpenStreetMap \
                 extract"
            ));
        }
        if lineless.count > 0 {
            notes.warnings.push(format!(
                "{file}: {} skipped for having no line: {}",
                lineless.counted("feature is", "features are"),
                lineless.examples()
            ));
        }
        datum::note(file, &crs, vertices[0], notes);
        Ok(Self { table, crs: crs.name().to_owned(), parts, vertices })
    }

    /// The number of features.
    pub(crate) fn len(&self) -> usize {
        self.table.len()
    }

    /// The field that `option` names, in any letter case. The error lists the fields there are.
    pub(crate) fn column(&self, name: &str, option: &str) -> Result<Column<'_>> {
        Ok(Column { table: &self.table, field: self.table.field(name, option)? })
    }
}

/// One field of a layer of lines.
pub(crate) struct Column<'a> {
    table: &'a Table,
    field: Field,
}

impl Column<'_> {
    pub(crate) fn name(&self) -> &str {
        self.table.name(self.field)
    }

    /// `roads.shp: "oneway"`, to start a message.
    pub(crate) fn title(&self) -> String {
        format!("{}: {}", self.table.file, quoted(self.name()))
    }

    /// A value as trimmed text, or `None` if it is empty.
    pub(crate) fn text(&self, feature: usize) -> Option<Cow<'_, str>> {
        self.table.text(self.field, feature)
    }

    /// `feature 17`, or `line 18`.
    pub(crate) fn label(&self, feature: usize) -> String {
        self.table.label(feature)
    }

    /// An error that names the feature and its value before the `remedy`.
    pub(crate) fn refusal(&self, feature: usize, remedy: &str) -> Error {
        self.table.refusal(self.field, feature, remedy)
    }
}

fn parse_crs(text: &str) -> Result<Crs> {
    Crs::parse(text).map_err(|fault| {
        invalid!("--roads-crs {} {fault}; give a code such as EPSG:2226, or WKT", quoted(text))
    })
}

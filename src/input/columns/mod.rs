//! Geometry that a table keeps in its columns: two coordinates, WKT, a grid code or a location.

mod angle;
mod choice;
mod content;
mod grid_code;
mod location;
mod names;
mod pair;

use self::choice::Choice;
pub(super) use self::content::{grid_code_field, holds_grid_codes};
pub(super) use self::grid_code::Cell;
use self::names::Axes;
use super::Source;
use super::features::{Features, Shape, Shapes};
use super::formats::{geojson, wkt};
use super::names::matching;
use super::notes::{Notes, quoted};
use super::table::{Field, Table};
use super::value::{is_withheld, means_none};
use crate::error::{Result, invalid};
use crate::geography::crs::Crs;

/// The pairs of columns that have the usual names of x and y.
pub(super) fn usual_pairs(header: &[String]) -> Vec<[usize; 2]> {
    names::exact_pairs(header, [None; 2], false)
}

/// Whether a row has the usual names of x and y, or those that the user gave.
pub(super) fn has_axes(cells: &[String], source: &Source) -> bool {
    let given =
        [source.x_field, source.y_field].map(|name| matching(cells, name?).first().copied());
    !names::exact_pairs(cells, given, false).is_empty()
}

pub(super) fn hints_at_geometry(cells: &[String]) -> bool {
    cells.iter().any(|name| names::is_geometry(name))
        || !names::affixed_pairs(cells, Axes::Degrees).is_empty()
}

/// Fills in the shapes of `features` from their table. Returns the columns that were read: x and y,
/// one that holds the whole place, or none if the table may do without.
pub(super) fn read_geometry(
    features: &mut Features,
    source: &Source,
    projected: bool,
    notes: &mut Notes,
) -> Result<Vec<Field>> {
    let table = &features.table;
    let (mut shapes, mut mark, mut epsg) = (Shapes::default(), None, None);
    let fields = match choice::choose(table, source, projected, notes)? {
        Some(Choice::Pair(axes)) => {
            (shapes.list, mark) = pair::read(table, axes, source, projected, notes)?;
            axes.to_vec()
        }
        Some(Choice::Location(field, first_axis)) => {
            shapes.list = location::read(table, field, first_axis, source, projected, notes)?;
            vec![field]
        }
        Some(Choice::Geometry(field)) => {
            epsg = read_cells(table, field, &mut shapes, push_geometry)?;
            vec![field]
        }
        Some(Choice::GridCode(field)) => {
            epsg = read_cells(table, field, &mut shapes, |code, shapes| {
                // Eurostat's grid has a row for each country's people with no known home.
                let cell = Cell::parse(code);
                shapes.push(cell.map_or(Shape::Missing, |cell| Shape::Point(cell.centre())))?;
                Ok(cell.map(|cell| cell.epsg))
            })?;
            notes.notices.push(format!(
                "{}: each place is the centre of the grid cell that {} names{}",
                table.file,
                quoted(table.name(field)),
                epsg.filter(|_| source.crs.is_none())
                    .map_or(String::new(), |code| format!(", in EPSG:{code}"))
            ));
            vec![field]
        }
        None => {
            shapes.list = vec![Shape::Missing; table.len()];
            Vec::new()
        }
    };
    // PostGIS gives the SRID 0 to a geometry of no known CRS.
    if let Some(code) = epsg.filter(|&code| code != 0) {
        match Crs::parse(&format!("EPSG:{code}")) {
            Ok(crs) => features.crs = Some(crs),
            Err(_) if source.crs.is_some() => {}
            Err(fault) => {
                let (file, option) = (&table.file, source.role.crs_option());
                return Err(invalid!("{file} names EPSG:{code}, which {fault}; give {option}"));
            }
        }
    }
    features.shapes = shapes;
    features.table.settle_kinds(mark);
    Ok(fields)
}

fn push_geometry(cell: &str, shapes: &mut Shapes) -> Result<Option<u32>> {
    if !cell.starts_with('{') {
        return wkt::push(cell, shapes);
    }
    shapes.push_parts(geojson::geometry::parse(cell)?).map(|()| None)
}

/// Reads a column whose cells may each name a CRS, and returns the one that they agree on.
fn read_cells(
    table: &Table,
    field: Field,
    shapes: &mut Shapes,
    push: impl Fn(&str, &mut Shapes) -> Result<Option<u32>>,
) -> Result<Option<u32>> {
    let mut agreed = None;
    for feature in 0..table.len() {
        let text = table.text(field, feature);
        let Some(text) = text.filter(|text| !means_none(text) && !is_withheld(text)) else {
            shapes.push(Shape::Missing)?;
            continue;
        };
        let place = || table.place_of(field, feature);
        let Some(code) = push(&text, shapes).map_err(|fault| invalid!("{}: {fault}", place()))?
        else {
            continue;
        };
        let first = *agreed.get_or_insert(code);
        if first != code {
            return Err(invalid!(
                "{} is in EPSG:{code}, but the rows above are in EPSG:{first}; bring all rows to \
                 one CRS",
                place()
            ));
        }
    }
    Ok(agreed)
}

//! Delimited text as a table of fields.

use super::{Rows, labels};
use crate::error::{Result, invalid};
use crate::input::features::{Features, Shapes};
use crate::input::notes::{Notes, quoted};
use crate::input::strings::Strings;
use crate::input::table::{Field, Table};
use crate::input::text::Text;
use crate::input::{Role, Source, columns, names};

/// Rows that show what the data under a header looks like.
const PREVIEW: usize = 50;

/// Reads a layer, whose geometry is still in its columns: a filter may yet drop rows that have
/// none to read. Roads have no filter. `projected` says that coordinates are not degrees.
pub(in crate::input) fn read_points(
    text: &mut Text,
    source: &Source,
    projected: bool,
    notes: &mut Notes,
) -> Result<Features> {
    let has_axes = |cells: &[String]| columns::has_axes(cells, source);
    let table = read_table(text, &source.asked_names(), &has_axes, notes)?;
    let (shapes, ids) = (Shapes::default(), Strings::default());
    let mut features = Features { table, shapes, ids, crs: None, grid: None };
    if matches!(source.role, Role::Roads) {
        columns::read_geometry(&mut features, source, projected, notes)?;
    }
    Ok(features)
}

/// The header is the first row that `is_header` accepts, or else that has one of the `asked` names
/// or a name that hints at geometry.
pub(in crate::input) fn read_table(
    text: &mut Text,
    asked: &[&str],
    is_header: &dyn Fn(&[String]) -> bool,
    notes: &mut Notes,
) -> Result<Table> {
    text.expect_names(asked)?;
    let may_be_header = |cells: &[String]| {
        let is_asked = |name: &&str| !names::matching(cells, name).is_empty();
        cells.iter().filter(|cell| !cell.is_empty()).count() >= 2
            && (asked.iter().any(is_asked) || columns::hints_at_geometry(cells))
    };
    let mut rows = Rows::open_by(text, &[is_header, &may_be_header], notes)?;
    let mut table = Table::of_text(rows.file(), rows.dialect());
    let mut fields = declare_columns(&mut table, rows.header())?;
    table.labels = skip_labels(&mut rows, &fields, notes)?;

    let mut json = Vec::new();
    while rows.advance()? {
        for (column, field) in fields.iter_mut().enumerate() {
            let cell = rows.row().get(column);
            // A column with no name, such as the row numbers of R, counts once it holds something.
            if field.is_none() && !cell.is_empty() {
                let name = unused_name(&table, rows.header(), "field", column + 1);
                *field = Some(table.declare(&name, column)?);
            }
            if let Some(field) = *field {
                json.clear();
                serde_json::to_writer(&mut json, &Some(cell).filter(|cell| !cell.is_empty()))
                    .map_err(|error| invalid!("{}: {error}", rows.place()))?;
                table.push(field, &String::from_utf8_lossy(&json))?;
            }
        }
        table.end_feature(Some(rows.line()))?;
    }
    rows.finish(notes);
    Ok(table)
}

/// Passes over the rows that describe the columns, and returns what the first says of each field.
fn skip_labels(
    rows: &mut Rows,
    fields: &[Option<Field>],
    notes: &mut Notes,
) -> Result<Vec<String>> {
    let mut preview = rows.preview(PREVIEW);
    preview.retain(|row| row != rows.header());
    let count = labels::count(&preview);
    for row in &preview[..count] {
        rows.advance()?;
        notes.notices.push(format!(
            "{}: this row describes the columns ({}), so it is left out",
            rows.place(),
            quoted(row.iter().rfind(|cell| !cell.is_empty()).map_or("", String::as_str))
        ));
    }
    let first = preview.into_iter().take(count).next().unwrap_or_default();
    Ok(first.into_iter().zip(fields).filter_map(|(label, field)| field.map(|_| label)).collect())
}

fn declare_columns(table: &mut Table, header: &[String]) -> Result<Vec<Option<Field>>> {
    let mut fields = Vec::new();
    for (column, name) in header.iter().enumerate() {
        if name.is_empty() {
            fields.push(None);
            continue;
        }
        let mut field = table.declare(name, column)?;
        if fields.contains(&Some(field)) {
            table.set_repeated(field);
            field = table.declare(&unused_name(table, header, name, column + 1), column)?;
        }
        fields.push(Some(field));
    }
    Ok(fields)
}

fn unused_name(table: &Table, header: &[String], stem: &str, number: usize) -> String {
    let mut name = format!("{stem}_{number}");
    while header.contains(&name) || table.names().contains(&name) {
        name.push('_');
    }
    name
}

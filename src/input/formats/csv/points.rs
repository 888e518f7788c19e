//! A table of points, with their coordinates in two columns.

use super::{Rows, coordinates};
use crate::error::{Result, invalid};
use crate::input::Source;
use crate::input::features::Features;
use crate::input::notes::Notes;
use crate::input::number::{Mark, is_digits};
use crate::input::strings::Strings;
use crate::input::table::{Field, Kind, Table};
use crate::input::text::Text;

/// Digits that a whole number may have and still pass through any program's floats.
const EXACT_DIGITS: usize = 15;

/// `projected` says that x and y are the better guess, if there is longitude and latitude too.
pub(in crate::input) fn read_points(
    text: &mut Text,
    source: &Source,
    projected: bool,
    notes: &mut Notes,
) -> Result<Features> {
    let mut table = Table::new(text.name());
    let is_header = |cells: &[String]| !coordinates::pairs(cells, source, projected).is_empty();
    let mut rows = Rows::open(text, is_header, notes)?;
    let mut fields = declare_columns(&mut table, rows.header())?;
    let axes = coordinates::choose(&table, source, projected, notes)?;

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

    let (shapes, mark) = coordinates::read(&table, axes, projected, rows.usual_mark(), notes)?;
    // Beside semicolons, points in the coordinates prove little: they are often pasted as text.
    table.mark = mark.filter(|&m| m == Mark::Comma || !rows.has_semicolons()).or(rows.usual_mark());
    rows.finish(notes);
    for field in table.fields() {
        table.set_kind(field, kind_of(&table, field));
    }
    Ok(Features { table, shapes, ids: Strings::default(), crs: None, grid: None })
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

/// A column goes to the output as numbers only if that changes nothing but the decimal mark: a
/// plus sign, a leading zero or a thousands separator keeps it text.
fn kind_of(table: &Table, field: Field) -> Kind {
    let sign = if table.mark == Some(Mark::Comma) { ',' } else { '.' };
    let (mut kind, mut sure) = (Kind::Integer, table.mark.is_some());
    for text in (0..table.len()).filter_map(|feature| table.text(field, feature)) {
        let digits = text.strip_prefix('-').unwrap_or(&text);
        let (whole, fraction) =
            digits.split_once(sign).map_or((digits, None), |(w, f)| (w, Some(f)));
        let is_plain = (1..=EXACT_DIGITS).contains(&whole.len())
            && is_digits(whole)
            && (whole == "0" || !whole.starts_with('0'))
            && fraction.is_none_or(|fraction| !fraction.is_empty() && is_digits(fraction));
        if !is_plain {
            return Kind::AsStored;
        }
        if let Some(fraction) = fraction {
            kind = Kind::Decimal;
            sure |= fraction.len() != 3 || whole.len() > 3 || whole == "0";
        }
    }
    if kind == Kind::Decimal && !sure { Kind::AsStored } else { kind }
}

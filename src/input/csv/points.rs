//! A table of points, with their coordinates in two columns.

use super::Rows;
use crate::error::{Result, invalid};
use crate::input::columns::refusal;
use crate::input::layer::Features;
use crate::input::locate::{Shape, Shapes};
use crate::input::notes::{Notes, quoted};
use crate::input::number::{Mark, Notation, Reading, is_digits};
use crate::input::strings::Strings;
use crate::input::table::{Field, Kind, Table};
use crate::input::text::Text;
use crate::input::{Source, limits, names};

/// The usual names of x and y, as [`names::bare`] spells them, the likeliest first.
type Names = [&'static [&'static str]; 2];
const DEGREES: Names = [
    &[
        "longitude",
        "lon",
        "lng",
        "long",
        "intptlon",
        "intptlong",
        "intptlon20",
        "intptlon10",
        "decimallongitude",
        "londd",
        "longdd",
        "longitud",
    ],
    &[
        "latitude",
        "lat",
        "intptlat",
        "intptlat20",
        "intptlat10",
        "decimallatitude",
        "latdd",
        "latitud",
    ],
];
const PLANE: Names = [
    &["x", "easting", "pointx", "xcoord", "xcoordinate", "coordx"],
    &["y", "northing", "pointy", "ycoord", "ycoordinate", "coordy"],
];

/// What R, databases and spreadsheets write where a geocoder found nothing.
const NOWHERE: [&str; 7] = ["na", "n/a", "#n/a", "nan", "null", "none", "\\n"];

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
    let is_header = |cells: &[String]| !coordinate_names(cells, source, projected).is_empty();
    let mut rows = Rows::open(text, is_header, notes)?;
    let mut fields = declare_columns(&mut table, rows.header())?;
    let axes = coordinate_fields(&table, source, projected, notes)?;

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

    let (shapes, mark) = read_coordinates(&table, axes)?;
    // Beside semicolons, points in the coordinates prove little: they are often pasted as text.
    table.mark = mark.filter(|&m| m == Mark::Comma || !rows.has_semicolons()).or(rows.usual_mark());
    rows.finish(notes);
    for field in table.fields() {
        table.set_kind(field, kind_of(&table, field));
    }
    Ok(Features { table, shapes, ids: Strings::default(), crs: None })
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

/// The pairs of columns that could be x and y, the likeliest first.
fn coordinate_names<'a>(
    header: &'a [String],
    source: &Source,
    projected: bool,
) -> Vec<[&'a String; 2]> {
    let bare: Vec<String> = header.iter().map(|name| names::bare(name)).collect();
    let given = [source.x_field, source.y_field]
        .map(|name| name.and_then(|name| names::matching(header, name).first().copied()));
    let mut pairs = Vec::new();
    for family in if projected { [PLANE, DEGREES] } else { [DEGREES, PLANE] } {
        let [xs, ys] = [0, 1].map(|axis| match given[axis] {
            Some(column) => vec![column],
            None => (family[axis].iter())
                .flat_map(|usual| (0..bare.len()).filter(|&column| bare[column] == *usual))
                .collect(),
        });
        for rank in 0..if xs.is_empty() || ys.is_empty() { 0 } else { xs.len().max(ys.len()) } {
            let pair = [&xs, &ys].map(|columns| &header[columns[rank.min(columns.len() - 1)]]);
            if !pairs.contains(&pair) {
                pairs.push(pair);
            }
        }
    }
    pairs
}

fn coordinate_fields(
    table: &Table,
    source: &Source,
    projected: bool,
    notes: &mut Notes,
) -> Result<[Field; 2]> {
    let options = [(source.x_field, "--x-field"), (source.y_field, "--y-field")];
    let pairs = coordinate_names(table.names(), source, projected);
    // The options serve every layer, so candidates that lack those columns may use the usual ones.
    let may_differ = source.role.demand_layer().is_some() && !pairs.is_empty();
    let mut all_given = true;
    for (name, option) in options {
        match name {
            Some(name) if !may_differ || table.has_field(name) => _ = table.field(name, option)?,
            _ => all_given = false,
        }
    }
    let Some([x, y]) = pairs.first() else {
        return Err(invalid!(
            "{} is not GeoJSON, and as a CSV it has no coordinate columns such as lon and lat, or \
             x and y; name them with --x-field and --y-field. Its columns are {}",
            table.file,
            names::list(table.names())
        ));
    };
    if x == y {
        return Err(invalid!(
            "{}: {} would be both x and y; name two columns with --x-field and --y-field",
            table.file,
            quoted(x)
        ));
    }
    if !all_given && pairs.len() > 1 {
        notes.notices.push(format!(
            "{} has several coordinate columns, of which {} and {} are used; --x-field and \
             --y-field choose others",
            table.file,
            quoted(x),
            quoted(y)
        ));
    }
    Ok([table.field(x, options[0].1)?, table.field(y, options[1].1)?])
}

/// Also returns the decimal mark that the coordinates show.
fn read_coordinates(table: &Table, axes: [Field; 2]) -> Result<(Shapes, Option<Mark>)> {
    let mut notation = Notation::default();
    let read = |notation: &mut Notation, feature: usize| {
        let mut readings = [None; 2];
        // With one coordinate empty, the other may be anything, such as a footnote.
        let [Some(x), Some(y)] = axes.map(|field| table.text(field, feature)) else {
            return Ok(None);
        };
        for ((reading, field), text) in readings.iter_mut().zip(axes).zip([x, y]) {
            *reading = notation.read(text.strip_suffix('°').unwrap_or(&text));
            if reading.is_none() && !NOWHERE.iter().any(|word| word.eq_ignore_ascii_case(&text)) {
                let remedy = "a coordinate must be a plain number, such as -121.4944, or empty";
                return Err(refusal(table, field, feature, remedy));
            }
        }
        Ok(readings[0].zip(readings[1]))
    };
    for feature in 0..table.len() {
        read(&mut notation, feature)?;
    }
    // Unless the other coordinates prove otherwise, "38,581" has three decimals.
    let proven = notation.proven();
    let mut mark = proven;
    let mut shapes = Shapes::default();
    for feature in 0..table.len() {
        let shape = read(&mut notation, feature)?.map_or(Shape::Missing, |(x, y)| {
            Shape::Point([x, y].map(|reading| match reading {
                Reading::Sure(value) => value,
                Reading::Doubtful(doubt) => {
                    mark.get_or_insert(doubt.mark);
                    doubt.value(proven.unwrap_or(doubt.mark))
                }
            }))
        });
        limits::push(&mut shapes.list, shape)?;
    }
    Ok((shapes, mark))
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

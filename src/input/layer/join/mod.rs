//! `--join`: the columns of a table, added to a layer's.

mod keys;

use self::keys::{Key, Link};
use crate::error::{Result, invalid};
use crate::input::features::Features;
use crate::input::formats::{self, csv};
use crate::input::names::matching;
use crate::input::notes::{Notes, Tally, counted, grouped, quoted};
use crate::input::table::{Field, Table};
use crate::input::{Join, Source};

/// Put before the name of a joined column that the layer has too.
const KEPT_AS: &str = "joined_";

/// How a layer's features found their rows, to be told once the filter has had its say.
pub(super) struct Joined {
    file: String,
    /// For each record of the layer, whether it has a row.
    has_row: Vec<bool>,
}

pub(super) fn apply(
    features: &mut Features,
    join: Join,
    source: &Source,
    notes: &mut Notes,
) -> Result<Joined> {
    let other = read(join, source, notes)?;
    let layer = &features.table;
    let Link { key, field, rows, is_exact } = keys::link(features, &other, join.fields)?;
    let (file, key_name) = (&other.file, key.name(layer));
    let matched = rows.iter().flatten().count();
    let remedy = if join.fields.is_some() { "" } else { "; --join-fields chooses other fields" };
    notes.notices.push(format!(
        "{file} is joined to {} of {} of {}, where its {} {} {key_name}{remedy}",
        grouped(matched),
        counted(layer.len(), "feature", "features"),
        layer.file,
        quoted(other.name(field)),
        if is_exact { "is" } else { "matches" },
    ));

    let mut is_used = vec![false; other.len()];
    rows.iter().flatten().for_each(|&row| is_used[row as usize] = true);
    let unused = Tally::of((0..other.len()).filter(|&row| !is_used[row]), |row| {
        format!("{} ({})", other.label(row), quoted(&other.text(field, row).unwrap_or_default()))
    });
    if unused.count > 0 {
        // A table often covers more than the layer. But beside features with no row, it is a sign
        // of codes that changed between two years.
        let list = if matched < layer.len() { &mut notes.warnings } else { &mut notes.notices };
        list.push(format!(
            "{file}: {} no feature of {}, and left out: {}",
            unused.counted("row is matched by", "rows are matched by"),
            layer.file,
            unused.examples()
        ));
    }

    let added = new_columns(layer, &other, (key, field), source, notes)?;
    let has_row = rows.iter().map(Option::is_some).collect();
    features.table = layer.joined(&other, &added, &rows)?;
    Ok(Joined { file: other.file, has_row })
}

impl Joined {
    /// Warns of the features that are kept and have no row.
    pub(super) fn warn(&self, layer: &super::Layer, notes: &mut Notes) {
        let lone = (0..layer.len()).filter(|&i| !self.has_row[layer.table.record(i)]);
        let lone = Tally::of(lone, |feature| layer.example(feature));
        if lone.count > 0 {
            notes.warnings.push(format!(
                "{}: {} no row in {}, so the joined fields are empty there: {}",
                layer.name(),
                lone.counted("feature has", "features have"),
                self.file,
                lone.examples()
            ));
        }
    }
}

fn read(join: Join, source: &Source, notes: &mut Notes) -> Result<Table> {
    let mut text = formats::open_table(join.path, source.encoding, notes)?;
    if text.is_json() {
        return Err(invalid!("{} is JSON; give --join a CSV or a sheet", text.name()));
    }
    let key = join.fields.map(|[_, key]| key);
    let is_header = |cells: &[String]| {
        cells.iter().filter(|cell| !cell.is_empty()).count() >= 2
            && key.is_some_and(|key| !matching(cells, key).is_empty())
    };
    let asked: Vec<&str> = source.asked_names().into_iter().chain(key).collect();
    let mut table = csv::read_table(&mut text, &asked, &is_header, notes)?;
    text.report(notes);
    if table.len() == 0 {
        return Err(invalid!("{} is empty: it has no rows to join; export it again", table.file));
    }
    table.settle_kinds(None);
    Ok(table)
}

/// The table's columns with the names that they get in the layer.
fn new_columns(
    layer: &Table,
    other: &Table,
    (key, other_key): (Key, Field),
    source: &Source,
    notes: &mut Notes,
) -> Result<Vec<(Field, String)>> {
    let (mut added, mut renamed) = (Vec::new(), Tally::default());
    for field in other.fields() {
        let mut name = other.name(field).to_owned();
        if layer.has_field(&name) {
            let is_key = |own: Field| matching(layer.names(), &name) == [own.index()];
            if field == other_key && matches!(key, Key::Field(own) if is_key(own)) {
                continue;
            }
            let is_named = |asked: &&str| matching(other.names(), asked) == [field.index()];
            let is_asked = source.fields.iter().any(is_named);
            while layer.has_field(&name) || other.has_field(&name) {
                name.insert_str(0, KEPT_AS);
            }
            let (old, new) = (quoted(other.name(field)), quoted(&name));
            if is_asked {
                notes.warnings.push(format!(
                    "{} and {} both have {old}, and the first is used; name {new} for the table's",
                    layer.file, other.file
                ));
            } else {
                renamed.add(|| format!("{old} as {new}"));
            }
        }
        added.push((field, name));
    }
    if renamed.count > 0 {
        notes.notices.push(format!(
            "{} has fields named like those of {}, so the layer gains {}",
            other.file,
            layer.file,
            renamed.examples()
        ));
    }
    Ok(added)
}

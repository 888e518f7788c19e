//! What to say where the ids of a matrix and of a layer differ.

use std::collections::HashSet;

use super::ids::{IdColumn, IdIndex, loose};
use crate::error::{Result, invalid};
use crate::input::Layer;
use crate::input::notes::{Notes, Tally, quoted};
use crate::input::value::is_rounded;

/// Unknown ids that are looked for in a layer's other fields: enough to rule out chance.
const SAMPLED: usize = 100;

/// Tells what was mended and what matches nothing, and refuses a column that is plainly wrong.
/// Returns whether some ids match nothing that should.
pub(super) fn report_ids(
    file: &str,
    column: &IdColumn,
    features: &[Option<u32>],
    index: &IdIndex,
    notes: &mut Notes,
) -> Result<bool> {
    let layer = index.layer;
    let (name, layer_name, option) = (&column.name, layer.name(), layer.ids.option);
    let pairs = || column.ids.iter().zip(features);
    let unknown_ids =
        || pairs().filter(|(id, at)| at.is_none() && !index.is_left_out(id)).map(|(id, _)| id);
    let unknown = Tally::of(unknown_ids(), quoted);
    if unknown.count > 0 {
        let fault = format!(
            "{file}: {} in {name} {} nothing in {layer_name}: {}",
            unknown.counted("id", "ids"),
            if unknown.count == 1 { "matches" } else { "match" },
            unknown.examples()
        );
        let mostly = 2 * unknown.count > features.len();
        if let Some(field) = mostly.then(|| field_holding(layer, unknown_ids())).flatten() {
            return Err(invalid!("{fault}. They are in its field {field}: give {option} {field}"));
        } else if unknown_ids().any(is_rounded) {
            return Err(invalid!(
                "{fault}. A spreadsheet has rounded them; make the matrix again with ids as text"
            ));
        } else if layer.ids.are_positions && unknown_ids().any(|id| id == "0") {
            return Err(invalid!(
                "{fault}. The matrix counts from 0, but features with no id are numbered from 1; \
                 name the field that the matrix was made with in {option}"
            ));
        } else if unknown.count == features.len() {
            let theirs = Tally::of(0..layer.len(), |feature| quoted(&layer.id_text(feature)));
            return Err(invalid!(
                "{fault}. Its ids are {}; name the field that the matrix was made with in \
                 {option}, or other columns in --matrix-fields",
                theirs.examples()
            ));
        }
        let list = if layer.is_selection { &mut notes.notices } else { &mut notes.warnings };
        list.push(format!("{fault}. Their rows are left out"));
    }

    let own_ids =
        pairs().filter_map(|(id, feature)| Some((id, layer.id_text((*feature)? as usize))));
    let mended = Tally::of(own_ids.filter(|(id, own)| id != own), |(id, own)| {
        format!("{} as {}", quoted(id), quoted(&own))
    });
    if mended.count > 0 {
        notes.notices.push(format!(
            "{file}: {} in {name} matched {layer_name} but for leading zeros, decimal zeros, \
             letter case or spacing: {}",
            mended.counted("id", "ids"),
            mended.examples()
        ));
    }
    if layer.ids.are_positions {
        notes.notices.push(format!(
            "{file}: {name} is matched to the order of the features in {layer_name}, from 1; if \
             the matrix was made with a field, name it with {option}"
        ));
    }
    Ok(unknown.count > 0 && !layer.is_selection)
}

/// The quoted name of the first field of `layer` in which all of these ids occur.
pub(super) fn field_holding<'a>(
    layer: &Layer,
    ids: impl Iterator<Item = &'a str>,
) -> Option<String> {
    let wanted: HashSet<String> = ids.take(SAMPLED).map(loose).collect();
    let table = &layer.table;
    let holds_all = |&field: &_| {
        let values = (0..table.len()).filter_map(|feature| table.text(field, feature));
        let held: HashSet<_> = values.map(|v| loose(&v)).filter(|v| wanted.contains(v)).collect();
        held.len() == wanted.len()
    };
    table.fields().find(holds_all).map(|field| quoted(table.name(field)))
}

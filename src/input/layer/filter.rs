//! `--where` and `--candidate-where`: the features that a run keeps.

use std::collections::BTreeSet;

use crate::error::{Result, invalid};
use crate::input::Filter;
use crate::input::names::folded;
use crate::input::notes::{Notes, Tally, counted, grouped, quoted};
use crate::input::number::{Notation, Reading};
use crate::input::table::{Field, Table};

/// Values of a field that a message offers in place of one that is not there.
const VALUES_LISTED: usize = 12;

/// The features that meet all conditions. Several values that one field may equal are alternatives,
/// since no feature could have them all.
pub(super) fn kept(
    table: &Table,
    filters: &[Filter],
    option: &str,
    notes: &mut Notes,
) -> Result<Vec<bool>> {
    let fields = filters.iter().map(|filter| table.field(filter.field, option));
    let fields: Vec<Field> = fields.collect::<Result<_>>()?;
    let mut kept = vec![true; table.len()];
    let mut allowed: Vec<(Field, Vec<bool>)> = Vec::new();
    let mut absent = Vec::new();
    for (filter, &field) in filters.iter().zip(&fields) {
        let equal = equal(table, field, filter.value);
        // No feature need be empty, or closed, for a filter against that to be right.
        if !equal.contains(&true) && !filter.value.is_empty() {
            absent.push((filter.negated, absence(table, field, filter.value)));
        }
        if filter.negated {
            kept.iter_mut().zip(equal).for_each(|(kept, equal)| *kept &= !equal);
        } else if let Some((_, any)) = allowed.iter_mut().find(|(other, _)| *other == field) {
            any.iter_mut().zip(equal).for_each(|(any, equal)| *any |= equal);
        } else {
            allowed.push((field, equal));
        }
    }
    for (_, any) in allowed {
        kept.iter_mut().zip(any).for_each(|(kept, any)| *kept &= any);
    }

    let (file, count) = (&table.file, kept.iter().filter(|&&kept| kept).count());
    if count == 0 {
        let cause = absent.iter().find(|(negated, _)| !negated);
        let cause = cause.map_or("none meets all its conditions", |(_, cause)| cause);
        return Err(invalid!("{file}: {option} leaves no feature, as {cause}"));
    }
    for (negated, cause) in absent {
        let list = if negated { &mut notes.notices } else { &mut notes.warnings };
        list.push(format!("{file}: check {option}, as {cause}"));
    }
    notes.notices.push(format!(
        "{file}: {option} keeps {} of {}",
        grouped(count),
        counted(table.len(), "feature", "features")
    ));
    Ok(kept)
}

/// Text is equal in any letter case, and numbers by their value: `067`, `67` and `67.0`.
fn equal(table: &Table, field: Field, value: &str) -> Vec<bool> {
    let number = |text: &str| match Notation::default().read(text)? {
        Reading::Sure(number) => Some(number),
        Reading::Doubtful(doubt) => Some(doubt.value(doubt.mark)),
    };
    let value = ["''", "\"\""].iter().fold(value, |value, quotes| {
        let inner =
            value.strip_prefix(&quotes[..1]).and_then(|rest| rest.strip_suffix(&quotes[1..]));
        inner.unwrap_or(value)
    });
    // A float cannot tell long codes apart.
    let wanted_number = number(value).filter(|number| number.abs() < 1e15);
    let wanted = folded(value);
    let is_equal = |feature| match table.text(field, feature) {
        None => wanted.is_empty(),
        Some(text) if text == value => true,
        Some(text) if wanted_number.is_some() => number(&text) == wanted_number,
        Some(text) => folded(&text) == wanted,
    };
    (0..table.len()).map(is_equal).collect()
}

fn absence(table: &Table, field: Field, value: &str) -> String {
    let values: BTreeSet<_> = (0..table.len()).filter_map(|i| table.text(field, i)).collect();
    let listed = match values.len() {
        0 => "all empty".into(),
        1..=VALUES_LISTED => values.iter().map(|v| quoted(v)).collect::<Vec<_>>().join(", "),
        _ => Tally::of(&values, |value| quoted(value)).examples(),
    };
    format!("{} is never {}; its values are {listed}", quoted(table.name(field)), quoted(value))
}

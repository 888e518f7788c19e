//! The fields that match a table's rows to a layer's features.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use crate::error::{Error, Result, invalid};
use crate::input::features::Features;
use crate::input::names::{bare, folded, list};
use crate::input::notes::{Tally, quoted};
use crate::input::number::is_digits;
use crate::input::table::{Field, Table};
use crate::input::value::{is_rounded, text_of};

const OPTION: &str = "--join-fields";

/// Features that show whether a field could be the key.
const SAMPLED: usize = 200;
/// Columns of each side that are tried as keys. Census tables put theirs first.
const COLUMNS_TRIED: usize = 40;
/// Whole numbers with fewer digits are counts or row numbers as often as codes, and match by chance.
const CODE_DIGITS: usize = 5;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key {
    Field(Field),
    /// GeoJSON's `id` member.
    Member,
}

impl Key {
    pub(super) fn name(self, layer: &Table) -> String {
        quoted(self.bare_name(layer))
    }

    fn bare_name(self, layer: &Table) -> &str {
        match self {
            Self::Field(field) => layer.name(field),
            Self::Member => "id",
        }
    }

    fn text(self, layer: &Features, feature: usize) -> Option<Cow<'_, str>> {
        match self {
            Self::Field(field) => layer.table.text(field, feature),
            Self::Member => text_of(layer.ids.get(feature)),
        }
    }
}

pub(super) struct Link {
    pub(super) key: Key,
    /// The table's key.
    pub(super) field: Field,
    /// The row of each feature.
    pub(super) rows: Vec<Option<u32>>,
    /// The keys are spelt alike on both sides.
    pub(super) is_exact: bool,
}

/// Links by the fields that are `named`, or else by the only ones that can be meant.
pub(super) fn link(layer: &Features, table: &Table, named: Option<[&str; 2]>) -> Result<Link> {
    let Some([own, other]) = named else { return guess(layer, table) };
    let means_member =
        own.eq_ignore_ascii_case("id") && has_members(layer) && !layer.table.has_field(own);
    let key = if means_member { Key::Member } else { Key::Field(layer.table.field(own, OPTION)?) };
    let link = Index::new(table, table.field(other, OPTION)?).link(layer, key)?;
    if link.rows.iter().any(Option::is_some) {
        return Ok(link);
    }
    let own =
        Tally::of((0..layer.table.len()).filter_map(|i| key.text(layer, i)), |id| quoted(&id));
    let others = || (0..table.len()).filter_map(|row| table.text(link.field, row));
    let cause = if others().any(|id| is_rounded(&id)) {
        "a spreadsheet has rounded the table's: import that column as text"
    } else {
        "name the fields that hold the same codes with --join-fields LAYER,TABLE"
    };
    Err(invalid!(
        "no value of {} in {} ({}) is in {} of {} ({}); {cause}",
        key.name(&layer.table),
        layer.table.file,
        own.examples(),
        quoted(table.name(link.field)),
        table.file,
        Tally::of(others(), |id| quoted(&id)).examples()
    ))
}

fn has_members(layer: &Features) -> bool {
    layer.ids.iter().any(|id| text_of(id).is_some())
}

fn guess(layer: &Features, table: &Table) -> Result<Link> {
    let count = layer.table.len();
    let keys = layer.table.fields().take(COLUMNS_TRIED).map(Key::Field);
    let keys = keys.chain(has_members(layer).then_some(Key::Member));
    let sample = |key: Key| {
        let values = (0..count).step_by(count.div_ceil(SAMPLED)).filter_map(|i| key.text(layer, i));
        (key, values.collect::<Vec<_>>())
    };
    // A key that most features share, such as a county's, would give each the county's count.
    let is_distinct =
        |values: &[Cow<str>]| 2 * HashSet::<_>::from_iter(values).len() > values.len();
    let samples: Vec<_> = keys.map(sample).filter(|(_, values)| is_distinct(values)).collect();

    let (mut links, mut repeated) = (Vec::new(), None);
    for field in table.fields().take(COLUMNS_TRIED) {
        let index = Index::new(table, field);
        for (key, values) in &samples {
            let found: Vec<_> = values.iter().filter(|value| index.find(value).is_some()).collect();
            let names = [key.bare_name(&layer.table), table.name(field)].map(bare);
            let is_code = |value: &&Cow<str>| {
                value.parse::<f64>().is_err() || is_digits(value) && value.len() >= CODE_DIGITS
            };
            let are_codes = found.iter().all(is_code);
            // The table may cover only a part of the layer, and the layer a part of the table.
            let expected = values.len() * table.len().min(count) / count;
            let is_enough = !found.is_empty() && 2 * found.len() >= expected;
            // Both files may number their rows, each in its own order.
            let is_row_number =
                ["", "fid", "objectid", "oid", "field1", "index"].contains(&&*names[0]);
            if is_enough && (are_codes || names[0] == names[1] && !is_row_number) {
                match index.link(layer, *key) {
                    Ok(link) => links.push((are_codes, link)),
                    Err(error) => repeated = repeated.or(Some(error)),
                }
            }
        }
    }
    let matched = |link: &Link| link.rows.iter().flatten().count();
    links.sort_by_key(|(are_codes, link)| (!are_codes, usize::MAX - matched(link), !link.is_exact));
    let mut links = links.into_iter();
    let Some((best_are_codes, best)) = links.next() else {
        return Err(repeated.unwrap_or_else(|| no_key(&layer.table, table)));
    };
    let disagrees = |(are_codes, link): &(bool, Link)| {
        let differ = |(a, b): (&Option<u32>, &Option<u32>)| a.zip(*b).is_some_and(|(a, b)| a != b);
        *are_codes == best_are_codes && link.rows.iter().zip(&best.rows).any(differ)
    };
    let Some((_, rival)) = links.find(disagrees) else { return Ok(best) };
    let shown =
        |link: &Link| format!("{},{}", link.key.bare_name(&layer.table), table.name(link.field));
    Err(invalid!(
        "{} can be joined to {} in two ways that give different rows; choose {OPTION} {} or \
         {OPTION} {}",
        table.file,
        layer.table.file,
        quoted(&shown(&best)),
        quoted(&shown(&rival))
    ))
}

fn no_key(layer: &Table, table: &Table) -> Error {
    invalid!(
        "no field of {} clearly holds the same codes as one of {}; name the two with {OPTION} \
         LAYER,TABLE. The layer's fields are {}, and the table's {}",
        table.file,
        layer.file,
        list(layer.names()),
        list(table.names())
    )
}

/// The rows of a table by one column: the first with each key, and the second if there is one.
struct Index<'a> {
    table: &'a Table,
    field: Field,
    exact: HashMap<Cow<'a, str>, Rows>,
    loose: HashMap<String, Rows>,
}

type Rows = (u32, Option<u32>);

impl<'a> Index<'a> {
    fn new(table: &'a Table, field: Field) -> Self {
        let mut index = Self { table, field, exact: HashMap::new(), loose: HashMap::new() };
        for row in 0..table.len() as u32 {
            let Some(key) = table.text(field, row as usize) else { continue };
            let repeat = |rows: &mut Rows| _ = rows.1.get_or_insert(row);
            index.loose.entry(loose(&key)).and_modify(repeat).or_insert((row, None));
            index.exact.entry(key).and_modify(repeat).or_insert((row, None));
        }
        index
    }

    /// The rows with this key, and whether they spell it the same.
    fn find(&self, key: &str) -> Option<(Rows, bool)> {
        let exact = self.exact.get(key).map(|&rows| (rows, true));
        exact.or_else(|| Some((*self.loose.get(&loose(key))?, false)))
    }

    fn link(&self, layer: &Features, key: Key) -> Result<Link> {
        let (table, field) = (self.table, self.field);
        let mut link = Link { key, field, rows: Vec::new(), is_exact: true };
        for feature in 0..layer.table.len() {
            let found = key.text(layer, feature).and_then(|value| self.find(&value));
            if let Some(((first, Some(second)), _)) = found {
                let remedy = format!(
                    "so is that of {}, and a feature can take only one row. Keep one row for each, \
                     or name other fields with {OPTION}",
                    table.label(first as usize)
                );
                return Err(table.refusal(field, second as usize, &remedy));
            }
            link.is_exact &= found.is_none_or(|(_, is_exact)| is_exact);
            link.rows.push(found.map(|((row, _), _)| row));
        }
        Ok(link)
    }
}

/// A code without what differs between offices and spreadsheets: letter case, leading zeros, a
/// float's `.0`, and the summary level before the `US` of a Census Bureau `GEO_ID`.
fn loose(key: &str) -> String {
    let key = key.strip_prefix('\'').unwrap_or(key);
    let is_level = |level: &str| level.len() >= 5 && level.get(..3).is_some_and(is_digits);
    let key =
        key.split_once("US").filter(|(level, _)| is_level(level)).map_or(key, |(_, code)| code);
    let whole = key.strip_suffix(".0").unwrap_or(key);
    if is_digits(whole) { whole.trim_start_matches('0').into() } else { folded(key) }
}

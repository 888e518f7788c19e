//! Matching the ids of a matrix to the features of the layers.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use crate::error::{Result, invalid};
use crate::input::ids::is_rounded;
use crate::input::notes::{Notes, Tally, grouped, quoted};
use crate::input::number::is_digits;
use crate::input::strings::Strings;
use crate::input::table::text_of;
use crate::input::{Layer, limits, names};

/// Unknown ids that are looked for in a layer's other fields: enough to rule out chance.
const SAMPLED: usize = 100;

/// The distinct ids in one column of a matrix, numbered as they appear.
pub(super) struct IdColumn {
    name: String,
    ids: Strings,
    numbers: HashMap<Box<str>, u32>,
    last: usize,
}

impl IdColumn {
    pub(super) fn new(name: &str) -> Self {
        Self { name: quoted(name), ids: Strings::default(), numbers: HashMap::new(), last: 0 }
    }

    /// The error is a clause to put after the row's place.
    pub(super) fn number(&mut self, id: &str) -> Result<u32> {
        // Tools write pairs in nested loops, so an id is mostly the last one or the next.
        let is_id = |&number: &usize| number < self.ids.len() && self.ids.get(number) == id;
        let known = [self.last, self.last + 1].into_iter().find(is_id);
        self.last = match known.or_else(|| self.numbers.get(id).map(|&number| number as usize)) {
            Some(number) => number,
            None if self.ids.len() == limits::FEATURES => {
                return Err(invalid!(
                    "{} holds more than the limit of {} different ids; check that it is the \
                     right column",
                    self.name,
                    grouped(limits::FEATURES)
                ));
            }
            None => {
                self.numbers.try_reserve(1).map_err(limits::out_of_memory)?;
                self.numbers.insert(id.into(), self.ids.len() as u32);
                self.ids.push(id)?;
                self.ids.len() - 1
            }
        };
        Ok(self.last as u32)
    }
}

/// Finds a layer's features by id.
pub(super) struct Index<'a> {
    layer: &'a Layer,
    exact: HashMap<Cow<'a, str>, u32>,
    /// By [`loose`] spelling; `None` where two features share it.
    loose: OnceCell<HashMap<String, Option<u32>>>,
}

impl<'a> Index<'a> {
    pub(super) fn new(layer: &'a Layer) -> Self {
        let ids = (0..layer.len()).filter_map(|i| Some((text_of(layer.id(i))?, i as u32)));
        Self { layer, exact: ids.collect(), loose: OnceCell::new() }
    }

    pub(super) fn find(&self, id: &str) -> Option<u32> {
        self.exact.get(id).copied().or_else(|| {
            let by_spelling = self.loose.get_or_init(|| {
                let mut features = HashMap::new();
                for (id, &feature) in &self.exact {
                    features.entry(loose(id)).and_modify(|f| *f = None).or_insert(Some(feature));
                }
                features
            });
            *by_spelling.get(&loose(id))?
        })
    }

    /// The feature of each id in a column.
    fn find_all(&self, column: &IdColumn) -> Vec<Option<u32>> {
        let find = |id: &str| {
            let feature = self.find(id)?;
            // A matrix that has both "7" and "007" means two things by them; "7.0" is just 7.
            let own = self.layer.id_text(feature as usize);
            let is_another =
                column.numbers.contains_key(&*own) && trim_zeros(id) != trim_zeros(&own);
            (!is_another).then_some(feature)
        };
        column.ids.iter().map(find).collect()
    }
}

/// An id without what spreadsheets and data frames change: its zeros, or its spelling.
fn loose(id: &str) -> String {
    let id = id.strip_prefix('\'').unwrap_or(id);
    let number = trim_zeros(id);
    let (whole, fraction) = number.split_once(['.', ',']).unwrap_or((number, ""));
    if !whole.is_empty() && is_digits(whole) && is_digits(fraction) {
        format!("{}.{fraction}", whole.trim_start_matches('0'))
    } else {
        names::folded(id)
    }
}

/// `7.0` as `7`, and `4001.10` as `4001.1`.
fn trim_zeros(id: &str) -> &str {
    if id.contains(['.', ',']) { id.trim_end_matches('0').trim_end_matches(['.', ',']) } else { id }
}

/// The feature that each id of a matrix stands for.
pub(super) struct Matching {
    /// The first column holds the sites, and the second the demand points.
    pub(super) swapped: bool,
    /// For the demand column, then the site column.
    features: [Vec<Option<u32>>; 2],
}

impl Matching {
    /// `layers` are the demand and the sites, which `columns` are meant to hold in that order.
    pub(super) fn new(
        file: &str,
        mut columns: [IdColumn; 2],
        layers: [&Layer; 2],
        notes: &mut Notes,
    ) -> Result<Self> {
        let indexes = layers.map(Index::new);
        let mut features = [0, 1].map(|side| indexes[side].find_all(&columns[side]));
        let found = |features: &[Vec<Option<u32>>; 2]| features.iter().flatten().flatten().count();
        let all = columns[0].ids.len() + columns[1].ids.len();
        let mut swapped = false;
        if found(&features) < all {
            let crossed = [0, 1].map(|side| indexes[side].find_all(&columns[1 - side]));
            let (straight, other_way) = (found(&features), found(&crossed));
            let [first, second] = [&columns[0].name, &columns[1].name];
            if other_way == all || straight == 0 && other_way > 0 {
                notes.notices.push(format!(
                    "{file}: {first} holds the site ids and {second} the demand ids, so the \
                     columns were swapped; each cost is taken to hold in both directions"
                ));
                columns.swap(0, 1);
                (features, swapped) = (crossed, true);
            } else if other_way > straight {
                notes.warnings.push(format!(
                    "{file}: {first} and {second} may be swapped, as more ids match the other \
                     way round; name the demand column first in --matrix-fields"
                ));
            }
        }
        for side in [0, 1] {
            report(file, &columns[side], &features[side], layers[side], notes)?;
        }
        Ok(Self { swapped, features })
    }

    /// The demand feature and site feature of a row, from the numbers of its two ids.
    pub(super) fn features(&self, first: u32, second: u32) -> Option<(u32, u32)> {
        let (point, site) = if self.swapped { (second, first) } else { (first, second) };
        self.features[0][point as usize].zip(self.features[1][site as usize])
    }
}

/// Tells what was mended and what matches nothing, and refuses a column that is plainly wrong.
fn report(
    file: &str,
    column: &IdColumn,
    features: &[Option<u32>],
    layer: &Layer,
    notes: &mut Notes,
) -> Result<()> {
    let (name, layer_name, option) = (&column.name, layer.name(), layer.ids.option);
    let pairs = || column.ids.iter().zip(features);
    let unknown_ids = || pairs().filter(|(_, feature)| feature.is_none()).map(|(id, _)| id);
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
        notes.warnings.push(format!("{fault}. Their rows are left out"));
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

    let mut present = vec![false; layer.len()];
    features.iter().flatten().for_each(|&feature| present[feature as usize] = true);
    let absent = (0..layer.len()).filter(|&i| !present[i] && layer.position(i).is_some());
    let absent = Tally::of(absent, |feature| quoted(&layer.id_text(feature)));
    if absent.count > 0 {
        notes.warnings.push(format!(
            "{file}: {} of {layer_name} {} missing from {name}, and so out of range: {}",
            absent.counted("id", "ids"),
            if absent.count == 1 { "is" } else { "are" },
            absent.examples()
        ));
    }
    Ok(())
}

/// The quoted name of the first field of `layer` in which all of these ids occur.
fn field_holding<'a>(layer: &Layer, ids: impl Iterator<Item = &'a str>) -> Option<String> {
    let wanted: HashSet<String> = ids.take(SAMPLED).map(loose).collect();
    let table = &layer.table;
    let holds_all = |&field: &_| {
        let values = (0..table.len()).filter_map(|feature| table.text(field, feature));
        let held: HashSet<_> = values.map(|v| loose(&v)).filter(|v| wanted.contains(v)).collect();
        held.len() == wanted.len()
    };
    table.fields().find(holds_all).map(|field| quoted(table.name(field)))
}

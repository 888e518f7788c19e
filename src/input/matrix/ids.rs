//! The ids in a matrix, and the feature that each may stand for.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::collections::{HashMap, HashSet};

use crate::error::{Result, invalid};
use crate::input::notes::grouped;
use crate::input::number::is_digits;
use crate::input::strings::Strings;
use crate::input::value::text_of;
use crate::input::{Layer, limits, names};

/// The distinct ids in one column of a matrix, numbered as they appear.
pub(super) struct IdColumn {
    /// As messages call it.
    pub(super) name: String,
    pub(super) ids: Strings,
    numbers: HashMap<Box<str>, u32>,
    last: usize,
}

impl IdColumn {
    pub(super) fn new(name: String) -> Self {
        Self { name, ids: Strings::default(), numbers: HashMap::new(), last: 0 }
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
pub(super) struct IdIndex<'a> {
    pub(super) layer: &'a Layer,
    exact: HashMap<Cow<'a, str>, u32>,
    /// By [`loose`] spelling; `None` where two features share it.
    loose: OnceCell<HashMap<String, Option<u32>>>,
    /// The [`loose`] ids of the features that a filter left out.
    left_out: HashSet<String>,
}

impl<'a> IdIndex<'a> {
    pub(super) fn new(layer: &'a Layer) -> Self {
        let ids = (0..layer.len()).filter_map(|i| Some((text_of(layer.id(i))?, i as u32)));
        let left_out = layer.left_out_ids().map(loose).collect();
        Self { layer, exact: ids.collect(), loose: OnceCell::new(), left_out }
    }

    pub(super) fn is_left_out(&self, id: &str) -> bool {
        !self.left_out.is_empty() && self.left_out.contains(&loose(id))
    }

    /// Whether the layer's file has this id.
    pub(super) fn may_hold(&self, id: &str) -> bool {
        self.find(id).is_some() || self.is_left_out(id)
    }

    /// The feature of each id in a column, if the layer has no ids and all are numbers of its
    /// lines. QGIS numbers a delimited text layer so, and a spreadsheet its rows.
    pub(super) fn find_lines(&self, column: &IdColumn) -> Option<Vec<Option<u32>>> {
        let layer = Some(self.layer).filter(|layer| layer.ids.are_positions)?;
        let line = |feature| layer.line(feature).unwrap_or(layer.number(feature) + 1);
        let lines: HashMap<usize, u32> = (0..layer.len()).map(|at| (line(at), at as u32)).collect();
        let find = |id: &str| {
            let line: usize = trim_zeros(id).parse().ok()?;
            let is_left_out = || self.is_left_out(&line.wrapping_sub(1).to_string());
            lines.get(&line).map(|&feature| Some(feature)).or_else(|| is_left_out().then_some(None))
        };
        column.ids.iter().map(find).collect()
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
    pub(super) fn find_all(&self, column: &IdColumn) -> Vec<Option<u32>> {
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
pub(super) fn loose(id: &str) -> String {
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

//! The attributes of a layer, kept as compact JSON so that they pass to the output unchanged.

mod combine;
mod kinds;
mod origins;

use std::borrow::Cow;
use std::collections::HashMap;

pub(super) use self::combine::Part;
pub(super) use self::kinds::Dialect;
use self::origins::{Borrowed, Origin};
use super::notes::{grouped, quoted};
use super::number::Mark;
use super::strings::Strings;
use super::value::{NOT_FINITE, means_none, text_of};
use super::{limits, names};
use crate::error::{Error, Result, invalid};

/// A field of one layer.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Field(u16);

impl Field {
    pub(super) fn index(self) -> usize {
        self.0.into()
    }
}

/// What the cells of a CSV column turned out to be. They are stored as text.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Kind {
    #[default]
    AsStored,
    Integer,
    Decimal,
}

#[derive(Default)]
struct Column {
    kind: Kind,
    /// Some feature has two fields of this name, so nobody can tell which is meant.
    repeated: bool,
    /// The number of the last feature that had it, from 1.
    last_feature: usize,
    /// It came from the table of `--join`.
    is_joined: bool,
}

#[derive(Default)]
pub(super) struct Table {
    pub(super) file: String,
    /// The decimal mark of the file, where its form or its coordinates tell.
    pub(super) mark: Option<Mark>,
    /// Present for delimited text, whose values are all stored as text.
    pub(super) dialect: Option<Dialect>,
    /// What a second header row says of each of the first fields.
    pub(super) labels: Vec<String>,
    names: Vec<String>,
    by_name: HashMap<String, Field>,
    columns: Vec<Column>,
    /// Every feature's values, one after another, and the field of each.
    values: Strings,
    fields: Vec<Field>,
    feature_ends: Vec<u32>,
    /// The file's records that count as features, if not all do.
    selection: Option<Vec<u32>>,
    origin: Origin,
    /// The rows behind the joined columns, and their decimal mark.
    joined: Borrowed,
    joined_mark: Option<Mark>,
    /// The features' own files, in a table merged from several.
    merged: Borrowed,
}

impl Table {
    pub(super) fn new(file: &str) -> Self {
        let origin = Origin { file: file.into(), ..Origin::default() };
        Self { file: file.into(), origin, ..Self::default() }
    }

    pub(super) fn of_text(file: &str, dialect: Dialect) -> Self {
        let mut table = Self { dialect: Some(dialect), ..Self::new(file) };
        table.origin.is_sheet = dialect == Dialect::Sheet;
        table
    }

    /// The field of exactly this name, which is added if it is new. `position` is where it stands
    /// in its feature: most features list the same fields in the same order.
    pub(super) fn declare(&mut self, name: &str, position: usize) -> Result<Field> {
        if self.names.get(position).is_some_and(|known| known == name) {
            return Ok(Field(position as u16));
        }
        if let Some(&field) = self.by_name.get(name) {
            return Ok(field);
        }
        if self.names.len() == limits::FIELDS || name.len() > limits::NAME {
            return Err(invalid!(
                "{}: the field {} is past the limit of {} fields with names of up to {} bytes; \
                 drop the fields that the plan does not need",
                self.file,
                quoted(name),
                grouped(limits::FIELDS),
                grouped(limits::NAME)
            ));
        }
        let field = Field(self.names.len() as u16);
        self.names.push(name.into());
        self.by_name.insert(name.into(), field);
        self.columns.push(Column::default());
        Ok(field)
    }

    /// Adds a value, as JSON, to the feature being read.
    pub(super) fn push(&mut self, field: Field, json: &str) -> Result<()> {
        let feature = self.len() + 1;
        if std::mem::replace(&mut self.columns[field.index()].last_feature, feature) == feature {
            self.set_repeated(field);
            return Ok(());
        }
        limits::push(&mut self.fields, field)?;
        self.values.push(json)
    }

    pub(super) fn end_feature(&mut self, line: Option<usize>) -> Result<()> {
        if self.len() == limits::FEATURES {
            return Err(invalid!(
                "{} has more than the limit of {} features; plan one region at a time, or merge \
                 neighbouring points",
                self.file,
                grouped(limits::FEATURES)
            ));
        }
        if let Some(line) = line {
            limits::push(&mut self.origin.lines, line)?;
        }
        limits::push(&mut self.feature_ends, self.values.len() as u32)
    }

    pub(super) fn set_repeated(&mut self, field: Field) {
        self.columns[field.index()].repeated = true;
    }

    pub(super) fn set_kind(&mut self, field: Field, kind: Kind) {
        self.columns[field.index()].kind = kind;
    }

    /// From now on, only these records of the file are features.
    pub(super) fn select(&mut self, records: Vec<u32>) {
        self.selection = Some(records);
    }

    pub(super) fn len(&self) -> usize {
        self.selection.as_ref().map_or(self.feature_ends.len(), Vec::len)
    }

    /// A feature's index among all the records of its file.
    #[inline]
    pub(super) fn record(&self, feature: usize) -> usize {
        self.selection.as_ref().map_or(feature, |records| records[feature] as usize)
    }

    /// The decimal mark of the file that a field came from.
    pub(super) fn mark_of(&self, field: Field) -> Option<Mark> {
        if self.columns[field.index()].is_joined { self.joined_mark } else { self.mark }
    }

    /// The error for a value: its place, what it is, and the remedy.
    pub(super) fn refusal(&self, field: Field, feature: usize, remedy: &str) -> Error {
        let value = self.text(field, feature).map_or("empty".into(), |text| quoted(&text));
        invalid!("{} is {value}; {remedy}", self.place_of(field, feature))
    }

    pub(super) fn names(&self) -> &[String] {
        &self.names
    }

    /// The number of fields that were not joined to it. They come first.
    pub(super) fn own_fields(&self) -> usize {
        self.columns.iter().filter(|column| !column.is_joined).count()
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = Field> + use<> {
        (0..self.names.len() as u16).map(Field)
    }

    pub(super) fn name(&self, field: Field) -> &str {
        &self.names[field.index()]
    }

    pub(super) fn kind(&self, field: Field) -> Kind {
        self.columns[field.index()].kind
    }

    /// The field that `option` names, in any letter case.
    pub(super) fn field(&self, name: &str, option: &str) -> Result<Field> {
        let index = names::find(&self.names, name, &self.file, option)?;
        if self.columns[index].repeated {
            return Err(invalid!(
                "{} has more than one field named {}, so {option} could mean either; rename one",
                self.file,
                quoted(&self.names[index])
            ));
        }
        Ok(Field(index as u16))
    }

    pub(super) fn has_field(&self, name: &str) -> bool {
        !names::matching(&self.names, name).is_empty()
    }

    /// A feature's fields with their values as stored.
    pub(super) fn cells(&self, feature: usize) -> impl Iterator<Item = (Field, &str)> {
        self.span(self.record(feature)).map(|cell| (self.fields[cell], self.values.get(cell)))
    }

    /// A value as stored; `null` if the feature lacks the field.
    pub(super) fn stored(&self, field: Field, feature: usize) -> &str {
        self.stored_in(field, self.record(feature))
    }

    /// The same for any record of the file, selected or not.
    #[inline]
    pub(super) fn stored_in(&self, field: Field, record: usize) -> &str {
        let mut span = self.span(record);
        let usual = span.start + field.index();
        let cell = if span.contains(&usual) && self.fields[usual] == field {
            Some(usual)
        } else {
            span.find(|&cell| self.fields[cell] == field)
        };
        cell.map_or("null", |cell| self.values.get(cell))
    }

    /// A value as trimmed text, or `None` if it is empty.
    pub(super) fn text(&self, field: Field, feature: usize) -> Option<Cow<'_, str>> {
        text_of(self.stored(field, feature))
    }

    /// A stored value as valid JSON of its column's type.
    pub(super) fn typed<'a>(&self, field: Field, stored: &'a str) -> Cow<'a, str> {
        match self.kind(field) {
            Kind::AsStored if NOT_FINITE.contains(&stored) => "null".into(),
            Kind::AsStored => stored.into(),
            _ if means_none(stored.trim_matches('"')) => "null".into(),
            _ if stored.contains(',') => stored.trim_matches('"').replace(',', ".").into(),
            _ => stored.trim_matches('"').into(),
        }
    }

    fn span(&self, record: usize) -> std::ops::Range<usize> {
        let start = record.checked_sub(1).map_or(0, |before| self.feature_ends[before]);
        start as usize..self.feature_ends[record] as usize
    }
}

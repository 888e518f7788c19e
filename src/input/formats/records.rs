//! Gathers the features of a format whose values come with their types.

use super::faults::at;
use crate::error::{Result, invalid};
use crate::geography::crs::Crs;
use crate::input::features::{Features, Shapes};
use crate::input::limits::{self, MEGABYTE};
use crate::input::notes::quoted;
use crate::input::strings::Strings;
use crate::input::table::{Field, Table};

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Null,
    Flag(bool),
    Whole(i64),
    Unsigned(u64),
    Real(f64),
    Text(&'a str),
}

impl Value<'_> {
    /// Reads the text of a field that is declared to hold numbers.
    pub(super) fn number(text: &str) -> Option<Self> {
        // Counts are often kept with fifteen zeros after the point.
        let whole = match text.split_once('.') {
            Some((whole, zeros)) if zeros.bytes().all(|digit| digit == b'0') => whole,
            _ => text,
        };
        let real = || text.parse().or_else(|_| text.replace(',', ".").parse()).ok();
        whole.parse().ok().map(Self::Whole).or_else(|| real().map(Self::Real))
    }
}

pub(super) struct Records {
    pub(super) table: Table,
    shapes: Shapes,
    json: Vec<u8>,
}

impl Records {
    pub(super) fn new(file: &str) -> Self {
        Self { table: Table::new(file), shapes: Shapes::default(), json: Vec::new() }
    }

    /// Adds a field. A name that is taken gets a number, and can no longer be asked for.
    pub(super) fn add_field(&mut self, name: &str) -> Result<Field> {
        let position = self.table.names().len();
        let mut name = name.to_owned();
        loop {
            let field = self.table.declare(&name, position)?;
            if field.index() == position {
                return Ok(field);
            }
            self.table.set_repeated(field);
            name = format!("{name}_{}", position + 1);
        }
    }

    /// Gives the feature being read a value.
    pub(super) fn set(&mut self, field: Field, value: Value) -> Result<()> {
        /// Up to here every whole number is exact as a float.
        const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        self.json.clear();
        let written = match value {
            Value::Text(text) if text.len() > limits::VALUE => {
                return Err(invalid!(
                    "{}: {} is longer than the limit of {} MB; drop the field",
                    self.place(),
                    quoted(self.table.name(field)),
                    limits::VALUE / MEGABYTE
                ));
            }
            Value::Null => return self.table.push(field, "null"),
            Value::Real(f64::INFINITY) => return self.table.push(field, "Infinity"),
            Value::Real(f64::NEG_INFINITY) => return self.table.push(field, "-Infinity"),
            // Ids and counts are often kept as reals, and 7.0 would match no 7 in another file.
            Value::Real(real) if real.abs() < EXACT && real == real as i64 as f64 => {
                serde_json::to_writer(&mut self.json, &(real as i64))
            }
            Value::Real(real) => serde_json::to_writer(&mut self.json, &real),
            Value::Whole(whole) => serde_json::to_writer(&mut self.json, &whole),
            Value::Unsigned(whole) => serde_json::to_writer(&mut self.json, &whole),
            Value::Flag(flag) => serde_json::to_writer(&mut self.json, &flag),
            Value::Text(text) => serde_json::to_writer(&mut self.json, text),
        };
        written.expect("plain values serialise to memory");
        self.table.push(field, str::from_utf8(&self.json).expect("JSON is UTF-8"))
    }

    /// Ends the feature. `push` adds its geometry, and its error is a clause.
    pub(super) fn end(&mut self, push: impl FnOnce(&mut Shapes) -> Result<()>) -> Result<()> {
        push(&mut self.shapes).map_err(|fault| at(&self.place(), fault))?;
        self.table.end_feature(None)
    }

    /// `tracts.gpkg, feature 17`, for the feature being read.
    pub(super) fn place(&self) -> String {
        self.table.place(self.table.len())
    }

    pub(super) fn finish(self, crs: Option<Crs>) -> Features {
        Features {
            table: self.table,
            shapes: self.shapes,
            ids: Strings::default(),
            crs,
            grid: None,
        }
    }
}

//! Sheets and attribute tables as comma-separated text, for the reader of that format.

use crate::error::{Result, invalid};
use crate::input::limits::{self, MEGABYTE};
use crate::input::table::Table;
use crate::input::text::Text;
use crate::input::value::unquoted;

pub(super) fn of_table(table: &Table) -> Result<Text> {
    let mut writer = Writer::new(&table.file);
    for (column, name) in table.names().iter().enumerate() {
        writer.set(0, column, name)?;
    }
    for feature in 0..table.len() {
        for field in table.fields() {
            let stored = table.stored(field, feature);
            if stored != "null" {
                writer.set(feature + 1, field.index(), &unquoted(stored))?;
            }
        }
    }
    writer.finish()
}

/// Takes cells row by row, from left to right. Each row is one line, so that the line in a message
/// is the row of the sheet.
pub(super) struct Writer {
    name: String,
    /// The rows, each without its trailing empty cells.
    text: Vec<u8>,
    /// Where each finished row ends in `text`, and its last column.
    ends: Vec<(usize, usize)>,
    column: usize,
    last_set: Option<(usize, usize)>,
}

impl Writer {
    pub(super) fn new(name: &str) -> Self {
        Self { name: name.into(), text: Vec::new(), ends: Vec::new(), column: 0, last_set: None }
    }

    /// Rows and columns count from 0.
    pub(super) fn set(&mut self, row: usize, column: usize, value: &str) -> Result<()> {
        if value.is_empty() {
            return Ok(());
        }
        if self.last_set >= Some((row, column)) || row > limits::FEATURES {
            return Err(super::faults::damaged(&self.name, "its cells are out of order"));
        }
        self.last_set = Some((row, column));
        while self.ends.len() < row {
            self.end_row()?;
        }
        self.check_room(self.text.len() + column + value.len())?;
        self.text.try_reserve(column + 2 * value.len() + 2).map_err(limits::out_of_memory)?;
        self.text.resize(self.text.len() + column - self.column, b',');
        self.column = column;
        if !value.contains([',', '"', '\n', '\r', '\0']) {
            self.text.extend(value.as_bytes());
        } else {
            let value = value.replace('"', "\"\"").replace(['\n', '\r', '\0'], " ");
            self.text.extend([b"\"", value.as_bytes(), b"\""].into_iter().flatten());
        }
        Ok(())
    }

    /// Gives every row as many cells as the widest.
    pub(super) fn finish(mut self) -> Result<Text> {
        self.end_row()?;
        let last_column = self.ends.iter().map(|&(_, column)| column).max().unwrap_or(0);
        let padding: usize = self.ends.iter().map(|&(_, column)| last_column - column + 1).sum();
        self.check_room(self.text.len() + padding)?;
        let mut padded = Vec::new();
        padded.try_reserve_exact(self.text.len() + padding).map_err(limits::out_of_memory)?;
        let mut start = 0;
        for &(end, column) in &self.ends {
            padded.extend(&self.text[start..end]);
            padded.resize(padded.len() + last_column - column, b',');
            padded.push(b'\n');
            start = end;
        }
        Text::from_sheet(self.name, padded)
    }

    fn end_row(&mut self) -> Result<()> {
        limits::push(&mut self.ends, (self.text.len(), std::mem::take(&mut self.column)))
    }

    fn check_room(&self, bytes: usize) -> Result<()> {
        if bytes <= limits::LAYER {
            return Ok(());
        }
        Err(invalid!(
            "{} holds more than the limit of {} MB of cells; delete any stray cell far from the \
             table, and the columns that the plan does not need",
            self.name,
            limits::LAYER / MEGABYTE
        ))
    }
}

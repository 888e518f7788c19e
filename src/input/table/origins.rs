//! Where each feature of a table came from, for messages.

use super::{Field, Table};
use crate::input::notes::quoted;

/// The features that one file gave to a table.
#[derive(Clone, Default)]
pub(super) struct Origin {
    pub(super) file: String,
    /// The line on which each row of a CSV starts. Empty for other formats.
    pub(super) lines: Vec<usize>,
    /// A sheet has rows where a text has lines.
    pub(super) is_sheet: bool,
}

impl Origin {
    /// `feature 17`, `line 18` or `row 18`, for the file's record of this index.
    pub(super) fn label(&self, record: usize) -> String {
        match self.lines.get(record) {
            Some(line) if self.is_sheet => format!("row {line}"),
            Some(line) => format!("line {line}"),
            None => format!("feature {}", record + 1),
        }
    }

    pub(super) fn place(&self, record: usize) -> String {
        format!("{}, {}", self.file, self.label(record))
    }
}

/// The records of other files that stand behind some of a table's values.
#[derive(Default)]
pub(super) struct Borrowed {
    pub(super) origins: Vec<Origin>,
    /// For each record of the table: an origin, and the record there.
    pub(super) records: Vec<Option<(u16, u32)>>,
}

impl Borrowed {
    pub(super) fn get(&self, record: usize) -> Option<(&Origin, usize)> {
        let (origin, record) = (*self.records.get(record)?)?;
        Some((&self.origins[usize::from(origin)], record as usize))
    }
}

impl Table {
    /// The file that a feature came from, and its record there.
    fn origin(&self, feature: usize) -> (&Origin, usize) {
        let record = self.record(feature);
        self.merged.get(record).unwrap_or((&self.origin, record))
    }

    /// A feature's position in its file, from 1.
    pub(in crate::input) fn number(&self, feature: usize) -> usize {
        self.origin(feature).1 + 1
    }

    /// A feature's line in a CSV, or its row in a sheet.
    pub(in crate::input) fn line(&self, feature: usize) -> Option<usize> {
        let (origin, record) = self.origin(feature);
        origin.lines.get(record).copied()
    }

    /// `feature 17`, or `line 18` in a CSV. In a merged table, the file comes first.
    pub(in crate::input) fn label(&self, feature: usize) -> String {
        let (origin, record) = self.origin(feature);
        if origin.file == self.file { origin.label(record) } else { origin.place(record) }
    }

    pub(in crate::input) fn place(&self, feature: usize) -> String {
        let (origin, record) = self.origin(feature);
        origin.place(record)
    }

    /// `tracts.geojson, feature 17: "pop"`.
    pub(in crate::input) fn place_of(&self, field: Field, feature: usize) -> String {
        let is_joined = self.columns[field.index()].is_joined;
        let joined = self.joined.get(self.record(feature)).filter(|_| is_joined);
        let (origin, record) = joined.unwrap_or_else(|| self.origin(feature));
        format!("{}: {}", origin.place(record), quoted(self.name(field)))
    }
}

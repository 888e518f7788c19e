//! Where each feature of a table came from, for messages.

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

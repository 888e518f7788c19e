//! Rows under the header that describe the columns: HXL tags, labels or units.

use crate::input::number::Notation;
use crate::input::value::{is_withheld, means_none};

/// Codes, labels and units are the most that a table stacks over its data.
const MOST: usize = 3;

/// How many of the first `rows` under a header hold no data.
pub(super) fn count(rows: &[Vec<String>]) -> usize {
    let describe = |count: usize| {
        let (above, data) = rows.split_at(count);
        above.iter().all(|row| is_tags(row) || is_labels(row, data))
    };
    (1..rows.len().min(MOST + 1)).rev().find(|&count| describe(count)).unwrap_or(0)
}

/// The hashtags of the Humanitarian Exchange Language, such as `#geo+lat`.
fn is_tags(row: &[String]) -> bool {
    let is_tag = |cell: &&String| matches!(cell.as_bytes(), [b'#', b'a'..=b'z', ..]);
    let mut filled = row.iter().filter(|cell| !cell.is_empty()).peekable();
    filled.peek().is_some() && filled.all(|cell| is_tag(&cell) && !means_none(cell))
}

/// Whether a row has words wherever the data has figures. A row of data with one wrong value still
/// resembles the others somewhere, and must be refused rather than left out.
fn is_labels(row: &[String], data: &[Vec<String>]) -> bool {
    let is_number = |cell: &str| Notation::default().read(cell).is_some();
    let is_filled = |cell: &&String| !cell.is_empty() && !means_none(cell);
    let (mut unlike, mut over_numbers) = (0, 0);
    for (column, cell) in row.iter().enumerate().filter(|(_, cell)| is_filled(cell)) {
        let below = data.iter().filter_map(|row| row.get(column)).filter(is_filled);
        let below: Vec<&String> = below.filter(|cell| !is_withheld(cell)).collect();
        let has_digit = |cell: &str| cell.contains(|c: char| c.is_ascii_digit());
        if is_number(cell) || has_digit(cell) && below.iter().any(|other| is_like(cell, other)) {
            return false;
        }
        if !below.is_empty() && below.iter().all(|cell| has_digit(cell)) && !is_withheld(cell) {
            unlike += 1;
            over_numbers += usize::from(below.iter().all(|cell| is_number(cell)));
        }
    }
    unlike >= 2 && over_numbers >= 1
}

/// Whether two values start alike but for their digits, as codes, dates and geometries do.
fn is_like(one: &str, other: &str) -> bool {
    let start =
        |text: &str| text.split(|c: char| c.is_ascii_digit() || c == '-').next().map(String::from);
    start(one) == start(other)
}

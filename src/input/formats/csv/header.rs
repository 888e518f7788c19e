//! Finding a table's delimiter and its header, which may be under a title.

use std::cmp::Reverse;

use super::split::{End, Row, split};

const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

/// The different marks that are tried in a file that has none of those.
const OTHER_MARKS: usize = 24;

/// Rows in which the header is looked for: room for a title and a page of notes.
const SEARCHED: usize = 100;

/// Tells whether a row is the header.
pub(super) type Test<'a> = &'a dyn Fn(&[String]) -> bool;

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) delimiter: char,
    /// Where it starts, in bytes.
    pub(super) offset: usize,
}

/// The first rows of a file as one delimiter splits them, each with its offset.
struct Split {
    delimiter: char,
    rows: Vec<(usize, Vec<String>)>,
}

/// The first row that one of the `tests` accepts, the surest test first. Failing that, the first
/// that looks like the top of a table, so that an error can list its columns.
pub(super) fn find(head: &str, only_commas: bool, tests: &[Test]) -> Header {
    let split =
        |delimiter| Split { delimiter, rows: rows(head, delimiter).take(SEARCHED).collect() };
    let by_test = |splits: &[Split], holds: &dyn Fn(&Split, usize) -> bool| {
        let accepted = |test: &Test| first(splits, |s, row| test(&s.rows[row].1) && holds(s, row));
        tests.iter().find_map(accepted)
    };
    let usual = DELIMITERS[..if only_commas { 1 } else { DELIMITERS.len() }].iter().copied();
    let usual: Vec<Split> = usual.map(split).collect();
    if let Some(header) = by_test(&usual, &|_, _| true) {
        return header;
    }
    let marks = if only_commas { Vec::new() } else { other_marks(head) };
    let others: Vec<Split> = marks.into_iter().map(split).collect();
    // With no name to go by, a mark that values hold is no evidence.
    let is_plain_top = |split: &Split, row| {
        row == 0 && split.is_alike_from(row) && !" .-+_/()".contains(split.delimiter)
    };
    let offset = head.len() - head.trim_start().len();
    by_test(&others, &Split::is_alike_from)
        .or_else(|| first(&others, is_plain_top).filter(|_| !usual.iter().any(|s| s.is_top(0))))
        .or_else(|| first(&usual, Split::is_top))
        .unwrap_or(Header { delimiter: ',', offset })
}

/// The earliest row that is `accepted` under any delimiter; of two such, the one with more cells.
fn first(splits: &[Split], accepted: impl Fn(&Split, usize) -> bool) -> Option<Header> {
    let found = splits.iter().filter_map(|split| {
        let row = (0..split.rows.len()).find(|&row| accepted(split, row))?;
        let (offset, cells) = &split.rows[row];
        Some((Header { delimiter: split.delimiter, offset: *offset }, cells.len()))
    });
    found.min_by_key(|&(header, cells)| (header.offset, Reverse(cells))).map(|(header, _)| header)
}

impl Split {
    fn is_top(&self, row: usize) -> bool {
        let Some((_, cells)) = self.rows.get(row) else { return false };
        let fits = |(_, next): &(usize, Vec<String>)| {
            next.len() == cells.len() || row == 0 && self.is_alike_from(row)
        };
        cells.iter().filter(|cell| !cell.is_empty()).count() >= 2.max(cells.len() / 2)
            && self.rows.get(row + 1).is_none_or(fits)
    }

    /// Whether all rows under this one have its number of cells, or all have one more. The last
    /// may be cut off by the end of the head.
    fn is_alike_from(&self, row: usize) -> bool {
        let columns = self.rows[row].1.len();
        let below = &self.rows[row + 1..];
        let whole = &below[..below.len().saturating_sub(1).max(below.len().min(1))];
        let all_have = |count| whole.iter().all(|(_, cells)| cells.len() == count);
        columns >= 2 && !whole.is_empty() && (all_have(columns) || all_have(columns + 1))
    }
}

/// The marks in the second line from the end of the rows searched, which is data if any is.
fn other_marks(head: &str) -> Vec<char> {
    let lines: Vec<&str> = head.lines().filter(|l| !l.trim().is_empty()).take(SEARCHED).collect();
    let line = lines.get(lines.len().saturating_sub(2)).unwrap_or(&"");
    let mut marks = Vec::new();
    // Concordance files part their values with a thorn, which is a letter.
    for mark in line.chars().filter(|&c| (!c.is_alphanumeric() || c == 'þ') && c != '"') {
        if marks.len() < OTHER_MARKS && !DELIMITERS.contains(&mark) && !marks.contains(&mark) {
            marks.push(mark);
        }
    }
    marks
}

/// The rows of `head` that are not blank, each with its offset. Lines that cannot be split, as
/// titles often cannot, are passed over.
pub(super) fn rows(head: &str, delimiter: char) -> impl Iterator<Item = (usize, Vec<String>)> {
    let (mut row, mut at) = (Row::default(), 0);
    std::iter::from_fn(move || {
        while at < head.len() {
            let (start, rest) = (at, &head[at..]);
            match split(rest, delimiter, &mut row) {
                End::Line { bytes, .. } => at += bytes,
                End::Text => at = head.len(),
                _ => {
                    at += rest.find('\n')? + 1;
                    continue;
                }
            }
            if !row.is_blank() {
                return Some((start, row.cells().map(String::from).collect()));
            }
        }
        None
    })
}

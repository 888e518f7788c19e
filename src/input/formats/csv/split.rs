//! Splitting one row into cells.
//!
//! The `csv` crate never fails on quotes: after a stray one it folds the following rows into a
//! single cell, and they would be lost without a word. This splitter reports it.

use crate::input::names::trim;

/// The cells of one row, without their quotes.
#[derive(Default)]
pub(in crate::input) struct Row {
    text: String,
    ends: Vec<usize>,
}

impl Row {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    /// A trimmed cell; empty past the end of the row.
    #[inline]
    pub(in crate::input) fn get(&self, column: usize) -> &str {
        let Some(&end) = self.ends.get(column) else { return "" };
        let cell = trim(&self.text[column.checked_sub(1).map_or(0, |c| self.ends[c])..end]);
        // ="007" is how a file keeps Excel from dropping leading zeros.
        cell.strip_prefix("=\"").and_then(|rest| rest.strip_suffix('"')).unwrap_or(cell)
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> {
        (0..self.len()).map(|column| self.get(column))
    }

    pub(super) fn is_blank(&self) -> bool {
        self.cells().all(str::is_empty)
    }

    /// The bytes in all its cells.
    pub(super) fn bytes(&self) -> usize {
        self.text.len()
    }
}

/// How a row ended.
pub(super) enum End {
    /// With a line feed, after so many bytes and lines.
    Line {
        bytes: usize,
        lines: usize,
    },
    /// With the text.
    Text,
    /// With the text, inside quotes.
    OpenQuote,
    /// With something other than a delimiter after a closing quote.
    StrayQuote,
    TooManyCells,
}

/// Fills `row` from the start of `text`.
pub(super) fn split(text: &str, delimiter: char, row: &mut Row) -> End {
    let bytes = text.as_bytes();
    let mut encoded = [0; 4];
    let mark = delimiter.encode_utf8(&mut encoded).as_bytes();
    let after_spaces = |at: usize| at + bytes[at..].iter().take_while(|&&b| b == b' ').count();
    row.text.clear();
    row.ends.clear();
    let (mut at, mut lines) = (0, 1);
    loop {
        at = after_spaces(at);
        if bytes.get(at) == Some(&b'"') {
            loop {
                let Some((piece, _)) = text[at + 1..].split_once('"') else {
                    return End::OpenQuote;
                };
                row.text.push_str(piece);
                lines += piece.bytes().filter(|&b| b == b'\n').count();
                at += piece.len() + 2;
                if bytes.get(at) != Some(&b'"') {
                    break;
                }
                row.text.push('"');
            }
            if delimiter != ' ' {
                at = after_spaces(at);
            }
        } else {
            let length = match *mark {
                [byte] => bytes[at..].iter().take_while(|&&b| b != byte && b != b'\n').count(),
                _ => text[at..].find([delimiter, '\n']).unwrap_or(text.len() - at),
            };
            row.text.push_str(&text[at..at + length]);
            at += length;
        }
        row.ends.push(row.text.len());
        match bytes.get(at) {
            None => return End::Text,
            Some(b'\n') => return End::Line { bytes: at + 1, lines },
            Some(&next) if next != mark[0] => return End::StrayQuote,
            Some(_) if mark.len() > 1 && !bytes[at..].starts_with(mark) => return End::StrayQuote,
            Some(_) if row.len() == crate::input::limits::FIELDS => return End::TooManyCells,
            Some(_) => at += mark.len(),
        }
    }
}

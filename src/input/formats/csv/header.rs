//! Finding a table's delimiter and its header, which may be under a title.

use std::cmp::Reverse;

use super::split::{End, Row, split};

const DELIMITERS: [u8; 4] = *b",;\t|";

/// Rows in which the header is looked for: room for a title and a page of notes.
const SEARCHED: usize = 100;

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) delimiter: u8,
    /// Where it starts, in bytes.
    pub(super) offset: usize,
}

/// The first row that `is_header` accepts. Failing that, the first that looks like the top of a
/// table, so that the error can list its columns.
pub(super) fn find(head: &str, is_header: impl Fn(&[String]) -> bool) -> Header {
    let mut found = Vec::new();
    for delimiter in DELIMITERS {
        let rows: Vec<_> = rows(head, delimiter).take(SEARCHED).collect();
        let filled = |cells: &[String]| cells.iter().filter(|cell| !cell.is_empty()).count();
        let known = rows.iter().position(|(_, cells)| is_header(cells));
        let likely = (0..rows.len()).find(|&i| {
            let cells = &rows[i].1;
            filled(cells) >= 2.max(cells.len() / 2)
                && rows.get(i + 1).is_none_or(|(_, next)| next.len() == cells.len())
        });
        if let Some((offset, cells)) = known.or(likely).map(|index| &rows[index]) {
            let rank = (known.is_none(), *offset, Reverse(cells.len()));
            found.push((rank, Header { delimiter, offset: *offset }));
        }
    }
    let best = found.into_iter().min_by_key(|&(rank, _)| rank);
    let offset = head.len() - head.trim_start().len();
    best.map_or(Header { delimiter: b',', offset }, |(_, header)| header)
}

/// The rows of `head` that are not blank, each with its offset. Lines that cannot be split, as
/// titles often cannot, are passed over.
pub(super) fn rows(head: &str, delimiter: u8) -> impl Iterator<Item = (usize, Vec<String>)> {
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

//! Reading a long list of features on all cores.
//!
//! The text ahead is cut wherever one object seems to end and the next to begin. A piece counts only
//! if it reads to its end as whole features, and all before it did: so it began at a feature too.
//! Any other is left to the plain reader, which also words the errors.

use std::io::Cursor;

use rayon::prelude::*;

use super::json::Json;
use super::{Draft, Reader};
use crate::error::Result;
use crate::input::features::Features;
use crate::input::formats::faults::at;
use crate::input::formats::request::Request;
use crate::input::text::Text;

/// Shorter lists are not worth the threads.
pub(super) const LEAST_FEATURES: usize = 5_000;
/// The text in one piece, which should stay in a core's cache, and the pieces read at once.
const PIECE_BYTES: usize = 1 << 16;
const PIECES: usize = 32;

impl Reader<'_> {
    /// Reads some features with the comma after each, from the start of one. Returns whether that
    /// is worth trying again.
    pub(super) fn read_ahead(&mut self, json: &mut Json) -> Result<bool> {
        let (request, depth) = (self.request, json.depth());
        let pieces = pieces(json.ahead(PIECES * PIECE_BYTES)?);
        let read = |piece: &&str| Some((read_piece(piece, request, depth)?, piece.len()));
        for piece in pieces.par_iter().map(read).collect::<Vec<_>>() {
            let Some((features, bytes)) = piece else { return Ok(false) };
            self.append(&features)?;
            json.pass(bytes);
        }
        Ok(true)
    }

    fn append(&mut self, Features { table, shapes, ids, .. }: &Features) -> Result<()> {
        let fields = self.table.declare_all(table)?;
        for feature in 0..table.len() {
            let pushed = self.shapes.push_from(shapes, feature);
            pushed.map_err(|fault| at(&self.table.place(self.table.len()), fault))?;
            for (field, value) in table.cells(feature) {
                self.table.push(fields[field.index()], value)?;
            }
            self.table.end_feature(None)?;
            self.ids.push(ids.get(feature))?;
        }
        Ok(())
    }
}

/// Runs of `text` from its start, each of which ends before a `{` that follows `},`.
fn pieces(mut text: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    loop {
        let follows_object = |&at: &usize| {
            let before = || text[..at].trim_end().strip_suffix(',');
            text.as_bytes()[at] == b'{'
                && before().is_some_and(|rest| rest.trim_end().ends_with('}'))
        };
        let Some(end) = (PIECE_BYTES..text.len()).find(follows_object) else { return pieces };
        let (piece, rest) = text.split_at(end);
        pieces.push(piece);
        text = rest;
    }
}

/// `None` unless it holds only features, each with a comma after it, that say nothing of the file.
fn read_piece(piece: &str, request: &Request, depth: usize) -> Option<Features> {
    let source = Box::new(Cursor::new(piece.as_bytes().to_vec()));
    let mut text = Text::new(String::new(), source, Some("utf-8")).ok()?;
    let (mut json, mut reader) = (Json::at_depth(&mut text, depth), Reader::new("", request));
    let mut draft = Draft::default();
    while json.peek().ok()?.is_some() {
        reader.object(&mut json, &mut draft, false).ok()?;
        json.eat(b',').ok()?.then_some(())?;
    }
    let Reader { table, shapes, ids, crs, is_partial, .. } = reader;
    (crs.is_empty() && !is_partial).then_some(Features {
        table,
        shapes,
        ids,
        crs: None,
        grid: None,
    })
}

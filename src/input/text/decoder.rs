//! Bytes to text. Whatever a file's encoding and line endings, the readers see UTF-8 with line
//! feeds.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::guess::{guess_encoding, is_legacy};

enum State {
    /// Nothing but ASCII so far, which UTF-8 and the older encodings share.
    Undecided,
    Utf8,
    Other(encoding_rs::Decoder),
}

pub(super) struct Decoder {
    state: State,
    /// The encoding to use if the file turns out not to be Unicode.
    named: Option<&'static Encoding>,
    guessed: Option<&'static Encoding>,
    after_return: bool,
}

impl Decoder {
    /// For a file that starts with these bytes. `None` for UTF-32.
    pub(super) fn for_head(head: &[u8], named: Option<&'static Encoding>) -> Option<Self> {
        let is_wide = |encoding: &&Encoding| [UTF_16LE, UTF_16BE].contains(encoding);
        let state = match (head, named.filter(is_wide)) {
            ([0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..], _) => return None,
            ([0xFF, 0xFE, ..] | [1..=255, 0, _, 0, ..], _) => State::Other(UTF_16LE.new_decoder()),
            ([0xFE, 0xFF, ..] | [0, 1..=255, 0, _, ..], _) => State::Other(UTF_16BE.new_decoder()),
            (_, Some(wide)) if head.contains(&0) => State::Other(wide.new_decoder()),
            ([0xEF, 0xBB, 0xBF, ..], _) => State::Utf8,
            _ if named == Some(UTF_8) => State::Utf8,
            // ISO-2022-JP is all ASCII bytes, and shifts with an escape.
            _ => match named.filter(|named| !named.is_ascii_compatible() && head.contains(&0x1B)) {
                Some(shifting) => State::Other(shifting.new_decoder()),
                None => State::Undecided,
            },
        };
        let named = named.filter(|named| named.is_ascii_compatible());
        Some(Self { state, named, guessed: None, after_return: false })
    }

    /// For a file that is taken to be in this encoding, though nobody said so.
    pub(super) fn guessing(encoding: &'static Encoding) -> Self {
        let state = State::Other(encoding.new_decoder_without_bom_handling());
        Self { state, named: None, guessed: Some(encoding), after_return: false }
    }

    pub(super) fn guessed(&self) -> Option<&'static Encoding> {
        self.guessed
    }

    /// The encoding in use, unless it is a form of Unicode.
    pub(super) fn legacy(&self) -> Option<&'static Encoding> {
        let State::Other(decoder) = &self.state else { return None };
        Some(decoder.encoding()).filter(|encoding| encoding.output_encoding() != UTF_8)
    }

    /// Moves what it can from `bytes` to `text`, and returns whether the rest may still turn out to
    /// be sound. `last` says that no more bytes follow.
    pub(super) fn decode(&mut self, bytes: &mut Vec<u8>, last: bool, text: &mut String) -> bool {
        let (used, sound) = match &mut self.state {
            State::Other(decoder) => {
                // A byte becomes at most three, and the decoder may hold part of a character.
                let mut decoded = String::with_capacity(3 * bytes.len() + 16);
                let (result, used) =
                    decoder.decode_to_string_without_replacement(bytes, &mut decoded, last);
                self.append(&decoded, text);
                (used, result == DecoderResult::InputEmpty)
            }
            State::Undecided | State::Utf8 => {
                let (valid, sound) = valid_start(bytes, last);
                let is_open = !sound && matches!(self.state, State::Undecided);
                if is_open && is_legacy(bytes, self.named) {
                    let encoding = self.named.unwrap_or_else(|| guess_encoding(bytes));
                    self.guessed = self.named.is_none().then_some(encoding);
                    self.state = State::Other(encoding.new_decoder_without_bom_handling());
                    return self.decode(bytes, last, text);
                }
                if !valid.is_ascii() {
                    self.state = State::Utf8;
                }
                self.append(valid, text);
                (valid.len(), sound)
            }
        };
        bytes.drain(..used);
        sound
    }

    fn append(&mut self, decoded: &str, text: &mut String) {
        for (index, mut piece) in decoded.split('\r').enumerate() {
            if index > 0 {
                text.push('\n');
                self.after_return = true;
            }
            if !piece.is_empty() && std::mem::take(&mut self.after_return) {
                piece = piece.strip_prefix('\n').unwrap_or(piece);
            }
            text.push_str(piece);
        }
    }
}

/// The UTF-8 that `bytes` start with, and whether what follows it is only a character cut in two.
fn valid_start(bytes: &[u8], last: bool) -> (&str, bool) {
    match str::from_utf8(bytes) {
        Ok(valid) => (valid, true),
        Err(fault) => (
            str::from_utf8(&bytes[..fault.valid_up_to()]).unwrap_or(""),
            fault.error_len().is_none() && !last,
        ),
    }
}

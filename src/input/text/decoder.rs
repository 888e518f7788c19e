//! Bytes to text. Whatever a file's encoding and line endings, the readers see UTF-8 with line
//! feeds.

use encoding_rs::{DecoderResult, UTF_16BE, UTF_16LE, WINDOWS_1252};

enum Encoding {
    /// Nothing but ASCII so far, which UTF-8 and Windows-1252 share.
    Undecided,
    Utf8,
    Utf16(encoding_rs::Decoder),
    Windows1252 {
        /// The first word that it was needed for.
        word: String,
    },
}

pub(super) struct Decoder {
    encoding: Encoding,
    after_return: bool,
}

impl Decoder {
    /// For a file that starts with these bytes. `None` for UTF-32.
    pub(super) fn for_head(head: &[u8]) -> Option<Self> {
        let encoding = match head {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return None,
            [0xFF, 0xFE, ..] | [1..=255, 0, _, 0, ..] => Encoding::Utf16(UTF_16LE.new_decoder()),
            [0xFE, 0xFF, ..] | [0, 1..=255, 0, _, ..] => Encoding::Utf16(UTF_16BE.new_decoder()),
            _ => Encoding::Undecided,
        };
        Some(Self { encoding, after_return: false })
    }

    /// A word to show the user, if Windows-1252 had to be assumed.
    pub(super) fn legacy_word(&self) -> Option<&str> {
        match &self.encoding {
            Encoding::Windows1252 { word } => Some(word),
            _ => None,
        }
    }

    /// Moves what it can from `bytes` to `text`, and returns whether the rest may still turn out to
    /// be sound. `last` says that no more bytes follow.
    pub(super) fn decode(&mut self, bytes: &mut Vec<u8>, last: bool, text: &mut String) -> bool {
        let (used, sound) = match &mut self.encoding {
            Encoding::Utf16(decoder) => {
                // Two bytes become at most three, and the decoder may hold half a character.
                let mut decoded = String::with_capacity(2 * bytes.len() + 16);
                let (result, used) =
                    decoder.decode_to_string_without_replacement(bytes, &mut decoded, last);
                self.append(&decoded, text);
                (used, result == DecoderResult::InputEmpty)
            }
            Encoding::Windows1252 { .. } => (self.append_legacy(bytes, text), true),
            Encoding::Undecided | Encoding::Utf8 => self.append_utf8(bytes, last, text),
        };
        bytes.drain(..used);
        sound
    }

    fn append_utf8(&mut self, bytes: &[u8], last: bool, text: &mut String) -> (usize, bool) {
        let (valid, sound) = match str::from_utf8(bytes) {
            Ok(valid) => (valid, true),
            Err(fault) => (
                str::from_utf8(&bytes[..fault.valid_up_to()]).unwrap_or(""),
                fault.error_len().is_none() && !last,
            ),
        };
        if sound || matches!(self.encoding, Encoding::Utf8) || !is_legacy(bytes) {
            if !valid.is_ascii() {
                self.encoding = Encoding::Utf8;
            }
            self.append(valid, text);
            return (valid.len(), sound);
        }
        let mut words = bytes.split(|b| b.is_ascii() && !b.is_ascii_alphanumeric());
        let word = words.find(|word| !word.is_ascii()).unwrap_or_default();
        let word = WINDOWS_1252.decode_without_bom_handling(word).0.into();
        self.encoding = Encoding::Windows1252 { word };
        (self.append_legacy(bytes, text), true)
    }

    fn append_legacy(&mut self, bytes: &[u8], text: &mut String) -> usize {
        self.append(&WINDOWS_1252.decode_without_bom_handling(bytes).0, text);
        bytes.len()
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

/// Tells Windows-1252, in which a pair such as `É’` is valid UTF-8 by chance, from damaged UTF-8.
fn is_legacy(bytes: &[u8]) -> bool {
    /// Faults for each valid character. Files of two encodings joined together have fewer.
    const ODDS: usize = 4;
    let (mut valid, mut faults) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|letter| !letter.is_ascii()).count();
        faults += usize::from(!chunk.invalid().is_empty());
    }
    faults > ODDS * valid
}

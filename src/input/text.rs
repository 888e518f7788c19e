//! Bytes to text, a chunk at a time. Whatever the file's encoding and line endings, the readers
//! see UTF-8 with line feeds.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{DecoderResult, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::format;
use super::notes::{Notes, quoted};
use crate::error::{Error, Result, invalid};

/// Bytes read at once: few system calls, yet the chunk stays in the cache.
const CHUNK: usize = 1 << 17;

enum Encoding {
    /// Nothing but ASCII so far, which UTF-8 and Windows-1252 share.
    Undecided,
    Utf8,
    Utf16(encoding_rs::Decoder),
    Windows1252,
}

/// A window of decoded text that moves through a file.
pub(super) struct Text {
    name: String,
    source: Box<dyn Read>,
    encoding: Encoding,
    undecoded: Vec<u8>,
    exhausted: bool,
    after_return: bool,
    window: String,
    /// How much of the window has been consumed.
    at: usize,
    /// The line and column at which the window starts.
    origin: (usize, usize),
    /// The first word that Windows-1252 was needed for.
    legacy_word: Option<String>,
}

impl Text {
    /// Opens a file, or standard input for `-`, and decodes its first chunk.
    pub(super) fn open(path: &Path) -> Result<Self> {
        let mut name = path.display().to_string();
        let source: Box<dyn Read> = if path == Path::new("-") {
            name = "standard input".into();
            Box::new(io::stdin())
        } else if path.is_dir() {
            return Err(invalid!("{name} is a folder; name a GeoJSON or CSV file"));
        } else {
            Box::new(File::open(path).map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => invalid!("{name}: no such file; check the path"),
                _ => invalid!("{name} cannot be opened: {error}"),
            })?)
        };
        let mut text = Self {
            name,
            source,
            encoding: Encoding::Undecided,
            undecoded: Vec::new(),
            exhausted: false,
            after_return: false,
            window: String::new(),
            at: 0,
            origin: (1, 1),
            legacy_word: None,
        };
        text.read(CHUNK)?;
        if let Some(refusal) = format::refusal(path, &text.name, &text.undecoded) {
            return Err(refusal);
        }
        text.encoding = match text.undecoded[..] {
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
                return Err(invalid!("{} is in UTF-32; save it as UTF-8", text.name));
            }
            [0xFF, 0xFE, ..] | [1..=255, 0, _, 0, ..] => Encoding::Utf16(UTF_16LE.new_decoder()),
            [0xFE, 0xFF, ..] | [0, 1..=255, 0, _, ..] => Encoding::Utf16(UTF_16BE.new_decoder()),
            _ => Encoding::Undecided,
        };
        text.decode()?;
        // Tools that add a byte-order mark do not always look for the one that is there.
        text.window = text.window.trim_start_matches('\u{FEFF}').into();
        Ok(text)
    }

    /// The file's name for messages.
    pub(super) fn name(&self) -> &str {
        &self.name
    }

    /// The text that is decoded and not yet consumed.
    #[inline]
    pub(super) fn rest(&self) -> &str {
        &self.window[self.at..]
    }

    #[inline]
    pub(super) fn consume(&mut self, bytes: usize) {
        self.at += bytes;
    }

    /// Whether [`Text::rest`] runs to the end of the file.
    pub(super) fn is_complete(&self) -> bool {
        self.exhausted
    }

    /// Whether it starts as JSON does. A CSV's title may start with a bracket too.
    pub(super) fn is_json(&self) -> bool {
        let mut signs = self.rest().chars().filter(|&c| !c.is_whitespace() && c != '\x1E');
        matches!((signs.next(), signs.next()), (Some('{'), _) | (Some('['), Some('{' | '[' | ']')))
    }

    /// Reads on, unless the file has ended. It at least doubles what is unconsumed, so a reader
    /// may scan a long record again each time and still take linear time.
    pub(super) fn extend(&mut self) -> Result<bool> {
        if self.exhausted {
            return Ok(false);
        }
        self.origin = self.position(self.at);
        self.window.drain(..self.at);
        self.at = 0;
        self.read(CHUNK.max(self.window.len()))?;
        self.decode()?;
        Ok(true)
    }

    /// `tracts.geojson, line 3, column 17`, for the next character.
    pub(super) fn place(&self) -> String {
        self.place_of(self.at)
    }

    /// Says so if the encoding had to be guessed.
    pub(super) fn report(&self, notes: &mut Notes) {
        if let Some(word) = &self.legacy_word {
            notes.notices.push(format!(
                "{} is not UTF-8, so it was read as Windows-1252; if {} looks wrong, save the \
                 file as UTF-8",
                self.name,
                quoted(word)
            ));
        }
    }

    fn place_of(&self, offset: usize) -> String {
        let (line, column) = self.position(offset);
        format!("{}, line {line}, column {column}", self.name)
    }

    fn position(&self, offset: usize) -> (usize, usize) {
        let (line, column) = self.origin;
        let before = &self.window[..offset];
        match before.rsplit_once('\n') {
            Some((_, last)) => {
                (line + before.bytes().filter(|&b| b == b'\n').count(), 1 + last.chars().count())
            }
            None => (line, column + before.chars().count()),
        }
    }

    fn read(&mut self, bytes: usize) -> Result<()> {
        let read = (&mut self.source).take(bytes as u64).read_to_end(&mut self.undecoded);
        let read = read.map_err(|e| Error::Failed(format!("{} cannot be read: {e}", self.name)))?;
        self.exhausted = read < bytes;
        Ok(())
    }

    fn decode(&mut self) -> Result<()> {
        let mut bytes = std::mem::take(&mut self.undecoded);
        let start = self.window.len();
        let (used, sound) = match &mut self.encoding {
            Encoding::Utf16(decoder) => {
                // Two bytes become at most three, and the decoder may hold half a character.
                let mut text = String::with_capacity(2 * bytes.len() + 16);
                let (result, used) =
                    decoder.decode_to_string_without_replacement(&bytes, &mut text, self.exhausted);
                self.append(&text);
                (used, result == DecoderResult::InputEmpty)
            }
            Encoding::Windows1252 => (self.append_legacy(&bytes), true),
            Encoding::Undecided | Encoding::Utf8 => self.append_utf8(&bytes),
        };
        bytes.drain(..used);
        self.undecoded = bytes;

        if let Some(offset) = self.window[start..].find('\0') {
            return Err(invalid!(
                "{}: found a zero byte, so the file is damaged or is not text; export it again \
                 as GeoJSON or CSV",
                self.place_of(start + offset)
            ));
        }
        if !sound {
            return Err(invalid!(
                "{}: a character is cut short, or in another encoding than the rest of the file; \
                 export the file again as UTF-8",
                self.place_of(self.window.len())
            ));
        }
        // The end-of-file mark of DOS, which `copy a+b` still appends.
        if self.exhausted && self.rest().ends_with('\x1A') {
            self.window.pop();
        }
        Ok(())
    }

    /// Returns the bytes used, and whether the others can still turn out to be sound.
    fn append_utf8(&mut self, bytes: &[u8]) -> (usize, bool) {
        let (text, fault) = match str::from_utf8(bytes) {
            Ok(text) => (text, None),
            Err(fault) => {
                (str::from_utf8(&bytes[..fault.valid_up_to()]).unwrap_or(""), Some(fault))
            }
        };
        let sound = fault.is_none_or(|fault| fault.error_len().is_none() && !self.exhausted);
        if sound || matches!(self.encoding, Encoding::Utf8) || !is_legacy(bytes) {
            if !text.is_ascii() {
                self.encoding = Encoding::Utf8;
            }
            self.append(text);
            return (text.len(), sound);
        }
        self.encoding = Encoding::Windows1252;
        let word =
            bytes.split(|b| b.is_ascii() && !b.is_ascii_alphanumeric()).find(|w| !w.is_ascii());
        self.legacy_word = word.map(|word| WINDOWS_1252.decode_without_bom_handling(word).0.into());
        (self.append_legacy(bytes), true)
    }

    fn append_legacy(&mut self, bytes: &[u8]) -> usize {
        self.append(&WINDOWS_1252.decode_without_bom_handling(bytes).0);
        bytes.len()
    }

    fn append(&mut self, text: &str) {
        for (index, mut piece) in text.split('\r').enumerate() {
            if index > 0 {
                self.window.push('\n');
                self.after_return = true;
            }
            if !piece.is_empty() && std::mem::take(&mut self.after_return) {
                piece = piece.strip_prefix('\n').unwrap_or(piece);
            }
            self.window.push_str(piece);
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

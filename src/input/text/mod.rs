//! A file's text, a chunk at a time, with the line and column for messages.

mod decoder;
mod guess;

use std::io::Read;

use self::decoder::Decoder;
pub(super) use self::guess::guess_encoding;
use super::formats::{encoding, unreadable};
use super::notes::{Notes, quoted};
use crate::error::{Result, invalid};

/// Bytes read at once: few system calls, yet the chunk stays in the cache.
const CHUNK: usize = 1 << 17;

/// A window of decoded text that moves through a file.
pub(super) struct Text {
    name: String,
    source: Box<dyn Read>,
    decoder: Decoder,
    undecoded: Vec<u8>,
    exhausted: bool,
    window: String,
    /// How much of the window has been consumed.
    at: usize,
    /// The line and column at which the window starts.
    origin: (usize, usize),
    /// The first chunk, while its encoding is a guess that may be taken back.
    head: Vec<u8>,
    /// The first word that a guessed encoding was needed for.
    sample: Option<String>,
    is_sheet: bool,
}

impl Text {
    /// Decodes the first chunk. `encoding` is the label that the user gave, if any.
    pub(super) fn new(
        name: String,
        mut source: Box<dyn Read>,
        encoding: Option<&str>,
    ) -> Result<Self> {
        let named = encoding.map(encoding::named).transpose()?;
        let mut undecoded = Vec::new();
        let exhausted = read(&mut source, &name, CHUNK, &mut undecoded)?;
        let decoder = Decoder::for_head(&undecoded, named)
            .ok_or_else(|| invalid!("{name} is in UTF-32; save it as UTF-8"))?;
        let mut text = Self {
            name,
            source,
            decoder,
            head: undecoded.clone(),
            undecoded,
            exhausted,
            window: String::new(),
            at: 0,
            origin: (1, 1),
            sample: None,
            is_sheet: false,
        };
        text.decode()?;
        // Tools that add a byte-order mark do not always look for the one that is there.
        text.window = text.window.trim_start_matches('\u{FEFF}').into();
        Ok(text)
    }

    /// The cells of a sheet as UTF-8, with commas between them and decimal points.
    pub(super) fn from_sheet(name: String, csv: Vec<u8>) -> Result<Self> {
        let text = Self::new(name, Box::new(std::io::Cursor::new(csv)), Some("utf-8"))?;
        Ok(Self { is_sheet: true, ..text })
    }

    pub(super) fn is_sheet(&self) -> bool {
        self.is_sheet
    }

    /// Guesses the encoding again, given `names` that the user expects in the file. A few words
    /// are too little for statistics, but only the right encoding spells a name as it was typed.
    pub(super) fn expect_names(&mut self, names: &[&str]) -> Result<()> {
        let Some(guessed) = self.decoder.guessed().filter(|_| self.at == 0) else { return Ok(()) };
        let Some(better) = guess::spelling_most(names, &self.head, guessed) else { return Ok(()) };
        self.decoder = Decoder::guessing(better);
        self.undecoded = std::mem::take(&mut self.head);
        self.window.clear();
        self.sample = None;
        self.decode()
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
        self.head = Vec::new();
        self.origin = self.position(self.at);
        self.window.drain(..self.at);
        self.at = 0;
        let bytes = CHUNK.max(self.window.len());
        self.exhausted = read(&mut self.source, &self.name, bytes, &mut self.undecoded)?;
        self.decode()?;
        Ok(true)
    }

    /// `tracts.geojson, line 3, column 17`, for the next character.
    pub(super) fn place(&self) -> String {
        self.place_of(self.at)
    }

    /// Says so if the encoding had to be guessed.
    pub(super) fn report(&self, notes: &mut Notes) {
        if let Some((encoding, word)) = self.decoder.guessed().zip(self.sample.as_ref()) {
            notes.notices.push(format!(
                "{} is not UTF-8, so it was read as {}; if {} looks wrong, name the right \
                 encoding with --encoding, or save the file as UTF-8",
                self.name,
                encoding.name().replace("windows", "Windows"),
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

    fn decode(&mut self) -> Result<()> {
        let start = self.window.len();
        let sound = self.decoder.decode(&mut self.undecoded, self.exhausted, &mut self.window);
        if let Some(offset) = self.window[start..].find('\0') {
            return Err(invalid!(
                "{}: found a zero byte, so the file is damaged or is not text; export it again \
                 as GeoJSON or CSV",
                self.place_of(start + offset)
            ));
        }
        if let Some(encoding) = self.decoder.legacy().filter(|_| !sound) {
            return Err(invalid!(
                "{}: a character is cut short, or is not {}; name the file's encoding with \
                 --encoding, or export it again as UTF-8",
                self.place_of(self.window.len()),
                encoding.name()
            ));
        }
        if self.sample.is_none() && self.decoder.guessed().is_some() {
            let is_gap = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric();
            let word = self.window[start..].split(is_gap).find(|word| !word.is_ascii());
            self.sample = word.map(String::from);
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
}

/// Appends so many bytes to `buffer`, and returns whether the source ended first.
fn read(source: &mut dyn Read, name: &str, bytes: usize, buffer: &mut Vec<u8>) -> Result<bool> {
    let read = source.take(bytes as u64).read_to_end(buffer);
    Ok(read.map_err(|error| unreadable(name, error))? < bytes)
}

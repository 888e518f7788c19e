//! A streaming JSON scanner.
//!
//! `serde_json` would hold a value of any length in memory before we could refuse it, and rejects
//! the `NaN` that Python and GDAL write. This scanner copies values without their white space, so
//! that numbers keep every digit.

use super::tokens::{is_number, plain_string};
use crate::error::{Error, Result, invalid};
use crate::input::limits::{self, MEGABYTE};
use crate::input::notes::quoted;
use crate::input::text::Text;
use crate::input::value::{NOT_FINITE, unquoted};

/// Separates the features of a GeoJSON text sequence (RFC 8142).
const RECORD_SEPARATOR: u8 = 0x1E;

pub(super) struct Json<'a> {
    text: &'a mut Text,
    depth: usize,
    /// Buffers for the names of members, kept so that no feature allocates.
    spare: Vec<String>,
}

/// Where a value's text goes, and how long it may get. With no limit it is thrown away.
struct Sink<'a> {
    text: &'a mut String,
    limit: Option<usize>,
}

impl<'a> Json<'a> {
    pub(super) fn new(text: &'a mut Text) -> Self {
        Self::at_depth(text, 0)
    }

    /// For a text that was cut from within so many objects and arrays.
    pub(super) fn at_depth(text: &'a mut Text, depth: usize) -> Self {
        Self { text, depth, spare: Vec::new() }
    }

    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    /// At least so many of the next `bytes`, unless the file ends first.
    pub(super) fn ahead(&mut self, bytes: usize) -> Result<&str> {
        while self.text.rest().len() < bytes && self.text.extend()? {}
        Ok(self.text.rest())
    }

    /// Passes over `bytes` that were read another way.
    pub(super) fn pass(&mut self, bytes: usize) {
        self.text.consume(bytes);
    }

    /// The file, line and column of the next character.
    pub(super) fn place(&self) -> String {
        self.text.place()
    }

    /// The next byte that is not white space, or `None` at the end of the file.
    #[inline]
    pub(super) fn peek(&mut self) -> Result<Option<u8>> {
        match self.text.rest().as_bytes().first() {
            Some(&next) if next > b' ' => Ok(Some(next)),
            _ => self.peek_past_blanks(),
        }
    }

    fn peek_past_blanks(&mut self) -> Result<Option<u8>> {
        loop {
            let rest = self.text.rest().as_bytes();
            let blank = |b: &u8| matches!(*b, b' ' | b'\n' | b'\t' | RECORD_SEPARATOR);
            let blanks = rest.iter().take_while(|b| blank(b)).count();
            let next = rest.get(blanks).copied();
            self.text.consume(blanks);
            if next.is_some() || !self.text.extend()? {
                return Ok(next);
            }
        }
    }

    /// Reads an object. `member` gets each name, and must consume its value.
    pub(super) fn object(
        &mut self,
        mut member: impl FnMut(&mut Self, &str) -> Result<()>,
    ) -> Result<()> {
        let mut name = self.spare.pop().unwrap_or_default();
        self.sequence(b'{', b'}', |json| {
            name.clear();
            json.peek()?;
            let rest = json.text.rest();
            if let Some(length) = plain_string(rest).filter(|&end| rest[end..].starts_with(':')) {
                name.push_str(&rest[1..length - 1]);
                json.text.consume(length + 1);
                return member(json, &name);
            }
            json.name(&mut Sink { text: &mut name, limit: Some(limits::VALUE) })?;
            member(json, &unquoted(&name))
        })?;
        self.spare.push(name);
        Ok(())
    }

    /// Reads an array. `element` must consume one value.
    pub(super) fn array(&mut self, element: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.sequence(b'[', b']', element)
    }

    /// Puts the next value, of at most `limit` bytes, in `text`.
    pub(super) fn copy(&mut self, text: &mut String, limit: usize) -> Result<()> {
        text.clear();
        self.value(&mut Sink { text, limit: Some(limit) }, true)
    }

    /// Checks the next value and passes over it, however long it is.
    pub(super) fn skip(&mut self) -> Result<()> {
        self.value(&mut Sink { text: &mut String::new(), limit: None }, true)
    }

    /// The error for finding something other than what was `expected`.
    pub(super) fn unexpected(&self, expected: &str) -> Error {
        match self.text.rest().lines().next() {
            None => self.cut_short(),
            Some(found) => invalid!(
                "{}: expected {expected} but found {}; this is not valid GeoJSON, so mend it \
                 there or export the layer again",
                self.place(),
                quoted(&found.chars().take(20).collect::<String>())
            ),
        }
    }

    fn cut_short(&self) -> Error {
        invalid!("{}: the file is cut short here; export or download it again", self.place())
    }

    #[inline]
    pub(super) fn eat(&mut self, sign: u8) -> Result<bool> {
        let found = self.peek()? == Some(sign);
        self.text.consume(found.into());
        Ok(found)
    }

    fn sequence(
        &mut self,
        open: u8,
        close: u8,
        mut item: impl FnMut(&mut Self) -> Result<()>,
    ) -> Result<()> {
        if !self.eat(open)? {
            return Err(self.unexpected(&format!("'{}'", char::from(open))));
        }
        if self.depth == limits::NESTING {
            return Err(invalid!(
                "{}: the nesting is deeper than the limit of {} levels; flatten or drop this value",
                self.place(),
                limits::NESTING
            ));
        }
        self.depth += 1;
        if !self.eat(close)? {
            item(self)?;
            while self.eat(b',')? {
                item(self)?;
            }
            if !self.eat(close)? {
                return Err(self.unexpected(&format!("',' or '{}'", char::from(close))));
            }
        }
        self.depth -= 1;
        Ok(())
    }

    /// A member's name and the colon after it.
    fn name(&mut self, sink: &mut Sink) -> Result<()> {
        if self.peek()? != Some(b'"') {
            return Err(self.unexpected("a name in double quotes"));
        }
        self.string(sink)?;
        if self.eat(b':')? { Ok(()) } else { Err(self.unexpected("':'")) }
    }

    /// `NaN` and the infinities are kept where they are the `whole` value, so that a demand can be
    /// refused for them. Inside another value they become null.
    fn value(&mut self, sink: &mut Sink, whole: bool) -> Result<()> {
        match self.peek()? {
            Some(b'"') => self.string(sink)?,
            Some(open @ (b'{' | b'[')) => {
                let close = if open == b'{' { b'}' } else { b']' };
                sink.text.push(open.into());
                let mut separator = "";
                self.sequence(open, close, |json| {
                    sink.text.push_str(std::mem::replace(&mut separator, ","));
                    if open == b'{' {
                        json.name(sink)?;
                        sink.text.push(':');
                    }
                    json.value(sink, false)
                })?;
                sink.text.push(close.into());
            }
            _ => self.word(sink, whole)?,
        }
        self.check(sink)
    }

    /// Reads a number or a literal.
    fn word(&mut self, sink: &mut Sink, whole: bool) -> Result<()> {
        let length = loop {
            let rest = self.text.rest();
            let in_word = |b: &u8| b.is_ascii_alphanumeric() || matches!(b, b'-' | b'+' | b'.');
            let length = rest.bytes().take_while(in_word).count();
            if length > limits::VALUE {
                return Err(self.too_long(limits::VALUE));
            } else if length < rest.len() {
                break length;
            } else if !self.text.extend()? {
                self.text.consume(length);
                return Err(self.cut_short());
            }
        };
        let word = &self.text.rest()[..length];
        if is_number(word) || ["null", "true", "false"].contains(&word) {
            sink.text.push_str(word);
        } else if NOT_FINITE.contains(&word) {
            sink.text.push_str(if whole { word } else { "null" });
        } else {
            return Err(self.unexpected("a value"));
        }
        self.text.consume(length);
        Ok(())
    }

    fn string(&mut self, sink: &mut Sink) -> Result<()> {
        if let Some(length) = plain_string(self.text.rest()) {
            sink.text.push_str(&self.text.rest()[..length]);
            self.text.consume(length);
            return Ok(());
        }
        sink.text.push('"');
        self.text.consume(1);
        loop {
            let rest = self.text.rest();
            let plain = rest.bytes().take_while(|&b| b != b'"' && b != b'\\' && b >= b' ').count();
            let next = rest.as_bytes().get(plain).copied();
            sink.text.push_str(&rest[..plain]);
            self.text.consume(plain);
            self.check(sink)?;
            match next {
                Some(b'"') => {
                    sink.text.push('"');
                    self.text.consume(1);
                    return Ok(());
                }
                Some(b'\\') => self.escape(sink)?,
                Some(b'\n') => {
                    return Err(invalid!(
                        "{}: the line ends inside a text, so a quote is missing or the file is cut \
                         short; mend it there or export the layer again",
                        self.place()
                    ));
                }
                Some(control) => {
                    sink.text.push_str(&format!("\\u{control:04x}"));
                    self.text.consume(1);
                }
                None if self.text.extend()? => {}
                None => return Err(self.cut_short()),
            }
        }
    }

    fn escape(&mut self, sink: &mut Sink) -> Result<()> {
        const LONGEST: usize = r"\u0000".len();
        while self.text.rest().len() < LONGEST && self.text.extend()? {}
        let rest = self.text.rest();
        let length = match rest.as_bytes()[1..] {
            [b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't', ..] => 2,
            [b'u', a, b, c, d, ..] if [a, b, c, d].iter().all(u8::is_ascii_hexdigit) => LONGEST,
            _ if rest.len() < LONGEST => return Err(self.cut_short()),
            _ => return Err(self.unexpected(r"an escape such as \\ or \n")),
        };
        sink.text.push_str(&rest[..length]);
        self.text.consume(length);
        Ok(())
    }

    #[inline]
    fn check(&self, sink: &mut Sink) -> Result<()> {
        match sink.limit {
            Some(limit) if sink.text.len() > limit => return Err(self.too_long(limit)),
            Some(_) => {}
            None => sink.text.clear(),
        }
        Ok(())
    }

    pub(super) fn too_long(&self, limit: usize) -> Error {
        invalid!(
            "{}: a value is longer than the limit of {} MB; drop the field, or simplify the \
             geometry",
            self.place(),
            limit / MEGABYTE
        )
    }
}

//! XML as a stream of elements and text, with a limit on how much of it is held at once.

use std::io::{self, BufReader, Read, Take};

use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::faults::{damaged, unreadable};
use crate::error::{Error, Result, invalid};
use crate::input::limits::{self, MEGABYTE};

/// An element with all that is in it. Names have no namespace prefix.
#[derive(Default)]
pub(super) struct Element {
    pub(super) name: String,
    attributes: Vec<(String, String)>,
    pub(super) text: String,
    pub(super) children: Vec<Element>,
}

impl Element {
    pub(super) fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(own, _)| own == name).map(|(_, value)| value.as_str())
    }

    pub(super) fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> + Clone {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The trimmed text of the first child of this name.
    pub(super) fn text_of(&self, name: &str) -> Option<&str> {
        self.children.iter().find(|child| child.name == name).map(|child| child.text.trim())
    }

    /// Reads a short document whole.
    pub(super) fn parse(name: &str, source: impl Read) -> Result<Self> {
        let mut xml = Xml::new(name, source);
        let root = xml.next_child()?.ok_or_else(|| damaged(name, "it holds no XML"))?;
        xml.fill(root)
    }
}

pub(super) struct Xml<R> {
    name: String,
    reader: quick_xml::Reader<BufReader<Take<R>>>,
    buffer: Vec<u8>,
    depth: usize,
}

enum Step {
    Start(Element),
    End,
    Text,
}

impl<R: Read> Xml<R> {
    /// `source` is UTF-8, whatever it declares.
    pub(super) fn new(name: &str, source: R) -> Self {
        let mut reader = quick_xml::Reader::from_reader(BufReader::new(source.take(0)));
        reader.config_mut().expand_empty_elements = true;
        // Hand-made files have names such as "Food & Wine".
        reader.config_mut().allow_dangling_amp = true;
        Self { name: name.into(), reader, buffer: Vec::new(), depth: 0 }
    }

    /// Enters the next element, still empty, or leaves the current one and returns `None`.
    pub(super) fn next_child(&mut self) -> Result<Option<Element>> {
        loop {
            self.reader.get_mut().get_mut().set_limit(limits::GEOMETRY as u64);
            match self.step(&mut String::new())? {
                Step::Start(element) => return Ok(Some(element)),
                Step::End => return Ok(None),
                Step::Text => {}
            }
        }
    }

    /// Reads to the end of the element just entered.
    pub(super) fn fill(&mut self, element: Element) -> Result<Element> {
        self.fill_counting(element, &mut 0)
    }

    fn fill_counting(&mut self, mut element: Element, count: &mut usize) -> Result<Element> {
        /// Elements in one feature: each takes far more memory than its few bytes of text.
        const ELEMENTS: usize = 500_000;
        *count += 1;
        if *count > ELEMENTS {
            return Err(self.too_long());
        }
        loop {
            match self.step(&mut element.text)? {
                Step::Start(child) => element.children.push(self.fill_counting(child, count)?),
                Step::End => return Ok(element),
                Step::Text => {}
            }
        }
    }

    /// Passes over the rest of the element just entered, however long it is.
    pub(super) fn skip(&mut self) -> Result<()> {
        while self.next_child()?.is_some() {
            self.skip()?;
        }
        Ok(())
    }

    fn step(&mut self, text: &mut String) -> Result<Step> {
        self.buffer.clear();
        let event = self.reader.read_event_into(&mut self.buffer);
        match event {
            Ok(Event::Start(_)) if self.depth == limits::NESTING => {
                let levels = limits::NESTING;
                return Err(invalid!("{} is nested past the limit of {levels} levels", self.name));
            }
            Ok(Event::Start(start)) => {
                self.depth += 1;
                return Ok(Step::Start(element(&start)));
            }
            Ok(Event::End(_)) => {
                self.depth = self.depth.saturating_sub(1);
                return Ok(Step::End);
            }
            Ok(Event::Text(piece)) => text.push_str(&piece),
            Ok(Event::CData(piece)) => text.push_str(&piece),
            Ok(Event::GeneralRef(name)) => text.push_str(&unescaped(&format!("&{};", &*name))),
            Ok(Event::Eof) | Err(_) if self.reader.get_ref().get_ref().limit() == 0 => {
                return Err(self.too_long());
            }
            Ok(Event::Eof) if self.depth == 0 => return Ok(Step::End),
            Ok(Event::Eof) => return Err(damaged(&self.name, "it ends too soon")),
            Ok(_) => {}
            Err(quick_xml::Error::Io(error)) => {
                let error = std::sync::Arc::into_inner(error);
                return Err(unreadable(&self.name, error.unwrap_or(io::ErrorKind::Other.into())));
            }
            Err(error) => {
                let place = format!("{}, byte {}", self.name, self.reader.error_position());
                return Err(damaged(&place, error));
            }
        }
        Ok(Step::Text)
    }

    fn too_long(&self) -> Error {
        invalid!(
            "{}: a feature is longer than the limit of {} MB; simplify its geometry",
            self.name,
            limits::GEOMETRY / MEGABYTE
        )
    }
}

fn element(start: &BytesStart) -> Element {
    let mut attributes = start.attributes();
    let attributes = attributes.with_checks(false).map_while(|attribute| {
        let attribute = attribute.ok()?;
        Some((attribute.key.local_name().into_inner().into(), unescaped(&attribute.value)))
    });
    let name = start.local_name().into_inner().into();
    Element { name, attributes: attributes.collect(), ..Element::default() }
}

/// An entity that XML itself does not define stays as it is written.
pub(super) fn unescaped(text: &str) -> String {
    unescape(text).unwrap_or(text.into()).into()
}

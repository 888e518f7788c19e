//! OpenStreetMap's XML, as its website, Overpass and JOSM write it.

use std::fs::File;
use std::io::BufReader;
use std::path::Path;

use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::damaged;
use super::extract::{Block, Extract, Filter};
use super::tags::{Key, Tags};
use crate::error::{Result, invalid};
use crate::input::quoted;

/// Elements in a block.
const BLOCK: usize = 100_000;

/// The end of a sentence that has named the file and the place.
type Parsed<T> = std::result::Result<T, String>;

pub(super) fn read(path: &Path, filter: &Filter, extract: &mut Extract) -> Result<()> {
    let file =
        File::open(path).map_err(|error| invalid!("{} cannot be read: {error}", path.display()))?;
    let mut reader = Reader::from_reader(BufReader::new(file));
    reader.config_mut().expand_empty_elements = true;
    let (mut buffer, mut block, mut count) = (Vec::new(), Block::default(), 0);
    let (mut element, mut is_remark) = (Element::default(), false);
    loop {
        let offset = reader.buffer_position();
        let fault = |cause: String| damaged(path, format!("at byte {offset}, {cause}"));
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(|error| fault(error.to_string()))? {
            Event::Start(start) => {
                is_remark = start.name().0 == "remark";
                element.read(&start).map_err(fault)?;
            }
            // Overpass closes a file properly even when it gave up halfway.
            Event::Text(text) if is_remark && text.contains("error") => {
                return Err(damaged(path, format!("Overpass says {}", quoted(text.trim()))));
            }
            Event::End(end) => match end.name().0 {
                "osm" => break,
                name @ ("node" | "way" | "relation") => {
                    std::mem::take(&mut element).add_to(&mut block, name, filter);
                    count += 1;
                    if count % BLOCK == 0 {
                        extract.add(vec![std::mem::take(&mut block)]);
                    }
                }
                _ => {}
            },
            Event::Eof => return Err(fault("it ends before </osm>".into())),
            _ => {}
        }
    }
    extract.add(vec![block]);
    Ok(())
}

/// The node or way that is being read.
#[derive(Default)]
struct Element {
    own: Attributes,
    tags: Vec<(Key, String)>,
    nodes: Vec<Attributes>,
}

impl Element {
    fn read(&mut self, start: &BytesStart) -> Parsed<()> {
        match start.name().0 {
            "node" | "way" => {
                *self = Self { own: Attributes::read(start, "id")?, ..Self::default() }
            }
            // In a relation, Overpass writes positions that have no id.
            "nd" if self.own.id.is_some() => self.nodes.push(Attributes::read(start, "ref")?),
            "tag" => {
                let value = |name| start.try_get_attribute(name).map_err(|error| error.to_string());
                if let Some(key) = value("k")?.and_then(|key| Key::named(key.value.as_bytes()))
                    && let Some(text) = value("v")?
                {
                    self.tags.push((key, text.value.into_owned()));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn add_to(self, block: &mut Block, name: &str, filter: &Filter) {
        let Some(id) = self.own.id.filter(|_| !self.own.is_deleted) else { return };
        let tags: Tags = self.tags.iter().map(|(key, value)| (*key, value.as_str())).collect();
        if name == "way" {
            if block.add_way(filter, id, &tags, self.nodes.iter().filter_map(|node| node.id)) {
                for (id, at) in self.nodes.iter().filter_map(|node| node.id.zip(node.position())) {
                    block.add_node(filter, id, at, || None);
                }
            }
        } else if let Some(position) = self.own.position() {
            block.add_node(filter, id, position, || Some(tags));
        }
    }
}

#[derive(Default)]
struct Attributes {
    id: Option<i64>,
    longitude: Option<i32>,
    latitude: Option<i32>,
    is_deleted: bool,
}

impl Attributes {
    fn read(start: &BytesStart, id_name: &str) -> Parsed<Self> {
        let mut found = Self::default();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| error.to_string())?;
            let (name, value) = (attribute.key.0, attribute.value.trim());
            let wrong = || format!("{name} is {}", quoted(value));
            let units = |most: f64| match value.parse::<f64>() {
                Ok(degrees) if degrees.abs() <= most => Ok(Some((degrees * 1e7).round() as i32)),
                _ => Err(wrong()),
            };
            match name {
                "lon" => found.longitude = units(180.0)?,
                "lat" => found.latitude = units(90.0)?,
                "action" => found.is_deleted |= value == "delete",
                "visible" => found.is_deleted |= value == "false",
                _ if name == id_name => found.id = Some(value.parse().map_err(|_| wrong())?),
                _ => {}
            }
        }
        match found.id {
            Some(_) => Ok(found),
            None => Err(format!("<{}> has no {id_name}", start.name().0)),
        }
    }

    fn position(&self) -> Option<[i32; 2]> {
        Some([self.longitude?, self.latitude?])
    }
}

//! KML. Each folder of placemarks is a layer, as in GDAL and QGIS.

mod geometry;
mod values;

use std::io::{self, Read};

use self::values::Schemas;
use super::file::InputFile;
use super::records::Records;
use super::request::{Offer, Purpose, Request};
use super::xml::{Element, Xml};
use crate::error::{Result, invalid};
use crate::geography::crs::Crs;
use crate::input::features::{Features, Shape};
use crate::input::limits;
use crate::input::names::folded;
use crate::input::notes::{Notes, quoted};
use crate::input::text::Text;

/// Names every folder at once.
const ALL: &str = "/";

pub(super) fn is_kml(head: &[u8]) -> bool {
    let head = start_of(head);
    head.starts_with('<') && ["<kml", ":kml", "<Placemark"].iter().any(|tag| head.contains(tag))
}

/// Whether a short file only points to others.
pub(super) fn has_only_links(head: &[u8]) -> bool {
    let head = String::from_utf8_lossy(head);
    head.contains("NetworkLink>") && head.contains("</kml>") && !head.contains("Placemark>")
}

/// The ASCII of a file's first lines, in UTF-8 or UTF-16.
fn start_of(head: &[u8]) -> String {
    let ascii = head.iter().take(4096).filter(|byte| (1..0x80).contains(*byte));
    ascii.map(|&byte| char::from(byte)).skip_while(char::is_ascii_whitespace).collect()
}

pub(super) fn read(file: InputFile, request: &Request, notes: &mut Notes) -> Result<Features> {
    let (name, stem, start) = (file.name.clone(), file.stem(), start_of(&file.head));
    let encoding = request.encoding.or(declared_encoding(&start));
    let mut text = Text::new(name.clone(), file.into_stream(), encoding)?;
    let mut reader = Reader {
        name: &name,
        request,
        schemas: Schemas::default(),
        folders: Vec::new(),
        layers: Vec::new(),
        links: 0,
    };
    reader.folder(&mut Xml::new(&name, Decoded(&mut text)), &stem, request.layer == Some(ALL))?;
    text.report(notes);

    let Reader { folders, mut layers, links, .. } = reader;
    if links > 0 && folders.is_empty() {
        return Err(invalid!(
            "{name} only links to data elsewhere (a NetworkLink); export the data itself. In \
             Google My Maps, untick \"Keep data up to date\""
        ));
    }
    if links > 0 {
        notes.warnings.push(format!(
            "{name} also links to data elsewhere (a NetworkLink), which is left out"
        ));
    }
    let index = match request.layer {
        Some(_) if !layers.is_empty() => 0,
        _ => (request.choose(&name, "folder", &folders, notes)).map_err(|error| {
            match request.layer {
                None if folders.len() > 1 => {
                    invalid!("{error}, or take them all by the name {}", quoted(ALL))
                }
                _ => error,
            }
        })?,
    };
    Ok(layers.swap_remove(index).finish(Some(Crs::wgs84())))
}

/// The encoding in `<?xml ... ?>`. Unicode needs no label, and is often claimed falsely.
fn declared_encoding(start: &str) -> Option<&str> {
    let declaration = start.strip_prefix("<?xml")?.split_once("?>")?.0;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    let is_legacy = !label.to_lowercase().starts_with("utf");
    (is_legacy && super::encoding::of_label(label).is_some()).then_some(label)
}

struct Reader<'a> {
    name: &'a str,
    request: &'a Request<'a>,
    schemas: Schemas,
    /// The folders that hold placemarks.
    folders: Vec<Offer>,
    /// Their features or, if a folder was named, only those within it.
    layers: Vec<Records>,
    links: usize,
}

impl Reader<'_> {
    /// Reads the rest of a folder, which has its parent's name until it gives its own. `is_wanted`
    /// says that it lies in the folder that was named.
    fn folder(
        &mut self,
        xml: &mut Xml<impl Read>,
        parent: &str,
        mut is_wanted: bool,
    ) -> Result<()> {
        let (mut name, mut index) = (parent.to_owned(), None);
        while let Some(element) = xml.next_child()? {
            match element.name.as_str() {
                "kml" | "Document" | "Folder" => self.folder(xml, &name, is_wanted)?,
                "name" => {
                    name = xml.fill(element)?.text.trim().into();
                    is_wanted |= self.is_named(&name);
                }
                "Schema" => self.schemas.add(&xml.fill(element)?),
                "Placemark" => {
                    let placemark = xml.fill(element)?;
                    let index = *index.get_or_insert_with(|| {
                        is_wanted |= self.is_named(&name);
                        let holds = geometry::holds(&placemark);
                        self.folders.push(Offer { name: name.clone(), holds });
                        self.folders.len() - 1
                    });
                    if self.folders[index].holds != geometry::holds(&placemark) {
                        self.folders[index].holds = None;
                    }
                    match self.request.layer {
                        None => self.add(&placemark, index, &name)?,
                        Some(_) if is_wanted => self.add(&placemark, 0, &name)?,
                        Some(_) => {}
                    }
                }
                other => {
                    self.links += usize::from(other == "NetworkLink");
                    xml.skip()?;
                }
            }
        }
        Ok(())
    }

    fn is_named(&self, folder: &str) -> bool {
        self.request.layer.is_some_and(|wanted| folded(wanted) == folded(folder))
    }

    fn add(&mut self, placemark: &Element, layer: usize, folder: &str) -> Result<()> {
        if layer == self.layers.len() {
            limits::push(&mut self.layers, Records::new(self.name))?;
        }
        let records = &mut self.layers[layer];
        self.schemas.set_values(placemark, folder, records)?;
        records.end(|shapes| match self.request.purpose {
            Purpose::Table => shapes.push(Shape::Missing),
            _ => geometry::of(placemark)?.push_to(shapes),
        })
    }
}

/// Decoded text as UTF-8 bytes.
struct Decoded<'a>(&'a mut Text);

impl Read for Decoded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.0.rest().is_empty() && self.0.extend().map_err(io::Error::other)? {}
        let rest = self.0.rest();
        let mut count = rest.len().min(buffer.len());
        while !rest.is_char_boundary(count) {
            count -= 1;
        }
        buffer[..count].copy_from_slice(&rest.as_bytes()[..count]);
        self.0.consume(count);
        Ok(count)
    }
}

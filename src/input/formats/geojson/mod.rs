//! GeoJSON, read as a stream: a collection, a lone feature, a list of features or one a line.

mod ahead;
mod crs_member;
pub(in crate::input) mod geometry;
mod json;
mod tokens;

use self::crs_member::CrsMembers;
use self::json::Json;
use super::faults::at;
use super::foreign;
use super::request::{Purpose, Request};
use crate::error::{Result, invalid};
use crate::input::features::{Features, Shape, Shapes};
use crate::input::limits;
use crate::input::notes::{Notes, quoted};
use crate::input::strings::Strings;
use crate::input::table::Table;
use crate::input::text::Text;
use crate::input::value::unquoted;

pub(super) fn read(text: &mut Text, request: &Request, notes: &mut Notes) -> Result<Features> {
    let mut reader = Reader::new(text.name(), request);
    let mut json = Json::new(text);
    while let Some(next) = json.peek()? {
        match next {
            b'[' => reader.features(&mut json)?,
            b'{' => reader.object(&mut json, &mut Draft::default(), true)?,
            _ => return Err(json.unexpected("another feature or the end of the file")),
        }
    }
    let Reader { table, shapes, ids, crs, is_partial, .. } = reader;
    if is_partial {
        notes.warnings.push(format!(
            "{} holds only part of its layer, because the server stopped at its limit \
             (exceededTransferLimit); download the whole layer",
            table.file
        ));
    }
    Ok(Features { table, shapes, ids, crs: crs.crs(), grid: None })
}

/// The members of one object. They come in any order, so only at its end do we know whether it
/// was a feature. Its buffers are used again for the next.
#[derive(Default)]
struct Draft {
    kind: String,
    id: String,
    names: Strings,
    values: Strings,
    has_feature_members: bool,
    has_features: bool,
    geometry_kind: String,
    coordinates: String,
    /// What is wrong if this is a feature. A collection's foreign members may hold anything.
    fault: Option<&'static str>,
}

impl Draft {
    fn clear(&mut self) {
        for text in [&mut self.kind, &mut self.id, &mut self.geometry_kind, &mut self.coordinates] {
            text.clear();
        }
        self.names.clear();
        self.values.clear();
        (self.has_feature_members, self.has_features, self.fault) = (false, false, None);
    }
}

struct Reader<'a> {
    request: &'a Request<'a>,
    table: Table,
    shapes: Shapes,
    ids: Strings,
    crs: CrsMembers,
    /// An ArcGIS server said that it left features out.
    is_partial: bool,
    scratch: String,
}

impl<'a> Reader<'a> {
    fn new(file: &str, request: &'a Request<'a>) -> Self {
        Self {
            request,
            table: Table::new(file),
            shapes: Shapes::default(),
            ids: Strings::default(),
            crs: CrsMembers::default(),
            is_partial: false,
            scratch: String::new(),
        }
    }

    fn features(&mut self, json: &mut Json) -> Result<()> {
        let (mut draft, mut reads_ahead) = (Draft::default(), true);
        json.array(|json| match json.peek()? {
            Some(b'{') => {
                if reads_ahead && self.table.len() >= ahead::LEAST_FEATURES {
                    reads_ahead = self.read_ahead(json)?;
                }
                self.object(json, &mut draft, false)
            }
            _ => Err(json.unexpected("a feature")),
        })
    }

    fn object(&mut self, json: &mut Json, draft: &mut Draft, outermost: bool) -> Result<()> {
        draft.clear();
        let mut is_esri = false;
        json.object(|json, name| match name {
            "type" => json.copy(&mut draft.kind, limits::VALUE),
            "id" => json.copy(&mut draft.id, limits::VALUE),
            "properties" => self.properties(json, draft),
            "geometry" => self.geometry(json, draft),
            "crs" => self.crs(json),
            "features" if outermost => {
                draft.has_features = true;
                if json.peek()? == Some(b'n') { json.skip() } else { self.features(json) }
            }
            "exceededTransferLimit" => {
                json.copy(&mut self.scratch, limits::VALUE)?;
                self.is_partial |= self.scratch == "true";
                Ok(())
            }
            _ => {
                is_esri |= ["attributes", "geometryType", "spatialReference"].contains(&name);
                json.skip()
            }
        })?;

        let (file, kind) = (&self.table.file, unquoted(&draft.kind));
        if kind == "Topology" {
            Err(foreign::convert(file, "TopoJSON"))
        } else if kind.is_empty() && is_esri {
            Err(foreign::convert(file, "Esri JSON"))
        } else if draft.has_features {
            let mut properties = draft.names.iter().zip(draft.values.iter());
            self.is_partial |= properties.any(|pair| pair == ("exceededTransferLimit", "true"));
            Ok(())
        } else if kind.eq_ignore_ascii_case("Feature")
            || kind.is_empty() && draft.has_feature_members
        {
            self.keep(draft)
        } else {
            let found = match &*kind {
                "" => "JSON with no \"type\"".into(),
                "FeatureCollection" if outermost => "a FeatureCollection with no features".into(),
                kind => format!("an object of type {}", quoted(kind)),
            };
            Err(invalid!(
                "{}: found {found} where a GeoJSON Feature or FeatureCollection should end; \
                 export the layer as GeoJSON, or as CSV with coordinate columns",
                json.place()
            ))
        }
    }

    fn properties(&mut self, json: &mut Json, draft: &mut Draft) -> Result<()> {
        draft.has_feature_members = true;
        if json.peek()? != Some(b'{') {
            json.copy(&mut self.scratch, limits::VALUE)?;
            // PHP writes an empty object as [].
            if !["null", "[]"].contains(&self.scratch.as_str()) {
                draft.fault = Some("\"properties\" must be an object or null");
            }
            return Ok(());
        }
        json.object(|json, name| {
            json.copy(&mut self.scratch, limits::VALUE)?;
            if draft.names.bytes() + draft.values.bytes() > limits::RECORD {
                return Err(json.too_long(limits::RECORD));
            }
            draft.names.push(name)?;
            draft.values.push(&self.scratch)
        })
    }

    fn geometry(&mut self, json: &mut Json, draft: &mut Draft) -> Result<()> {
        draft.has_feature_members = true;
        if !draft.geometry_kind.is_empty() {
            draft.fault = Some("there is more than one \"geometry\"");
        }
        if json.peek()? != Some(b'{') {
            json.copy(&mut self.scratch, limits::GEOMETRY)?;
            if self.scratch != "null" {
                draft.fault = Some("\"geometry\" must be an object or null");
            }
            return Ok(());
        }
        let mut has_members = false;
        json.object(|json, name| {
            has_members = true;
            match name {
                "type" => json.copy(&mut draft.geometry_kind, limits::VALUE),
                "coordinates" | "geometries" => json.copy(&mut draft.coordinates, limits::GEOMETRY),
                "crs" => self.crs(json),
                _ => json.skip(),
            }
        })?;
        if has_members && (draft.geometry_kind.is_empty() || draft.coordinates.is_empty()) {
            draft.fault = Some("the geometry lacks its \"type\" or its \"coordinates\"");
        }
        Ok(())
    }

    fn crs(&mut self, json: &mut Json) -> Result<()> {
        json.copy(&mut self.scratch, limits::VALUE)?;
        match self.crs.add(&self.scratch) {
            Err(fault) if self.request.needs_crs => Err(invalid!(
                "{}: {fault}; export the layer in one known CRS, or name it with {}",
                json.place(),
                self.request.crs_option
            )),
            _ => Ok(()),
        }
    }

    fn keep(&mut self, draft: &Draft) -> Result<()> {
        let feature = self.table.len();
        if let Some(fault) = draft.fault {
            return Err(invalid!("{}: {fault}; export the layer again", self.table.place(feature)));
        }
        let pushed = match (draft.geometry_kind.as_str(), draft.coordinates.as_str()) {
            _ if self.request.purpose == Purpose::Table => Ok(()),
            (_, "" | "null" | "[]" | "[[]]" | "[[[]]]") => self.shapes.push(Shape::Missing),
            ("\"Point\"", coordinates) => geometry::point(coordinates)
                .and_then(|point| self.shapes.push(point.map_or(Shape::Missing, Shape::Point))),
            (kind, content) => {
                let name =
                    if kind == "\"GeometryCollection\"" { "geometries" } else { "coordinates" };
                geometry::parse(&format!("{{\"type\":{kind},\"{name}\":{content}}}"))
                    .and_then(|parts| self.shapes.push_parts(parts))
            }
        };
        pushed.map_err(|fault| at(&self.table.place(feature), fault))?;
        for (position, (name, value)) in draft.names.iter().zip(draft.values.iter()).enumerate() {
            let field = self.table.declare(name, position)?;
            self.table.push(field, value)?;
        }
        self.table.end_feature(None)?;
        self.ids.push(&draft.id)
    }
}

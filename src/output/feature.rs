//! Streams a GeoJSON collection, one feature a line, without holding it in memory.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use serde_json::Value;

/// The property that tells layers apart when they share a collection.
pub(super) const LAYER: &str = "layer";

/// An amount of demand, written without `.0` when whole so that a GIS shows a count as a count.
#[derive(Clone, Copy)]
pub(super) struct Amount(pub(super) f64);

impl Serialize for Amount {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        const EXACT: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;
        if self.0.fract() == 0.0 && self.0.abs() < EXACT {
            serializer.serialize_i64(self.0 as i64)
        } else {
            serializer.serialize_f64(self.0)
        }
    }
}

pub(super) struct Collection<'a> {
    out: &'a mut dyn Write,
    /// The feature being built.
    line: Vec<u8>,
    layer: Option<&'static str>,
    is_empty: bool,
}

impl<'a> Collection<'a> {
    pub(super) fn begin(out: &'a mut dyn Write, summary: Option<&Value>) -> io::Result<Self> {
        out.write_all(br#"{"type":"FeatureCollection","#)?;
        if let Some(summary) = summary {
            write!(out, r#""summary":{summary},"#)?;
        }
        out.write_all(br#""features":["#)?;
        Ok(Self { out, line: Vec::new(), layer: None, is_empty: true })
    }

    /// Gives the features that follow the property [`LAYER`].
    pub(super) fn tag_layer(&mut self, layer: &'static str) {
        self.layer = Some(layer);
    }

    pub(super) fn is_tagged(&self) -> bool {
        self.layer.is_some()
    }

    pub(super) fn feature(&mut self) -> Feature<'_, 'a> {
        self.line.clear();
        self.line.extend(if self.is_empty { &b"\n"[..] } else { b",\n" });
        self.line.extend(br#"{"type":"Feature","properties":{"#);
        self.is_empty = false;
        let layer = self.layer;
        let mut feature = Feature(self);
        if let Some(layer) = layer {
            feature.set(LAYER, layer);
        }
        feature
    }

    pub(super) fn end(self) -> io::Result<()> {
        self.out.write_all(b"\n]}\n")
    }
}

/// Takes properties, and is written once it gets its geometry.
#[must_use]
pub(super) struct Feature<'c, 'a>(&'c mut Collection<'a>);

impl Feature<'_, '_> {
    pub(super) fn set(&mut self, name: &str, value: impl Serialize) -> &mut Self {
        self.name(name);
        self.push(value);
        self
    }

    /// Sets a property to text that is JSON already.
    pub(super) fn set_json(&mut self, name: &str, json: &str) -> &mut Self {
        self.name(name);
        self.0.line.extend(json.as_bytes());
        self
    }

    pub(super) fn geometry(self, json: &str) -> io::Result<()> {
        self.0.line.extend(br#"},"geometry":"#);
        self.0.line.extend(json.as_bytes());
        self.0.line.push(b'}');
        self.0.out.write_all(&self.0.line)
    }

    pub(super) fn shape(mut self, kind: &str, coordinates: impl Serialize) -> io::Result<()> {
        self.0.line.extend(br#"},"geometry":{"#);
        self.set("type", kind).set("coordinates", coordinates);
        self.0.line.extend(b"}}");
        self.0.out.write_all(&self.0.line)
    }

    fn name(&mut self, name: &str) {
        if self.0.line.last() != Some(&b'{') {
            self.0.line.push(b',');
        }
        self.push(name);
        self.0.line.push(b':');
    }

    fn push(&mut self, value: impl Serialize) {
        serde_json::to_writer(&mut self.0.line, &value).expect("plain values serialise to memory");
    }
}

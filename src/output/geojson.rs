//! Streams a GeoJSON collection, one feature a line, without holding it in memory.

use std::io::{self, Write};

use rayon::prelude::*;
use serde::{Serialize, Serializer};

use super::record::{FeatureSink, FieldValue, OutputGeometry, Run};

/// The property that tells layers apart when they share a collection.
pub(super) const LAYER: &str = "layer";

/// Features that one thread formats at a time, and such runs that are held in memory together.
const RUN: usize = 256;
const RUNS: usize = 32;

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
    /// Whether coordinates are longitudes and latitudes.
    geographic: bool,
    /// The feature being built; empty between features.
    line: Vec<u8>,
    layer: Option<&'static str>,
    is_empty: bool,
}

impl<'a> Collection<'a> {
    pub(super) fn begin(
        out: &'a mut dyn Write,
        geographic: bool,
        summary: Option<&serde_json::Value>,
    ) -> io::Result<Self> {
        out.write_all(br#"{"type":"FeatureCollection","#)?;
        if let Some(summary) = summary {
            write!(out, r#""summary":{summary},"#)?;
        }
        out.write_all(br#""features":["#)?;
        Ok(Self { out, geographic, line: Vec::new(), layer: None, is_empty: true })
    }

    /// Gives the features that follow the property [`LAYER`].
    pub(super) fn tag_layer(&mut self, layer: &'static str) {
        self.layer = Some(layer);
    }

    pub(super) fn end(self) -> io::Result<()> {
        self.out.write_all(b"\n]}\n")
    }

    fn begin_feature(&mut self) {
        self.line.extend(if self.is_empty { &b"\n"[..] } else { b",\n" });
        self.line.extend(br#"{"type":"Feature","properties":{"#);
        self.is_empty = false;
        if let Some(layer) = self.layer {
            self.set(LAYER, FieldValue::Text(Some(layer)));
        }
    }

    fn shape(&mut self, kind: &str, coordinates: impl Serialize) {
        self.line.extend(br#"{"type":"#);
        self.push(kind);
        self.line.extend(br#","coordinates":"#);
        self.push(coordinates);
        self.line.push(b'}');
    }

    fn push(&mut self, value: impl Serialize) {
        serde_json::to_writer(&mut self.line, &value).expect("plain values serialise to memory");
    }
}

impl FeatureSink for Collection<'_> {
    fn set(&mut self, name: &str, value: FieldValue) {
        if self.line.is_empty() {
            self.begin_feature();
        }
        if self.line.last() != Some(&b'{') {
            self.line.push(b',');
        }
        self.push(name);
        self.line.push(b':');
        match value {
            FieldValue::Flag(flag) => self.push(flag),
            FieldValue::Count(count) => self.push(count),
            FieldValue::Amount(amount) => self.push(amount.map(Amount)),
            FieldValue::Real(number) => self.push(number),
            FieldValue::Text(text) => self.push(text),
            FieldValue::Json(json) => self.line.extend(json.as_bytes()),
        }
    }

    fn end_feature(&mut self, geometry: OutputGeometry) -> io::Result<()> {
        self.line.extend(br#"},"geometry":"#);
        match geometry {
            OutputGeometry::None => self.line.extend(b"null"),
            OutputGeometry::Json(json) => self.line.extend(json.as_bytes()),
            OutputGeometry::Point(point) => self.shape("Point", point),
            OutputGeometry::Line(line) if self.geographic && line.windows(2).any(crosses) => {
                self.shape("MultiLineString", cut_at_antimeridian(line));
            }
            OutputGeometry::Line(line) => self.shape("LineString", line),
        }
        self.line.push(b'}');
        self.out.write_all(&self.line)?;
        self.line.clear();
        Ok(())
    }

    fn take(&mut self, count: usize, run: &Run) -> io::Result<()> {
        let Self { geographic, layer, .. } = *self;
        let mut texts = vec![Vec::new(); RUNS];
        for first in (0..count).step_by(RUN * RUNS) {
            let is_empty = self.is_empty;
            let format = |(at, text): (usize, &mut Vec<u8>)| {
                let (start, is_empty) = (count.min(first + at * RUN), is_empty && at == 0);
                text.clear();
                let mut part =
                    Collection { out: text, geographic, line: Vec::new(), layer, is_empty };
                run(start..count.min(start + RUN), &mut part)
            };
            texts.par_iter_mut().enumerate().try_for_each(format)?;
            texts.iter().try_for_each(|text| self.out.write_all(text))?;
            self.is_empty = false;
        }
        Ok(())
    }

    fn own_field(&self) -> Option<&'static str> {
        self.layer.map(|_| LAYER)
    }
}

/// Whether the short way between two corners crosses 180°.
fn crosses(step: &[[f64; 2]]) -> bool {
    (step[1][0] - step[0][0]).abs() > 180.0
}

/// The parts of a line on each side of 180°, which a map would otherwise draw round the world.
fn cut_at_antimeridian(line: &[[f64; 2]]) -> Vec<Vec<[f64; 2]>> {
    let (mut parts, mut part) = (Vec::new(), vec![line[0]]);
    for step in line.windows(2) {
        let (from, to) = (step[0], step[1]);
        if crosses(step) {
            let edge = 180.0_f64.copysign(from[0]);
            let (before, after) = (180.0 - from[0].abs(), 180.0 - to[0].abs());
            let along = if before > 0.0 { before / (before + after) } else { 0.0 };
            let latitude = from[1] + along * (to[1] - from[1]);
            part.push([edge, latitude]);
            parts.push(std::mem::replace(&mut part, vec![[-edge, latitude]]));
        }
        part.push(to);
    }
    parts.push(part);
    // An end that lies on 180° leaves a part of no length.
    parts.retain(|part| part.iter().any(|corner| *corner != part[0]));
    parts
}

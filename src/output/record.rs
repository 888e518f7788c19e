//! The features of an output layer, in a form that any format can write.

use std::io;
use std::ops::Range;

/// Hands a run of a layer's features to a sink.
pub(super) type Run<'a> = dyn Fn(Range<usize>, &mut dyn FeatureSink) -> io::Result<()> + Sync + 'a;

/// Takes a layer's features, one after another: first the fields, then the geometry.
pub(super) trait FeatureSink {
    fn set(&mut self, name: &str, value: FieldValue);

    fn end_feature(&mut self, geometry: OutputGeometry) -> io::Result<()>;

    /// Takes `count` features in their order. It may ask for several runs of them at once.
    fn take(&mut self, count: usize, run: &Run) -> io::Result<()>;

    /// A field that the sink adds by itself, and that no input field may be named like.
    fn own_field(&self) -> Option<&'static str> {
        None
    }
}

/// A result field has the same variant on every feature, so that a null still has a type.
#[derive(Clone, Copy)]
pub(super) enum FieldValue<'a> {
    Flag(bool),
    Count(usize),
    /// An amount of demand or money, which is often whole.
    Amount(Option<f64>),
    Real(Option<f64>),
    Text(Option<&'a str>),
    /// An id or an input field: compact JSON of any type.
    Json(&'a str),
}

/// In WGS 84 or, where no CRS is known, in the coordinates as given.
#[derive(Clone, Copy)]
pub(super) enum OutputGeometry<'a> {
    None,
    Point([f64; 2]),
    /// It has some length, and is not cut at the antimeridian.
    Line(&'a [[f64; 2]]),
    /// An input feature's own geometry as GeoJSON, or `null`.
    Json(&'a str),
}

//! Files to features: GeoJSON and CSV layers, and travel matrices.
//!
//! Every file passes through `text`, which decodes it a chunk at a time. `geojson` or `csv` then
//! fills a `table` and a list of shapes, and `locate` and `ids` make a [`Layer`] of them.

mod columns;
mod csv;
mod format;
mod geojson;
mod ids;
mod layer;
mod limits;
mod locate;
mod matrix;
mod names;
mod notes;
mod number;
mod source;
mod strays;
mod strings;
mod table;
mod text;

pub(crate) use layer::Layer;
pub(crate) use matrix::{Matrix, MatrixSource};
pub(crate) use notes::Notes;
pub(crate) use source::{Role, Source};
pub(crate) use table::Field;

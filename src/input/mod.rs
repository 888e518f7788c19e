//! Files to features: layers, tables and travel matrices.
//!
//! A reader in `formats` makes `features` of a file, with their attributes in a `table`; text passes
//! through `text` first, which decodes it a chunk at a time. `layer` gives each feature a position
//! and an id. A `matrix` is read as a table and matched to two layers.

mod columns;
mod datum;
mod features;
mod formats;
mod layer;
pub(crate) mod length;
mod limits;
pub(crate) mod lines;
mod matrix;
mod names;
mod notes;
mod number;
mod source;
mod strings;
mod table;
mod text;
mod value;
mod words;

pub(crate) use formats::file_of;
pub(crate) use layer::{Layer, Merged};
pub(crate) use matrix::{
    CostColumn, CostUnit, Dimension, Matching, MatrixFile, MatrixSource, PairCost,
};
pub(crate) use notes::{Notes, Tally, counted, grouped, quoted};
pub(crate) use source::{Filter, Join, Role, Source};
pub(crate) use table::Field;
pub(crate) use words::words;

//! Delimited text: commas, semicolons, tabs or bars.

mod coordinates;
mod header;
mod points;
mod rows;
mod split;

pub(super) use points::read_points;
pub(super) use rows::Rows;

//! Delimited text: commas, semicolons, tabs or bars.

mod coordinates;
mod header;
mod points;
mod rows;
mod split;

pub(in crate::input) use points::read_points;
pub(in crate::input) use rows::Rows;

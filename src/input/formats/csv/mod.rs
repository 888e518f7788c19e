//! Delimited text: commas, semicolons, tabs, or any other mark that splits every row alike.

mod header;
mod labels;
mod row_names;
mod rows;
mod split;
mod table;

pub(in crate::input) use rows::Rows;
pub(in crate::input) use table::{read_points, read_table};

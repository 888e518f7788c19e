//! A header that is one name short, because R's `write.table` gives the row names none.
//!
//! A number with an unquoted comma, or a last column with no name, also makes every row one value
//! longer. Those shift the columns the other way, so they must not be taken for row names.

use std::collections::HashSet;

use crate::input::columns::usual_pairs;
use crate::input::names::bare;
use crate::input::number::{Notation, is_digits};

/// `rows` are the first rows under the `header`, and `first_line` the first of them as written.
pub(super) fn are_present(
    header: &[String],
    rows: &[Vec<String>],
    first_line: &str,
    delimiter: char,
) -> bool {
    let mut seen = HashSet::new();
    let is_named = |row: &Vec<String>| {
        row.len() == header.len() + 1 && !row[0].is_empty() && seen.insert(row[0].clone())
    };
    if !rows.iter().all(is_named) || rows.iter().all(|row| row[header.len()].is_empty()) {
        return false;
    }
    let all =
        |column: usize, test: &dyn Fn(&str) -> bool| rows.iter().all(|row| test(&row[column]));
    let is_whole = |column| all(column, &|cell| !cell.is_empty() && is_digits(cell));
    let [as_written, shifted] = [0, 1].map(|shift| coordinate_fit(header, rows, shift));

    // R quotes the row names even where they are numbers, and no other number.
    let line = first_line.trim();
    let is_quoted = line.starts_with('"');
    if is_quoted && is_whole(0) && !line.ends_with('"') {
        return shifted >= as_written;
    }
    if delimiter == ',' && (1..header.len()).any(|at| is_whole(at) && is_whole(at + 1)) {
        // Text under the name of a coordinate leaves no doubt.
        let is_text = |cell: &str| Notation::default().read(cell).is_none();
        let misplaced = usual_pairs(header).first().is_some_and(|[x, y]| all(*x.min(y), &is_text));
        return shifted > as_written && misplaced;
    }
    let are_counted = (1..).zip(rows).all(|(number, row)| row[0].parse() == Ok(number));
    let could_be_ids = bare(&header[0]).ends_with("id");
    shifted > as_written || shifted == as_written && are_counted && (is_quoted || !could_be_ids)
}

/// How much the columns that are named as coordinates look like them, `shift` places on.
fn coordinate_fit(header: &[String], rows: &[Vec<String>], shift: usize) -> usize {
    let fit = |&column: &usize| {
        let cells = || rows.iter().map(|row| &row[column + shift]);
        let numbers = || cells().filter(|cell| Notation::default().read(cell).is_some());
        usize::from(2 * numbers().count() > rows.len())
            + usize::from(numbers().any(|cell| cell.contains(['.', ','])))
    };
    usual_pairs(header).first().map_or(0, |pair| pair.iter().map(fit).sum())
}

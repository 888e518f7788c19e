//! Which columns of delimited text hold numbers.

use super::{Field, Kind, Table};
use crate::input::number::{Mark, is_digits};
use crate::input::value::means_none;

/// Digits that a whole number may have and still pass through any program's floats.
const EXACT_DIGITS: usize = 15;

/// What the separator of a text says of its decimal mark.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::input) enum Dialect {
    Commas,
    Semicolons,
    Other,
    /// A workbook's cells, whose numbers were written out with a decimal point.
    Sheet,
}

impl Dialect {
    /// Semicolons are used with either mark.
    pub(in crate::input) fn usual_mark(self) -> Option<Mark> {
        matches!(self, Self::Commas | Self::Sheet).then_some(Mark::Point)
    }
}

impl Table {
    /// Settles the decimal mark of delimited text and the kind of each column. `shown` is the mark
    /// of its coordinates.
    pub(in crate::input) fn settle_kinds(&mut self, shown: Option<Mark>) {
        let Some(dialect) = self.dialect else { return };
        // Beside semicolons, points in the coordinates prove little: they are often pasted as text.
        let telling = shown.filter(|&mark| match dialect {
            Dialect::Semicolons => mark == Mark::Comma,
            other => other != Dialect::Sheet,
        });
        self.mark = telling.or(dialect.usual_mark());
        for field in self.fields() {
            if !self.columns[field.index()].is_joined {
                self.set_kind(field, self.kind_of(field));
            }
        }
    }

    /// A column goes to the output as numbers only if that changes nothing but the decimal mark: a
    /// plus sign, a leading zero or a thousands separator keeps it text. `NA` becomes null.
    fn kind_of(&self, field: Field) -> Kind {
        let sign = if self.mark == Some(Mark::Comma) { ',' } else { '.' };
        let (mut kind, mut sure) = (Kind::AsStored, self.mark.is_some());
        for text in (0..self.len()).filter_map(|feature| self.text(field, feature)) {
            let digits = text.strip_prefix('-').unwrap_or(&text);
            let (whole, fraction) =
                digits.split_once(sign).map_or((digits, None), |(w, f)| (w, Some(f)));
            let is_plain = (1..=EXACT_DIGITS).contains(&whole.len())
                && is_digits(whole)
                && (whole == "0" || !whole.starts_with('0'))
                && fraction.is_none_or(|fraction| !fraction.is_empty() && is_digits(fraction));
            match fraction {
                _ if !is_plain && means_none(&text) => {}
                _ if !is_plain => return Kind::AsStored,
                Some(fraction) => {
                    kind = Kind::Decimal;
                    sure |= fraction.len() != 3 || whole.len() > 3 || whole == "0";
                }
                None if kind == Kind::AsStored => kind = Kind::Integer,
                None => {}
            }
        }
        if kind == Kind::Decimal && !sure { Kind::AsStored } else { kind }
    }
}

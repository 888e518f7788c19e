//! A layer's fields as numbers, flags and text.

use std::borrow::Cow;

use super::Layer;
use crate::error::{Result, invalid};
use crate::input::limits;
use crate::input::notes::{Notes, Tally, quoted};
use crate::input::number::{Mark, Notation, Reading};
use crate::input::table::Field;
use crate::input::value::text_of;

const YES: [&str; 6] = ["true", "1", "yes", "required", "y", "t"];
const NO: [&str; 6] = ["false", "0", "no", "optional", "n", "f"];

/// What the US Census Bureau's tables hold in place of an estimate that it cannot give.
const CENSUS_CODES: [f64; 6] =
    [-999999999.0, -888888888.0, -666666666.0, -555555555.0, -333333333.0, -222222222.0];

impl Layer {
    /// The field that `option` names, in any letter case. The error lists the fields there are.
    pub(crate) fn field(&self, name: &str, option: &str) -> Result<Field> {
        self.table.field(name, option)
    }

    /// The field of this name, if there is exactly one.
    pub(crate) fn find_field(&self, name: &str) -> Option<Field> {
        self.table.has_field(name).then(|| self.table.field(name, "").ok()).flatten()
    }

    /// A value as trimmed text, or `None` if it is empty.
    pub(crate) fn text(&self, field: Field, feature: usize) -> Option<Cow<'_, str>> {
        self.table.text(field, feature)
    }

    /// Each feature's demand, with a warning about those that have none.
    pub(crate) fn demand(&self, field: Field, notes: &mut Notes) -> Result<Vec<Option<f64>>> {
        let demand = self.numbers(field, "demand", notes)?;
        let (file, name) = (self.name(), quoted(self.table.name(field)));
        let located = || (0..self.len()).filter(|&i| self.position(i).is_some());
        let empty = Tally::of(located().filter(|&i| demand[i].is_none()), |i| self.example(i));
        if empty.count == located().count() {
            return Err(invalid!(
                "{file}: {name} is empty in every feature that has a geometry; name the field \
                 that holds the demand with --demand-field"
            ));
        }
        if empty.count > 0 {
            notes.warnings.push(format!(
                "{file}: {} skipped for an empty demand in {name}: {}",
                empty.counted("feature is", "features are"),
                empty.examples()
            ));
        }
        Ok(demand)
    }

    /// A field of finite numbers from zero up; `None` where it is empty. `what` it holds, such as
    /// `capacity`, is for the errors.
    pub(crate) fn numbers(
        &self,
        field: Field,
        what: &str,
        notes: &mut Notes,
    ) -> Result<Vec<Option<f64>>> {
        let table = &self.table;
        let mut notation = Notation::default();
        let mut numbers = Vec::with_capacity(self.len());
        let mut doubts = Vec::new();
        for feature in 0..self.len() {
            let stored = table.stored(field, feature);
            let Some(text) = text_of(stored) else {
                numbers.push(None);
                continue;
            };
            let number = match read(stored, &text, &mut notation) {
                Some(Reading::Sure(number)) => number,
                Some(Reading::Doubtful(doubt)) => {
                    limits::push(&mut doubts, (feature, doubt))?;
                    doubt.value(Mark::Point)
                }
                // Such as a footnote under a table. The feature is skipped, with a warning.
                None if self.position(feature).is_none() => {
                    numbers.push(None);
                    continue;
                }
                None => {
                    let infinite = text.parse().is_ok_and(f64::is_infinite);
                    let rule = if infinite { "a finite number" } else { "a number" };
                    let remedy = format!("{what} must be {rule}, or empty if it is not known");
                    return Err(table.refusal(field, feature, &remedy));
                }
            };
            if number < 0.0 {
                let remedy = if CENSUS_CODES.contains(&number) {
                    format!(
                        "that is a US Census code for a missing estimate, and {what} cannot be \
                         negative. Empty such values, or set them to 0"
                    )
                } else {
                    format!("{what} cannot be negative. Correct the value, or empty it")
                };
                return Err(table.refusal(field, feature, &remedy));
            }
            // The absolute value turns -0 into 0.
            numbers.push(Some(number.abs()));
        }
        if let Some(&(feature, doubt)) = doubts.first() {
            let place = table.place_of(field, feature);
            let mark = notation.settle(table.mark, doubt, &place, notes)?;
            for (feature, doubt) in doubts {
                numbers[feature] = Some(doubt.value(mark));
            }
        }
        Ok(numbers)
    }

    /// A field of yes and no. An empty value is no.
    pub(crate) fn flags(&self, field: Field) -> Result<Vec<bool>> {
        let flag = |feature| {
            let Some(text) = self.text(field, feature) else { return Ok(false) };
            // A column of 0 and 1 with gaps comes out of pandas as 0.0 and 1.0.
            let word = match text.split_once(['.', ',']) {
                Some((digit, zeros)) if zeros.bytes().all(|b| b == b'0') => digit,
                _ => &text,
            };
            let among = |words: [&str; 6]| words.iter().any(|w| w.eq_ignore_ascii_case(word));
            if among(YES) || among(NO) {
                return Ok(among(YES));
            }
            let remedy =
                "that is neither yes (true, 1, yes, required) nor no (false, 0, no, empty)";
            Err(self.table.refusal(field, feature, remedy))
        };
        (0..self.len()).map(flag).collect()
    }

    /// The fields that could be the demand: some numbers, and nothing but numbers.
    pub(crate) fn numeric_fields(&self) -> Vec<&str> {
        let mut notation = Notation::default();
        let mut numeric = vec![None; self.table.names().len()];
        for (field, stored) in (0..self.len()).flat_map(|feature| self.table.cells(feature)) {
            let verdict = &mut numeric[field.index()];
            if *verdict != Some(false)
                && let Some(text) = text_of(stored)
            {
                let is_code = matches!(text.as_bytes(), [b'0', b'0'..=b'9', ..]);
                *verdict = Some(!is_code && read(stored, &text, &mut notation).is_some());
            }
        }
        self.field_names().zip(numeric).filter(|(_, n)| *n == Some(true)).map(|(f, _)| f).collect()
    }
}

/// Reads a JSON number as JSON defines it, and text as people write numbers.
fn read(stored: &str, text: &str, notation: &mut Notation) -> Option<Reading> {
    if stored.starts_with('"') {
        return notation.read(text);
    }
    let number = stored.parse().ok().filter(|number: &f64| number.is_finite())?;
    notation.saw(number);
    Some(Reading::Sure(number))
}

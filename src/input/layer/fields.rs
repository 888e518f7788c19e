//! A layer's fields as numbers, flags and text.

use std::borrow::Cow;

use super::{Layer, filter};
use crate::error::{Result, invalid};
use crate::input::notes::{Notes, Tally, quoted};
use crate::input::number::{Mark, Notation, Reading};
use crate::input::table::Field;
use crate::input::value::{is_withheld, means_none, text_of};
use crate::input::{Filter, limits};

/// The words of spreadsheets in the larger languages, and of site registers. Access writes -1.
const YES: &str = "true 1 -1 yes y t x required existing exists exist open operational active \
                   current fixed mandatory keep ja j wahr oui vrai sí si sì sim verdadero \
                   verdadeiro vero waar tak evet да 是 예";
const NO: &str = "false 0 no n f optional candidate proposed planned potential possible new \
                  future nein falsch non faux não nao falso nee onwaar nej nie ne hayır нет 否 \
                  아니오";

/// What the US Census Bureau's tables hold in place of an estimate that it cannot give.
const CENSUS_CODES: [f64; 6] =
    [-999999999.0, -888888888.0, -666666666.0, -555555555.0, -333333333.0, -222222222.0];

impl Layer {
    /// The field that `option` names, in any letter case. The error lists the fields there are.
    pub(crate) fn field(&self, name: &str, option: &str) -> Result<Field> {
        self.table.field(name, option)
    }

    pub(crate) fn has_field(&self, name: &str) -> bool {
        self.table.has_field(name)
    }

    /// `tracts.geojson, feature 17: "pop"`.
    pub(crate) fn place_of(&self, field: Field, feature: usize) -> String {
        self.table.place_of(field, feature)
    }

    /// The field of this name, if there is exactly one.
    pub(crate) fn find_field(&self, name: &str) -> Option<Field> {
        self.table.has_field(name).then(|| self.table.field(name, "").ok()).flatten()
    }

    /// A value as trimmed text, or `None` if it is empty.
    pub(crate) fn text(&self, field: Field, feature: usize) -> Option<Cow<'_, str>> {
        self.table.text(field, feature)
    }

    /// The field that is the demand unless another is named: a raster's first band.
    pub(crate) fn default_demand_field(&self) -> Option<&str> {
        self.demand_field.as_deref()
    }

    /// The features for which all `filters` hold.
    pub(crate) fn meeting(
        &self,
        filters: &[Filter],
        option: &str,
        notes: &mut Notes,
    ) -> Result<Vec<bool>> {
        filter::kept(&self.table, filters, option, notes)
    }

    /// Whether a value says that there is none: `NA`, a mark of suppression, or `--nodata`.
    pub(crate) fn is_missing(&self, text: &str) -> bool {
        means_none(text) || is_withheld(text) || self.nodata.as_deref() == Some(text)
    }

    /// Each feature's demand, with a warning about those that have none.
    pub(crate) fn demand(&self, field: Field, notes: &mut Notes) -> Result<Vec<Option<f64>>> {
        let demand = self.numbers(field, "demand", notes)?;
        let (file, name) = (self.name(), quoted(self.table.name(field)));
        let located = || (0..self.len()).filter(|&i| self.position(i).is_some());
        let example = |feature| match self.text(field, feature) {
            Some(mark) => format!("{} has {}", self.example(feature), quoted(&mark)),
            None => self.example(feature),
        };
        let empty = Tally::of(located().filter(|&i| demand[i].is_none()), example);
        if empty.count == located().count() {
            return Err(invalid!(
                "{file}: {name} is empty in every feature that has a geometry, or marked as \
                 missing ({}); name the field that holds the demand with --demand-field",
                empty.examples()
            ));
        }
        if empty.count > 0 {
            notes.warnings.push(format!(
                "{file}: {} skipped for an empty demand in {name}, or one marked as missing: {}",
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
        let nodata = self.nodata.as_deref();
        let nodata_number = nodata.and_then(|text| text.parse::<f64>().ok());
        for feature in 0..self.len() {
            let stored = table.stored(field, feature);
            let Some(text) = text_of(stored).filter(|text| Some(&**text) != nodata) else {
                numbers.push(None);
                continue;
            };
            let number = match read(stored, &text, &mut notation) {
                Some(Reading::Sure(number)) if Some(number) == nodata_number => {
                    numbers.push(None);
                    continue;
                }
                Some(Reading::Sure(number)) => number,
                Some(Reading::Doubtful(doubt)) => {
                    limits::push(&mut doubts, (feature, doubt))?;
                    doubt.value(Mark::Point)
                }
                // The second may be a footnote under a table, and is skipped with a warning.
                None if self.is_missing(&text) || self.position(feature).is_none() => {
                    numbers.push(None);
                    continue;
                }
                None => {
                    let infinite = text.parse().is_ok_and(f64::is_infinite);
                    let rule = if infinite { "a finite number" } else { "a number" };
                    let remedy = format!(
                        "{what} must be {rule}, or empty if it is not known. If this value means \
                         that, give --nodata {}",
                        quoted(&text)
                    );
                    return Err(table.refusal(field, feature, &remedy));
                }
            };
            // The Census Bureau has six codes, and one table may hold several.
            let is_code = |number: f64| CENSUS_CODES.contains(&number);
            if number < 0.0 && is_code(number) && nodata_number.is_some_and(is_code) {
                numbers.push(None);
                continue;
            }
            if number < 0.0 {
                let remedy = if CENSUS_CODES.contains(&number) {
                    format!(
                        "that is a US Census code for a missing estimate, and {what} cannot be \
                         negative. Give --nodata {number} to take such values as empty"
                    )
                } else {
                    format!(
                        "{what} cannot be negative. Correct the value or, if it is a code for no \
                         data, give --nodata {number}"
                    )
                };
                return Err(table.refusal(field, feature, &remedy));
            }
            // The absolute value turns -0 into 0.
            numbers.push(Some(number.abs()));
        }
        if let Some(&(feature, doubt)) = doubts.first() {
            let place = table.place_of(field, feature);
            let mark = notation.settle(table.mark_of(field), doubt, &place, notes)?;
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
            let word = word.to_lowercase();
            let among = |words: &str| words.split_whitespace().any(|known| known == word);
            if among(YES) || among(NO) || self.is_missing(&text) {
                return Ok(among(YES));
            }
            let remedy = "that is neither yes (true, 1, yes, required, existing) nor no (false, 0, \
                          no, candidate, proposed, empty). Change it, or leave such sites out \
                          with --candidate-where";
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
                let is_number = read(stored, &text, &mut notation).is_some();
                if is_number || !self.is_missing(&text) {
                    *verdict = Some(!is_code && is_number);
                }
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

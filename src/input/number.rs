//! Numbers as people write them: `1234.5`, `1.234,5`, `1 234`, `+038.58`.
//!
//! Only one form has two readings: up to three digits, a point or comma, and three digits. Such a
//! value is held in doubt until its whole column has been seen.

use unicode_normalization::UnicodeNormalization;

use super::notes::{Notes, quoted};
use crate::error::{Result, invalid};

/// A sign that may mark decimals, in which case the other may mark thousands.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mark {
    Point,
    Comma,
}

impl Mark {
    fn other(self) -> Self {
        if self == Self::Point { Self::Comma } else { Self::Point }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reading {
    Sure(f64),
    Doubtful(Doubt),
}

/// A value such as `1,234`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Doubt {
    digits: i32,
    pub(super) mark: Mark,
}

impl Doubt {
    pub(super) fn value(self, decimal: Mark) -> f64 {
        f64::from(self.digits) / if self.mark == decimal { 1000.0 } else { 1.0 }
    }

    fn text(self) -> String {
        let text = format!("{:.3}", self.value(self.mark));
        if self.mark == Mark::Comma { text.replace('.', ",") } else { text }
    }
}

/// Reads the numbers of one column, and learns from them how it is written.
#[derive(Default)]
pub(super) struct Notation {
    /// For each mark, whether some value proves it to be the decimal one.
    proven: [bool; 2],
    /// For each mark, whether some doubtful value has it.
    doubted: [bool; 2],
    /// Some value other than zero has no mark.
    whole: bool,
    /// Some doubtful value ends in zero.
    padded: bool,
    plain: String,
}

impl Notation {
    /// `None` unless the text is a finite number.
    pub(super) fn read(&mut self, text: &str) -> Option<Reading> {
        self.read_plain(text).or_else(|| self.read_any(text))
    }

    /// The short way for nearly every number of a large table: digits, with at most a point that
    /// leaves no doubt.
    fn read_plain(&mut self, text: &str) -> Option<Reading> {
        let digits = text.strip_prefix('-').unwrap_or(text).as_bytes();
        let whole = digits.iter().take_while(|b| b.is_ascii_digit()).count();
        let has_point = match &digits[whole..] {
            [] => false,
            [b'.', rest @ ..] if rest.len() != 3 && rest.iter().all(u8::is_ascii_digit) => true,
            _ => return None,
        };
        self.sure(text.parse().ok()?, has_point.then_some(Mark::Point))
    }

    fn read_any(&mut self, text: &str) -> Option<Reading> {
        // East Asian keyboards type full-width digits and marks.
        if text.contains(|c| ('０'..='９').contains(&c)) {
            return self.read(&text.nfkc().collect::<String>());
        }
        // A spreadsheet's sign that a number is to stay text.
        let text = text.strip_prefix('\'').unwrap_or(text);
        let negative = text.starts_with(['-', '−']);
        let text = text.strip_prefix(['-', '−', '+']).unwrap_or(text);
        let at = text.bytes().position(|b| b == b'e' || b == b'E').unwrap_or(text.len());
        let (digits, exponent) = text.split_at(at);

        let (mut whole, mut fraction, mut decimal) = (digits, "", None);
        if let Some(at) = digits.bytes().rposition(|b| b == b'.' || b == b',') {
            let sign = digits.as_bytes()[at];
            let mark = if sign == b'.' { Mark::Point } else { Mark::Comma };
            if digits.as_bytes()[..at].contains(&sign) {
                decimal = Some(mark.other());
            } else {
                (whole, fraction, decimal) = (&digits[..at], &digits[at + 1..], Some(mark));
            }
        }
        if !is_digits(fraction) || !is_digits(whole) && !is_grouped(whole) {
            return None;
        }

        self.plain.clear();
        self.plain.extend(negative.then_some('-'));
        self.plain.extend(whole.chars().filter(char::is_ascii_digit));
        if let Some(mark) = decimal
            && fraction.len() == 3
            && exponent.is_empty()
            && is_leading_group(whole)
        {
            self.plain.push_str(fraction);
            self.doubted[mark as usize] = true;
            self.padded |= fraction.ends_with('0');
            return Some(Reading::Doubtful(Doubt { digits: self.plain.parse().ok()?, mark }));
        }
        self.plain.extend([".", fraction, exponent]);
        self.sure(self.plain.parse().ok()?, decimal)
    }

    fn sure(&mut self, value: f64, decimal: Option<Mark>) -> Option<Reading> {
        if !value.is_finite() {
            return None;
        }
        match decimal {
            Some(mark) => self.proven[mark as usize] = true,
            None => self.saw(value),
        }
        Some(Reading::Sure(value))
    }

    /// Takes note of a value that came with no mark, or as a number rather than text.
    pub(super) fn saw(&mut self, value: f64) {
        self.whole |= value != 0.0 && value.fract() == 0.0;
    }

    /// The decimal mark, if the values prove one and not the other.
    pub(super) fn proven(&self) -> Option<Mark> {
        match self.proven {
            [true, false] => Some(Mark::Point),
            [false, true] => Some(Mark::Comma),
            _ => None,
        }
    }

    /// The decimal mark for the doubtful values, of which `doubt` at `place` is the first.
    /// `file` is the mark that the rest of the file uses.
    pub(super) fn settle(
        &self,
        file: Option<Mark>,
        doubt: Doubt,
        place: &str,
        notes: &mut Notes,
    ) -> Result<Mark> {
        if let Some(mark) = self.proven() {
            return Ok(mark);
        }
        let mark = doubt.mark;
        let (text, small, large) =
            (quoted(&doubt.text()), doubt.value(mark), doubt.value(mark.other()));
        let consistent = self.proven == [false; 2];
        let one_mark = self.doubted != [true; 2];
        // Decimals are either all padded or never, so "2.500" beside "987" means thousands.
        let like_thousands = self.whole && self.padded;

        if consistent && file == Some(mark) && !(one_mark && self.whole) {
            Ok(mark)
        } else if consistent
            && (file == Some(mark.other()) || file.is_none() && one_mark && like_thousands)
        {
            notes.notices.push(format!("{place} is {text}, which was read as {large}"));
            Ok(mark.other())
        } else if consistent
            && one_mark
            && !like_thousands
            && (file.is_some() || mark == Mark::Point && !self.whole)
        {
            notes.warnings.push(format!(
                "{place} is {text}, which was read as {small}; if it means {large}, save the \
                 numbers without thousands separators"
            ));
            Ok(mark)
        } else {
            Err(invalid!(
                "{place} is {text}, which is ambiguous: it could mean {large} or {small}; save the \
                 numbers without thousands separators, and with other than three decimals"
            ))
        }
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    text.bytes().all(|b| b.is_ascii_digit())
}

fn is_leading_group(text: &str) -> bool {
    (1..=3).contains(&text.len()) && is_digits(text) && !text.starts_with('0')
}

/// Whether digits are grouped by one separator: in threes, or as in India (`12,34,567`).
fn is_grouped(text: &str) -> bool {
    let Some(separator) = text.chars().find(|c| ",. '’\u{A0}\u{2009}\u{202F}".contains(*c))
    else {
        return false;
    };
    let groups: Vec<&str> = text.split(separator).collect();
    let [first, middle @ .., last] = &groups[..] else { return false };
    let all_of = |length| middle.iter().all(|group| group.len() == length);
    is_leading_group(first)
        && last.len() == 3
        && groups.iter().all(|group| is_digits(group))
        && (all_of(3) || separator == ',' && all_of(2))
}

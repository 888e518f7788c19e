//! Finding a field by the name that a person typed.

use unicode_normalization::UnicodeNormalization;

use super::notes::{first_of, quoted};
use crate::error::{Result, invalid};

/// Field names in a message: enough for a census table, not a screenful.
const LISTED: usize = 40;

/// Trims white space, and the invisible marks that pasting leaves behind.
#[inline]
pub(super) fn trim(text: &str) -> &str {
    // Nearly every cell of a large table needs no trimming, and no decoding to see that.
    if let [b'!'..=b'~', .., b'!'..=b'~'] | [b'!'..=b'~'] = text.as_bytes() {
        return text;
    }
    text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{FEFF}' | '\u{200B}'))
}

/// Text without the differences that a reader would not notice or mind: letter case, stray spaces,
/// the full-width letters of East Asian keyboards, and accents stored apart from their letters.
pub(super) fn folded(name: &str) -> String {
    trim(name).split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase().nfkc().collect()
}

/// A name's letters and digits in lower case, without a unit in brackets: `Longitude (°)` and
/// `POINT_X` give `longitude` and `pointx`.
pub(super) fn bare(name: &str) -> String {
    let name = name.split(['(', '[']).next().unwrap_or(name);
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The names equal to `wanted` or, if none is, equal but for letter case and stray spaces.
pub(super) fn matching(names: &[String], wanted: &str) -> Vec<usize> {
    let exact: Vec<usize> = (0..names.len()).filter(|&i| names[i] == wanted).collect();
    if !exact.is_empty() {
        return exact;
    }
    let wanted = folded(wanted);
    (0..names.len()).filter(|&i| folded(&names[i]) == wanted).collect()
}

/// The one field of `file` that `option` names.
pub(super) fn find(names: &[String], wanted: &str, file: &str, option: &str) -> Result<usize> {
    let shown = quoted(wanted);
    match matching(names, wanted)[..] {
        [only] => Ok(only),
        [first, second, ..] => Err(invalid!(
            "{file} has more than one field that {option} {shown} could mean: {} and {}; spell \
             it exactly as one of them, or rename one",
            quoted(&names[first]),
            quoted(&names[second])
        )),
        [] if names.is_empty() => {
            Err(invalid!("{file} has no field {shown} for {option}; it has no fields at all"))
        }
        [] => Err(invalid!(
            "{file} has no field {shown} for {option}; the closest is {}. Its fields are {}",
            quoted(closest(names, wanted)),
            list(names)
        )),
    }
}

fn closest<'a>(names: &'a [String], wanted: &str) -> &'a str {
    // Likeness takes quadratic time, and no real name is this long.
    let short = |name: &str| folded(name).chars().take(100).collect::<String>();
    let wanted = short(wanted);
    let likeness = |name: &str| {
        let name = short(name);
        strsim::jaro_winkler(&name, &wanted) + strsim::sorensen_dice(&name, &wanted)
    };
    let scored = names.iter().rev().map(|name| (likeness(name), name.as_str()));
    scored.max_by(|a, b| a.0.total_cmp(&b.0)).map_or("", |(_, name)| name)
}

pub(super) fn list(names: &[String]) -> String {
    first_of(&names.iter().take(LISTED).map(|name| quoted(name)).collect::<Vec<_>>(), names.len())
}

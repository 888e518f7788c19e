//! Single values, which are held as compact JSON.

use std::borrow::Cow;

use super::names::trim;

/// What Python and GDAL write for numbers that JSON lacks.
pub(super) const NOT_FINITE: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

/// The content of a JSON string; any other JSON as it stands.
pub(super) fn unquoted(json: &str) -> Cow<'_, str> {
    match json.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) if inner.contains('\\') => {
            serde_json::from_str::<String>(json).map_or(inner.into(), Cow::Owned)
        }
        Some(inner) => inner.into(),
        None => json.into(),
    }
}

/// A JSON value as trimmed text, or `None` if it is null or blank.
pub(super) fn text_of(json: &str) -> Option<Cow<'_, str>> {
    let text = match unquoted(json) {
        Cow::Borrowed(text) => Cow::Borrowed(trim(text)),
        Cow::Owned(text) => Cow::Owned(trim(&text).into()),
    };
    (json != "null" && !text.is_empty()).then_some(text)
}

/// Whether a cell holds what R, ArcGIS, databases or spreadsheets write in place of a value.
pub(super) fn means_none(text: &str) -> bool {
    const WORDS: [&str; 16] = [
        "na", "n/a", "#n/a", "#na", "<na>", "nan", "null", "<null>", "(null)", "none", "\\n",
        "nil", "#null!", "#nv", "#n/d", "#n/b",
    ];
    !text.starts_with(|c: char| c.is_ascii_digit())
        && WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether a cell holds what statistical offices print for a figure that is withheld or unknown,
/// or what a spreadsheet shows for a formula that failed.
pub(super) fn is_withheld(text: &str) -> bool {
    const MARKS: &str = "-‐‑‒–—―−－.…·:*/x×";
    const WORDS: [&str; 18] = [
        "c",
        "d",
        "n",
        "s",
        "z",
        "na",
        "nd",
        "nc",
        "np",
        "nr",
        "sd",
        "ka",
        "nodata",
        "missing",
        "unknown",
        "suppressed",
        "confidential",
        "notavailable",
    ];
    // ONS writes [c], and the US Census Bureau (X).
    let text = text.trim_matches(['(', ')', '[', ']']).to_lowercase();
    let letters: String = text.chars().filter(|c| !" ./_".contains(*c)).collect();
    let is_below = |limit: &str| limit.trim_start_matches('=').trim().parse::<u8>().is_ok();
    !text.is_empty() && text.chars().all(|c| MARKS.contains(c))
        || WORDS.contains(&letters.as_str())
        || text.strip_prefix(['<', '≤']).is_some_and(is_below)
        || text.starts_with('#') && text.ends_with(['!', '?'])
}

/// Whether an id looks like `6.06E+10`, which is what a spreadsheet makes of a long one.
pub(super) fn is_rounded(id: &str) -> bool {
    (id.contains("E+") || id.contains("e+")) && id.replace(',', ".").parse::<f64>().is_ok()
}

//! A field of one-way marks. `N` is closed in one layer and "no" in the next, and `T` against the
//! line or "true", so the whole column decides.

use rustc_hash::FxHashMap;

use crate::error::Result;
use crate::input::lines::Column;
use crate::input::{Notes, counted, quoted};

/// Whether a line may be travelled in the direction that it was drawn, and against it.
type Open = [bool; 2];

const BOTH: Open = [true, true];
const ALONG: Open = [true, false];
const AGAINST: Open = [false, true];
const CLOSED: Open = [false, false];

/// The marks that mean the same in every layer.
const PLAIN: [(Open, &[&str]); 4] = [
    (ALONG, &["ft", "yes", "y", "true", "1", "forward"]),
    (AGAINST, &["tf", "-1", "reverse", "backward"]),
    (BOTH, &["", "b", "both", "no", "false", "0", "alternating", "na", "null"]),
    (CLOSED, &["closed", "reversible"]),
];

struct Mark {
    /// As the file first spells it.
    text: String,
    first_feature: usize,
    count: usize,
}

pub(super) fn read(column: &Column, features: usize, notes: &mut Notes) -> Result<Vec<Open>> {
    let (mut marks, mut numbers) = (Vec::<Mark>::new(), FxHashMap::<String, usize>::default());
    let mut mark_of = Vec::with_capacity(features);
    for feature in 0..features {
        let text = column.text(feature).unwrap_or_default();
        let number = numbers.get(&*text).copied().unwrap_or_else(|| {
            marks.push(Mark { text: text.to_string(), first_feature: feature, count: 0 });
            numbers.insert(text.to_string(), marks.len() - 1);
            marks.len() - 1
        });
        marks[number].count += 1;
        mark_of.push(number as u32);
    }
    let count = |words: &[&str]| -> usize {
        let listed = marks.iter().filter(|mark| words.contains(&word(&mark.text).as_str()));
        listed.map(|mark| mark.count).sum()
    };
    // With only F, T and blanks: a true-or-false field has few blanks, while a from-or-to field
    // leaves its two-way lines, which are most, blank.
    let is_from_to = count(&["b", "both", "ft", "tf"]) > 0 || count(&[""]) > count(&["f", "t"]);
    let n_is_closed = is_from_to && count(&["y"]) == 0 && count(&["ft", "tf", "f", "t"]) > 0;
    let meaning = |mark: &Mark| match word(&mark.text).as_str() {
        "f" => Ok(if is_from_to { ALONG } else { BOTH }),
        "t" => Ok(if is_from_to { AGAINST } else { ALONG }),
        "n" => Ok(if n_is_closed { CLOSED } else { BOTH }),
        word => PLAIN.iter().find(|row| row.1.contains(&word)).map(|row| row.0).ok_or_else(|| {
            let remedy = "one-ways must be marked FT/TF/N, F/T/B, 1/-1/0 or yes/-1/no, and an \
                          empty value runs both ways";
            column.refusal(mark.first_feature, remedy)
        }),
    };
    let meanings: Vec<Open> = marks.iter().map(meaning).collect::<Result<_>>()?;
    notes.notices.push(format!("{} is read as: {}", column.title(), reading(&marks, &meanings)));
    Ok(mark_of.into_iter().map(|number| meanings[number as usize]).collect())
}

/// In lower case, and without the `.0` that a column with gaps gets in pandas.
fn word(text: &str) -> String {
    match text.split_once(['.', ',']) {
        Some((whole, zeros)) if zeros.bytes().all(|digit| digit == b'0') => whole.to_owned(),
        _ => text.to_lowercase(),
    }
}

/// `"FT" one-way as drawn (3 lines); "N" closed (1 line)`.
fn reading(marks: &[Mark], meanings: &[Open]) -> String {
    let names = [
        (ALONG, "one-way as drawn"),
        (AGAINST, "one-way against the drawing"),
        (BOTH, "both ways"),
        (CLOSED, "closed"),
    ];
    let clause = |(open, name): (Open, &str)| {
        let own = || marks.iter().zip(meanings).filter(|pair| *pair.1 == open).map(|pair| pair.0);
        let spelt =
            |mark: &Mark| if mark.text.is_empty() { "empty".into() } else { quoted(&mark.text) };
        let texts: Vec<String> = own().map(spelt).collect();
        let lines = counted(own().map(|mark| mark.count).sum(), "line", "lines");
        (!texts.is_empty()).then(|| format!("{} {name} ({lines})", texts.join(" or ")))
    };
    names.into_iter().filter_map(clause).collect::<Vec<_>>().join("; ")
}

//! What the name of a column says of the costs in it.

use crate::error::{Result, invalid};
use crate::input::length::metres_in;
use crate::input::notes::{Notes, quoted};

const TIME_WORDS: [&str; 5] = ["duration", "time", "minute", "second", "hour"];
const TIME_UNITS: [&str; 8] = ["h", "hr", "hrs", "min", "mins", "s", "sec", "secs"];
const COST_WORDS: [&str; 6] = ["cost", "dist", "length", "metre", "meter", "mile"];

pub(super) fn is_like_cost(name: &str) -> bool {
    holds_any(&name.to_lowercase().replace("district", ""), &COST_WORDS)
        || holds_any(name, &TIME_WORDS)
}

/// The length of a cost column's unit, for a radius that was given as a length.
pub(super) fn metres_in_unit(file: &str, name: &str, notes: &mut Notes) -> Result<f64> {
    let words = words(name);
    let last = words.last().map_or("", String::as_str);
    let is_time = holds_any(name, &TIME_WORDS) || TIME_UNITS.contains(&last);
    // In "time_m" the last word is minutes, but "fastest_time_km" is a length.
    if is_time && (last == "m" || metres_in(last).is_none()) {
        return Err(invalid!(
            "{file}: {} is a time, but the radius is a length; give the radius as a bare number \
             in the matrix's unit",
            quoted(name)
        ));
    }
    let unit = words.iter().rev().find_map(|word| metres_in(word));
    if unit.is_none() {
        notes.notices.push(format!(
            "{file}: {} is taken to be in metres; if it is not, give the radius as a bare number \
             in the matrix's unit",
            quoted(name)
        ));
    }
    Ok(unit.unwrap_or(1.0))
}

/// `DIST_KM` and `DistKm` both give `dist` and `km`.
fn words(name: &str) -> Vec<String> {
    let letters: Vec<char> = name.chars().collect();
    let runs = letters.chunk_by(|a, b| {
        a.is_alphabetic() && b.is_alphabetic() && !(a.is_lowercase() && b.is_uppercase())
    });
    runs.filter(|run| run[0].is_alphabetic())
        .map(|run| String::from_iter(run).to_lowercase())
        .collect()
}

fn holds_any(name: &str, words: &[&str]) -> bool {
    let name = name.to_lowercase();
    words.iter().any(|word| name.contains(word))
}

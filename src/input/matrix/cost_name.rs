//! What the name of a column says of the costs in it.

use crate::error::{Result, invalid};
use crate::input::notes::{Notes, quoted};

const TIME_WORDS: [&str; 5] = ["duration", "time", "minute", "second", "hour"];
const COST_WORDS: [&str; 6] = ["cost", "dist", "length", "metre", "meter", "mile"];

pub(super) fn is_like_cost(name: &str) -> bool {
    holds_any(&name.to_lowercase().replace("district", ""), &COST_WORDS)
        || holds_any(name, &TIME_WORDS)
}

/// The length of a cost column's unit, for a radius that was given as a length.
pub(super) fn metres_in_unit(file: &str, name: &str, notes: &mut Notes) -> Result<f64> {
    let lower = name.to_lowercase();
    let unit = lower.rsplit(|c: char| !c.is_alphabetic()).find(|word| !word.is_empty());
    match unit.unwrap_or("") {
        "m" | "metres" | "meters" if !holds_any(name, &TIME_WORDS) => Ok(1.0),
        "km" | "kilometres" | "kilometers" => Ok(1000.0),
        "mi" | "miles" => Ok(1609.344),
        "ft" | "feet" => Ok(0.3048),
        unit if holds_any(name, &TIME_WORDS)
            || ["h", "min", "mins", "s", "sec"].contains(&unit) =>
        {
            Err(invalid!(
                "{file}: {} is a time, but the radius is a length; give the radius as a bare \
                 number in the matrix's unit",
                quoted(name)
            ))
        }
        _ => {
            notes.notices.push(format!(
                "{file}: {} is taken to be in metres; if it is not, give the radius as a bare \
                 number in the matrix's unit",
                quoted(name)
            ));
            Ok(1.0)
        }
    }
}

fn holds_any(name: &str, words: &[&str]) -> bool {
    let name = name.to_lowercase();
    words.iter().any(|word| name.contains(word))
}

//! A field of speeds.

use crate::error::Result;
use crate::input::length::MILE;
use crate::input::lines::{Column, Lines};
use crate::input::{Notes, Tally};
use crate::roads::osm;

/// In km/h. Anything faster is a code for "unknown", such as 999, or no speed at all.
const FASTEST: f64 = 400.0;

/// For each feature its speed in km/h, twice. `usual` stands in where it has none.
pub(super) fn read(
    column: &Column,
    lines: &Lines,
    usual: Option<f64>,
    notes: &mut Notes,
) -> Result<Vec<[f32; 2]>> {
    let is_miles = column.name().to_lowercase().contains("mph");
    let (unit, unit_name) = if is_miles { (MILE / 1000.0, "mph") } else { (1.0, "km/h") };
    let mut speeds = vec![[0.0; 2]; lines.len()];
    let mut unknown = Vec::new();
    for same in lines.parts.chunk_by(|a, b| a.0 == b.0) {
        let feature = same[0].0 as usize;
        let text = column.text(feature).unwrap_or_default();
        // Layers made from OpenStreetMap keep its words, and have 0 for no value.
        let speed = match osm::speed(&text, unit).or_else(|| osm::speed_limit(&text)) {
            Some(0.0 | f64::INFINITY) => None,
            Some(speed) if speed <= FASTEST => Some(speed),
            None if means_unknown(&text) => None,
            _ => {
                let remedy = format!(
                    "a speed must be a number of {unit_name} up to {:.0}, or have its unit as in \
                     \"30 mph\", or be empty",
                    FASTEST / unit
                );
                return Err(column.refusal(feature, &remedy));
            }
        };
        unknown.extend(speed.is_none().then_some(feature));
        speeds[feature] = [speed.or(usual).unwrap_or_default() as f32; 2];
    }
    let title = column.title();
    notes.notices.push(format!(
        "{title} is read as {unit_name} where a value has no unit{}",
        if is_miles { "" } else { "; for miles an hour, put \"mph\" in the field's name" }
    ));
    if let Some(&first) = unknown.first() {
        let Some(usual) = usual else {
            let remedy = "give --speed, such as 30km/h, for the lines that have no speed";
            return Err(column.refusal(first, remedy));
        };
        let unknown = Tally::of(unknown, |feature| column.label(feature));
        notes.notices.push(format!(
            "{title} is empty or 0 for {}, taken as {} km/h: {}",
            unknown.counted("line", "lines"),
            (usual * 10.0).round() / 10.0,
            unknown.examples()
        ));
    }
    Ok(speeds)
}

/// No value, or one such as `RU:rural` that stands for a limit which only the law tells.
fn means_unknown(text: &str) -> bool {
    let is_zone =
        text.split_once(':').is_some_and(|(country, _)| country.starts_with(char::is_alphabetic));
    let words = ["", "na", "n/a", "nan", "null", "signals", "variable", "unknown"];
    is_zone || words.iter().any(|word| word.eq_ignore_ascii_case(text))
}

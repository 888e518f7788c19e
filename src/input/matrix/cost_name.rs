//! What the name of a column says of the costs in it.

use crate::input::length::{FOOT, MILE, metres_in};
use crate::input::{names, words};

/// Parts of words, in the languages that tables mostly come in.
const TIME_WORDS: [&str; 13] = [
    "time", "duration", "zeit", "dauer", "temps", "durée", "duree", "tiempo", "duraci", "tempo",
    "duraç", "durat", "tijd",
];
const LENGTH_WORDS: [&str; 7] =
    ["dist", "length", "entfernung", "länge", "strecke", "longueur", "afstand"];
const COST_WORDS: [&str; 5] = ["cost", "kosten", "coût", "custo", "impedance"];

/// Columns that tools write beside the cost, as [`names::bare`] spells them. ArcGIS's
/// `Shape_Length` is that of the straight line that it draws.
const NOT_THE_COST: [&str; 12] = [
    "shapelength",
    "shapeleng",
    "shapelen",
    "shapestlength",
    "stlength",
    "offroadmetres",
    "entrycost",
    "exitcost",
    "destinationrank",
    "objectid",
    "oid",
    "fid",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dimension {
    Length,
    Time,
}

/// A unit that costs count in.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CostUnit {
    pub(crate) dimension: Dimension,
    /// In metres, or in minutes.
    pub(crate) size: f64,
    pub(crate) name: &'static str,
}

impl CostUnit {
    pub(crate) const METRES: Self = Self::length(1.0, "metres");
    pub(crate) const MILES: Self = Self::length(MILE, "miles");
    pub(crate) const FEET: Self = Self::length(FOOT, "feet");
    pub(crate) const MINUTES: Self = Self::time(1.0, "minutes");
    const LENGTHS: [Self; 4] =
        [Self::METRES, Self::length(1000.0, "kilometres"), Self::MILES, Self::FEET];
    pub(crate) const TIMES: [Self; 3] =
        [Self::time(1.0 / 60.0, "seconds"), Self::MINUTES, Self::time(60.0, "hours")];

    const fn length(size: f64, name: &'static str) -> Self {
        Self { dimension: Dimension::Length, size, name }
    }

    const fn time(size: f64, name: &'static str) -> Self {
        Self { dimension: Dimension::Time, size, name }
    }

    fn of_length(word: &str) -> Option<Self> {
        let size = metres_in(word).or(match word {
            "mete" | "metros" | "metri" | "mètres" => Some(1.0),
            "kilo" | "kilometros" | "kilómetros" | "kilomètres" | "quilometros" => Some(1000.0),
            _ => None,
        })?;
        Self::LENGTHS.into_iter().find(|unit| unit.size == size)
    }

    fn of_time(word: &str) -> Option<Self> {
        let [seconds, minutes, hours] = Self::TIMES;
        let starts = |stems: &[&str]| stems.iter().any(|stem| word.starts_with(stem));
        match word {
            "s" | "sec" | "secs" | "sek" | "seg" => Some(seconds),
            "min" | "mins" | "minu" | "mn" => Some(minutes),
            "h" | "hr" | "hrs" | "std" => Some(hours),
            _ if starts(&["second", "sekund", "segund"]) || word.ends_with("seconds") => {
                Some(seconds)
            }
            _ if word.contains("minut") => Some(minutes),
            _ if starts(&["stunde", "heure", "hora"]) || word.contains("hour") => Some(hours),
            _ => None,
        }
    }
}

/// What a column's name tells of its costs: all, part or nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct CostKind {
    pub(crate) dimension: Option<Dimension>,
    pub(crate) unit: Option<CostUnit>,
}

impl CostKind {
    pub(super) fn of(name: &str) -> Self {
        let words = words(name);
        let stems = || {
            words
                .iter()
                .rev()
                .map(String::as_str)
                .filter(|word| !word.starts_with(char::is_numeric))
        };
        // A shapefile cuts ArcGIS's "Total_TravelTime" short, and its units too.
        let is_time = holds_any(name, &TIME_WORDS) || words == ["total", "trav"];
        let is_length = holds_any(name, &LENGTH_WORDS);
        let unit = stems().enumerate().find_map(|(from_end, word)| match word {
            // In "time_m" the last word is minutes, but "fastest_time_km" is a length.
            "m" if is_time && !is_length => Some(CostUnit::MINUTES),
            // "min_dist" is the least distance, and "s_cost" no time.
            "min" | "s" | "h" if from_end > 0 || is_length && !is_time && word != "min" => None,
            _ => CostUnit::of_length(word).or(CostUnit::of_time(word)),
        });
        let named = (is_time.then_some(Dimension::Time)).or(is_length.then_some(Dimension::Length));
        Self { dimension: unit.map(|unit| unit.dimension).or(named), unit }
    }
}

pub(super) fn is_like_cost(name: &str) -> bool {
    // ArcGIS puts "Total_" before the name of whatever it adds up along a route.
    let is_total = matches!(&words(name)[..], [total, _, ..] if total == "total");
    !is_beside_the_cost(name) && (is_total || is_named_as_cost(name))
}

pub(super) fn is_named_as_cost(name: &str) -> bool {
    holds_any(name, &COST_WORDS) || CostKind::of(name).dimension.is_some()
}

pub(super) fn is_beside_the_cost(name: &str) -> bool {
    // In r5r's and OpenTripPlanner's tables these are times of day, not of travel.
    NOT_THE_COST.contains(&names::bare(name).as_str()) || holds_any(name, &["departure", "arrival"])
}

fn holds_any(name: &str, parts: &[&str]) -> bool {
    let name = name.to_lowercase().replace("distri", "").replace("custom", "");
    parts.iter().any(|part| name.contains(part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_tells_the_unit_in_any_spelling() {
        let unit = |name| CostKind::of(name).unit.map_or("", |unit| unit.name);
        let names = ["DURATION_H", "time_m", "Fahrzeit (Sek)", "fastest_time_km", "min_dist_m"];
        assert_eq!(names.map(unit), ["hours", "minutes", "seconds", "kilometres", "metres"]);
        assert_eq!(["min_dist", "travel_time_p50", "total_cost"].map(unit), [""; 3]);
    }
}

//! A density that is added up as if it were a count.

use crate::input::{Notes, quoted, words};
use crate::study::Study;

const DENSITY_PARTS: [&str; 14] = [
    "peracre",
    "densi",
    "dichte",
    "dichtheid",
    "popden",
    "täthet",
    "tetthet",
    "tiheys",
    "gęstoś",
    "hustota",
    "плотност",
    "kepadatan",
    "밀도",
    "密度",
];
const DENSITY_WORDS: [&str; 4] = ["dens", "ppsm", "ppkm2", "pph"];
/// Units of area as [`words`] runs them together, with the value that `--demand-per` has for each.
const AREAS: [(&[&str], &str); 3] = [
    (&["km2", "km²", "sqkm", "kmq", "qkm", "squarekm", "squarekilomet"], "km2"),
    (&["mi2", "mi²", "sqmi", "squaremi"], "mi2"),
    (&["perha", "proha", "porha", "parha", "hectare", "hektar"], "ha"),
];
/// With one of these, a unit of area is that of the feature's size or of its grid.
const SIZE_WORDS: [&str; 7] = ["area", "land", "aland", "fläche", "flaeche", "superficie", "grid"];

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let options = study.options;
    let Some(field) = options.demand_field.as_deref() else { return };
    let words = words(field);
    let (joined, has) =
        (words.concat(), |list: &[&str]| words.iter().any(|w| list.contains(&&**w)));
    // A name that is only the unit is a size too.
    let is_per = |unit: &&str| {
        let is_year = |rest: &str| unit.ends_with('2') && rest.starts_with(char::is_numeric);
        joined.split_once(unit).is_some_and(|(before, rest)| !before.is_empty() && !is_year(rest))
    };
    let area = AREAS.iter().find(|(units, _)| units.iter().any(is_per));
    let area =
        area.map(|&(_, area)| area).or(has(&["ha"]).then_some("ha").filter(|_| words.len() > 1));
    let is_density = DENSITY_PARTS.iter().any(|part| joined.contains(part))
        || has(&DENSITY_WORDS)
        || area.is_some() && !has(&SIZE_WORDS);
    if !is_density || options.input.demand_per.is_some() {
        return;
    }
    let layer = &study.demand_layer;
    let remedy = match (layer.width(study.points[0].feature), area) {
        (Some(_), Some(area)) => format!("add --demand-per {area} to multiply it by each area"),
        (Some(_), None) => "add --demand-per km2, ha or mi2 to multiply it by each area".into(),
        (None, _) => "name a count with --demand-field, or give polygons and --demand-per".into(),
    };
    notes.warnings.push(format!(
        "{}: {} looks like a density, but is added up as a count, so a small, crowded place \
         outweighs a large one; {remedy}",
        layer.name(),
        quoted(field)
    ));
}

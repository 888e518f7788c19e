//! Grid cells that stand on their corners, as Eurostat's `X_LLC` and `Y_LLC` put them.

use crate::input::{Notes, quoted, words};
use crate::study::Study;

const CORNER_WORDS: [&str; 14] = [
    "llc",
    "ll",
    "sw",
    "corner",
    "xllcorner",
    "yllcorner",
    "ecke",
    "coin",
    "xmin",
    "ymin",
    "minx",
    "miny",
    "left",
    "bottom",
];

pub(super) fn check(study: &Study, notes: &mut Notes) {
    let layer = &study.demand_layer;
    let Some([x, y]) = layer.coordinate_fields() else { return };
    let is_corner = |name| words(name).iter().any(|word| CORNER_WORDS.contains(&word.as_str()));
    let (verb, remedy) = match layer.grid_corner_field() {
        Some(code) => {
            let code = quoted(code);
            ("are", format!("leave out --x-field and --y-field to take the centres from {code}"))
        }
        None if is_corner(x) && is_corner(y) => {
            ("look like", "name the centres' columns, or add half a cell to each".to_owned())
        }
        None => return,
    };
    notes.warnings.push(format!(
        "{}: {} and {} {verb} the corners of grid cells, so all demand stands half a cell off in \
         each direction; {remedy}",
        layer.name(),
        quoted(x),
        quoted(y)
    ));
}

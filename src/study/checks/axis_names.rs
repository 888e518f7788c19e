//! A column named like a latitude that is read as the longitude, or the other way round.

use super::layers;
use crate::input::{Notes, quoted, words};
use crate::study::Study;

/// Whole words, and parts of words, for the east-west axis and then the north-south one.
const WORDS: [&[&str]; 2] =
    [&["lon", "long", "lng", "lgt", "east", "este"], &["lat", "north", "norte"]];
const PARTS: [&[&str]; 2] = [
    &[
        "longitud",
        "ptlon",
        "easting",
        "länge",
        "laenge",
        "rechtswert",
        "lengte",
        "долгот",
        "경도",
        "経度",
        "经度",
    ],
    &[
        "latitud",
        "ptlat",
        "northing",
        "breite",
        "hochwert",
        "breedte",
        "широт",
        "위도",
        "緯度",
        "纬度",
    ],
];

pub(super) fn check(study: &Study, notes: &mut Notes) {
    for (layer, prefix) in layers(study).zip(["--", "--candidate-"]) {
        let Some([x, y]) = layer.coordinate_fields() else { continue };
        let in_degrees = layer.crs().is_some_and(|crs| crs.is_geographic());
        let axis = |name| axis(name).or_else(|| letter(name).filter(|_| in_degrees));
        let (field, looks, read) = match (axis(x), axis(y)) {
            (Some(1), _) => (x, "latitude or northing", "x, the longitude or easting"),
            (_, Some(0)) => (y, "longitude or easting", "y, the latitude or northing"),
            _ => continue,
        };
        notes.warnings.push(format!(
            "{}: {} looks like a {looks}, but is read as {read}, which would misplace every \
             point; if so, give {prefix}x-field {} {prefix}y-field {}",
            layer.name(),
            quoted(field),
            quoted(y),
            quoted(x)
        ));
    }
}

/// The one axis that a name speaks of.
fn axis(name: &str) -> Option<usize> {
    let words = words(name);
    let speaks_of = |axis: usize| {
        words.iter().any(|word| {
            WORDS[axis].contains(&word.as_str())
                || PARTS[axis].iter().any(|part| word.contains(part))
        })
    };
    (speaks_of(0) != speaks_of(1)).then(|| usize::from(speaks_of(1)))
}

/// The axis of a name such as `POINT_Y`. It tells only in degrees: many national grids call their
/// northing x.
fn letter(name: &str) -> Option<usize> {
    words(name).iter().find_map(|word| ["x", "y"].iter().position(|axis| axis == word))
}

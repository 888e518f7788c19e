//! Tells the user when an old datum can only roughly be brought to WGS 84.

use super::notes::Notes;
use crate::geography::crs::Crs;

/// Metres of error past which a point may land on the other side of its street.
const ROUGH: f64 = 5.0;

/// `at` is the longitude and latitude of one of the file's features.
pub(super) fn note(file: &str, crs: &Crs, at: [f64; 2], notes: &mut Notes) {
    let Some(shift) = crs.datum_shift(at) else { return };
    let start = format!("{file} is in {}", crs.name());
    let lacking = match &shift.missing_grids[..] {
        [] => String::new(),
        [grid] => format!(" without the grid {grid}"),
        grids => format!(" without the grids {}", grids.join(" and ")),
    };
    let remedy = if lacking.is_empty() { "" } else { ", which can install grids" };
    match shift.accuracy {
        None => notes.warnings.push(format!(
            "{start}, for which PROJ knows no datum shift to WGS 84 here{lacking}, so its \
             positions may be hundreds of metres off those of other layers and of the map; name \
             the exact CRS, or reproject the layer in QGIS{remedy}"
        )),
        Some(metres) if metres > ROUGH => notes.warnings.push(format!(
            "{start}, for which PROJ can make only a rough datum shift to WGS 84{lacking}, so its \
             positions may be {metres} m off those of other layers and of the map; if that \
             matters, reproject the layer in QGIS{remedy}"
        )),
        Some(metres) if !lacking.is_empty() => notes.notices.push(format!(
            "{start}; its datum shift to WGS 84 is made{lacking}, and is good to {metres} m"
        )),
        Some(_) => {}
    }
}

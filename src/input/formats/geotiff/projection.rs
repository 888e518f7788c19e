//! A raster's CRS as text for PROJ: by its code, by Esri's WKT, or pieced together from GeoKeys.

use serde_json::{Value, json};

use super::Sidecars;
use super::keys::Keys;
use crate::geography::crs::describe;

const MODEL_TYPE: u16 = 1024;
const CITATION: u16 = 1026;
const GEOGRAPHIC_CRS: u16 = 2048;
const GEOGRAPHIC_CITATION: u16 = 2049;
const DATUM: u16 = 2050;
const ELLIPSOID: u16 = 2056;
const SEMI_MAJOR_AXIS: u16 = 2057;
const SEMI_MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PRIME_MERIDIAN: u16 = 2061;
const TO_WGS84: u16 = 2062;
const PROJECTED_CRS: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;

/// The keys that may give each parameter: writers differ in which they use for a method.
const PARALLEL_1: &[u16] = &[3078];
const PARALLEL_2: &[u16] = &[3079];
const LONGITUDE: &[u16] = &[3080, 3084, 3088, 3095];
const LATITUDE: &[u16] = &[3081, 3085, 3089];
const EASTING: &[u16] = &[3082, 3086, 3090];
const NORTHING: &[u16] = &[3083, 3087, 3091];
const SCALE: &[u16] = &[3092, 3093];
const AZIMUTH: &[u16] = &[3094];
const SKEW: &[u16] = &[3096, 3094];

/// What the raster says of its CRS, the most trusted first. Empty if it says nothing.
pub(super) fn definitions(keys: &Keys, sidecars: &Sidecars) -> Vec<String> {
    const PROJECTED: u16 = 1;
    const GEOGRAPHIC: u16 = 2;
    if let Some(beside) = sidecars.auxiliary.text_of("SRS").filter(|text| !text.is_empty()) {
        return vec![beside.into()];
    }
    let citations = [PROJECTED_CITATION, CITATION, GEOGRAPHIC_CITATION];
    let citations = citations.into_iter().filter_map(|key| keys.text(key));
    let esri = citations.clone().find_map(|text| text.split_once("ESRI PE String = "));
    let esri = esri.map(|(_, wkt)| wkt.split('|').next().unwrap_or(wkt).to_owned());
    let is_projected = match keys.code(MODEL_TYPE) {
        Some(GEOGRAPHIC) => false,
        model => model == Some(PROJECTED) || keys.has(PROJECTED_CRS) || esri.is_some(),
    };
    let code = keys.code(if is_projected { PROJECTED_CRS } else { GEOGRAPHIC_CRS });
    let name = citations.clone().next().and_then(|text| text.split('|').next());
    let name = name.and_then(|text| text.rsplit(" = ").next()).unwrap_or("unnamed");

    let mut all = Vec::new();
    match code {
        Some(code) if is_projected => all.push(with_stated_unit(keys, code)),
        Some(code) => all.push(format!("EPSG:{code}")),
        None => {}
    }
    all.extend(esri);
    if all.is_empty() {
        let crs = if is_projected { projected(keys, name) } else { geographic(keys) };
        all.extend(crs.map(|crs| crs.to_string()));
    }
    all.extend(sidecars.projection.clone());
    // Taking such a raster for longitude and latitude would misplace it.
    if all.is_empty() && keys.has(METHOD) {
        all.push(format!("{name} (projection method {})", keys.code(METHOD).unwrap_or(0)));
    }
    all
}

/// A file may name a CRS in metres, and then say that its own coordinates are in feet.
fn with_stated_unit(keys: &Keys, code: u16) -> String {
    let code = format!("EPSG:{code}");
    let restated = || {
        let metres = metres_per_unit(keys)?;
        let mut crs = describe(&code)?;
        let own = crs.pointer("/coordinate_system/axis/0/unit")?["conversion_factor"].as_f64();
        ((own.unwrap_or(1.0) / metres - 1.0).abs() > 1e-9).then(|| {
            crs["coordinate_system"] = plane(metres);
            crs.as_object_mut().map(|members| members.remove("id"));
            crs.to_string()
        })
    };
    restated().unwrap_or(code)
}

fn projected(keys: &Keys, name: &str) -> Option<Value> {
    let metres = metres_per_unit(keys).unwrap_or(1.0);
    let conversion = match keys.code(PROJECTION) {
        Some(code) => describe(&format!("urn:ogc:def:coordinateOperation:EPSG::{code}"))?,
        None => describe(&format!("{} +type=crs", method(keys, metres)?))?["conversion"].take(),
    };
    let mut crs = geographic(keys)?;
    // A datum with a stated shift is wrapped in that shift.
    let base = if crs["type"] == "BoundCRS" { &mut crs["source_crs"] } else { &mut crs };
    *base = json!({
        "type": "ProjectedCRS",
        "name": name,
        "base_crs": base.take(),
        "conversion": conversion,
        "coordinate_system": plane(metres),
    });
    Some(crs)
}

/// The projection as a PROJ string.
fn method(keys: &Keys, metres: f64) -> Option<String> {
    let find = |wanted: &[u16]| wanted.iter().find_map(|&key| keys.number(key));
    let value = |wanted| find(wanted).unwrap_or(0.0);
    let (lat, lon, k) = (value(LATITUDE), value(LONGITUDE), find(SCALE).unwrap_or(1.0));
    let parallel = value(PARALLEL_1);
    let parallels = format!("+lat_1={parallel} +lat_2={}", find(PARALLEL_2).unwrap_or(parallel));
    let oblique = format!("+lonc={lon} +alpha={} +gamma={} +k={k}", value(AZIMUTH), value(SKEW));
    let method = match keys.code(METHOD)? {
        1 => format!("tmerc +k={k}"),
        3 => format!("omerc +no_uoff {oblique}"),
        9815 => format!("omerc {oblique}"),
        7 if find(PARALLEL_1).is_some() => format!("merc +lat_ts={parallel}"),
        7 => format!("merc +k={k}"),
        8 => format!("lcc {parallels}"),
        9 => format!("lcc +lat_1={lat} +k_0={k}"),
        10 => "laea".into(),
        11 => format!("aea {parallels}"),
        12 => "aeqd".into(),
        13 => format!("eqdc {parallels}"),
        14 => format!("stere +k={k}"),
        15 if lat.abs() == 90.0 => format!("stere +k={k}"),
        15 => format!("stere +lat_0={} +lat_ts={lat}", 90_f64.copysign(lat)),
        16 => format!("sterea +k={k}"),
        17 => format!("eqc +lat_ts={parallel}"),
        18 => "cass".into(),
        19 => "gnom".into(),
        20 => "mill".into(),
        21 => "ortho".into(),
        22 => "poly".into(),
        23 => "robin".into(),
        24 => "sinu".into(),
        25 => "vandg".into(),
        26 => "nzmg".into(),
        28 => format!("cea +lat_ts={parallel}"),
        _ => return None,
    };
    let (x, y) = (value(EASTING) * metres, value(NORTHING) * metres);
    let lat = if method.contains("lat_0") { String::new() } else { format!("+lat_0={lat}") };
    Some(format!("+proj={method} {lat} +lon_0={lon} +x_0={x} +y_0={y}"))
}

fn geographic(keys: &Keys) -> Option<Value> {
    /// EPSG numbered its older datums this much above their geographic CRSs.
    const DATUM_OFFSET: u16 = 2000;
    let of_datum = keys.code(DATUM).filter(|code| (6001..7000).contains(code));
    let code = keys.code(GEOGRAPHIC_CRS).or(of_datum.map(|code| code - DATUM_OFFSET));
    if let Some(crs) = code.and_then(|code| describe(&format!("EPSG:{code}"))) {
        return Some(crs);
    }
    let named = keys.code(ELLIPSOID).map(|code| format!("urn:ogc:def:ellipsoid:EPSG::{code}"));
    let named = named.and_then(|urn| describe(&urn)).unwrap_or_default();
    let size = |key, member: &str| keys.number(key).or(named[member].as_f64());
    let major = size(SEMI_MAJOR_AXIS, "semi_major_axis").or(named["radius"].as_f64())?;
    let mut text = match size(INVERSE_FLATTENING, "inverse_flattening") {
        Some(flattening) if flattening > 0.0 => format!("+a={major} +rf={flattening}"),
        _ => format!("+a={major} +b={}", size(SEMI_MINOR_AXIS, "semi_minor_axis").unwrap_or(major)),
    };
    if let Some(meridian) = keys.number(PRIME_MERIDIAN).filter(|&meridian| meridian != 0.0) {
        text += &format!(" +pm={meridian}");
    }
    if let shift @ [_, ..] = keys.numbers(TO_WGS84) {
        let shift: Vec<String> = shift.iter().map(f64::to_string).collect();
        text += &format!(" +towgs84={}", shift.join(","));
    }
    describe(&format!("+proj=longlat {text} +type=crs"))
}

fn metres_per_unit(keys: &Keys) -> Option<f64> {
    match keys.code(LINEAR_UNIT) {
        Some(9001) => Some(1.0),
        Some(9002) => Some(0.3048),
        Some(9003) => Some(1200.0 / 3937.0),
        Some(9036) => Some(1000.0),
        _ => keys.number(LINEAR_UNIT_SIZE),
    }
}

/// Axes to the east and north.
fn plane(metres: f64) -> Value {
    let name = [("metre", 1.0), ("foot", 0.3048), ("US survey foot", 1200.0 / 3937.0)]
        .into_iter()
        .find_map(|(name, size)| (size == metres).then_some(name));
    let unit =
        json!({"type": "LinearUnit", "name": name.unwrap_or("unit"), "conversion_factor": metres});
    let axis = |name, letter, direction| json!({"name": name, "abbreviation": letter, "direction": direction, "unit": unit});
    json!({"subtype": "Cartesian", "axis": [axis("Easting", "E", "east"), axis("Northing", "N", "north")]})
}

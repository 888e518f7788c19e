//! Coordinate reference systems and the transforms between them, through PROJ.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::null_mut;

use proj::Proj;
use serde_json::Value;

use crate::error::{Result, invalid};

const WGS84: &str = "OGC:CRS84";

/// Degrees by which data may overstep a projection's stated area: UTM zones are often stretched
/// over a whole country, while a wrong zone or unit lands much further off.
const AREA_MARGIN: f64 = 10.0;

/// A CRS in which x (easting or longitude) comes first, whatever its authority says.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Crs {
    definition: String,
    name: String,
    unit: String,
    /// The length of that unit; `None` for an angle.
    metres_per_unit: Option<f64>,
    /// West, south, east and north, in degrees.
    area: Option<[f64; 4]>,
}

impl Crs {
    /// Longitude and latitude on WGS 84. Needs no call to PROJ, whose database is slow to open.
    pub(crate) fn wgs84() -> Self {
        Self {
            definition: WGS84.into(),
            name: "WGS 84".into(),
            unit: "degree".into(),
            metres_per_unit: None,
            area: None,
        }
    }

    /// Reads a code, URN, URL, name, PROJ string, WKT or PROJJSON. The error is a clause that
    /// says what is wrong, for the caller to put after the definition's origin.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        let definition = standard_spelling(text);
        if [WGS84, "EPSG:4326"].contains(&definition.as_str()) {
            return Ok(Self::wgs84());
        }
        // ArcGIS labels Esri's own codes, such as 102100, as EPSG codes.
        let as_esri = definition.strip_prefix("EPSG:").map(|code| format!("ESRI:{code}"));
        let crs = Self::look_up(&definition)
            .or_else(|| Self::look_up(&as_esri?))
            .ok_or_else(|| invalid!("is not a geographic or projected CRS that PROJ knows"))?;
        // PROJ answers any word with the nearest name that it has: "foo" gives Amersfoort.
        if !definition.contains([':', '=', '[', '{']) && letters(&crs.name) != letters(text) {
            return Err(invalid!("is not the name of a CRS (the nearest is \"{}\")", crs.name));
        }
        Ok(crs)
    }

    fn look_up(definition: &str) -> Option<Self> {
        let json = describe(definition)?;
        let mut plane = &json;
        while let Some(part) = plane.get("source_crs").or(plane.pointer("/components/0")) {
            plane = part;
        }
        let kind = plane["type"].as_str()?;
        let geographic = kind.ends_with("GeographicCRS");
        if !geographic && !kind.ends_with("ProjectedCRS")
            || !json["type"].as_str()?.ends_with("CRS")
        {
            return None;
        }
        let unit = &plane["coordinate_system"]["axis"][0]["unit"];
        let side = |name: &str| plane["bbox"][name].as_f64();
        let area = || {
            let (west, east) = (side("west_longitude")?, side("east_longitude")?);
            Some([west, side("south_latitude")?, east, side("north_latitude")?])
        };
        Some(Self {
            definition: definition.into(),
            name: plane["name"].as_str()?.into(),
            unit: unit.as_str().or(unit["name"].as_str())?.into(),
            metres_per_unit: (!geographic)
                .then(|| unit["conversion_factor"].as_f64().unwrap_or(1.0)),
            area: area(),
        })
    }

    /// Text that [`Crs::parse`] reads as this CRS again.
    pub(crate) fn definition(&self) -> &str {
        &self.definition
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    /// The unit of its coordinates, as PROJ names it: `metre`, `US survey foot`, `degree`.
    pub(crate) fn unit(&self) -> &str {
        &self.unit
    }

    /// `None` for a geographic CRS.
    pub(crate) fn metres_per_unit(&self) -> Option<f64> {
        self.metres_per_unit
    }

    pub(crate) fn is_geographic(&self) -> bool {
        self.metres_per_unit.is_none()
    }

    /// Whether a longitude and latitude is in or near the area that the CRS is meant for.
    pub(crate) fn is_meant_for(&self, [lon, lat]: [f64; 2]) -> bool {
        self.area.is_none_or(|[west, south, east, north]| {
            let width = if east < west { east + 360.0 - west } else { east - west };
            (lon - west + AREA_MARGIN).rem_euclid(360.0) <= width + 2.0 * AREA_MARGIN
                && (south - AREA_MARGIN..=north + AREA_MARGIN).contains(&lat)
        })
    }
}

/// The PROJJSON of anything that PROJ knows: a CRS, an ellipsoid, a projection.
pub(crate) fn describe(definition: &str) -> Option<Value> {
    isolate_proj();
    serde_json::from_str(&Proj::new(definition).ok()?.to_projjson(None, None, None).ok()?).ok()
}

/// Brings the many ways to write an authority's code to `AUTHORITY:CODE`.
fn standard_spelling(text: &str) -> String {
    let text = text.trim();
    if text.contains("proj=") && !text.contains(['[', '{']) && !text.contains("type=crs") {
        return format!("{text} +type=crs");
    }
    let upper = text.to_ascii_uppercase();
    let is_code = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
    if is_code(text) {
        return format!("EPSG:{text}");
    }
    // WKT, PROJJSON and compound codes hold several codes, and PROJ reads them as they are.
    if upper.contains(['[', '{', ',']) || upper.rfind('+').is_some_and(|at| at > 0) {
        return text.into();
    }
    let parts: Vec<&str> = upper.split([':', '/', '#', '.', '=', ' ']).collect();
    if parts.contains(&"CRS84") || upper == "CRS:84" || letters(text) == "wgs84" {
        return WGS84.into();
    }
    let authority = parts.iter().find(|part| ["EPSG", "ESRI"].contains(part));
    match (authority, parts.iter().rfind(|part| is_code(part))) {
        (Some(authority), Some(code)) => format!("{authority}:{code}"),
        _ => text.into(),
    }
}

fn letters(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|c| c.to_ascii_lowercase()).collect()
}

/// Takes positions from one CRS to another.
pub(crate) struct Transform(Option<Proj>);

impl Transform {
    pub(crate) fn new(from: &Crs, to: &Crs) -> Result<Self> {
        if from.definition == to.definition {
            return Ok(Self(None));
        }
        isolate_proj();
        match Proj::new_known_crs(&from.definition, &to.definition, None) {
            Ok(proj) => Ok(Self(Some(proj))),
            Err(_) => Err(invalid!("PROJ knows no way from {} to {}", from.name, to.name)),
        }
    }

    /// `None` where the position lies outside what either CRS can express.
    pub(crate) fn apply(&self, [x, y]: [f64; 2]) -> Option<[f64; 2]> {
        let Some(proj) = &self.0 else { return Some([x, y]) };
        let (x, y) = proj.convert((x, y)).ok()?;
        (x.is_finite() && y.is_finite()).then_some([x, y])
    }
}

/// Makes the next PROJ context use the embedded database, stay off the network and keep quiet.
///
/// QGIS, conda and PostGIS point `PROJ_DATA` or `PROJ_LIB` at a database of another version, which
/// the bundled PROJ refuses. A search path outranks both, and one that holds nothing leaves only
/// the embedded copy. The `proj` crate can neither replace search paths nor silence the log, but
/// each context that it makes starts as a copy of the default one. The environment is untouched.
#[allow(unsafe_code)]
fn isolate_proj() {
    static SET_UP: std::sync::Once = std::sync::Once::new();
    extern "C" fn discard(_: *mut c_void, _: c_int, _: *const c_char) {}

    // SAFETY: a null context means the default one. PROJ copies the path, a valid C string, and
    // `discard` touches none of its arguments. `Once` holds other callers back until it is done.
    SET_UP.call_once(|| unsafe {
        proj_sys::proj_log_func(null_mut(), null_mut(), Some(discard));
        let nowhere = [c"/dev/null/no-proj-data".as_ptr()];
        proj_sys::proj_context_set_search_paths(null_mut(), 1, nowhere.as_ptr());
    });
    // SAFETY: as above; it only sets a flag. Dropping a `Proj` makes PROJ read `PROJ_NETWORK`
    // again, so this is repeated for each context.
    unsafe { proj_sys::proj_context_set_enable_network(null_mut(), 0) };
}

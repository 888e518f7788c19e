//! Coordinate reference systems and the transforms between them, through PROJ.

mod database;

use proj::Proj;
use serde_json::Value;

use self::database::{Database, isolate_proj};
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
    /// Its datum predates satellites, and may lie hundreds of metres from WGS 84.
    is_classical: bool,
}

/// How well positions get from an old datum to WGS 84.
pub(crate) struct DatumShift {
    /// In metres. `None` if PROJ knows no shift, and leaves longitude and latitude as they are.
    pub(crate) accuracy: Option<f64>,
    /// The grids that a better shift needs. None is built in.
    pub(crate) missing_grids: Vec<String>,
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
            is_classical: false,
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
        let unit_name = unit.as_str().or(unit["name"].as_str())?;
        // A `.prj` spells WGS 84 out, and then it need not be transformed to itself.
        if geographic && unit_name.eq_ignore_ascii_case("degree") && is_on_wgs84(plane) {
            return Some(Self::wgs84());
        }
        let side = |name: &str| plane["bbox"][name].as_f64();
        let area = || {
            let (west, east) = (side("west_longitude")?, side("east_longitude")?);
            Some([west, side("south_latitude")?, east, side("north_latitude")?])
        };
        Some(Self {
            definition: definition.into(),
            name: plane["name"].as_str()?.into(),
            unit: unit_name.into(),
            metres_per_unit: (!geographic)
                .then(|| unit["conversion_factor"].as_f64().unwrap_or(1.0)),
            area: area(),
            is_classical: is_classical(plane),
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

    /// The shift that is made at a longitude and latitude. `None` for a modern datum, and for one
    /// that states its own shift.
    pub(crate) fn datum_shift(&self, at: [f64; 2]) -> Option<DatumShift> {
        let shifts =
            self.is_classical.then(|| Database::open()?.shifts(&self.definition, at))??;
        let best = |is_missing: bool| {
            let those = shifts.iter().filter(|shift| shift.missing_grids.is_empty() != is_missing);
            let worst_if_unknown = |shift: &&DatumShift| shift.accuracy.unwrap_or(f64::INFINITY);
            those.min_by(|a, b| worst_if_unknown(a).total_cmp(&worst_if_unknown(b)))
        };
        let accuracy = match best(false) {
            Some(used) => Some(used.accuracy?),
            None => None,
        };
        let better = best(true).filter(|shift| accuracy.is_none() || shift.accuracy < accuracy);
        Some(DatumShift {
            accuracy,
            missing_grids: better.map_or(Vec::new(), |shift| shift.missing_grids.clone()),
        })
    }

    /// The authority and code of this CRS, even where it came as WKT without them.
    pub(crate) fn code(&self) -> Option<(String, i32)> {
        match self.definition.as_str() {
            WGS84 => Some(("EPSG".into(), 4326)),
            definition => Database::open()?.identify(definition),
        }
    }

    /// Its WKT of 2001, which cannot express every CRS, and that of 2015.
    pub(crate) fn wkt(&self) -> [Option<String>; 2] {
        let definition = if self.definition == WGS84 { "EPSG:4326" } else { &self.definition };
        Database::open().and_then(|database| database.wkt(definition)).unwrap_or_default()
    }
}

/// The datum in the PROJJSON of a geographic or projected CRS.
fn datum(crs: &Value) -> &Value {
    let base = crs.get("base_crs").unwrap_or(crs);
    base.get("datum").unwrap_or(&base["datum_ensemble"])
}

fn is_on_wgs84(crs: &Value) -> bool {
    let name = datum(crs)["name"].as_str().unwrap_or_default().trim_end_matches(" ensemble");
    name == "World Geodetic System 1984"
        && datum(crs)["prime_meridian"]["longitude"].as_f64().is_none_or(|degrees| degrees == 0.0)
        && crs["type"] == "GeographicCRS"
}

/// Datums on GRS 80 or WGS 84 are within a few metres of each other, or have an exact shift. Maps
/// on a sphere take their longitudes and latitudes from WGS 84.
fn is_classical(crs: &Value) -> bool {
    const GRS80_AXIS: f64 = 6_378_137.0;
    let ellipsoid = &datum(crs)["ellipsoid"];
    ellipsoid.get("semi_major_axis").is_some_and(|axis| {
        axis.as_f64() != Some(GRS80_AXIS) && ellipsoid.get("semi_minor_axis") != Some(axis)
    })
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

//! The table of reference systems.

use rusqlite::{Connection, params};

use crate::geography::crs::Crs;

/// The ids that the standard reserves, and the first that GDAL gives a CRS with no code.
const UNDEFINED_PLANE: i32 = -1;
const UNDEFINED_GLOBE: i32 = 0;
const WGS84: i32 = 4326;
const CUSTOM: i32 = 100_000;
const UNDEFINED: &str = "undefined";

const TABLE: &str = "
    CREATE TABLE gpkg_spatial_ref_sys (
        srs_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL PRIMARY KEY,
        organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL,
        definition TEXT NOT NULL,
        description TEXT";

/// The extension for a CRS that the older WKT cannot express.
const NEWER_WKT: &str = ",
        definition_12_063 TEXT NOT NULL);
    CREATE TABLE gpkg_extensions (
        table_name TEXT,
        column_name TEXT,
        extension_name TEXT NOT NULL,
        definition TEXT NOT NULL,
        scope TEXT NOT NULL,
        UNIQUE (table_name, column_name, extension_name));
    INSERT INTO gpkg_extensions VALUES ('gpkg_spatial_ref_sys', 'definition_12_063',
        'gpkg_crs_wkt', 'http://www.geopackage.org/spec120/#extension_crs_wkt', 'read-write'";

/// Writes the rows that the standard requires and that of `crs`, and returns the id of the last.
pub(super) fn write(database: &Connection, crs: Option<&Crs>) -> rusqlite::Result<i32> {
    let none = || ("NONE".to_owned(), [None, None]);
    let mut rows = vec![
        ("Undefined Cartesian SRS", UNDEFINED_PLANE, none()),
        ("Undefined geographic SRS", UNDEFINED_GLOBE, none()),
        ("WGS 84", WGS84, ("EPSG".into(), Crs::wgs84().wkt())),
    ];
    let mut srs_id = UNDEFINED_PLANE;
    if let Some(crs) = crs {
        let code = crs.code();
        // The WKT of a code names that code, which a `.prj` does not.
        let coded = code.as_ref().and_then(|(by, code)| Crs::parse(&format!("{by}:{code}")).ok());
        let authority;
        (authority, srs_id) = code.unwrap_or(("NONE".into(), CUSTOM));
        if srs_id != WGS84 {
            rows.push((crs.name(), srs_id, (authority, coded.as_ref().unwrap_or(crs).wkt())));
        }
    }
    let needs_newer = rows.iter().any(|(.., (_, wkt))| matches!(wkt, [None, Some(_)]));
    database.execute_batch(&format!("{TABLE}{})", if needs_newer { NEWER_WKT } else { "" }))?;
    for (name, id, (authority, wkt)) in rows {
        let [older, newer] = wkt.map(|text| text.unwrap_or(UNDEFINED.into()));
        let (values, marks) =
            (params![name, id, authority, older, newer], "?1, ?2, ?3, ?2, ?4, NULL");
        let (values, last) = if needs_newer { (values, ", ?5") } else { (&values[..4], "") };
        database
            .execute(&format!("INSERT INTO gpkg_spatial_ref_sys VALUES ({marks}{last})"), values)?;
    }
    Ok(srs_id)
}

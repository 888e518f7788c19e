//! Esri shapefiles: geometries in the `.shp`, attributes in the `.dbf`, the CRS in the `.prj`.
//!
//! The `shapefile` and `dbase` crates are not used. They allocate whatever count a damaged file
//! states, which aborts, and build a map for each record, which is slower than reading GeoJSON.

mod codepage;
mod dbf;
mod rings;
mod shp;

use self::dbf::Dbf;
use self::shp::Shp;
pub(super) use self::shp::holds;
use super::Content;
use super::faults::damaged;
use super::file::InputFile;
use super::records::Records;
use super::request::{Purpose, Request};
use crate::error::{Result, invalid};
use crate::input::notes::{Notes, grouped};

pub(super) fn is_part(file: &InputFile) -> bool {
    file.head.starts_with(shp::MAGIC)
        || ["shp", "shx", "dbf", "prj", "cpg"].contains(&file.extension().as_str())
}

/// Reads the shapefile that `part` belongs to. A `.dbf` on its own is a table.
pub(super) fn read(mut part: InputFile, request: &Request, notes: &mut Notes) -> Result<Content> {
    request.refuse_other_layer(&part.name, &[&part.stem()])?;
    let extension = part.extension();
    let is_main = !["shx", "dbf", "prj", "cpg"].contains(&extension.as_str());
    let codepage = part.companion_text("cpg")?;
    let projection = part.companion_text("prj")?;
    let index = part.companion("shx")?;
    let (stem, given) = (part.stem(), part.name.clone());
    let (main, table) = match extension.as_str() {
        "dbf" => (part.companion("shp")?, Some(part)),
        _ if is_main => {
            let table = part.companion("dbf")?;
            (Some(part), table)
        }
        _ => (part.companion("shp")?, part.companion("dbf")?),
    };
    let lacks = |extension, content| {
        invalid!(
            "{given} is part of a shapefile, and {stem}.{extension}, which holds its {content}, \
             is missing; keep the .shp, .shx, .dbf and .prj together, in one folder or zip"
        )
    };
    if main.is_none() && extension != "dbf" {
        return Err(lacks("shp", "geometries"));
    }
    let table = table.ok_or_else(|| lacks("dbf", "attributes"))?;
    let main = main.filter(|_| request.purpose != Purpose::Table);

    let mut records = Records::new(main.as_ref().map_or(&given, |main| &main.name));
    let mut dbf = Dbf::open(table, codepage.as_deref(), request.encoding, &mut records, notes)?;
    let Some(main) = main else {
        for _ in 0..dbf.count {
            if dbf.read_record(&mut records)? {
                records.end(|_| Ok(()))?;
            }
        }
        return Ok(Content::Table(records.table));
    };

    let mut shp = Shp::open(main, index)?;
    let mut count = 0;
    while shp.advance()? {
        count += 1;
        if count <= dbf.count && dbf.read_record(&mut records)? {
            records.end(|shapes| shp.push_geometry(shapes))?;
        }
    }
    if count != dbf.count {
        let (shapes, rows) = (grouped(count), grouped(dbf.count));
        let cause = format!("it has {shapes} geometries, but {stem}.dbf has {rows} rows");
        return Err(damaged(&records.table.file, cause));
    }
    let crs = request.crs(&format!("{given}: {stem}.prj"), projection.as_slice())?;
    Ok(Content::Layer(records.finish(crs)))
}

//! GeoTIFF rasters. Each populated cell is a point at its centre, and each band a field.

mod bands;
mod blocks;
mod cells;
mod directory;
mod keys;
mod placement;
mod projection;

use tiff::TiffError;
use tiff::decoder::{Decoder, Limits};

use self::cells::Cells;
use self::directory::Plain;
use self::keys::Keys;
use self::placement::Placement;
use super::faults::{damaged, unreadable};
use super::file::InputFile;
use super::records::{Records, Value};
use super::request::Request;
use super::xml::Element;
use crate::error::{Error, Result, invalid};
use crate::input::features::{Features, Grid, Shape};
use crate::input::names;
use crate::input::notes::Notes;

type Tiff = Decoder<Plain>;

pub(super) fn is_tiff(head: &[u8]) -> bool {
    matches!(head, [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..])
}

pub(super) fn read(mut file: InputFile, request: &Request, notes: &mut Notes) -> Result<Features> {
    let name = file.name.clone();
    let names_band = request.layer.is_some_and(|layer| layer != file.stem());
    let sidecars = Sidecars::of(&mut file)?;
    let (plain, images) = directory::read(&name, file.into_seekable()?)?;
    let image = &images[0];
    if image.is_picture {
        return Err(invalid!(
            "{name} is a colour picture, not a raster of amounts; download the data itself, or \
             export it as raw data and not as a rendered image"
        ));
    }
    if images.iter().filter(|image| !image.is_overview && !image.is_mask).count() > 1 {
        return Err(invalid!(
            "{name} holds several rasters; copy out the one to use, such as the first: \
             gdal_translate \"GTIFF_DIR:1:{name}\" first.tif"
        ));
    }
    let tiff = Decoder::new(plain).map_err(|error| fault(&name, error))?;
    // The sizes of tags and of blocks are checked here, with better messages.
    let mut tiff = tiff.with_limits(Limits::unlimited());

    let keys = Keys::read(&mut tiff, image).map_err(|error| fault(&name, error))?;
    let placement = Placement::read(&name, &mut tiff, &keys, &sidecars)?;
    let crs = request.crs(&name, &projection::definitions(&keys, &sidecars))?;
    let mut bands = bands::read(&name, &mut tiff, image, &sidecars, request.nodata)?;
    if names_band {
        bands::keep_named(&name, &mut bands, request, notes)?;
    }
    let mask = images.iter().position(|image| image.is_mask && !image.is_overview);
    let cells = Cells::read(&name, &mut tiff, &bands, mask)?;
    if cells.is_empty() {
        return Err(invalid!(
            "{name} is empty: every cell is 0 or has no data; check the area that it was cut to"
        ));
    }

    let mut records = Records::new(&name);
    let fields = bands.iter().filter(|band| band.is_used).map(|band| records.add_field(&band.name));
    let fields = fields.collect::<Result<Vec<_>>>()?;
    for (cell, values) in cells.in_rows() {
        for (&field, &value) in fields.iter().zip(values) {
            records.set(field, Value::Real(value))?;
        }
        records.end(|shapes| shapes.push(Shape::Point(placement.centre(cell))))?;
    }
    let names = records.table.names();
    if names.len() > 1 {
        notes.notices.push(format!(
            "{name} has {} bands, {}; the first is used unless another is named as a field or layer",
            names.len(),
            names::list(names)
        ));
    }
    let grid = Grid { cell: placement.cell(), demand_field: names.first().cloned() };
    Ok(Features { grid: Some(grid), ..records.finish(crs) })
}

/// What the files beside a raster say of it.
struct Sidecars {
    /// GDAL's and ArcGIS's `.aux.xml`, which outranks the raster's own tags.
    auxiliary: Element,
    world_file: Option<String>,
    projection: Option<String>,
}

impl Sidecars {
    fn of(file: &mut InputFile) -> Result<Self> {
        if let Some(mask) = file.companion(&format!("{}.msk", file.extension()))? {
            return Err(invalid!(
                "{name} has its mask in another file, {}, which the command does not read; apply \
                 it: gdalwarp -ot Float32 -dstnodata nan \"{name}\" masked.tif",
                mask.name,
                name = file.name
            ));
        }
        let extension = format!("{}.aux.xml", file.extension());
        let auxiliary = match file.companion(&extension)? {
            Some(file) if !file.head.is_empty() => {
                Element::parse(&file.name.clone(), file.into_stream())?
            }
            _ => Element::default(),
        };
        let mut world_file = None;
        for extension in ["wld", "tifw", "tfw"] {
            world_file = file.companion_text(extension)?.or(world_file);
        }
        Ok(Self { auxiliary, world_file, projection: file.companion_text("prj")? })
    }
}

fn fault(file: &str, error: TiffError) -> Error {
    match error {
        TiffError::IoError(error) if error.raw_os_error().is_some() => unreadable(file, error),
        TiffError::UnsupportedError(cause) => unsupported(file, cause),
        TiffError::IoError(error) => damaged(file, error),
        other => damaged(file, other),
    }
}

fn unsupported(file: &str, cause: impl std::fmt::Display) -> Error {
    invalid!(
        "{file} is a kind of TIFF that the command does not read ({cause}); convert it: \
         gdal_translate -ot Float32 -co COMPRESS=DEFLATE -co TILED=YES \"{file}\" converted.tif"
    )
}

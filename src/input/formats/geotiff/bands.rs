//! What a raster's stored numbers mean: each band's name, scale and mark for "no data".

use tiff::tags::Tag;

use super::directory::Image;
use super::{Sidecars, Tiff, fault};
use crate::error::Result;
use crate::input::formats::request::{Offer, Request};
use crate::input::formats::xml::{Element, unescaped};
use crate::input::notes::Notes;

/// The tags that GDAL adds.
const METADATA: u16 = 42112;
const NO_DATA: u16 = 42113;

pub(super) struct Band {
    pub(super) name: String,
    /// It only says, by a 0, where the other bands have no data.
    pub(super) is_alpha: bool,
    /// It becomes a field.
    pub(super) is_used: bool,
    no_data: Vec<f64>,
    /// Its numbers have single precision, while the marks for no data are written with any.
    is_single: bool,
    scale: f64,
    offset: f64,
}

impl Band {
    /// The value that a stored number stands for; NaN if it has none.
    #[inline]
    pub(super) fn value(&self, stored: f64) -> f64 {
        let marks = |&mark: &f64| {
            stored == mark
                || self.is_single && stored as f32 == mark as f32
                // The lowest float, which programs round in several ways.
                || mark.abs() > 3.4e38 && stored.abs() > 3.4e38
        };
        if self.no_data.iter().any(marks) { f64::NAN } else { stored * self.scale + self.offset }
    }
}

/// `given` is `--nodata`, which counts beside the file's own mark.
pub(super) fn read(
    file: &str,
    tiff: &mut Tiff,
    image: &Image,
    sidecars: &Sidecars,
    given: Option<&str>,
) -> Result<Vec<Band>> {
    const FLOAT: u16 = 3;
    let mut numbers = |tag| -> Result<Vec<u16>> {
        Ok(tiff.find_tag_unsigned_vec(tag).map_err(|error| fault(file, error))?.unwrap_or_default())
    };
    let count = numbers(Tag::SamplesPerPixel)?.first().map_or(1, |&count| usize::from(count));
    let extra = numbers(Tag::ExtraSamples)?;
    let is_single = numbers(Tag::SampleFormat)?.first() == Some(&FLOAT)
        && numbers(Tag::BitsPerSample)?.first() == Some(&32);
    let text = |tag| {
        let bytes = image.texts.get(&tag)?;
        Some(String::from_utf8_lossy(bytes).trim_end_matches('\0').to_owned())
    };
    let metadata = text(METADATA).map(|text| Element::parse(file, text.as_bytes())).transpose()?;
    let metadata = metadata.unwrap_or_default();
    let number = |text: &str| text.trim().replace(',', ".").parse::<f64>().ok();

    let band = |index: usize| {
        let is_numbered = |element: &Element, attribute, number: usize| {
            element.attribute(attribute).and_then(|text| text.parse().ok()) == Some(number)
        };
        let mut beside = sidecars.auxiliary.all("PAMRasterBand");
        let beside = beside.find(|band| is_numbered(band, "band", index + 1));
        let beside = |name| beside.and_then(|band| band.text_of(name));
        let item = |name, role| {
            let mut items = metadata.all("Item").filter(|item| is_numbered(item, "sample", index));
            let item = items.find(|item| item.attribute("role") == Some(role));
            beside(name).or(item.map(|item| item.text.trim())).filter(|text| !text.is_empty())
        };
        let own = beside("NoDataValue").map(String::from).or(text(NO_DATA));
        let extra = (index + extra.len()).checked_sub(count).and_then(|at| extra.get(at));
        let is_alpha = index > 0 && matches!(extra, Some(1 | 2));
        Band {
            // GDAL escapes these texts twice.
            name: item("Description", "description")
                .map_or(format!("band_{}", index + 1), unescaped),
            is_alpha,
            is_used: !is_alpha,
            no_data: [own.as_deref(), given].into_iter().flatten().filter_map(number).collect(),
            is_single,
            scale: item("Scale", "scale").and_then(number).unwrap_or(1.0),
            offset: item("Offset", "offset").and_then(number).unwrap_or(0.0),
        }
    };
    Ok((0..count).map(band).collect())
}

/// Uses only the band that is named as the layer: by its name, or by its number from 1.
pub(super) fn keep_named(
    file: &str,
    bands: &mut [Band],
    request: &Request,
    notes: &mut Notes,
) -> Result<()> {
    let number = request.layer.and_then(|name| name.trim_start_matches("band_").parse().ok());
    let wanted = match number.filter(|number| (1..=bands.len()).contains(number)) {
        Some(number) => number - 1,
        None => {
            let offer = |band: &Band| Offer { name: band.name.clone(), holds: None };
            request.choose(file, "band", &Vec::from_iter(bands.iter().map(offer)), notes)?
        }
    };
    bands.iter_mut().enumerate().for_each(|(index, band)| band.is_used = index == wanted);
    Ok(())
}

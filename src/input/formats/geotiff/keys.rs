//! The GeoKeys, in which a GeoTIFF describes its CRS.

use std::collections::BTreeMap;

use tiff::TiffResult;
use tiff::tags::Tag;

use super::Tiff;
use super::directory::Image;

/// The tags in which a key's value may be kept, if it does not follow the key itself.
const DOUBLES: u16 = 34736;
const TEXTS: u16 = 34737;
const USER_DEFINED: u16 = 32767;

#[derive(Default)]
pub(super) struct Keys {
    codes: BTreeMap<u16, u16>,
    numbers: BTreeMap<u16, Vec<f64>>,
    texts: BTreeMap<u16, String>,
}

impl Keys {
    pub(super) fn read(tiff: &mut Tiff, image: &Image) -> TiffResult<Self> {
        let directory: Vec<u16> =
            tiff.find_tag_unsigned_vec(Tag::GeoKeyDirectoryTag)?.unwrap_or_default();
        let doubles = doubles(tiff, Tag::GeoDoubleParamsTag)?;
        let texts = image.texts.get(&TEXTS).map_or(&[][..], Vec::as_slice);
        let mut keys = Self::default();
        // The first entry is the directory's header.
        for &[key, location, count, value] in directory.as_chunks().0.iter().skip(1) {
            let span = usize::from(value)..usize::from(value) + usize::from(count);
            if location == 0 {
                keys.codes.insert(key, value);
            } else if location == DOUBLES {
                keys.numbers.extend(doubles.get(span).map(|numbers| (key, numbers.into())));
            } else if location == TEXTS {
                let text = texts.get(span.start..span.end.min(texts.len())).unwrap_or_default();
                let text = String::from_utf8_lossy(text);
                keys.texts.insert(key, text.trim_end_matches(['|', '\0']).into());
            }
        }
        Ok(keys)
    }

    /// A key's code, unless that says "undefined" or "defined by other keys".
    pub(super) fn code(&self, key: u16) -> Option<u16> {
        self.codes.get(&key).copied().filter(|code| (1..USER_DEFINED).contains(code))
    }

    pub(super) fn has(&self, key: u16) -> bool {
        self.codes.get(&key).is_some_and(|&code| code != 0)
    }

    pub(super) fn number(&self, key: u16) -> Option<f64> {
        self.numbers(key).first().copied()
    }

    pub(super) fn numbers(&self, key: u16) -> &[f64] {
        self.numbers.get(&key).map_or(&[], Vec::as_slice)
    }

    pub(super) fn text(&self, key: u16) -> Option<&str> {
        self.texts.get(&key).map(String::as_str)
    }
}

/// A tag's numbers; none if it is absent.
pub(super) fn doubles(tiff: &mut Tiff, tag: Tag) -> TiffResult<Vec<f64>> {
    tiff.find_tag(tag)?.map_or(Ok(Vec::new()), |value| value.into_f64_vec())
}

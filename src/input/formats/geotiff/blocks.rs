//! The strips or tiles of an image.

use std::io::{Seek, SeekFrom};

use tiff::decoder::{ChunkType, DecodingResult};
use tiff::tags::Tag;

use super::{Tiff, fault, unsupported};
use crate::error::{Result, invalid};
use crate::input::formats::faults::{damaged, unreadable};
use crate::input::formats::file::read_exactly;
use crate::input::limits::{self, MEGABYTE};
use crate::input::notes::grouped;

/// A block's width and height, and its bytes as stored.
type Packed = ((u32, u32), Vec<u8>);

/// How an image is cut into strips or tiles.
pub(super) struct Blocks<'a> {
    pub(super) file: &'a str,
    /// A block's width and height.
    size: (u32, u32),
    across: u32,
    /// Blocks in each plane. There is one plane, or one for each band.
    pub(super) count: u32,
    pub(super) planes: u32,
    pub(super) bits: u64,
    offsets: Vec<u64>,
    lengths: Vec<u64>,
}

impl<'a> Blocks<'a> {
    pub(super) fn of(file: &'a str, tiff: &mut Tiff, bands: usize) -> Result<Self> {
        let fault = |error| fault(file, error);
        let (offsets, lengths) = match tiff.get_chunk_type() {
            ChunkType::Strip => (Tag::StripOffsets, Tag::StripByteCounts),
            ChunkType::Tile => (Tag::TileOffsets, Tag::TileByteCounts),
        };
        let offsets = tiff.get_tag_u64_vec(offsets).map_err(fault)?;
        let lengths = tiff.get_tag_u64_vec(lengths).map_err(fault)?;
        let bits = tiff.find_tag_unsigned_vec::<u64>(Tag::BitsPerSample).map_err(fault)?;
        let bits = bits.and_then(|bits| bits.first().copied()).unwrap_or(1);
        let ((width, height), size) = (tiff.dimensions().map_err(fault)?, tiff.chunk_dimensions());
        let across = width.div_ceil(size.0);
        let count = across * height.div_ceil(size.1);
        let planes = offsets.len() as u32 / count;

        let end = tiff.inner().length;
        if offsets.iter().zip(&lengths).any(|(offset, &length)| offset.saturating_add(length) > end)
        {
            return Err(damaged(file, "it ends before its last cells"));
        }
        let values = u128::from(size.0) * u128::from(size.1.min(height)) * bands as u128;
        let stored = lengths.iter().filter(|&&length| length > 0).count() as u128;
        if stored * values / u128::from(planes) > limits::RASTER_VALUES.into() {
            return Err(invalid!(
                "{file} is {} by {} cells, past the limit of {} stored values; cut it to the \
                 region to plan (gdal_translate -projwin)",
                grouped(width),
                grouped(height),
                grouped(limits::RASTER_VALUES)
            ));
        }
        // A row of a block is also held as doubles.
        let bytes = (values * u128::from(bits) / 8).max(u128::from(size.0) * bands as u128 * 8);
        if bytes > limits::RASTER_BLOCK as u128 {
            let limit = limits::RASTER_BLOCK / MEGABYTE;
            return Err(unsupported(file, format!("a strip or tile past the limit of {limit} MB")));
        }
        Ok(Self { file, size, across, count, planes, bits, offsets, lengths })
    }

    /// The row and column of a block's first cell.
    pub(super) fn origin(&self, block: u32) -> [u32; 2] {
        [block / self.across * self.size.1, block % self.across * self.size.0]
    }

    pub(super) fn holding(&self, row: u32, column: u32) -> u32 {
        row / self.size.1 * self.across + column / self.size.0
    }

    /// A sparse file leaves out the blocks that have no data.
    pub(super) fn is_absent(&self, block: u32) -> bool {
        (0..self.planes).all(|plane| self.lengths[(plane * self.count + block) as usize] == 0)
    }

    pub(super) fn packed_if_small(&self, tiff: &mut Tiff, block: u32) -> Result<Option<Packed>> {
        const SMALL: u64 = 1 << 14;
        let (offset, length) = (self.offsets[block as usize], self.lengths[block as usize]);
        if self.planes > 1 || !(1..=SMALL).contains(&length) {
            return Ok(None);
        }
        let mut bytes = Vec::new();
        (tiff.inner().seek(SeekFrom::Start(offset)))
            .and_then(|_| read_exactly(tiff.inner(), length as usize, &mut bytes))
            .map_err(|error| unreadable(self.file, error))?;
        Ok(Some((tiff.chunk_data_dimensions(block), bytes)))
    }

    pub(super) fn decode(&self, tiff: &mut Tiff, block: u32) -> Result<Option<DecodingResult>> {
        let decoded = (self.lengths[block as usize] > 0).then(|| tiff.read_chunk(block));
        decoded.transpose().map_err(|error| fault(self.file, error))
    }
}

//! A raster's populated cells, gathered one strip or tile at a time.

use tiff::decoder::DecodingResult;

use super::bands::Band;
use super::blocks::Blocks;
use super::{Tiff, fault, unsupported};
use crate::error::{Result, invalid};
use crate::input::limits;
use crate::input::notes::grouped;

/// The cells in which some band has a value other than 0.
pub(super) struct Cells {
    /// The row and column of each, and where its values start.
    places: Vec<(u32, u32, u32)>,
    /// One for each used band of each cell; NaN where a band has no data.
    values: Vec<f64>,
    bands: usize,
}

impl Cells {
    /// `mask` is the image that says where there is data, if the file has one.
    pub(super) fn read(
        file: &str,
        tiff: &mut Tiff,
        bands: &[Band],
        mask: Option<usize>,
    ) -> Result<Self> {
        let used = bands.iter().filter(|band| band.is_used).count();
        let mut cells = Self { places: Vec::new(), values: Vec::new(), bands: used };
        let blocks = Blocks::of(file, tiff, bands.len())?;
        if blocks.bits < 8 {
            return Err(unsupported(file, format!("{} bits a cell", blocks.bits)));
        }
        let mut last_empty = None;
        for block in 0..blocks.count {
            // An ocean is thousands of tiles with the same few bytes.
            let packed = blocks.packed_if_small(tiff, block)?;
            if blocks.is_absent(block) || packed.is_some() && packed == last_empty {
                continue;
            }
            let before = cells.places.len();
            cells.add_block(tiff, &blocks, block, bands)?;
            if cells.places.len() == before {
                last_empty = packed;
            }
        }
        if let Some(image) = mask {
            cells.apply_mask(file, tiff, image)?;
        }
        cells.places.sort_unstable();
        Ok(cells)
    }

    fn add_block(
        &mut self,
        tiff: &mut Tiff,
        blocks: &Blocks,
        block: u32,
        bands: &[Band],
    ) -> Result<()> {
        let planes =
            (0..blocks.planes).map(|plane| blocks.decode(tiff, plane * blocks.count + block));
        let planes = planes.collect::<Result<Vec<_>>>()?;
        let ([top, left], (width, height)) =
            (blocks.origin(block), tiff.chunk_data_dimensions(block));
        let per_plane = bands.len() / planes.len();
        let length = width as usize * per_plane;
        let (mut rows, mut values) = (vec![Vec::new(); planes.len()], Vec::new());
        for row in 0..height {
            for (numbers, plane) in rows.iter_mut().zip(&planes) {
                widen(plane.as_ref(), row as usize * length, length, numbers);
            }
            for column in 0..width {
                let (mut is_populated, mut is_hidden) = (false, false);
                values.clear();
                for (index, band) in bands.iter().enumerate() {
                    let stored = match &rows[..] {
                        [interleaved] => interleaved[column as usize * per_plane + index],
                        separate => separate[index][column as usize],
                    };
                    is_hidden |= band.is_alpha && stored == 0.0;
                    if band.is_used {
                        let value = band.value(stored);
                        is_populated |= value.abs() > 0.0;
                        values.push(value);
                    }
                }
                if is_populated && !is_hidden {
                    self.push(blocks.file, top + row, left + column, &values)?;
                }
            }
        }
        Ok(())
    }

    /// A mask has a bit or a byte for each cell, which is 0 where there is no data.
    fn apply_mask(&mut self, file: &str, tiff: &mut Tiff, image: usize) -> Result<()> {
        tiff.seek_to_image(image).map_err(|error| fault(file, error))?;
        let blocks = Blocks::of(file, tiff, 1)?;
        let block_of = |&(row, column, _): &(u32, u32, u32)| blocks.holding(row, column);
        let mut all = std::mem::take(&mut self.places);
        all.sort_unstable_by_key(block_of);
        for places in all.chunk_by(|a, b| block_of(a) == block_of(b)) {
            let block = block_of(&places[0]);
            let Some(DecodingResult::U8(bytes)) = blocks.decode(tiff, block)? else { continue };
            let ([top, left], bits) = (blocks.origin(block), blocks.bits as usize);
            let stride = (tiff.chunk_data_dimensions(block).0 as usize * bits).div_ceil(8);
            self.places.extend(places.iter().filter(|&&(row, column, _)| {
                let bit = (column - left) as usize * bits;
                let byte = bytes[(row - top) as usize * stride + bit / 8];
                (byte << (bit % 8)) >> 8_usize.saturating_sub(bits) != 0
            }));
        }
        Ok(())
    }

    fn push(&mut self, file: &str, row: u32, column: u32, values: &[f64]) -> Result<()> {
        /// A value takes this many bytes here, and more as a field.
        const VALUES: usize = limits::LAYER / 32;
        if self.places.len() == limits::FEATURES || self.values.len() > VALUES {
            return Err(invalid!(
                "{file} has more than the limit of {} populated cells, or of {} values in all \
                 bands; cut it to the region to plan (gdal_translate -projwin), or merge cells \
                 (gdalwarp -r sum -tr). If a value such as {} means no data, say so with --nodata",
                grouped(limits::FEATURES),
                grouped(VALUES),
                values[0]
            ));
        }
        limits::push(&mut self.places, (row, column, self.values.len() as u32))?;
        values.iter().try_for_each(|&value| limits::push(&mut self.values, value))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// Each cell's column and row with its values, row by row however the file was tiled.
    pub(super) fn in_rows(&self) -> impl Iterator<Item = ([u32; 2], &[f64])> {
        self.places
            .iter()
            .map(|&(row, column, at)| ([column, row], &self.values[at as usize..][..self.bands]))
    }
}

/// Copies `length` numbers of a block. A block that the file leaves out has no data.
fn widen(block: Option<&DecodingResult>, start: usize, length: usize, numbers: &mut Vec<f64>) {
    numbers.clear();
    macro_rules! copy {
        ($($variant:ident),*) => {
            match block {
                $(Some(DecodingResult::$variant(all)) => {
                    numbers.extend(all[start..][..length].iter().map(|&number| number as f64));
                })*
                Some(DecodingResult::F16(all)) => {
                    numbers.extend(all[start..][..length].iter().map(|number| number.to_f64()));
                }
                None => numbers.resize(length, f64::NAN),
            }
        };
    }
    copy!(U8, U16, U32, U64, I8, I16, I32, I64, F32, F64);
}

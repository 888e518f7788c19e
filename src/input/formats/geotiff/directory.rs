//! A first look at a TIFF's images, before the `tiff` crate decodes them.
//!
//! That crate is made for pictures: it refuses palettes and masks, inverts some greys, and needs
//! text in UTF-8. It also allocates what a damaged tag states.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use crate::error::Result;
use crate::input::formats::faults::{damaged, unreadable};
use crate::input::formats::file::read_exactly;
use crate::input::limits;

const SUBFILE_TYPE: u16 = 254;
const PHOTOMETRIC: u16 = 262;
const BLACK_IS_ZERO: u16 = 1;
const ASCII: u64 = 2;
/// Bytes in a value of each type of tag.
const SIZES: [u64; 19] = [1, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 1, 1, 8, 8, 8];
/// Images in one file, overviews included. A damaged chain may run in a circle.
const IMAGES: usize = 1000;
/// Values in one tag, such as the offsets of tiles. The crate takes 32 bytes for each.
const TAG_VALUES: u64 = 4_000_000;

#[derive(Default)]
pub(super) struct Image {
    pub(super) is_overview: bool,
    pub(super) is_mask: bool,
    /// Its samples are colours, not amounts.
    pub(super) is_picture: bool,
    pub(super) texts: HashMap<u16, Vec<u8>>,
}

/// The file, in which every image says that it holds plain values.
pub(super) struct Plain {
    file: BufReader<File>,
    position: u64,
    /// Bytes to show in place of the file's own, by position.
    patches: Vec<(u64, u8)>,
    is_little_endian: bool,
    /// Bytes in an offset: 4, or 8 in a BigTIFF.
    width: u64,
    pub(super) length: u64,
}

pub(super) fn read(name: &str, file: File) -> Result<(Plain, Vec<Image>)> {
    let length = file.metadata().map_err(|error| unreadable(name, error))?.len();
    let file = BufReader::new(file);
    let mut plain =
        Plain { file, position: 0, patches: Vec::new(), is_little_endian: true, width: 4, length };
    match plain.images() {
        Ok(images) if images.is_empty() => Err(damaged(name, "it has no image")),
        Ok(images) => Ok((plain, images)),
        Err(error) => Err(unreadable(name, error)),
    }
}

impl Plain {
    fn images(&mut self) -> io::Result<Vec<Image>> {
        const BIG_TIFF: u64 = 43;
        self.is_little_endian = self.number(1)? == u64::from(b'I');
        self.go_to(2)?;
        if self.number(2)? == BIG_TIFF {
            self.width = 8;
            self.go_to(8)?;
        }
        let mut images = Vec::new();
        while let start @ 1.. = self.number(self.width)? {
            if images.len() == IMAGES {
                return Err(io::Error::new(io::ErrorKind::InvalidData, "its images never end"));
            }
            self.go_to(start)?;
            let mut image = Image::default();
            for _ in 0..self.number(if self.width == 8 { 8 } else { 2 })? {
                let next = self.position + 4 + 2 * self.width;
                self.tag(&mut image)?;
                self.go_to(next)?;
            }
            images.push(image);
        }
        self.go_to(0)?;
        Ok(images)
    }

    fn tag(&mut self, image: &mut Image) -> io::Result<()> {
        let (tag, kind, count) =
            (self.number(2)? as u16, self.number(2)?, self.number(self.width)?);
        let size = *SIZES.get(kind as usize).unwrap_or(&0);
        let bytes = count.saturating_mul(size);
        if bytes > self.length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        if size > 1 && count > TAG_VALUES || bytes > limits::GEOMETRY as u64 {
            let cause = "it has more than the limit of 4,000,000 strips or tiles";
            return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
        }
        if bytes > self.width && kind == ASCII {
            let offset = self.number(self.width)?;
            self.go_to(offset)?;
        }
        if kind == ASCII {
            read_exactly(self, bytes as usize, image.texts.entry(tag).or_default())?;
        } else if tag == SUBFILE_TYPE {
            let flags = self.number(size)?;
            (image.is_overview, image.is_mask) = (flags & 1 != 0, flags & 4 != 0);
        } else if tag == PHOTOMETRIC && size == 2 {
            let at = self.position;
            // The others are the two greys, the palette and the mask.
            image.is_picture = !matches!(self.number(2)?, 0 | 1 | 3 | 4);
            let plain = if self.is_little_endian { u16::to_le_bytes } else { u16::to_be_bytes };
            self.patches.extend((at..).zip(plain(BLACK_IS_ZERO)));
        }
        Ok(())
    }

    fn number(&mut self, bytes: u64) -> io::Result<u64> {
        let mut buffer = [0; 8];
        let used = &mut buffer[..bytes as usize];
        self.read_exact(used)?;
        if !self.is_little_endian {
            used.reverse();
        }
        Ok(u64::from_le_bytes(buffer))
    }

    fn go_to(&mut self, position: u64) -> io::Result<()> {
        self.seek(SeekFrom::Start(position)).map(drop)
    }
}

impl Read for Plain {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.file.read(buffer)?;
        let span = self.position..self.position + count as u64;
        for &(at, byte) in self.patches.iter().filter(|(at, _)| span.contains(at)) {
            buffer[(at - span.start) as usize] = byte;
        }
        self.position = span.end;
        Ok(count)
    }
}

impl Seek for Plain {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(to) if to > self.length => {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            // This keeps the buffer, where the next strip follows the last.
            SeekFrom::Start(to) => {
                self.file.seek_relative(to as i64 - self.position as i64).map(|()| to)?
            }
            other => self.file.seek(other)?,
        };
        Ok(self.position)
    }
}

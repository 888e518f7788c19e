//! The geometries of a shapefile.

use std::fs::File;
use std::io::{BufReader, Read};

use geo::Coord;

use super::rings;
use crate::error::{Result, invalid};
use crate::input::features::{Parts, Shape, Shapes};
use crate::input::formats::faults::{damaged, unreadable};
use crate::input::formats::file::{InputFile, read_exactly};
use crate::input::formats::geometry::malformed;
use crate::input::formats::request::Purpose;
use crate::input::limits;

pub(super) const MAGIC: &[u8] = b"\0\0\x27\x0A";
/// Bytes in the header of the `.shp` and of the `.shx`, and in that of a record.
const HEADER: u64 = 100;
const RECORD_HEADER: u64 = 8;

/// Shape types. Adding 10 gives the same with heights, and 20 with measures; these follow x and y.
const NULL: u32 = 0;
const POINT: u32 = 1;
const LINE: u32 = 3;
const POLYGON: u32 = 5;
const MULTIPOINT: u32 = 8;
const MULTIPATCH: u32 = 31;

/// What a `.shp` that starts so holds.
pub(in crate::input::formats) fn holds(head: &[u8]) -> Option<Purpose> {
    let is_lines = u32::from(*head.get(32)?) % 10 == LINE;
    Some(if is_lines { Purpose::Lines } else { Purpose::Places })
}

pub(super) struct Shp {
    name: String,
    reader: BufReader<File>,
    position: u64,
    length: u64,
    /// The `.shx`. Editing can leave records out of order, or gaps between them, and only it tells.
    index: Option<Index>,
    record: Vec<u8>,
}

struct Index {
    name: String,
    reader: BufReader<Box<dyn Read>>,
    left: u64,
}

impl Shp {
    pub(super) fn open(file: InputFile, index: Option<InputFile>) -> Result<Self> {
        let (name, length) = (file.name.clone(), stated_length(&file)?);
        let index = index.map(|file| -> Result<Index> {
            let (name, left) = (file.name.clone(), (stated_length(&file)? - HEADER) / 8);
            let mut reader = file.into_buffered();
            reader.read_exact(&mut [0; HEADER as usize]).map_err(|e| unreadable(&name, e))?;
            Ok(Index { name, reader, left })
        });
        let reader = BufReader::with_capacity(1 << 16, file.into_seekable()?);
        let index = index.transpose()?;
        Ok(Self { name, reader, position: 0, length, index, record: Vec::new() })
    }

    /// Reads the next record, if there is one.
    pub(super) fn advance(&mut self) -> Result<bool> {
        let start = match &mut self.index {
            Some(Index { left: 0, .. }) => return Ok(false),
            Some(Index { name, reader, left }) => {
                *left -= 1;
                let mut entry = [0; 8];
                reader.read_exact(&mut entry).map_err(|error| unreadable(name, error))?;
                bytes_in(&entry[..4])
            }
            None if self.position.max(HEADER) >= self.length => return Ok(false),
            None => self.position.max(HEADER),
        };
        let mut read = || {
            self.reader.seek_relative(start as i64 - self.position as i64)?;
            let mut header = [0; RECORD_HEADER as usize];
            self.reader.read_exact(&mut header)?;
            read_exactly(&mut self.reader, bytes_in(&header[4..]) as usize, &mut self.record)
        };
        read().map_err(|error| unreadable(&self.name, error))?;
        self.position = start + RECORD_HEADER + self.record.len() as u64;
        Ok(true)
    }

    /// Adds the record's geometry. The error is a clause to put after the feature's place.
    pub(super) fn push_geometry(&self, shapes: &mut Shapes) -> Result<()> {
        /// The type and the bounding box come first.
        const COUNTS: usize = 36;
        let kind = self.whole(0)? as u32;
        let parts = match kind % 10 {
            _ if kind == MULTIPATCH => {
                return Err(invalid!("the geometry is a 3D multipatch; use the footprints"));
            }
            _ if kind > MULTIPATCH => return Err(malformed("its type is unknown")),
            NULL if kind == NULL => return shapes.push(Shape::Missing),
            POINT => {
                let point = corner(self.slice(4, 16)?);
                // How ArcGIS and GDAL write an empty point.
                let is_empty = point.x.is_nan() || point.x < -1e38;
                return shapes.push(if is_empty {
                    Shape::Missing
                } else {
                    Shape::Point(point.into())
                });
            }
            MULTIPOINT => {
                let mut parts = Parts::new("MultiPoint");
                let corners = self.corners(COUNTS + 4, self.whole(COUNTS)?)?;
                corners.into_iter().for_each(|point| parts.add_point(point));
                parts
            }
            LINE => {
                let mut parts = Parts::new("LineString");
                self.paths(COUNTS)?.into_iter().for_each(|line| parts.add_line(line));
                parts
            }
            POLYGON => rings::polygons(self.paths(COUNTS)?),
            _ => return Err(malformed("its type is unknown")),
        };
        shapes.push_parts(parts)
    }

    /// Lines or rings: their number, that of all corners, the first corner of each, the corners.
    fn paths(&self, at: usize) -> Result<Vec<Vec<Coord>>> {
        let (count, all) = (self.whole(at)?, self.whole(at + 4)?);
        let corners_at = at + 8 + self.slice(at + 8, count.saturating_mul(4))?.len();
        let first = |path| if path == count { Ok(all) } else { self.whole(at + 8 + 4 * path) };
        let path = |path| {
            let (start, end) = (first(path)?, first(path + 1)?);
            let length = end.checked_sub(start).ok_or_else(|| malformed("its parts overlap"))?;
            self.corners(corners_at.saturating_add(start.saturating_mul(16)), length)
        };
        (0..count).map(path).collect()
    }

    fn corners(&self, at: usize, count: usize) -> Result<Vec<Coord>> {
        let bytes = self.slice(at, count.saturating_mul(16))?;
        let mut corners = Vec::new();
        corners.try_reserve_exact(count).map_err(limits::out_of_memory)?;
        corners.extend(bytes.chunks_exact(16).map(corner));
        Ok(corners)
    }

    fn whole(&self, at: usize) -> Result<usize> {
        Ok(u32::from_le_bytes(self.slice(at, 4)?.as_chunks().0[0]) as usize)
    }

    fn slice(&self, at: usize, length: usize) -> Result<&[u8]> {
        (self.record.get(at..at.saturating_add(length)))
            .ok_or_else(|| malformed("it ends too soon"))
    }
}

fn corner(bytes: &[u8]) -> Coord {
    let numbers = bytes.as_chunks().0;
    Coord { x: f64::from_le_bytes(numbers[0]), y: f64::from_le_bytes(numbers[1]) }
}

fn stated_length(file: &InputFile) -> Result<u64> {
    let header = file.head.get(..HEADER as usize).filter(|header| header.starts_with(MAGIC));
    (header.map(|header| bytes_in(&header[24..28])).filter(|&length| length >= HEADER))
        .ok_or_else(|| damaged(&file.name, "it lacks the header of a shapefile"))
}

/// Lengths and offsets are big-endian counts of 16-bit words.
fn bytes_in(words: &[u8]) -> u64 {
    2 * u64::from(u32::from_be_bytes(words.as_chunks().0[0]))
}

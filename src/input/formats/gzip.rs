//! Gzip round any other format, unpacked as it is read.

use std::io::{self, BufReader, Read, Take};

use flate2::bufread::MultiGzDecoder;

use super::faults::unreadable;
use super::file::InputFile;
use super::unpacking;
use crate::error::Result;

pub(super) const MAGIC: &[u8] = b"\x1F\x8B";

pub(super) fn unpack(file: InputFile) -> Result<InputFile> {
    let name = file.name.clone();
    let path =
        if file.extension() == "gz" { file.path.with_extension("") } else { file.path.clone() };
    let decoder = MultiGzDecoder::new(file.into_buffered().take(u64::MAX));
    let unpacker = Unpacker { name: name.clone(), decoder, unpacked: 0 };
    InputFile::of_stream(name, path, Box::new(unpacker))
}

struct Unpacker {
    name: String,
    /// The `Take` is there to count the packed bytes.
    decoder: MultiGzDecoder<Take<BufReader<Box<dyn Read>>>>,
    unpacked: u64,
}

impl Read for Unpacker {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer).map_err(|error| match error.kind() {
            io::ErrorKind::Interrupted => error,
            _ => io::Error::other(unreadable(&self.name, error)),
        })?;
        self.unpacked += count as u64;
        let packed = u64::MAX - self.decoder.get_ref().limit();
        unpacking::check(&self.name, packed, self.unpacked).map_err(io::Error::other)?;
        Ok(count)
    }
}

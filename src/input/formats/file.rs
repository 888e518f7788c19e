//! A file to read: on disk, on standard input, or unpacked from another.

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::faults::unreadable;
use crate::error::{Error, Result, invalid};
use crate::input::limits::{self, MEGABYTE};

/// Enough of a file's start to tell its format.
const HEAD: u64 = 1 << 17;
/// Bytes read from disk at once.
const BUFFER: usize = 1 << 16;

pub(super) struct InputFile {
    /// For messages.
    pub(super) name: String,
    /// Where it is or, if it was unpacked, what it was called.
    pub(super) path: PathBuf,
    pub(super) head: Vec<u8>,
    body: Body,
    pub(super) companions: Companions,
}

/// What follows the head.
enum Body {
    AtPath(File),
    Temporary(File),
    Stream(Box<dyn Read>),
}

/// The files that go with one, such as the `.dbf` of a `.shp`.
pub(super) enum Companions {
    InFolder,
    Unpacked(Vec<InputFile>),
}

impl InputFile {
    /// Opens a file, or standard input for `-`.
    pub(super) fn open(path: &Path) -> Result<Self> {
        if path == Path::new("-") {
            return Self::of_stream("standard input".into(), path.into(), Box::new(io::stdin()));
        }
        let name = path.display().to_string();
        if path.is_dir() {
            return Err(invalid!(
                "{name} is a folder; name a file, such as a GeoPackage, a .shp, GeoJSON or CSV"
            ));
        }
        let file = File::open(path).map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => invalid!("{name}: no such file; check the path"),
            _ => invalid!("{name} cannot be opened: {error}"),
        })?;
        if !file.metadata().is_ok_and(|metadata| metadata.is_file()) {
            return Self::of_stream(name, path.into(), Box::new(file));
        }
        let file = Self::new(name, path.into(), Body::AtPath(file))?;
        Ok(Self { companions: Companions::InFolder, ..file })
    }

    pub(super) fn of_stream(name: String, path: PathBuf, stream: Box<dyn Read>) -> Result<Self> {
        Self::new(name, path, Body::Stream(stream))
    }

    /// Copies `content` to a file that goes when it is closed.
    pub(super) fn of_copy(name: String, path: PathBuf, content: impl Read) -> Result<Self> {
        let mut file = tempfile::tempfile().map_err(|error| no_room(&name, &error))?;
        copy(&name, content, &mut file)?;
        Self::new(name, path, Body::Temporary(file))
    }

    fn new(name: String, path: PathBuf, mut body: Body) -> Result<Self> {
        let source: &mut dyn Read = match &mut body {
            Body::AtPath(file) | Body::Temporary(file) => file,
            Body::Stream(stream) => stream,
        };
        let mut head = Vec::new();
        source.take(HEAD).read_to_end(&mut head).map_err(|error| unreadable(&name, error))?;
        Ok(Self { name, path, head, body, companions: Companions::Unpacked(Vec::new()) })
    }

    /// In lower case.
    pub(super) fn extension(&self) -> String {
        self.path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// The name that GDAL and QGIS give a file's only layer.
    pub(super) fn stem(&self) -> String {
        self.path.file_stem().unwrap_or_default().to_string_lossy().into()
    }

    /// The file of the same stem with this extension, in any letter case.
    pub(super) fn companion(&mut self, extension: &str) -> Result<Option<Self>> {
        let wanted = format!("{}.{extension}", self.stem());
        let is_wanted = |path: &Path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            name.to_lowercase() == wanted.to_lowercase()
        };
        if let Companions::Unpacked(files) = &mut self.companions {
            let found = files.iter().position(|file| is_wanted(&file.path));
            return Ok(found.map(|index| files.swap_remove(index)));
        }
        let exact = Some(self.path.with_extension(extension)).filter(|path| path.is_file());
        let found = exact.or_else(|| {
            let entries = fs::read_dir(self.path.with_file_name(".")).ok()?.flatten();
            let paths = entries.map(|entry| self.path.with_file_name(entry.file_name()));
            paths.filter(|path| is_wanted(path)).min()
        });
        found.map(|path| Self::open(&path)).transpose()
    }

    /// The text of a short companion, such as a `.prj`, unless it is absent or blank.
    pub(super) fn companion_text(&mut self, extension: &str) -> Result<Option<String>> {
        let Some(file) = self.companion(extension)? else { return Ok(None) };
        let text = encoding_rs::UTF_8.decode(&file.head).0;
        let text = text.trim_matches(|c: char| c.is_whitespace() || c == '\0');
        Ok((!text.is_empty()).then(|| text.into()))
    }

    /// All its bytes, in order.
    pub(super) fn into_stream(self) -> Box<dyn Read> {
        let rest: Box<dyn Read> = match self.body {
            // A terminal would wait for a second end of input.
            _ if (self.head.len() as u64) < HEAD => Box::new(io::empty()),
            Body::AtPath(file) | Body::Temporary(file) => Box::new(file),
            Body::Stream(stream) => stream,
        };
        Box::new(io::Cursor::new(self.head).chain(rest))
    }

    pub(super) fn into_buffered(self) -> BufReader<Box<dyn Read>> {
        BufReader::with_capacity(BUFFER, self.into_stream())
    }

    /// All its bytes, in any order.
    pub(super) fn into_seekable(self) -> Result<File> {
        match self.body {
            Body::AtPath(mut file) | Body::Temporary(mut file) => {
                file.rewind().map_err(|error| unreadable(&self.name, error))?;
                Ok(file)
            }
            Body::Stream(_) => {
                Self::of_copy(self.name.clone(), self.path.clone(), self.into_stream())?
                    .into_seekable()
            }
        }
    }

    /// A path at which a library can open it, and the copy that must be kept meanwhile.
    pub(super) fn into_path(self) -> Result<(PathBuf, Option<NamedTempFile>)> {
        if let Body::AtPath(_) = self.body {
            return Ok((self.path, None));
        }
        let name = self.name.clone();
        let mut file = NamedTempFile::new().map_err(|error| no_room(&name, &error))?;
        copy(&name, self.into_stream(), file.as_file_mut())?;
        Ok((file.path().into(), Some(file)))
    }
}

/// Leaves `to` at its start.
fn copy(name: &str, mut from: impl Read, to: &mut File) -> Result<()> {
    let (mut buffer, mut total) = (vec![0; BUFFER], 0);
    loop {
        let count = match from.read(&mut buffer) {
            Ok(0) => return to.rewind().map_err(|error| no_room(name, &error)),
            Ok(count) => count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(unreadable(name, error)),
        };
        total += count as u64;
        if total > limits::UNPACKED {
            return Err(invalid!(
                "{name} is longer than the limit of {} MB for a pipe; name the file itself",
                limits::UNPACKED / MEGABYTE as u64
            ));
        }
        to.write_all(&buffer[..count]).map_err(|error| no_room(name, &error))?;
    }
}

fn no_room(name: &str, error: &io::Error) -> Error {
    Error::Failed(format!(
        "{name} cannot be copied to the temporary folder {}: {error}; make room there, or name \
         the unpacked file",
        std::env::temp_dir().display()
    ))
}

/// Reads exactly `length` bytes into `buffer`, which grows only as they arrive: a damaged file may
/// state any length.
pub(super) fn read_exactly(
    source: &mut impl Read,
    length: usize,
    buffer: &mut Vec<u8>,
) -> io::Result<()> {
    if length <= BUFFER {
        buffer.resize(length, 0);
        return source.read_exact(buffer);
    }
    buffer.clear();
    if source.take(length as u64).read_to_end(buffer)? < length {
        return Err(io::ErrorKind::UnexpectedEof.into());
    }
    Ok(())
}

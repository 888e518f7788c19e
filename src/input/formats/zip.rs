//! Zip archives, KMZ among them: which of their files holds the layer, and that file unpacked.

use std::fs::File;
use std::io::{self, BufReader, Read};
use std::path::Path;

use zip::ZipArchive;
use zip::result::ZipError;

use super::faults::{damaged, unreadable};
use super::file::{Companions, InputFile};
use super::request::{Offer, Purpose, Request};
use super::{kml, shapefile, unpacking};
use crate::error::{Error, Result, invalid};
use crate::input::names::{self, folded};
use crate::input::notes::Notes;

/// The extensions of files with geometry, and of tables.
const LAYERS: [&str; 10] =
    ["shp", "gpkg", "fgb", "kml", "kmz", "tif", "tiff", "geojson", "geojsonl", "geojsons"];
const TABLES: [&str; 8] = ["csv", "tsv", "xlsx", "xlsm", "xlsb", "xls", "ods", "dbf"];
/// Those that may as well hold a licence or metadata, and count only if nothing else does.
const DOUBTFUL: [&str; 4] = ["json", "txt", "gz", "zip"];
const COMPANIONS: [&str; 10] =
    ["dbf", "shx", "prj", "cpg", "tfw", "tifw", "wld", "tif.msk", "tif.aux.xml", "tiff.aux.xml"];

pub(super) fn is_archive(head: &[u8]) -> bool {
    head.starts_with(b"PK\x03\x04") || head.starts_with(b"PK\x05\x06")
}

pub(super) struct Archive {
    pub(super) name: String,
    zip: ZipArchive<BufReader<File>>,
    /// Each file's path in the archive.
    paths: Vec<String>,
}

impl Archive {
    pub(super) fn open(file: InputFile) -> Result<Self> {
        let name = file.name.clone();
        let zip = ZipArchive::new(BufReader::new(file.into_seekable()?));
        let zip = zip.map_err(|error| fault(&name, error))?;
        let paths = zip.file_names().map(|path| {
            let path = path.map_err(|error| fault(&name, error))?;
            Ok(path.replace('\\', "/").replace(char::is_control, "?"))
        });
        Ok(Self { paths: paths.collect::<Result<_>>()?, name, zip })
    }

    pub(super) fn find(&self, path: &str) -> Option<usize> {
        self.paths.iter().position(|own| own.eq_ignore_ascii_case(path))
    }

    /// Unpacks the file that is asked for with its companions. What is left of the request is for
    /// that file.
    pub(super) fn unpack_layer<'a>(
        &mut self,
        request: &Request<'a>,
        notes: &mut Notes,
    ) -> Result<(InputFile, Request<'a>)> {
        let members = self.data_files()?;
        let is_named = |&index: &usize| {
            let (path, wanted) = (&self.paths[index], request.layer.map(folded));
            let file = path.rsplit('/').next().unwrap_or(path);
            [path, stem(path), file, stem(file)].iter().any(|name| Some(folded(name)) == wanted)
        };
        let named: Vec<usize> = members.iter().copied().filter(is_named).collect();
        let (index, layer) = match (&named[..], &members[..]) {
            // The name is then that of a layer within the file.
            ([], &[only]) if !self.is_one_layer(only) => (only, request.layer),
            // A GeoPackage is often called after one of its layers.
            (_, &[only]) if self.extension(only) == "gpkg" => (only, request.layer),
            (&[only], _) => (only, None),
            ([], _) => (self.choose(&members, request, notes)?, None),
            _ => (self.choose(&named, &Request { layer: None, ..*request }, notes)?, None),
        };
        let mut file = self.unpack(index)?;
        let companions = COMPANIONS.map(|extension| self.companion(index, extension));
        let companions = companions.into_iter().flatten().filter(|&other| other != index);
        let companions = companions.map(|other| self.unpack(other));
        file.companions = Companions::Unpacked(companions.collect::<Result<_>>()?);
        Ok((file, Request { layer, ..*request }))
    }

    fn choose(&mut self, members: &[usize], request: &Request, notes: &mut Notes) -> Result<usize> {
        let mut offers = Vec::new();
        for &index in members {
            let holds = match self.extension(index).as_str() {
                "shp" => shapefile::holds(&self.head(index)?),
                extension if TABLES.contains(&extension) => Some(Purpose::Table),
                "tif" | "tiff" => Some(Purpose::Places),
                _ => None,
            };
            offers.push(Offer { name: self.paths[index].clone(), holds });
        }
        Ok(members[request.choose(&self.name, "layer", &offers, notes)?])
    }

    fn data_files(&mut self) -> Result<Vec<usize>> {
        let with = |extensions: &[&str]| -> Vec<usize> {
            let is_data = |&index: &usize| {
                let extension = self.extension(index);
                extensions.contains(&extension.as_str())
                    // The Finder adds a hidden twin of each file.
                    && !self.paths[index].split('/').any(|part| part.starts_with("._"))
                    && (extension != "dbf" || self.companion(index, "shp").is_none())
            };
            (0..self.paths.len()).filter(is_data).collect()
        };
        let mut members = with(&[&LAYERS[..], &TABLES].concat());
        if members.is_empty() {
            members = with(&DOUBTFUL);
        }
        // A KMZ's main file may only link to the others.
        if let Some(main) = self.find("doc.kml").filter(|_| members.len() > 1)
            && kml::has_only_links(&self.head(main)?)
        {
            members.retain(|&index| index != main);
        }
        if members.is_empty() {
            return Err(invalid!(
                "{} is a zip archive with no layer or table that the command reads{}; unpack it, \
                 and open it in QGIS",
                self.name,
                if self.paths.is_empty() {
                    String::new()
                } else {
                    format!(", only {}", names::list(&self.paths))
                }
            ));
        }
        Ok(members)
    }

    fn is_one_layer(&self, index: usize) -> bool {
        ["shp", "dbf", "csv", "tsv", "geojson"].contains(&&*self.extension(index))
    }

    fn extension(&self, index: usize) -> String {
        self.paths[index].rsplit_once('.').map_or("", |(_, extension)| extension).to_lowercase()
    }

    fn companion(&self, index: usize, extension: &str) -> Option<usize> {
        self.find(&format!("{}.{extension}", stem(&self.paths[index])))
    }

    fn head(&mut self, index: usize) -> Result<Vec<u8>> {
        const HEAD: u64 = 1 << 16;
        let mut head = Vec::new();
        let read = self.content(index)?.take(HEAD).read_to_end(&mut head);
        read.map_err(|error| unreadable(&self.name, error))?;
        Ok(head)
    }

    fn unpack(&mut self, index: usize) -> Result<InputFile> {
        let (name, path) = (self.member_name(index), Path::new(&self.paths[index]).into());
        InputFile::of_copy(name, path, self.content(index)?)
    }

    /// Checks every file's size and checksum, for a library that will read the archive itself.
    pub(super) fn verify(&mut self) -> Result<()> {
        let (mut packed, mut unpacked) = (0_u64, 0_u64);
        for index in 0..self.paths.len() {
            let entry = self.zip.by_index_data(index).map_err(|error| fault(&self.name, error))?;
            packed = packed.saturating_add(entry.compressed_size());
            unpacked = unpacked.saturating_add(entry.size());
        }
        unpacking::check(&self.name, packed, unpacked)?;
        for index in 0..self.paths.len() {
            let copied = io::copy(&mut self.content(index)?, &mut io::sink());
            copied.map_err(|error| unreadable(&self.name, error))?;
        }
        Ok(())
    }

    pub(super) fn content(&mut self, index: usize) -> Result<impl Read> {
        let name = self.member_name(index);
        let member = self.zip.by_index(index).map_err(|error| fault(&name, error))?;
        unpacking::check(&name, member.compressed_size(), member.size())?;
        Ok(Stated { left: member.size(), member })
    }

    pub(super) fn into_inner(self) -> BufReader<File> {
        self.zip.into_inner()
    }

    fn member_name(&self, index: usize) -> String {
        format!("{}/{}", self.name, self.paths[index])
    }
}

/// Holds a file to the size that the archive states for it.
struct Stated<R> {
    member: R,
    left: u64,
}

impl<R: Read> Read for Stated<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let unsound = |cause: String| io::Error::new(io::ErrorKind::InvalidData, cause);
        let count = self.member.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => unsound(error.to_string()),
        })?;
        let left = self.left.checked_sub(count as u64);
        self.left = left.ok_or_else(|| unsound("it is larger than the archive says".into()))?;
        Ok(count)
    }
}

fn stem(path: &str) -> &str {
    path.rsplit_once('.').map_or(path, |(stem, _)| stem)
}

fn fault(name: &str, error: ZipError) -> Error {
    match error {
        ZipError::Io(error) => unreadable(name, error),
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            invalid!("{name} cannot be unpacked here ({error}); unpack it first")
        }
        _ => damaged(name, error),
    }
}

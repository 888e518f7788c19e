//! Files that GDAL writes, in every format that the command reads, and the GeoPackage it writes.

mod archives;
mod damage;
mod datums;
mod foreign;
mod geopackage;
mod kml;
mod plan_gpkg;
mod rasters;
mod same_plan;
mod shapefile;
mod sheets;

use std::fs;

use crate::common::{Run, Sandbox};
use crate::town;

/// A folder with the town as `town.geojson` and `town.csv`.
fn with_town() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("town.geojson", town::geojson()).write("town.csv", town::csv());
    sandbox
}

impl Sandbox {
    /// Runs a line such as `ogr2ogr town.gpkg town.geojson`. No argument may hold a space.
    #[track_caller]
    fn make(&self, line: &str) -> &Self {
        let words: Vec<&str> = line.split_whitespace().collect();
        self.tool(words[0], &words[1..]).succeeds();
        self
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    fn remove(&self, name: &str) -> &Self {
        fs::remove_file(self.path(name)).unwrap();
        self
    }

    /// Packs files of this folder, each given as its path in the archive and its name here.
    fn zip(&self, archive: &str, files: &[(&str, &str)]) -> &Self {
        use std::io::Write;
        let mut zip = zip::ZipWriter::new(fs::File::create(self.path(archive)).unwrap());
        for (path, name) in files {
            zip.start_file(path, zip::write::SimpleFileOptions::default()).unwrap();
            zip.write_all(&self.bytes(name)).unwrap();
        }
        zip.finish().unwrap();
        self
    }

    /// Solves the town from a file and further options.
    fn solve_town(&self, arguments: &str) -> Run {
        self.run(&format!("solve {arguments} {}", town::SOLVE))
    }

    /// Asserts the town's plan and names, with no warning.
    #[track_caller]
    fn gives_town(&self, arguments: &str) -> Run {
        let run = self.solve_town(arguments).succeeds();
        town::assert_town_plan(self);
        town::assert_names_intact(self);
        assert_eq!(town::warnings(self), "", "{arguments}");
        for (block, feature) in town::BLOCKS.iter().zip(self.features(town::DEMAND)) {
            town::assert_near(&feature["geometry"]["coordinates"], block.at, 1e-7);
        }
        run
    }
}

fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    use std::io::Write;
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}

/// Replaces the first occurrence of some bytes, which must be there.
#[track_caller]
fn replaced(mut bytes: Vec<u8>, old: &[u8], new: &[u8]) -> Vec<u8> {
    let at = bytes.windows(old.len()).position(|window| window == old).unwrap();
    bytes.splice(at..at + old.len(), new.iter().copied());
    bytes
}

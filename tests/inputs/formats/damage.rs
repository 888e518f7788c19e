//! Seeded damage to the files of each reader: a sound plan or a refusal, never a crash.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::rasters::with_grid;
use super::{gzip, with_town};
use crate::common::{Run, Sandbox};
use crate::damage::runner;
use crate::town;

/// What makes a count, a length or a coordinate absurd.
const PIECES: [&[u8]; 9] = [
    b"\0",
    b"\x01",
    b"\xFF",
    b"\0\0\0\0",
    b"\xFF\xFF\xFF\xFF",
    b"\xFF\xFF\xFF\x7F",
    b"\x7F\xFF\xFF\xFF",
    b"\0\0\0\x10",
    b"\xFF\xFF\xFF\xFF\xFF\xFF\xEF\x7F",
];

const SHAPES: &str = "WKT,pop,name\n\
    \"MULTIPOLYGON (((10 50,10.003 50,10.003 50.003,10 50),(10.002 50.001,10.0025 50.001,\
    10.0025 50.002,10.002 50.001)),((10.005 50,10.006 50,10.006 50.001,10.005 50)))\",5,Été\n\
    \"POLYGON ((10 50.01,10.001 50.01,10.001 50.011,10 50.01))\",7,b\n";

fn solve(sandbox: &Sandbox, file: &str) -> Run {
    let arguments = format!("solve {file} -p 1 -r 1km --threads 1 --out plan");
    // A reader that trusts a damaged count would otherwise pass on a large machine.
    if cfg!(target_os = "linux") {
        sandbox.run_after("ulimit -v 900000; ulimit -t 60", &arguments)
    } else {
        sandbox.run(&arguments)
    }
}

/// Overwrites bytes of `part`, lets `repack` make `file` of it, and solves that.
fn survives_with(sandbox: &Sandbox, part: &str, file: &str, repack: impl Fn()) {
    let sound = sandbox.bytes(part);
    // Databases are mostly zeros that nothing reads.
    let used: Vec<usize> =
        (0..sound.len()).filter(|&at| sound[at.saturating_sub(3)..=at] != [0; 4]).collect();
    let piece =
        prop_oneof![select(&PIECES[..]).prop_map(Vec::from), any::<u8>().prop_map(|b| vec![b])];
    let damages = prop::collection::vec((any::<Index>(), piece), 1..4);
    repack();
    solve(sandbox, file).succeeds();
    let outcome = runner(100).run(&damages, |damages| {
        let mut bytes = sound.clone();
        for (at, piece) in damages {
            bytes[*at.get(&used)..].iter_mut().zip(piece).for_each(|(byte, new)| *byte = new);
        }
        sandbox.write(part, bytes);
        repack();
        let run = solve(sandbox, file);
        prop_assert!(
            matches!(run.code, Some(0 | 2)) && !run.stderr.contains("panicked"),
            "{run:?}"
        );
        if run.code == Some(0) {
            let layer = sandbox.text(town::DEMAND);
            prop_assert!(serde_json::from_str::<serde::de::IgnoredAny>(&layer).is_ok(), "{layer}");
        }
        Ok(())
    });
    sandbox.write(part, sound);
    outcome.unwrap();
}

/// Also asserts that `part` is refused if it is cut anywhere before its last `spare` bytes.
fn survives(sandbox: &Sandbox, part: &str, file: &str, spare: usize) {
    survives_with(sandbox, part, file, || ());
    let sound = sandbox.bytes(part);
    let outcome = runner(25).run(&(1..sound.len() - spare), |length| {
        let run = solve(sandbox.write(part, &sound[..length]), file);
        prop_assert!(run.code == Some(2) && run.stderr.contains("a."), "{length}: {run:?}");
        Ok(())
    });
    sandbox.write(part, sound);
    outcome.unwrap();
}

fn with_shapes(file: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let options = "-a_srs EPSG:4326 -oo KEEP_GEOM_COLUMNS=NO -oo AUTODETECT_TYPE=YES";
    sandbox.write("shapes.csv", SHAPES).make(&format!("ogr2ogr {options} {file} shapes.csv"));
    sandbox
}

#[test]
fn geopackage() {
    survives(&with_shapes("a.gpkg"), "a.gpkg", "a.gpkg", 0);
}

#[test]
fn shapefile() {
    let sandbox = with_shapes("a.shp");
    for (part, spare) in [("a.shp", 0), ("a.shx", 0), ("a.dbf", 1)] {
        survives(&sandbox, part, "a.shp", spare);
    }
}

#[test]
fn flatgeobuf() {
    survives(&with_shapes("a.fgb"), "a.fgb", "a.fgb", 0);
}

#[test]
fn kml() {
    survives(&with_shapes("a.kml"), "a.kml", "a.kml", 1);
}

#[test]
fn wkt() {
    survives_with(Sandbox::new().write("a.csv", SHAPES), "a.csv", "a.csv", || ());
}

#[test]
fn zip_and_gzip() {
    let sandbox = with_shapes("a.shp.zip");
    survives(&sandbox, "a.shp.zip", "a.shp.zip", 0);
    survives(sandbox.write("a.csv.gz", gzip(town::csv())), "a.csv.gz", "a.csv.gz", 0);
}

/// The checksums of a workbook stop most damage, so a sheet is also damaged before it is packed.
#[test]
fn workbooks() {
    for (file, sheet) in [("a.xlsx", "xl/worksheets/sheet1.xml"), ("a.ods", "content.xml")] {
        let sandbox = with_town();
        sandbox.make(&format!("ogr2ogr -oo AUTODETECT_TYPE=YES {file} town.csv"));
        survives(&sandbox, file, file, 0);
        let mut archive = zip::ZipArchive::new(std::io::Cursor::new(sandbox.bytes(file))).unwrap();
        archive.extract(sandbox.path("")).unwrap();
        let names: Vec<String> = archive.file_names().map(|name| name.unwrap().into()).collect();
        let files = names.iter().filter(|name| !name.ends_with('/'));
        let files: Vec<_> = files.map(|name| (name.as_str(), name.as_str())).collect();
        survives_with(&sandbox, sheet, file, || _ = sandbox.zip(file, &files));
    }
}

#[test]
fn excel_before_2007() {
    // The file's directory, which comes last, is padded to a whole sector.
    survives(Sandbox::new().write("a.xls", super::sheets::XLS), "a.xls", "a.xls", 512);
}

#[test]
fn geotiff() {
    let sandbox = with_grid();
    for options in [
        "-a_srs ESRI:102003 -ot Int16 -co COMPRESS=LZW -co PREDICTOR=2",
        "-a_srs EPSG:32610 -ot Float32 -co COMPRESS=DEFLATE -co TILED=YES -co BIGTIFF=YES",
    ] {
        sandbox.make(&format!("gdal_translate -srcwin 0 0 6 5 {options} grid.asc a.tif"));
        survives(&sandbox, "a.tif", "a.tif", 0);
    }
}

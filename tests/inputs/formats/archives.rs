//! Zip and gzip.

use super::{gzip, with_town};
use crate::common::Sandbox;
use crate::town;

fn with_shapefiles() -> Sandbox {
    let sandbox = with_town();
    sandbox.make("ogr2ogr -lco ENCODING=CP1252 -t_srs EPSG:2226 town.shp town.geojson");
    sandbox
}

/// Zips the town's shapefile once under each stem, and further files.
fn zip(sandbox: &Sandbox, stems: &[&str], others: &[(&str, &str)]) {
    let parts = ["shp", "shx", "dbf", "prj", "cpg"];
    let pair = |stem: &str, part| (format!("{stem}.{part}"), format!("town.{part}"));
    let pairs: Vec<_> = stems.iter().flat_map(|stem| parts.map(|part| pair(stem, part))).collect();
    let pairs = pairs.iter().map(|(path, name)| (path.as_str(), name.as_str()));
    sandbox.zip("a.zip", &pairs.chain(others.iter().copied()).collect::<Vec<_>>());
}

#[test]
fn a_shapefile_in_a_subfolder_among_other_files() {
    let sandbox = with_shapefiles();
    let others = [("__MACOSX/data/._blocks.shp", "town.prj"), ("readme.txt", "town.prj")];
    zip(&sandbox, &["data/2020/blocks"], &others);
    sandbox.gives_town("a.zip");
    sandbox.gives_town("a.zip --layer blocks");
    zip(&sandbox, &["data\\blocks"], &[("codebook.csv", "town.csv")]);
    sandbox.gives_town("a.zip").says(&["\"data/blocks.shp\" is read"]);
}

#[test]
fn several_layers_need_a_name() {
    let sandbox = with_shapefiles();
    zip(&sandbox, &["2010/blocks", "2020/blocks", "tracts"], &[]);
    sandbox.solve_town("a.zip").is_refused(&["3 layers", "2020/blocks.shp", "--layer"]);
    sandbox.solve_town("a.zip --layer blocks").is_refused(&["2 layers", "2010/blocks.shp"]);
    sandbox.solve_town("a.zip --layer roads").is_refused(&["no layer \"roads\""]);
    sandbox.gives_town("a.zip --layer 2020/blocks");
    sandbox.gives_town("a.zip --layer tracts.shp");
}

#[test]
fn any_format_may_be_zipped() {
    let sandbox = with_town();
    sandbox.make("ogr2ogr -nln few -limit 1 a.gpkg town.geojson");
    sandbox.make("ogr2ogr -update -nln all a.gpkg town.geojson").make("ogr2ogr a.xlsx town.csv");
    for (file, options) in
        [("town.csv", ""), ("town.geojson", ""), ("a.xlsx", ""), ("a.gpkg", "--layer all")]
    {
        sandbox.zip("a.zip", &[(file, file)]).gives_town(&format!("a.zip {options}"));
    }
}

#[test]
fn a_zip_without_what_is_needed() {
    let sandbox = with_shapefiles();
    sandbox.zip("a.zip", &[("a.shp", "town.shp"), ("other/a.dbf.bak", "town.dbf")]);
    sandbox.solve_town("a.zip").is_refused(&["a.zip/a.shp", "a.dbf", "missing"]);
    sandbox.zip("a.zip", &[("map.pdf", "town.prj")]);
    sandbox.solve_town("a.zip").is_refused(&["no layer or table", "map.pdf"]);
}

#[test]
fn gzip_round_any_text() {
    let text = town::csv();
    let (first, rest) = text.split_at(40);
    for content in [gzip(town::geojson()), gzip(&text), [gzip(first), gzip(rest)].concat()] {
        town::same_plan(content, "");
    }
    let mut wrong_checksum = gzip(&text);
    let at = wrong_checksum.len() - 6;
    wrong_checksum[at] ^= 1;
    town::refused(wrong_checksum, "", &["damaged"]);
    town::refused(gzip(gzip(gzip(gzip(text)))), "", &["more than 3 archives"]);
}

#[cfg(target_os = "linux")]
#[test]
fn what_unpacks_without_end_is_refused_within_a_memory_cap() {
    let sandbox = Sandbox::new();
    let blanks = vec![b' '; 1 << 20];
    let endless = [gzip("{"), gzip(&blanks).repeat(5000)].concat();
    sandbox.write("a.geojson.gz", endless).write("big", blanks.repeat(130));
    sandbox.zip("a.zip", &[("a.csv", "big")]).zip("a.xlsx", &[("xl/workbook.xml", "big")]);
    for file in ["a.geojson.gz", "a.zip", "a.xlsx"] {
        let run = sandbox.run_after("ulimit -v 300000", &format!("solve {file} -p 1 -r 1km"));
        run.is_refused(&[file, "limit of 200 times its packed size"]);
    }
}

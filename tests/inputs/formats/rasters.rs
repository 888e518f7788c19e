//! GeoTIFFs as `gdal_translate` writes them.

use serde_json::json;

use crate::common::{Run, Sandbox};
use crate::town::{self, DEMAND};

const WIDTH: usize = 37;
const HEIGHT: usize = 21;
const NO_DATA: i32 = 99;

/// Some cells are empty or have no data, and so are whole tiles of 16 by 16.
fn cell(column: usize, row: usize) -> i32 {
    match (column * 7 + row * 13) % 11 {
        _ if (16..32).contains(&column) => NO_DATA,
        0..=3 => 0,
        4 => NO_DATA,
        _ => (column + row) as i32 + 1,
    }
}

/// The populated cells, row by row.
fn populated() -> Vec<(usize, usize, i32)> {
    let cells = (0..HEIGHT).flat_map(|row| (0..WIDTH).map(move |column| (column, row)));
    let cells = cells.map(|(column, row)| (column, row, cell(column, row)));
    cells.filter(|&(.., value)| value != 0 && value != NO_DATA).collect()
}

/// A folder with `grid.asc`, whose cells of 100 units start at (500000, 4000000).
pub(super) fn with_grid() -> Sandbox {
    let mut text = format!(
        "ncols {WIDTH}\nnrows {HEIGHT}\nxllcorner 500000\nyllcorner 4000000\ncellsize 100\n\
         NODATA_value {NO_DATA}\n"
    );
    for row in 0..HEIGHT {
        text.extend((0..WIDTH).map(|column| format!("{} ", cell(column, row))));
        text.push('\n');
    }
    let sandbox = Sandbox::new();
    sandbox.write("grid.asc", text);
    sandbox
}

fn solve(sandbox: &Sandbox, arguments: &str) -> Run {
    sandbox.run(&format!("solve {arguments} -p 1 -r 500 --out plan"))
}

/// Asserts every cell's value and its centre in the raster's own coordinates.
#[track_caller]
fn assert_cells(sandbox: &Sandbox, arguments: &str, context: &str) {
    solve(sandbox, &format!("{arguments} --distance planar")).succeeds();
    let (features, cells) = (sandbox.features(DEMAND), populated());
    assert_eq!(features.len(), cells.len(), "{context}");
    for (feature, &(column, row, value)) in features.iter().zip(&cells) {
        assert_eq!(feature["properties"]["band_1"], value, "{context}");
        let centre = [500_050.0 + 100.0 * column as f64, 4_002_050.0 - 100.0 * row as f64];
        town::assert_near(&feature["geometry"]["coordinates"], centre, 1e-6);
    }
    let total: i32 = cells.iter().map(|cell| cell.2).sum();
    assert_eq!(sandbox.json("plan/summary.json")["total_demand"], total, "{context}");
    assert_eq!(town::warnings(sandbox), "", "{context}");
}

#[test]
fn every_way_to_store_the_cells() {
    let tiled = "-co TILED=YES -co BLOCKXSIZE=16 -co BLOCKYSIZE=16";
    let sandbox = with_grid();
    for options in [
        "-ot Byte".into(),
        "-ot Int16 -co COMPRESS=LZW -co PREDICTOR=2 -co BLOCKYSIZE=4".into(),
        "-ot UInt32 -co COMPRESS=PACKBITS -co ENDIANNESS=BIG".into(),
        "-ot Float32 -co COMPRESS=ZSTD -co PREDICTOR=2".into(),
        "-ot Float64 -co COMPRESS=DEFLATE -co PREDICTOR=3 -co BIGTIFF=YES".into(),
        format!("-ot Float32 -co COMPRESS=LZW -co PREDICTOR=3 {tiled}"),
        format!("-ot UInt16 -co COMPRESS=DEFLATE -co PREDICTOR=2 -co ENDIANNESS=BIG {tiled}"),
        format!("-ot Float64 -co SPARSE_OK=YES -co BIGTIFF=YES -co ENDIANNESS=BIG {tiled}"),
        format!("-b 1 -b 1 -co INTERLEAVE=BAND -co COMPRESS=LZW {tiled}"),
        format!("-b 1 -b 1 -b 1 -ot Float32 -co COMPRESS=LZW -co PREDICTOR=3 {tiled}"),
        "-b 1 -b 1 -co INTERLEAVE=BAND -co BLOCKYSIZE=4".into(),
        "-of COG -co OVERVIEW_COUNT=1".into(),
        "-mo AREA_OR_POINT=Point".into(),
        "-ot Byte -co PHOTOMETRIC=MINISWHITE".into(),
        "-ot Byte -co PHOTOMETRIC=PALETTE".into(),
        "-ot Byte -b 1 -b mask -co ALPHA=YES -a_nodata none".into(),
        format!("--config GDAL_TIFF_INTERNAL_MASK YES -mask mask,1 -a_nodata none {tiled}"),
        "-co PROFILE=BASELINE".into(),
    ] {
        let options: String = options;
        sandbox.make(&format!("gdal_translate {options} grid.asc a.tif"));
        assert_cells(&sandbox, "a.tif", &options);
    }
}

#[test]
fn marks_for_no_data() {
    let sandbox = with_grid();
    for mark in ["nan", "-99999", "-3.4028234663852886e+38", "-0.1"] {
        sandbox.make(&format!("gdalwarp -overwrite -ot Float32 -dstnodata {mark} grid.asc a.tif"));
        assert_cells(&sandbox, "a.tif", mark);
    }
    sandbox.make("gdal_translate -a_nodata none a.tif b.tif");
    solve(&sandbox, "b.tif --distance planar").is_refused(&["--nodata"]);
    assert_cells(&sandbox, "b.tif --nodata -0.1", "the option");
}

#[test]
fn a_world_file_or_nothing_places_a_plain_tiff() {
    let sandbox = with_grid();
    sandbox.make("gdal_translate -co PROFILE=BASELINE -co TFW=YES grid.asc a.tif");
    sandbox.remove("a.tif.aux.xml").zip("a.zip", &[("x/a.tif", "a.tif"), ("x/a.tfw", "a.tfw")]);
    assert_cells(&sandbox, "a.zip --nodata 99", "zipped");
    solve(sandbox.remove("a.tfw"), "a.tif").is_refused(&["where its cells lie"]);
}

#[test]
fn bands_are_fields_with_their_scale() {
    let sandbox = with_grid();
    sandbox.make("gdal_translate -of VRT -b 1 -b 1 -a_srs EPSG:32610 grid.asc a.vrt");
    let second = "band=\"2\"><Description>over_65</Description><Scale>0.25</Scale";
    let text = sandbox.text("a.vrt");
    let start = text.find("band=\"2\"").unwrap();
    let end = start + text[start..].find('>').unwrap();
    sandbox.write("a.vrt", format!("{}{second}{}", &text[..start], &text[end..]));
    sandbox.make("gdal_translate a.vrt a.tif");
    let total: i32 = populated().iter().map(|cell| cell.2).sum();
    solve(&sandbox, "a.tif").succeeds().says(&["2 bands", "over_65"]);
    assert_eq!(sandbox.json("plan/summary.json")["total_demand"], total);
    for option in ["--demand-field over_65", "--layer 2", "--layer band_2", "--layer Over_65"] {
        solve(&sandbox, &format!("a.tif {option}")).succeeds();
        assert_eq!(
            sandbox.json("plan/summary.json")["total_demand"].as_f64(),
            Some(f64::from(total) / 4.0)
        );
    }
}

#[test]
fn a_crs_with_or_without_a_code_puts_cells_where_gdal_does() {
    let sandbox = with_grid();
    let (column, row, _) = populated()[0];
    sandbox
        .write("first.csv", format!("x,y\n{},{}\n", 500_050 + 100 * column, 4_002_050 - 100 * row));
    for crs in [
        "EPSG:32610",
        "EPSG:3857",
        "ESRI:54009",
        "ESRI:102003",
        "+proj=eqearth +datum=WGS84",
        "+proj=laea +lat_0=52 +lon_0=10 +x_0=321000 +y_0=3210000 +ellps=GRS80",
        "+proj=sinu +R=6371007.181",
        "+proj=tmerc +lon_0=21.5 +k=0.9999 +x_0=100000 +datum=WGS84 +units=us-ft",
        "+proj=lcc +lat_1=33 +lat_2=45 +lat_0=23 +lon_0=-96 +y_0=7000 +datum=WGS84 +units=ft",
        "+proj=lcc +lat_1=20 +lat_0=20 +lon_0=70 +k_0=0.998 +datum=WGS84",
        "+proj=utm +zone=33 +ellps=intl +towgs84=-87,-98,-121",
        "+proj=stere +lat_0=90 +lat_ts=70 +lon_0=-40 +datum=WGS84",
        "+proj=sterea +lat_0=12 +lon_0=5 +k=0.9999 +datum=WGS84",
        "+proj=merc +lat_ts=20 +lon_0=5 +datum=WGS84",
        "+proj=cea +lat_ts=25 +datum=WGS84",
        "+proj=omerc +lat_0=4 +lonc=102 +alpha=323 +gamma=324 +k=0.99984 +datum=WGS84",
    ] {
        sandbox.tool("gdal_translate", &["-a_srs", crs, "grid.asc", "a.tif"]).succeeds();
        let options = "-t_srs EPSG:4326 -oo X_POSSIBLE_NAMES=x -oo Y_POSSIBLE_NAMES=y -f GeoJSON";
        let arguments = options.split(' ').chain(["-s_srs", crs, "/vsistdout/", "first.csv"]);
        let expected = sandbox.tool("ogr2ogr", &arguments.collect::<Vec<_>>()).succeeds().json();
        let expected = &expected["features"][0]["geometry"]["coordinates"];
        let expected = [0, 1].map(|axis| expected[axis].as_f64().unwrap());
        let run = solve(&sandbox, "a.tif");
        assert_eq!(run.code, Some(0), "{crs}: {}", run.stderr);
        println!("{crs}");
        town::assert_near(&sandbox.features(DEMAND)[0]["geometry"]["coordinates"], expected, 1e-7);
    }
}

#[test]
fn longitude_and_latitude() {
    let sandbox = with_grid();
    sandbox.make("gdal_translate -a_srs EPSG:4326 -a_ullr 30 -1 30.037 -1.021 grid.asc a.tif");
    solve(&sandbox, "a.tif").succeeds();
    let (column, row, _) = populated()[0];
    let centre = [30.0005 + column as f64 / 1e3, -1.0005 - row as f64 / 1e3];
    town::assert_near(&sandbox.features(DEMAND)[0]["geometry"]["coordinates"], centre, 1e-9);
    assert_eq!(sandbox.column(DEMAND, "demand_id")[0], json!(1));
}

#[test]
fn what_is_no_raster_of_people() {
    let sandbox = with_grid();
    for (options, phrase) in [
        ("-ot Byte -b 1 -b 1 -b 1 -co PHOTOMETRIC=RGB", "colour picture"),
        ("-ot Byte -co COMPRESS=JPEG", "gdal_translate"),
        ("-ot UInt16 -co NBITS=12", "gdal_translate"),
        ("-srcwin 16 0 16 16", "every cell is 0 or has no data"),
    ] {
        sandbox.make(&format!("gdal_translate {options} grid.asc a.tif"));
        solve(&sandbox, "a.tif").is_refused(&["a.tif", phrase]);
    }
    solve(&sandbox, "a.tif --layer 2").is_refused(&["--layer"]);
}

#[test]
fn a_mask_in_another_file_is_not_passed_over() {
    let sandbox = with_grid();
    let external = "--config GDAL_TIFF_INTERNAL_MASK NO -mask mask,1 -a_nodata none";
    sandbox.make(&format!("gdal_translate {external} grid.asc a.tif"));
    let message = solve(&sandbox, "a.tif").is_refused(&["a.tif.msk"]).stderr;
    sandbox.make(&message[message.find("gdalwarp").unwrap()..].replace('"', ""));
    assert_cells(&sandbox, "masked.tif", "the suggested line");
}

#[cfg(target_os = "linux")]
#[test]
fn memory_follows_the_populated_cells() {
    let sandbox = with_grid();
    let capped = |file| {
        let options = "-p 1 -r 500 --distance planar --threads 1 --out plan";
        sandbox.run_after("ulimit -v 600000", &format!("solve {file} {options}"))
    };
    let tiles = "-co TILED=YES -co COMPRESS=DEFLATE";
    let extent = "-outsize 100000 100000 -a_ullr 0 10000000 10000000 0";
    sandbox.make(&format!("gdal_create {extent} -a_nodata 99 {tiles} -co SPARSE_OK=YES wide.tif"));
    sandbox.make("gdalwarp grid.asc wide.tif");
    capped("wide.tif").succeeds();
    assert_eq!(sandbox.features(DEMAND).len(), populated().len());

    sandbox
        .make(&format!("gdal_create -outsize 4000 4000 -a_ullr 0 9 9 0 -burn 7 {tiles} full.tif"));
    capped("full.tif").is_refused(&["limit of 10,000,000 populated cells", "--nodata"]);
}

//! Formats that the command does not read are named, with a way in that works.

use serde_json::json;

use super::with_town;
use crate::common::Run;
use crate::town;

#[test]
fn other_formats_are_named() {
    let topojson = json!({"arcs": [[[0, 0]]], "objects": {}, "type": "Topology"}).to_string();
    let esri = json!({
        "features": [{"attributes": {"pop": 5}, "geometry": {"x": -121.4, "y": 38.6}}],
        "geometryType": "esriGeometryPoint",
    });
    town::refused(topojson, "", &["TopoJSON", "QGIS toolbox", "ogr2ogr"]);
    town::refused(esri.to_string(), "", &["Esri JSON", "QGIS toolbox", "ogr2ogr"]);
    town::refused("ncols 2\nnrows 2\n", "", &["raster", "gdal_translate"]);
    town::refused(b"7z\xBC\xAF\x27\x1C\0", "", &["unpack it first"]);
    town::refused("<?xml version='1.0'?>\n<osm version='0.6'/>", "", &["OpenStreetMap", "--roads"]);
}

#[test]
fn the_suggested_ogr2ogr_line_works() {
    for (file, driver) in [("my town.gml", "GML"), ("town.sqlite", "SQLite")] {
        let sandbox = with_town();
        let arguments = ["-f", driver, "-t_srs", "EPSG:2226", file, "town.geojson"];
        sandbox.tool("ogr2ogr", &arguments).succeeds();
        let mut command = sandbox.command(&format!("solve {}", town::SOLVE));
        let message = Run::of(command.arg(file)).exits(2).stderr;
        sandbox.tool("sh", &["-c", &message[message.find("ogr2ogr").unwrap()..]]).succeeds();
        sandbox.gives_town("converted.gpkg");
    }
}

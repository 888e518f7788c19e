//! The same blocks give the same plan in every format, whatever the file is for.

use serde_json::{Value, json};

use super::{gzip, with_town};
use crate::common::{Sandbox, collection};
use crate::{matrix, town};

/// A file's name, and the options with which `ogr2ogr` writes it.
const LAYERS: [(&str, &str); 12] = [
    ("a.gpkg", ""),
    ("b.gpkg", "-t_srs EPSG:2226 -dim XYZM"),
    ("c.shp", "-lco ENCODING=UTF-8"),
    ("d.shp", "-lco ENCODING=UTF-8 -t_srs EPSG:3310 -dim XYZ"),
    ("e.shp.zip", "-lco ENCODING=UTF-8 -t_srs EPSG:32610 -dim XYM"),
    ("f.fgb", "-lco SPATIAL_INDEX=NO"),
    ("g.fgb", "-lco SPATIAL_INDEX=NO -t_srs EPSG:3857 -dim XYZ -nlt PROMOTE_TO_MULTI"),
    ("h.kml", "-f KML"),
    ("i.kml", "-f LIBKML"),
    ("j.kmz", "-f LIBKML"),
    ("k.gpkg", "-nlt PROMOTE_TO_MULTI -t_srs ESRI:54009"),
    ("l.shp", "-lco ENCODING=CP1252 -nlt PROMOTE_TO_MULTI"),
];

#[test]
fn points() {
    let sandbox = with_town();
    for (file, options) in LAYERS {
        sandbox.make(&format!("ogr2ogr {options} {file} town.geojson")).gives_town(file);
        assert_eq!(sandbox.column(town::DEMAND, "demand_id")[2], 13, "{file}");
    }
}

#[test]
fn a_format_is_told_by_content_even_on_standard_input() {
    let sandbox = with_town();
    for file in ["a.gpkg", "a.fgb", "a.shp.zip", "a.kml"] {
        let bytes = sandbox.make(&format!("ogr2ogr {file} town.geojson")).bytes(file);
        for content in [gzip(&bytes), bytes] {
            sandbox.run_with_stdin(&format!("solve - {}", town::SOLVE), content).succeeds();
            assert_eq!(sandbox.json("plan/summary.json")["served_demand"], 9198, "{file}");
        }
    }
}

/// Each block is a square with a hole off its centre; one has an island too.
fn polygons() -> String {
    town::geojson_with(|block, feature| {
        let square = |[x, y]: [f64; 2], side: f64| {
            let corner = |dx, dy| [block.at[0] + x + dx * side, block.at[1] + y + dy * side];
            [corner(0., 0.), corner(1., 0.), corner(1., 1.), corner(0., 1.), corner(0., 0.)]
        };
        let main = json!([square([-4e-4, -4e-4], 8e-4), square([1e-4, 1e-4], 2e-4)]);
        let island = json!([square([5e-4, 0.0], 3e-4), square([6e-4, 1e-4], 1e-4)]);
        feature["geometry"] = match block.id {
            13 => json!({"type": "MultiPolygon", "coordinates": [main, island]}),
            _ => json!({"type": "Polygon", "coordinates": main}),
        };
    })
}

/// The number of rings in each part of each feature.
fn rings(sandbox: &Sandbox) -> Vec<Vec<usize>> {
    let count = |rings: &Value| rings.as_array().unwrap().len();
    let of = |feature: &Value| match &feature["geometry"] {
        polygon if polygon["type"] == "Polygon" => vec![count(&polygon["coordinates"])],
        multi => multi["coordinates"].as_array().unwrap().iter().map(count).collect(),
    };
    sandbox.features(town::DEMAND).iter().map(of).collect()
}

#[test]
fn polygons_with_holes_and_islands() {
    let sandbox = Sandbox::new();
    sandbox.write("town.geojson", polygons()).solve_town("town.geojson").succeeds();
    let (expected, travel) =
        (rings(&sandbox), sandbox.json("plan/summary.json")["mean_distance"].as_f64());
    assert_eq!(expected[2], [2, 2]);
    let curved =
        [("m.gpkg", "-nlt MULTISURFACE"), ("n.fgb", "-lco SPATIAL_INDEX=NO -nlt MULTISURFACE")];
    for (file, options) in LAYERS.into_iter().chain(curved) {
        sandbox.make(&format!("ogr2ogr {options} {file} town.geojson")).solve_town(file).succeeds();
        town::assert_town_plan(&sandbox);
        assert_eq!(rings(&sandbox), expected, "{file}");
        let found = sandbox.json("plan/summary.json")["mean_distance"].as_f64();
        assert!((found.unwrap() - travel.unwrap()).abs() < 1e-3, "{file}");
    }
}

#[test]
fn features_with_no_geometry_or_no_values_are_kept() {
    let mut features = town::features();
    features.push(json!({"type": "Feature", "properties": {"id": 18, "pop": 5}, "geometry": null}));
    features.push(crate::common::point([-121.0, 38.0], json!({"id": 19})));
    let sandbox = Sandbox::new();
    sandbox.write("town.geojson", collection(features));
    for (file, options) in [LAYERS[0], LAYERS[2], LAYERS[8]] {
        let run = sandbox.make(&format!("ogr2ogr {options} {file} town.geojson")).solve_town(file);
        town::assert_warns(&sandbox, run, &["no geometry", "18"]);
        let status = sandbox.column(town::DEMAND, "service_status");
        assert_eq!([&status[7], &status[8]], ["skipped"; 2], "{file}");
    }
}

#[test]
fn candidates_and_sites() {
    let sandbox = with_town();
    for (file, options) in LAYERS {
        let select = ["-where", "id IN (11, 14)", file, "town.geojson"];
        let arguments: Vec<_> = options.split_whitespace().chain(select).collect();
        sandbox.tool("ogr2ogr", &arguments).succeeds();
        sandbox.gives_town_with_sites(&format!("solve town.csv -p 2 --candidates {file}"));
        sandbox.gives_town_with_sites(&format!("evaluate town.csv --sites {file}"));
    }
}

impl Sandbox {
    #[track_caller]
    fn gives_town_with_sites(&self, start: &str) {
        self.run(&format!("{start} -r 1km --demand-field pop --out plan")).succeeds();
        assert_eq!(self.json("plan/summary.json")["served_demand"], 9198, "{start}");
    }
}

#[test]
fn roads() {
    let line = |kind, coordinates: Value| {
        let geometry = json!({"type": kind, "coordinates": coordinates});
        json!({"type": "Feature", "properties": {"kmh": 30}, "geometry": geometry})
    };
    let [a, b, c, d] = [[-121.5, 38.58], [-121.5, 38.59], [-121.49, 38.59], [-121.49, 38.58]];
    let lines =
        [line("LineString", json!([a, b])), line("MultiLineString", json!([[b, c], [c, d]]))];
    let sandbox = Sandbox::new();
    sandbox.write("roads.geojson", collection(lines));
    sandbox.write("ends.csv", "lon,lat\n-121.5,38.58\n-121.49,38.58\n");
    let minutes = |file| {
        let roads = format!("--roads {file} --speed-field kmh");
        sandbox.run(&format!("solve ends.csv {roads} -p 1 -r 10min --out plan")).succeeds();
        sandbox.json("plan/summary.json")["mean_distance"].as_f64().unwrap()
    };
    let others = [("m.gpkg", "-nlt MULTICURVE"), ("n.csv", "-lco GEOMETRY=AS_WKT")];
    for (file, options) in LAYERS.into_iter().chain(others) {
        sandbox.make(&format!("ogr2ogr {options} {file} roads.geojson"));
        // One of the two travels 3,091 m round three sides.
        assert!((minutes(file) - 3.091).abs() < 1e-3, "{file}: {}", minutes(file));
    }
}

#[test]
fn joined_tables() {
    let sandbox = with_town();
    sandbox.make("ogr2ogr -select id,name bare.geojson town.geojson");
    for file in ["a.gpkg", "a.xlsx", "a.ods", "a.dbf", "a.fgb", "a.kml", "a.shp.zip"] {
        sandbox.make(&format!("ogr2ogr -select id,pop {file} town.geojson"));
        sandbox.gives_town(&format!("bare.geojson --join {file} --join-fields id,id"));
    }
}

#[test]
fn matrices() {
    let (sandbox, run) = matrix::solve_with(matrix::POINTS, matrix::clean(), "");
    run.succeeds();
    let expected = sandbox.json("plan/summary.json")["served_demand"].clone();
    let maker = Sandbox::new();
    maker.write("od.csv", matrix::clean());
    for file in ["od.gpkg", "od.xlsx", "od.ods", "od.dbf", "od.geojson"] {
        let bytes =
            maker.make(&format!("ogr2ogr -oo AUTODETECT_TYPE=YES {file} od.csv")).bytes(file);
        let bytes = if file == "od.dbf" {
            maker.zip("od.zip", &[(file, file)]).bytes("od.zip")
        } else {
            bytes
        };
        let (sandbox, run) = matrix::solve_with(matrix::POINTS, bytes, "");
        run.succeeds();
        assert_eq!(sandbox.json("plan/summary.json")["served_demand"], expected, "{file}");
    }
}

#[test]
fn a_layer_is_not_named_in_a_file_that_has_one() {
    let sandbox = with_town();
    sandbox.make("ogr2ogr town.shp town.geojson").make("ogr2ogr town.fgb town.geojson");
    for file in ["town.csv", "town.geojson", "town.shp", "town.fgb"] {
        sandbox.solve_town(&format!("{file} --layer tracts")).is_refused(&["--layer", "one layer"]);
        sandbox.solve_town(&format!("{file} --layer town")).succeeds();
    }
}

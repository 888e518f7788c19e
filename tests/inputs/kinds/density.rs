//! `--demand-per`.

use serde_json::json;

use super::*;

fn square(x: u32, side: u32) -> Value {
    let (y, far_x) = (2_987_000, x + side);
    json!([[x, y], [far_x, y], [far_x, y + side], [x, y + side], [x, y]])
}

fn districts(suburb: Value) -> String {
    let feature = |(rings, density)| {
        let geometry = json!({"type": "Polygon", "coordinates": rings});
        json!({"type": "Feature", "properties": {"pop": density}, "geometry": geometry})
    };
    let features = [(json!([square(4_321_000, 200)]), 9000), (suburb, 1200)].map(feature);
    let crs = json!({"type": "name", "properties": {"name": "EPSG:3035"}});
    json!({"type": "FeatureCollection", "crs": crs, "features": features}).to_string()
}

#[test]
fn polygons_count_by_their_area_on_the_ground() {
    let text = districts(json!([square(4_331_000, 1000)]));
    let case = demand(&text).solve("--demand-per km2").serves(1200, 1560);
    let case = case.solve("--demand-per ha").serves(120_000, 156_000);
    let case = case.solve("--demand-per km2 --distance planar").serves(1200, 1560);
    let mercator = crate::town::ogr2ogr(&text, "out.geojson", "-t_srs EPSG:3857");
    let case = case.with("demand", mercator).solve("--demand-per km2").serves(1200, 1560);
    let served = case.solve("--demand-per mi2").of_demand("served_demand")[1].as_f64().unwrap();
    assert!((served - 1200.0 / 2.589_988).abs() < 0.01, "{served}");
}

#[test]
fn holes_do_not_count() {
    let hole = json!([
        [4331100, 2987100],
        [4331600, 2987100],
        [4331600, 2987600],
        [4331100, 2987600],
        [4331100, 2987100]
    ]);
    let text = districts(json!([square(4_331_000, 1000), hole]));
    demand(text).solve("--demand-per km2").serves(900, 1260);
}

#[test]
fn grid_cells_of_any_size() {
    let cells =
        "code,pop\nCRS3035RES200mN2987000E4321000,9000\nCRS3035RES1000mN2987000E4331000,1200\n";
    demand(cells).solve("--demand-per km2").serves(1200, 1560);
}

#[test]
fn raster_cells_in_any_crs() {
    // Cells of 0.01° at 60° N are 558.0 m by 1,114.1 m. There, a kilometre of Web Mercator is
    // 501.3 m from west to east and 500.4 m from south to north.
    for (crs, corner, size, square_km) in [
        ("EPSG:3035", [4_321_000.0, 2_987_000.0], 500.0, 0.25),
        ("EPSG:4326", [10.0, 59.995], 0.01, 0.62168),
        ("EPSG:3857", [1_000_000.0, 8_399_238.0], 1000.0, 0.25084),
    ] {
        let [x, y] = corner;
        let grid =
            format!("ncols 2\nnrows 1\nxllcorner {x}\nyllcorner {y}\ncellsize {size}\n100 300\n");
        let sandbox = Sandbox::new();
        let arguments = ["-q", "-a_srs", crs, "grid.asc", "grid.tif"];
        sandbox.write("grid.asc", grid).tool("gdal_translate", &arguments).succeeds();
        let run = sandbox.run("solve grid.tif -p 1 -r 2km --demand-per km2").succeeds();
        let total = run.json()["summary"]["total_demand"].as_f64().unwrap();
        assert!((total / 400.0 / square_km - 1.0).abs() < 1e-4, "{crs}: {total}");
    }
}

#[test]
fn what_has_no_area_is_refused() {
    let case = demand(VILLAGES).solve("--demand-per km2");
    let case = case.is_refused(&["line 2", "--demand-per", "no polygon"]);
    let case = case.run("solve demand -p 1 -r 2km", "--demand-per km2");
    let case = case.is_refused(&["--demand-per needs --demand-field"]);
    let case = case.with("demand", "wkt,pop\n\"POLYGON ((0 0,9 0,9 9,0 0))\",5\n");
    case.solve("--demand-per km2 --distance planar -r 5").is_refused(&["no CRS", "--crs"]);
}

//! The whole place in one column: two numbers, WKT or a grid code.

use serde_json::json;

use super::*;
use crate::town::{geojson, ogr2ogr, same_plan};

#[test]
fn a_location_under_an_address() {
    let sites = "NAME,LOCATION
West,\"1 Elm Rd\nTown, ZZ 00001\n(50.001, 10.010)\"
East,\"2 Oak Rd\nTown, ZZ 00002\n(50.001, 10.400)\"
";
    let case = demand(VILLAGES).with("sites", sites).run(EVALUATE, "").serves(1250, 2150);
    let case = case.has_no_warning().says(&["\"LOCATION\"", "latitude first"]);
    let case = case.with("sites", format!("{sites}North,3 Ash Rd\n")).run(EVALUATE, "");
    case.serves(1250, 2150).warns(&["no geometry", "line 8"]);
}

#[test]
fn the_demand_tells_which_number_of_a_site_is_the_latitude() {
    for (place, first) in [
        ("50.001, 10.01", "latitude first"),
        ("10.01, 50.001", "longitude first"),
        ("[10.01,50.001]", "longitude first"),
        ("50,001; 10,01", "latitude first"),
        ("50°0'4\"\"N 10°0'36\"\"E", "latitude first"),
    ] {
        let case = demand(VILLAGES).with("sites", format!("id,where\nS1,\"{place}\"\n"));
        case.run(EVALUATE, "").serves(600, 2150).says(&[first]);
    }
}

#[test]
fn a_location_of_the_demand_is_read_where_one_order_fits() {
    for (name, place, position) in [
        ("place", "38.5, -121.5", [-121.5, 38.5]),
        ("place", "151.2 -33.9", [151.2, -33.9]),
        ("lat_lon", "50.5,10.5", [10.5, 50.5]),
        ("LngLat", "10.5,50.5", [10.5, 50.5]),
        ("geo_point_2d", "48.85, 2.35", [2.35, 48.85]),
        ("gps", "2.5 35.5 1180.0 4.9", [35.5, 2.5]),
        ("place", "10.5E 50.5N", [10.5, 50.5]),
    ] {
        demand(format!("{name},pop\n\"{place}\",1\n")).solve("").starts_at(position);
    }
}

#[test]
fn two_orders_that_both_fit_are_refused() {
    let case = demand("place,pop\n\"50.5, 10.5\",1\n").solve("");
    let case = case.is_refused(&["latitude 50.5", "longitude 50.5", "--y-field", "--x-field"]);
    let case = case.solve("--y-field place").starts_at([10.5, 50.5]);
    case.solve("--x-field place").starts_at([50.5, 10.5]);
}

#[test]
fn wkt_points_and_polygons_under_any_name() {
    let points =
        "name,pop,Location\nA,100,POINT (10 50)\nB,70,point z(10.01 50 3)\nC,150,POINT (10.2 50)\n";
    demand(points).solve("").serves(170, 320).has_no_warning().says(&["\"Location\""]);
    let square =
        "\"POLYGON ((9.999 49.999,10.001 49.999,10.001 50.001,9.999 50.001,9.999 49.999))\"";
    let case = demand(points.replace("POINT (10 50)", square)).solve("").serves(170, 320);
    assert_eq!(case.sandbox.features(DEMAND)[0]["geometry"]["type"], "Polygon");
    demand(points.replace("(10.2 50)", "(10.2")).solve("").is_refused(&["line 4", "\"Location\""]);
    demand(points.replace("POINT (10.2 50)", "NA")).solve("").serves(170, 170).warns(&["line 4"]);
}

#[test]
fn wkt_as_gdal_and_postgis_write_it() {
    same_plan(ogr2ogr(geojson(), "out.csv", "-lco GEOMETRY=AS_WKT"), "");
    let projected = ogr2ogr(geojson(), "out.csv", "-lco GEOMETRY=AS_WKT -t_srs EPSG:2226");
    same_plan(&projected, "--crs EPSG:2226");
    let text = String::from_utf8(projected).unwrap().replace("POINT", "SRID=2226;POINT");
    same_plan(&text, "");
    demand(text.replacen("2226", "2227", 1)).solve("").is_refused(&["line 3", "EPSG:2227"]);
}

#[test]
fn geojson_in_a_cell() {
    let cell = r#""{""geodesic"":false,""type"":""Point"",""coordinates"":[10.5,50.5]}""#;
    demand(format!("pop,.geo\n1,{cell}\n")).solve("").starts_at([10.5, 50.5]);
}

#[test]
fn of_two_geometries_the_options_choose() {
    let text = "home,work,pop\nPOINT (10 50),POINT (11 51),1\n";
    let case = demand(text).solve("").is_refused(&["\"home\"", "\"work\"", "--x-field"]);
    case.solve("--x-field work --y-field work").starts_at([11.0, 51.0]);
}

#[test]
fn a_polygon_may_be_longer_than_other_values() {
    let ring = (0..=60_000).map(|step| f64::from(step % 60_000) * std::f64::consts::TAU / 60_000.0);
    let ring: Vec<_> = ring
        .map(|turn| format!("{} {}", 10.0 + turn.cos() / 1e3, 50.0 + turn.sin() / 1e3))
        .collect();
    let text = format!("WKT,pop\n\"POLYGON (({}))\",5\n", ring.join(","));
    assert!(text.len() > 2 << 20);
    demand(text).solve("").serves(5, 5);
}

#[test]
fn a_grid_code_gives_the_crs_and_the_cell() {
    let cells = [(21, 100), (22, 50), (23, 30), (40, 70)];
    for code in [
        "CRS3035RES1000mN2987000E43#000",
        "DE_CRS3035RES1000mN2987000E43#000",
        "1kmN2987E43#",
        "1kmE43#N2987",
    ] {
        let rows =
            cells.map(|(east, pop)| format!("{},{pop}\n", code.replace('#', &east.to_string())));
        let case = demand(format!("GRD_ID,pop\n{}", rows.concat())).solve("-r 1500m");
        let case = case.serves(180, 250).has_no_warning().says(&["\"GRD_ID\"", "EPSG:3035"]);
        let found = case.sandbox.features(DEMAND)[0]["geometry"].take();
        let case = case.with("demand", "x,y,pop\n4321500,2987500,1\n").solve("--crs EPSG:3035");
        assert_eq!(found, case.sandbox.features(DEMAND)[0]["geometry"], "{code}");
    }
}

#[test]
fn the_code_outranks_the_corner_and_the_parent_cell() {
    let cells = "ID_10km,GRD_ID,X_LLC,Y_LLC,pop
10kmN298E432,CRS3035RES1000mN2987000E4321000,4321000,2987000,100
10kmN298E432,CRS3035RES1000mN2987000E4322000,4322000,2987000,200
10kmN298E432,CRS3035RES1000mN2987000E4320000,4320000,2987000,400
";
    let options = "-r 600m --candidate-crs EPSG:3035";
    let case = demand(cells).with("sites", "id,x,y\nS1,4322000,2987500\n").run(EVALUATE, options);
    let case = case.serves(300, 700).run(EVALUATE, &format!("{options} --crs EPSG:3035"));
    assert_eq!(case.serves(300, 700).of_demand("served_demand"), json!([100, 200, 0]));
}

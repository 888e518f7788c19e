//! Demand that is misplaced, counted twice or not a count.

use serde_json::json;

use super::{Case, squares, villages};
use crate::common::Sandbox;

fn solve(content: &str, options: &str) -> Case {
    let sandbox = Sandbox::new();
    sandbox.write("demand", content);
    let field = if options.contains("--demand-field") { "" } else { "--demand-field pop" };
    let radius = if options.contains("-r ") { "" } else { "-r 2km" };
    Case::of(sandbox, &format!("solve demand -p 1 {field} {radius} {options}"))
}

#[test]
fn polygons_far_wider_than_the_radius() {
    let layer = |rural: u32| {
        squares([
            ([30.0, 0.0, 0.2], json!({"id": "rural", "pop": rural})),
            ([30.2, 0.0, 0.005], json!({"id": "town1", "pop": 2000})),
            ([30.205, 0.0, 0.005], json!({"id": "town2", "pop": 1500})),
        ])
    };
    solve(&layer(5000), "-r 1km")
        .warns(&["\"rural\" (22 km wide)", "counts as wholly within 1 km"]);
    solve(&layer(300), "-r 1km").serves(3500).raises_no_warning();
    solve(&layer(5000), "-r 10km").raises_no_warning();
}

#[test]
fn a_latitude_named_as_x() {
    for (lat, lon) in
        [("lat_gps", "long_gps"), ("GeoBreite", "GeoLänge"), ("LATITUD", "c2"), ("GPS_Y", "GPS_X")]
    {
        let text = format!("{lat},{lon},pop\n60,10,100\n60,10.01,90\n60,10.5,150\n");
        let looks = format!("\"{lat}\" looks like a latitude");
        solve(&text, &format!("--x-field {lat} --y-field {lon}")).warns(&[&looks]);
        solve(&text, &format!("--x-field {lon} --y-field {lat}")).raises_no_warning();
    }
}

#[test]
fn a_crs_that_distorts_planar_distance() {
    let at = |x: u32, y: u32| {
        format!("x,y,pop\n{x},{y},100\n{},{y},70\n{},{y},150\n", x + 900, x + 90_000)
    };
    let mercator = "--crs EPSG:3857 --distance planar";
    solve(&at(1_113_195, 8_399_738), mercator).warns(&["Pseudo-Mercator", "doubles distances"]);
    solve(&at(1_113_195, 4_865_942), mercator).warns(&["stretches distances by 30%"]);
    solve(&at(1_113_195, 100_000), mercator).raises_no_warning();
    solve(&at(500_000, 5_500_000), "--crs EPSG:32632 --distance planar").raises_no_warning();
}

#[test]
fn a_row_for_each_category_of_a_place() {
    let places = [("North", 10.0, 60, 40), ("Mid", 10.01, 35, 45), ("South", 10.2, 20, 30)];
    let rows = places.map(|(area, lon, f, m)| {
        format!("{area},All,{lon},50,{}\n{area},F,{lon},50,{f}\n{area},M,{lon},50,{m}\n", f + m)
    });
    let text = format!("area,sex,lon,lat,pop\n{}", rows.concat());
    solve(&text, "").warns(&["9 points stand on 3 places", "differ in \"sex\"", "--where"]);
    solve(&text, "--where sex=All").serves(180).raises_no_warning();
}

#[test]
fn a_row_of_totals() {
    let towns = "id,lon,lat,pop\nA,10,50,100\nB,10.01,50,70\nC,10.2,50,150\n";
    solve(&format!("{towns}Land,10.1,50,320\n"), "")
        .warns(&["\"Land\"", "total of all the others"]);
    solve(&format!("{towns}Gesamt,10.1,50,325\n"), "").warns(&["\"Gesamt\"", "about the total"]);
    solve(&format!("{towns}City,10.1,50,325\n"), "").raises_no_warning();
}

#[test]
fn the_corners_of_grid_cells() {
    let cell = |east: u32, pop| format!("CRS3035RES1000mN2987000E{east},{east},2987000,{pop}\n");
    let cells = [cell(4_321_000, 100), cell(4_322_000, 200), cell(4_320_000, 400)].concat();
    let evaluate = |header: &str, options: &str| {
        let sandbox = Sandbox::new();
        sandbox.write("cells.csv", format!("{header}\n{cells}"));
        sandbox.write("sites.csv", "id,x,y\nS1,4322000,2987500\n");
        let files = "cells.csv --sites sites.csv --candidate-crs EPSG:3035";
        Case::of(sandbox, &format!("evaluate {files} --demand-field pop -r 600m {options}"))
    };
    let corners = "--x-field X_LLC --y-field Y_LLC --crs EPSG:3035";
    evaluate("GRD_ID,X_LLC,Y_LLC,pop", corners).says(&["\"X_LLC\"", "corners", "\"GRD_ID\""]);
    evaluate("GRD_ID,X_LLC,Y_LLC,pop", "").serves(300).raises_no_warning();
}

#[test]
fn a_density_as_demand() {
    let layer = |field: &str| {
        let places =
            [([10.0, 50.0, 0.002], 9000), ([10.003, 50.0, 0.01], 1200), ([10.2, 50.0, 0.01], 10)];
        squares(places.map(|(square, value)| (square, json!({field: value}))))
    };
    for field in ["pop_per_km2", "Einwohnerdichte", "densidad", "POP_SQMI", "hab_ha"] {
        let option = format!("--demand-field {field}");
        solve(&layer(field), &option).warns(&[field, "looks like a density", "--demand-per"]);
        solve(&layer(field), &format!("{option} --demand-per km2")).raises_no_warning();
    }
    for field in ["residents", "habitantes", "pop_1km_2020", "Haushalte"] {
        solve(&layer(field), &format!("--demand-field {field}")).raises_no_warning();
    }
}

#[test]
fn more_facilities_than_it_takes() {
    let solve = |count| {
        Case::of(villages(), &format!("solve demand.csv --demand-field pop -r 2km -p {count}"))
    };
    solve(5).serves(2150).says(&["3 facilities would serve as many"]).raises_no_warning();
    assert!(!solve(3).serves(2150).1.stderr.contains("would serve"));
}

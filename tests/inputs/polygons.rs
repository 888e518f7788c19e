//! Polygons: the point that stands for each, and their geometry in the output.

use serde_json::{Value, json};

use crate::common::{Sandbox, collection};
use crate::town::*;

/// Anticlockwise.
fn ring([west, south]: [f64; 2], [east, north]: [f64; 2]) -> Vec<[f64; 2]> {
    vec![[west, south], [east, south], [east, north], [west, north], [west, south]]
}

fn reversed(ring: &[[f64; 2]]) -> Vec<[f64; 2]> {
    ring.iter().rev().copied().collect()
}

/// The point that stands for a geometry, and the geometry as it is written out.
fn placed(kind: &str, coordinates: Value) -> ([f64; 2], Value) {
    let sandbox = Sandbox::new();
    let geometry = json!({"type": kind, "coordinates": coordinates});
    sandbox.write("area", collection([json!({"type": "Feature", "geometry": geometry})]));
    sandbox.run("solve area -p 1 -r 1km --out plan").succeeds();
    sandbox.assert_opens_in_gdal(DEMAND);
    let point = sandbox.features("plan/facilities.geojson")[0]["geometry"]["coordinates"].take();
    (serde_json::from_value(point).unwrap(), sandbox.features(DEMAND)[0]["geometry"].take())
}

#[test]
fn either_winding_gives_the_centroid_and_comes_out_right_handed() {
    let (outer, hole) = (ring([0.0, 0.0], [4.0, 4.0]), ring([2.5, 1.0], [3.5, 3.0]));
    for rings in [
        [outer.clone(), hole.clone()],
        [reversed(&outer), hole.clone()],
        [outer.clone(), reversed(&hole)],
    ] {
        let (point, geometry) = placed("Polygon", json!(rings));
        // (16 × 2 − 2 × 3) / 14: the hole pulls the centroid west.
        assert_near(&json!(point), [13.0 / 7.0, 2.0], 1e-9);
        assert_eq!(geometry, json!({"type": "Polygon", "coordinates": [outer, reversed(&hole)]}));
    }
}

#[test]
fn a_centroid_outside_gives_way_to_a_point_inside() {
    let ([x, y], _) =
        placed("Polygon", json!([ring([0.0, 0.0], [9.0, 9.0]), ring([1.0, 1.0], [7.0, 8.0])]));
    assert!(7.0 < x && x < 9.0 && 0.0 < y && y < 9.0, "({x}, {y}) is not in the ring's wide side");

    let horseshoe =
        json!([[[0, 0], [9, 0], [9, 1], [1, 1], [1, 8], [9, 8], [9, 9], [0, 9], [0, 0]]]);
    let ([x, y], _) = placed("Polygon", horseshoe);
    assert!(0.0 < x && x < 1.0 && 0.0 < y && y < 9.0, "({x}, {y}) is not in the horseshoe");

    let islands = json!([[ring([0.0, 0.0], [2.0, 2.0])], [ring([10.0, 0.0], [13.0, 2.0])]]);
    let (point, geometry) = placed("MultiPolygon", islands.clone());
    assert_near(&json!(point), [11.5, 1.0], 1e-9);
    assert_eq!(geometry["coordinates"], islands);
}

#[test]
fn across_the_antimeridian_however_it_is_drawn() {
    let (south, north) = (-17.0, -16.0);
    let halves = [[ring([179.0, south], [180.0, north])], [ring([-180.0, south], [-177.0, north])]];
    for (kind, coordinates) in [
        ("Polygon", json!([ring([179.0, south], [-177.0, north])])),
        ("Polygon", json!([ring([179.0, south], [183.0, north])])),
        ("MultiPolygon", json!(halves)),
    ] {
        let (point, geometry) = placed(kind, coordinates);
        assert_near(&json!(point), [-179.0, -16.5], 1e-9);
        let parts: Vec<Vec<Vec<[f64; 2]>>> =
            serde_json::from_value(geometry["coordinates"].clone()).unwrap();
        assert_eq!(parts.len(), 2);
        for (part, [west, east]) in parts.iter().zip([[179.0, 180.0], [-180.0, -177.0]]) {
            assert!(part[0].iter().all(|[x, _]| (west - 1e-7..=east + 1e-7).contains(x)));
            assert!(part[0].iter().all(|[x, _]| x.abs() <= 180.0));
            let twice: f64 =
                part[0].windows(2).map(|e| e[0][0] * e[1][1] - e[1][0] * e[0][1]).sum();
            assert!((twice / 2.0 - (east - west)).abs() < 1e-6, "the signed area of {part:?}");
        }
    }
}

#[test]
fn faulty_rings_still_give_a_point() {
    let (point, geometry) = placed("Polygon", json!([[[0, 0], [2, 0], [2, 2], [0, 2]]]));
    assert_eq!(point, [1.0, 1.0]);
    assert_eq!(geometry["coordinates"], json!([ring([0.0, 0.0], [2.0, 2.0])]));
    assert_eq!(placed("Polygon", json!([[[3, 4], [3, 4], [3, 4], [3, 4]]])).0, [3.0, 4.0]);
    let ([x, y], _) = placed("Polygon", json!([[[0, 0], [4, 2], [4, 0], [0, 2], [0, 0]]]));
    assert!((0.0..=4.0).contains(&x) && (0.0..=2.0).contains(&y));
    // A second island, written as a hole of the first.
    let ([x, y], _) =
        placed("Polygon", json!([ring([0.0, 0.0], [2.0, 2.0]), ring([0.0, 9.0], [2.0, 10.9])]));
    assert!((0.0..=2.0).contains(&x) && (0.0..=2.0).contains(&y), "({x}, {y})");
}

#[test]
fn polygons_from_ogr2ogr_give_the_plan_of_their_centres() {
    let squares = geojson_with(|block, feature| {
        let corner = |step: f64| block.at.map(|value| value + step);
        let rings = [ring(corner(-0.001), corner(0.001))];
        feature["geometry"] = json!({"type": "Polygon", "coordinates": rings});
    });
    for options in ["-lco RFC7946=YES", "-t_srs EPSG:2226 -nlt MULTIPOLYGON -dim XYZ"] {
        let (sandbox, run) = solve(ogr2ogr(&squares, "out.geojson", options), "");
        run.succeeds();
        assert_town_plan(&sandbox);
        let facility = &sandbox.features("plan/facilities.geojson")[0];
        assert_near(&facility["geometry"]["coordinates"], BLOCKS[0].at, 1e-7);
        let rings = sandbox.features(DEMAND)[0]["geometry"]["coordinates"].take();
        let corner =
            rings.pointer("/0/0").filter(|at| at[0].is_number()).unwrap_or(&rings[0][0][0]);
        assert_near(corner, BLOCKS[0].at.map(|value| value - 0.001), 1e-7);
        assert_layers_open_in_gdal(&sandbox);
    }
}

#[test]
fn the_polygon_sample_stands_on_the_points_that_gdal_computed() {
    let (points, polygons) = ("sacramento-tracts.geojson", "sacramento-tract-polygons.geojson");
    let sandbox = Sandbox::new();
    sandbox.sample(points).sample(polygons);
    let options = "--demand-field TOT_POP --id-field FIPS -r 1m --out plan";
    sandbox.run(&format!("evaluate {polygons} --sites {points} {options}")).succeeds();
    // Where the centroid is outside, GDAL and we may choose different points inside.
    let status = sandbox.column(DEMAND, "service_status");
    let served = status.as_array().unwrap().iter().filter(|status| *status == "served").count();
    assert!(served >= 403 - 6, "only {served} tracts are within a metre of their point");
    assert_eq!(sandbox.json("plan/summary.json")["total_demand"].as_f64(), Some(1_796_857.0));
    let geometries = |layer| sandbox.features(layer).into_iter().map(|mut f| f["geometry"].take());
    assert!(geometries(DEMAND).eq(geometries(polygons)));
}

#[test]
fn heights_and_measures_of_corners_may_be_unknown() {
    let square = ring([0.0, 0.0], [2.0, 2.0]);
    for (z, m) in [(Some(5), Some(7)), (Some(5), None), (None, None)] {
        let corners: Vec<_> = square.iter().map(|[x, y]| json!([x, y, z, m])).collect();
        let (point, geometry) = placed("Polygon", json!([corners]));
        assert_eq!(point, [1.0, 1.0]);
        assert_eq!(geometry["coordinates"], json!([square]));
    }
}

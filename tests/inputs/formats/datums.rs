//! Old datums, whose shift to WGS 84 is rough without a grid.

use crate::common::{Run, Sandbox};
use crate::town;

fn solve(crs: &str, [x, y]: [f64; 2]) -> (Sandbox, Run) {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", format!("x,y\n{x},{y}\n"));
    let run = Run::of(sandbox.command("solve a.csv -p 1 -r 1km --out plan --crs").arg(crs));
    (sandbox, run)
}

#[test]
fn a_rough_shift_is_a_warning_that_names_the_grid() {
    let (sandbox, run) = solve("EPSG:26710", [630_000.0, 4_270_000.0]);
    town::assert_warns(&sandbox, run, &["NAD27", "rough datum shift", "us_noaa_conus.tif"]);
}

#[test]
fn no_shift_at_all_is_a_warning() {
    let (sandbox, run) = solve("+proj=utm +zone=33 +ellps=intl", [500_000.0, 4_600_000.0]);
    town::assert_warns(&sandbox, run, &["no datum shift", "hundreds of metres"]);
}

#[test]
fn a_fair_shift_only_names_its_better_grid() {
    let (sandbox, run) = solve("EPSG:27700", [530_000.0, 180_000.0]);
    run.succeeds().says(&["OSTN15", "2 m"]);
    assert_eq!(town::warnings(&sandbox), "");
}

#[test]
fn modern_datums_and_stated_shifts_need_no_word() {
    for (crs, at) in [
        ("EPSG:4269", [-121.5, 38.6]),
        ("EPSG:2226", [6_700_000.0, 1_970_000.0]),
        ("EPSG:3035", [4_226_000.0, 2_923_000.0]),
        ("EPSG:4490", [116.4, 39.9]),
        ("ESRI:54009", [660_000.0, 5_800_000.0]),
        ("+proj=sinu +R=6371007.181", [660_000.0, 5_800_000.0]),
        ("+proj=utm +zone=33 +ellps=intl +towgs84=-87,-98,-121", [500_000.0, 4_600_000.0]),
    ] {
        let run = solve(crs, at).1.succeeds();
        assert!(!run.stderr.contains("datum"), "{crs}: {}", run.stderr);
    }
}

//! A town small enough to plan by hand, and a real city.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::common::Sandbox;

/// Within 10, there are three villages: a and b with 70 people, c and d with 65, and e with 15.
pub const HOMES: &str = "\
id,x,y,pop
a,0,0,40
b,3,4,30
c,100,0,45
d,106,8,20
e,200,0,15
";

/// One plot in each village.
pub const PLOTS: &str = "\
id,x,y,owner,open,beds,rate,staff
west,0,0,Åsa,no,35,2/h,
mid,103,4,Bo,,,,2
east,200,5,Cy,YES,100,96/day,1
";

/// The demand and the radius.
pub const TOWN: &str = "homes.csv --demand-field pop --distance planar -r 10";

/// One server allows 10 × √(1 − 0.75) = 5 arrivals an hour, which 50 people make.
pub const QUEUE: &str = "--service-rate 10/h --request-rate 0.1/h --probability 75% --max-queue 0";

/// A case in which both the radius and the capacity bind, and that no bound proves.
pub const CITY: &str =
    "sacramento-tracts.geojson --demand-field TOT_POP --id-field FIPS -r 4km --capacity 59000";

pub const PLAN_FILES: [&str; 5] =
    ["allocations.geojson", "demand.geojson", "facilities.geojson", "report.html", "summary.json"];

pub fn town() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("homes.csv", HOMES).write("plots.csv", PLOTS);
    sandbox
}

pub fn city() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.sample("sacramento-tracts.geojson");
    sandbox
}

/// Solves the town into `plan`, and returns the summary.
#[track_caller]
pub fn solve(sandbox: &Sandbox, options: &str) -> Value {
    sandbox.run(&format!("solve {TOWN} {options} --out plan")).succeeds();
    sandbox.json("plan/summary.json")
}

/// Every file under a folder, hidden ones too, by its relative name.
pub fn contents(folder: &Path) -> BTreeMap<String, Vec<u8>> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.file_type().unwrap().is_dir() {
            let inner = contents(&entry.path()).into_iter();
            files.extend(inner.map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)));
        } else {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

/// The entries of a folder, sorted.
pub fn names(folder: &Path) -> Vec<String> {
    let name = |entry: std::io::Result<fs::DirEntry>| entry.unwrap().file_name().into_string();
    let mut names: Vec<String> = fs::read_dir(folder).unwrap().flat_map(name).collect();
    names.sort();
    names
}

pub fn numbers(column: &Value) -> Vec<f64> {
    column.as_array().unwrap().iter().map(|value| value.as_f64().unwrap()).collect()
}

/// Asserts that the three layers and the summary in `folder` describe one and the same plan.
#[track_caller]
pub fn assert_whole_plan(sandbox: &Sandbox, folder: &str) {
    let summary = sandbox.json(&format!("{folder}/summary.json"));
    for (layer, field) in
        [("facilities", "served_demand"), ("allocations", "demand"), ("demand", "served_demand")]
    {
        let served = numbers(&sandbox.column(&format!("{folder}/{layer}.geojson"), field));
        assert_eq!(summary["served_demand"], served.iter().sum::<f64>(), "{layer}");
    }
    let facilities = sandbox.features(&format!("{folder}/facilities.geojson"));
    assert_eq!(summary["facilities"], facilities.len());
    assert!(sandbox.text(&format!("{folder}/report.html")).trim_end().ends_with("</html>"));
}

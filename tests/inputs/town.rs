//! A small town whose best plan is known, and the checks that a file gave that plan.

use serde_json::{Value, json};

use crate::common::{Run, Sandbox, collection, point};

pub struct Block {
    pub id: u32,
    pub name: &'static str,
    pub pop: u32,
    pub at: [f64; 2],
}

/// Two villages, each within 1 km of its first block and of no other, and a farm out of reach.
pub const BLOCKS: [Block; 7] = [
    Block { id: 11, name: "Peñasco", pop: 1200, at: [-121.4941, 38.5812] },
    Block { id: 12, name: "L’Île", pop: 340, at: [-121.5032, 38.5823] },
    Block { id: 13, name: "Große Straße", pop: 2515, at: [-121.4853, 38.5794] },
    Block { id: 14, name: "Café €", pop: 987, at: [-121.4014, 38.6205] },
    Block { id: 15, name: "Mill, Old", pop: 4100, at: [-121.4005, 38.6276] },
    Block { id: 16, name: "The \"Oaks\"", pop: 56, at: [-121.4026, 38.6137] },
    Block { id: 17, name: "Farm", pop: 8, at: [-121.3107, 38.5508] },
];
pub const SERVED: f64 = 9198.0;
pub const SOLVE: &str = "-p 2 -r 1km --demand-field pop --out plan";
pub const DEMAND: &str = "plan/demand.geojson";

pub fn features() -> Vec<Value> {
    BLOCKS.iter().map(|b| point(b.at, json!({"id": b.id, "name": b.name, "pop": b.pop}))).collect()
}

pub fn geojson() -> String {
    collection(features())
}

/// The town with a change made to each feature.
pub fn geojson_with(change: impl Fn(&Block, &mut Value)) -> String {
    let mut features = features();
    BLOCKS.iter().zip(&mut features).for_each(|(block, feature)| change(block, feature));
    collection(features)
}

/// The town with one value of the third feature replaced by raw JSON.
pub fn geojson_replacing(pointer: &str, json: &str) -> String {
    let mut features = features();
    *features[2].pointer_mut(pointer).unwrap() = json!("HERE");
    collection(features).replace("\"HERE\"", json)
}

pub fn table(header: &str, row: impl Fn(&Block) -> String) -> String {
    BLOCKS.iter().fold(format!("{header}\n"), |text, block| text + &row(block) + "\n")
}

pub fn csv() -> String {
    table("id,name,pop,lon,lat", |b| {
        format!("{},\"{}\",{},{},{}", b.id, b.name.replace('"', "\"\""), b.pop, b.at[0], b.at[1])
    })
}

/// Solves the town from this content. The name tells nothing of the format.
pub fn solve(content: impl AsRef<[u8]>, options: &str) -> (Sandbox, Run) {
    let sandbox = Sandbox::new();
    let run = sandbox.write("town", content).run(&format!("solve town {SOLVE} {options}"));
    (sandbox, run)
}

#[track_caller]
pub fn refused(content: impl AsRef<[u8]>, options: &str, phrases: &[&str]) {
    let (sandbox, run) = solve(content, options);
    run.is_refused(phrases);
    assert!(!sandbox.path("plan/summary.json").exists());
}

/// Asserts the town's plan, with every block in its place and no warning.
#[track_caller]
pub fn same_plan(content: impl AsRef<[u8]>, options: &str) -> (Sandbox, Run) {
    let (sandbox, run) = solve(content, options);
    let run = run.succeeds();
    assert_town_plan(&sandbox);
    assert_eq!(warnings(&sandbox), "");
    for (block, feature) in BLOCKS.iter().zip(sandbox.features(DEMAND)) {
        assert_near(&feature["geometry"]["coordinates"], block.at, 1e-7);
    }
    (sandbox, run)
}

/// Asserts who goes where, whatever the ids are called and whatever features follow the town's.
#[track_caller]
pub fn assert_town_plan(sandbox: &Sandbox) {
    assert_eq!(sandbox.json("plan/summary.json")["served_demand"].as_f64(), Some(SERVED));
    let [ids, facilities, served] =
        ["demand_id", "facility_id", "served_demand"].map(|name| sandbox.column(DEMAND, name));
    for (index, block) in BLOCKS[..6].iter().enumerate() {
        assert_eq!(facilities[index], ids[index / 3 * 3], "the facility of {}", block.name);
        assert_eq!(served[index].as_f64(), Some(block.pop.into()));
    }
    assert_eq!(sandbox.column(DEMAND, "service_status")[6], "out_of_range");
}

#[track_caller]
pub fn assert_names_intact(sandbox: &Sandbox) {
    assert_eq!(sandbox.column(DEMAND, "name"), json!(BLOCKS.map(|block| block.name)));
}

#[track_caller]
pub fn assert_near(found: &Value, expected: [f64; 2], tolerance: f64) {
    let near = |axis: usize| (found[axis].as_f64().unwrap() - expected[axis]).abs() <= tolerance;
    assert!(near(0) && near(1) && found[2].is_null(), "{found} is not at {expected:?}");
}

/// The summary's warnings, one a line.
pub fn warnings(sandbox: &Sandbox) -> String {
    let summary = sandbox.json("plan/summary.json");
    let lines = summary["warnings"].as_array().unwrap().iter().map(|line| line.as_str().unwrap());
    lines.collect::<Vec<_>>().join("\n")
}

/// Asserts a plan, with these phrases both on standard error and in the summary's warnings.
#[track_caller]
pub fn assert_warns(sandbox: &Sandbox, run: Run, phrases: &[&str]) {
    run.succeeds().says(phrases);
    let warnings = warnings(sandbox);
    assert!(phrases.iter().all(|phrase| warnings.contains(phrase)), "{phrases:?} in {warnings}");
}

/// What the real `ogr2ogr` makes of `source`, written as `target` with these options.
pub fn ogr2ogr(source: impl AsRef<[u8]>, target: &str, options: &str) -> Vec<u8> {
    let sandbox = Sandbox::new();
    let arguments: Vec<_> = options.split_whitespace().chain([target, "source.geojson"]).collect();
    sandbox.write("source.geojson", source).tool("ogr2ogr", &arguments).succeeds();
    std::fs::read(sandbox.path(target)).unwrap()
}

#[track_caller]
pub fn assert_layers_open_in_gdal(sandbox: &Sandbox) {
    for layer in ["facilities", "allocations", "demand"] {
        sandbox.assert_opens_in_gdal(&format!("plan/{layer}.geojson"));
    }
}

pub fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

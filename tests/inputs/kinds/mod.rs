//! Kinds of ordinary file, each as a miniature with its right result and as twins of it.

mod coordinates;
mod density;
mod encodings;
mod existing;
mod filters;
mod headers;
mod join;
mod locations;
mod missing;
mod radii;
mod sites;

use serde_json::Value;

use crate::common::{Run, Sandbox};
use crate::town::{DEMAND, assert_near, warnings};

/// Three villages on a line, of 600, 900 and 650 people, 13 km apart.
const VILLAGES: &str = "id,lon,lat,pop
a,10.000,50.000,100
b,10.010,50.000,200
c,10.020,50.000,300
d,10.200,50.000,400
e,10.210,50.000,500
f,10.400,50.000,650
";
/// A site in each village.
const SITES: &str = "id,lon,lat\nS1,10.010,50.001\nS2,10.205,50.001\nS3,10.400,50.001\n";

const SOLVE: &str = "solve demand --demand-field pop -p 1 -r 2km";
const EVALUATE: &str = "evaluate demand --demand-field pop -r 2km --sites sites";
const FACILITIES: &str = "plan/facilities.geojson";

/// Files in a folder, and the last run on them.
struct Case {
    sandbox: Sandbox,
    run: Option<Run>,
}

/// The file `demand` with this content.
fn demand(content: impl AsRef<[u8]>) -> Case {
    Case { sandbox: Sandbox::new(), run: None }.with("demand", content)
}

impl Case {
    fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.sandbox.write(name, content);
        self
    }

    fn run(self, command: &str, options: &str) -> Self {
        let run = self.sandbox.run(&format!("{command} {options} --out plan"));
        Self { run: Some(run), ..self }
    }

    fn solve(self, options: &str) -> Self {
        self.run(SOLVE, options)
    }

    #[track_caller]
    fn serves(self, served: u32, total: u32) -> Self {
        let run = self.run.unwrap().succeeds();
        let summary = self.sandbox.json("plan/summary.json");
        let found = ["served_demand", "total_demand"].map(|key| summary[key].as_f64().unwrap());
        assert_eq!(found, [served, total].map(f64::from), "{}", run.stderr);
        Self { run: Some(run), ..self }
    }

    #[track_caller]
    fn says(self, phrases: &[&str]) -> Self {
        Self { run: Some(self.run.unwrap().says(phrases)), ..self }
    }

    #[track_caller]
    fn warns(self, phrases: &[&str]) -> Self {
        let warnings = warnings(&self.sandbox);
        assert!(phrases.iter().all(|phrase| warnings.contains(phrase)), "{phrases:?}: {warnings}");
        self.says(phrases)
    }

    #[track_caller]
    fn has_no_warning(self) -> Self {
        assert_eq!(warnings(&self.sandbox), "");
        self
    }

    #[track_caller]
    #[allow(clippy::wrong_self_convention, reason = "assertions chain, and read as a sentence")]
    fn is_refused(self, phrases: &[&str]) -> Self {
        Self { run: Some(self.run.unwrap().is_refused(phrases)), ..self }
    }

    /// Asserts the longitude and latitude of the first demand point.
    #[track_caller]
    fn starts_at(self, position: [f64; 2]) -> Self {
        let run = self.run.unwrap().succeeds();
        assert_near(&self.sandbox.features(DEMAND)[0]["geometry"]["coordinates"], position, 1e-6);
        Self { run: Some(run), ..self }
    }

    fn of_demand(&self, property: &str) -> Value {
        self.sandbox.column(DEMAND, property)
    }

    fn of_facilities(&self, property: &str) -> Value {
        self.sandbox.column(FACILITIES, property)
    }
}

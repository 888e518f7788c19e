//! Input that reads well and is likely wrong: each rule warns of its kind, and of no clean file.

mod clean;
mod demand;
mod matrix_checks;
mod matrix_forms;
mod sites;

use serde_json::{Value, json};

use crate::common::{Run, Sandbox, collection};
use crate::town::{assert_warns, warnings};

/// Three villages, 14 km apart. Within 2 km, their sites serve 600, 900 and 650.
const HOMES: [(&str, f64, u32); 6] = [
    ("a", 10.0, 100),
    ("b", 10.01, 200),
    ("c", 10.02, 300),
    ("d", 10.2, 400),
    ("e", 10.21, 500),
    ("f", 10.4, 650),
];
const SITES: [(&str, f64); 3] = [("S1", 10.01), ("S2", 10.205), ("S3", 10.4)];

fn villages() -> Sandbox {
    let homes = HOMES.map(|(id, lon, pop)| format!("{id},{lon},50,{pop}\n")).concat();
    let sites = SITES.map(|(id, lon)| format!("{id},{lon},50.001\n")).concat();
    let sandbox = Sandbox::new();
    sandbox.write("demand.csv", format!("id,lon,lat,pop\n{homes}"));
    sandbox.write("sites.csv", format!("id,lon,lat\n{sites}"));
    sandbox
}

/// A row for each pair that `row` keeps, from its ids and its metres by road.
fn matrix(header: &str, row: impl Fn(&str, &str, f64) -> Option<String>) -> String {
    let pairs = HOMES.iter().flat_map(|home| SITES.map(|site| (home, site)));
    let rows = pairs.filter_map(|(&(home, from, _), (site, to))| {
        row(home, site, (1.25 * f64::hypot(71_700.0 * (from - to), 111.0)).round())
    });
    rows.fold(format!("{header}\n"), |text, row| text + &row + "\n")
}

/// Every pair, with the cost that `cost` makes of its metres.
fn costs(name: &str, cost: impl Fn(&str, &str, f64) -> String) -> String {
    matrix(&format!("from_id,to_id,{name}"), |a, b, metres| {
        Some(format!("{a},{b},{}", cost(a, b, metres)))
    })
}

/// Whole minutes at 36 km/h, and at least one.
fn minutes(metres: f64) -> f64 {
    (metres / 600.0).ceil()
}

/// A finished run, whose plan is in `plan`.
struct Case(Sandbox, Run);

impl Case {
    fn of(sandbox: Sandbox, command: &str) -> Self {
        let run = sandbox.run(&format!("{command} --out plan"));
        Self(sandbox, run)
    }

    /// The villages with this matrix, and one facility unless `options` say otherwise.
    fn with_matrix(text: &str, options: &str) -> Self {
        let sandbox = villages();
        sandbox.write("od.csv", text);
        let count = if options.contains("-p") { "" } else { "-p 1" };
        let files = "demand.csv --candidates sites.csv --matrix od.csv";
        Self::of(sandbox, &format!("solve {files} --demand-field pop {count} {options}"))
    }

    #[track_caller]
    fn serves(self, demand: u32) -> Self {
        let run = self.1.succeeds();
        assert_eq!(self.0.json("plan/summary.json")["served_demand"], demand, "{}", run.stderr);
        Self(self.0, run)
    }

    #[track_caller]
    fn says(self, phrases: &[&str]) -> Self {
        Self(self.0, self.1.succeeds().says(phrases))
    }

    /// Asserts one warning, with all these phrases.
    #[track_caller]
    fn warns(self, phrases: &[&str]) {
        assert_warns(&self.0, self.1, phrases);
        assert_eq!(warnings(&self.0).lines().count(), 1, "{}", warnings(&self.0));
    }

    #[track_caller]
    fn raises_no_warning(self) -> Self {
        let run = self.1.succeeds();
        assert_eq!(warnings(&self.0), "");
        Self(self.0, run)
    }

    #[track_caller]
    fn fails_with(self, phrases: &[&str]) {
        self.1.is_refused(phrases);
    }
}

/// Each square is its west and south edges and its side, in degrees, and its properties.
fn squares(squares: impl IntoIterator<Item = ([f64; 3], Value)>) -> String {
    collection(squares.into_iter().map(|([x, y, side], properties)| {
        let ring = [[x, y], [x + side, y], [x + side, y + side], [x, y + side], [x, y]];
        let geometry = json!({"type": "Polygon", "coordinates": [ring]});
        json!({"type": "Feature", "properties": properties, "geometry": geometry})
    }))
}

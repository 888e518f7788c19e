//! The recipes on choice, staff, money and groups. Few of their plans are proven optimal, so most
//! are held to their rules, and not to a figure.

use geo::{Distance, Geodesic, Point};
use serde_json::{Value, json};

use crate::common::Sandbox;
use crate::page::Recipe;
use crate::{facilities, number, one_doctor_capacity, plot, properties, rows, served};

fn sum(records: &[Value], field: &str) -> f64 {
    records.iter().map(|record| number(&record[field])).sum()
}

pub fn nearest(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    recipe.quotes(served(sandbox, "crowded"));
    let mut clinics = facilities(sandbox, "crowded");
    clinics.retain(|clinic| clinic["overloaded"] == true);
    recipe.quotes(sum(&clinics, "nearest_demand"));
    assert_eq!(Vec::from_iter(clinics.iter().map(|clinic| &clinic["servers_needed"])), [2, 2]);

    let tracts = properties(sandbox, "plan/chosen/demand.geojson");
    for clinic in facilities(sandbox, "chosen") {
        let comes = |tract: &&Value| {
            tract["nearest_facility_id"] == clinic["facility_id"]
                && number(&tract["nearest_distance"]) <= 5000.0
        };
        let load: f64 = tracts.iter().filter(comes).map(|tract| number(&tract["TOT_POP"])).sum();
        let holds = load <= one_doctor_capacity(4.0);
        assert_eq!(clinic["overloaded"], !holds, "{clinic}");
        assert_eq!(clinic["served_demand"], if holds { load } else { 0.0 }, "{clinic}");
    }
}

pub fn staff(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    let clinics = facilities(sandbox, "doctors");
    assert_eq!((clinics.len(), sum(&clinics, "servers")), (10, 14.0));
    for clinic in &clinics {
        let servers = number(&clinic["servers"]);
        assert!((1.0..=number(&plot(sandbox, clinic)["rooms"])).contains(&servers), "{clinic}");
        assert!(number(&clinic["service_probability"]) >= 0.9, "{clinic}");
        if servers <= 2.0 {
            recipe.quotes(number(&clinic["capacity"]));
        }
    }
}

pub fn budget(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    for (plan, pay) in [("budget", 0.0), ("payroll", 200.0)] {
        let clinics = facilities(sandbox, plan);
        let plots = Vec::from_iter(clinics.iter().map(|clinic| plot(sandbox, clinic)));
        let cost = sum(&plots, "price") + pay * sum(&clinics, "servers");
        assert_eq!(sandbox.json(&format!("plan/{plan}/summary.json"))["total_cost"], cost);
        assert!(cost <= 3000.0 && clinics.len() > 6, "{plan} costs {cost}");
    }
    let curve = rows(sandbox, "plan/sums/sweep.csv");
    let column = |name: &str| Vec::from_iter(curve.iter().map(|row| number(&row[name])));
    assert_eq!(column("budget"), [1000.0, 2000.0, 3000.0, 4000.0]);
    assert!(column("served_demand").is_sorted());
    assert_eq!(column("facilities")[0], 8.0);
    recipe.quotes(served(sandbox, "sums/b1000"));
}

pub fn load_and_spacing(sandbox: &Sandbox, _: &Recipe, _: &str) {
    let clinics = facilities(sandbox, "busy");
    assert!(clinics.len() < 20);
    assert!(clinics.iter().all(|clinic| number(&clinic["served_demand"]) >= 60_000.0));

    let place = |clinic: &Value| Point::new(number(&clinic["lon"]), number(&clinic["lat"]));
    let places = Vec::from_iter(facilities(sandbox, "apart").iter().map(place));
    assert_eq!(places.len(), 10);
    for (at, &one) in places.iter().enumerate() {
        assert!(places[..at].iter().all(|&other| Geodesic.distance(one, other) >= 10_000.0));
    }
}

pub fn groups(sandbox: &Sandbox, recipe: &Recipe, _: &str) {
    let counties = rows(sandbox, "plan/counties/groups.csv");
    assert_eq!(sum(&counties, "served_demand"), served(sandbox, "plots"));
    let names = Value::from_iter(counties.iter().map(|county| county["group"].clone()));
    assert_eq!(names, json!(["El Dorado", "Placer", "Sacramento", "Yolo"]));
    assert_eq!(counties[0]["served_demand"], "0");
    recipe.quotes(number(&counties[0]["total_demand"]));
    recipe.quotes(number(&counties[2]["served_demand"]));
}

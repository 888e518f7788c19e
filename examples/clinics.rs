//! From points in memory to a plan: three clinics for ten villages.
//!
//! Run it with `cargo run --release --example clinics`.

use std::time::Duration;

use hivesite::{DemandPoint, Error, Rate, Scenario, Search, ServiceStandard};

/// Made-up villages: name, longitude, latitude and people.
const VILLAGES: [(&str, f64, f64, f64); 10] = [
    ("Ash", 10.00, 48.00, 9_200.0),
    ("Beech", 10.04, 48.01, 4_100.0),
    ("Cedar", 10.02, 48.04, 6_800.0),
    ("Elm", 10.09, 48.03, 2_300.0),
    ("Fir", 10.15, 48.05, 11_500.0),
    ("Hazel", 10.18, 48.02, 3_900.0),
    ("Larch", 10.20, 48.07, 5_600.0),
    ("Oak", 10.08, 48.12, 7_400.0),
    ("Pine", 10.12, 48.14, 4_700.0),
    ("Rowan", 10.30, 48.16, 1_800.0),
];

fn main() -> Result<(), Error> {
    // Nine visits in ten are over within an hour, with one doctor who sees four patients an hour.
    let standard =
        ServiceStandard::new(Rate::per_day(0.002), 0.9).max_wait(Duration::from_secs(3_600));
    let capacity = standard.capacity(Rate::per_hour(4.0), 1)?;

    let points = VILLAGES.map(|(_, x, y, people)| DemandPoint::new([x, y], people));
    let scenario = Scenario::new(points.to_vec(), 6_000.0).capacity(capacity);
    let plan = scenario.solve(3, &Search::default())?;

    for trip in &plan.allocations {
        let (village, clinic) = (trip.point, plan.facilities[trip.facility].candidate);
        println!("{} goes to {}, {:.0} m", VILLAGES[village].0, VILLAGES[clinic].0, trip.distance);
    }
    println!(
        "Serves {} of {}; no plan can serve more than {}.",
        plan.served_demand, plan.total_demand, plan.upper_bound
    );
    Ok(())
}

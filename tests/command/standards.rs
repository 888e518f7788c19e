//! From the options of a service standard to capacities, and back to waits.

use serde_json::json;

use crate::town::{QUEUE, TOWN, numbers, solve, town};

#[test]
fn a_queue_standard_is_told_as_a_capacity_and_each_facility_gets_its_queue() {
    let sandbox = town();
    let run = sandbox.run(&format!("solve {TOWN} -p 1 {QUEUE} --out plan")).succeeds();
    run.says(&["queue empty 75% of the time, each facility can take up to 50 units of demand"]);
    for (field, expected) in [
        ("capacity", 50.0),
        ("served_demand", 45.0),
        ("arrival_rate_per_h", 4.5),
        ("utilisation", 0.45),
        ("service_probability", 1.0 - 0.45 * 0.45),
        ("mean_wait_min", 60.0 / (10.0 - 4.5)),
    ] {
        let found = numbers(&sandbox.column("plan/facilities.geojson", field))[0];
        assert!((found - expected).abs() < 1e-9, "{field} is {found}");
    }
}

#[test]
fn the_tightest_limit_counts() {
    let sandbox = town();
    // A wait of τ hours allows 10 + ln(0.25) / τ arrivals an hour.
    for (more, capacity) in [
        ("--max-wait 15min", 44),
        ("--max-wait 1h", 50),
        ("--capacity 47", 47),
        ("--capacity 60", 50),
    ] {
        solve(&sandbox, &format!("-p 1 {QUEUE} {more}"));
        assert_eq!(
            sandbox.column("plan/facilities.geojson", "capacity"),
            json!([capacity]),
            "{more}"
        );
    }
}

#[test]
fn rates_and_times_may_each_have_their_own_unit() {
    let sandbox = town();
    let standard = "--service-rate 240/day --request-rate 0.1/h --probability 0.75 --max-wait 900s";
    let run = sandbox.run(&format!("solve {TOWN} -p 1 {standard}")).succeeds();
    run.says(&["75% of visits within 15 min, each facility can take up to 44 units of demand"]);
}

#[test]
fn fractional_demand_keeps_the_fraction_of_a_capacity() {
    let sandbox = town();
    sandbox.write("homes.csv", "x,y,pop\n0,0,44.2\n1,0,0.2\n50,0,1\n");
    let summary = solve(&sandbox, &format!("-p 1 {QUEUE} --max-wait 15min"));
    assert_eq!(summary["served_demand"], 44.4);
}

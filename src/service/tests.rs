use std::time::Duration;

use super::queue::Queue;
use super::{MAX_SERVERS, Rate, ServiceStandard};

fn minutes(count: f64) -> Duration {
    Duration::from_secs_f64(count * 60.0)
}

fn standard(probability: f64) -> ServiceStandard {
    ServiceStandard::new(Rate::per_day(0.01), probability)
}

fn refusal(standard: ServiceStandard, service_rate: Rate, servers: u32) -> String {
    standard.capacity(service_rate, servers).unwrap_err().to_string()
}

#[test]
fn one_server_gives_the_capacities_of_the_published_benchmark() {
    for (queue, probability, capacity) in [(0, 0.85, 3718.0), (1, 0.95, 3536.0), (2, 0.85, 5974.0)]
    {
        let found = standard(probability).max_queue(queue).capacity(Rate::per_day(96.0), 1);
        assert_eq!(found.unwrap().floor(), capacity);
    }
    let by_wait = ServiceStandard::new(Rate::per_day(0.006), 0.9).max_wait(minutes(49.0));
    assert_eq!(by_wait.capacity(Rate::per_minute(0.05), 1).unwrap().floor(), 722.0);
}

#[test]
fn the_servers_for_a_demand_are_the_fewest_whose_capacity_holds_it() {
    let rate = Rate::per_day(96.0);
    for standard in [standard(0.9).max_queue(0), standard(0.5).max_wait(minutes(600.0))] {
        assert_eq!(standard.servers_for(rate, 0.0), Some(1));
        for servers in [1, 2, 3, 17, 400, MAX_SERVERS] {
            let most = standard.capacity(rate, servers).unwrap();
            assert_eq!(standard.servers_for(rate, most), Some(servers));
            let next = (servers < MAX_SERVERS).then_some(servers + 1);
            assert_eq!(standard.servers_for(rate, most + 1.0), next);
        }
    }
}

#[test]
fn a_queue_that_never_drains_has_no_mean_wait() {
    let standard = ServiceStandard::new(Rate::per_hour(1.0), 0.9).max_queue(2);
    for demand in [8.0, 20.0] {
        let queue = standard.figures(Rate::per_hour(4.0), 2, demand);
        assert_eq!(queue.utilisation, demand / 8.0);
        assert_eq!((queue.service_probability, queue.mean_wait_min), (0.0, f64::INFINITY));
    }
}

#[test]
fn a_whole_capacity_is_not_lost_to_rounding() {
    // √(1 − 0.91) is exactly 0.3.
    assert_eq!(standard(0.91).max_queue(0).capacity(Rate::per_day(100.0), 1).unwrap(), 3000.0);
}

#[test]
fn two_servers_match_the_formulas_worked_out_in_full() {
    // At ρ = 1/2, C = 2ρ²/(1 + ρ) = 1/3, and θ = 1: the point where the usual tail is 0/0.
    let queue = Queue::new(2, 0.5);
    assert!((queue.longer_than(1) - 1.0 / 12.0).abs() < 1e-15);
    assert!((queue.mean_visit() - 4.0 / 3.0).abs() < 1e-15);
    let tail = (-3.0_f64).exp() * 2.0;
    for utilisation in [0.5 - 1e-13, 0.5, 0.5 + 1e-13] {
        assert!((Queue::new(2, utilisation).slower_than(3.0) - tail).abs() < 1e-12);
    }
}

#[test]
fn thousands_of_servers_match_the_full_erlang_recurrence() {
    for (servers, utilisation) in [(500, 0.9), (5_000, 0.99), (100_000, 0.999)] {
        let load = f64::from(servers) * utilisation;
        let blocking = (1..=servers).fold(1.0, |b, k| load * b / (f64::from(k) + load * b));
        let expected = utilisation * blocking / (1.0 - utilisation * (1.0 - blocking));
        let found = Queue::new(servers, utilisation).longer_than(0);
        assert!((found / expected - 1.0).abs() < 1e-10, "{servers}: {found}, not {expected}");
    }
}

#[test]
fn pooled_servers_run_ever_busier_and_just_meet_the_standard() {
    let service_rate = Rate::per_hour(4.0);
    for standard in [standard(0.9).max_queue(0), standard(0.9).max_wait(minutes(40.0))] {
        let mut before = 0.0;
        for servers in [1, 2, 3, 10, 170, 171, 1_000, 10_000, 1_000_000] {
            let capacity = standard.capacity(service_rate, servers).unwrap();
            let figures = standard.figures(service_rate, servers, capacity);
            assert!((figures.service_probability - 0.9).abs() < 1e-6, "{servers}: {figures:?}");
            assert!(before < figures.utilisation && figures.utilisation < 1.0);
            before = figures.utilisation;
        }
    }
}

#[test]
fn an_idle_facility_has_only_the_service_time() {
    let figures = standard(0.9).max_queue(0).figures(Rate::per_hour(4.0), 3, 0.0);
    assert_eq!((figures.service_probability, figures.mean_wait_min), (1.0, 15.0));
}

#[test]
fn an_impossible_standard_is_refused_with_remedies_that_work() {
    let service_rate = Rate::per_hour(4.0);
    let impossible = standard(0.9).max_wait(minutes(30.0));
    for servers in [1, 50] {
        let message = refusal(impossible, service_rate, servers);
        for remedy in ["above 34.6 min", "below 86.4%", "above 4.61/h"] {
            assert!(message.contains(remedy), "{message}");
        }
        assert!(impossible.max_wait(minutes(34.6)).capacity(service_rate, servers).is_ok());
        assert!(standard(0.864).max_wait(minutes(30.0)).capacity(service_rate, servers).is_ok());
        assert!(impossible.capacity(Rate::per_hour(4.61), servers).is_ok());
    }
}

#[test]
fn values_out_of_range_are_refused() {
    let rate = Rate::per_hour(4.0);
    let fine = standard(0.9).max_queue(1);
    for (message, expected) in [
        (refusal(standard(0.9), rate, 1), "sets no limit"),
        (refusal(standard(1.0).max_queue(1), rate, 1), "below 100%"),
        (refusal(standard(f64::NAN).max_queue(1), rate, 1), "above 0 and below 1"),
        (refusal(fine.max_wait(Duration::ZERO), rate, 1), "above 34.6 min"),
        (refusal(fine, rate, 0), "at least 1"),
        (refusal(fine, Rate::per_day(0.0), 1), "service rate is 0/h"),
        (refusal(fine, Rate::per_hour(f64::MAX), 2), "too far apart"),
    ] {
        assert!(message.contains(expected), "{message}");
    }
}

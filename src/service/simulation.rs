//! A queue played out customer by customer, which shares no formula with the model.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::time::Duration;

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{Rate, ServiceStandard};

/// Neighbours in a queue fare alike, so it takes this many to measure a share within tolerance.
const CUSTOMERS: u32 = 2_000_000;
const TOLERANCE: f64 = 0.01;

const MAX_QUEUE: u32 = 2;
const MAX_WAIT: Duration = Duration::from_secs(50 * 60);

/// What the customers met.
struct Observed {
    short_queue: f64,
    quick_visit: f64,
    mean_visit_min: f64,
}

fn simulate(arrival_rate: Rate, service_rate: Rate, servers: u32) -> Observed {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(u64::from(servers));
    let mut draw = |rate: Rate| {
        Duration::from_secs_f64(-(1.0 - random.random::<f64>()).ln() * 3600.0 / rate.hourly())
    };
    let mut free_at: BinaryHeap<_> = (0..servers).map(|_| Reverse(Duration::ZERO)).collect();
    // When each customer now waiting will reach a server.
    let mut waiting = VecDeque::new();
    let (mut now, mut visits) = (Duration::ZERO, Duration::ZERO);
    let (mut short_queue, mut quick_visit) = (0, 0);
    for _ in 0..CUSTOMERS {
        now += draw(arrival_rate);
        while waiting.front().is_some_and(|&start| start <= now) {
            waiting.pop_front();
        }
        short_queue += u32::from(waiting.len() <= MAX_QUEUE as usize);
        let start = free_at.pop().unwrap().0.max(now);
        let end = start + draw(service_rate);
        free_at.push(Reverse(end));
        waiting.push_back(start);
        quick_visit += u32::from(end - now <= MAX_WAIT);
        visits += end - now;
    }
    Observed {
        short_queue: f64::from(short_queue) / f64::from(CUSTOMERS),
        quick_visit: f64::from(quick_visit) / f64::from(CUSTOMERS),
        mean_visit_min: visits.as_secs_f64() / 60.0 / f64::from(CUSTOMERS),
    }
}

fn nine_in_ten() -> ServiceStandard {
    ServiceStandard::new(Rate::per_day(0.01), 0.9)
}

/// Loads a facility to its capacity, and checks how often `holds` says that the standard held.
fn check_at_capacity(standard: ServiceStandard, servers: u32, holds: fn(&Observed) -> f64) {
    let service_rate = Rate::per_hour(4.0);
    let capacity = standard.capacity(service_rate, servers).unwrap();
    let observed = simulate(Rate::per_day(0.01 * capacity), service_rate, servers);
    let share = holds(&observed);
    assert!((share - 0.9).abs() < TOLERANCE, "{servers} servers: held {share} of the time");

    let expected = standard.figures(service_rate, servers, capacity).mean_wait_min;
    let mean = observed.mean_visit_min;
    assert!((mean / expected - 1.0).abs() < 0.03, "{servers} servers: {mean}, not {expected} min");
}

#[test]
fn a_full_facility_keeps_its_queue_short_as_often_as_promised() {
    for servers in [1, 2, 7, 300] {
        check_at_capacity(nine_in_ten().max_queue(MAX_QUEUE), servers, |seen| seen.short_queue);
    }
}

#[test]
fn a_full_facility_ends_visits_in_time_as_often_as_promised() {
    for servers in [1, 2, 7, 20] {
        check_at_capacity(nine_in_ten().max_wait(MAX_WAIT), servers, |seen| seen.quick_visit);
    }
}

#[test]
fn with_both_limits_the_tighter_one_is_just_met() {
    let standard = nine_in_ten().max_queue(MAX_QUEUE).max_wait(MAX_WAIT);
    for servers in [1, 12] {
        check_at_capacity(standard, servers, |seen| seen.short_queue.min(seen.quick_visit));
    }
}

//! The promise itself: people go to their nearest clinic, and its queue is played out visit by
//! visit. Nothing here shares a formula or a distance with the program.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use serde_json::Value;

use crate::common::Sandbox;
use crate::town::city;

const CLINICS: &str = "sacramento-tracts.geojson --demand-field TOT_POP --id-field FIPS -r 4km \
    --service-rate 4/h --request-rate 0.0005/day --max-wait 50min --probability 90% --patience 2";
const RADIUS: f64 = 4_000.0;
/// In hours.
const SERVICE_RATE: f64 = 4.0;
const REQUEST_RATE: f64 = 0.0005 / 24.0;
const MAX_WAIT: f64 = 50.0 / 60.0;
const PROBABILITY: f64 = 0.9;

/// Neighbours in a queue fare alike, so the error comes from the means of long stretches.
const BATCHES: usize = 30;
const VISITS_A_BATCH: usize = 4_000;
/// A clinic that just meets the standard falls this many errors short once in several thousand.
const ERRORS: f64 = 4.0;

struct Clinic {
    is_marked_overloaded: bool,
    people: f64,
    /// Whether the share of visits that ended in time is short by more than its sampling error.
    misses_the_standard: bool,
}

/// Metres from the centre of the WGS 84 ellipsoid. Over 4 km, a chord is true to 0.1 mm.
fn geocentric(feature: &Value) -> [f64; 3] {
    const FLATTENING: f64 = 1.0 / 298.257_223_563;
    let angle = |axis: usize| feature["geometry"]["coordinates"][axis].as_f64().unwrap();
    let (lon, lat) = (angle(0).to_radians(), angle(1).to_radians());
    let squared_eccentricity = FLATTENING * (2.0 - FLATTENING);
    let normal = 6_378_137.0 / (1.0 - squared_eccentricity * lat.sin().powi(2)).sqrt();
    let ring = normal * lat.cos();
    [ring * lon.cos(), ring * lon.sin(), normal * (1.0 - squared_eccentricity) * lat.sin()]
}

fn misses_the_standard(people: f64, servers: usize, random: &mut Xoshiro256PlusPlus) -> bool {
    let mut draw = |rate: f64| -(1.0 - random.random::<f64>()).ln() / rate;
    let (mut now, mut free_at) = (0.0, vec![0.0_f64; servers]);
    let mut is_in_time = || {
        now += draw(people * REQUEST_RATE);
        let server = free_at.iter_mut().min_by(|a, b| a.total_cmp(b)).unwrap();
        *server = server.max(now) + draw(SERVICE_RATE);
        *server - now <= MAX_WAIT
    };
    let shares = [(); BATCHES].map(|()| {
        (0..VISITS_A_BATCH).filter(|_| is_in_time()).count() as f64 / VISITS_A_BATCH as f64
    });
    let batches = BATCHES as f64;
    let mean = shares.iter().sum::<f64>() / batches;
    let variance = shares.iter().map(|share| (share - mean).powi(2)).sum::<f64>() / (batches - 1.0);
    PROBABILITY - mean > ERRORS * (variance / batches).sqrt()
}

/// Runs the command, lets everyone in range choose, and checks the summary against their count.
fn simulate(sandbox: &Sandbox, command: &str, options: &str) -> Vec<Clinic> {
    let run = format!("{command} {CLINICS} {options} --allocation nearest --out chosen");
    sandbox.run(&run).succeeds();
    let facilities = sandbox.features("chosen/facilities.geojson");
    let mut people = vec![0.0; facilities.len()];
    for tract in sandbox.features("sacramento-tracts.geojson") {
        let home = geocentric(&tract);
        let trip = |facility| {
            let apart = geocentric(facility).into_iter().zip(home).map(|(a, b)| (a - b).powi(2));
            apart.sum::<f64>().sqrt()
        };
        let trips = facilities.iter().map(trip).enumerate();
        let (nearest, metres) = trips.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
        if metres <= RADIUS {
            people[nearest] += tract["properties"]["TOT_POP"].as_f64().unwrap();
        }
    }
    let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
    let clinic = |(facility, people): (&Value, f64)| {
        let properties = &facility["properties"];
        let servers = properties["servers"].as_u64().unwrap() as usize;
        Clinic {
            is_marked_overloaded: properties["overloaded"].as_bool().unwrap(),
            people,
            misses_the_standard: people > 0.0 && misses_the_standard(people, servers, &mut random),
        }
    };
    let clinics: Vec<Clinic> = facilities.iter().zip(people).map(clinic).collect();
    let served = clinics.iter().filter(|it| !it.is_marked_overloaded).map(|it| it.people);
    assert_eq!(sandbox.json("chosen/summary.json")["served_demand"], served.sum::<f64>());
    clinics
}

#[track_caller]
fn assert_the_unmarked_meet_the_standard(clinics: &[Clinic]) {
    assert!(clinics.iter().any(|clinic| !clinic.is_marked_overloaded && clinic.people > 0.0));
    for clinic in clinics.iter().filter(|clinic| !clinic.is_marked_overloaded) {
        assert!(!clinic.misses_the_standard, "a clinic for {} people misses it", clinic.people);
    }
}

#[test]
fn clinics_that_were_sited_for_people_who_choose_meet_the_standard() {
    let clinics = simulate(&city(), "solve", "-p 25");
    assert_eq!(clinics.len(), 25);
    assert_the_unmarked_meet_the_standard(&clinics);
}

#[test]
fn so_do_clinics_whose_staff_the_search_chose() {
    assert_the_unmarked_meet_the_standard(&simulate(&city(), "solve", "-p 12 --total-servers 18"));
}

#[test]
fn clinics_that_were_sited_for_assigned_people_miss_it_only_where_they_are_marked() {
    let sandbox = city();
    sandbox.run(&format!("solve {CLINICS} -p 25 --out sent")).succeeds();
    let clinics = simulate(&sandbox, "evaluate", "--sites sent/facilities.geojson");
    assert_the_unmarked_meet_the_standard(&clinics);
    assert!(clinics.iter().any(|clinic| clinic.misses_the_standard));
}

//! Sizes and corners that a browser test could reach only by solving a huge plan first.

use std::sync::LazyLock;
use std::time::Duration;

use serde_json::{Map, Value};

use super::page;
use super::subject::{Asked, MapPoint, MapSite, Subject};
use super::units::DistanceFormat;
use crate::plan::{Allocation, Facility, Plan, ServiceStatus, Status};
use crate::service::{Rate, ServiceStandard};

static NO_SETTINGS: LazyLock<Map<String, Value>> = LazyLock::new(Map::new);

const DEMAND: f64 = 1_234.567_891;

/// Every fourth point is unserved, and the others go to facilities with no regard to distance,
/// which is the worst case for merging marks.
fn scattered_plan(points: usize, facilities: usize) -> Plan {
    let unserved = [ServiceStatus::OutOfRange, ServiceStatus::FacilitiesFull];
    let status =
        |point| if point % 4 == 3 { unserved[point / 4 % 2] } else { ServiceStatus::Served };
    let allocations: Vec<_> = (0..points)
        .filter(|&point| status(point) == ServiceStatus::Served)
        .map(|point| Allocation {
            point,
            facility: point % facilities,
            demand: DEMAND,
            distance: 700.0,
        })
        .collect();
    let served_demand = DEMAND * allocations.len() as f64;
    let facility = |candidate| Facility {
        candidate,
        required: true,
        capacity: Some(served_demand),
        served_demand: served_demand / facilities as f64,
        served_points: allocations.len().div_ceil(facilities),
        mean_distance: 2_000.0 / 3.0,
        max_distance: 2_300.0 / 3.0,
        servers: 1,
        cost: 0.0,
        overloaded: false,
        nearest_demand: served_demand / facilities as f64,
    };
    Plan {
        max_distance: 700.0,
        objective: crate::Objective::Coverage,
        objective_value: served_demand,
        objective_bound: None,
        searched_radius: None,
        is_too_large_to_prove: false,
        overflow: Vec::new(),
        total_cost: 0.0,
        status: Status::Feasible,
        facilities: (0..facilities).map(facility).collect(),
        service: (0..points).map(status).collect(),
        served_demand,
        total_demand: DEMAND * points as f64,
        upper_bound: served_demand * 1.01,
        mean_distance: 700.0,
        allocations,
    }
}

fn subject<'a>(plan: &'a Plan, id: &str) -> Subject<'a> {
    let position = |index: usize| [(index % 1_000) as f64 * 0.003, (index / 1_000) as f64 * 0.003];
    let standard =
        ServiceStandard::new(Rate::per_day(1e-9), 0.9).max_wait(Duration::from_secs(3600));
    let site = |facility: &Facility| MapSite {
        id: id.to_owned(),
        name: None,
        circle: Some(800.0),
        position: position(facility.candidate),
        queue: Some(standard.figures(Rate::per_hour(4.0), 1, facility.served_demand)),
        servers_needed: None,
    };
    Subject {
        plan,
        purpose: Asked::Solve,
        sizes: Default::default(),
        terms: Default::default(),
        groups: Vec::new(),
        group_field: None,
        stopped: plan.status == Status::Interrupted,
        points: (0..plan.service.len())
            .map(|i| MapPoint { position: position(i), demand: DEMAND, is_off_network: false })
            .collect(),
        sites: plan.facilities.iter().map(site).collect(),
        out_of_candidates: false,
        scores: Vec::new(),
        in_range: Some("within 800 m".into()),
        is_straight: true,
        minutes: Vec::new(),
        manner: None,
        has_map: true,
        backdrop: Default::default(),
        geographic: true,
        units: DistanceFormat::metric(800.0),
        standard: Some(standard),
        source: "blocks.geojson".into(),
        demand_field: Some("population"),
        settings: &NO_SETTINGS,
        command: "hivesite solve",
        warnings: &[],
    }
}

#[test]
fn a_million_points_stay_under_five_megabytes_however_many_facilities() {
    // Each of these characters takes six bytes once escaped.
    let id = "\"".repeat(200);
    for facilities in [10, 2_000, 300_000] {
        let plan = scattered_plan(1_000_000, facilities);
        let html = page(&subject(&plan, &id)).unwrap();
        assert!(html.len() < 5_000_000, "{facilities} facilities: {} bytes", html.len());
        assert!(html.contains("drawn as one"));
        assert_eq!(html.contains("The busiest 2,000 of 300,000"), facilities == 300_000);
    }
}

#[test]
fn a_partly_served_point_counts_only_its_remainder_as_unserved() {
    let mut plan = scattered_plan(3, 2);
    plan.service[1] = ServiceStatus::PartlyServed;
    plan.allocations[1].demand = DEMAND - 200.0;
    let subject = subject(&plan, "a");
    let left: Vec<_> = subject.unserved().map(|left| (left.reason.key(), left.demand)).collect();
    assert_eq!(left, [("facilities_full", 200.0)]);
}

#[test]
fn an_interrupted_plan_says_so() {
    let plan = Plan { status: Status::Interrupted, ..scattered_plan(8, 2) };
    assert!(page(&subject(&plan, "a")).unwrap().contains("The search was stopped early"));
}

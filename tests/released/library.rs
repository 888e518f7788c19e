//! Every released item of the library, used with its released type.

use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use hivesite::{
    Algorithm, Allocation, Candidate, DemandPoint, Error, Facility, Fewest, Plan, Progress, Rate,
    Scenario, Search, ServiceStandard, ServiceStatus, Status, Travel, Trip,
};

const _: fn() -> ExitCode = hivesite::run_command;
const _: [Algorithm; 2] = [Algorithm::Tuned, Algorithm::Classic];
const _: [Status; 3] = [Status::Optimal, Status::Feasible, Status::Interrupted];
const _: [ServiceStatus; 5] = {
    use ServiceStatus::{ExceedsCapacity, FacilitiesFull, OutOfRange, PartlyServed, Served};
    [Served, PartlyServed, OutOfRange, FacilitiesFull, ExceedsCapacity]
};
const _: fn(String) -> Error = Error::Failed;

fn street() -> Scenario {
    let points = vec![DemandPoint::new([0.0, 0.0], 30.0), DemandPoint::new([100.0, 0.0], 10.0)];
    let sites =
        [Candidate::new([3.0, 4.0]).required(true), Candidate::new([100.0, 1.0]).capacity(8.0)];
    Scenario::new(points, 10.0).candidates(sites.into()).travel(Travel::Planar)
}

#[test]
fn a_plan_and_its_search() -> Result<(), Error> {
    let told = Arc::new(AtomicBool::new(false));
    let observer = Arc::clone(&told);
    let mut search = Search::default();
    (search.algorithm, search.seed) = (Algorithm::Tuned, 7_u64);
    (search.time_limit, search.stop_at) = (Some(Duration::from_secs(60)), Some(30.0));
    (search.threads, search.colony_size, search.patience) = (Some(1_usize), Some(2), Some(3));
    search.interrupt = Some(Arc::new(AtomicBool::new(false)));
    search.on_progress = Some(Arc::new(move |progress| {
        let Progress { fraction, facilities, served_demand, upper_bound, .. } = progress;
        assert!(fraction <= 1.0 && facilities == 1 && served_demand <= upper_bound);
        observer.store(true, Ordering::SeqCst);
    }));
    let plan: Plan = street().solve(1, &search)?;
    assert!(told.load(Ordering::SeqCst));
    assert_eq!((plan.status, plan.gap(), plan.mean_distance), (Status::Optimal, 0.0, 5.0));
    assert_eq!([plan.served_demand, plan.upper_bound, plan.total_demand], [30.0, 30.0, 40.0]);
    assert_eq!(plan.service[0], ServiceStatus::Served);

    let site: &Facility = &plan.facilities[0];
    assert_eq!((site.candidate, site.required, site.capacity), (0_usize, true, None::<f64>));
    assert_eq!((site.served_demand, site.served_points), (30.0, 1_usize));
    assert_eq!([site.mean_distance, site.max_distance], [5.0, 5.0]);
    let Allocation { point, facility, demand, distance, .. } = plan.allocations[0];
    assert_eq!((point, facility, demand, distance), (0_usize, 0_usize, 30.0, 5.0));
    Ok(())
}

#[test]
fn the_other_questions() -> Result<(), Error> {
    let (search, split) = (Search::default(), street().capacity(25.0).split_demand(true));
    assert_eq!(split.evaluate(&search)?.served_demand, 33.0);
    let plans: Vec<Plan> = split.sweep(1..=2, &search)?;
    assert_eq!([plans[0].served_demand, plans[1].served_demand], [25.0, 33.0]);

    let fewest: Fewest = split.fewest(0.8, &search)?;
    assert!(fewest.reached && fewest.is_proven() && fewest.most_demand >= 33.0);
    assert_eq!((fewest.at_least, fewest.plan.facilities.len()), (2, 2));

    let by_table = street().travel(Travel::Matrix(vec![Trip::new(1_u32, 0_u32, 2.0)]));
    assert_eq!(by_table.solve(1, &search)?.served_demand, 10.0);
    assert!(matches!(street().solve(3, &search), Err(Error::Invalid(_))));
    assert_eq!(Travel::default(), Travel::Ground);
    Ok(())
}

#[test]
fn a_service_standard() -> Result<(), Error> {
    assert_eq!(Rate::per_minute(0.5).hourly(), 30.0);
    let standard = ServiceStandard::new(Rate::per_day(24.0), 0.75).max_queue(0_u32);
    // One server keeps the queue empty while its load is at most the root of 1 - 0.75.
    let capacity =
        standard.max_wait(Duration::from_secs(86_400)).capacity(Rate::per_hour(4.0), 1)?;
    assert_eq!(capacity, 2.0);
    Ok(())
}

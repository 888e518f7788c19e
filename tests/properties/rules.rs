//! What every plan must keep to.

use hivesite::{Plan, ServiceStatus, Status};

use crate::case::{Case, is_close};

pub fn assert_feasible(case: &Case, plan: &Plan, facilities: usize) {
    let seed = case.seed;
    let open: Vec<usize> = plan.facilities.iter().map(|facility| facility.candidate).collect();
    assert!(open.len() == facilities && open.is_sorted_by(|a, b| a < b), "seed {seed}");
    for (at, site) in case.sites.iter().enumerate() {
        assert!(!site.required || open.contains(&at), "seed {seed}: site {at} is closed");
    }
    let mut loads = vec![0.0; facilities];
    for trip in &plan.allocations {
        let site = open[trip.facility];
        assert!(case.reaches(trip.point, site), "seed {seed}: {trip:?}");
        assert!(is_close(trip.distance, case.costs[trip.point][site]), "seed {seed}: {trip:?}");
        assert!(case.split || trip.demand == case.demands[trip.point], "seed {seed}: {trip:?}");
        loads[trip.facility] += trip.demand;
    }
    for (facility, &load) in plan.facilities.iter().zip(&loads) {
        assert!(load <= case.sites[facility.candidate].capacity, "seed {seed}: {facility:?}");
        assert!(is_close(load, facility.served_demand), "seed {seed}: {facility:?}");
    }
    for (point, served) in served_by_point(case, plan).into_iter().enumerate() {
        let (demand, status) = (case.demands[point], plan.service[point]);
        assert!(served <= demand || is_close(served, demand), "seed {seed}, point {point}");
        let is_whole = is_close(served, demand);
        assert!(demand == 0.0 || is_whole == (status == ServiceStatus::Served), "seed {seed}");
    }
    assert!(is_close(loads.iter().sum(), plan.served_demand), "seed {seed}");
    assert!(plan.status != Status::Optimal || plan.objective_gap() == Some(0.0), "seed {seed}");
}

/// No point passes a nearer facility that has room, and no unserved point fits one in range.
pub fn assert_settled(case: &Case, plan: &Plan) {
    let served = served_by_point(case, plan);
    for facility in &plan.facilities {
        let site = facility.candidate;
        let room = case.sites[site].capacity - facility.served_demand;
        let fits =
            |demand: f64| demand > 1e-6 && if case.split { room > 1e-6 } else { demand < room };
        for trip in &plan.allocations {
            let is_nearer = case.reaches(trip.point, site)
                && case.costs[trip.point][site] < trip.distance - 1e-9;
            assert!(!(is_nearer && fits(trip.demand)), "seed {}: {trip:?}", case.seed);
        }
        for (point, demand) in case.demands.iter().enumerate() {
            let is_wanted = case.reaches(point, site) && fits(demand - served[point]);
            assert!(!is_wanted, "seed {}: point {point} fits site {site}", case.seed);
        }
    }
}

fn served_by_point(case: &Case, plan: &Plan) -> Vec<f64> {
    let mut served = vec![0.0; case.demands.len()];
    plan.allocations.iter().for_each(|trip| served[trip.point] += trip.demand);
    served
}

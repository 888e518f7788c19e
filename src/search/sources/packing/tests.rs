use rand::{RngExt, SeedableRng};

use super::*;
use crate::problem::{Id, sample};
use crate::search::Random;
use crate::search::annealer::Moves;
use crate::search::neighbours::Neighbours;
use crate::search::objectives::coverage::first_plan as greedy;

const FACILITIES: usize = 6;

#[test]
fn incremental_loads_equal_a_recount_and_revert_to_what_was_kept() {
    for seed in 0..30 {
        let problem = sample::random(seed, false);
        let shortlist = Shortlist::of_all(&problem, FACILITIES, &[]);
        let neighbours = Neighbours::among(&problem, shortlist.sites.clone());
        let mut rng = Random::seed_from_u64(seed);
        let split = greedy(&problem, &shortlist, FACILITIES, &[]).split_solution();
        let mut packing = Packing::topped_up(&problem, &shortlist, &split, &mut rng);
        let mut kept = packing.solution();
        for _ in 0..300 {
            match rng.random_range(0..10) {
                0 => {
                    packing.keep();
                    kept = packing.solution();
                }
                1 => {
                    packing.revert(&mut rng);
                    assert_eq!(packing.solution(), kept);
                }
                _ => {
                    let facility = FacilityId::new(rng.random_range(0..FACILITIES));
                    packing.step(facility, &neighbours, 100.0, &mut rng);
                }
            }
            let solution = packing.solution();
            let mut loads = Table::filled(0, FACILITIES);
            for share in &solution.shares {
                let site = solution.sites[share.facility];
                loads[share.facility] += share.units;
                assert!(problem.trips.distance(share.point, site).is_some(), "seed {seed}");
                assert!(loads[share.facility] <= problem.capacity[site], "seed {seed}");
            }
            assert_eq!((&packing.load, packing.served), (&loads, solution.served()));
        }
    }
}

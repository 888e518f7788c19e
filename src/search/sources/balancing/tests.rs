use rand::SeedableRng;

use super::*;
use crate::clock::Clock;
use crate::problem::{Id, sample};
use crate::search::annealer::Moves;
use crate::search::objectives::coverage::first_plan as greedy;
use crate::search::sources::Packing;

#[test]
fn what_is_kept_keeps_every_rule_and_often_gains() {
    let mut gains = 0;
    for seed in (0..30u64).filter(|seed| !seed.is_multiple_of(3)) {
        // The larger plans have facilities outside the region.
        let facilities = if seed < 15 { 6 } else { MOST_FACILITIES + 3 };
        let problem = sample::random(seed, false);
        let shortlist = Shortlist::of_all(&problem, facilities, &[]);
        let neighbours = Neighbours::among(&problem, shortlist.sites.clone());
        let mut rng = Random::seed_from_u64(seed);
        let split = greedy(&problem, &shortlist, facilities, &[]).split_solution();
        let start = Packing::topped_up(&problem, &shortlist, &split, &mut rng).solution();
        let mut source = Balancing::new(&problem, &shortlist, &neighbours, &start, rng);
        let clock = Clock { deadline: None, interrupt: None };
        while source.flights < 4 {
            source.forage(&Generation { dances: &[], work: 300_000, goal: Score::BEST, clock });
            let solution = source.solution();
            let mut room: Table<FacilityId, _> =
                solution.sites.iter().map(|&site| problem.capacity[site]).collect();
            let mut is_served = vec![false; problem.points.len()];
            for &Share { point, facility, units } in &solution.shares {
                room[facility] -= units;
                assert!(problem.trips.distance(point, solution.sites[facility]).is_some());
                assert!(!std::mem::replace(&mut is_served[point.index()], true), "seed {seed}");
            }
            assert!(room.iter().all(|&room| room >= 0), "seed {seed}");
            assert_eq!(source.served, solution.served(), "seed {seed}");
            let mut sites = solution.sites.to_vec();
            sites.sort_unstable();
            assert!(sites.is_sorted_by(|a, b| a < b), "seed {seed}");
            assert!(problem.required.iter().all(|site| sites.contains(site)), "seed {seed}");
        }
        gains += usize::from(source.served > start.served());
    }
    assert!(gains >= 5, "{gains}");
}

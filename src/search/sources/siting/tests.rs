use rand::{RngExt, SeedableRng};

use super::*;
use crate::problem::sample;
use crate::search::Random;
use crate::search::annealer::Moves;
use crate::search::neighbours::Neighbours;
use crate::search::objectives::coverage::first_plan as greedy;

const FACILITIES: usize = 6;

/// The maximum flow, as the least of all cuts: some facilities count their capacity, and the others
/// the demand in their range.
fn recount(problem: &Problem, sites: &[SiteId]) -> Units {
    let cut = |full: usize| {
        let (mut units, mut left) = (0, problem.demand.clone());
        for (at, &site) in sites.iter().enumerate() {
            if full >> at & 1 == 1 {
                units += problem.capacity[site];
            } else {
                problem
                    .trips
                    .for_each_point(site, |point| units += std::mem::take(&mut left[point]));
            }
        }
        units
    };
    (0..1 << sites.len()).map(cut).min().unwrap()
}

#[test]
fn incremental_evaluation_equals_a_recount_and_reverts_to_what_was_kept() {
    for seed in 0..30 {
        let problem = sample::random(seed, true);
        let shortlist = Shortlist::of_all(&problem, FACILITIES, &[]);
        let neighbours = Neighbours::among(&problem, shortlist.sites.clone());
        let mut rng = Random::seed_from_u64(seed);
        let mut siting = greedy(&problem, &shortlist, FACILITIES, &[]);
        let mut kept = siting.sites.clone();
        for _ in 0..200 {
            match rng.random_range(0..10) {
                0 => {
                    siting.keep();
                    kept = siting.sites.clone();
                }
                1 => {
                    siting.revert(&mut rng);
                    assert_eq!(siting.sites, kept);
                }
                _ => {
                    let facility = FacilityId::new(rng.random_range(0..FACILITIES));
                    siting.step(facility, &neighbours, 200.0, &mut rng);
                }
            }
            assert_eq!(siting.served(), recount(&problem, &siting.sites), "seed {seed}");
            assert_eq!(siting.split_solution().served(), siting.served());
        }
    }
}

#[test]
fn the_estimate_is_never_less_than_the_gain() {
    for seed in 0..30 {
        let problem = sample::random(seed, true);
        let shortlist = Shortlist::of_all(&problem, FACILITIES, &[]);
        let siting = greedy(&problem, &shortlist, FACILITIES, &[]);
        for site in problem.sites.ids().filter(|&site| !siting.is_open[site]) {
            let gain = recount(&problem, &[&*siting.sites, &[site]].concat()) - siting.served();
            assert!(siting.most_gain(site) >= gain, "seed {seed}");
        }
    }
}

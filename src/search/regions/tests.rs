use rand::{RngExt, SeedableRng};

use super::offers::{Offer, choose};
use super::*;
use crate::bound::{CoverageRelaxation, SimpleBound};
use crate::geography::Space;
use crate::problem::{
    FacilityId, Id, Objective, Point, PointId, Share, Shortlist, Site, SiteId, Table, Trips, sample,
};
use crate::search::sources::Siting;
use crate::search::travel::shorten_with;

const FACILITIES: usize = 24;

#[derive(Clone, Copy, Debug)]
struct Kind {
    capacity: f64,
    split: bool,
    by_matrix: bool,
    required: usize,
}

const PLAIN: Kind = Kind { capacity: 2_000.0, split: false, by_matrix: false, required: 0 };
const KINDS: [Kind; 4] = [
    PLAIN,
    Kind { capacity: f64::INFINITY, required: 5, ..PLAIN },
    Kind { split: true, required: 2, ..PLAIN },
    Kind { by_matrix: true, ..PLAIN },
];

/// Six towns of 300 points in a row, ever wider, with a site on every third point.
fn towns(kind: Kind) -> Problem {
    let mut rng = Random::seed_from_u64(7);
    let place = |at: usize| {
        let town = (at / 300) as f64;
        let mut offset = || (rng.random::<f64>() - rng.random::<f64>()) * (2.5 + town / 2.0);
        [20.0 * town + offset(), offset()]
    };
    let from: Vec<[f64; 2]> = (0..1_800).map(place).collect();
    let to: Vec<[f64; 2]> = from.iter().copied().step_by(3).collect();
    let radii = vec![1.0; to.len()];
    let length = |a: [f64; 2], b: [f64; 2]| (a[0] - b[0]).hypot(a[1] - b[1]);
    let trips = (0..)
        .zip(&from)
        .flat_map(|(point, &a)| (0..).zip(&to).map(move |(site, &b)| (point, site, length(a, b))));
    let (trips, order) = match kind.by_matrix {
        true => Trips::by_matrix(trips, from.len(), &radii),
        false => Trips::in_lines(Space::Planar, &from, &to, &radii),
    };
    let point = |&given: &u32| {
        let demand = f64::from(1 + given * 37 % 120);
        Point { given: given as usize, demand, weight: demand }
    };
    let site = |&given: &u32| {
        let required = given % 100 == 0 && (given as usize) < 100 * kind.required;
        Site { given, capacity: kind.capacity, required }
    };
    let (points, sites) = (order.points.iter().map(point), order.sites.iter().map(site));
    Problem::new(trips, points.collect(), sites.collect(), Objective::Coverage, kind.split)
}

fn solve(problem: &Problem, threads: usize) -> Outcome {
    let request = Request {
        facilities: FACILITIES,
        bound: SimpleBound::new(problem).with(FACILITIES),
        start: None,
        stop_at: Units::MAX,
        target: None,
        effort: 1.0,
        seed: 1,
        colony_size: None,
        patience: Some(2),
        without: None,
        clock: Clock::default(),
        fills_time: false,
        report: &|_, _| (),
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    pool.install(|| search_in_regions(problem, &request).unwrap())
}

/// The plan's travel, once it is seen to keep every rule.
fn checked_travel(problem: &Problem, plan: &Solution) -> f64 {
    let open: std::collections::BTreeSet<_> = plan.sites.iter().collect();
    assert_eq!((open.len(), plan.sites.len()), (FACILITIES, FACILITIES));
    assert!(problem.required.iter().all(|site| open.contains(site)));
    assert!(
        plan.loads()
            .iter()
            .zip(plan.sites.iter())
            .all(|(&load, &site)| load <= problem.capacity[site])
    );
    let mut left = problem.demand.clone();
    let travel = |share: &Share| {
        left[share.point] -= share.units;
        assert!(left[share.point] == 0 || (problem.split && left[share.point] > 0));
        share.units as f64
            * problem.trips.distance(share.point, plan.sites[share.facility]).unwrap()
    };
    plan.shares.iter().map(travel).sum()
}

#[test]
fn regions_give_one_sound_plan_near_the_bound_on_any_number_of_threads() {
    for kind in KINDS {
        let problem = towns(kind);
        let (one, three) = (solve(&problem, 1), solve(&problem, 3));
        assert_eq!((&one.solution, one.bounds.served), (&three.solution, three.bounds.served));
        checked_travel(&problem, &one.solution);
        let (served, bound) = (one.solution.served(), one.bounds.served);
        assert!(first_plan(&problem, FACILITIES, &[]).0.served() < served, "{kind:?}");
        assert!(
            served <= bound && bound as f64 <= 1.025 * served as f64,
            "{kind:?}: {served} of {bound}"
        );
    }
}

#[test]
fn travel_is_shortened_in_regions_with_no_less_served() {
    for kind in KINDS {
        let problem = towns(kind);
        let plan = first_plan(&problem, FACILITIES, &[]).0;
        let shorten = |part: &Problem, plan, _, rng: &mut Random, clock: Clock| {
            shorten_with(part, plan, 1_000_000, rng, clock)
        };
        let rng = &mut Random::seed_from_u64(1);
        let short = shorten_travel(&problem, plan.clone(), rng, Clock::default(), shorten);
        let mean = |plan: &Solution| checked_travel(&problem, plan) / plan.served() as f64;
        assert!(short.served() >= plan.served() && mean(&short) < mean(&plan), "{kind:?}");
    }
}

fn regional_bound(problem: &Problem, facilities: usize, threshold: f64) -> Units {
    let descent = Descent { effort: 1.0, pace: 1.0, clock: Clock::default() };
    RegionalPrices::new(problem, facilities, threshold, descent, |_, _| true).unwrap().bound
}

#[test]
fn no_two_sites_beat_the_regional_bound_however_poor_the_first_threshold() {
    for seed in 0..6 {
        let problem = sample::random(seed, seed >= 4);
        let shortlist = Shortlist::of_all(&problem, 2, &[]);
        let ids = || problem.sites.ids();
        let pairs = ids().flat_map(|one| ids().map(move |other| vec![one, other]));
        let allowed = |pair: &Vec<SiteId>| {
            pair[0] < pair[1] && problem.required.iter().all(|site| pair.contains(site))
        };
        let served = |pair: Vec<SiteId>| Siting::new(&problem, &shortlist, &pair.into()).served();
        let best = pairs.filter(allowed).map(served).max().unwrap();
        for threshold in [1.0, best as f64 / 2.0, best as f64 * 3.0] {
            assert!(regional_bound(&problem, 2, threshold) >= best, "seed {seed}, {threshold}");
        }
    }
}

#[test]
fn the_regional_bound_is_about_as_tight_as_that_of_the_whole() {
    for kind in KINDS {
        let problem = towns(kind);
        let (first, next_gain) = first_plan(&problem, FACILITIES, &[]);
        let shortlist = Shortlist::of_all(&problem, FACILITIES, &[]);
        let descent = Descent { effort: 1.0, pace: 1.0, clock: Clock::default() };
        let whole = CoverageRelaxation::new(&problem, &shortlist, FACILITIES, first.served())
            .descend(&shortlist, descent, 0);
        let ratio = regional_bound(&problem, FACILITIES, next_gain as f64) as f64 / whole as f64;
        assert!((0.995..1.005).contains(&ratio), "{kind:?}: {ratio}");
    }
}

#[test]
fn a_facility_goes_from_the_region_that_loses_least_to_another_that_gains_more() {
    let plan = |units| {
        let share = Share { point: PointId::new(0), facility: FacilityId::new(0), units };
        Solution { sites: Table::from(Vec::new()), shares: vec![share] }
    };
    let offer = |[fewer, same, more]: [Units; 3]| Offer {
        fewer: Some(plan(fewer)),
        more: Some(plan(more)),
        ..Offer::only(plan(same))
    };
    let offers = [[99, 100, 130], [90, 100, 105], [80, 100, 118], [75, 100, 101]];
    let (chosen, worth) = choose(offers.map(offer).into());
    assert_eq!(Vec::from_iter(chosen.iter().map(Solution::served)), [130, 90, 100, 100]);
    assert_eq!(worth, Some((18.0 + 25.0) / 2.0));
}

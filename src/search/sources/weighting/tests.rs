use rand::SeedableRng;
use rand::seq::SliceRandom;

use super::swaps::Swap;
use super::*;
use crate::clock::Clock;
use crate::problem::{Problem, Shortlist, Table, Units, sample};

/// The seeds whose problems have no capacity. Every other one has a required site.
fn problems() -> impl Iterator<Item = (Problem, Shortlist, Random)> {
    (0..60).step_by(3).map(|seed| {
        let problem = sample::random(seed, false);
        let shortlist = Shortlist::of_all(&problem, 1, &[]);
        (problem, shortlist, Random::seed_from_u64(seed))
    })
}

fn model<'a>(problem: &'a Problem, shortlist: &'a Shortlist) -> Model<'a> {
    Model::new(problem, shortlist, &shortlist.sites, &Table::filled(0.5, problem.points.len()))
}

fn recount(problem: &Problem, sites: &[SiteId]) -> Units {
    let (mut served, mut left) = (0, problem.demand.clone());
    for &site in sites {
        problem.trips.for_each_point(site, |point| served += std::mem::take(&mut left[point]));
    }
    served
}

/// The required sites and `count` others.
fn drawn(problem: &Problem, count: usize, rng: &mut Random) -> Vec<SiteId> {
    let mut others: Vec<_> =
        problem.sites.ids().filter(|&at| !problem.sites[at].required).collect();
    others.shuffle(rng);
    [&problem.required, &others[..count]].concat()
}

#[test]
fn the_best_swap_is_the_best_by_a_recount_of_the_weights() {
    for (problem, shortlist, mut rng) in problems() {
        let model = model(&problem, &shortlist);
        let mut swaps = Swaps::new(&model, (0..5).collect());
        for _ in 0..100 {
            swaps.set_weight(rng.random_range(0..model.rows.len()), rng.random_range(0..50));
            let covered = |open: &[usize]| -> i32 {
                let is_open = |column: &u32| open.contains(&(*column as usize));
                let rows = model.rows.iter().enumerate();
                let rows = rows.filter(|(_, row)| row.columns.iter().any(is_open));
                rows.map(|(at, _)| swaps.weight(at)).sum()
            };
            let now = covered(&swaps.open);
            let columns = &model.rows.choose(&mut rng).unwrap().columns;
            let after = |facility: usize, column: u32| {
                let mut open = swaps.open.clone();
                open[facility] = column as usize;
                covered(&open)
            };
            let all = columns.iter().flat_map(|&column| (0..5).map(move |at| (at, column)));
            let all: Vec<_> = all.map(|(at, column)| (after(at, column), at, column)).collect();
            let most = all.iter().max().unwrap().0;

            let Some(swap @ Swap { facility, column }) = swaps.best_among(columns) else {
                assert!(most <= now);
                continue;
            };
            assert!(most > now && all.contains(&(most, facility, column as u32)));
            swaps.make(swap);
            assert_eq!(swaps.served, recount(&problem, &model.sites_of(&swaps.open)));
        }
    }
}

#[test]
fn a_crossing_is_no_worse_than_either_plan_and_at_times_better() {
    let mut gains = 0;
    for (problem, shortlist, mut rng) in problems() {
        for _ in 0..20 {
            let (own, other) = (drawn(&problem, 5, &mut rng), drawn(&problem, 5, &mut rng));
            let mut best = Best::new(&problem, &shortlist, &own);
            best.cross(&other);
            let parents = recount(&problem, &own).max(recount(&problem, &other));
            assert!(best.served >= parents);
            assert_eq!(best.served, recount(&problem, &best.sites));
            assert!(best.sites.len() == own.len() && best.sites.is_sorted_by(|a, b| a < b));
            assert!(problem.required.iter().all(|site| best.sites.contains(site)));
            gains += usize::from(best.served > parents);
        }
    }
    assert!(gains > 0);
}

#[test]
fn the_walk_finds_the_best_three_of_all_sites() {
    for (problem, shortlist, mut rng) in problems().take(4) {
        let sites: Vec<SiteId> = problem.sites.ids().collect();
        let mut most = 0;
        for (first, &a) in sites.iter().enumerate() {
            for (second, &b) in sites[..first].iter().enumerate() {
                for &c in &sites[..second] {
                    most =
                        most.max(recount(&problem, &[&problem.required[..], &[a, b, c]].concat()));
                }
            }
        }
        let model = model(&problem, &shortlist);
        let mut source = Weighting::new(&model, &drawn(&problem, 3, &mut rng), rng);
        let (goal, clock) = (Score::serving(most), Clock { deadline: None, interrupt: None });
        source.forage(&Generation { dances: &[], work: 5_000_000, goal, clock });
        assert_eq!((source.nectar(), recount(&problem, source.sites())), (goal, most));
    }
}

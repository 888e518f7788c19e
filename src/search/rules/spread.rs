//! Sites that keep the spacing, whatever they serve: a first plan where few arrangements fit.

use rand::{RngExt, SeedableRng};

use crate::problem::{Problem, SiteId, Table};
use crate::search::Random;

/// Pairs of sites compared in the hunt for room, for each pair that there is, and at most. More
/// finds rarer arrangements, and delays the answer that there is none.
const WORK_A_PAIR: usize = 5_000;
const MOST_WORK: usize = 400_000_000;
/// A step in so many forces in a site that drives out several.
const FORCING: u32 = 40;

/// The required sites and as many others as were found to fit, up to `facilities` in all.
pub(crate) fn spread(problem: &Problem, facilities: usize) -> Vec<SiteId> {
    let is_free = |&site: &SiteId| {
        !problem.sites[site].required
            && !problem.required.iter().any(|&other| problem.too_close(site, other))
    };
    let mut free: Vec<SiteId> = problem.sites.ids().filter(is_free).collect();
    free.sort_by_key(|&site| problem.level(site, 0).servers);
    let wanted = facilities - problem.required.len();
    let mut chosen = Vec::new();
    for &site in &free {
        if chosen.len() < wanted && !chosen.iter().any(|&other| problem.too_close(site, other)) {
            chosen.push(site);
        }
    }
    if chosen.len() < wanted.min(free.len()) {
        chosen = make_room(problem, &free, chosen, wanted);
    }
    [problem.required.clone(), chosen].concat()
}

/// Swaps one site for another until there is room for one more.
fn make_room(problem: &Problem, free: &[SiteId], first: Vec<SiteId>, wanted: usize) -> Vec<SiteId> {
    // For each free site, the chosen ones that it is too close to; a chosen site counts itself.
    let mut blockers = vec![0; free.len()];
    let count = |blockers: &mut [i32], site: SiteId, change: i32| {
        for (blockers, &other) in blockers.iter_mut().zip(free) {
            *blockers += change * i32::from(other == site || problem.too_close(site, other));
        }
    };
    first.iter().for_each(|&site| count(&mut blockers, site, 1));
    let (mut chosen, mut best, mut rng) = (first.clone(), first, Random::seed_from_u64(0));
    let steps = (WORK_A_PAIR * free.len()).min(MOST_WORK / free.len()) / 3;
    for _ in 0..steps {
        let most = if rng.random_ratio(1, FORCING) { i32::MAX } else { 1 };
        let start = rng.random_range(0..free.len());
        let round = || (start..free.len()).chain(0..start);
        let swappable = |&at: &usize| blockers[at] <= most && !chosen.contains(&free[at]);
        let found = round().find(|&at| blockers[at] == 0).or_else(|| round().find(swappable));
        let Some(site) = found.map(|at| free[at]) else { continue };
        for other in chosen.extract_if(.., |other| problem.too_close(site, *other)) {
            count(&mut blockers, other, -1);
        }
        count(&mut blockers, site, 1);
        chosen.push(site);
        if chosen.len() > best.len() {
            best.clone_from(&chosen);
        }
        if best.len() == wanted {
            break;
        }
    }
    best
}

/// A spacing that so many facilities can keep: each new one goes as far from the others as it can.
pub(crate) fn widest_spacing(problem: &Problem, facilities: usize) -> f64 {
    let Some(spacing) = &problem.rules.stated.spacing else { return f64::INFINITY };
    let mut gaps: Table<SiteId, f64> = Table::filled(f64::INFINITY, problem.sites.len());
    let mut widest = spacing.length;
    for opened in 0..facilities {
        let site = problem.required.get(opened).copied().unwrap_or_else(|| {
            let farthest = gaps.ids().max_by(|&a, &b| gaps[a].total_cmp(&gaps[b]));
            let farthest = farthest.expect("there are sites");
            widest = widest.min(gaps[farthest]);
            farthest
        });
        gaps.ids().for_each(|other| gaps[other] = gaps[other].min(spacing.distance(site, other)));
    }
    widest
}

//! Trying every choice of sites, where people choose and the choices are few. The sites then decide
//! the plan, so that is a proof.

use rayon::prelude::*;

use super::finish::{finish, nearest};
use crate::problem::{Problem, SiteId, Solution};
use crate::search::{Outcome, Request};

/// Choices times the points and trips of each. More proves more, and delays every small run.
const MOST_WORK: usize = 4_000_000;

pub(super) fn best_plan(problem: &Problem, request: &Request) -> Option<Outcome> {
    let choices = choices(problem, request.facilities)?;
    let judge = |sites: &Vec<SiteId>| {
        let plan = finish(problem, &Solution::unallocated(sites), request);
        let is_proven = !problem.rules.staff_varies || nearest::is_proven(problem, sites);
        (plan.served(), plan, is_proven)
    };
    // Of equal plans `better` keeps the first: the one with less travel, or else the earlier. So
    // threads cannot change the result.
    let better =
        |one: Solution, other: Solution| match problem.travel(&one) <= problem.travel(&other) {
            true => problem.better(one, other),
            false => problem.better(other, one),
        };
    let judged = choices.par_iter().map(judge);
    let (served, plan, is_proven) =
        judged.reduce_with(|a, b| (a.0.max(b.0), better(a.1, b.1), a.2 && b.2))?;
    if !is_proven {
        return (choices.len() == 1).then(|| Outcome::new(plan, request.bound, None));
    }
    // A staff that is dealt for weight need not serve the most.
    let knows_most =
        problem.counts_heads() || problem.objective.is_about_trips() || !problem.rules.staff_varies;
    let value = problem.value(&plan);
    Some(Outcome::new(plan, if knows_most { served } else { request.bound }, Some(value)))
}

/// `None` if they are too many. A single one never is.
fn choices(problem: &Problem, facilities: usize) -> Option<Vec<Vec<SiteId>>> {
    if facilities == problem.required.len() {
        return Some(vec![problem.required.clone()]);
    } else if problem.has_no_choice(facilities) {
        return Some(vec![problem.sites.ids().collect()]);
    }
    let pairs: usize = problem.in_range.iter().map(|in_range| in_range.points).sum();
    let most = MOST_WORK / (problem.points.len() + pairs * facilities / problem.sites.len());
    let mut all = vec![problem.required.clone()];
    for site in problem.sites.ids().filter(|&site| !problem.sites[site].required) {
        let shorter = all.iter().filter(|sites| sites.len() < facilities);
        let longer: Vec<_> = shorter.map(|sites| [&sites[..], &[site]].concat()).collect();
        all.extend(longer);
        if all.len() > most {
            return None;
        }
    }
    all.retain(|sites| sites.len() == facilities || problem.rules.opens_fewer);
    Some(all)
}

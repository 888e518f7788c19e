//! The colony of layouts, and the plans that are made of its best.

use std::time::Instant;

use rand::SeedableRng;

use super::finish::{finish, nearest};
use super::setting::Setting;
use super::source::Source;
use super::start::first_layout;
use crate::clock::Clock;
use crate::problem::{Problem, Score, SiteId, Solution, Units};
use crate::search::colony::{self, Colony};
use crate::search::neighbours::Neighbours;
use crate::search::phase::Phase;
use crate::search::{Random, Request, Standing};

/// Generations without gain that end the search.
const PATIENCE: usize = 100;
/// Past so many points the effort falls in step, down to the least share; and from so many on there
/// are only two sources. A large plan then takes about as long as one without rules.
const FULL_EFFORT_POINTS: f64 = 8_000.0;
const LEAST_EFFORT: f64 = 0.12;
const MANY_POINTS: usize = 50_000;
/// Where a flow only estimates the plan: the layouts that get a true allocation in the end, and
/// the share of the time and effort that this takes.
const FINALISTS: usize = 3;
const FINISH_SHARE: f64 = 0.25;
/// The patience of an allocation that only has to show whether a goal is met.
const BRIEF_PATIENCE: usize = 5;

/// A plan no worse than `known`. It has no facility if none was found that keeps the rules.
/// `start` need not keep them.
pub(super) fn forage(setting: &Setting, request: &Request, known: Solution) -> Solution {
    let problem = setting.problem;
    let is_estimate = setting.servable.is_some();
    let start = request.start.map_or(Vec::new(), |start| seats(problem, start));
    let neighbours = Neighbours::among(problem, setting.list.sites.clone());
    let size = request.colony_size.unwrap_or(match problem.points.len() {
        0..MANY_POINTS => colony::usual_size(problem),
        _ => 2,
    });
    let goal = goal(setting, request);
    let colony_goal = if is_estimate { goal.max(most(setting, request)) } else { goal };
    let mut colony = Colony::new(size, request.seed, colony_goal, |at, mut rng| {
        let layout = first_layout(setting, if at == 0 { &start } else { &[] }, &mut rng);
        Source::new(setting, &neighbours, request.bound, layout, rng)
    });

    let hasty =
        Request { clock: Clock { deadline: Some(Instant::now()), ..request.clock }, ..*request };
    let brief = Request {
        patience: Some(BRIEF_PATIENCE),
        colony_size: Some(1),
        fills_time: false,
        ..*request
    };
    let (mut plan, mut finalists) = (known, Vec::new());
    let share = (FULL_EFFORT_POINTS / problem.points.len() as f64).clamp(LEAST_EFFORT, 1.0);
    let foraging = Request { effort: request.effort * share, ..*request };
    let mut phase = Phase::new(problem, &foraging, goal);
    let phase = phase.split_off(if is_estimate { 1.0 - FINISH_SHARE } else { 1.0 });
    phase.run(
        &mut colony,
        |site| setting.list.points(site).len(),
        PATIENCE,
        |best, nectar| {
            finalists.push(best.clone());
            finalists
                .drain(..finalists.len().saturating_sub(if is_estimate { FINALISTS } else { 1 }));
            if !is_estimate && problem.counts_heads() {
                return (nectar, Standing::serving(nectar.served.max(0), request.bound));
            }
            let known = std::mem::replace(&mut plan, Solution::unallocated(&[]));
            let may_do = nectar.served >= goal.served && is_asked(request);
            plan =
                problem.better(known, finish(problem, best, if may_do { &brief } else { &hasty }));
            let value = (!problem.counts_heads()).then(|| problem.value(&plan));
            let served = plan.served();
            let score = if is_estimate { Score { served, saving: i64::MIN } } else { nectar };
            (score, Standing { served, bound: request.bound, value })
        },
    );
    drop(colony);
    // The colony's score has no room for the cost, beside the demand and the trips.
    if problem.rules.cost_varies
        && problem.objective.is_about_trips()
        && let Some(best) = finalists.last()
    {
        let mut layout =
            first_layout(setting, &seats(problem, best), &mut Random::seed_from_u64(request.seed));
        layout.cheapen(&neighbours);
        finalists.push(layout.solution());
    }
    for (left, rough) in finalists.iter().enumerate().rev() {
        let is_enough = Score { served: plan.served(), saving: i64::MIN } >= goal;
        if is_enough && is_asked(request) && !plan.sites.is_empty() {
            break;
        }
        let share = if left == 0 { 1.0 } else { 0.5 };
        let closing = Request {
            fills_time: false,
            effort: request.effort * FINISH_SHARE / 2.0,
            ..request.aside(share)
        };
        // Of equal plans, this one has had its trips shortened.
        plan = problem.better(finish(problem, rough, &closing), plan);
        if request.clock.is_up() || (Score { served: plan.served(), saving: i64::MIN }) >= goal {
            break;
        }
    }
    plan
}

/// Each site with the rank of its staff. Without loads, that is the staff of those who choose it.
fn seats(problem: &Problem, plan: &Solution) -> Vec<(SiteId, usize)> {
    let levels = match plan.shares.is_empty() && problem.rules.nearest {
        true => problem.levels(&nearest::allocate(problem, &plan.sites)),
        false => problem.levels(plan),
    };
    plan.sites.iter().copied().zip(levels.iter().map(|level| level.rank)).collect()
}

/// The score at which the search has nothing left to do.
fn goal(setting: &Setting, request: &Request) -> Score {
    let served = request.goal(request.bound);
    match is_asked(request)
        || (setting.problem.counts_heads() && !setting.problem.rules.cost_varies)
    {
        true => Score { served, saving: i64::MIN },
        false => most(setting, request),
    }
}

/// Whether some demand served is all that is asked for.
fn is_asked(request: &Request) -> bool {
    request.target.is_some() || request.stop_at <= request.bound
}

/// No layout scores more.
fn most(setting: &Setting, request: &Request) -> Score {
    match setting.problem.counts_heads() || setting.problem.objective.is_about_trips() {
        true => Score::serving(request.bound),
        false => Score::serving(Units::MAX),
    }
}

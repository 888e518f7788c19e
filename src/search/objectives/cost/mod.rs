//! The search for the least sum of costs: travel, attendance, or weight served within capacities.
//!
//! A brief colony on a few sites first evens out the plan, since its trips set the horizons. Then
//! come the bound, and the colony that its prices guide.

mod presolve;

use presolve::{Presolve, horizons};

use super::SEARCH_SHARE;
use super::first_plan::{allocate, completed};
use crate::problem::{Costs, Objective, Pair, Problem, Score, Shortlist, SiteId, Solution, Units};
use crate::search::annealer::{Annealer, Foraging, Moves, Schedule};
use crate::search::colony::{self, Colony};
use crate::search::guide::Guide;
use crate::search::phase::{PRESOLVE_PROGRESS, Phase};
use crate::search::sources::{Clusters, Medians};
use crate::search::travel::{settle, shorten};
use crate::search::{Outcome, Random, Request, Standing};

const MEDIANS: Schedule = Schedule {
    margins: &[0.01, 0.04, 0.15],
    temperature: (0.004, 0.045),
    sweeps: 12,
    patience: 50,
};
const CLUSTERS: Schedule =
    Schedule { margins: &[0.1, 0.4], temperature: (0.01, 0.1), sweeps: 100, patience: 150 };
/// The share of the coverage colony's work that this one gets: prices guide it far more surely.
const EFFORT: f64 = 0.3;
/// The brief colony's sites for each facility, its sources, and its work for each listed pair.
const ROUGH_CHOICES: usize = 12;
const ROUGH_SOURCES: usize = 2;
const ROUGH_WORK: usize = 60;
/// Its most of a time limit.
const ROUGH_TIME: f64 = 0.15;

/// Improves `plan`, and serves no less than it where demand served comes first.
pub(super) fn search(problem: &Problem, request: &Request, plan: Solution) -> Outcome {
    let search = &Request { clock: request.clock.share(SEARCH_SHARE), ..*request };
    let (mut plan, bound) = match problem.capacity_binds {
        true => improve::<ByClusters>(problem, search, plan),
        false => improve::<ByMedians>(problem, search, plan),
    };
    if problem.objective == Objective::Travel || problem.objective == Objective::Coverage {
        plan = problem.better(shorten(problem, plan.clone(), request.seed, request.clock), plan);
    }
    Outcome::new(plan, request.bound, bound)
}

/// A kind of food source, as this search uses it.
trait Kind {
    type Plan<'a>: Moves;
    const SCHEDULE: Schedule;

    /// `start` may lack its allocation.
    fn plan<'a>(
        costs: &'a Costs,
        list: &'a Shortlist<Pair>,
        start: &Solution,
        rng: &mut Random,
    ) -> Self::Plan<'a>;
    fn finish(problem: &Problem, best: Solution) -> Solution;
}

struct ByMedians;
struct ByClusters;

impl Kind for ByMedians {
    type Plan<'a> = Medians<'a>;
    const SCHEDULE: Schedule = MEDIANS;

    fn plan<'a>(
        costs: &'a Costs,
        list: &'a Shortlist<Pair>,
        start: &Solution,
        _: &mut Random,
    ) -> Medians<'a> {
        Medians::new(costs, list, &start.sites)
    }

    fn finish(problem: &Problem, best: Solution) -> Solution {
        allocate(problem, &best.sites)
    }
}

impl Kind for ByClusters {
    type Plan<'a> = Clusters<'a>;
    const SCHEDULE: Schedule = CLUSTERS;

    fn plan<'a>(
        costs: &'a Costs,
        list: &'a Shortlist<Pair>,
        start: &Solution,
        rng: &mut Random,
    ) -> Clusters<'a> {
        Clusters::new(costs, list, start, rng)
    }

    fn finish(problem: &Problem, best: Solution) -> Solution {
        settle(problem, best)
    }
}

fn improve<K: Kind>(
    problem: &Problem,
    request: &Request,
    plan: Solution,
) -> (Solution, Option<f64>) {
    let plan = even_out::<K>(problem, request, plan);
    let standing =
        Standing { served: plan.served(), bound: request.bound, value: Some(problem.value(&plan)) };
    let costs = Costs::new(problem, horizons(problem, &plan));
    let presolve = Presolve::new(&costs, &plan, request, |done| {
        (request.report)(done * PRESOLVE_PROGRESS, standing);
    });
    let (list, guide, schedule) = (&presolve.list, presolve.guide(), &K::SCHEDULE);
    let foraging = Foraging::new(guide, schedule, presolve.step_size(), request.without);
    let serves_all = plan.served() == problem.demand.iter().sum::<Units>();
    let goal = presolve.goal(request.bound);
    let colony_request = Request { effort: request.effort * EFFORT, ..*request };
    let phase = Phase::new(problem, &colony_request, goal).thrifty();
    let size = request.colony_size.unwrap_or(colony::usual_size(problem));
    let mut colony = Colony::new(size, request.seed, goal, |at, mut rng| {
        // Drawn sites would seldom serve as much as a plan that was searched for just that.
        let keeps_plan =
            at == 0 || (problem.objective.is_about_trips() && !serves_all && at % 2 == 0);
        let drawn = (!keeps_plan).then(|| {
            let sites = [guide.draw(&mut rng), plan.sites.to_vec()].concat();
            Solution::unallocated(&completed(problem, &sites, request.facilities))
        });
        Annealer::new(
            K::plan(&costs, list, drawn.as_ref().unwrap_or(&plan), &mut rng),
            &foraging,
            rng,
        )
    });
    phase.run(
        &mut colony,
        |site| list.points(site).len(),
        schedule.patience,
        |_, nectar| {
            let value = Some(costs.value(nectar));
            (nectar, Standing { served: standing.served.max(nectar.served), value, ..standing })
        },
    );
    let (best, bound) = (K::finish(problem, colony.into_best()), presolve.bound());
    (problem.better(best, plan), bound)
}

fn even_out<K: Kind>(problem: &Problem, request: &Request, plan: Solution) -> Solution {
    if request.clock.is_up() {
        return plan;
    }
    let (costs, facilities) = (Costs::new(problem, horizons(problem, &plan)), request.facilities);
    let all: Vec<SiteId> = problem.sites.ids().collect();
    let stride = all.len() / (ROUGH_CHOICES * facilities);
    let list = costs.shortlist(problem.thinned(facilities, &plan.sites, &all, stride, |_| 0.0));
    let guide = Guide { problem, sites: &list.sites, first: &plan.sites, prices: None };
    let schedule = Schedule { sweeps: K::SCHEDULE.sweeps / 4, ..K::SCHEDULE };
    let foraging =
        Foraging::new(guide, &schedule, presolve::step_size(&costs, &plan), request.without);
    let mut colony = Colony::new(ROUGH_SOURCES, !request.seed, Score::BEST, |_, mut rng| {
        Annealer::new(K::plan(&costs, &list, &plan, &mut rng), &foraging, rng)
    });
    colony.generation(ROUGH_WORK * list.pairs(), request.clock.share(ROUGH_TIME));
    let best = K::finish(problem, colony.into_best());
    problem.better(best, plan)
}

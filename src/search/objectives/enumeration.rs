//! Trying every choice of sites, where there are few: a proof for any objective of trips.
//!
//! Capacities are left out. So the result stands only if they cost the best sites nothing.

use rayon::prelude::*;

use super::first_plan::{allocate, completed};
use crate::problem::{Objective, Problem, SiteId, Units};
use crate::search::{Outcome, Request};

/// Choices times points. More proves more, and delays every small run.
const MOST_WORK: f64 = 2e7;
/// The trips that are measured and kept meanwhile.
const MOST_TRIPS: usize = 400_000;
/// Two sums of the same trips differ by less than this share.
const ROUNDING: f64 = 1e-10;

/// The demand not served, the longest trip, and the sum of costs: each where it counts, else 0.
type Rank = (Units, f64, f64);

pub(super) fn best_plan(problem: &Problem, request: &Request) -> Option<Outcome> {
    let (facilities, points, sites) =
        (request.facilities, problem.points.len(), problem.sites.len());
    if problem.has_no_choice(facilities) && !problem.capacity_binds {
        let all: Vec<SiteId> = problem.sites.ids().collect();
        let plan = allocate(problem, &completed(problem, &all, facilities));
        let (served, value) = (plan.served(), problem.value(&plan));
        return Some(Outcome::new(plan, served, Some(value)));
    }
    if choices(problem, facilities) * points as f64 > MOST_WORK || points * sites > MOST_TRIPS {
        return None;
    }
    let (rank, chosen) = Enumeration::new(problem).best(facilities - problem.required.len());
    let plan = allocate(problem, &chosen);
    let (served, value) = (plan.served(), problem.value(&plan));
    let weight: f64 = problem.points.iter().map(|point| point.weight).sum();
    let (best, scale) = match problem.objective {
        Objective::Travel => (rank.2, value),
        Objective::Farthest => (rank.1, value),
        _ => (weight - rank.2, weight),
    };
    let is_best = (best - value).abs() <= ROUNDING * scale;
    if !problem.objective.is_about_trips() {
        return is_best
            .then(|| Outcome::new(plan, super::demand_bound(problem, request), Some(value)));
    }
    let serves_most = served + rank.0 == problem.demand.iter().sum::<Units>();
    (is_best && serves_most).then(|| Outcome::new(plan, served, Some(value)))
}

/// About the nodes of the tree of all choices: one more optional site than there are, choose as
/// many as are free.
pub(super) fn choices(problem: &Problem, facilities: usize) -> f64 {
    let fixed = problem.required.len();
    let (optional, free) = (problem.sites.len() - fixed, facilities - fixed);
    (0..free).map(|at| (optional + 1 - at) as f64 / (free - at) as f64).product()
}

struct Enumeration<'a> {
    problem: &'a Problem,
    /// The required sites and then the others, each with its cost for every point.
    sites: Vec<(SiteId, Vec<f64>)>,
}

impl<'a> Enumeration<'a> {
    fn new(problem: &'a Problem) -> Self {
        let all: Vec<SiteId> = problem.sites.ids().collect();
        let with_costs = |site: SiteId| {
            let length = |point| problem.trips.distance(point, site);
            let cost = |point| length(point).map_or(f64::INFINITY, |l| problem.trip_cost(site, l));
            (site, problem.points.ids().map(cost).collect())
        };
        let sites = completed(problem, &all, all.len()).into_par_iter().map(with_costs).collect();
        Self { problem, sites }
    }

    fn best(&self, free: usize) -> (Rank, Vec<SiteId>) {
        let fixed = self.problem.required.len();
        let mut costs = vec![f64::INFINITY; self.problem.points.len()];
        self.sites[..fixed].iter().for_each(|(_, own)| costs = least(&costs, own));
        let mut best = ((Units::MAX, 0.0, 0.0), Vec::new());
        self.choose(&mut self.problem.required.clone(), &costs, fixed, free, &mut best);
        best
    }

    /// Opens `free` more of the sites from position `from` on.
    fn choose(
        &self,
        open: &mut Vec<SiteId>,
        costs: &[f64],
        from: usize,
        free: usize,
        best: &mut (Rank, Vec<SiteId>),
    ) {
        if free == 0 {
            let rank = self.rank(costs);
            if rank < best.0 {
                *best = (rank, open.clone());
            }
            return;
        }
        for at in from..=self.sites.len() - free {
            let (site, own) = &self.sites[at];
            open.push(*site);
            self.choose(open, &least(costs, own), at + 1, free - 1, best);
            open.pop();
        }
    }

    fn rank(&self, costs: &[f64]) -> Rank {
        let (problem, mut rank) = (self.problem, (0, 0.0, 0.0));
        for ((point, &units), &cost) in problem.points.iter().zip(problem.demand.iter()).zip(costs)
        {
            if !problem.objective.is_about_trips() {
                rank.2 += point.weight * cost.min(1.0);
            } else if cost.is_infinite() {
                rank.0 += units;
            } else {
                rank.2 += point.weight * cost;
                if problem.objective == Objective::Farthest && point.demand > 0.0 {
                    rank.1 = cost.max(rank.1);
                }
            }
        }
        rank
    }
}

fn least(these: &[f64], those: &[f64]) -> Vec<f64> {
    these.iter().zip(those).map(|(&a, &b)| if a < b { a } else { b }).collect()
}

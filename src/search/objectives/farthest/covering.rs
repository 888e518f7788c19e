//! Asking of one length at a time whether the demand can be served within it. A yes is a better
//! plan, and a proven no is a bound.

use super::net::Net;
use super::walk::mark_furthest;
use crate::bound::SimpleBound;
use crate::problem::{Objective, PointId, Problem, SiteIndex, Solution, Table, Units};
use crate::search::objectives::coverage;
use crate::search::travel::settle;
use crate::search::{Request, Standing};

/// Just short of a length: past the tolerance that keeps a trip on the radius in range.
const JUST_SHORT: f64 = 1.0 - 3e-9;
/// Halving ends where the two lengths differ by this share, or after so many trials.
const CLOSE: f64 = 2e-3;
const MOST_TRIALS: usize = 40;
const BOUND_TRIALS: usize = 7;
/// Each trial's share of the effort, and of the time left.
const TRIAL_SHARE: f64 = 0.25;
/// The first length that the bound tries, as a share of the plan's.
const FIRST_TRY: f64 = 0.96;
/// A bound on some of the points holds for all. Past this many pairs it looks at a net, of which
/// the length spans so many meshes.
const FEW_PAIRS: usize = 3_000_000;
const MESHES: f64 = 4.0;

pub(super) struct Covering<'a> {
    problem: &'a Problem,
    /// Whether no capacity binds and everyone is served, so that only covering each point counts.
    pub(super) is_plain: bool,
    /// No plan that serves as much has a shorter longest trip.
    pub(super) bound: f64,
}

impl<'a> Covering<'a> {
    pub(super) fn new(problem: &'a Problem, plan: &Solution) -> Self {
        let serves_all = plan.served() == problem.demand.iter().sum::<Units>();
        Self { problem, is_plain: serves_all && !problem.capacity_binds, bound: 0.0 }
    }

    pub(super) fn is_met_by(&self, longest: f64) -> bool {
        self.bound >= longest * JUST_SHORT
    }

    /// Halves the span between the plan's length and one that failed, and then creeps down.
    pub(super) fn improve(&mut self, request: &Request, mut plan: Solution) -> Solution {
        let mut failed = self.bound;
        for trial in 0..MOST_TRIALS {
            let (longest, served) = (self.problem.value(&plan), plan.served());
            let standing = Standing { served, bound: request.bound, value: Some(longest) };
            (request.report)(trial as f64 / MOST_TRIALS as f64, standing);
            if self.is_met_by(longest) || request.clock.is_up() {
                break;
            }
            let is_close = failed >= longest * (1.0 - CLOSE);
            let length = if is_close { longest * JUST_SHORT } else { (failed + longest) / 2.0 };
            let within = self.problem.within(length, Objective::Coverage);
            let start = Solution::unallocated(&plan.sites);
            let trial = Request { start: Some(&start), ..trial_of(request, &within, served) };
            let outcome = coverage::search(&within, &trial);
            if outcome.solution.served() >= served {
                plan = self.problem.better(settle(self.problem, outcome.solution), plan);
                continue;
            }
            if outcome.bounds.served < served {
                self.bound = self.bound.max(length);
            }
            if is_close {
                break;
            }
            failed = length;
        }
        plan
    }

    /// Tries to prove that no plan has a shorter longest trip.
    pub(super) fn proves(&mut self, request: &Request, plan: &Solution) -> bool {
        let longest = self.problem.value(plan);
        self.is_met_by(longest) || self.rules_out(request, plan, longest * JUST_SHORT)
    }

    /// Steps down from the plan's length, ever further, until one is ruled out; then halves.
    pub(super) fn raise_bound(&mut self, request: &Request, plan: &Solution) {
        let longest = self.problem.value(plan);
        let (mut open, mut share) = (longest, FIRST_TRY);
        for _ in 0..BOUND_TRIALS {
            if self.bound >= open * (1.0 - CLOSE) {
                return;
            }
            let length = (longest * share).max((self.bound + open) / 2.0);
            let length = if length < open { length } else { (self.bound + open) / 2.0 };
            if self.rules_out(request, plan, length) {
                share = 0.0;
            } else {
                (open, share) = (length, share.powi(3));
            }
        }
    }

    fn rules_out(&mut self, request: &Request, plan: &Solution, length: f64) -> bool {
        if request.clock.is_up() {
            return false;
        }
        let (within, wanted) = if self.is_plain {
            let points = self.telling_points(plan, length);
            let within = self.problem.covering(length, |point| f64::from(points[point]));
            let wanted = within.demand.iter().sum();
            (within, wanted)
        } else {
            (self.problem.within(length, Objective::Coverage), plan.served())
        };
        let trial = trial_of(request, &within, wanted);
        let is_ruled_out = trial.bound < wanted || coverage::bound(&within, &trial) < wanted;
        if is_ruled_out {
            self.bound = self.bound.max(length);
        }
        is_ruled_out
    }

    /// The points with demand; of very many, a net and those with the longest trips.
    fn telling_points(&self, plan: &Solution, length: f64) -> Table<PointId, bool> {
        let (problem, trips) = (self.problem, self.problem.trips.narrowed(length));
        let mut pairs = 0;
        plan.sites.iter().for_each(|&site| trips.for_each_run(site, |run| pairs += run.len()));
        if pairs * problem.sites.len() / plan.sites.len() <= FEW_PAIRS {
            return problem.demand.iter().map(|&units| units > 0).collect();
        }
        let index = SiteIndex::new(&problem.trips, problem.sites.ids());
        let mut points = Net::new(problem, &index, length / MESHES).points;
        mark_furthest(problem, plan, &mut points);
        points
    }
}

/// The request to learn whether `within` can serve `wanted`.
fn trial_of<'a>(request: &Request<'a>, within: &Problem, wanted: Units) -> Request<'a> {
    let bound = SimpleBound::new(within).with(request.facilities);
    Request {
        bound,
        target: Some(wanted),
        start: None,
        fills_time: false,
        ..request.aside(TRIAL_SHARE)
    }
}

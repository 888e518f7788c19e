//! The bee colonies that choose sites and allocate demand, and the shortening of travel.

mod annealer;
pub(crate) mod classic;
mod colony;
mod guide;
mod neighbours;
mod objectives;
mod phase;
mod regions;
mod rules;
mod sources;
mod travel;
mod work;

pub(crate) use objectives::{finish, tuned};
pub(crate) use rules::{spread, widest_spacing};
pub(crate) use travel::settle;

use crate::bound::Bounds;
use crate::clock::Clock;
use crate::problem::{Solution, Units};

/// A generator whose stream is the same on every platform.
type Random = rand::rngs::Xoshiro256PlusPlus;

/// A part of the tuned colony that the benchmark's ablation leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ablation {
    Balancing,
    Enhancement,
    Exchange,
    Scouts,
    Weighting,
}

/// One search, for one number of facilities.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) facilities: usize,
    /// An upper bound on the demand served that is known already.
    pub(crate) bound: Units,
    /// A plan to build on, with any number of facilities.
    pub(crate) start: Option<&'a Solution>,
    pub(crate) stop_at: Units,
    /// Search only to learn whether this much can be served.
    pub(crate) target: Option<Units>,
    /// The share of the usual effort to spend, where this is one search of many.
    pub(crate) effort: f64,
    pub(crate) seed: u64,
    pub(crate) colony_size: Option<usize>,
    pub(crate) patience: Option<usize>,
    pub(crate) without: Option<Ablation>,
    pub(crate) clock: Clock<'a>,
    /// Whether to go on until the clock is up, however long the search has stalled.
    pub(crate) fills_time: bool,
    /// Told the share of the search that is done, and how it stands.
    pub(crate) report: &'a (dyn Fn(f64, Standing) + Sync),
}

/// How good the best plan so far is.
#[derive(Clone, Copy)]
pub(crate) struct Standing {
    pub(crate) served: Units,
    pub(crate) bound: Units,
    /// Where the objective is not the demand served.
    pub(crate) value: Option<f64>,
}

pub(crate) struct Outcome {
    pub(crate) solution: Solution,
    pub(crate) bounds: Bounds,
    /// The longest trip that the choice of sites looked at, if memory kept that below the radius.
    pub(crate) narrowed_to: Option<f64>,
}

impl<'a> Request<'a> {
    /// The demand served at which a search under `bound` has nothing left to do.
    fn goal(&self, bound: Units) -> Units {
        match self.target {
            Some(target) if bound < target => 0,
            target => bound.min(target.unwrap_or(self.stop_at)),
        }
    }

    /// A search on the side, which gets `share` of the effort and of the time left.
    fn aside(&self, share: f64) -> Self {
        let (effort, clock) = (self.effort * share, self.clock.share(share));
        Self { effort, clock, report: &|_, _| (), ..*self }
    }

    /// `solution`, or the plan to build on if that serves more.
    fn or_start(&self, solution: Solution) -> Solution {
        let is_better = |start: &&Solution| {
            start.sites.len() <= self.facilities && start.served() > solution.served()
        };
        self.start
            .filter(is_better)
            .map(|start| start.extended(&solution.sites))
            .unwrap_or(solution)
    }
}

impl Standing {
    fn serving(served: Units, bound: Units) -> Self {
        Self { served, bound, value: None }
    }
}

impl Outcome {
    fn new(solution: Solution, served: Units, objective: Option<f64>) -> Self {
        Self { solution, bounds: Bounds { served, objective }, narrowed_to: None }
    }
}

//! The bee colonies that choose sites and allocate demand, and the shortening of travel.

pub(crate) mod classic;
mod colony;
mod exhaustive;
mod greedy;
mod neighbours;
mod packing;
mod season;
mod siting;
mod survey;
pub(crate) mod travel;
pub(crate) mod tuned;

use crate::clock::Clock;
use crate::problem::{Solution, Units};

/// A generator whose stream is the same on every platform.
type Random = rand::rngs::Xoshiro256PlusPlus;

/// A part of the tuned colony that the benchmark's ablation leaves out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ablation {
    Enhancement,
    Exchange,
}

/// One search, for one number of facilities.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) facilities: usize,
    /// An upper bound that is known already.
    pub(crate) bound: Units,
    /// A plan to build on, with any number of facilities.
    pub(crate) start: Option<&'a Solution>,
    pub(crate) stop_at: Units,
    /// Stop once the bound is below this.
    pub(crate) give_up_below: Units,
    /// The share of the usual effort to spend, where this is one search of many.
    pub(crate) effort: f64,
    pub(crate) seed: u64,
    pub(crate) colony_size: Option<usize>,
    pub(crate) patience: Option<usize>,
    pub(crate) without: Option<Ablation>,
    pub(crate) clock: Clock<'a>,
    /// Told the share of the search that is done, the demand served and the bound.
    pub(crate) report: &'a (dyn Fn(f64, Units, Units) + Sync),
}

impl Request<'_> {
    /// The demand served at which a search under `bound` has nothing left to do.
    fn goal(&self, bound: Units) -> Units {
        if bound < self.give_up_below { 0 } else { bound.min(self.stop_at) }
    }
}

pub(crate) struct Outcome {
    pub(crate) solution: Solution,
    pub(crate) bound: Units,
}

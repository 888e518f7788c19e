//! How hard to search, and how to watch or stop a run.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use crate::search::Ablation;

/// Which bee colony searches.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// The colony with incremental moves, which also shortens travel.
    #[default]
    Tuned,
    /// The colony as published, for comparison. Only for coverage without weights.
    Classic,
}

/// Where a run stands.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// A rough share of the run that is done, from 0 to 1. It never falls.
    pub fraction: f64,
    /// The number of facilities being planned, which varies in a sweep.
    pub facilities: usize,
    /// The demand that the best plan so far serves; 0 while a search goes by weight alone.
    pub served_demand: f64,
    /// The best upper bound so far.
    pub upper_bound: f64,
    /// About the value of the best plan so far, where that is not the demand served.
    pub objective_value: Option<f64>,
    /// How far that plan is from its bound, as a share of the larger, once a bound is known.
    pub gap: Option<f64>,
}

type Observer = Arc<dyn Fn(Progress) + Send + Sync>;

/// Search settings. The defaults suit any input.
#[derive(Clone)]
#[non_exhaustive]
pub struct Search {
    /// Which colony searches.
    pub algorithm: Algorithm,
    /// The same scenario, settings and seed give the same plan on any number of threads, unless
    /// a time limit ends the search.
    pub seed: u64,
    /// Take this long for the whole call, in place of stopping when progress stalls. A proven
    /// optimum still ends it early.
    pub time_limit: Option<Duration>,
    /// Go on until the plan is proven optimal, or the time limit or `interrupt` ends the run.
    /// Otherwise a proof gets a small budget of work. A solver that is stopped may keep a thread
    /// busy for a while after the call returns.
    pub prove: bool,
    /// Stop once this much demand is served. Only for coverage without weights.
    pub stop_at: Option<f64>,
    /// Worker threads; all cores by default.
    pub threads: Option<usize>,
    /// Food sources in the colony.
    pub colony_size: Option<usize>,
    /// Generations without gain before the search stops.
    pub patience: Option<usize>,
    /// Set this flag, from any thread, to get the best plan so far at once.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Called whenever a generation ends, which can be thousands of times a second.
    pub on_progress: Option<Observer>,
    pub(crate) without: Option<Ablation>,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            algorithm: Algorithm::Tuned,
            seed: 1,
            time_limit: None,
            prove: false,
            stop_at: None,
            threads: None,
            colony_size: None,
            patience: None,
            interrupt: None,
            on_progress: None,
            without: None,
        }
    }
}

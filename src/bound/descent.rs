//! How long to go on improving the prices.

use crate::clock::Clock;

/// Work for one descent. More tightens the bound of large problems only.
const MOST_WORK: f64 = 3e9;
/// A round that lowers the bound by less than this share counts as idle.
const LEAST_GAIN: f64 = 1e-5;
/// However little work they take, so many idle rounds halve the pace.
const MOST_IDLE_ROUNDS: usize = 40;

/// How the pace of a descent falls.
pub(super) struct Cooling {
    /// The pace halves after so many idle rounds, once they have also taken this much work.
    pub(super) idle_rounds: usize,
    pub(super) idle_work: usize,
    /// The share of the first pace at which the descent ends.
    pub(super) least_pace: f64,
}

#[derive(Clone, Copy)]
pub(crate) struct Descent<'a> {
    /// The share of the usual work to allow.
    pub(crate) effort: f64,
    /// How boldly prices move at first, up to 1.
    pub(crate) pace: f64,
    pub(crate) clock: Clock<'a>,
}

impl Descent<'_> {
    /// The least figure that rounds give, or the first that is low `enough`. `round` improves the
    /// prices at a pace, and returns its figure and its work.
    pub(super) fn run(
        self,
        enough: f64,
        cooling: Cooling,
        mut round: impl FnMut(f64) -> (f64, usize),
    ) -> f64 {
        let Self { effort, mut pace, clock } = self;
        let (most_work, last_pace) = ((MOST_WORK * effort) as usize, pace * cooling.least_pace);
        let (mut best, mut idle, mut spent) = (f64::INFINITY, 0, 0);
        while best > enough && pace > last_pace && spent < most_work && !clock.is_up() {
            let (bound, work) = round(pace);
            spent += work;
            idle = if best - bound > LEAST_GAIN * bound.abs() { 0 } else { idle + 1 };
            best = best.min(bound);
            if idle >= cooling.idle_rounds
                && idle >= MOST_IDLE_ROUNDS.min(cooling.idle_work / work.max(1))
            {
                (pace, idle) = (pace / 2.0, 0);
            }
        }
        best
    }
}

//! How long to go on improving the prices.

use super::Relaxation;
use crate::clock::Clock;
use crate::problem::{Shortlist, Units};
use crate::search::knob;

/// Work for one descent. More tightens the bound of large problems only.
const MOST_WORK: f64 = 3e9;
/// A round that lowers the bound by less than this share counts as idle.
const LEAST_GAIN: f64 = 1e-5;
/// Idle rounds that halve the pace, and the pace at which the descent ends.
const IDLE_ROUNDS: usize = 3;
const LEAST_PACE: f64 = 0.05;

impl Relaxation<'_> {
    /// The least bound found for the listed sites. It stops at `enough`, and `effort` is the share
    /// of the usual work to allow.
    pub(crate) fn descend(&mut self, shortlist: &Shortlist, enough: Units, effort: f64, clock: Clock) -> Units {
        let last_work = self.work + (knob(43, MOST_WORK) * effort) as usize;
        let (mut best, mut pace, mut idle) = (Units::MAX, 1.0, 0);
        let mut rounds = 0;
        let t = std::time::Instant::now();
        while best > enough && pace > knob(40, LEAST_PACE) && self.work < last_work && !clock.is_up() {
            let bound = self.round(shortlist, pace);
            let gain = best.saturating_sub(bound) as f64;
            idle = if gain > knob(41, LEAST_GAIN) * bound as f64 { 0 } else { idle + 1 };
            best = best.min(bound);
            if idle >= knob(42, IDLE_ROUNDS as f64) as usize {
                (pace, idle) = (pace / 2.0, 0);
            }
            rounds += 1;
            if knob(99, 0.0) > 2.0 { eprintln!("round {rounds} {bound} pace {pace} thr {:.0} {:?}", self.threshold(), t.elapsed()); }
        }
        if knob(99, 0.0) > 0.0 { eprintln!("bound {best} rounds {rounds} thr {:.0} {:?} work {}", self.threshold(), t.elapsed(), self.work); }
        best
    }
}

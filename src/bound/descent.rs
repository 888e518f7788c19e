//! How long to go on improving the prices.

use super::Relaxation;
use super::knapsack::Offer;
use crate::clock::Clock;
use crate::problem::{Shortlist, Units};

/// Work for one descent. More tightens the bound of large problems only.
const MOST_WORK: f64 = 3e9;
/// A round that lowers the bound by less than this share counts as idle.
const LEAST_GAIN: f64 = 1e-5;
/// Idle rounds that halve the pace, and the share of the first pace at which the descent ends.
const IDLE_ROUNDS: usize = 3;
const LEAST_PACE: f64 = 0.05;
/// A sample has about this many pairs, and at least so many points for the average site. A larger
/// one gives finer prices, but has time for fewer rounds.
const SAMPLE_PAIRS: usize = 700_000;
const LEAST_SAMPLE: usize = 150;

#[derive(Clone, Copy)]
pub(crate) struct Descent<'a> {
    /// A bound that need not be bettered.
    pub(crate) enough: Units,
    /// The share of the usual work to allow.
    pub(crate) effort: f64,
    /// How boldly prices move at first, up to 1.
    pub(crate) pace: f64,
    pub(crate) clock: Clock<'a>,
}

impl Relaxation<'_> {
    /// Where sites have very many points in range, prices a sample of them, each of which stands
    /// for its neighbours too. That proves nothing, but gives good prices. Says whether it did.
    pub(crate) fn descend_on_sample(&mut self, shortlist: &Shortlist, descent: Descent) -> bool {
        let pairs = shortlist.pairs();
        let stride = (pairs / SAMPLE_PAIRS).min(pairs / shortlist.sites.len() / LEAST_SAMPLE);
        if stride < 2 {
            return false;
        }
        for run in self.offers.chunks_mut(stride) {
            let weight = run.iter_mut().map(|offer| std::mem::take(&mut offer.weight)).sum();
            run[0].weight = weight;
        }
        self.descend(&shortlist.sample(stride), descent);
        for (run, weights) in self.offers.chunks_mut(stride).zip(self.problem.weight.chunks(stride))
        {
            let margin = run[0].margin;
            for (offer, &weight) in run.iter_mut().zip(weights) {
                *offer = Offer { weight: weight as f64, margin };
            }
        }
        true
    }

    /// The least bound found, if only the listed sites may open.
    pub(crate) fn descend(&mut self, shortlist: &Shortlist, descent: Descent) -> Units {
        let Descent { enough, effort, mut pace, clock } = descent;
        let (last_work, last_pace) = (self.work + (MOST_WORK * effort) as usize, pace * LEAST_PACE);
        let (mut best, mut idle) = (Units::MAX, 0);
        while best > enough && pace > last_pace && self.work < last_work && !clock.is_up() {
            let bound = self.round(shortlist, pace, clock);
            let gain = best.saturating_sub(bound) as f64;
            idle = if gain > LEAST_GAIN * bound as f64 { 0 } else { idle + 1 };
            best = best.min(bound);
            if idle >= IDLE_ROUNDS {
                (pace, idle) = (pace / 2.0, 0);
            }
        }
        best
    }
}

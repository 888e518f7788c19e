//! The same bound for a large map, with its prices set region by region.
//!
//! The method is the augmented Lagrangian. A site holds a few *loads*, each a way to fill it, with
//! weights. A point's margin falls at once as loads serve it, so each load in turn can be given the
//! weight at which it just pays, and neighbours see the change. Few loads are in use at a time,
//! and only a round's first step looks at every site.

mod blocks;
mod load;
mod market;
mod region;
mod waves;

use crate::bound::{Descent, Prices};
use crate::problem::{Problem, SiteId, Table, Units};
use market::Market;

/// Rounds between two bounds, and the most bounds at the usual effort.
const ROUNDS_A_BOUND: usize = 4;
const MOST_BOUNDS: f64 = 16.0;
/// Bounds times the pairs listed. More tightens the bound only where ranges are wide.
const MOST_WORK: f64 = 2e9;
/// A bound that is lower than the one before by less than this share is the last.
const LEAST_GAIN: f64 = 2e-4;

pub(crate) struct RegionalPrices {
    openings: Table<SiteId, f32>,
    earnings: Table<SiteId, f32>,
    threshold: f64,
    /// No plan serves more.
    pub(crate) bound: Units,
}

impl Prices for RegionalPrices {
    fn opening(&self, site: SiteId) -> f64 {
        f64::from(self.openings[site]).clamp(0.0, 1.0)
    }

    fn earnings(&self, site: SiteId) -> f64 {
        f64::from(self.earnings[site])
    }

    fn threshold(&self) -> f64 {
        self.threshold
    }
}

impl RegionalPrices {
    /// Whether the sites that could earn about `threshold` have few enough pairs to list.
    pub(crate) fn can_list(problem: &Problem, threshold: f64) -> bool {
        market::can_list(problem, threshold)
    }

    /// `threshold`, above 0, is a guess at what one facility more would serve. `report` is told the
    /// share that is done and the bound, and says whether to go on. `None` if there was no time.
    pub(crate) fn new(
        problem: &Problem,
        facilities: usize,
        threshold: f64,
        Descent { effort, pace, clock }: Descent,
        report: impl Fn(f64, Units) -> bool,
    ) -> Option<Self> {
        let mut market = Market::new(problem, facilities, threshold, clock)?;
        let mut prices = Self {
            openings: Table::filled(0.0, problem.sites.len()),
            earnings: problem.sites.ids().map(|site| problem.limit(site) as f32).collect(),
            threshold,
            bound: Units::MAX,
        };
        let affordable = MOST_WORK / market::pairs(problem, threshold).max(1) as f64;
        let bounds = (MOST_BOUNDS.min(affordable) * effort).ceil().max(1.0) as usize;
        for done in 1..=bounds {
            for _ in (0..ROUNDS_A_BOUND).take_while(|_| !clock.is_up()) {
                market.round(pace);
            }
            let before = prices.bound;
            prices.bound = before.min(market.bound(&mut prices));
            if !report(done as f64 / bounds as f64, prices.bound) || clock.is_up() || done == bounds
            {
                break;
            }
            if market.lacks_sites() && Self::can_list(problem, prices.threshold) {
                drop(market);
                let wider = Market::new(problem, facilities, prices.threshold.max(1.0), clock);
                let Some(wider) = wider else { break };
                market = wider;
            } else if market.has_stalled(LEAST_GAIN) {
                break;
            }
        }
        Some(prices)
    }
}

//! Annealing one region, while the prices of broken rules rise.

use std::ops::Range;

use rand::seq::{IteratorRandom, SliceRandom};

use super::{PRIORITY, Source};
use crate::problem::{FacilityId, Objective};
use crate::search::colony::{FoodSource, Generation};
use crate::search::rules::layout::Layout;
use crate::search::rules::terms::{Terms, Toll, WALL};

/// The last sweeps of a flight have walls for prices.
const WALLED_SWEEPS: usize = 2;
/// The rate of a toll, as a share of what facilities gain for each unit that they use.
const RATE: Range<f64> = 0.4..1.2;
/// A toll's width falls to this share of what one facility uses.
const LAST_WIDTH: f64 = 0.15;
/// What a facility's cost counts for in a tie, as a share of its worth.
const THRIFT: f64 = 1e-9;

/// One annealing.
#[derive(Clone, Copy)]
pub(super) struct Flight {
    pub(super) sweeps: usize,
    pub(super) temperature: f64,
    pub(super) slopes: (f64, f64),
    pub(super) priority: f64,
}

impl Source<'_> {
    /// Steps each facility of `region` once a sweep, and keeps any layout that is no worse.
    pub(super) fn anneal(
        &mut self,
        generation: &Generation,
        mut region: Vec<FacilityId>,
        flight: Flight,
    ) {
        self.keep_if_no_worse();
        let spare =
            if self.setting.problem.rules.opens_fewer { 1 + region.len() / 4 } else { usize::MAX };
        let spare = spare.min(self.layout.seats.len() - self.layout.count);
        region.extend(self.layout.closed_facilities().sample(&mut self.rng, spare));
        region.sort_unstable();
        region.dedup();
        region.shuffle(&mut self.rng);

        // Prices and temperature follow what these facilities are worth, overloaded or not.
        let soft = Terms { lack: 0.0, ..self.setting.terms(1.0, flight.priority) };
        let worth: f64 = region.iter().map(|&facility| self.worth(facility, &soft).abs()).sum();
        let worth = (worth / region.len().max(1) as f64).max(self.setting.unit_worth);
        let (money, servers) = self.tolls(worth);
        let thrift = THRIFT * worth / money.width;
        let soft_sweeps = flight.sweeps - WALLED_SWEEPS;
        for sweep in 0..flight.sweeps {
            let done = (sweep as f64 / soft_sweeps as f64).min(1.0);
            let (slope, width, priority) = match sweep < soft_sweeps {
                true => {
                    let (first, last) = flight.slopes;
                    (first * (last / first).powf(done), LAST_WIDTH.powf(done), flight.priority)
                }
                false => (WALL, 0.0, PRIORITY.end),
            };
            let terms = Terms {
                money: Toll { width: money.width * width, ..money },
                servers: Toll { width: servers.width * width, ..servers },
                thrift,
                ..self.setting.terms(slope, priority)
            };
            let temperature = flight.temperature * worth * (1.0 - done);
            for &facility in &region {
                if self.must_stop(generation) {
                    return;
                }
                self.layout.step(facility, self.neighbours, &terms, temperature, &mut self.rng);
                self.keep_if_no_worse();
            }
        }
    }

    /// For money and servers, where a facility has this `worth`.
    fn tolls(&mut self, worth: f64) -> (Toll, Toll) {
        let (problem, rate) = (self.setting.problem, self.draw(RATE) * worth);
        let Layout { money, servers, count, .. } = self.layout;
        // Where no plan serves more, only a cheaper one is better.
        let is_complete = problem.objective == Objective::Coverage
            && self.kept.keeping == 0
            && self.served >= self.most_served;
        let cheaper = (is_complete && problem.rules.cost_varies).then(|| -self.nectar().saving - 1);
        let toll = |limit: Option<f64>, used: f64| {
            let width = (used / count.max(1) as f64).max(1.0);
            Toll { limit: limit.unwrap_or(0.0), rate: limit.map_or(0.0, |_| rate / width), width }
        };
        (
            toll(cheaper.or(problem.rules.budget).map(|limit| limit as f64), money as f64),
            toll(problem.rules.total_servers.map(f64::from), servers as f64),
        )
    }

    fn keep_if_no_worse(&mut self) {
        let merit = self.layout.merit();
        if merit >= self.kept {
            self.layout.keep();
            (self.kept, self.served) = (merit, self.layout.service.figures().served);
        }
    }
}

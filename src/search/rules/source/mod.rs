//! A layout as a food source: its bees anneal one region after another, from the layout's own
//! sites, from a jump, or from another source's sites there.

mod anneal;
mod regions;

use std::ops::Range;

use rand::RngExt;

use super::layout::{Layout, Merit};
use super::setting::Setting;
use crate::problem::{Score, SiteId, Solution, Units};
use crate::search::colony::{FoodSource, Generation, Watch};
use crate::search::neighbours::Neighbours;
use crate::search::{Random, work};
use anneal::Flight;

/// Steps for each facility: in a new source, in a region, and after an exchange.
const FIRST_SWEEPS: usize = 80;
const SWEEPS: usize = 25;
const SEAM_SWEEPS: usize = 8;
/// How often a flight is an exchange.
const EXCHANGE: f64 = 0.4;
/// Each flight draws its own of these. The temperature is a share of what a facility is worth.
const TEMPERATURE: Range<f64> = 0.006..0.08;
const SLOPE: Range<f64> = 1.5..5.0;
const PRIORITY: Range<f64> = 4.0..1_000.0;
/// The slope grows by this factor in a flight.
const STEEPENING: f64 = 2.5;

pub(super) struct Source<'a> {
    setting: &'a Setting<'a>,
    neighbours: &'a Neighbours<'a>,
    /// No plan serves more.
    most_served: Units,
    layout: Layout<'a>,
    rng: Random,
    /// The layout at the last `keep`, and what it serves.
    kept: Merit,
    served: Units,
    sites: Vec<SiteId>,
    is_new: bool,
    /// The work at which this generation ends. What one generation overdraws, the next repays.
    allowance: usize,
    watch: Watch,
}

impl FoodSource for Source<'_> {
    fn nectar(&self) -> Score {
        self.kept.score(self.setting.problem)
    }

    fn sites(&self) -> &[SiteId] {
        &self.sites
    }

    fn solution(&self) -> Solution {
        self.layout.solution()
    }

    fn forage(&mut self, generation: &Generation) {
        self.allowance += generation.work;
        while self.layout.work() < self.allowance && !self.must_stop(generation) {
            self.layout.overhead += work::FLIGHT + work::FLIGHT_FACILITY * self.layout.seats.len();
            let slope = self.draw(SLOPE);
            let (temperature, priority) = (self.draw(TEMPERATURE), self.draw(PRIORITY));
            let slopes = (slope, slope * STEEPENING);
            let mut flight = Flight { sweeps: SWEEPS, temperature, slopes, priority };
            let terms = self.setting.terms(slope, priority);
            let region = if std::mem::take(&mut self.is_new) {
                (flight.sweeps, flight.slopes.0, flight.temperature) =
                    (FIRST_SWEEPS, 1.0, TEMPERATURE.end);
                self.layout.open_facilities().map(|open| open.0).collect()
            } else if self.rng.random_bool(EXCHANGE) {
                (flight.sweeps, flight.temperature) = (SEAM_SWEEPS, TEMPERATURE.start / 2.0);
                let Some(region) = self.exchange(generation, &terms) else { continue };
                region
            } else {
                self.region(&terms)
            };
            self.anneal(generation, region, flight);
            self.layout.revert();
        }
        self.sites = self.layout.sites();
    }
}

impl<'a> Source<'a> {
    pub(super) fn new(
        setting: &'a Setting,
        neighbours: &'a Neighbours,
        most_served: Units,
        layout: Layout<'a>,
        rng: Random,
    ) -> Self {
        Self {
            setting,
            neighbours,
            most_served,
            rng,
            kept: layout.merit(),
            served: layout.service.figures().served,
            sites: layout.sites(),
            is_new: true,
            allowance: layout.work(),
            watch: Watch::default(),
            layout,
        }
    }

    /// Evenly in its logarithm.
    fn draw(&mut self, range: Range<f64>) -> f64 {
        range.start * (range.end / range.start).powf(self.rng.random())
    }

    fn must_stop(&mut self, generation: &Generation) -> bool {
        self.watch.is_up(generation.clock, self.layout.work()) || self.nectar() >= generation.goal
    }
}

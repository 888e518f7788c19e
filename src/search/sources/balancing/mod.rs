//! Whole points, with overloads allowed on the way: the food source for facilities that hold only
//! a few points each.
//!
//! Such facilities can seldom be filled to the brim, and a change to one calls for changes to many.
//! So a flight anneals a whole region, in which an overload only costs a penalty. A facility's
//! penalty rises while it is overloaded and falls while it is not (Yagiura and others, 2004).

mod region;
#[cfg(test)]
mod tests;

use std::ops::{Range, RangeInclusive};

use rand::RngExt;
use rand::seq::IndexedRandom;

use region::{MOST_FACILITIES, Region};

use crate::problem::{
    FacilityId, PointId, Problem, Score, Share, Shortlist, SiteId, Solution, Table, Units,
};
use crate::search::annealer::keep_nearest;
use crate::search::colony::{FoodSource, Generation, Watch};
use crate::search::neighbours::Neighbours;
use crate::search::{Random, work};

/// Facilities in a region. Larger regions carry room farther, but are seldom free of overloads.
const REGION: RangeInclusive<usize> = 8..=MOST_FACILITIES;
/// Sweeps in one flight. Longer flights stray farther from the best plan.
const SWEEPS: usize = 300;
/// The temperature at the start of a flight and at its end, as shares of a point's mean demand.
/// Hotter flights forget the sites that they began with.
const FIRST_TEMPERATURE: Range<f64> = 0.02..0.09;
const LAST_TEMPERATURE: f64 = 0.007;

pub(crate) struct Balancing<'a> {
    problem: &'a Problem,
    neighbours: &'a Neighbours<'a>,
    rng: Random,
    /// The best plan so far, which overloads nothing.
    sites: Table<FacilityId, SiteId>,
    points: Table<FacilityId, Vec<PointId>>,
    served: Units,
    mean_demand: f64,
    /// The flight under way, and its facilities.
    region: Region<'a>,
    facilities: Vec<FacilityId>,
    sweeps_left: usize,
    temperature: f64,
    cooling: f64,
    flights: usize,
    /// The work at which this generation ends. What one generation overdraws, the next repays.
    allowance: usize,
    watch: Watch,
}

impl FoodSource for Balancing<'_> {
    const STALLED: usize = 30;

    fn nectar(&self) -> Score {
        Score::serving(self.served)
    }

    fn sites(&self) -> &[SiteId] {
        &self.sites
    }

    fn solution(&self) -> Solution {
        let mut shares = Vec::new();
        for (facility, points) in self.points.entries() {
            let share = |&point| Share { point, facility, units: self.problem.demand[point] };
            shares.extend(points.iter().map(share));
        }
        Solution { sites: self.sites.clone(), shares }
    }

    /// The dances show no allocation, so they have nothing to teach.
    fn forage(&mut self, generation: &Generation) {
        self.allowance += generation.work;
        while self.region.work < self.allowance
            && self.nectar() < generation.goal
            && !self.watch.is_up(generation.clock, self.region.work)
        {
            if self.sweeps_left == 0 {
                self.start_flight();
            }
            self.sweeps_left -= 1;
            self.temperature *= self.cooling;
            // The first allocation is made in haste, and would lead the sites astray.
            let neighbours = (self.flights > 1).then_some(self.neighbours);
            self.region.sweep(neighbours, self.temperature, &mut self.rng);
            self.keep_best();
        }
    }
}

impl<'a> Balancing<'a> {
    /// `start` gives each point whole to at most one facility, and overloads none.
    pub(crate) fn new(
        problem: &'a Problem,
        shortlist: &'a Shortlist,
        neighbours: &'a Neighbours<'a>,
        start: &Solution,
        rng: Random,
    ) -> Self {
        let mut points = Table::filled(Vec::new(), start.sites.len());
        start.shares.iter().for_each(|share| points[share.facility].push(share.point));
        Self {
            problem,
            neighbours,
            rng,
            sites: start.sites.clone(),
            points,
            served: start.served(),
            mean_demand: start.served() as f64 / start.shares.len().max(1) as f64,
            region: Region::empty(problem, shortlist, start),
            facilities: Vec::new(),
            sweeps_left: 0,
            temperature: 0.0,
            cooling: 0.0,
            flights: 0,
            allowance: 0,
            watch: Watch::default(),
        }
    }

    /// Returns to the best plan, and takes up the facilities around one of its own.
    fn start_flight(&mut self) {
        let plan = |&facility: &FacilityId| (self.sites[facility], &self.points[facility][..]);
        self.region.leave(self.facilities.iter().map(plan));
        let &centre = self.sites.choose(&mut self.rng).expect("a plan has a facility");
        let all = self.sites.ids().zip(self.sites.iter().copied());
        let size = self.rng.random_range(REGION);
        self.facilities = keep_nearest(self.problem, all, centre, size);
        self.region.enter(self.facilities.iter().map(plan));
        self.region.work += work::FLIGHT + work::FLIGHT_FACILITY * self.sites.len();

        let first = self.rng.random_range(FIRST_TEMPERATURE);
        self.cooling = (LAST_TEMPERATURE / first).powf(1.0 / SWEEPS as f64);
        (self.sweeps_left, self.temperature) = (SWEEPS, first * self.mean_demand);
        self.flights += 1;
    }

    fn keep_best(&mut self) {
        let Some((gain, plan)) = self.region.take_best() else { return };
        self.served += gain;
        for (&facility, (site, points)) in self.facilities.iter().zip(plan) {
            (self.sites[facility], self.points[facility]) = (site, points);
        }
    }
}

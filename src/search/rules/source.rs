//! A layout as a food source: its bees anneal one region after another, from the layout's own
//! sites, from a jump, or from another source's sites there.

use std::ops::{Range, RangeInclusive};

use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom, SliceRandom};

use super::layout::{Layout, Merit};
use super::setting::Setting;
use super::terms::{Terms, Toll, WALL};
use crate::problem::{FacilityId, Id, Objective, Score, SiteId, Solution, Table, Units};
use crate::search::annealer::keep_nearest;
use crate::search::colony::{FoodSource, Generation, Watch};
use crate::search::neighbours::Neighbours;
use crate::search::{Random, work};

/// Facilities in a region. Larger regions can change more at once, but seldom gain as a whole.
const REGION: RangeInclusive<usize> = 2..=11;
/// Steps for each facility: in a new source, in a region, and after an exchange. The last few have
/// walls for prices.
const FIRST_SWEEPS: usize = 80;
const SWEEPS: usize = 25;
const SEAM_SWEEPS: usize = 8;
const WALLED_SWEEPS: usize = 2;
/// How often a flight is an exchange, and how often one of the others starts with a jump.
const EXCHANGE: f64 = 0.4;
const JUMP: f64 = 0.4;
/// Sites taken over at once.
const MOST_SITES: usize = 16;
/// The draws that find a weak facility, and a rich site for it.
const WEAK_DRAWS: usize = 4;
const RICH_DRAWS: usize = 30;
/// Each flight draws its own of these. The temperature is a share of what a facility is worth.
const TEMPERATURE: Range<f64> = 0.004..0.05;
const SLOPE: Range<f64> = 1.5..4.0;
const PRIORITY: Range<f64> = 4.0..1_000.0;
/// The rate of a toll, as a share of what facilities gain for each unit that they use.
const RATE: Range<f64> = 0.4..1.2;
/// The slope grows by this factor in a flight, and a toll's width falls to this share of what one
/// facility uses.
const STEEPENING: f64 = 2.5;
const LAST_WIDTH: f64 = 0.15;
/// What a facility's cost counts for in a tie, as a share of its worth.
const THRIFT: f64 = 1e-9;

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

/// One annealing.
#[derive(Clone, Copy)]
struct Flight {
    sweeps: usize,
    temperature: f64,
    slopes: (f64, f64),
    priority: f64,
}

impl FoodSource for Source<'_> {
    fn nectar(&self) -> Score {
        self.kept.score(self.setting.problem)
    }

    fn sites(&self) -> &[SiteId] {
        &self.sites
    }

    fn solution(&self) -> Solution {
        let mut solution = Solution::unallocated(&self.sites);
        if let Some(flow) = self.layout.service.flow_solution() {
            let mut numbers = Table::filled(FacilityId::new(0), flow.sites.len());
            for (at, (facility, _)) in self.layout.open_facilities().enumerate() {
                numbers[facility] = FacilityId::new(at);
            }
            solution.shares = flow.shares;
            solution.shares.iter_mut().for_each(|share| share.facility = numbers[share.facility]);
        }
        solution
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
        self.sites = self.layout.open_facilities().map(|open| open.1).collect();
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
            sites: layout.open_facilities().map(|open| open.1).collect(),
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

    fn is_optional(&self, facility: FacilityId) -> bool {
        self.layout.seats[facility].is_none_or(|seat| !self.setting.problem.sites[seat.0].required)
    }

    fn near(&self, centre: SiteId, count: usize) -> Vec<FacilityId> {
        keep_nearest(self.setting.problem, self.layout.open_facilities(), centre, count)
    }

    /// Money and servers that one place spares can go to any other, so they call for two places.
    fn region(&mut self, terms: &Terms) -> Vec<FacilityId> {
        let rules = &self.setting.problem.rules;
        let mut centres = if self.rng.random_bool(JUMP) { self.jump(terms) } else { Vec::new() };
        let is_shared = rules.budget.is_some() || rules.total_servers.is_some();
        let count = 1 + usize::from(is_shared && self.rng.random());
        while centres.len() < count {
            let facility = self.layout.open_facilities().choose(&mut self.rng);
            centres.push(facility.map_or(self.neighbours.sites[0], |open| open.1));
        }
        let size = self.rng.random_range(REGION) * 2 / (1 + centres.len());
        centres.iter().flat_map(|&centre| self.near(centre, size)).collect()
    }

    /// Moves a weak facility, or a closed one, to a rich site. Returns the sites that changed.
    fn jump(&mut self, terms: &Terms) -> Vec<SiteId> {
        let closed = self.layout.closed_facilities().choose(&mut self.rng);
        let facility = closed.filter(|_| self.rng.random()).or_else(|| self.weak(terms)).or(closed);
        let Some(facility) = facility else { return Vec::new() };
        let home = self.layout.seats[facility];
        self.layout.set(facility, None);
        let mut changed: Vec<SiteId> = home.iter().map(|seat| seat.0).collect();
        let mut richest = None;
        for _ in 0..self.rng.random_range(1..=RICH_DRAWS) {
            let site = *self.neighbours.sites.choose(&mut self.rng).expect("there are sites");
            if !self.layout.is_open[site] {
                // A site that is overloaded alone may still be the first of several.
                let terms = &Terms { slope: 1.0, ..*terms };
                let bid = self.layout.service.bid(site, terms);
                let (level, gain) = self.layout.best_level(site, &bid, 0, terms);
                let gain = gain / level.cost.max(1) as f64;
                richest = richest.filter(|&(_, most)| most >= gain).or(Some((site, gain)));
            }
        }
        if let Some((site, _)) = richest {
            self.force(facility, site, home.map(|seat| seat.1.rank), terms);
            changed.push(site);
        }
        changed
    }

    fn weak(&mut self, terms: &Terms) -> Option<FacilityId> {
        let open: Vec<FacilityId> = self.layout.open_facilities().map(|open| open.0).collect();
        let mut drawn: Vec<FacilityId> = open.sample(&mut self.rng, WEAK_DRAWS).copied().collect();
        drawn.retain(|&facility| self.is_optional(facility));
        let yields = drawn.into_iter().map(|facility| {
            let cost = self.layout.seats[facility].map_or(1, |seat| seat.1.cost.max(1));
            (self.worth(facility, terms) / cost as f64, facility)
        });
        yields.min_by(|a, b| a.0.total_cmp(&b.0)).map(|weakest| weakest.1)
    }

    fn worth(&mut self, facility: FacilityId, terms: &Terms) -> f64 {
        let Some((seat, _, worth)) = self.layout.lift(facility, terms) else { return 0.0 };
        self.layout.set(facility, Some(seat));
        worth
    }

    /// Opens a closed facility on `site`, and closes those in its way unless one is required.
    fn force(&mut self, facility: FacilityId, site: SiteId, rank: Option<usize>, terms: &Terms) {
        let in_the_way: Vec<FacilityId> = self.layout.in_the_way(site).collect();
        if in_the_way.iter().all(|&other| self.is_optional(other)) {
            in_the_way.into_iter().for_each(|other| self.layout.set(other, None));
            let (problem, bid) = (self.setting.problem, self.layout.service.bid(site, terms));
            let full = problem.level_for(site, bid.load()).rank;
            let level = problem.level(site, rank.map_or(full, |rank| rank.min(full)));
            self.layout.set(facility, Some((site, level)));
        }
    }

    /// Takes over the sites that the richer of two other sources has in one region.
    fn exchange(&mut self, generation: &Generation, terms: &Terms) -> Option<Vec<FacilityId>> {
        let problem = self.setting.problem;
        let watched = self.rng.random_range(1..=2);
        let seen = (0..watched).filter_map(|_| generation.dances.choose(&mut self.rng));
        let theirs = &seen.max_by_key(|dance| dance.nectar)?.sites;
        let new: Vec<SiteId> =
            theirs.iter().copied().filter(|&site| !self.layout.is_open[site]).collect();
        let &centre = new.choose(&mut self.rng)?;
        let count = self.rng.random_range(1..=new.len().min(MOST_SITES));
        self.layout.overhead += work::EXCHANGE_SITE * theirs.len();
        let old = self.layout.open_facilities().filter(|open| !theirs.contains(&open.1));
        let leaving = keep_nearest(problem, old, centre, count);
        leaving.iter().for_each(|&facility| self.layout.set(facility, None));
        let coming = keep_nearest(problem, new.iter().map(|&site| (site, site)), centre, count);
        let mut region = self.near(coming[count - 1], REGION.end() / 2);
        for site in coming {
            let Some(facility) = self.layout.closed_facilities().next() else { break };
            self.force(facility, site, None, terms);
            region.push(facility);
        }
        Some(region)
    }

    /// Steps each facility of `region` once a sweep, and keeps any layout that is no worse.
    fn anneal(&mut self, generation: &Generation, mut region: Vec<FacilityId>, flight: Flight) {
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

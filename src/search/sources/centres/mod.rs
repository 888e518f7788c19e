//! Open sites that try to cover every point within less than their longest trip so far: the
//! p-centre's food source.
//!
//! Each step covers one uncovered point by the best swap. Points that stay uncovered grow heavier,
//! which drives the walk out of any dead end (Zhang, Lü, Su, Li, Fang and Ma, 2020).

mod ranges;

use rand::RngExt;
use rand::seq::IndexedRandom;

pub(crate) use ranges::Ranges;

use crate::problem::{FacilityId, Id, PointId, Score, SiteId, Solution, Table};
use crate::search::colony::{FoodSource, Generation, Watch};
use crate::search::{Random, work};

/// Sites tried in one step. More choose better, in fewer steps.
const MOST_TRIES: usize = 48;

#[derive(Clone, Copy)]
struct Cover {
    weight: i64,
    /// The facilities that cover the point: how many, and the sum of their numbers.
    count: u32,
    sum: u32,
}

pub(crate) struct Centres<'a> {
    ranges: &'a Ranges<'a>,
    rng: Random,
    sites: Table<FacilityId, SiteId>,
    /// Only shorter trips cover.
    limit: f32,
    covers: Table<PointId, Cover>,
    uncovered: Vec<PointId>,
    /// The weight that each facility alone covers.
    loss: Table<FacilityId, i64>,
    /// While a site is tried, how much of that it would cover too, and for whom that is not 0.
    shared: Table<FacilityId, i64>,
    sharers: Vec<FacilityId>,
    /// The last swap, which the next may not undo: who moved, and from where.
    last: Option<(FacilityId, SiteId)>,
    /// The sites with the shortest longest trip so far, and that trip.
    best: (Vec<SiteId>, f32),
    work: usize,
    watch: Watch,
}

impl FoodSource for Centres<'_> {
    /// The weights take long to learn.
    const STALLED: usize = 400;

    fn nectar(&self) -> Score {
        Ranges::score(self.best.1)
    }

    fn sites(&self) -> &[SiteId] {
        &self.best.0
    }

    fn solution(&self) -> Solution {
        Solution::unallocated(&self.best.0)
    }

    /// Its bees learn from the dances only what length there is to beat.
    fn forage(&mut self, generation: &Generation) {
        let shortest = generation.dances.iter().map(|dance| dance.nectar).max().map(Ranges::length);
        if let Some(length) = shortest.filter(|&length| length < self.limit) {
            self.aim_below(length);
        }
        let end = self.work + generation.work;
        while self.work < end
            && self.nectar() < generation.goal
            && !self.watch.is_up(generation.clock, self.work)
        {
            if self.uncovered.is_empty() {
                self.best = (self.sites.to_vec(), self.longest_trip());
                self.aim_below(self.best.1);
            }
            self.step();
        }
    }
}

impl<'a> Centres<'a> {
    /// `sites` reach every point by the trips in `ranges`.
    pub(crate) fn new(ranges: &'a Ranges, sites: &[SiteId], rng: Random) -> Self {
        let problem = ranges.problem;
        let mut centres = Self {
            ranges,
            rng,
            sites: sites.to_vec().into(),
            limit: f32::INFINITY,
            covers: Table::filled(Cover { weight: 1, count: 0, sum: 0 }, problem.points.len()),
            uncovered: Vec::new(),
            loss: Table::filled(0, sites.len()),
            shared: Table::filled(0, sites.len()),
            sharers: Vec::new(),
            last: None,
            best: (sites.to_vec(), 0.0),
            work: 0,
            watch: Watch::default(),
        };
        centres.best.1 = centres.longest_trip();
        centres.aim_below(centres.best.1);
        centres
    }

    fn longest_trip(&self) -> f32 {
        let mut shortest = Table::filled(f32::INFINITY, self.covers.len());
        for &site in self.sites.iter() {
            for &(length, point) in self.ranges.of_site(site, self.limit) {
                shortest[point] = length.min(shortest[point]);
            }
        }
        self.ranges.points.iter().map(|&point| shortest[point]).fold(0.0, f32::max)
    }

    fn aim_below(&mut self, limit: f32) {
        self.limit = limit;
        self.covers.iter_mut().for_each(|cover| (cover.count, cover.sum) = (0, 0));
        self.loss.fill(0);
        self.sites.ids().for_each(|facility| self.open(facility, self.sites[facility]));
        self.uncovered.clone_from(&self.ranges.points);
        self.uncovered.retain(|&point| self.covers[point].count == 0);
        self.work += work::LINK * self.covers.len();
    }

    fn step(&mut self) {
        self.work += work::CHOICE + self.sites.len() + self.uncovered.len();
        let Some(&point) = self.uncovered.choose(&mut self.rng) else { return };
        let before = self.uncovered.len();
        if let Some((facility, site)) = self.best_swap(point) {
            let home = self.sites[facility];
            self.last = Some((facility, home));
            self.open(facility, site);
            self.uncovered.retain(|&point| self.covers[point].count == 0);
            self.close(facility, home);
        } else {
            self.last = None;
        }
        if self.uncovered.len() >= before {
            self.uncovered.iter().for_each(|&point| self.covers[point].weight += 1);
        }
    }

    /// Of the swaps that cover `point`, the one that leaves the least weight uncovered.
    fn best_swap(&mut self, point: PointId) -> Option<(FacilityId, SiteId)> {
        let (ranges, last) = (self.ranges, self.last);
        let may_move = |facility: &FacilityId| {
            last.is_none_or(|(moved, _)| moved != *facility)
                && !ranges.problem.sites[self.sites[*facility]].required
        };
        let weakest =
            self.sites.ids().filter(may_move).min_by_key(|&facility| self.loss[facility])?;
        let sites = ranges.of_point(point, self.limit);
        let stride = sites.len().div_ceil(MOST_TRIES).max(1);
        let (mut best, mut best_gain, mut ties) = (None, i64::MIN, 0);
        for &(_, site) in sites.iter().skip(self.rng.random_range(0..stride)).step_by(stride) {
            if last.is_some_and(|(_, left)| left == site) {
                continue;
            }
            let (trips, mut covered) = (ranges.of_site(site, self.limit), 0);
            self.work += work::BID + work::VISIT * trips.len();
            for &(_, point) in trips {
                let Cover { weight, count, sum } = self.covers[point];
                if count == 1 {
                    let sharer = FacilityId::new(sum as usize);
                    if self.shared[sharer] == 0 {
                        self.sharers.push(sharer);
                    }
                    self.shared[sharer] += weight;
                }
                covered += if count == 0 { weight } else { 0 };
            }
            for facility in self.sharers.drain(..).chain([weakest]) {
                let gain =
                    covered - self.loss[facility] + std::mem::take(&mut self.shared[facility]);
                if gain >= best_gain && may_move(&facility) {
                    ties = if gain > best_gain { 1 } else { ties + 1 };
                    if self.rng.random_ratio(1, ties) {
                        (best, best_gain) = (Some((facility, site)), gain);
                    }
                }
            }
        }
        best
    }

    fn open(&mut self, facility: FacilityId, site: SiteId) {
        self.sites[facility] = site;
        let trips = self.ranges.of_site(site, self.limit);
        self.work += work::LINK * trips.len();
        for &(_, point) in trips {
            let cover = &mut self.covers[point];
            match cover.count {
                0 => self.loss[facility] += cover.weight,
                1 => self.loss[FacilityId::new(cover.sum as usize)] -= cover.weight,
                _ => {}
            }
            cover.count += 1;
            cover.sum = cover.sum.wrapping_add(facility.index() as u32);
        }
    }

    /// Takes away the cover that `facility` gave from `site`.
    fn close(&mut self, facility: FacilityId, site: SiteId) {
        let trips = self.ranges.of_site(site, self.limit);
        self.work += work::LINK * trips.len();
        for &(_, point) in trips {
            let cover = &mut self.covers[point];
            cover.count -= 1;
            cover.sum = cover.sum.wrapping_sub(facility.index() as u32);
            match cover.count {
                0 => {
                    self.loss[facility] -= cover.weight;
                    self.uncovered.push(point);
                }
                1 => self.loss[FacilityId::new(cover.sum as usize)] += cover.weight,
                _ => {}
            }
        }
    }
}

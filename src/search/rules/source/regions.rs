//! Where a flight anneals, and what it changes there first.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::{IndexedRandom, IteratorRandom};

use super::Source;
use crate::problem::{FacilityId, SiteId};
use crate::search::annealer::keep_nearest;
use crate::search::colony::Generation;
use crate::search::rules::terms::Terms;
use crate::search::work;

/// Facilities in a region. Larger regions can change more at once, but seldom gain as a whole.
const REGION: RangeInclusive<usize> = 2..=11;
/// How often a facility jumps before its region is annealed.
const JUMP: f64 = 0.4;
/// Sites taken over at once.
const MOST_SITES: usize = 16;
/// The draws that find a weak facility, and a rich site for it.
const WEAK_DRAWS: usize = 4;
const RICH_DRAWS: usize = 30;

impl Source<'_> {
    fn is_optional(&self, facility: FacilityId) -> bool {
        self.layout.seats[facility].is_none_or(|seat| !self.setting.problem.sites[seat.0].required)
    }

    fn near(&self, centre: SiteId, count: usize) -> Vec<FacilityId> {
        keep_nearest(self.setting.problem, self.layout.open_facilities(), centre, count)
    }

    /// Money and servers that one place spares can go to any other, so they call for two places.
    pub(super) fn region(&mut self, terms: &Terms) -> Vec<FacilityId> {
        let rules = &self.setting.problem.rules;
        let mut centres = if self.rng.random_bool(JUMP) { self.jump(terms) } else { Vec::new() };
        let count = 1 + usize::from(rules.limit_means() && self.rng.random());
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

    pub(super) fn worth(&mut self, facility: FacilityId, terms: &Terms) -> f64 {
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
    pub(super) fn exchange(
        &mut self,
        generation: &Generation,
        terms: &Terms,
    ) -> Option<Vec<FacilityId>> {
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
}

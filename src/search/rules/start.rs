//! A first layout that keeps the rules: the site that gains most for what it uses, again and again.

use std::collections::BinaryHeap;

use rand::RngExt;

use super::layout::Layout;
use super::setting::Setting;
use super::spread;
use super::terms::{Terms, WALL};
use crate::problem::{FacilityId, Id, Level, SiteId};
use crate::search::Random;

/// Each site's gain counts for up to this share less, so that sources differ.
const NOISE: f64 = 0.3;
/// Where demand served comes first, a unit of it counts for so many trips.
const PRIORITY: f64 = 30.0;
/// Past this many pairs only some sites are looked at, but at least so many for each facility.
const MOST_PAIRS: usize = 2_000_000;
const LEAST_CHOICES: usize = 10;

/// Opens the required sites, those of `known` that fit, each with about its rank, and then others.
pub(super) fn first_layout<'a>(
    setting: &'a Setting,
    known: &[(SiteId, usize)],
    rng: &mut Random,
) -> Layout<'a> {
    let problem = setting.problem;
    let mut layout = with_required(setting, rng);
    for &(site, rank) in known {
        if let Some(at) = problem.required.iter().position(|&required| required == site) {
            layout.set(FacilityId::new(at), None);
            let level = layout.affordable(site, rank).unwrap_or(problem.level(site, 0));
            layout.set(FacilityId::new(at), Some((site, level)));
        } else {
            layout.add(site, rank);
        }
    }
    layout.fill(setting, rng);
    if layout.merit().keeping < 0 && problem.rules.min_load == 0 {
        layout = with_required(setting, rng);
        let mut cheapest = setting.list.sites.clone();
        cheapest.sort_by_key(|&site| (problem.level(site, 0).cost, problem.level(site, 0).servers));
        let sites = match problem.rules.opens_fewer {
            false if problem.rules.stated.spacing.is_some() => spread(problem, setting.facilities),
            _ => cheapest,
        };
        for site in sites {
            if layout.merit().keeping < 0 {
                layout.add(site, 0);
            }
        }
    }
    layout.keep();
    layout
}

fn with_required<'a>(setting: &'a Setting, rng: &mut Random) -> Layout<'a> {
    let mut layout = Layout::new(setting, rng);
    for (at, &site) in setting.problem.required.iter().enumerate() {
        layout.set(FacilityId::new(at), Some((site, setting.problem.level(site, 0))));
    }
    layout
}

impl Layout<'_> {
    /// Gains mostly shrink as sites open, so a stale one is renewed only when it is on top.
    fn fill(&mut self, setting: &Setting, rng: &mut Random) {
        let (list, terms) = (&setting.list, setting.terms(1.0, PRIORITY));
        let terms = Terms { lack: WALL * terms.lack, ..terms };
        let stride =
            (list.pairs() / MOST_PAIRS).min(list.sites.len() / (LEAST_CHOICES * self.seats.len()));
        let sites =
            list.sites.iter().skip(rng.random_range(0..stride.max(1))).step_by(stride.max(1));
        // The bits of a float that is not negative sort as it does.
        let unseen =
            |&site| (f64::INFINITY.to_bits(), site, (1.0 - NOISE * rng.random::<f64>()).to_bits());
        let mut heap: BinaryHeap<(u64, SiteId, u64)> = sites.map(unseen).collect();
        while self.count < self.seats.len() {
            let Some((stale, site, noise)) = heap.pop() else { break };
            if self.is_open[site] {
                continue;
            }
            let Some((level, ratio)) = self.best_buy(site, &terms) else { continue };
            let ratio = (ratio * f64::from_bits(noise)).max(0.0).abs();
            if ratio.to_bits() < stale {
                heap.push((ratio.to_bits(), site, noise));
            } else if ratio > 0.0 || !self.problem.rules.opens_fewer {
                self.add(site, level.rank);
            }
        }
    }

    /// The largest useful staff that is within the means, and its gain for the share that it uses
    /// of all facilities, money and servers.
    fn best_buy(&mut self, site: SiteId, terms: &Terms) -> Option<(Level, f64)> {
        let rules = &self.problem.rules;
        self.affordable(site, 0)?;
        let bid = self.service.bid(site, terms);
        let level = self.affordable(site, self.problem.level_for(site, bid.load()).rank)?;
        let share = 1.0 / self.seats.len() as f64
            + rules.budget.map_or(0.0, |budget| level.cost as f64 / budget.max(1) as f64)
            + rules.total_servers.map_or(0.0, |total| f64::from(level.servers) / f64::from(total));
        let gain = bid.by_choice(level.capacity, terms) + bid.by_flow(level.capacity, terms);
        Some((level, gain / share))
    }

    /// The level of at most this `rank` that leaves a server for each facility still to open.
    fn affordable(&self, site: SiteId, rank: usize) -> Option<Level> {
        let (rules, first) = (&self.problem.rules, self.problem.level(site, 0));
        let to_come = if rules.opens_fewer { 0 } else { self.seats.len() - self.count - 1 };
        let (money, servers) =
            (self.money + first.cost, self.servers + u64::from(first.servers) + to_come as u64);
        let rank = rules.spare_servers(money, servers).min(rank as u64) as usize;
        rules.allow(money, servers).then(|| self.problem.level(site, rank))
    }

    /// Opens `site` if every rule allows it.
    fn add(&mut self, site: SiteId, rank: usize) {
        let Some(facility) = self.closed_facilities().next() else { return };
        let is_free = !self.is_open[site] && self.in_the_way(site).next().is_none();
        if let Some(level) = self.affordable(site, rank).filter(|_| is_free) {
            self.set(facility, Some((site, level)));
            if self.service.figures().lacking > 0 {
                self.set(facility, None);
            }
        }
    }
}

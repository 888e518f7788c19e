//! The sites' half of the bound under rules: which open with what staff, at given earnings.

use crate::problem::{Level, Problem, SiteId};

/// Halvings in the search for one toll.
const HALVINGS: usize = 12;
/// A toll is first looked for within this share of the last one.
const FIRST_REACH: f64 = 0.02;

/// What a site earns at each of its levels, up to the first that takes all who pay.
pub(super) struct Earnings {
    pub(super) site: SiteId,
    pub(super) by_rank: Vec<f64>,
}

/// Facilities, money and servers.
type Amounts = [f64; 3];
/// A site, a level, and how far that is open.
type Opening = (SiteId, Level, f64);

pub(super) struct Tolls<'a> {
    problem: &'a Problem,
    limits: [Option<f64>; 3],
    rates: Amounts,
}

impl<'a> Tolls<'a> {
    pub(super) fn new(problem: &'a Problem, facilities: usize) -> Self {
        let rules = &problem.rules;
        let limits = [
            Some(facilities as f64),
            rules.budget.map(|sum| sum as f64),
            rules.total_servers.map(f64::from),
        ];
        Self { problem, limits, rates: [0.0; 3] }
    }

    /// Moves each toll to where its limit is just kept. Returns a figure that no choice of sites
    /// within the limits can earn more than, and about the best such choice.
    pub(super) fn settle(&mut self, earnings: &[Earnings]) -> (f64, Vec<Opening>) {
        let most =
            earnings.iter().flat_map(|site| site.by_rank.last()).fold(1.0, |a: f64, &b| a.max(b));
        let mut mix = [(self.rates, 1.0), (self.rates, 0.0)];
        for kind in 0..3 {
            let Some(limit) = self.limits[kind] else { continue };
            let at = |rate| {
                std::array::from_fn(|other| if other == kind { rate } else { self.rates[other] })
            };
            let excess = |rate| {
                self.open(earnings, at(rate)).map(|open| uses(open.1)[kind]).sum::<f64>() - limit
            };
            let last = self.rates[kind];
            let (mut low, mut high) = (last, last);
            let mut reach = FIRST_REACH * if last > 0.0 { last } else { most / limit.max(1.0) };
            while low > 0.0 && excess(low) <= 0.0 {
                (high, low, reach) = (low, (low - reach).max(0.0), 2.0 * reach);
            }
            while high < most && excess(high) > 0.0 {
                (low, high, reach) = (high, high + reach, 2.0 * reach);
            }
            for _ in 0..if low < high { HALVINGS } else { 0 } {
                let middle = (low + high) / 2.0;
                *if excess(middle) > 0.0 { &mut low } else { &mut high } = middle;
            }
            let (over, under) = (excess(low), excess(high));
            let rate = if over > 0.0 { high } else { low };
            if over > 0.0 && under <= 0.0 {
                let share = -under / (over - under);
                mix = [(at(high), 1.0 - share), (at(low), share)];
            }
            self.rates[kind] = rate;
        }
        let paid: f64 = self
            .rates
            .iter()
            .zip(self.limits)
            .map(|(rate, limit)| rate * limit.unwrap_or(0.0))
            .sum();
        let kept: f64 = self.open(earnings, self.rates).map(|open| open.2).sum();
        let openings = mix.into_iter().flat_map(|(rates, share)| {
            self.open(earnings, rates).map(move |(site, level, _)| (site, level, share))
        });
        (paid + kept, openings.collect())
    }

    /// The required sites, and about the `count` that keep most after tolls.
    pub(super) fn best_sites(&self, earnings: &[Earnings], count: usize) -> Vec<SiteId> {
        let rank = |site: &Earnings| match self.problem.sites[site.site].required {
            true => (f64::INFINITY, site.site),
            false => (self.best_level(site, self.rates).1, site.site),
        };
        let mut ranked: Vec<(f64, SiteId)> = earnings.iter().map(rank).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.into_iter().take(count).map(|site| site.1).collect()
    }

    /// The sites that open at these rates, each with what it keeps.
    fn open(&self, earnings: &[Earnings], rates: Amounts) -> impl Iterator<Item = Opening> {
        earnings.iter().filter_map(move |site| {
            let (level, kept) = self.best_level(site, rates);
            (kept > 0.0 || self.problem.sites[site.site].required)
                .then_some((site.site, level, kept))
        })
    }

    fn best_level(&self, earnings: &Earnings, rates: Amounts) -> (Level, f64) {
        let kept = |(rank, earned): (usize, &f64)| {
            let level = self.problem.level(earnings.site, rank);
            (
                level,
                earned - uses(level).iter().zip(rates).map(|(used, rate)| used * rate).sum::<f64>(),
            )
        };
        let levels = earnings.by_rank.iter().enumerate().map(kept);
        levels
            .reduce(|best, next| if next.1 > best.1 { next } else { best })
            .expect("a site has a level")
    }
}

fn uses(level: Level) -> Amounts {
    [1.0, level.cost as f64, f64::from(level.servers)]
}

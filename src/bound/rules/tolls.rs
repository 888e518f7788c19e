//! The sites' half of the bound under rules: which open with what staff, at given earnings.

use crate::problem::{Level, Problem, SiteId};

/// Halvings in the search for one toll.
const HALVINGS: usize = 8;
/// A toll is first looked for within this share of the last one.
const FIRST_REACH: f64 = 0.02;

/// What a site earns at each of its levels, up to the first that takes all who pay.
pub(super) struct Earnings {
    pub(super) site: SiteId,
    pub(super) by_rank: Vec<f64>,
}

/// Money and servers.
type Amounts = [f64; 2];
/// A site at one level, with what it keeps after tolls, or with how far it is open.
type Opening = (SiteId, Level, f64);

pub(super) struct Tolls<'a> {
    problem: &'a Problem,
    facilities: usize,
    limits: [Option<f64>; 2],
    rates: Amounts,
}

impl<'a> Tolls<'a> {
    pub(super) fn new(problem: &'a Problem, facilities: usize) -> Self {
        let rules = &problem.rules;
        let limits = [rules.budget.map(|sum| sum as f64), rules.total_servers.map(f64::from)];
        Self { problem, facilities, limits, rates: [0.0; 2] }
    }

    /// Moves each toll to where its limit is just kept. Returns a figure that no choice of sites
    /// within the limits can earn more than, and about the best such choice.
    pub(super) fn settle(&mut self, earnings: &[Earnings]) -> (f64, Vec<Opening>) {
        let most = earnings.iter().flat_map(|site| &site.by_rank).fold(1.0, |a: f64, &b| a.max(b));
        let mut mix = [(self.rates, 1.0), (self.rates, 0.0)];
        for kind in 0..self.rates.len() {
            let Some(limit) = self.limits[kind] else { continue };
            let at = |rate| {
                let mut rates = self.rates;
                rates[kind] = rate;
                rates
            };
            let excess = |rate| {
                let open = self.open(earnings, at(rate));
                open.iter().map(|open| uses(open.1)[kind]).sum::<f64>() - limit
            };
            let last = self.rates[kind];
            let reach = FIRST_REACH * if last > 0.0 { last } else { most / limit.max(1.0) };
            let [(low, over), (high, under)] = bracket(excess, last, reach, most);
            let share = if over > 0.0 && under <= 0.0 { under / (under - over) } else { 1.0 };
            mix = [(at(low), share), (at(high), 1.0 - share)];
            self.rates[kind] = if over > 0.0 { high } else { low };
        }
        let paid =
            self.rates.iter().zip(self.limits).map(|(rate, limit)| rate * limit.unwrap_or(0.0));
        let kept: f64 = self.open(earnings, self.rates).iter().map(|open| open.2).sum();
        let openings = mix.into_iter().filter(|part| part.1 > 0.0).flat_map(|(rates, share)| {
            self.open(earnings, rates).into_iter().map(move |(site, level, _)| (site, level, share))
        });
        (paid.sum::<f64>() + kept, openings.collect())
    }

    /// The required sites, and those that keep most after tolls, up to `count` in all.
    pub(super) fn best_sites(&self, earnings: &[Earnings], count: usize) -> Vec<SiteId> {
        self.best(earnings, self.rates, count).iter().map(|open| open.0).collect()
    }

    /// The sites that open at these rates.
    fn open(&self, earnings: &[Earnings], rates: Amounts) -> Vec<Opening> {
        let mut open = self.best(earnings, rates, self.facilities);
        if self.problem.rules.opens_fewer {
            open.retain(|&(site, _, kept)| kept > 0.0 || self.problem.sites[site].required);
        }
        open
    }

    fn best(&self, earnings: &[Earnings], rates: Amounts, count: usize) -> Vec<Opening> {
        let best_level = |earnings: &Earnings| {
            let kept = |(rank, earned): (usize, &f64)| {
                let level = self.problem.level(earnings.site, rank);
                let [money, servers] = uses(level);
                (earnings.site, level, earned - money * rates[0] - servers * rates[1])
            };
            let levels = earnings.by_rank.iter().enumerate().map(kept);
            levels.reduce(|best, next| if next.2 > best.2 { next } else { best })
        };
        let mut all: Vec<Opening> = earnings.iter().filter_map(best_level).collect();
        if count < all.len() {
            let is_required = |open: &Opening| self.problem.sites[open.0].required;
            all.select_nth_unstable_by(count, |a, b| {
                is_required(b).cmp(&is_required(a)).then(b.2.total_cmp(&a.2))
            });
            all.truncate(count);
        }
        all
    }
}

fn uses(level: Level) -> Amounts {
    [level.cost as f64, f64::from(level.servers)]
}

/// Two rates from 0 to about `most`, each with its `excess`, between which that falls to 0 if it
/// does at all. They are looked for round the `last`, at first within `reach`.
fn bracket(excess: impl Fn(f64) -> f64, last: f64, mut reach: f64, most: f64) -> [(f64, f64); 2] {
    let at = |rate: f64| (rate, excess(rate));
    let mut low = at(last);
    let mut high = low;
    while low.0 > 0.0 && low.1 <= 0.0 {
        (high, low, reach) = (low, at((low.0 - reach).max(0.0)), 2.0 * reach);
    }
    while high.0 < most && high.1 > 0.0 {
        (low, high, reach) = (high, at(high.0 + reach), 2.0 * reach);
    }
    for _ in 0..if low.1 > 0.0 && high.1 <= 0.0 { HALVINGS } else { 0 } {
        let middle = at((low.0 + high.0) / 2.0);
        *if middle.1 > 0.0 { &mut low } else { &mut high } = middle;
    }
    [low, high]
}

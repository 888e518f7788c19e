//! What the bound's prices tell the colony: where to start, and which sites to move among.

use rand::RngExt;

use super::Random;
use super::neighbours::Neighbours;
use crate::bound::Prices;
use crate::problem::{Problem, SiteId};

/// However few sites look promising, facilities get this many to choose from, and more for each.
const LEAST_CHOICES: usize = 200;
const CHOICES_A_FACILITY: usize = 10;
/// Times that a thinned shortlist is drawn again round the sites that pay, and how much more gently
/// prices move each time. Gentle prices leave less for the unlisted sites to exploit.
pub(super) const REDRAWS: f64 = 5.0;
pub(super) const SLOWING: f64 = 0.55;
/// A redrawn shortlist takes sites that earn within this share of the last of the best: few while
/// prices settle, and more for the search.
const REDRAW_MARGIN: f64 = 0.05;
const LAST_MARGIN: f64 = 0.1;

#[derive(Clone, Copy)]
pub(super) struct Guide<'a> {
    pub(super) problem: &'a Problem,
    /// The listed sites, in rising order.
    pub(super) sites: &'a [SiteId],
    /// The first plan's sites.
    pub(super) first: &'a [SiteId],
    /// `None` if the bound needed none.
    pub(super) prices: Option<&'a dyn Prices>,
}

impl<'a> Guide<'a> {
    /// For each margin, the sites that earn within that share of `step_size` of the last of the
    /// best. Good plans use few others.
    pub(super) fn neighbourhoods(&self, margins: &[f64], step_size: f64) -> Vec<Neighbours<'a>> {
        let mut sites = self.sites.to_vec();
        let Some(prices) = self.prices else { return vec![Neighbours::among(self.problem, sites)] };
        sites.sort_by(|&a, &b| prices.earnings(b).total_cmp(&prices.earnings(a)));
        let least = LEAST_CHOICES + CHOICES_A_FACILITY * self.first.len();
        let count = |margin: &f64| {
            let earns =
                |&site: &SiteId| prices.earnings(site) >= prices.threshold() - margin * step_size;
            sites.partition_point(earns).max(least).min(sites.len())
        };
        let mut counts: Vec<usize> = margins.iter().map(count).collect();
        counts.dedup();
        let among = |&count: &usize| Neighbours::among(self.problem, sites[..count].to_vec());
        counts.iter().map(among).collect()
    }

    /// Draws optional sites as often as the prices open them, evenly over the map.
    pub(super) fn draw(&self, rng: &mut Random) -> Vec<SiteId> {
        let Some(prices) = self.prices else { return self.first.to_vec() };
        let mut sum: f64 = rng.random();
        let is_drawn = |&site: &SiteId| {
            let before = sum.floor();
            sum += prices.opening(site);
            sum.floor() > before
        };
        let optional = self.sites.iter().filter(|&&site| !self.problem.sites[site].required);
        optional.copied().filter(is_drawn).collect()
    }

    /// For the next shortlist: the sites to keep, and those that earn enough to be wanted.
    pub(super) fn redraw(&self, prices: &dyn Prices, is_last: bool) -> (Vec<SiteId>, Vec<SiteId>) {
        let mut keep = self.first.to_vec();
        keep.extend(self.sites.iter().filter(|&&site| prices.opening(site) > 0.0));
        let least = prices.threshold() * (1.0 - if is_last { LAST_MARGIN } else { REDRAW_MARGIN });
        (keep, self.problem.sites.ids().filter(|&site| prices.earnings(site) >= least).collect())
    }
}

//! The sites' half of a Lagrangian bound: how far each is open, at the points' present prices.

use super::work;
use crate::problem::{Problem, SiteId, Table};

/// Steps between looks at every listed site. Those between use only the sites in contention.
pub(super) const STEPS_A_ROUND: usize = 10;
/// A site contends if it earns this share of the threshold. Fewer are quicker, and miss newcomers.
const CONTENDS: f64 = 0.95;
/// Added to the count of contenders that damps a price's steps, so that lonely points stay steady.
pub(super) const DAMPING: f64 = 5.0;
/// Trials of the toll, and how nearly the openings must add up.
const TOLL_TRIALS: usize = 40;
const TOLL_TOLERANCE: f64 = 1e-4;

/// What a bound's prices say about where facilities belong.
pub(crate) trait Prices: Sync {
    /// How far `site` is open, from 0 to 1.
    fn opening(&self, site: SiteId) -> f64;
    /// What `site` earned when it was last looked at, or more.
    fn earnings(&self, site: SiteId) -> f64;
    /// What the last of the best sites earns.
    fn threshold(&self) -> f64;

    /// Those of `sites` that are open, or soon may be.
    fn contenders(&self, problem: &Problem, sites: &[SiteId]) -> Vec<SiteId> {
        let contends = |&site: &SiteId| {
            self.opening(site) > 0.0
                || problem.sites[site].required
                || self.earnings(site) >= CONTENDS * self.threshold()
        };
        sites.iter().copied().filter(contends).collect()
    }
}

pub(super) struct Openings<'a> {
    problem: &'a Problem,
    /// The facilities that are not required.
    free: usize,
    pub(super) of: Table<SiteId, f64>,
    pub(super) threshold: f64,
}

impl<'a> Openings<'a> {
    pub(super) fn new(problem: &'a Problem, facilities: usize) -> Self {
        let of = problem.sites.iter().map(|site| f64::from(site.required)).collect();
        Self { problem, free: facilities - problem.required.len(), of, threshold: 0.0 }
    }

    /// Opens each site by what it earns over a toll, set so that the openings add up. `earns` gives
    /// a site's earnings, and how much of them opens it whole. Returns the work.
    pub(super) fn step(&mut self, sites: &[SiteId], earns: impl Fn(SiteId) -> (f64, f64)) -> usize {
        let optional = sites.iter().filter(|&&site| !self.problem.sites[site].required);
        let line = |&site: &SiteId| {
            let (earnings, size) = earns(site);
            let rate = 1.0 / size;
            (site, self.of[site] + rate * earnings, rate)
        };
        let lines: Vec<(SiteId, f64, f64)> = optional.map(line).collect();
        let opening = |&(_, start, rate): &(SiteId, f64, f64), toll: f64| {
            (start - rate * toll).clamp(0.0, 1.0)
        };
        let (mut low, mut high) =
            (0.0, lines.iter().map(|line| line.1 / line.2).fold(0.0, f64::max));
        let (mut toll, mut work) = (self.threshold.min(high), 0);
        for _ in 0..TOLL_TRIALS {
            let (mut excess, mut slope) = (-(self.free as f64), 0.0);
            for line in &lines {
                let open = opening(line, toll);
                excess += open;
                slope += if 0.0 < open && open < 1.0 { line.2 } else { 0.0 };
            }
            work += work::TOLL_SITE * lines.len();
            if excess.abs() < TOLL_TOLERANCE || (excess < 0.0 && toll == 0.0) {
                break;
            }
            *if excess > 0.0 { &mut low } else { &mut high } = toll;
            let newton = (toll + excess / slope).max(0.0);
            toll = if low <= newton && newton < high { newton } else { (low + high) / 2.0 };
        }
        self.threshold = toll;
        lines.iter().for_each(|line| self.of[line.0] = opening(line, toll));
        work
    }

    /// What the required sites and the best others of `sites` earn together.
    pub(super) fn best_earnings(&self, sites: &[SiteId], earnings: impl Fn(SiteId) -> f64) -> f64 {
        let required: f64 = self.problem.required.iter().map(|&site| earnings(site)).sum();
        let optional = sites.iter().filter(|&&site| !self.problem.sites[site].required);
        let mut others: Vec<f64> = optional.map(|&site| earnings(site)).collect();
        if self.free < others.len() {
            others.select_nth_unstable_by(self.free, |a, b| b.total_cmp(a));
            others.truncate(self.free);
        }
        required + others.iter().sum::<f64>()
    }
}

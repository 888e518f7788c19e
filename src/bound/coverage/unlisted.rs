//! The bound over all sites, for a problem too large to list their points.
//!
//! For any cutoff c, a site earns at most c times its limit plus what its points offer above c.
//! With running totals for a few cutoffs, that costs only the rim of the site's range.

use rayon::prelude::*;

use super::CoverageRelaxation;
use crate::bound::Prices;
use crate::bound::knapsack::Load;
use crate::clock::Clock;
use crate::problem::{SiteId, Units};

const CUTOFFS: usize = 6;
/// A site that earns less than this share of the threshold keeps its rough figure.
const FAR_BEHIND: f64 = 0.8;
/// Pairs looked at to make the highest figures exact. More tightens the bound a little.
const MOST_PAIRS: usize = 60_000_000;

impl CoverageRelaxation<'_> {
    /// The sites that there is no time for keep a looser figure.
    pub(crate) fn bound_over_all(&mut self, clock: Clock) -> Units {
        let problem = self.problem;
        let sites: Vec<SiteId> = problem.sites.ids().collect();
        self.estimate_all(&sites, clock);

        let floor = FAR_BEHIND * self.threshold();
        let mut doubtful = sites.clone();
        doubtful.retain(|&site| problem.binds(site) && self.earnings(site) > floor);
        doubtful.par_sort_by(|&a, &b| self.earnings(b).total_cmp(&self.earnings(a)));
        let mut pairs = 0;
        doubtful.retain(|&site| {
            pairs += problem.in_range[site].points;
            pairs <= MOST_PAIRS
        });
        doubtful.par_sort_unstable();
        let exact = |(points, scratch): &mut (Vec<_>, Vec<_>), &site: &SiteId| {
            if clock.is_up() {
                return self.loads[site];
            }
            problem.servable(site, &problem.trips, points);
            Load::best(problem, site, points, &self.offers, scratch)
        };
        let loads: Vec<Load> = doubtful.par_iter().map_init(Default::default, exact).collect();
        doubtful.iter().zip(loads).for_each(|(&site, load)| self.loads[site] = load);
        self.bound(&sites)
    }

    fn estimate_all(&mut self, sites: &[SiteId], clock: Clock) {
        let (problem, cutoffs) = (self.problem, self.usual_cutoffs());
        let mut totals = [0.0; CUTOFFS];
        let mut before = vec![totals];
        for offer in self.offers.iter() {
            for (total, cutoff) in totals.iter_mut().zip(cutoffs) {
                *total += offer.demand * (offer.margin - cutoff).max(0.0);
            }
            before.push(totals);
        }
        // Each addition to a running total may round by this much.
        let rounding = f64::EPSILON * totals[0];
        let floor = FAR_BEHIND * self.threshold();
        self.loads.par_iter_mut().zip(sites).for_each(|(load, &site)| {
            load.earnings = problem.limit(site) as f64;
            if load.earnings <= floor || clock.is_up() {
                return;
            }
            let mut sums = cutoffs.map(|cutoff| cutoff * load.earnings);
            problem.trips.for_each_run(site, |run| {
                let (start, end) = (&before[run.start], &before[run.end]);
                sums.iter_mut().enumerate().for_each(|(at, sum)| *sum += end[at] - start[at]);
            });
            let least = sums.into_iter().fold(load.earnings, f64::min);
            load.earnings = least + 2.0 * rounding * problem.in_range[site].points as f64;
        });
    }

    /// 0, and quantiles of the cutoffs of the sites that earn well.
    fn usual_cutoffs(&self) -> [f64; CUTOFFS] {
        let rich = self.loads.iter().filter(|load| load.earnings > FAR_BEHIND * self.threshold());
        let mut cutoffs: Vec<f64> = rich.map(|load| load.cutoff).filter(|&c| c > 0.0).collect();
        cutoffs.sort_unstable_by(f64::total_cmp);
        std::array::from_fn(|at| match at {
            0 => 0.0,
            _ => cutoffs
                .get(cutoffs.len() * (2 * at - 1) / (2 * CUTOFFS - 2))
                .copied()
                .unwrap_or(1.0),
        })
    }
}

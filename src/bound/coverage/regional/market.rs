//! The prices while they move: the points' margins, and the threshold that all regions share.

use std::array::from_fn;

use rayon::prelude::*;

use super::RegionalPrices;
use super::blocks::{LANES, Lanes, MOST_BLOCKS, Shared, unit};
use super::region::Terms;
use super::waves::Waves;
use crate::bound::coverage::SAFETY;
use crate::clock::Clock;
use crate::problem::{Problem, SiteId, Units};

/// Pairs that are listed at most, at under a byte each.
const MOST_PAIRS: usize = 500_000_000;
/// A site is listed if it could earn this share of the threshold, which may yet fall.
const LISTED_FROM: f64 = 0.85;
/// Serving a point once more lowers its margin by this share of the first one. More settles the
/// weights sooner, and the margins later.
const STIFFNESS: f32 = 0.7;
/// The share of the way that prices go, at each step, to where the weights would have them. More
/// gets near the least bound sooner, and then shakes about it.
const PACE: f64 = 0.1;
/// The same two for the threshold. All regions feel it a step late, so a stiffer one would swing.
const THRESHOLD_STIFFNESS: f64 = 0.12;
const THRESHOLD_PACE: f64 = 0.9;
/// Steps between looks at every listed site.
const STEPS_A_ROUND: usize = 10;

pub(super) fn can_list(problem: &Problem, threshold: f64) -> bool {
    pairs(problem, threshold) <= MOST_PAIRS && problem.points.len() <= MOST_BLOCKS * LANES
}

/// Those of the sites that could earn about `threshold`.
pub(super) fn pairs(problem: &Problem, threshold: f64) -> usize {
    worth_listing(problem, threshold).map(|site| problem.in_range[site].points).sum()
}

fn worth_listing(problem: &Problem, threshold: f64) -> impl Iterator<Item = SiteId> {
    let is_worth = move |&site: &SiteId| {
        problem.limit(site) as f64 > LISTED_FROM * threshold || problem.sites[site].required
    };
    problem.sites.ids().filter(is_worth)
}

pub(super) struct Market<'a> {
    problem: &'a Problem,
    /// The facilities that are not required, and how many of them the loads' weights come to.
    free: usize,
    opened: f64,
    waves: Waves,
    /// The largest limit of a site that is not listed, or 0.
    most_unlisted: f64,
    /// The settled margins, and those that the loads see, which may lie outside 0 and 1.
    margins: Vec<Lanes>,
    asking: Vec<Shared>,
    threshold: f64,
    first_threshold: f64,
    /// The last two.
    bounds: [Units; 2],
}

impl<'a> Market<'a> {
    /// At first no site earns more than `threshold`. `None` if the clock is up before then.
    pub(super) fn new(
        problem: &'a Problem,
        facilities: usize,
        threshold: f64,
        clock: Clock,
    ) -> Option<Self> {
        let lanes =
            |units: &[Units]| from_fn(|at| units.get(at).map_or(0.0, |&units| units as f32));
        let demand: Vec<Lanes> = problem.demand.par_chunks(LANES).map(lanes).collect();
        let mut waves = Waves::new(
            problem,
            &Vec::from_iter(worth_listing(problem, threshold)),
            &demand,
            clock,
        )?;
        let asking: Vec<Shared> = demand.iter().map(|_| Shared::new(&[1.0; LANES])).collect();
        waves.work(&asking, |region, margins| region.cap(margins, threshold as f32));
        waves.work(&asking, |region, margins| {
            region.stiffness = margins.iter().map(|own| own.map(|own| STIFFNESS * own)).collect();
        });
        // Nobody is served yet, so each point asks for more than its margin.
        let margins: Vec<Lanes> = asking.iter().map(Shared::get).collect();
        for (asking, margins) in asking.iter().zip(&margins) {
            asking.set(&margins.map(|margin| margin * (1.0 + STIFFNESS)));
        }
        let limits = problem.sites.ids().map(|site| problem.limit(site) as f64);
        let unlisted = limits.filter(|&limit| limit <= LISTED_FROM * threshold);
        let free = facilities - problem.required.len();
        Some(Self {
            problem,
            free,
            opened: free as f64,
            waves,
            most_unlisted: unlisted.fold(0.0, f64::max),
            margins,
            asking,
            threshold,
            first_threshold: threshold,
            bounds: [Units::MAX; 2],
        })
    }

    /// Whether the threshold has fallen so far that a site which is not listed could pay.
    pub(super) fn lacks_sites(&self) -> bool {
        self.threshold < self.most_unlisted
    }

    /// Whether the last bound was lower than the one before by less than this `share`.
    pub(super) fn has_stalled(&self, share: f64) -> bool {
        self.bounds[1] as f64 > self.bounds[0] as f64 * (1.0 - share)
    }

    fn terms(&self, threshold: f64) -> Terms {
        let rent_stiffness = STIFFNESS * self.first_threshold as f32;
        Terms { threshold: threshold as f32, rent_stiffness }
    }

    /// A `pace` below 1 moves the prices more gently.
    pub(super) fn round(&mut self, pace: f64) {
        let pace = (pace * PACE) as f32;
        for step in 0..STEPS_A_ROUND {
            let excess = (self.opened / self.free as f64 - 1.0).min(1.0);
            let push = THRESHOLD_STIFFNESS * self.first_threshold * excess;
            let terms = self.terms((self.threshold + push).max(0.0));
            self.threshold = (self.threshold + THRESHOLD_PACE * push).max(0.0);
            let opened = self.waves.work(&self.asking, |region, margins| {
                if step == 0 {
                    region.add_loads(margins, terms);
                }
                region.weigh_loads(margins, terms, pace)
            });
            self.opened = opened.iter().sum();
            let blocks = self.margins.par_iter_mut().zip(&self.asking).with_min_len(1_024);
            blocks.for_each(|(margins, shared)| {
                let (asking, old) = (shared.get(), *margins);
                *margins = from_fn(|at| unit(old[at] + pace * (asking[at] - old[at])));
                shared.set(&from_fn(|at| asking[at] + (margins[at] - old[at])));
            });
        }
    }

    /// The bound that the settled margins give. `prices` learns how each site stands at them.
    pub(super) fn bound(&mut self, prices: &mut RegionalPrices) -> Units {
        let terms = self.terms(self.threshold);
        let margins: Vec<Shared> = self.margins.par_iter().map(Shared::new).collect();
        self.waves.work(&margins, |region, margins| region.appraise(margins, terms));
        prices.threshold = self.threshold;
        for listed in self.waves.regions().flat_map(|region| &region.listed) {
            prices.openings[listed.site] = listed.opening;
            prices.earnings[listed.site] = listed.earnings;
        }
        let plain = self.figure(&margins);
        self.waves.work(&margins, |region, margins| region.level(margins, terms));
        self.bounds = [self.bounds[1], plain.min(self.figure(&margins))];
        self.bounds[1]
    }

    /// The prices, and what the required sites and the best others earn.
    fn figure(&self, margins: &[Shared]) -> Units {
        let problem = self.problem;
        let paid = |(demand, margins): (&[Units], &Shared)| -> f64 {
            let prices = margins.get().map(|margin| 1.0 - f64::from(margin));
            demand.iter().zip(prices).map(|(&units, price)| units as f64 * price).sum()
        };
        let paid: f64 = problem.demand.chunks(LANES).zip(margins).map(paid).sum();
        let (mut required, mut others) = (0.0, Vec::new());
        for listed in self.waves.regions().flat_map(|region| &region.listed) {
            match problem.sites[listed.site].required {
                true => required += f64::from(listed.earnings),
                false => others.push(f64::from(listed.earnings)),
            }
        }
        others.extend(std::iter::repeat_n(self.most_unlisted, self.free));
        others.select_nth_unstable_by(self.free - 1, |a, b| b.total_cmp(a));
        ((paid + required + others[..self.free].iter().sum::<f64>()) * SAFETY) as Units
    }
}

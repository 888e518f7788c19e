//! The Lagrangian bound where money and servers are limited too.
//!
//! Each point pays a price, at most what it costs unserved or at its horizon. Each site earns, at
//! each level of staff, the best fractional knapsack of prices less costs, and pays tolls on its cost
//! and on its servers. Whatever the prices and tolls,
//!
//! ```text
//! cost >= sum of prices - tolls on all that there is - what the best p sites keep after tolls.
//! ```
//!
//! Choice and spacing are left out, and a least load only rules out sites that could never meet it. The prices follow the
//! volume algorithm (Barahona and Anbil, 2000).

mod tolls;

use rayon::prelude::*;

use super::Bounds;
use crate::clock::Clock;
use crate::problem::{
    Costs, PointId, Problem, RankedPair, Shortlist, SiteId, Solution, Table, Units,
};
use tolls::{Earnings, Tolls};

/// Pairs looked at in all, and steps at most. More tightens the bound of large problems only.
const MOST_WORK: f64 = 1.5e8;
const MOST_STEPS: usize = 800;
/// Steps between looks at every site. Those between see only the contenders, and each look
/// adds so many for each facility.
const STEPS_A_ROUND: usize = 20;
const NEWCOMERS: usize = 3;
/// A first price for a trip is these shares of the mean trip and of the point's own.
const FIRST_PRICE: (f64, f64) = (0.6, 0.9);
/// The weight of the newest step in the direction.
const NEWEST: f64 = 0.1;
/// The pace at first and at least, and its factors after a step that gains and one that does not.
const PACE: (f64, f64) = (0.3, 1e-3);
const QUICKER: f64 = 1.15;
const SLOWER: f64 = 0.96;
/// Covers the rounding in sums of floats, as a share of the sum of prices.
const SAFETY: f64 = 1e-9;

/// `plan` keeps the rules, and no plan serves more than `served`.
pub(crate) fn bound_under_rules(
    costs: &Costs,
    list: &Shortlist<RankedPair>,
    facilities: usize,
    plan: &Solution,
    served: Units,
    effort: f64,
    clock: Clock,
) -> Bounds {
    let (problem, rules) = (costs.problem, &costs.problem.rules);
    let may_tighten = rules.limit_means() || rules.min_load > 0;
    let is_needless = problem.counts_heads() && (!may_tighten || plan.served() == served);
    if is_needless || !list.is_whole || plan.sites.is_empty() {
        return Bounds { served, objective: None };
    }
    let mut relaxation = Relaxation::new(costs, list, facilities, plan);
    let least = relaxation.ascend(&plan.sites, costs.cost(problem.value(plan)), effort, clock);
    let value = costs.value_of(least.max(0.0));
    match problem.counts_heads() {
        true => Bounds { served: served.min(problem.scale.floor(value)), objective: None },
        false => Bounds { served, objective: Some(value) },
    }
}

struct Relaxation<'a> {
    problem: &'a Problem,
    list: &'a Shortlist<RankedPair>,
    facilities: usize,
    ceilings: Table<PointId, f64>,
    /// About how large each point's price is.
    sizes: Table<PointId, f64>,
    /// Where demand served comes first, what the plan's unserved demand costs at the ceilings.
    forgiven: f64,
    tolls: Tolls<'a>,
    work: usize,
}

impl<'a> Relaxation<'a> {
    fn new(
        costs: &'a Costs,
        list: &'a Shortlist<RankedPair>,
        facilities: usize,
        plan: &Solution,
    ) -> Self {
        let problem = costs.problem;
        let (is_about_trips, unserved) =
            (problem.objective.is_about_trips(), problem.total_demand - plan.served());
        let trip = problem.travel(plan).max(f64::MIN_POSITIVE) * costs.multiplier;
        let a_unit = match unserved {
            0 => f64::INFINITY,
            _ => {
                costs.longest * costs.multiplier * costs.total_weight()
                    / problem.total_demand as f64
            }
        };
        let ceiling = |point: PointId| {
            let unserved = match problem.demand[point] {
                0 if is_about_trips => 0.0,
                units if is_about_trips => a_unit * units as f64,
                _ => costs.unserved[point] as f64,
            };
            costs.past_horizon(point).map_or(unserved, |cost| unserved.min(cost as f64))
        };
        let ceilings: Table<PointId, f64> = problem.points.ids().map(ceiling).collect();
        let mut lengths = Table::filled(0.0, problem.points.len());
        for share in &plan.shares {
            lengths[share.point] = problem
                .trips
                .rough_distance(share.point, plan.sites[share.facility])
                .unwrap_or(0.0);
        }
        let size = |point: PointId| match is_about_trips {
            true => {
                let usual = FIRST_PRICE.0 * trip / costs.total_weight()
                    + FIRST_PRICE.1 * lengths[point] * costs.multiplier;
                ceilings[point].min(usual * problem.points[point].weight)
            }
            false => ceilings[point] / 2.0,
        };
        let sizes = problem.points.ids().map(size).collect();
        let forgiven = if is_about_trips && unserved > 0 { a_unit * unserved as f64 } else { 0.0 };
        let tolls = Tolls::new(problem, facilities);
        Self { problem, list, facilities, ceilings, sizes, forgiven, tolls, work: 0 }
    }

    /// The best bound found on the cost, where a plan on the `known` sites has this `target` cost.
    fn ascend(&mut self, known: &[SiteId], target: f64, effort: f64, clock: Clock) -> f64 {
        let (mut prices, mut best_prices) = (self.sizes.clone(), self.sizes.clone());
        let mut contenders = known.to_vec();
        let (mut bound, mut pace) = (f64::NEG_INFINITY, PACE.0);
        let mut direction = None;
        for round in 0.. {
            let (mut best, slack, earnings) = self.evaluate(&prices, &self.list.sites);
            // Prices that fit only the contenders are dropped, and the sites that beat them join.
            if best > bound {
                (bound, best_prices) = (best, prices.clone());
            } else {
                (best, prices, pace) = (bound, best_prices.clone(), pace * SLOWER);
            }
            let is_spent =
                self.work as f64 > MOST_WORK * effort || round * STEPS_A_ROUND >= MOST_STEPS;
            if is_spent || pace < PACE.1 || bound >= target || clock.is_up() {
                break;
            }
            contenders.extend(self.tolls.best_sites(&earnings, NEWCOMERS * self.facilities));
            contenders.sort_unstable();
            contenders.dedup();
            let direction: &mut Table<PointId, f64> = direction.get_or_insert(slack);
            for _ in 0..STEPS_A_ROUND {
                let can_move = |point: PointId| match direction[point] > 0.0 {
                    true => prices[point] < self.ceilings[point],
                    false => prices[point] > 0.0,
                };
                let moving = prices.ids().filter(|&point| can_move(point));
                let norm: f64 =
                    moving.map(|point| self.sizes[point] * direction[point].powi(2)).sum();
                let step = (pace * (target - best).max(SAFETY * target) / norm).min(1.0);
                let moved = |point: PointId| {
                    (prices[point] + step * self.sizes[point] * direction[point])
                        .clamp(0.0, self.ceilings[point])
                };
                let trial: Table<PointId, f64> = prices.ids().map(moved).collect();
                let (value, slack, _) = self.evaluate(&trial, &contenders);
                direction
                    .iter_mut()
                    .zip(slack.iter())
                    .for_each(|(old, new)| *old += NEWEST * (new - *old));
                pace = (pace * if value > best { QUICKER } else { SLOWER }).min(2.0);
                if value > best {
                    (best, prices) = (value, trial);
                }
            }
        }
        bound
    }

    /// The bound if only `sites` may open, how far each point is from being served once, and what
    /// the sites earn.
    fn evaluate(
        &mut self,
        prices: &Table<PointId, f64>,
        sites: &[SiteId],
    ) -> (f64, Table<PointId, f64>, Vec<Earnings>) {
        let problem = self.problem;
        let earn = |offers: &mut Vec<_>, &site: &SiteId| {
            self.offers(site, prices, offers);
            let (mut by_rank, mut taken, mut load, mut sum) = (Vec::new(), 0, 0, 0.0);
            while by_rank.len() < problem.ranks(site)
                && (by_rank.is_empty() || taken < offers.len())
            {
                let capacity = problem.level(site, by_rank.len()).capacity;
                while let Some(&(point, margin)) = offers.get(taken)
                    && load + problem.demand[point] <= capacity
                {
                    (taken, load, sum) = (taken + 1, load + problem.demand[point], sum + margin);
                }
                let part = |&(point, margin): &(PointId, f64)| {
                    margin * problem.fraction(point, capacity - load)
                };
                by_rank.push(sum + offers.get(taken).map_or(0.0, part));
            }
            Earnings { site, by_rank }
        };
        let earnings: Vec<Earnings> =
            sites.par_iter().with_min_len(256).map_init(Vec::new, earn).collect();
        self.work +=
            prices.len() + sites.iter().map(|&site| self.list.points(site).len()).sum::<usize>();
        let (most, openings) = self.tolls.settle(&earnings);
        let (mut slack, mut offers) = (Table::filled(1.0, prices.len()), Vec::new());
        for (site, level, opening) in openings {
            self.offers(site, prices, &mut offers);
            let mut room = level.capacity;
            for &(point, _) in &offers {
                let units = problem.demand[point].min(room);
                slack[point] -= opening * problem.fraction(point, units);
                room -= units;
            }
        }
        let sum: f64 = prices.iter().sum();
        (sum - most - self.forgiven - SAFETY * (sum + most.abs()), slack, earnings)
    }

    /// The points that pay more than they cost at `site`; where it can fill, the best for their
    /// size first.
    fn offers(&self, site: SiteId, prices: &Table<PointId, f64>, offers: &mut Vec<(PointId, f64)>) {
        let problem = self.problem;
        let margins = self
            .list
            .points(site)
            .iter()
            .map(|pair| (pair.point, prices[pair.point] - f64::from(pair.cost)));
        offers.clear();
        offers.extend(margins.filter(|&(point, margin)| margin > 0.0 && problem.fits(site, point)));
        if offers.iter().map(|offer| problem.demand[offer.0]).sum::<Units>()
            > problem.level(site, 0).capacity
        {
            let density = |&(point, margin): &(PointId, f64)| margin / problem.demand[point] as f64;
            offers.sort_unstable_by(|a, b| density(b).total_cmp(&density(a)).then(a.0.cmp(&b.0)));
        }
    }
}

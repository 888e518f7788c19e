//! The rounds of the search in regions. Each cuts the plan another way, improves every region, and
//! moves facilities to where they serve more.

use rand::{RngExt, SeedableRng};

use super::cut::{Cut, Size, join};
use super::first_plan::first_plan;
use super::improve::{Round, improve as improve_region};
use super::offers::{Offer, choose};
use super::{BOUND_SHARE, LEAST_WORTH};
use crate::bound::{Prices, RegionalPrices};
use crate::problem::{Problem, SiteId, Solution};
use crate::search::guide::Guide;
use crate::search::{Random, Request, Standing};

/// Rounds take these in turn. Facilities that are several radii apart gain nothing from sharing a
/// region, but for the places between them, which would otherwise be cut in two every time.
const SIZES: [Size; 3] = [
    Size { facilities: 16, radii: 3.5 },
    Size { facilities: 16, radii: 3.5 },
    Size { facilities: 12, radii: f64::INFINITY },
];
/// Facilities move among the sites that earn within these shares of a step's size of the
/// threshold, in turn. Narrow margins find good plans sooner, wide ones the best.
const MARGINS: [f64; 2] = [0.04, 0.1];
/// For each facility, a round draws at most so many of those sites, and there are at least so many
/// to draw from. More take longer to list.
const MOST_CHOICES: f64 = 80.0;
const LEAST_CHOICES: usize = 10;
/// It draws fewer past this many pairs, so that a region fits in memory even if it has them all.
const MOST_PAIRS: f64 = 40e6;
/// A site that the prices open this far is always among the choices.
const FAVOURED: f64 = 0.05;
/// The first round anneals for this share of the usual time, and later ones double up to it, so
/// that a short time limit still reaches every region.
const FIRST_EFFORT: f64 = 0.25;
/// The work of a search that goes on gaining, unless a time limit or a patience is given.
const BUDGET: f64 = 8e9;
const BUDGET_A_POINT: f64 = 1.6e4;
/// The work of a round for each point, however little its regions do.
const CUT_WORK: f64 = 50.0;
/// Rounds that end the search, if each gains less than this share and they take this much work.
const PATIENCE: f64 = 8.0;
const LEAST_GAIN: f64 = 1e-5;
const IDLE_WORK: f64 = 1e9;

/// A plan no worse than `first`. `threshold` stands in for that of the prices, if there are none.
pub(super) fn improve(
    problem: &Problem,
    request: &Request,
    prices: Option<&RegionalPrices>,
    threshold: f64,
    first: Solution,
) -> Solution {
    let Request { facilities, clock, bound, .. } = *request;
    let is_over = |plan: &Solution| plan.served() >= request.goal(bound) || clock.is_up();
    if is_over(&first) {
        return first;
    }
    let mut rng = Random::seed_from_u64(request.seed);
    let threshold = prices.map_or(threshold, Prices::threshold);
    let load = first.served() as f64 / facilities as f64;
    let step_size = (load * threshold.max(LEAST_WORTH * load)).sqrt();
    let promising = MARGINS
        .map(|margin| promising(problem, prices, threshold - margin * step_size, facilities));
    let mut plan = match prices.filter(|_| request.start.is_none()) {
        Some(prices) => {
            let sites = &Vec::from_iter(problem.sites.ids());
            let guide = Guide { problem, sites, first: &[], prices: Some(prices) };
            first_plan(problem, facilities, &guide.draw(&mut rng)).0
        }
        None => first.clone(),
    };

    let (patience, idle_work, budget, least_gain) = match request.patience {
        Some(given) => (given as f64, 0.0, f64::INFINITY, 0.0),
        None => {
            let budget = BUDGET + BUDGET_A_POINT * problem.points.len() as f64;
            let effort = request.effort;
            (PATIENCE * effort, IDLE_WORK * effort, budget * effort, LEAST_GAIN)
        }
    };
    let mut round = Round { threshold, step_size, effort: FIRST_EFFORT, clock };
    let (mut spent, mut stalled, mut gained_at) = (0.0, 0.0, 0.0);
    for number in 0.. {
        let mut choices = promising[number % promising.len()].clone();
        let pairs: usize = choices.iter().map(|&site| problem.in_range[site].points).sum();
        let odds = MOST_CHOICES * facilities as f64 / choices.len() as f64;
        let odds = odds.min(MOST_PAIRS / pairs as f64).min(1.0);
        let is_favoured = |site| prices.is_some_and(|prices| prices.opening(site) > FAVOURED);
        choices.retain(|&site| is_favoured(site) || rng.random_bool(odds));
        let size = SIZES[number % SIZES.len()];
        let cut = Cut::new(problem, &plan, &choices, size, &mut rng);
        let offers = cut.work(
            &mut rng,
            || clock.is_up(),
            Offer::only,
            |part, rng| improve_region(&part, round, rng),
        );
        spent += offers.iter().map(|offer| offer.work as f64).sum::<f64>();
        spent += CUT_WORK * problem.points.len() as f64;

        let before = plan.served() as f64;
        let (plans, worth) = choose(offers);
        plan = join(plans);
        round.threshold = worth.unwrap_or(round.threshold);
        round.effort = (2.0 * round.effort).min(1.0);
        let has_gained = plan.served() as f64 > before * (1.0 + least_gain);
        (stalled, gained_at) = if has_gained { (0.0, spent) } else { (stalled + 1.0, gained_at) };
        let idle = f64::min(stalled / patience, (spent - gained_at) / idle_work);
        let done = idle.max(spent / budget).min(1.0);
        let standing = Standing::serving(plan.served().max(first.served()), bound);
        (request.report)(BOUND_SHARE + (1.0 - BOUND_SHARE) * done, standing);
        if is_over(&plan) || (done >= 1.0 && !request.fills_time) {
            break;
        }
    }
    if plan.served() > first.served() { plan } else { first }
}

/// The sites that earn at `least` so much, or the best few for each facility, in rising order.
fn promising(
    problem: &Problem,
    prices: Option<&RegionalPrices>,
    least: f64,
    facilities: usize,
) -> Vec<SiteId> {
    let earnings = |site| prices.map_or(problem.limit(site) as f64, |prices| prices.earnings(site));
    let mut sites: Vec<SiteId> =
        problem.sites.ids().filter(|&site| earnings(site) >= least).collect();
    let count = (LEAST_CHOICES * facilities).min(problem.sites.len());
    if sites.len() < count {
        sites = problem.sites.ids().collect();
        sites.select_nth_unstable_by(count - 1, |&a, &b| earnings(b).total_cmp(&earnings(a)));
        sites.truncate(count);
        sites.sort_unstable();
    }
    sites
}

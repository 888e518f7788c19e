//! What all food sources of one search share: the listed trips, and what demand is worth.

use super::choosers::{Catchment, Crowd};
use super::terms::Terms;
use crate::problem::{
    Costs, Horizons, Id, Money, Objective, PointId, Problem, RankedPair, Shortlist, SiteId,
    Solution, Table, Units,
};
use crate::search::Request;
use crate::search::objectives::first_plan;

/// Pairs kept at once. More lets the search see more sites of a huge problem, at 12 bytes each.
const MOST_PAIRS: usize = 4_000_000;
/// Past so many pairs, a point's trips are listed only up to this nearest facility of a first plan.
const PAIRS_WITHOUT_HORIZONS: usize = 200_000;
const HORIZON_RANK: usize = 8;
/// To be sent past the nearest facility costs about this share of a trip; or of those who come.
const DETOUR: f64 = 0.5;
const ATTENDANCE_DETOUR: f64 = 0.15;
/// The demand that full facilities turn away is worth this share of the average.
const TURNED_AWAY: f64 = 0.7;

/// Whole points are likely to meet a least load if a flow passes it by this share of a point.
const MARGIN: f64 = 0.15;

pub(super) struct Setting<'a> {
    pub(super) problem: &'a Problem,
    pub(super) facilities: usize,
    pub(super) costs: Costs<'a>,
    pub(super) list: Shortlist<RankedPair>,
    /// The same trips for a flow, where people are sent and loads are limited.
    pub(super) servable: Option<Shortlist>,
    pub(super) points: Table<PointId, Crowd>,
    /// What a unit of demand is worth on average; or costs, where the objective is about trips.
    pub(super) unit_worth: f64,
    /// `Catchment::fetching` for each site; empty where it is 0 for all.
    fetching: Vec<f64>,
    /// What a flow must bring beyond a least load.
    margin: Units,
}

impl<'a> Setting<'a> {
    pub(super) fn new(problem: &'a Problem, request: &Request) -> Self {
        let (facilities, points) = (request.facilities, problem.points.len());
        let first = (problem.objective != Objective::Coverage).then(|| {
            let facilities = likely_count(problem, facilities);
            first_plan(problem, &Request { facilities, start: None, ..*request })
        });
        let could_open = |&site: &SiteId| problem.limit(site) >= problem.min_load(site);
        let all: Vec<SiteId> = problem.sites.ids().filter(could_open).collect();
        let lengths = match first.as_ref().filter(|_| pairs(problem) > PAIRS_WITHOUT_HORIZONS) {
            Some(first) => {
                let shortest = problem.trips.shortest(points, &first.sites, HORIZON_RANK);
                shortest
                    .chunks(HORIZON_RANK)
                    .map(|own| Horizons::past(own[HORIZON_RANK - 1].0))
                    .collect()
            }
            None => Table::filled(f64::INFINITY, points),
        };
        let costs = Costs::new(problem, lengths);
        let merit = |site| problem.limit(site) as f64 / problem.level(site, 0).cost.max(1) as f64;
        let stride = costs.horizons.estimate_pairs(&all).min(pairs(problem)).div_ceil(MOST_PAIRS);
        let mut keep = request.start.map_or(Vec::new(), |start| start.sites.to_vec());
        if problem.rules.stated.spacing.is_some() && !problem.rules.opens_fewer {
            keep.extend(super::spread(problem, facilities));
        }
        keep.extend(all.iter().min_by_key(|&&site| problem.level(site, 0).cost));
        if all.is_empty() {
            keep.push(SiteId::new(0));
        }
        let mut list =
            costs.ranked_shortlist(problem.thinned(facilities, &keep, &all, stride, merit));
        list.is_whole = stride <= 1;

        let is_sent =
            !problem.rules.nearest && (problem.capacity_binds || problem.rules.min_load > 0);
        let servable = is_sent.then(|| {
            Shortlist::with_lists(problem, list.sites.clone(), |site, points| {
                let listed = list.points(site).iter().map(|pair| pair.point);
                points.extend(listed.filter(|&point| problem.could_take(site, point)));
            })
        });
        let is_about_trips = problem.objective.is_about_trips();
        let alone = |(point, &load): (PointId, _)| Crowd {
            load,
            saving: if is_about_trips && load > 0 { 0 } else { costs.unserved[point] },
        };
        let points = problem.demand.entries().map(alone).collect();
        let a_unit = match &first {
            Some(first) if is_about_trips => typical_trip(problem, first, &costs),
            _ => costs.total_weight() / problem.total_demand.max(1) as f64,
        };
        let unit_worth =
            Some(a_unit * costs.multiplier).filter(|&worth| worth > 0.0).unwrap_or(1.0);
        let fetches = is_sent && problem.rules.min_load > 0 && first.is_some();
        let fetching = problem
            .sites
            .ids()
            .filter(|_| fetches)
            .map(|site| fetching(problem, &list, site))
            .collect();
        let mean_point = problem.total_demand as f64 / problem.points.len() as f64;
        let margin = if problem.split { 0 } else { (MARGIN * mean_point) as Units };
        Self { problem, facilities, costs, list, servable, points, unit_worth, fetching, margin }
    }

    /// Empty, and with no capacity yet.
    pub(super) fn catchment(&self, site: SiteId) -> Catchment {
        let fetching = self.fetching.get(site.index()).copied().unwrap_or(0.0);
        Catchment { min_load: self.problem.min_load(site), fetching, ..Catchment::default() }
    }

    /// The least load with its margin, as far as the site could serve that alone.
    pub(super) fn safe_load(&self, site: SiteId) -> Units {
        match self.problem.min_load(site) {
            0 => 0,
            least => (least + self.margin).min(self.problem.limit(site)).max(least),
        }
    }

    /// Whether every site is sure to be listed.
    pub(super) fn lists_all(problem: &Problem) -> bool {
        pairs(problem) <= MOST_PAIRS
    }

    /// With no tolls. Where demand served comes first, a unit of it is worth `priority` trips.
    pub(super) fn terms(&self, slope: f64, priority: f64) -> Terms {
        let (problem, is_about_trips) = (self.problem, self.problem.objective.is_about_trips());
        let worth = self.unit_worth * if is_about_trips { priority } else { 1.0 };
        let unit = if is_about_trips { worth } else { 0.0 };
        let terms = Terms { unit, slope, lack: slope * worth, ..Terms::default() };
        if self.servable.is_none() {
            return terms;
        }
        let (flow, detour) = match problem.objective {
            _ if problem.counts_heads() => (worth, 0.0),
            Objective::Coverage => (TURNED_AWAY * worth, 0.0),
            Objective::Attendance { .. } => (TURNED_AWAY * worth / 2.0, ATTENDANCE_DETOUR * worth),
            _ => (worth, DETOUR * self.unit_worth),
        };
        Terms { unit: unit - flow, flow, detour: Some(detour), ..terms }
    }
}

fn pairs(problem: &Problem) -> usize {
    problem.in_range.iter().map(|in_range| in_range.points).sum()
}

/// What a unit of demand costs at `site`, on average over the nearest points that make its least load.
fn fetching(problem: &Problem, list: &Shortlist<RankedPair>, site: SiteId) -> f64 {
    let mut pairs = list.points(site).to_vec();
    pairs.sort_unstable_by_key(|pair| pair.rank(0));
    let (mut load, mut cost) = (0, 0.0);
    for pair in pairs {
        if load < problem.rules.min_load {
            (load, cost) = (load + problem.demand[pair.point], cost + f64::from(pair.cost));
        }
    }
    cost / load.max(1) as f64
}

/// About how many facilities a good plan has.
fn likely_count(problem: &Problem, most: usize) -> usize {
    let Some(budget) = problem.rules.budget else { return most };
    let cost = |site| problem.level(site, problem.ranks(site).min(3) - 1).cost;
    let mean = problem.sites.ids().map(cost).sum::<Money>() / problem.sites.len() as Money;
    ((budget / mean.max(1)) as usize).max(problem.required.len()).clamp(1, most)
}

/// For each unit of demand.
fn typical_trip(problem: &Problem, plan: &Solution, costs: &Costs) -> f64 {
    let measured = problem.travel(plan) / plan.served().max(1) as f64;
    let longest = costs.longest * costs.total_weight() / problem.total_demand.max(1) as f64;
    if measured > 0.0 { measured } else { longest }
}

//! A first plan for an objective of trips: sites drawn where trips cost most, as k-means++ draws
//! its centres, and each point sent to the nearest that has room.

use std::cmp::Reverse;

use rand::{RngExt, SeedableRng};

use crate::problem::{
    FacilityId, Horizons, Id, Objective, PointId, Problem, Share, SiteId, SiteIndex, Solution,
    Table,
};
use crate::search::travel::settle;
use crate::search::{Random, Request};

/// Each batch of draws adds one site for so many that are open. Smaller batches spread better.
const SITES_A_DRAW: usize = 8;
/// Sites near a drawn point that are tried, in case the nearest are open.
const NEAR_SITES: usize = 8;
/// Where the longest trip counts, the odds of a point grow with this power of its trip.
const FARTHEST_POWER: i32 = 8;

pub(in crate::search) fn first_plan(problem: &Problem, request: &Request) -> Solution {
    let known = request.start.map_or(&[][..], |start| &start.sites);
    let mut sites = completed(problem, known, request.facilities);
    draw_sites(problem, &mut sites, request.facilities, request.seed);
    let plan = allocate(problem, &sites);
    match request.start.filter(|start| start.sites.len() <= request.facilities) {
        Some(start) => problem.better(plan, settle(problem, start.extended(&sites))),
        None => plan,
    }
}

/// The required sites, and then those of `others` that are new, up to `facilities` in all.
pub(super) fn completed(problem: &Problem, others: &[SiteId], facilities: usize) -> Vec<SiteId> {
    let mut is_open = Table::filled(false, problem.sites.len());
    let all = problem.required.iter().chain(others).copied();
    all.filter(|&site| !std::mem::replace(&mut is_open[site], true)).take(facilities).collect()
}

/// Each point goes to its nearest site, or if that is full to another. The largest go first where
/// all are to be served, and otherwise those that are worth most for their size.
pub(super) fn allocate(problem: &Problem, sites: &[SiteId]) -> Solution {
    let nearest = problem.trips.shortest(problem.points.len(), sites, 1);
    let mut points: Vec<PointId> = problem.points.ids().collect();
    points.retain(|point| nearest[point.index()].0.is_finite());
    if problem.capacity_binds && problem.objective.is_about_trips() {
        points.sort_by_key(|&point| -problem.demand[point]);
    } else if problem.capacity_binds {
        points.sort_by_cached_key(|&point| {
            let ((length, at), stated) = (nearest[point.index()], problem.points[point]);
            let worth = stated.weight * (1.0 - problem.trip_cost(sites[at], length));
            // The bits of a float that is not negative sort as it does.
            Reverse((worth / stated.demand).abs().to_bits())
        });
    }
    let mut solution = Solution::unallocated(sites);
    let mut room: Table<FacilityId, _> = sites.iter().map(|&site| problem.capacity[site]).collect();
    for point in points {
        let (facility, units) = (FacilityId::new(nearest[point.index()].1), problem.demand[point]);
        if units <= room[facility] {
            room[facility] -= units;
            solution.shares.push(Share { point, facility, units });
        }
    }
    settle(problem, solution)
}

fn draw_sites(problem: &Problem, sites: &mut Vec<SiteId>, facilities: usize, seed: u64) {
    let (trips, mut rng) = (&problem.trips, Random::seed_from_u64(seed));
    let index = SiteIndex::new(trips, problem.sites.ids());
    let longest = trips.longest(problem.sites.ids()).max(f64::MIN_POSITIVE);
    let mut is_open = Table::filled(false, problem.sites.len());
    sites.iter().for_each(|&site| is_open[site] = true);
    let mut spare = problem.sites.ids();
    let (mut lengths, mut measured) = (Table::filled(f64::INFINITY, problem.points.len()), 0);
    while sites.len() < facilities {
        let horizons = Horizons::new(trips, lengths.clone());
        for &site in &sites[measured..] {
            horizons
                .for_each_trip(site, |point, length| lengths[point] = length.min(lengths[point]));
        }
        measured = sites.len();

        let mut total = 0.0;
        let running_odds = lengths.entries().map(|(point, length): (PointId, _)| {
            let (point, share) = (problem.points[point], (length / longest).min(1.0));
            total += match problem.objective {
                Objective::Farthest => f64::from(point.demand > 0.0) * share.powi(FARTHEST_POWER),
                _ => point.weight * share,
            };
            total
        });
        let running_odds: Vec<f64> = running_odds.collect();
        for _ in 0..(measured / SITES_A_DRAW).clamp(1, facilities - measured) {
            let drawn = rng.random::<f64>() * total;
            let at = running_odds.partition_point(|&odds| odds <= drawn).min(lengths.len() - 1);
            let near = index.near_point(PointId::new(at), NEAR_SITES).into_iter().map(SiteId::new);
            let site = near.chain(&mut spare).find(|&site| !is_open[site]);
            let site = site.expect("there are as many sites as facilities");
            is_open[site] = true;
            sites.push(site);
        }
    }
}

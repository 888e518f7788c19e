//! A first plan for a large map, in a few passes: no flow, and only a sample of the sites.

use std::collections::BinaryHeap;

use crate::problem::{FacilityId, Id, Problem, Share, Shortlist, SiteId, Solution, Table, Units};

/// Sites looked at for each facility. More gives a better start, later.
const CHOICES: usize = 30;
/// Fewer are looked at past this many pairs.
const MOST_PAIRS: usize = 10_000_000;

/// Opens the required sites and those of `start`, then the one that serves most, until there are
/// `facilities`. Also returns what the best site that stays closed would serve.
pub(super) fn first_plan(
    problem: &Problem,
    facilities: usize,
    start: &[SiteId],
) -> (Solution, Units) {
    let all: Vec<SiteId> = problem.sites.ids().collect();
    let pairs: usize = problem.in_range.iter().map(|range| range.points).sum();
    let stride = (all.len() / (CHOICES * facilities)).max(pairs / MOST_PAIRS);
    let sites = problem.thinned(facilities, start, &all, stride, |site| problem.limit(site) as f64);
    let list = |site, points: &mut _| problem.servable(site, &problem.trips, points);
    let shortlist = Shortlist::with_lists(problem, sites, list);

    let mut given = problem.required.iter().chain(start).copied();
    let mut heap: BinaryHeap<_> =
        shortlist.sites.iter().map(|&site| (problem.limit(site), site)).collect();
    let mut is_open = Table::filled(false, problem.sites.len());
    let (mut left, mut sites, mut shares) = (problem.demand.clone(), Vec::new(), Vec::new());
    loop {
        // Gains only shrink as sites open, so a stale one need be renewed only when it is on top.
        let mut best = || loop {
            let (stale, site) = heap.pop()?;
            let waiting: Units = shortlist.points(site).iter().map(|&point| left[point]).sum();
            match waiting.min(stale) {
                _ if is_open[site] => {}
                gain if gain < stale => heap.push((gain, site)),
                gain => return Some((gain, site)),
            }
        };
        if sites.len() == facilities {
            let next = best().map_or(0, |(gain, _)| gain);
            return (Solution { sites: sites.into(), shares }, next);
        }
        let site = given.find(|&site| !is_open[site]).or_else(|| Some(best()?.1));
        let site = site.expect("the shortlist has a site for each facility");
        let (facility, mut room) = (FacilityId::new(sites.len()), problem.capacity[site]);
        for &point in shortlist.points(site) {
            let units = if problem.split { left[point].min(room) } else { left[point] };
            if 0 < units && units <= room {
                (left[point], room) = (left[point] - units, room - units);
                shares.push(Share { point, facility, units });
            }
        }
        is_open[site] = true;
        sites.push(site);
    }
}

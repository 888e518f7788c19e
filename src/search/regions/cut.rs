//! Cutting a plan into regions that share no demand, and joining their plans again.
//!
//! A region has a few neighbouring facilities, the demand that they serve, and the unserved demand
//! and the sites that lie nearer to them than to other facilities. So whatever each region does,
//! the plans fit together, and the whole serves their sum.

use std::ops::Range;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use crate::problem::{
    FacilityId, Id, PointId, Problem, Share, SiteId, SiteIndex, Solution, Table, Units,
};
use crate::search::Random;

/// So many points, or sites, in a row go to one region. Fewer draw finer borders, more slowly.
const RUN: usize = 16;
const SITE_RUN: usize = 4;

/// How large regions are.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub(super) facilities: usize,
    /// Each facility is within so many radii of another.
    pub(super) radii: f64,
}

pub(super) struct Cut<'a> {
    problem: &'a Problem,
    unserved: Table<PointId, Units>,
    regions: Vec<Region>,
}

struct Region {
    /// With the problem's numbers for points and sites.
    plan: Solution,
    points: Vec<Range<usize>>,
    sites: Vec<SiteId>,
}

/// A region as a problem of its own.
pub(super) struct Part {
    pub(super) problem: Problem,
    pub(super) plan: Solution,
    /// What its points and sites are in the whole problem.
    points: Table<PointId, PointId>,
    pub(super) sites: Table<SiteId, SiteId>,
}

impl<'a> Cut<'a> {
    /// The facilities may move to `choices`, which must rise.
    pub(super) fn new(
        problem: &'a Problem,
        plan: &Solution,
        choices: &[SiteId],
        size: Size,
        rng: &mut Random,
    ) -> Self {
        let index = SiteIndex::new(&problem.trips, plan.sites.iter().copied());
        let groups = groups(problem, &plan.sites, &index, size, rng);
        let mut homes = Table::filled((0, FacilityId::new(0)), plan.sites.len());
        let mut regions = Vec::new();
        for group in groups {
            for (at, &facility) in group.iter().enumerate() {
                homes[facility] = (regions.len(), FacilityId::new(at));
            }
            let sites: Vec<SiteId> = group.iter().map(|&facility| plan.sites[facility]).collect();
            regions.push(Region { plan: Solution::unallocated(&sites), points: Vec::new(), sites });
        }
        let mut unserved = problem.demand.clone();
        for share in plan.shares.iter().filter(|share| share.units > 0) {
            let (region, facility) = homes[share.facility];
            regions[region].plan.shares.push(Share { facility, ..*share });
            unserved[share.point] -= share.units;
        }

        let region_of =
            |nearest: Vec<usize>| nearest.first().map(|&at| homes[FacilityId::new(at)].0);
        let run = |at: usize| RUN * at..unserved.len().min(RUN * (at + 1));
        let near_run = |at: usize| {
            let waiting = run(at).map(PointId::new).filter(|&point| unserved[point] > 0);
            region_of(index.near_middle(waiting.map(|point| (point, 1.0)), 1))
        };
        let owners: Vec<_> =
            (0..unserved.len().div_ceil(RUN)).into_par_iter().map(near_run).collect();
        for (at, owner) in owners.into_iter().enumerate() {
            owner.into_iter().for_each(|region| regions[region].points.push(run(at)));
        }
        let mut is_open = Table::filled(false, problem.sites.len());
        plan.sites.iter().for_each(|&site| is_open[site] = true);
        let runs: Vec<&[SiteId]> =
            choices.chunk_by(|a, b| a.index() / SITE_RUN == b.index() / SITE_RUN).collect();
        let owners: Vec<_> =
            runs.par_iter().map(|run| region_of(index.near_site(run[0], 1))).collect();
        for (run, owner) in runs.into_iter().zip(owners) {
            let closed = run.iter().filter(|&&site| !is_open[site]);
            regions[owner.expect("a plan has a facility")].sites.extend(closed);
        }
        // The largest go first, so that no core is left with one at the end.
        regions.sort_by_key(|region| std::cmp::Reverse(region.plan.shares.len()));
        Self { problem, unserved, regions }
    }

    /// Calls `work` on each region, side by side, with a random stream of its own. Only as many
    /// parts are in memory as there are threads. A region stays as it is once `is_over`.
    pub(super) fn work<T: Send>(
        self,
        rng: &mut Random,
        is_over: impl Fn() -> bool + Sync,
        as_it_is: impl Fn(Solution) -> T + Sync,
        work: impl Fn(Part, &mut Random) -> T + Sync,
    ) -> Vec<T> {
        let Self { problem, unserved, regions } = self;
        let seeds: Vec<u64> = regions.iter().map(|_| rng.random()).collect();
        let turn = |(at, region): (usize, Region)| match is_over() {
            true => (at, as_it_is(region.plan)),
            false => {
                let part = region.into_part(problem, &unserved);
                (at, work(part, &mut Random::seed_from_u64(seeds[at])))
            }
        };
        let mut done: Vec<_> = regions.into_iter().enumerate().par_bridge().map(turn).collect();
        done.sort_by_key(|&(at, _)| at);
        done.into_iter().map(|(_, result)| result).collect()
    }
}

/// Each facility in one group. A group grows from a facility drawn at random, through those of
/// its nearest that are close to a member.
fn groups(
    problem: &Problem,
    sites: &Table<FacilityId, SiteId>,
    index: &SiteIndex,
    size: Size,
    rng: &mut Random,
) -> Vec<Vec<FacilityId>> {
    let mut seeds: Vec<FacilityId> = sites.ids().collect();
    seeds.shuffle(rng);
    let mut is_taken = Table::filled(false, sites.len());
    let mut groups = Vec::new();
    for seed in seeds {
        if std::mem::replace(&mut is_taken[seed], true) {
            continue;
        }
        let near: Vec<FacilityId> = index
            .near_site(sites[seed], 2 * size.facilities)
            .into_iter()
            .map(FacilityId::new)
            .collect();
        let mut group = vec![seed];
        while group.len() < size.facilities {
            let joins = |&&other: &&FacilityId| {
                let is_linked = |&member: &FacilityId| {
                    problem.trips.are_within(sites[member], sites[other], size.radii)
                };
                !is_taken[other] && group.iter().any(is_linked)
            };
            let Some(&next) = near.iter().find(joins) else { break };
            is_taken[next] = true;
            group.push(next);
        }
        groups.push(group);
    }
    groups
}

impl Region {
    fn into_part(mut self, problem: &Problem, unserved: &Table<PointId, Units>) -> Part {
        self.plan.shares.sort_by_key(|share| share.point);
        let waiting = self.points.into_iter().flatten().map(PointId::new);
        let mut pieces: Vec<_> = waiting.map(|point| (point, unserved[point])).collect();
        pieces.retain(|&(_, units)| units > 0);
        pieces.extend(self.plan.shares.iter().map(|share| (share.point, share.units)));
        pieces.sort_by_key(|&(point, _)| point);
        pieces.dedup_by(|piece, first| {
            first.1 += if piece.0 == first.0 { piece.1 } else { 0 };
            piece.0 == first.0
        });
        let (points, demand): (Vec<PointId>, Vec<Units>) = pieces.into_iter().unzip();

        let mut at = 0;
        for share in &mut self.plan.shares {
            at += points[at..].iter().take_while(|&&point| point < share.point).count();
            share.point = PointId::new(at);
        }
        // The open sites come first.
        let sites = self.plan.sites.ids().map(|facility| SiteId::new(facility.index())).collect();
        Part {
            problem: problem.part(&points, demand.into(), &self.sites),
            plan: Solution { sites, shares: self.plan.shares },
            points: points.into(),
            sites: self.sites.into(),
        }
    }
}

impl Part {
    /// A plan for this part, with the whole problem's numbers for points and sites.
    pub(super) fn in_whole(&self, mut plan: Solution) -> Solution {
        plan.sites.iter_mut().for_each(|site| *site = self.sites[*site]);
        plan.shares.iter_mut().for_each(|share| share.point = self.points[share.point]);
        plan
    }
}

/// One plan of the regions' plans.
pub(super) fn join(plans: impl IntoIterator<Item = Solution>) -> Solution {
    let (mut sites, mut shares) = (Vec::new(), Vec::new());
    for plan in plans {
        let renumbered = |share: Share| Share {
            facility: FacilityId::new(sites.len() + share.facility.index()),
            ..share
        };
        shares.extend(plan.shares.into_iter().map(renumbered));
        sites.extend(plan.sites.iter());
    }
    Solution { sites: sites.into(), shares }
}

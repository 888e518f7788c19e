//! The best plan that a walk has seen, pieced together from all that it saw.
//!
//! Where two plans differ, their sites fall into *districts* that compete for no point. Each
//! district can be taken from either plan whatever is done with the others, as long as the
//! facilities add up. So a gain in one place is kept though the walk has lost elsewhere.

use crate::problem::{PointId, Problem, Shortlist, SiteId, Table, Units};
use crate::search::work;

/// What taking a district from the other plan adds.
#[derive(Clone, Copy, Default)]
struct Change {
    served: Units,
    facilities: isize,
}

pub(super) struct Best<'a> {
    problem: &'a Problem,
    shortlist: &'a Shortlist,
    /// In rising order.
    pub(super) sites: Vec<SiteId>,
    pub(super) served: Units,
    cover: Table<PointId, u32>,
    /// While districts are drawn, the last of the differing sites that had the point in range.
    claims: Table<PointId, Option<u32>>,
    pub(super) work: usize,
}

impl<'a> Best<'a> {
    pub(super) fn new(problem: &'a Problem, shortlist: &'a Shortlist, sites: &[SiteId]) -> Self {
        let points = problem.points.len();
        let (cover, claims) = (Table::filled(0, points), Table::filled(None, points));
        let mut best =
            Self { problem, shortlist, sites: Vec::new(), served: 0, cover, claims, work: 0 };
        sites.iter().for_each(|&site| best.open(site));
        best.sites.sort_unstable();
        best
    }

    /// Takes the best choice of districts from `other`, a plan with as many sites. The result is
    /// no worse than either.
    pub(super) fn cross(&mut self, other: &[SiteId]) {
        let mut other = other.to_vec();
        other.sort_unstable();
        self.work += work::EXCHANGE_SITE * other.len();
        let (common, own): (Vec<_>, Vec<_>) =
            self.sites.iter().partition(|site| other.binary_search(site).is_ok());
        other.retain(|site| common.binary_search(site).is_err());
        self.sites = common;
        own.iter().for_each(|&site| self.uncover(site));

        let differing = [&own[..], &other[..]].concat();
        let (districts, changes) = self.districts(&differing, own.len());
        let is_taken = best_choice(&changes);
        for (at, (&site, district)) in differing.iter().zip(districts).enumerate() {
            if is_taken[district] == (at >= own.len()) {
                self.open(site);
            }
        }
        self.sites.sort_unstable();
    }

    /// The district of each of `sites`, of which the first `own` are this plan's, and what each
    /// district changes.
    fn districts(&mut self, sites: &[SiteId], own: usize) -> (Vec<usize>, Vec<Change>) {
        let mut links: Vec<usize> = (0..sites.len()).collect();
        let mut alone = vec![0; sites.len()];
        for (at, &site) in sites.iter().enumerate() {
            let points = self.shortlist.points(site);
            self.work += work::LINK * points.len();
            for &point in points.iter().filter(|&&point| self.cover[point] == 0) {
                let rival = self.claims[point].replace(at as u32).map(|rival| rival as usize);
                // Each plan counts a point once.
                if rival.is_none_or(|rival| (rival < own) != (at < own)) {
                    alone[at] += self.problem.demand[point];
                }
                if let Some(rival) = rival {
                    let head = head(&mut links, rival);
                    links[head] = at;
                }
            }
        }
        for &site in sites {
            self.shortlist.points(site).iter().for_each(|&point| self.claims[point] = None);
        }
        let heads: Vec<usize> = (0..sites.len()).filter(|&at| links[at] == at).collect();
        let mut changes = vec![Change::default(); heads.len()];
        let district = |at| {
            let head = head(&mut links, at);
            let district = heads.partition_point(|&other| other < head);
            let sign = if at < own { -1 } else { 1 };
            changes[district].served += sign as Units * alone[at];
            changes[district].facilities += sign;
            district
        };
        ((0..sites.len()).map(district).collect(), changes)
    }

    fn open(&mut self, site: SiteId) {
        self.sites.push(site);
        for &point in self.shortlist.points(site) {
            self.served += self.problem.demand[point] * Units::from(self.cover[point] == 0);
            self.cover[point] += 1;
        }
    }

    fn uncover(&mut self, site: SiteId) {
        for &point in self.shortlist.points(site) {
            self.cover[point] -= 1;
            self.served -= self.problem.demand[point] * Units::from(self.cover[point] == 0);
        }
    }
}

/// The end of the chain of links from `at`, which is halved on the way.
fn head(links: &mut [usize], mut at: usize) -> usize {
    while links[at] != at {
        links[at] = links[links[at]];
        at = links[at];
    }
    at
}

/// The changes that serve the most with no more or fewer facilities: a knapsack. Ties are taken,
/// so that the plan drifts across plateaus.
fn best_choice(changes: &[Change]) -> Vec<bool> {
    let span = changes.iter().map(|change| change.facilities.max(0)).sum::<isize>() as usize;
    // The most served by the changes so far, for each count of facilities from `-span` on.
    let mut most: Vec<Option<Units>> = vec![None; 2 * span + 1];
    most[span] = Some(0);
    let mut takes = Vec::new();
    for change in changes {
        let with = |count: usize| {
            Some((*most.get(count.checked_add_signed(-change.facilities)?)?)? + change.served)
        };
        let takes_it: Vec<bool> = (0..most.len()).map(|count| with(count) >= most[count]).collect();
        most = (0..most.len()).map(|count| with(count).max(most[count])).collect();
        takes.push(takes_it);
    }
    let (mut count, mut is_taken) = (span, vec![false; changes.len()]);
    for at in (0..changes.len()).rev() {
        if takes[at][count] {
            (is_taken[at], count) = (true, count.wrapping_add_signed(-changes[at].facilities));
        }
    }
    is_taken
}

//! A first plan: open the most promising site, again and again.

use std::collections::BinaryHeap;

use crate::problem::{FacilityId, Id, Problem, Shortlist, SiteId, Units};
use crate::search::annealer::Moves;
use crate::search::sources::Siting;

/// A site whose unserved demand fell by less than one part in this many keeps its place on top.
const NEAR_ENOUGH: Units = 32;
/// Past this many pairs only some sites are looked at, but at least so many for each facility.
/// More gives a slightly better start, later.
const MOST_PAIRS: usize = 2_000_000;
const LEAST_CHOICES: usize = 10;

/// Opens the required sites and those of `start`, then others until there are `facilities`.
pub(crate) fn greedy<'a>(
    problem: &'a Problem,
    shortlist: &'a Shortlist,
    facilities: usize,
    start: &[SiteId],
) -> Siting<'a> {
    let mut siting = Siting::empty(problem, shortlist, facilities);
    let mut opened = 0;
    for &site in problem.required.iter().chain(start) {
        if opened < facilities && !siting.is_open(site) {
            siting.open(FacilityId::new(opened), site);
            opened += 1;
        }
    }
    if opened == facilities {
        return siting;
    }
    // Gains only shrink as sites open, so a stale one need be renewed only when it is on top.
    // Of equal gains the site with the most to spare wins: it is the easiest to fill exactly.
    let stride =
        (shortlist.pairs() / MOST_PAIRS).min(shortlist.sites.len() / (LEAST_CHOICES * facilities));
    let closed =
        shortlist.sites.iter().step_by(stride.max(1)).filter(|&&site| !siting.is_open(site));
    let at_most = |&site: &SiteId| (problem.limit(site), problem.in_range[site].demand, site);
    let mut heap: BinaryHeap<_> = closed.map(at_most).collect();
    let mut tried = vec![false; problem.sites.len()];
    while opened < facilities {
        let (stale, stale_waiting, site) =
            heap.pop().expect("the shortlist has a site for each facility");
        let (mut gain, mut waiting) = (0, 0);
        if stale > 0 {
            (gain, waiting) = (siting.most_gain(site).min(stale), siting.waiting(site));
        }
        if gain == stale && (stale == 0 || waiting >= stale_waiting - stale_waiting / NEAR_ENOUGH) {
            let (facility, before) = (FacilityId::new(opened), siting.served());
            siting.open(facility, site);
            gain = siting.served() - before;
            // Among saturated facilities the estimate can be far too high. One second look is enough.
            if gain == stale || std::mem::replace(&mut tried[site.index()], true) {
                opened += 1;
                continue;
            }
            siting.close(facility);
        }
        heap.push((gain, waiting, site));
    }
    siting
}

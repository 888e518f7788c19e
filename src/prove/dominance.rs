//! Closing each site whose place another can take in any plan.

use crate::bound::{Assignment, Gain, Listing};
use crate::clock::Clock;
use crate::problem::{PointId, SiteId, Table};

/// Trips compared, for each that is listed. More finds the last few where lists are long.
const WORK_A_TRIP: usize = 200;

/// A site is dominated by one that has room for all its own points, and gains as much from each of
/// the first one's. This holds only where a plan may swap any site for any other.
pub(super) fn close_dominated(assignment: &mut Assignment, clock: Clock) {
    let sites = &mut assignment.sites;
    let mut order: Vec<SiteId> = sites.ids().filter(|&site| sites[site].may_open).collect();
    order.sort_by_key(|&site| (!sites[site].must_open, usize::MAX - sites[site].gains.len()));
    let mut work = WORK_A_TRIP * sites.iter().map(|site| site.gains.len()).sum::<usize>();
    // For each point, the sites so far that list it and could dominate.
    let mut rivals: Table<PointId, Vec<SiteId>> =
        Table::filled(Vec::new(), assignment.demand.len());
    for site in order.into_iter().take_while(|_| !clock.is_up()) {
        let own = &sites[site];
        let fewest = own.gains.iter().map(|trip| &rivals[trip.point]).min_by_key(|all| all.len());
        let mut dominates =
            |rival: &SiteId| work > 0 && covers(&sites[*rival].gains, &own.gains, &mut work);
        if !own.must_open && fewest.is_none_or(|rivals| rivals.iter().any(&mut dominates)) {
            sites[site] = Listing::default();
        } else if own.capacity.is_infinite() {
            own.gains.iter().for_each(|trip| rivals[trip.point].push(site));
        }
    }
}

fn covers(rival: &[Gain], own: &[Gain], work: &mut usize) -> bool {
    let mut rest = rival.iter();
    let covers = own.iter().all(|trip| {
        let same = rest.find(|other| other.point >= trip.point);
        same.is_some_and(|other| other.point == trip.point && other.gain >= trip.gain)
    });
    *work = work.saturating_sub(rival.len() - rest.len());
    covers
}

//! Regions: the few sites nearest to a place.

use crate::problem::{FacilityId, Problem, SiteId, Table};

/// Keeps the `count` items whose sites are nearest to `centre`, nearest first.
pub(in crate::search) fn keep_nearest<T: Copy + Ord>(
    problem: &Problem,
    items: impl Iterator<Item = (T, SiteId)>,
    centre: SiteId,
    count: usize,
) -> Vec<T> {
    // The bits of a float that is not negative sort as it does.
    let key = |(item, site)| (problem.trips.separation(centre, site).to_bits(), item);
    let mut keyed: Vec<(u64, T)> = items.map(key).collect();
    if count < keyed.len() {
        keyed.select_nth_unstable(count);
        keyed.truncate(count);
    }
    keyed.sort_unstable();
    keyed.into_iter().map(|(_, item)| item).collect()
}

/// The `count` facilities nearest to each of `centres`.
pub(super) fn around(
    problem: &Problem,
    sites: &Table<FacilityId, SiteId>,
    centres: &[SiteId],
    count: usize,
) -> Vec<FacilityId> {
    let near =
        |&centre| keep_nearest(problem, sites.ids().zip(sites.iter().copied()), centre, count);
    let mut region: Vec<FacilityId> = centres.iter().flat_map(near).collect();
    region.sort_unstable();
    region.dedup();
    region
}

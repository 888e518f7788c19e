//! Sites and their allocation, in the problem's own numbering and units.

use super::{FacilityId, PointId, SiteId, Table, Units};

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Solution {
    pub(crate) sites: Table<FacilityId, SiteId>,
    pub(crate) shares: Vec<Share>,
}

/// Demand that goes from a point to a facility.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Share {
    pub(crate) point: PointId,
    pub(crate) facility: FacilityId,
    pub(crate) units: Units,
}

impl Solution {
    pub(crate) fn unallocated(sites: &[SiteId]) -> Self {
        Self { sites: sites.to_vec().into(), shares: Vec::new() }
    }

    pub(crate) fn served(&self) -> Units {
        self.shares.iter().map(|share| share.units).sum()
    }

    pub(crate) fn loads(&self) -> Table<FacilityId, Units> {
        let mut loads = Table::filled(0, self.sites.len());
        self.shares.iter().for_each(|share| loads[share.facility] += share.units);
        loads
    }

    /// The same allocation, with empty facilities added from `sites` until there are as many.
    pub(crate) fn extended(&self, sites: &[SiteId]) -> Self {
        let own: std::collections::BTreeSet<_> = self.sites.iter().collect();
        let new = sites.iter().filter(|site| !own.contains(site));
        let sites = self.sites.iter().chain(new).take(sites.len()).copied().collect();
        Self { sites, shares: self.shares.clone() }
    }
}

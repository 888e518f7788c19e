//! A site's servers: how many it has or may get, and how many its people would need.

use crate::plan::Facility;
use crate::service::ServiceFigures;
use crate::study::Study;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::study) enum Staff {
    Fixed(u32),
    /// The search decides.
    UpTo(u32),
}

impl Staff {
    pub(super) fn most(self) -> u32 {
        let (Self::Fixed(servers) | Self::UpTo(servers)) = self;
        servers
    }
}

impl Study<'_> {
    /// A facility's queue under all who come, served or not, if there is a standard and someone to
    /// serve them.
    pub(crate) fn service_figures(&self, facility: &Facility) -> Option<ServiceFigures> {
        let rate = self.sites[facility.candidate].service_rate.filter(|_| facility.servers > 0)?;
        let load =
            if facility.overloaded { facility.nearest_demand } else { facility.served_demand };
        Some(self.standard?.figures(rate, facility.servers, load))
    }

    /// The fewest servers that meet the standard for all whose nearest facility this is, whatever
    /// room the site has. `None` without a standard, or where no number would do.
    pub(crate) fn servers_needed(&self, facility: &Facility) -> Option<u32> {
        let rate = self.sites[facility.candidate].service_rate?;
        self.standard?.servers_for(rate, facility.nearest_demand)
    }

    /// Whether more people are nearest to it than its plain capacity allows, whatever its staff.
    pub(crate) fn lacks_room(&self, facility: &Facility) -> bool {
        facility.nearest_demand > self.sites[facility.candidate].limit
    }
}

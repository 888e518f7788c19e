//! The library's front door: from a scenario, through search and bound, to checked plans.

mod scenario;
mod settings;

use std::ops::RangeInclusive;

pub use scenario::{Candidate, DemandPoint, Scenario, Travel, Trip};
pub(crate) use settings::Ablation;
pub use settings::{Algorithm, Progress, Search};

use crate::error::Result;
use crate::plan::{Fewest, Plan};

impl Scenario {
    /// Opens `facilities` sites, the required ones included, and allocates demand to them.
    pub fn solve(&self, facilities: usize, search: &Search) -> Result<Plan> {
        todo!()
    }

    /// Opens every candidate and allocates demand to them.
    pub fn evaluate(&self, search: &Search) -> Result<Plan> {
        todo!()
    }

    /// A plan for each number of facilities; demand served never falls from one to the next.
    /// An interrupted sweep returns the plans it has, at least one.
    pub fn sweep(&self, facilities: RangeInclusive<usize>, search: &Search) -> Result<Vec<Plan>> {
        todo!()
    }

    /// The fewest facilities found that serve `share` (above 0, at most 1) of all demand.
    pub fn fewest(&self, share: f64, search: &Search) -> Result<Fewest> {
        todo!()
    }
}

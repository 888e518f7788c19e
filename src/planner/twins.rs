//! Candidates that are alike in everything. No plan opens more of them than it has facilities, and
//! where many points share a place, listing them all would take time as the square of their number.

use rayon::prelude::*;

use super::rules::Staffing;
use super::{Candidate, Scenario, Travel};

/// How many facilities a question opens.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opens {
    AtMost(usize),
    All,
    Fewest,
}

impl Scenario {
    /// The positions of the candidates, less the later twins that no plan needs, in rising order.
    pub(super) fn useful_sites(
        &self,
        sites: usize,
        candidate: impl Fn(usize) -> Candidate + Sync,
        opens: Opens,
    ) -> Vec<u32> {
        let mut all: Vec<u32> = (0..sites as u32).collect();
        // Two sites on one place may have different rows in a matrix.
        if opens == Opens::All || matches!(self.travel, Travel::Matrix(_)) {
            return all;
        }
        let likeness = |&at: &u32| {
            let Candidate { position, required, capacity, radius, cost, staffing } =
                candidate(at as usize);
            (
                position.map(f64::to_bits),
                required,
                [capacity, radius].map(|own| own.map(f64::to_bits)),
                (cost.to_bits(), staffing.key()),
            )
        };
        all.par_sort_by_key(likeness);
        let opens_fewer = self.rules.budget.is_some() || self.rules.min_load.is_some();
        let needed = |twins: &'_ [u32]| {
            let site = candidate(twins[0] as usize);
            let is_unlimited = site.capacity.or(self.capacity).is_none()
                && matches!(site.staffing, Staffing::Fixed(_));
            match opens {
                _ if site.required => twins.len(),
                _ if opens_fewer && (is_unlimited || self.rules.nearest) => 1,
                Opens::AtMost(facilities) => facilities.clamp(1, twins.len()),
                _ if is_unlimited => 1,
                _ => twins.len(),
            }
        };
        let alike = all.chunk_by(|one, other| likeness(one) == likeness(other));
        let mut useful: Vec<u32> =
            alike.flat_map(|twins| &twins[..needed(twins)]).copied().collect();
        useful.par_sort_unstable();
        useful
    }
}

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
        // Two sites on one place may have different rows in a matrix.
        if opens == Opens::All || matches!(self.travel, Travel::Matrix(_)) {
            return (0..sites as u32).collect();
        }
        let likeness = |&at: &u32| {
            let Candidate { position: _, required, capacity, radius, cost, staffing } =
                candidate(at as usize);
            (
                required,
                [capacity, radius].map(|own| own.map(f64::to_bits)),
                (cost.to_bits(), staffing.key()),
            )
        };
        // The place settles nearly every comparison, so it is kept beside the number.
        let placed = |at: usize| (candidate(at).position.map(f64::to_bits), at as u32);
        let mut all: Vec<([u64; 2], u32)> = (0..sites).into_par_iter().map(placed).collect();
        let compare = |one: &([u64; 2], u32), other: &([u64; 2], u32)| {
            one.0.cmp(&other.0).then_with(|| likeness(&one.1).cmp(&likeness(&other.1)))
        };
        all.par_sort_unstable_by(|one, other| compare(one, other).then(one.1.cmp(&other.1)));
        let opens_fewer = self.rules.budget.is_some() || self.rules.min_load.is_some();
        let needed = |twins: &[([u64; 2], u32)]| {
            let site = candidate(twins[0].1 as usize);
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
        let alike = all.par_chunk_by(|one, other| compare(one, other).is_eq());
        let mut useful: Vec<u32> =
            alike.flat_map_iter(|twins| &twins[..needed(twins)]).map(|twin| twin.1).collect();
        useful.par_sort_unstable();
        useful
    }
}

//! Employed and onlooker bees: take over the sites that another source has in one region.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{Dance, FoodSource, Meadow, Patch, region};
use crate::problem::SiteId;
use crate::search::Ablation;

/// Sites taken over at once. More carries a whole district across, with more of its faults.
const MOST_SITES: usize = 16;
/// Facilities at each end of the seam that are then annealed, briefly and cool, so that what was
/// taken over survives.
const SEAM_FACILITIES: usize = 5;
const SEAM_SWEEPS: usize = 8;
const SEAM_HEAT: f64 = 0.5;

impl<S: FoodSource> Patch<S> {
    pub(super) fn exchange(&mut self, meadow: &Meadow, dances: &[Dance]) {
        // An employed bee visits any source. An onlooker watches two dances and follows the richer.
        let watched = if self.rng.random() { 1 } else { 2 };
        let seen = (0..watched).filter_map(|_| dances.choose(&mut self.rng));
        let Some(donor) = seen.max_by_key(|dance| dance.nectar) else { return };

        let mut theirs = donor.sites.clone();
        theirs.sort_unstable();
        let new: Vec<SiteId> =
            theirs.iter().copied().filter(|&site| !self.source.is_open(site)).collect();
        let Some(&centre) = new.choose(&mut self.rng) else { return };
        let count = self.rng.random_range(1..=new.len().min(MOST_SITES));
        let own = self.source.sites().entries().map(|(facility, &site)| (facility, site));
        let old = own.filter(|(_, site)| theirs.binary_search(site).is_err());
        let leaving = region::keep_nearest(meadow.problem, old, centre, count);
        let coming = region::keep_nearest(
            meadow.problem,
            new.iter().map(|&site| (site, site)),
            centre,
            count,
        );
        self.overhead += 20 * theirs.len();

        // The seam is at the far ends of both lists, where the two sources may not fit together.
        let seam = [self.source.sites()[leaving[count - 1]], coming[count - 1]];
        let moves: Vec<_> = leaving.iter().copied().zip(coming).collect();
        self.source.relocate(&moves, &mut self.rng);
        if meadow.without == Some(Ablation::Enhancement) {
            return self.keep_if_no_worse();
        }
        let mut region =
            region::around(meadow.problem, self.source.sites(), &seam, SEAM_FACILITIES);
        region.extend(leaving);
        region.sort_unstable();
        region.dedup();
        self.anneal(meadow, &region, meadow.heat.0 * SEAM_HEAT, SEAM_SWEEPS);
    }
}

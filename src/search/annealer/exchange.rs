//! Employed and onlooker bees: take over the sites that another source has in one region.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{Annealer, Moves, region};
use crate::problem::SiteId;
use crate::search::colony::Generation;
use crate::search::{Ablation, work};

/// Sites taken over at once. More carries a whole district across, with more of its faults.
const MOST_SITES: usize = 16;
/// Facilities at each end of the seam that are then annealed, briefly and cool, so that what was
/// taken over survives.
const SEAM_FACILITIES: usize = 5;
const SEAM_SWEEPS: usize = 8;
const SEAM_TEMPERATURE: f64 = 0.5;

impl<M: Moves> Annealer<'_, M> {
    pub(super) fn exchange(&mut self, generation: &Generation) {
        // An employed bee visits any source. An onlooker watches two dances and follows the richer.
        let watched = if self.rng.random() { 1 } else { 2 };
        let seen = (0..watched).filter_map(|_| generation.dances.choose(&mut self.rng));
        let Some(donor) = seen.max_by_key(|dance| dance.nectar) else { return };

        let mut theirs = donor.sites.clone();
        theirs.sort_unstable();
        let new: Vec<SiteId> =
            theirs.iter().copied().filter(|&site| !self.plan.is_open(site)).collect();
        let Some(&centre) = new.choose(&mut self.rng) else { return };
        let count = self.rng.random_range(1..=new.len().min(MOST_SITES));
        let own = self.plan.sites().entries().map(|(facility, &site)| (facility, site));
        let old = own.filter(|(_, site)| theirs.binary_search(site).is_err());
        let leaving = region::keep_nearest(self.foraging.problem, old, centre, count);
        let coming = region::keep_nearest(
            self.foraging.problem,
            new.iter().map(|&site| (site, site)),
            centre,
            count,
        );
        self.overhead += work::EXCHANGE_SITE * theirs.len();

        // The seam is at the far ends of both lists, where the two sources may not fit together.
        let seam = [self.plan.sites()[leaving[count - 1]], coming[count - 1]];
        let moves: Vec<_> = leaving.iter().copied().zip(coming).collect();
        self.plan.relocate(&moves, &mut self.rng);
        if self.foraging.without == Some(Ablation::Enhancement) {
            return self.keep_if_no_worse();
        }
        let mut region =
            region::around(self.foraging.problem, self.plan.sites(), &seam, SEAM_FACILITIES);
        region.extend(leaving);
        region.sort_unstable();
        region.dedup();
        self.anneal(
            generation,
            &region,
            self.foraging.temperatures().0 * SEAM_TEMPERATURE,
            SEAM_SWEEPS,
        );
    }
}

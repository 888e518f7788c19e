//! Regional facility enhancement: the facilities of one region try their nearest candidates,
//! under a heat that falls to nothing.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{FoodSource, Meadow, Patch, region};
use crate::problem::{FacilityId, Id};

/// Facilities in a region. Larger regions can change more at once, but seldom gain as a whole.
const REGION: RangeInclusive<usize> = 2..=11;
/// How often a weak facility first jumps to a rich site, and the draws that find each of the two.
/// More draws make the jump greedier and less varied.
const JUMP: f64 = 0.4;
const WEAK_DRAWS: usize = 6;
const RICH_DRAWS: usize = 30;
/// Heat is at least this share of what each facility lacks of the ideal, and may be all of it.
/// Large points leave wide gaps, which only such losses can rearrange.
const LEAST_SHORTFALL: f64 = 0.15;

impl<S: FoodSource> Patch<S> {
    pub(super) fn enhance(&mut self, meadow: &Meadow) {
        let mut centres = vec![];
        let mut size = self.rng.random_range(REGION);
        if self.rng.random_bool(JUMP) {
            // Steps move facilities only a little, so a region's share of them changes here.
            let (weak, neighbours) = (self.weak_facility(), self.neighbours(meadow));
            let rich = self.source.rich_site(neighbours, RICH_DRAWS, &mut self.rng);
            let home = self.source.sites()[weak];
            if let Some(rich) = rich.filter(|_| !meadow.problem.sites[home].required) {
                self.source.relocate(&[(weak, rich)], &mut self.rng);
                centres.extend([home, rich]);
                size = size * 2 / 3;
            }
        }
        if centres.is_empty() {
            centres.extend(self.source.sites().choose(&mut self.rng));
        }
        let region = region::around(meadow.problem, self.source.sites(), &centres, size);
        let shortfall = (meadow.ideal - self.kept) as f64 / self.source.sites().len() as f64;
        let (least, most) =
            (meadow.heat.0.max(LEAST_SHORTFALL * shortfall), meadow.heat.1.max(shortfall));
        let heat = least * (most / least).powf(self.rng.random());
        self.anneal(meadow, &region, heat, meadow.sweeps);
    }

    /// Steps each facility of `region` once a sweep, and keeps any plan that is no worse.
    pub(super) fn anneal(
        &mut self,
        meadow: &Meadow,
        region: &[FacilityId],
        heat: f64,
        sweeps: usize,
    ) {
        self.keep_if_no_worse();
        let neighbours = self.neighbours(meadow);
        for sweep in (0..sweeps).rev() {
            let heat = heat * (sweep as f64 - 1.0).max(0.0) / sweeps as f64;
            for &facility in region {
                if self.must_stop(meadow) {
                    return;
                }
                self.source.step(facility, neighbours, heat, &mut self.rng);
                self.keep_if_no_worse();
            }
        }
    }

    fn weak_facility(&mut self) -> FacilityId {
        let count = self.source.sites().len();
        let mut draw = |_| {
            let facility = FacilityId::new(self.rng.random_range(0..count));
            (self.source.worth(facility), facility)
        };
        (1..WEAK_DRAWS).fold(draw(0), |weakest, at| weakest.min(draw(at))).1
    }
}

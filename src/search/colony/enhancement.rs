//! Regional facility enhancement: the facilities of one region try their nearest candidates,
//! under a heat that falls to nothing.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{FoodSource, Meadow, Patch, region};
use crate::problem::{FacilityId, Id};
use crate::search::knob;

impl<S: FoodSource> Patch<S> {
    pub(super) fn enhance(&mut self, meadow: &Meadow) {
        let mut centres = vec![];
        let mut size = self.rng.random_range(knob(4, 3.0) as usize..=knob(5, 14.0) as usize);
        if self.rng.random_bool(knob(6, 0.4)) {
            // Steps move facilities only a little, so a region's share of them changes here.
            let (weak, neighbours) = (self.weak_facility(), self.neighbours(meadow));
            let rich = self.source.rich_site(neighbours, knob(9, 30.0) as usize, &mut self.rng);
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
        let (least, most) = meadow.heat;
        let heat = least * (most / least).powf(self.rng.random());
        self.anneal(meadow, &region, heat, if S::PACKS { knob(36, 20.0) } else { knob(7, 60.0) } as usize);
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
        (1..knob(8, 6.0) as usize).fold(draw(0), |weakest, at| weakest.min(draw(at))).1
    }
}

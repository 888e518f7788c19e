//! Regional facility enhancement: the facilities of one region try their nearest candidates,
//! under a temperature that falls to nothing.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{Annealer, Moves, region};
use crate::problem::{FacilityId, Id};
use crate::search::colony::Generation;

/// Facilities in a region. Larger regions can change more at once, but seldom gain as a whole.
const REGION: RangeInclusive<usize> = 2..=11;
/// How often a weak facility first jumps to a rich site, and the draws that find each of the two.
/// More draws make the jump greedier and less varied.
const JUMP: f64 = 0.4;
const WEAK_DRAWS: usize = 6;
const RICH_DRAWS: usize = 30;
/// The temperature is at least this share of what each facility lacks of the ideal, and may be all of it.
/// Large points leave wide gaps, which only such losses can rearrange.
const LEAST_SHORTFALL: f64 = 0.15;

impl<M: Moves> Annealer<'_, M> {
    pub(super) fn enhance(&mut self, generation: &Generation) {
        let mut centres = vec![];
        let mut size = self.rng.random_range(REGION);
        if self.rng.random_bool(JUMP) {
            // Steps move facilities only a little, so a region's share of them changes here.
            let (weak, neighbours) = (self.weak_facility(), self.neighbours());
            let rich = self.plan.rich_site(neighbours, RICH_DRAWS, &mut self.rng);
            let home = self.plan.sites()[weak];
            if let Some(rich) = rich.filter(|_| !self.foraging.problem.sites[home].required) {
                self.plan.relocate(&[(weak, rich)], &mut self.rng);
                centres.extend([home, rich]);
                size = size * 2 / 3;
            }
        }
        if centres.is_empty() {
            centres.extend(self.plan.sites().choose(&mut self.rng));
        }
        let region = region::around(self.foraging.problem, self.plan.sites(), &centres, size);
        let shortfall =
            (self.foraging.ideal - self.kept.served) as f64 / self.plan.sites().len() as f64;
        let (least, most) = (
            self.foraging.temperatures().0.max(LEAST_SHORTFALL * shortfall),
            self.foraging.temperatures().1.max(shortfall),
        );
        let temperature = least * (most / least).powf(self.rng.random());
        self.anneal(generation, &region, temperature, self.foraging.schedule.sweeps);
    }

    /// Steps each facility of `region` once a sweep, and keeps any plan that is no worse.
    pub(super) fn anneal(
        &mut self,
        generation: &Generation,
        region: &[FacilityId],
        temperature: f64,
        sweeps: usize,
    ) {
        self.keep_if_no_worse();
        let neighbours = self.neighbours();
        for sweep in (0..sweeps).rev() {
            let temperature = temperature * (sweep as f64 - 1.0).max(0.0) / sweeps as f64;
            for &facility in region {
                if self.must_stop(generation) {
                    return;
                }
                self.plan.step(facility, neighbours, temperature, &mut self.rng);
                self.keep_if_no_worse();
            }
        }
    }

    fn weak_facility(&mut self) -> FacilityId {
        let count = self.plan.sites().len();
        let mut draw = |_| {
            let facility = FacilityId::new(self.rng.random_range(0..count));
            (self.plan.loss(facility), facility)
        };
        (1..WEAK_DRAWS).fold(draw(0), |weakest, at| weakest.min(draw(at))).1
    }
}

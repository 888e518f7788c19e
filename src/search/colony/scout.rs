//! Scout bees: rebuild one region of a source that has stopped improving, for better or worse.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::{FoodSource, Meadow, Patch, region};
use crate::search::{Ablation, knob};

impl<S: FoodSource> Patch<S> {
    pub(super) fn scout(&mut self, meadow: &Meadow) {
        let centre: Vec<_> =
            self.source.sites().choose(&mut self.rng).into_iter().copied().collect();
        let size = self.rng.random_range(2..=knob(30, 30.0) as usize);
        let region = region::around(meadow.problem, self.source.sites(), &centre, size);
        let neighbours = self.neighbours(meadow);
        for &facility in &region {
            let mut site = self.source.sites()[facility];
            if meadow.problem.sites[site].required {
                continue;
            }
            for _ in 0..knob(31, 3.0) as usize {
                site = neighbours.of(site).choose(&mut self.rng).copied().unwrap_or(site);
            }
            if !self.source.is_open(site) {
                self.source.relocate(&[(facility, site)], &mut self.rng);
            }
        }
        self.source.keep();
        self.kept = self.source.nectar();
        if meadow.without != Some(Ablation::Enhancement) {
            self.anneal(meadow, &region, meadow.heat.1, knob(32, 100.0) as usize);
            self.source.revert(&mut self.rng);
        }
    }
}

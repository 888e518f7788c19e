//! The sites that facilities may move to, and those nearest to each.

use std::sync::OnceLock;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Random;
use crate::problem::{Problem, SiteId, SiteIndex, Table};

/// Sites that count as near. More let a facility move farther in a step, and mostly for the worse.
const NEAREST: usize = 24;
/// One step in so many also takes a bid from anywhere.
const FAR_BID: u32 = 4;

pub(crate) struct Neighbours<'a> {
    pub(crate) sites: Vec<SiteId>,
    index: SiteIndex<'a>,
    /// Filled when first asked for: most sites of a large problem never are.
    near: Table<SiteId, OnceLock<Box<[SiteId]>>>,
}

impl<'a> Neighbours<'a> {
    pub(crate) fn among(problem: &'a Problem, sites: Vec<SiteId>) -> Self {
        let index = SiteIndex::new(&problem.trips, sites.iter().copied());
        Self { sites, index, near: Table::filled(OnceLock::new(), problem.sites.len()) }
    }

    /// Nearest first.
    pub(crate) fn of(&self, site: SiteId) -> &[SiteId] {
        self.near[site].get_or_init(|| {
            let nearest = self.index.near_site(site, NEAREST + 1).into_iter();
            nearest.map(|at| self.sites[at]).filter(|&other| other != site).take(NEAREST).collect()
        })
    }

    /// `count` sites near `home` to bid for its facility, and now and then one from anywhere.
    pub(crate) fn bidders<'b>(
        &'b self,
        home: SiteId,
        count: usize,
        rng: &mut Random,
    ) -> impl Iterator<Item = SiteId> + use<'b> {
        let near = self.of(home);
        let count = count.min(near.len());
        let first = rng.random_range(0..=near.len() - count);
        let far = if rng.random_ratio(1, FAR_BID) { self.sites.choose(rng) } else { None };
        near[first..first + count].iter().chain(far).copied()
    }
}

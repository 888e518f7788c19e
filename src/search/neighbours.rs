//! The sites that facilities may move to, and those nearest to each.

use std::sync::OnceLock;

use crate::geography::{NearestIndex, Place};
use crate::problem::{Problem, SiteId, Table};

/// Sites that count as near. More let a facility move farther in a step, and mostly for the worse.
const NEAREST: usize = 24;

pub(crate) struct Neighbours<'a> {
    pub(crate) sites: Vec<SiteId>,
    places: &'a Table<SiteId, Place>,
    index: NearestIndex,
    /// Filled when first asked for: most sites of a large problem never are.
    near: Table<SiteId, OnceLock<Box<[SiteId]>>>,
}

impl<'a> Neighbours<'a> {
    pub(crate) fn among(problem: &'a Problem, sites: Vec<SiteId>) -> Self {
        let places = &problem.reach.sites;
        let index = NearestIndex::new(sites.iter().map(|&site| &places[site]));
        Self { sites, places, index, near: Table::filled(OnceLock::new(), places.len()) }
    }

    /// Nearest first.
    pub(crate) fn of(&self, site: SiteId) -> &[SiteId] {
        self.near[site].get_or_init(|| {
            let nearest = self.index.nearest(&self.places[site]).map(|at| self.sites[at]);
            nearest.filter(|&other| other != site).take(NEAREST).collect()
        })
    }
}

//! The sites that facilities may move to, and those nearest to each.

use rayon::prelude::*;

use super::knob;
use crate::geography::NearestIndex;
use crate::problem::{Problem, Shortlist, SiteId, Table};

pub(crate) struct Neighbours {
    pub(crate) sites: Vec<SiteId>,
    near: Table<SiteId, Box<[SiteId]>>,
}

impl Neighbours {
    /// Lists, for every site of the shortlist, the nearest of `sites`.
    pub(crate) fn new(problem: &Problem, shortlist: &Shortlist, sites: Vec<SiteId>) -> Self {
        let places = &problem.reach.sites;
        let index = NearestIndex::new(sites.iter().map(|&site| &places[site]));
        let count = knob(1, 24.0) as usize;
        let nearest = |&site: &SiteId| {
            let others =
                index.nearest(&places[site]).map(|at| sites[at]).filter(|&other| other != site);
            others.take(count).collect()
        };
        let lists: Vec<Box<[SiteId]>> = shortlist.sites.par_iter().map(nearest).collect();
        let mut near = Table::filled(Box::default(), places.len());
        for (&site, list) in shortlist.sites.iter().zip(lists) {
            near[site] = list;
        }
        Self { sites, near }
    }

    /// Nearest first.
    pub(crate) fn of(&self, site: SiteId) -> &[SiteId] {
        &self.near[site]
    }
}

//! Regions in waves. Those of one wave share no block, so they work side by side on one set of
//! margins, and the result is the same as if they had taken turns.

use rayon::prelude::*;

use super::blocks::{Lanes, Shared};
use super::region::Region;
use crate::clock::Clock;
use crate::problem::{Problem, SiteId};

/// Pairs in a region. Fewer stay in a core's cache; more overlap their neighbours less.
const PAIRS_A_REGION: usize = 300_000;
/// Each region has its own copy of its blocks, which wide ranges must not multiply.
const LEAST_SITES: usize = 200;

pub(super) struct Waves(Vec<Vec<Region>>);

impl Waves {
    /// `sites` rise, so that a run of them lies close together. `None` if the clock is up first.
    pub(super) fn new(
        problem: &Problem,
        sites: &[SiteId],
        demand: &[Lanes],
        clock: Clock,
    ) -> Option<Self> {
        let (mut runs, mut start, mut pairs) = (Vec::new(), 0, 0);
        for (at, &site) in sites.iter().enumerate() {
            pairs += problem.in_range[site].points;
            if (pairs >= PAIRS_A_REGION && at - start >= LEAST_SITES) || at + 1 == sites.len() {
                runs.push(&sites[start..=at]);
                (start, pairs) = (at + 1, 0);
            }
        }
        let region =
            |sites: &&[SiteId]| (!clock.is_up()).then(|| Region::new(problem, sites, demand));
        let regions: Vec<Region> = runs.par_iter().map(region).collect::<Option<_>>()?;

        let mut waves: Vec<(Vec<Region>, Vec<bool>)> = Vec::new();
        for region in regions {
            let blocks = || region.blocks.iter().map(|&block| block as usize);
            let free = waves.iter().position(|(_, taken)| blocks().all(|block| !taken[block]));
            let at = free.unwrap_or_else(|| {
                waves.push((Vec::new(), vec![false; demand.len()]));
                waves.len() - 1
            });
            blocks().for_each(|block| waves[at].1[block] = true);
            waves[at].0.push(region);
        }
        Some(Self(waves.into_iter().map(|(wave, _)| wave).collect()))
    }

    pub(super) fn regions(&self) -> impl Iterator<Item = &Region> {
        self.0.iter().flatten()
    }

    /// Lets each region work on its own blocks of `margins`.
    pub(super) fn work<T: Send>(
        &mut self,
        margins: &[Shared],
        work: impl Fn(&mut Region, &mut [Lanes]) -> T + Sync,
    ) -> Vec<T> {
        let turn = |region: &mut Region| {
            let mut own: Vec<Lanes> =
                region.blocks.iter().map(|&block| margins[block as usize].get()).collect();
            let result = work(region, &mut own);
            region
                .blocks
                .iter()
                .zip(&own)
                .for_each(|(&block, own)| margins[block as usize].set(own));
            result
        };
        let wave = |wave: &mut Vec<Region>| -> Vec<T> {
            wave.par_iter_mut().with_max_len(1).map(turn).collect()
        };
        self.0.iter_mut().flat_map(wave).collect()
    }
}

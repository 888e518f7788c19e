//! Quick prices from a sample of the points.

use super::CoverageRelaxation;
use crate::bound::Descent;
use crate::bound::knapsack::Offer;
use crate::problem::{Shortlist, Units};

/// A sample has about this many pairs, and at least so many points for the average site. A larger
/// one gives finer prices, but has time for fewer rounds.
const SAMPLE_PAIRS: usize = 700_000;
const LEAST_SAMPLE: usize = 150;

impl CoverageRelaxation<'_> {
    /// Where sites have very many points in range, prices a sample of them, each of which stands
    /// for its neighbours too. That proves nothing, but gives good prices. Says whether it did.
    pub(crate) fn descend_on_sample(
        &mut self,
        shortlist: &Shortlist,
        descent: Descent,
        enough: Units,
    ) -> bool {
        let pairs = shortlist.pairs();
        let stride = (pairs / SAMPLE_PAIRS).min(pairs / shortlist.sites.len() / LEAST_SAMPLE);
        if stride < 2 {
            return false;
        }
        for run in self.offers.chunks_mut(stride) {
            let demand = run.iter_mut().map(|offer| std::mem::take(&mut offer.demand)).sum();
            run[0].demand = demand;
        }
        self.descend(&shortlist.sample(stride), descent, enough);
        for (run, demands) in self.offers.chunks_mut(stride).zip(self.problem.demand.chunks(stride))
        {
            let margin = run[0].margin;
            for (offer, &demand) in run.iter_mut().zip(demands) {
                *offer = Offer { demand: demand as f64, margin };
            }
        }
        true
    }
}

//! What one site earns alone, when each point pays only its margin: a fractional knapsack.

use crate::problem::{PointId, Problem, SiteId, Table};

/// What a point pays a site that serves it.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub(super) weight: f64,
    /// For each unit of weight, from 0 to 1.
    pub(super) margin: f64,
}

/// A site's best load: all of each point with a margin above `cutoff`, and `share_at_cutoff` of
/// each point with just that margin.
#[derive(Clone, Copy, Default)]
pub(super) struct Load {
    pub(super) earnings: f64,
    pub(super) cutoff: f64,
    share_at_cutoff: f64,
}

impl Load {
    pub(super) fn share(&self, offer: Offer) -> f64 {
        if offer.margin == self.cutoff {
            self.share_at_cutoff
        } else {
            f64::from(offer.margin > self.cutoff)
        }
    }

    /// At least the site's earnings under new offers, in one pass. By duality any cutoff gives
    /// such a figure, and the last one gives a close one.
    pub(super) fn estimate(
        &self,
        problem: &Problem,
        site: SiteId,
        points: &[PointId],
        offers: &Table<PointId, Offer>,
    ) -> f64 {
        let above = |&point: &PointId| {
            let Offer { weight, margin } = offers[point];
            weight * if margin > self.cutoff { margin - self.cutoff } else { 0.0 }
        };
        // Four sums side by side, since one would wait on each addition.
        let mut sums = [0.0; 4];
        let (chunks, rest) = points.as_chunks::<4>();
        for chunk in chunks {
            sums.iter_mut().zip(chunk).for_each(|(sum, point)| *sum += above(point));
        }
        let rest: f64 = rest.iter().map(above).sum();
        self.cutoff * problem.limit(site) as f64 + rest + sums.iter().sum::<f64>()
    }

    pub(super) fn best(
        problem: &Problem,
        site: SiteId,
        points: &[PointId],
        offers: &Table<PointId, Offer>,
        scratch: &mut Vec<Offer>,
    ) -> Self {
        let mut load = Self { earnings: 0.0, cutoff: 0.0, share_at_cutoff: 1.0 };
        if problem.binds(site) {
            let capacity = problem.capacity[site] as f64;
            scratch.clear();
            scratch.extend(points.iter().map(|&point| offers[point]));
            load.cutoff = cutoff(scratch, capacity);
            let weight = |wanted: fn(&f64, &f64) -> bool| -> f64 {
                scratch
                    .iter()
                    .map(|offer| offer.weight * f64::from(wanted(&offer.margin, &load.cutoff)))
                    .sum()
            };
            load.share_at_cutoff =
                ((capacity - weight(f64::gt)) / weight(f64::eq).max(1.0)).clamp(0.0, 1.0);
        }
        load.earnings = load.estimate(problem, site, points, offers);
        load
    }
}

/// The margin at which the best offers fill `room`, by quickselect; 0 if they all fit.
fn cutoff(mut offers: &mut [Offer], mut room: f64) -> f64 {
    while !offers.is_empty() {
        let middle = offers.len() / 2;
        let (better, pivot, worse) =
            offers.select_nth_unstable_by(middle, |a, b| b.margin.total_cmp(&a.margin));
        let weight: f64 = better.iter().map(|offer| offer.weight).sum();
        if weight > room {
            offers = better;
        } else if weight + pivot.weight > room {
            return pivot.margin;
        } else {
            room -= weight + pivot.weight;
            offers = worse;
        }
    }
    0.0
}

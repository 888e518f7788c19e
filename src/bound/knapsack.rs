//! What one site earns alone, when each point pays only its margin: a fractional knapsack.

use crate::problem::{PointId, Problem, SiteId, Table};

/// What a point pays a site that serves it.
#[derive(Clone, Copy)]
pub(super) struct Offer {
    pub(super) demand: f64,
    /// For each unit of demand.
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
        self.cutoff * problem.limit(site) as f64 + sum(points, |&point| self.surplus(offers[point]))
    }

    pub(super) fn best(
        problem: &Problem,
        site: SiteId,
        points: &[PointId],
        offers: &Table<PointId, Offer>,
        scratch: &mut Vec<Offer>,
    ) -> Self {
        if !problem.binds(site) {
            return Self::taking_all(Self::default().estimate(problem, site, points, offers));
        }
        scratch.clear();
        scratch.extend(points.iter().map(|&point| offers[point]));
        Self::filling(scratch, problem.capacity[site] as f64)
    }

    pub(super) fn taking_all(earnings: f64) -> Self {
        Self { earnings, cutoff: 0.0, share_at_cutoff: 1.0 }
    }

    /// The best of `offers` that fit `capacity`.
    pub(super) fn filling(offers: &mut [Offer], capacity: f64) -> Self {
        let mut load = Self { cutoff: cutoff(offers, capacity), ..Self::default() };
        let demand = |wanted: fn(&f64, &f64) -> bool| {
            sum(offers, |offer| offer.demand * f64::from(wanted(&offer.margin, &load.cutoff)))
        };
        load.share_at_cutoff =
            ((capacity - demand(f64::gt)) / demand(f64::eq).max(1.0)).clamp(0.0, 1.0);
        load.earnings = load.cutoff * capacity + sum(offers, |&offer| load.surplus(offer));
        load
    }

    /// What `offer` pays above the cutoff.
    #[inline]
    fn surplus(&self, Offer { demand, margin }: Offer) -> f64 {
        demand * if margin > self.cutoff { margin - self.cutoff } else { 0.0 }
    }
}

/// Four sums side by side, since one would wait on each addition.
#[inline]
pub(super) fn sum<T>(items: &[T], term: impl Fn(&T) -> f64) -> f64 {
    let mut sums = [0.0; 4];
    let (chunks, rest) = items.as_chunks::<4>();
    for chunk in chunks {
        sums.iter_mut().zip(chunk).for_each(|(sum, item)| *sum += term(item));
    }
    rest.iter().map(term).sum::<f64>() + sums.iter().sum::<f64>()
}

/// The margin at which the best offers fill `room`, by quickselect; 0 if they all fit.
fn cutoff(mut offers: &mut [Offer], mut room: f64) -> f64 {
    while !offers.is_empty() {
        let middle = offers.len() / 2;
        let (better, pivot, worse) =
            offers.select_nth_unstable_by(middle, |a, b| b.margin.total_cmp(&a.margin));
        let demand: f64 = better.iter().map(|offer| offer.demand).sum();
        if demand > room {
            offers = better;
        } else if demand + pivot.demand > room {
            return pivot.margin;
        } else {
            room -= demand + pivot.demand;
            offers = worse;
        }
    }
    0.0
}

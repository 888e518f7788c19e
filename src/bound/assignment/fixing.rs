//! What the prices rule out: a choice that alone would take the bound below the floor.

use super::site::Scratch;
use super::{AssignmentRelaxation, Gain, Listing};
use crate::problem::{SiteId, Table};

impl AssignmentRelaxation<'_> {
    /// `bound` is that of the present earnings.
    pub(super) fn close_sites(&mut self, bound: f64) {
        let (last, _) = self.margin();
        let (answers, stated, slack) = (&self.answers, &self.problem.sites, bound - self.floor);
        self.sites
            .retain(|&site| stated[site].required || last - answers[site].packed.earnings <= slack);
    }

    /// The sites and trips that a plan which reaches the floor may use, and the sites that it must.
    pub(crate) fn reduced(mut self) -> Table<SiteId, Listing> {
        let slack = self.price_all() - self.floor;
        let (last, next) = self.margin();
        let mut reduced = Table::filled(Listing::default(), self.answers.len());
        let (mut answers, mut scratch) =
            (std::mem::replace(&mut self.answers, Vec::new().into()), Scratch::default());
        for &site in &self.sites {
            let (listing, answer) = (&self.assignment.sites[site], &mut answers[site]);
            answer.price(listing, self.terms(), &mut scratch);
            let earnings = answer.packed.earnings;
            // If it is open and earns less than this, the bound falls below the floor.
            let least = if listing.must_open { earnings } else { earnings.max(last) } - slack;
            if earnings < least {
                continue;
            }
            let is_kept = |(trip, profit): &(&Gain, &f64)| {
                let loss = answer.packed.cutoff * self.quotes[trip.point].demand - **profit;
                // Ever so small a part of a point may go that way.
                self.assignment.is_split || answer.packed.split_earnings - loss.max(0.0) >= least
            };
            let trips = listing.gains.iter().zip(&scratch.profits);
            let gains: Vec<Gain> = trips.filter(is_kept).map(|(&trip, _)| trip).collect();
            let load: f64 = gains.iter().map(|trip| self.quotes[trip.point].demand).sum();
            reduced[site] = Listing {
                gains,
                capacity: if load > listing.capacity { listing.capacity } else { f64::INFINITY },
                may_open: true,
                must_open: listing.must_open || earnings - next > slack,
            };
        }
        reduced
    }

    /// What the last of the best optional sites earns, and the first of the others.
    fn margin(&self) -> (f64, f64) {
        let optional = self.sites.iter().filter(|&&site| !self.problem.sites[site].required);
        let mut earnings = Vec::from_iter(optional.map(|&site| self.answers[site].packed.earnings));
        earnings.sort_unstable_by(|a, b| b.total_cmp(a));
        let free = self.assignment.facilities - self.problem.required.len();
        let at = |rank: usize| earnings.get(rank).copied().unwrap_or(0.0);
        (free.checked_sub(1).map_or(f64::INFINITY, at), at(free))
    }
}

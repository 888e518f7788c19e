//! Of any three points, only one facility can serve two or more.
//!
//! The linear program breaks this rule wherever three half-open sites overlap in a ring, and that
//! is much of what it gains over any real plan (the subset-row cuts of Jepsen and others, 2008).
//! So each such triple gets a price as well, which a site pays if it takes two of the three.

use super::AssignmentRelaxation;
use crate::problem::{PointId, Table};

const ABSENT: u32 = u32::MAX;
/// Work for each triple that one of a site's points leads.
const LOOK: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Triple {
    /// In rising order.
    pub(super) points: [PointId; 3],
    pub(super) price: f64,
    /// How often it was paid for at the last step.
    pub(super) usage: f64,
    /// How fast the parts of its price move.
    pub(super) stride: f32,
}

/// A site's part in a triple, of which it lists at least two points.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub(super) triple: u32,
    /// The points' positions in the site's list.
    at: [u32; 3],
    /// For each point, the part of the price that is charged to the other two. They add up to 1
    /// at most.
    parts: [f32; 3],
}

impl Contact {
    /// Takes each part off both of its points' profits, and returns as much once, to be refunded.
    /// No load pays more than it owes by that, so the bound holds.
    #[inline]
    pub(super) fn charge(&self, triples: &[Triple], profits: &mut [f64]) -> f64 {
        let price = triples[self.triple as usize].price;
        let [a, b, c] = self.parts.map(|part| price * f64::from(part));
        for (at, charge) in self.at.into_iter().zip([b + c, a + c, a + b]) {
            if let Some(profit) = profits.get_mut(at as usize) {
                *profit -= charge;
            }
        }
        a + b + c
    }

    /// Charges more to pairs that the site takes, and less to those of which it takes neither.
    #[inline]
    pub(super) fn follow(&mut self, shares: &[f32], stride: f32) {
        let excess = self.excess(shares);
        let parts: [f32; 3] =
            std::array::from_fn(|at| (self.parts[at] + stride * excess[at]).max(0.0));
        let sum = (parts[0] + parts[1] + parts[2]) * (1.0 + 4.0 * f32::EPSILON);
        self.parts = if sum > 1.0 { parts.map(|part| part / sum) } else { parts };
    }

    /// How much of the price the site pays.
    #[inline]
    pub(super) fn usage(&self, shares: &[f32]) -> f64 {
        let ([a, b, c], [x, y, z]) = (self.excess(shares), self.parts);
        f64::from(a * x + b * y + c * z)
    }

    /// For each point, how far the site takes more than one of the other two.
    #[inline]
    fn excess(&self, shares: &[f32]) -> [f32; 3] {
        let [a, b, c] = self.at.map(|at| shares.get(at as usize).copied().unwrap_or(0.0));
        [b + c - 1.0, a + c - 1.0, a + b - 1.0]
    }
}

impl AssignmentRelaxation<'_> {
    /// Drops the triples that have no price, and adds those that the open sites break most.
    pub(super) fn renew_triples(&mut self) {
        let mut next = 0..;
        let renumber = |triple: &Triple| if triple.price > 0.0 { next.next() } else { None };
        let numbers: Vec<Option<u32>> = self.triples.iter().map(renumber).collect();
        self.triples.retain(|triple| triple.price > 0.0);
        for &site in &self.sites {
            self.answers[site].contacts.retain_mut(|own| {
                numbers[own.triple as usize].inspect(|&number| own.triple = number).is_some()
            });
        }
        let (first, broken) = (self.triples.len(), self.broken_triples());
        let new = |points| Triple { points, price: 0.0, usage: 1.0, stride: 1.0 };
        self.triples.extend(broken.into_iter().map(new));
        self.find_contacts(first);
    }

    /// With the triples from position `first` on.
    fn find_contacts(&mut self, first: usize) {
        // Of any two points of a triple, one is its first or its second.
        let mut led: Table<PointId, Vec<(u32, usize)>> =
            Table::filled(Vec::new(), self.quotes.len());
        for (at, triple) in (0..).zip(&self.triples).skip(first) {
            (0..2).for_each(|rank| led[triple.points[rank]].push((at, rank)));
        }
        let mut positions = Table::filled(ABSENT, self.quotes.len());
        for &site in &self.sites {
            let (gains, answer) = (&self.assignment.sites[site].gains, &mut self.answers[site]);
            (0..).zip(gains).for_each(|(at, trip)| positions[trip.point] = at);
            for &(triple, rank) in gains.iter().flat_map(|trip| &led[trip.point]) {
                let at = self.triples[triple as usize].points.map(|point| positions[point]);
                let listed = at.iter().filter(|&&at| at != ABSENT).count();
                if listed >= 2 && (rank == 0 || at[0] == ABSENT) {
                    let mut contact = Contact { triple, at, parts: [0.0; 3] };
                    contact.follow(&answer.shares, 1.0);
                    answer.contacts.push(contact);
                }
                self.work += LOOK;
            }
            gains.iter().for_each(|trip| positions[trip.point] = ABSENT);
            self.work += 3 * gains.len();
        }
    }
}

//! One site's answer to the prices: the points that it would take, and what it would earn.
//!
//! The bound needs its best answer. But that flips at the least change of a price, so the prices
//! follow shares that only move towards it: a proximal step.

use super::Listing;
use super::packing::{Knapsack, Packed};
use super::triples::{Contact, Triple};
use crate::problem::{PointId, Table};

/// Work for a site, for each point in its list, and for each triple that it has a part in.
const SITE: usize = 60;
const POINT: usize = 3;
const CONTACT: usize = 12;
/// Trials of the cutoff in one step, and how nearly the shares must fill the site.
const CUTOFF_TRIALS: usize = 8;
const NEARLY_FULL: f32 = 2e-3;
/// With whole points, shares go this much of the way to the best load. More swings more.
const WHOLE_STEP: f32 = 0.3;
/// A site that rests answers once a round, so its charges move this many times as far.
const RESTING_STRIDE: f32 = 3.0;

/// What a point tells the sites.
#[derive(Clone, Copy, Default)]
pub(super) struct Quote {
    pub(super) price: f64,
    pub(super) demand: f64,
    /// How far a share moves for each unit of profit.
    pub(super) rate: f64,
}

/// What every site answers to.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub(super) quotes: &'a Table<PointId, Quote>,
    pub(super) triples: &'a [Triple],
    /// Whole points are packed where a site might otherwise earn this much.
    pub(super) packs_from: f64,
}

#[derive(Default)]
pub(super) struct Answer {
    /// How much it takes of each point in its list.
    pub(super) shares: Vec<f32>,
    pub(super) contacts: Vec<Contact>,
    pub(super) packed: Packed,
    /// What all its room is worth at the margin.
    cutoff: f32,
}

#[derive(Default)]
pub(super) struct Scratch {
    /// What each point of the last site pays it.
    pub(super) profits: Vec<f64>,
    shares: Vec<f32>,
    moves: Vec<Move>,
    knapsack: Knapsack,
}

/// A share is `free` less `slope` times the cutoff, and takes `size` of the room for each unit.
struct Move {
    free: f32,
    slope: f32,
    size: f32,
}

impl Answer {
    /// Finds the most that it can earn, and leaves its shares as they are.
    pub(super) fn price(&mut self, listing: &Listing, terms: Terms, scratch: &mut Scratch) {
        let refund = self.find_profits(listing, terms, scratch);
        let Scratch { profits, shares, knapsack, .. } = scratch;
        let demands = listing.gains.iter().map(|trip| terms.quotes[trip.point].demand);
        let offers = demands.zip(profits.iter().copied());
        let least = terms.packs_from - refund;
        self.packed = knapsack.pack(offers, listing.capacity, least, shares);
        self.packed.earnings += refund;
        self.packed.split_earnings += refund;
        self.packed.work += self.work();
    }

    /// The same for a site that takes no steps, whose shares are then its best.
    pub(super) fn jump(&mut self, listing: &Listing, terms: Terms, scratch: &mut Scratch) {
        self.price(listing, terms, scratch);
        self.shares.clone_from(&scratch.shares);
        self.cutoff = (self.packed.cutoff * listing.capacity.min(f64::MAX)) as f32;
        for own in &mut self.contacts {
            own.follow(&self.shares, RESTING_STRIDE * terms.triples[own.triple as usize].stride);
        }
    }

    /// Moves its shares and charges. Its earnings are then only about right.
    pub(super) fn step(&mut self, listing: &Listing, terms: Terms, scratch: &mut Scratch) {
        if terms.packs_from.is_finite() && listing.capacity.is_finite() {
            self.price(listing, terms, scratch);
            let both = scratch.shares.iter_mut().zip(&self.shares);
            both.for_each(|(best, old)| *best = old + WHOLE_STEP * (*best - old));
        } else {
            self.packed.work = self.work();
            let refund = self.find_profits(listing, terms, scratch);
            self.packed.earnings = refund + self.move_shares(listing, terms, scratch);
        }
        // The charges answer to where the shares are heading, which keeps the two from circling.
        for (old, new) in self.shares.iter_mut().zip(&mut scratch.shares) {
            (*old, *new) = (*new, 2.0 * *new - *old);
        }
        for own in &mut self.contacts {
            own.follow(&scratch.shares, terms.triples[own.triple as usize].stride);
        }
    }

    /// Returns the refund that goes with the charges.
    fn find_profits(&self, listing: &Listing, terms: Terms, scratch: &mut Scratch) -> f64 {
        let Scratch { profits, shares, .. } = scratch;
        profits.clear();
        profits.extend(listing.gains.iter().map(|trip| trip.gain - terms.quotes[trip.point].price));
        shares.resize(profits.len(), 0.0);
        self.contacts.iter().map(|own| own.charge(terms.triples, profits)).sum()
    }

    /// Leaves the new shares in `scratch`, and returns what they earn.
    fn move_shares(&mut self, listing: &Listing, terms: Terms, scratch: &mut Scratch) -> f64 {
        let Scratch { profits, shares, moves, .. } = scratch;
        let unit = 1.0 / listing.capacity.max(1.0);
        let trips = listing.gains.iter().zip(profits.iter()).zip(&self.shares);
        moves.clear();
        moves.extend(trips.map(|((trip, profit), share)| {
            let Quote { demand, rate, .. } = terms.quotes[trip.point];
            let size = demand * unit;
            Move {
                free: share + (rate * profit) as f32,
                slope: (rate * size) as f32,
                size: size as f32,
            }
        }));
        let (mut low, mut high, mut excess) = (0.0, f32::INFINITY, 0.0);
        for _ in 0..CUTOFF_TRIALS {
            let mut slope = 0.0;
            excess = -1.0;
            for (share, own) in shares.iter_mut().zip(moves.iter()) {
                let wanted = own.free - self.cutoff * own.slope;
                *share = wanted.clamp(0.0, 1.0);
                excess += *share * own.size;
                slope += f32::from(*share == wanted) * own.slope * own.size;
            }
            self.packed.work += POINT * moves.len();
            let newton = (self.cutoff + excess / slope).max(0.0);
            if excess.abs() < NEARLY_FULL || (excess < 0.0 && self.cutoff == 0.0) {
                self.cutoff = if slope > 0.0 { newton } else { self.cutoff };
                break;
            }
            *if excess > 0.0 { &mut low } else { &mut high } = self.cutoff;
            self.cutoff = match (low..high).contains(&newton) {
                true => newton,
                false if high.is_finite() => (low + high) / 2.0,
                false => 2.0 * low + 1.0 / moves.iter().map(|own| own.slope).fold(0.0, f32::max),
            };
        }
        let earnings = shares.iter().zip(profits.iter()).map(|(&share, p)| f64::from(share) * p);
        earnings.sum::<f64>() - f64::from(self.cutoff * excess)
    }

    fn work(&self) -> usize {
        SITE + POINT * self.shares.len() + CONTACT * self.contacts.len()
    }
}

//! Redrawing the border between two holders, so that a given amount changes hands.

use super::catchments::{Catchments, Holder, Member};
use crate::problem::Units;
use crate::search::work;

/// Points on each side of the ideal border whose subsets are all tried. Each more doubles the
/// time, and the chance of an exact amount.
const BORDER_POINTS: usize = 9;

/// Demand that either holder could have.
struct Shared {
    member: Member,
    /// Its distance to the giver and to the taker.
    distances: [f64; 2],
}

impl Shared {
    fn detour(&self) -> f64 {
        self.distances[1] - self.distances[0]
    }
}

/// A subset of the border points.
#[derive(Clone, Copy)]
struct Subset {
    units: Units,
    cost: f64,
    mask: u32,
}

impl Catchments<'_> {
    /// Passes from `least` to `most` units net from `giver` to `taker`, with about the least
    /// travel. Changes nothing if it finds no way.
    pub(super) fn trade(
        &mut self,
        giver: Holder,
        taker: Holder,
        least: Units,
        most: Units,
    ) -> bool {
        let holders = [giver, taker];
        let (mut shared, mut kept, mut takers_now) = (Vec::new(), [Vec::new(), Vec::new()], 0);
        for (side, other) in [(0, 1), (1, 0)] {
            for member in self.members(holders[side], holders[other]) {
                let Some(across) = self.distance(member.point, holders[other]) else {
                    kept[side].push(member);
                    continue;
                };
                let mut distances = [across; 2];
                distances[side] = member.distance;
                takers_now += member.units * side as Units;
                shared.push(Shared { member, distances });
            }
        }
        self.work += work::TRADE_POINT * shared.len();
        shared.sort_by(|a, b| a.detour().total_cmp(&b.detour()));
        let Some(takes) = self.divide(&shared, takers_now + least, takers_now + most) else {
            return false;
        };
        for (item, taken) in shared.iter().zip(takes) {
            for (side, units) in [(0, item.member.units - taken), (1, taken)] {
                let distance = item.distances[side];
                kept[side].extend((units > 0).then_some(Member { units, distance, ..item.member }));
            }
        }
        for (holder, members) in holders.into_iter().zip(kept) {
            if let Some(facility) = holder {
                self.change(facility, self.all[facility].site, members);
            }
        }
        true
    }

    /// How much of each item the taker gets, from `least` to `most` in all.
    fn divide(&mut self, shared: &[Shared], least: Units, most: Units) -> Option<Vec<Units>> {
        let units = |items: &[Shared]| items.iter().map(|item| item.member.units).sum::<Units>();
        if least > most || most < 0 || least > units(shared) {
            return None;
        }
        let nearer = units(&shared[..shared.partition_point(|item| item.detour() < 0.0)]);
        let mut left = nearer.clamp(least, most);
        let take = |item: &Shared| {
            let taken = item.member.units.min(left);
            left -= taken;
            taken
        };
        let mut takes: Vec<Units> = shared.iter().map(take).collect();
        let cut = shared
            .iter()
            .zip(&takes)
            .position(|(item, &taken)| 0 < taken && taken < item.member.units);
        let Some(cut) = cut.filter(|_| !self.problem.split) else { return Some(takes) };

        let end = shared.len().min(cut.saturating_sub(BORDER_POINTS) + 2 * BORDER_POINTS);
        let start = end.saturating_sub(2 * BORDER_POINTS);
        let (first, second) = shared[start..end].split_at((end - start) / 2);
        let fixed = units(&shared[..start]);
        self.work += work::BORDER_SUBSET << second.len();
        let masks = cheapest_pair(&subsets(first), &subsets(second), least - fixed, most - fixed)?;
        let mask = masks.0 | masks.1 << first.len();
        for at in start..end {
            takes[at] = shared[at].member.units * Units::from(mask >> (at - start) & 1);
        }
        Some(takes)
    }
}

/// All subsets, by rising units.
fn subsets(items: &[Shared]) -> Vec<Subset> {
    let mut subsets = vec![Subset { units: 0, cost: 0.0, mask: 0 }];
    for (at, item) in items.iter().enumerate() {
        let (units, cost) = (item.member.units, item.member.units as f64 * item.detour());
        let count = subsets.len();
        subsets.extend_from_within(..);
        for subset in &mut subsets[count..] {
            *subset = Subset {
                units: subset.units + units,
                cost: subset.cost + cost,
                mask: subset.mask | 1 << at,
            };
        }
        // Two sorted runs, which the stable sort merges in one pass.
        subsets.sort_by_key(|subset| subset.units);
    }
    subsets
}

/// The masks of the cheapest two subsets, one of each list, with `least` to `most` units together.
fn cheapest_pair(
    first: &[Subset],
    second: &[Subset],
    least: Units,
    most: Units,
) -> Option<(u32, u32)> {
    // Those of `second` that fit, less any that a later and cheaper one will outlast.
    let mut window = std::collections::VecDeque::<&Subset>::new();
    let mut waiting = second.iter().peekable();
    let (mut best, mut best_cost) = (None, f64::INFINITY);
    for one in first.iter().rev() {
        while let Some(next) = waiting.next_if(|other| one.units + other.units <= most) {
            while window.back().is_some_and(|last| last.cost >= next.cost) {
                window.pop_back();
            }
            window.push_back(next);
        }
        while window.front().is_some_and(|other| one.units + other.units < least) {
            window.pop_front();
        }
        if let Some(other) = window.front().filter(|other| one.cost + other.cost < best_cost) {
            (best, best_cost) = (Some((one.mask, other.mask)), one.cost + other.cost);
        }
    }
    best
}

//! What one site earns from points that it must take whole, or may take in part: a knapsack.
//!
//! Whole points start from the best that fit in a row, and a table of the undominated loads then
//! grows by one point at a time, from the first that did not fit outwards (Pisinger, 1997).

/// Loads kept at once, and points that may change sides. More makes a hard knapsack's figure exact,
/// and slow.
const MOST_LOADS: usize = 100;
const MOST_CHANGES: usize = 40;
/// A load that can pass the best by no more than this share is not followed up.
const NEAR_ENOUGH: f64 = 1e-4;
/// Work for sorting a point, and for extending a load.
const SORTED_ITEM: usize = 12;
const LOAD: usize = 8;

/// A point that pays.
#[derive(Clone, Copy)]
struct Item {
    /// Its position in the site's list.
    at: usize,
    demand: f64,
    profit: f64,
    /// Profit for each unit of demand.
    rate: f64,
}

#[derive(Clone, Copy)]
struct Load {
    demand: f64,
    profit: f64,
    /// A bit for each point that has changed sides.
    changes: u64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Packed {
    /// No load earns more.
    pub(super) earnings: f64,
    /// What the best load earns if points may be split, and what a unit of room is worth then.
    pub(super) split_earnings: f64,
    pub(super) cutoff: f64,
    pub(super) work: usize,
}

#[derive(Default)]
pub(super) struct Knapsack {
    items: Vec<Item>,
    loads: Vec<Load>,
    next: Vec<Load>,
    changed: Vec<usize>,
}

impl Knapsack {
    /// `offers` are each point's demand and profit; `shares` get how much of each is taken. Points
    /// stay whole if split ones would earn `whole_from` or more.
    pub(super) fn pack(
        &mut self,
        offers: impl Iterator<Item = (f64, f64)>,
        capacity: f64,
        whole_from: f64,
        shares: &mut [f32],
    ) -> Packed {
        self.items.clear();
        let mut sure = 0.0;
        for (at, (demand, profit)) in offers.enumerate() {
            shares[at] = f32::from(profit > 0.0);
            if profit > 0.0 && demand > 0.0 && capacity.is_finite() {
                self.items.push(Item { at, demand, profit, rate: profit / demand });
            } else if profit > 0.0 {
                sure += profit;
            }
        }
        let (fitting, room) = self.partition(capacity);
        let (taken, left) = self.items.split_at(fitting);
        let profit = sure + taken.iter().map(|item| item.profit).sum::<f64>();
        let cutoff = left.first().map_or(0.0, |item| item.rate);
        let split_earnings = profit + cutoff * room.min(f64::MAX);
        let work = 2 * shares.len() + if left.is_empty() { 0 } else { 6 * self.items.len() };
        let mut packed = Packed { earnings: split_earnings, split_earnings, cutoff, work };
        left.iter().for_each(|item| shares[item.at] = 0.0);
        match left.first() {
            Some(_) if split_earnings >= whole_from => {
                let first = Load { demand: capacity - room, profit, changes: 0 };
                self.pack_whole(first, fitting, capacity, &mut packed, shares);
            }
            Some(item) => shares[item.at] = (room / item.demand) as f32,
            None => (),
        }
        packed
    }

    /// Puts the best items that fit in a row first, and the next best after them, by quickselect.
    /// Returns their number, and the room that they leave.
    fn partition(&mut self, mut room: f64) -> (usize, f64) {
        let all: f64 = self.items.iter().map(|item| item.demand).sum();
        if all <= room {
            return (self.items.len(), room - all);
        }
        let (mut low, mut high) = (0, self.items.len());
        while low < high {
            let middle = (high - low) / 2;
            let (better, pivot, _) = self.items[low..high]
                .select_nth_unstable_by(middle, |a, b| b.rate.total_cmp(&a.rate));
            let demand: f64 = better.iter().map(|item| item.demand).sum();
            if demand > room {
                high = low + middle;
            } else if demand + pivot.demand > room {
                return (low + middle, room - demand);
            } else {
                room -= demand + pivot.demand;
                low += middle + 1;
            }
        }
        (low, room)
    }

    fn pack_whole(
        &mut self,
        first: Load,
        fitting: usize,
        capacity: f64,
        packed: &mut Packed,
        shares: &mut [f32],
    ) {
        let Self { items, loads, next, changed } = self;
        let by_rate = |a: &Item, b: &Item| b.rate.total_cmp(&a.rate);
        items[..fitting].sort_unstable_by(by_rate);
        items[fitting..].sort_unstable_by(by_rate);
        packed.work += SORTED_ITEM * items.len();
        loads.clear();
        loads.push(first);
        changed.clear();
        // The items before `inside` are in every load, and those from `outside` on in none.
        let (mut inside, mut outside) = (fitting, fitting);
        // `given_up` is the most that a load which was dropped might have come to.
        let (mut best, mut given_up) = (first, 0.0f64);
        loop {
            let adding = items.get(outside).map_or(0.0, |item| item.rate);
            let dropping = inside.checked_sub(1).map_or(f64::INFINITY, |at| items[at].rate);
            let enough = best.profit * (1.0 + NEAR_ENOUGH);
            let is_last = loads.len() > MOST_LOADS || changed.len() == MOST_CHANGES;
            loads.retain(|load| {
                let room = capacity - load.demand;
                let most = load.profit + room * if room < 0.0 { dropping } else { adding };
                let is_kept = most > enough && !is_last;
                given_up = if is_kept { given_up } else { given_up.max(most) };
                is_kept
            });
            if loads.is_empty() {
                break;
            }
            let adds = inside == 0 || (outside < items.len() && outside + inside <= 2 * fitting);
            let (at, sign) = if adds { (outside, 1.0) } else { (inside - 1, -1.0) };
            (inside, outside) = (inside.min(at), outside.max(at + 1));
            let item = items[at];
            let most = packed.split_earnings - (item.profit - packed.cutoff * item.demand).abs();
            if most <= enough {
                given_up = given_up.max(most);
                continue;
            }
            let (demand, profit) = (sign * item.demand, sign * item.profit);
            extend(loads, Load { demand, profit, changes: 1 << changed.len() }, next);
            changed.push(item.at);
            std::mem::swap(loads, next);
            packed.work += LOAD * loads.len();
            let fullest = loads.iter().rev().find(|load| load.demand <= capacity);
            best = fullest.copied().filter(|load| load.profit > best.profit).unwrap_or(best);
        }
        for (_, &at) in changed.iter().enumerate().filter(|(bit, _)| best.changes >> bit & 1 == 1) {
            shares[at] = 1.0 - shares[at];
        }
        packed.earnings = best.profit.max(given_up);
    }
}

/// Merges `loads` with and without a `change`. Demand and profit both rise along either list.
fn extend(loads: &[Load], change: Load, merged: &mut Vec<Load>) {
    merged.clear();
    let mut keep = |load: Load| {
        if merged.last().is_none_or(|last| load.profit > last.profit) {
            merged.push(load);
        }
    };
    let mut plain = loads.iter().copied().peekable();
    for load in loads {
        let (demand, profit) = (load.demand + change.demand, load.profit + change.profit);
        while let Some(lighter) = plain.next_if(|other| other.demand <= demand) {
            keep(lighter);
        }
        keep(Load { demand, profit, changes: load.changes | change.changes });
    }
    plain.for_each(keep);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn whole_points_earn_what_enumeration_finds(
            offers in prop::collection::vec((0..30u8, -5..40i8), 1..11),
            capacity in 0..90u8,
        ) {
            let offers = Vec::from_iter(offers.iter().map(|&(d, p)| (f64::from(d), f64::from(p))));
            let load = |is_taken: &dyn Fn(usize) -> bool| {
                let taken = offers.iter().enumerate().filter(|(at, _)| is_taken(*at));
                taken.fold((0.0, 0.0), |sum, (_, offer)| (sum.0 + offer.0, sum.1 + offer.1))
            };
            let capacity = f64::from(capacity);
            let loads = (0..1 << offers.len()).map(|set| load(&|at| set >> at & 1 == 1));
            let best = loads.filter(|load| load.0 <= capacity).fold(0.0, |a, b| b.1.max(a));

            let mut shares = vec![0.0; offers.len()];
            let packed = Knapsack::default().pack(offers.iter().copied(), capacity, 0.0, &mut shares);
            let (demand, profit) = load(&|at| shares[at] == 1.0);
            prop_assert!(demand <= capacity && profit == best);
            prop_assert!(best <= packed.earnings && packed.earnings <= best * (1.0 + NEAR_ENOUGH));
            prop_assert!(packed.earnings <= packed.split_earnings + 1e-9);
        }
    }
}

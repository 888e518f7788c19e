//! Filling a facility to the brim with whole points.

use crate::problem::{PointId, Table, Units};
use crate::search::work;

/// Sums told apart. Larger amounts are counted in coarser grains, which may leave a little room.
const MOST_SUMS: Units = 1 << 15;
/// Points tried for the exact fill; past this many, another rarely adds a sum.
const MOST_POINTS: usize = 96;

/// Scratch space: row `i` has a bit for each sum that the first `i` points tried can make.
#[derive(Clone, Default)]
pub(super) struct SubsetSum {
    rows: Vec<u64>,
    pub(super) work: usize,
}

impl SubsetSum {
    /// Leaves in `pool` the points that fill `room` best, favouring those that come first, and
    /// returns their demand. All but the last `window` or so is filled greedily.
    pub(super) fn fill(
        &mut self,
        pool: &mut Vec<PointId>,
        demand: &Table<PointId, Units>,
        room: Units,
        window: Units,
    ) -> Units {
        let (mut left, mut taken) = (room, 0);
        while taken < pool.len() && left - demand[pool[taken]] >= window {
            left -= demand[pool[taken]];
            taken += 1;
        }
        let chosen = self.choose(&pool[taken..], demand, left);
        let is_chosen = |at: usize| at < MOST_POINTS && chosen >> at & 1 == 1;
        let rest = || pool[taken..].iter().enumerate();
        left -=
            rest().filter(|&(at, _)| is_chosen(at)).map(|(_, &point)| demand[point]).sum::<Units>();
        let mut at = 0;
        pool.retain(|&point| {
            at += 1;
            if at <= taken || is_chosen(at - 1 - taken) {
                return true;
            }
            let fits = demand[point] <= left;
            left -= if fits { demand[point] } else { 0 };
            fits
        });
        room - left
    }

    /// A bit for each of the first points that is in the fullest subset.
    fn choose(&mut self, points: &[PointId], demand: &Table<PointId, Units>, room: Units) -> u128 {
        let grain = room / MOST_SUMS + 1;
        let grains = |point: PointId| {
            (if grain == 1 { demand[point] } else { (demand[point] + grain - 1) / grain }) as usize
        };
        let goal = (room / grain) as usize;
        let words = goal / 64 + 1;
        let points = &points[..points.len().min(MOST_POINTS)];
        if self.rows.len() < (points.len() + 1) * words {
            self.rows.resize((points.len() + 1) * words, 0);
        }
        self.rows[..words].fill(0);
        self.rows[0] = 1;
        let has = |rows: &[u64], row: usize, sum: usize| {
            rows[row * words + sum / 64] >> (sum % 64) & 1 == 1
        };

        let mut used = 0;
        while used < points.len() && !has(&self.rows, used, goal) {
            let (old, new) = self.rows[used * words..(used + 2) * words].split_at_mut(words);
            shift_or(old, new, grains(points[used]));
            used += 1;
        }
        self.work += used * (words / 2 + work::SUBSET_ROW);

        let last = &mut self.rows[used * words..(used + 1) * words];
        last[words - 1] &= u64::MAX >> (63 - goal % 64);
        let word = last.iter().rposition(|&bits| bits != 0).unwrap_or(0);
        let mut sum = word * 64 + last[word].ilog2() as usize;
        let mut chosen = 0;
        for row in (0..used).rev() {
            if !has(&self.rows, row, sum) {
                chosen |= 1 << row;
                sum -= grains(points[row]);
            }
        }
        chosen
    }
}

/// `new = old | old << shift`, cut to their length.
fn shift_or(old: &[u64], new: &mut [u64], shift: usize) {
    let (skip, bits) = (shift / 64, shift % 64);
    if skip >= old.len() {
        return new.copy_from_slice(old);
    }
    new[..skip].copy_from_slice(&old[..skip]);
    new[skip] = old[skip] | old[0] << bits;
    let sources = old[skip + 1..].iter().zip(old[1..].iter().zip(old));
    for (word, (same, (high, low))) in new[skip + 1..].iter_mut().zip(sources) {
        *word = same | high << bits | low >> 1 >> (63 - bits);
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::search::Random;

    #[test]
    fn the_fill_equals_the_best_of_all_subsets() {
        let mut rng = Random::seed_from_u64(3);
        let mut subset_sum = SubsetSum::default();
        for _ in 0..500 {
            let demand: Table<PointId, Units> = (0..9).map(|_| rng.random_range(1..700)).collect();
            let room = rng.random_range(0..3_000);
            let sum = |mask: u32| {
                (0..9).zip(demand.iter()).map(|(i, w)| w * Units::from(mask >> i & 1)).sum()
            };
            let best = (0..512).map(sum).filter(|&sum: &Units| sum <= room).max();

            let mut pool = demand.ids().collect();
            let load = subset_sum.fill(&mut pool, &demand, room, room);
            assert_eq!(Some(load), best);
            assert_eq!(pool.iter().map(|&point| demand[point]).sum::<Units>(), load);
        }
    }
}

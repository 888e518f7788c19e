//! The facilities of one region while they may be overloaded, and the two moves on them: a point
//! changes hands, perhaps pushing another out; or a facility steps to a nearby site.

use std::ops::Range;
use std::sync::LazyLock;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::problem::{PointId, Problem, Shortlist, SiteId, Solution, Table, Units};
use crate::search::neighbours::Neighbours;
use crate::search::{Random, work};

/// A region's facilities have a slot each, and a bit each in a word. Two more slots stand for
/// nobody, and for all the facilities outside the region.
pub(super) const MOST_FACILITIES: usize = 30;
const NOBODY: usize = MOST_FACILITIES;
const OUTSIDE: usize = NOBODY + 1;
/// What a unit of overload costs, in demand, and how that changes in a sweep with an overload and
/// without. A quicker fall leaves the region so seldom free of overloads that no plan is kept.
const PENALTY: Range<f64> = 0.1..1e3;
const RISE: f64 = 1.2;
const FALL: f64 = 0.97;
/// Points looked at for one to push out. More find one more often, in fewer sweeps.
const PUSH_TRIES: usize = 8;
/// Sites that a facility tries in a sweep. More leave the points less time to follow.
const STEPS: usize = 2;

/// The site and the points of each facility of a region.
type Plan = Vec<(SiteId, Vec<PointId>)>;

#[derive(Clone, Copy, Default)]
struct Slot {
    /// The load past the capacity, which is negative where there is room.
    excess: Units,
    penalty: f64,
}

#[derive(Clone, Copy)]
struct Held {
    demand: Units,
    /// A bit for each slot that has the point in range.
    takers: u32,
    slot: u8,
}

pub(super) struct Region<'a> {
    problem: &'a Problem,
    shortlist: &'a Shortlist,
    sites: Vec<SiteId>,
    slots: [Slot; OUTSIDE + 1],
    points: Table<PointId, Held>,
    is_open: Table<SiteId, bool>,
    /// What the best plan without an overload gains, since it was last taken. The excess of
    /// `NOBODY` is the demand lost since that plan.
    best: Option<(Units, Plan)>,
    /// While a facility steps: the points that changed hands, and who held them.
    journal: Vec<(PointId, usize)>,
    pub(super) work: usize,
}

impl<'a> Region<'a> {
    /// With all facilities of `plan` outside.
    pub(super) fn empty(problem: &'a Problem, shortlist: &'a Shortlist, plan: &Solution) -> Self {
        let held = |&demand| Held { demand, takers: 0, slot: NOBODY as u8 };
        let mut region = Self {
            problem,
            shortlist,
            sites: Vec::new(),
            slots: [Slot::default(); _],
            points: problem.demand.iter().map(held).collect(),
            is_open: Table::filled(false, problem.sites.len()),
            best: None,
            journal: Vec::new(),
            work: 0,
        };
        plan.sites.iter().for_each(|&site| region.is_open[site] = true);
        plan.shares.iter().for_each(|share| region.points[share.point].slot = OUTSIDE as u8);
        region
    }

    /// Brings these facilities into an empty region.
    pub(super) fn enter<'b>(&mut self, plan: impl Iterator<Item = (SiteId, &'b [PointId])>) {
        for (slot, (site, points)) in plan.enumerate() {
            self.sites.push(site);
            self.slots[slot] =
                Slot { excess: -self.problem.capacity[site], penalty: PENALTY.start };
            self.mark(slot);
            points.iter().for_each(|&point| self.give(point, slot));
        }
        self.slots[NOBODY].excess = 0;
    }

    /// Empties the region, and leaves its facilities outside as `plan` has them.
    pub(super) fn leave<'b>(&mut self, plan: impl Iterator<Item = (SiteId, &'b [PointId])>) {
        for site in self.sites.drain(..) {
            self.is_open[site] = false;
            for &point in self.shortlist.points(site) {
                let held = &mut self.points[point];
                (held.takers, held.slot) = (0, held.slot.max(NOBODY as u8));
            }
        }
        for (site, points) in plan {
            self.is_open[site] = true;
            points.iter().for_each(|&point| self.points[point].slot = OUTSIDE as u8);
        }
    }

    pub(super) fn take_best(&mut self) -> Option<(Units, Plan)> {
        self.best.take()
    }

    /// Offers each facility each point in its range, and with `neighbours` another site.
    pub(super) fn sweep(&mut self, neighbours: Option<&Neighbours>, heat: f64, rng: &mut Random) {
        for slot in 0..self.sites.len() {
            let Slot { excess, penalty } = &mut self.slots[slot];
            let change = if *excess > 0 { RISE } else { FALL };
            *penalty = (*penalty * change).clamp(PENALTY.start, PENALTY.end);

            let points = self.shortlist.points(self.sites[slot]);
            self.work += work::IDLE_STEP + work::VISIT * points.len();
            for &point in points {
                let holder = self.slot_of(point);
                if holder == slot && self.slots[slot].excess > 0 {
                    self.offer(point, NOBODY, &[], heat, rng);
                } else if holder != slot && holder != OUTSIDE {
                    self.offer(point, slot, points, heat, rng);
                }
            }
            let Some(neighbours) = neighbours else { continue };
            for _ in 0..STEPS {
                let near = neighbours.of(self.sites[slot]);
                let nearest = rng.random_range(0..=near.len());
                if let Some(&site) = near[..nearest].choose(rng) {
                    self.step(slot, site, -heat * exponential(rng.random()));
                }
            }
        }
    }

    /// Gives `point` to `slot` if that loses little, or does so once one of `rivals` leaves it.
    fn offer(
        &mut self,
        point: PointId,
        slot: usize,
        rivals: &[PointId],
        heat: f64,
        rng: &mut Random,
    ) {
        let [chance, turn, low, high] = rng.random::<u32>().to_le_bytes();
        let (least, from) = (-heat * exponential(chance), self.slot_of(point));
        let demand = self.points[point].demand;
        let relief = self.worth(from, -demand);
        self.work += work::OFFER;
        if relief + self.worth(slot, demand) >= least {
            self.give(point, slot);
            return self.note_best();
        }
        let first = (usize::from(u16::from_le_bytes([low, high])) * rivals.len()) >> u16::BITS;
        for &rival in rivals[first..].iter().chain(&rivals[..first]).take(PUSH_TRIES) {
            let other = self.points[rival];
            if usize::from(other.slot) != slot {
                continue;
            }
            let to = match other.takers & !(1 << slot) {
                0 => NOBODY,
                takers => any_bit(takers, turn),
            };
            let gain = self.worth(slot, demand - other.demand)
                + match to == from {
                    true => self.worth(from, other.demand - demand),
                    false => relief + self.worth(to, other.demand),
                };
            self.work += work::OFFER;
            if gain >= least {
                self.give(point, slot);
                self.give(rival, to);
                return self.note_best();
            }
        }
    }

    /// Moves `slot` to `site` if that gains at least `least`. The points that it leaves behind go
    /// where they cost the least, and it takes those of the new ones that pay.
    fn step(&mut self, slot: usize, site: SiteId, least: f64) {
        let (problem, home) = (self.problem, self.sites[slot]);
        if self.is_open[site] || problem.sites[home].required {
            return;
        }
        let (old, new) = (self.shortlist.points(home), self.shortlist.points(site));
        self.work += work::CHOICE + work::VISIT * (old.len() + new.len());
        let shrinking = problem.capacity[home] - problem.capacity[site];
        let mut gain = self.worth(slot, shrinking);
        self.slots[slot].excess += shrinking;
        self.journal.clear();
        new.iter().for_each(|&point| self.points[point].takers |= 1 << NOBODY);
        for &point in old {
            let Held { demand, takers, slot: holder } = self.points[point];
            if usize::from(holder) == slot && takers & 1 << NOBODY == 0 {
                let (mut best, mut takers) = ((-demand as f64, NOBODY), takers & !(1 << slot));
                while takers != 0 {
                    let taker = takers.trailing_zeros() as usize;
                    takers &= takers - 1;
                    let worth = self.worth(taker, demand);
                    best = if worth > best.0 { (worth, taker) } else { best };
                }
                gain += best.0 + self.worth(slot, -demand);
                self.journal.push((point, slot));
                self.give(point, best.1);
            }
        }
        for &point in new {
            self.points[point].takers &= !(1 << NOBODY);
            let (Held { demand, takers, .. }, holder) = (self.points[point], self.slot_of(point));
            if takers & 1 << slot == 0 && holder != OUTSIDE {
                let worth = self.worth(holder, -demand) + self.worth(slot, demand);
                if worth > 0.0 {
                    gain += worth;
                    self.journal.push((point, holder));
                    self.give(point, slot);
                }
            }
        }
        self.work += work::OFFER * self.journal.len();
        if gain >= least {
            self.mark(slot);
            (self.sites[slot], self.is_open[home], self.is_open[site]) = (site, false, true);
            self.mark(slot);
            return self.note_best();
        }
        self.slots[slot].excess -= shrinking;
        while let Some((point, holder)) = self.journal.pop() {
            self.give(point, holder);
        }
    }

    /// What it gains to add `demand` to the load of `slot`.
    fn worth(&self, slot: usize, demand: Units) -> f64 {
        let Slot { excess, penalty } = self.slots[slot];
        match slot {
            NOBODY => -demand as f64,
            _ => penalty * (excess.max(0) - (excess + demand).max(0)) as f64,
        }
    }

    fn slot_of(&self, point: PointId) -> usize {
        self.points[point].slot.into()
    }

    fn give(&mut self, point: PointId, slot: usize) {
        let held = &mut self.points[point];
        self.slots[usize::from(held.slot)].excess -= held.demand;
        self.slots[slot].excess += held.demand;
        held.slot = slot as u8;
    }

    /// Flips the bit of `slot` on the points in its range.
    fn mark(&mut self, slot: usize) {
        let points = self.shortlist.points(self.sites[slot]);
        points.iter().for_each(|&point| self.points[point].takers ^= 1 << slot);
    }

    fn note_best(&mut self) {
        let gain = -self.slots[NOBODY].excess;
        if gain <= 0 || self.slots[..self.sites.len()].iter().any(|slot| slot.excess > 0) {
            return;
        }
        let facility = |(slot, &site): (usize, &SiteId)| {
            let points = self.shortlist.points(site).iter().copied();
            (site, points.filter(|&point| self.slot_of(point) == slot).collect())
        };
        let plan = self.sites.iter().enumerate().map(facility).collect();
        let earlier = self.best.as_ref().map_or(0, |best| best.0);
        (self.best, self.slots[NOBODY].excess) = (Some((earlier + gain, plan)), 0);
    }
}

/// One of the bits that are set: the first from position `turn` on.
fn any_bit(bits: u32, turn: u8) -> usize {
    let turn = u32::from(turn) % u32::BITS;
    ((bits.rotate_right(turn).trailing_zeros() + turn) % u32::BITS) as usize
}

/// Exponential noise, from a table of its quantiles: a logarithm would cost more than a move.
fn exponential(chance: u8) -> f64 {
    static QUANTILES: LazyLock<[f64; 256]> =
        LazyLock::new(|| std::array::from_fn(|at| -((at as f64 + 0.5) / 256.0).ln()));
    QUANTILES[usize::from(chance)]
}

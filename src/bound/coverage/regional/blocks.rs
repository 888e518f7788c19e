//! Points in blocks of eight neighbours, so that a range is a short list of blocks with masks.
//!
//! That takes a fifth of the memory of a list of points, and a processor adds a block at a time.

use std::array::from_fn;
use std::sync::atomic::{AtomicU32, Ordering};

use crate::problem::{Id, PointId, Problem, SiteId};

pub(super) const LANES: usize = 8;

/// One figure for each point of a block.
pub(super) type Lanes = [f32; LANES];

/// Some of the points of one block.
#[derive(Clone, Copy)]
pub(super) struct Patch(u32);

/// The most blocks that a patch can tell apart.
pub(super) const MOST_BLOCKS: usize = 1 << (32 - LANES);

static MASKS: [Lanes; 1 << LANES] = {
    let mut masks = [[0.0; LANES]; 1 << LANES];
    let mut at = 0;
    while at < LANES << LANES {
        masks[at / LANES][at % LANES] = ((at / LANES) >> (at % LANES) & 1) as f32;
        at += 1;
    }
    masks
};

impl Patch {
    pub(super) fn new(block: usize, bits: u8) -> Self {
        Self((block as u32) << LANES | u32::from(bits))
    }

    #[inline]
    pub(super) fn block(self) -> usize {
        (self.0 >> LANES) as usize
    }

    #[inline]
    pub(super) fn bits(self) -> u8 {
        self.0 as u8
    }

    /// 1 for each point that it has, and 0 for the others.
    #[inline]
    pub(super) fn mask(self) -> &'static Lanes {
        &MASKS[usize::from(self.bits())]
    }
}

/// Adds the patches of the points that `site` could take, by the problem's blocks.
pub(super) fn add_range(problem: &Problem, site: SiteId, patches: &mut Vec<Patch>) {
    let start = patches.len();
    let mut add = |block: usize, bits: u8| match patches[start..].last_mut() {
        Some(last) if last.block() == block => *last = Patch::new(block, last.bits() | bits),
        _ => patches.push(Patch::new(block, bits)),
    };
    let takes_any = problem.split || !problem.binds(site);
    problem.trips.for_each_run(site, |run| {
        if takes_any || run.clone().all(|point| problem.fits(site, PointId::new(point))) {
            for block in run.start / LANES..run.end.div_ceil(LANES) {
                let from = run.start.saturating_sub(block * LANES);
                let to = (run.end - block * LANES).min(LANES);
                add(block, ((1_u16 << to) - (1 << from)) as u8);
            }
        } else {
            let fitting = run.filter(|&point| problem.fits(site, PointId::new(point)));
            fitting.for_each(|point| add(point / LANES, 1 << (point % LANES)));
        }
    });
}

/// Numbers the blocks of `patches` from 0, and returns the numbers that they had.
pub(super) fn renumber(patches: &mut [Patch]) -> Vec<u32> {
    let first = patches.iter().map(|patch| patch.block()).min().unwrap_or(0);
    let end = patches.iter().map(|patch| patch.block() + 1).max().unwrap_or(0);
    let mut numbers = vec![0_u32; end - first];
    patches.iter().for_each(|patch| numbers[patch.block() - first] = 1);
    let mut blocks = Vec::new();
    for (block, number) in (first as u32..).zip(&mut numbers).filter(|(_, number)| **number > 0) {
        *number = blocks.len() as u32;
        blocks.push(block);
    }
    for patch in patches {
        *patch = Patch::new(numbers[patch.block() - first] as usize, patch.bits());
    }
    blocks
}

/// Two sums over the points of `patches`. `terms` gives both terms for each point of a block.
#[inline]
pub(super) fn sums(patches: &[Patch], terms: impl Fn(usize) -> (Lanes, Lanes)) -> (f32, f32) {
    let (mut first, mut second) = ([0.0; LANES], [0.0; LANES]);
    for patch in patches {
        let (mask, (one, other)) = (patch.mask(), terms(patch.block()));
        first = from_fn(|at| first[at] + mask[at] * one[at]);
        second = from_fn(|at| second[at] + mask[at] * other[at]);
    }
    (total(first), total(second))
}

#[inline(never)]
fn total(lanes: Lanes) -> f32 {
    lanes.iter().sum()
}

/// Within 0 and 1. Unlike `clamp`, this compiles to two instructions for four points.
#[inline]
pub(super) fn unit(value: f32) -> f32 {
    let value = if value > 0.0 { value } else { 0.0 };
    if value < 1.0 { value } else { 1.0 }
}

/// `value` or 0, without the branch that would make a block's points take turns.
#[inline]
pub(super) fn only_if(holds: bool, value: f32) -> f32 {
    f32::from_bits(value.to_bits() & u32::from(holds).wrapping_neg())
}

/// A block that any thread may read and write. Regions that work at once share none.
pub(super) struct Shared([AtomicU32; LANES]);

impl Shared {
    pub(super) fn new(lanes: &Lanes) -> Self {
        Self(lanes.map(|value| AtomicU32::new(value.to_bits())))
    }

    #[inline]
    pub(super) fn get(&self) -> Lanes {
        from_fn(|at| f32::from_bits(self.0[at].load(Ordering::Relaxed)))
    }

    #[inline]
    pub(super) fn set(&self, lanes: &Lanes) {
        for (own, value) in self.0.iter().zip(lanes) {
            own.store(value.to_bits(), Ordering::Relaxed);
        }
    }
}

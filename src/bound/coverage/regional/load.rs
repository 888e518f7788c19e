//! A site's best load, from a few passes over its blocks.
//!
//! For any cutoff c, a site earns at most c times its capacity plus what its points offer above c.
//! That figure is convex in c and its least is the knapsack's, so tangents close in on it.

use std::array::from_fn;

use super::blocks::{LANES, Lanes, Patch, only_if, sums, unit};

/// The second cutoff tried is this share away from the first, which is seldom far off.
const FIRST_STEP: f32 = 0.02;
/// Passes for one site, and how near its least figure is near enough.
const MOST_PASSES: usize = 12;
const TOLERANCE: f32 = 1e-4;
/// Margins this share below the cutoff count as level with it.
const LEVEL: f32 = 1e-3;

/// What the points in range of one site offer it.
pub(super) struct Offers<'a> {
    pub(super) range: &'a [Patch],
    pub(super) demand: &'a [Lanes],
    /// For each unit of demand. They count only as far as they are within 0 and 1.
    pub(super) margins: &'a [Lanes],
    /// `None` if all of them fit.
    pub(super) capacity: Option<f32>,
}

#[derive(Clone, Copy)]
pub(super) struct Tangent {
    pub(super) cutoff: f32,
    /// The site earns no more than this, rounding aside.
    pub(super) earnings: f32,
    slope: f32,
}

impl Offers<'_> {
    /// The least figure, looked for from `cutoff` on, or the first that is low `enough`.
    pub(super) fn earnings(&self, cutoff: f32, enough: f32) -> Tangent {
        let Some(capacity) = self.capacity else { return self.at(0.0) };
        let mut best = self.at(cutoff);
        let (mut low, mut high) =
            (None, Tangent { cutoff: 1.0, earnings: capacity, slope: capacity });
        let mut last = best;
        for pass in 1..MOST_PASSES {
            if best.earnings <= enough || (last.cutoff == 0.0 && last.slope >= 0.0) {
                break;
            }
            if last.slope < 0.0 {
                low = Some(last)
            } else {
                high = last
            }
            last = self.at(match low {
                _ if pass == 1 && cutoff > 0.0 => {
                    unit(cutoff * (1.0 - FIRST_STEP * last.slope.signum()))
                }
                None => 0.0,
                Some(low) => {
                    let width = high.cutoff - low.cutoff;
                    let rise = low.earnings - high.earnings + high.slope * width;
                    let step = rise / (high.slope - low.slope);
                    if low.earnings + low.slope * step >= best.earnings * (1.0 - TOLERANCE) {
                        break;
                    }
                    unit(low.cutoff + step)
                }
            });
            if last.earnings < best.earnings {
                best = last;
            }
        }
        best
    }

    /// The points whose margins reach `cutoff`, and the share of each that fits.
    pub(super) fn load(&self, cutoff: f32) -> (Box<[Patch]>, f32) {
        let Some(capacity) = self.capacity else { return (self.range.into(), 1.0) };
        let least = cutoff * (1.0 - LEVEL);
        let taken = |patch: &Patch| {
            let margins = &self.margins[patch.block()];
            let bits = (0..LANES).fold(0, |bits, at| bits | u8::from(margins[at] >= least) << at);
            Some(Patch::new(patch.block(), bits & patch.bits())).filter(|taken| taken.bits() != 0)
        };
        let patches: Box<[Patch]> = self.range.iter().filter_map(taken).collect();
        let (demand, _) = sums(&patches, |block| (self.demand[block], [0.0; LANES]));
        (patches, (capacity / demand).min(1.0))
    }

    fn at(&self, cutoff: f32) -> Tangent {
        let (surplus, demand) = sums(self.range, |block| {
            let (margins, demand) = (self.margins[block], self.demand[block]);
            let over: Lanes = from_fn(|at| unit(margins[at]) - cutoff);
            let taken: Lanes = from_fn(|at| only_if(over[at] > 0.0, demand[at]));
            (from_fn(|at| taken[at] * over[at]), taken)
        });
        let capacity = self.capacity.unwrap_or(0.0);
        Tangent { cutoff, earnings: cutoff * capacity + surplus, slope: capacity - demand }
    }
}

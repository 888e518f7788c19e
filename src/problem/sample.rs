//! Small problems for unit tests.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{Parts, Problem};
use crate::geography::Space;

/// Points one apart on a line, each a candidate, with a radius of one.
pub(crate) fn row(demands: &[f64], capacity: f64, required: &[bool]) -> Problem {
    let positions: Vec<_> = (0..demands.len()).map(|at| [at as f64, 0.0]).collect();
    let parts = Parts {
        space: Space::Planar,
        radius: 1.0,
        point_positions: positions.clone(),
        demands: demands.to_vec(),
        site_positions: positions,
        capacities: vec![Some(capacity); demands.len()],
        required: required.to_vec(),
        split: false,
    };
    Problem::new(parts, None::<std::iter::Empty<_>>)
}

/// 120 points and 40 candidates in a unit square. One seed in three has no capacities.
pub(crate) fn random(seed: u64, split: bool) -> Problem {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let most = rng.random_range(100..900);
    let parts = Parts {
        space: Space::Planar,
        radius: rng.random_range(0.1..0.4),
        point_positions: (0..120).map(|_| [rng.random(), rng.random()]).collect(),
        demands: (0..120).map(|_| f64::from(rng.random_range(0..90))).collect(),
        site_positions: (0..40).map(|_| [rng.random(), rng.random()]).collect(),
        capacities: (0..40)
            .map(|_| (!seed.is_multiple_of(3)).then(|| f64::from(rng.random_range(50..most))))
            .collect(),
        required: (0..40).map(|at| at < seed % 2).collect(),
        split,
    };
    Problem::new(parts, None::<std::iter::Empty<_>>)
}

//! Small problems for unit tests.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{Objective, Point, Problem, Site, Trips};
use crate::geography::Space;

/// Points are (position, demand), and sites (position, capacity, required).
fn planar(
    points: &[([f64; 2], f64)],
    sites: &[([f64; 2], f64, bool)],
    radius: f64,
    split: bool,
) -> Problem {
    let from: Vec<_> = points.iter().map(|point| point.0).collect();
    let to: Vec<_> = sites.iter().map(|site| site.0).collect();
    let (trips, order) = Trips::in_lines(Space::Planar, &from, &to, &vec![radius; to.len()]);
    let point = |&given: &u32| {
        let demand = points[given as usize].1;
        Point { given: given as usize, demand, weight: demand }
    };
    let site = |&given: &u32| {
        let (_, capacity, required) = sites[given as usize];
        Site { given, capacity, required }
    };
    let (points, sites) = (order.points.iter().map(point), order.sites.iter().map(site));
    Problem::new(trips, points.collect(), sites.collect(), Objective::Coverage, split)
}

/// Points one apart on a line, each a candidate, with a radius of one.
pub(crate) fn row(demands: &[f64], capacity: f64, required: &[bool]) -> Problem {
    let positions = (0..demands.len()).map(|at| [at as f64, 0.0]);
    let points: Vec<_> = positions.clone().zip(demands.iter().copied()).collect();
    let sites: Vec<_> = positions.zip(required).map(|(at, &kept)| (at, capacity, kept)).collect();
    planar(&points, &sites, 1.0, false)
}

/// 120 points and 40 candidates in a unit square. One seed in three has no capacities.
pub(crate) fn random(seed: u64, split: bool) -> Problem {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let (most, radius) = (rng.random_range(100..900), rng.random_range(0.1..0.4));
    let points: Vec<_> =
        (0..120).map(|_| (rng.random(), f64::from(rng.random_range(0..90)))).collect();
    let site = |at| {
        let capacity = f64::from(rng.random_range(50..most));
        (rng.random(), if seed.is_multiple_of(3) { f64::INFINITY } else { capacity }, at < seed % 2)
    };
    planar(&points, &(0..40).map(site).collect::<Vec<_>>(), radius, split)
}

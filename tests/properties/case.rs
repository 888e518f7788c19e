//! A random scenario in the plane, kept in a form that the tests can measure for themselves.

use hivesite::{Candidate, DemandPoint, Scenario, Travel, Trip};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub struct Site {
    pub position: [f64; 2],
    pub capacity: f64,
    pub required: bool,
}

pub struct Case {
    pub seed: u64,
    pub positions: Vec<[f64; 2]>,
    pub demands: Vec<f64>,
    pub sites: Vec<Site>,
    /// By point, then site; infinite where a matrix lacks the pair.
    pub costs: Vec<Vec<f64>>,
    pub is_matrix: bool,
    pub radius: f64,
    pub split: bool,
    pub facilities: usize,
}

impl Case {
    pub fn tiny(seed: u64) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(!seed);
        Self::random(seed, rng.random_range(1..=9), rng.random_range(1..=6))
    }

    pub fn random(seed: u64, points: usize, sites: usize) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        // A coarse grid gives coincident points, and pairs exactly on the radius.
        let side = 2 * points.isqrt() as u32;
        let mut place = |_| [(); 2].map(|()| f64::from(rng.random_range(0..=side)));
        let positions: Vec<_> = (0..points).map(&mut place).collect();
        let plots: Vec<_> = (0..sites).map(&mut place).collect();
        let unit = [1.0, 10.0, 0.125, 1.0 / 3.0][rng.random_range(0..4)];
        let demands = (0..points).map(|_| unit * f64::from(rng.random_range(0..20))).collect();

        let (unlimited, required) = (rng.random::<f64>().powi(3), rng.random_range(0..3));
        let most_capacity = 30 + points;
        let site = |(at, position)| Site {
            position,
            // The half keeps thirds from filling a site to within a rounding error.
            capacity: match rng.random_bool(unlimited) {
                true => f64::INFINITY,
                false => unit * (rng.random_range(0..most_capacity) as f64 + 0.5),
            },
            required: at < required,
        };
        let sites: Vec<Site> = plots.into_iter().enumerate().map(site).collect();

        let is_matrix = rng.random_ratio(1, 3);
        let mut cost = |point: &[f64; 2], site: &Site| match is_matrix {
            true if rng.random_ratio(1, 5) => f64::INFINITY,
            true => f64::from(rng.random_range(0..3 * side)),
            false => (point[0] - site.position[0]).hypot(point[1] - site.position[1]),
        };
        let row = |point| sites.iter().map(|site| cost(point, site)).collect();
        let costs = positions.iter().map(row).collect();
        let facilities = rng.random_range(1..=sites.len().min(3 + points / 15));
        Self {
            seed,
            radius: f64::from(rng.random_range(1..=5)),
            split: rng.random_ratio(1, 3),
            facilities: facilities.max(required).min(sites.len()),
            positions,
            demands,
            sites,
            costs,
            is_matrix,
        }
    }

    pub fn scenario(&self) -> Scenario {
        let points = self.positions.iter().zip(&self.demands);
        let candidate = |site: &Site| {
            Candidate::new(site.position).capacity(site.capacity).required(site.required)
        };
        let mut trips = Vec::new();
        for (point, costs) in (0..).zip(&self.costs) {
            let listed = (0..).zip(costs).filter(|(_, cost)| cost.is_finite());
            trips.extend(listed.map(|(site, &cost)| Trip::new(point, site, cost)));
        }
        Scenario::new(
            points.map(|(&at, &demand)| DemandPoint::new(at, demand)).collect(),
            self.radius,
        )
        .candidates(self.sites.iter().map(candidate).collect())
        .travel(if self.is_matrix { Travel::Matrix(trips) } else { Travel::Planar })
        .split_demand(self.split)
    }

    pub fn reaches(&self, point: usize, site: usize) -> bool {
        self.costs[point][site] <= self.radius
    }

    pub fn fewest_allowed(&self) -> usize {
        self.sites.iter().filter(|site| site.required).count().max(1)
    }
}

pub fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs()).max(1.0)
}

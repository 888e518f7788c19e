//! A random scenario in the plane, kept in a form that the tests can measure for themselves.

use hivesite::{Candidate, DemandPoint, Objective, Scenario, Travel, Trip};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub struct Site {
    pub position: [f64; 2],
    pub capacity: f64,
    pub required: bool,
    pub radius: Option<f64>,
}

pub struct Case {
    pub seed: u64,
    pub positions: Vec<[f64; 2]>,
    pub demands: Vec<f64>,
    pub weights: Vec<f64>,
    pub objective: Objective,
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
        let demands: Vec<f64> =
            (0..points).map(|_| unit * f64::from(rng.random_range(0..20))).collect();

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
            radius: None,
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
            weights: demands.clone(),
            objective: Objective::Coverage,
            demands,
            sites,
            costs,
            is_matrix,
        }
    }

    /// The same place with another objective, and perhaps weights, radii by site or no radius.
    pub fn with_any_objective(mut self) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(self.seed ^ 0xface);
        let half_distance = rng.random_bool(0.5).then(|| rng.random_range(0.5..4.0));
        self.objective = [
            Objective::Coverage,
            Objective::Travel,
            Objective::Farthest,
            Objective::Attendance { half_distance },
        ][self.seed as usize % 4];
        if self.objective == Objective::Coverage || rng.random() {
            let weight = |&demand: &f64| f64::from(rng.random_range(0..9)) * demand.ceil().min(1.0);
            self.weights = self.demands.iter().map(weight).collect();
        }
        if self.is_about_trips() && rng.random() {
            self.radius = f64::INFINITY;
        }
        if rng.random_ratio(1, 3) {
            for site in &mut self.sites {
                site.radius = rng.random_bool(0.5).then(|| f64::from(rng.random_range(0..=6)));
            }
        }
        self
    }

    pub fn unlimited(mut self) -> Self {
        self.sites.iter_mut().for_each(|site| site.capacity = f64::INFINITY);
        self
    }

    pub fn is_about_trips(&self) -> bool {
        matches!(self.objective, Objective::Travel | Objective::Farthest)
    }

    pub fn radius_of(&self, site: usize) -> f64 {
        self.sites[site].radius.unwrap_or(self.radius)
    }

    pub fn scenario(&self) -> Scenario {
        let points = self.positions.iter().zip(&self.demands).zip(&self.weights);
        let candidate = |site: &Site| {
            let candidate =
                Candidate::new(site.position).capacity(site.capacity).required(site.required);
            site.radius.map_or(candidate, |radius| candidate.radius(radius))
        };
        let mut trips = Vec::new();
        for (point, costs) in (0..).zip(&self.costs) {
            let listed = (0..).zip(costs).filter(|(_, cost)| cost.is_finite());
            trips.extend(listed.map(|(site, &cost)| Trip::new(point, site, cost)));
        }
        Scenario::new(
            points
                .map(|((&at, &demand), &weight)| DemandPoint::new(at, demand).weight(weight))
                .collect(),
            self.radius,
        )
        .candidates(self.sites.iter().map(candidate).collect())
        .travel(if self.is_matrix { Travel::Matrix(trips) } else { Travel::Planar })
        .split_demand(self.split)
        .objective(self.objective)
    }

    pub fn reaches(&self, point: usize, site: usize) -> bool {
        self.costs[point][site].is_finite() && self.costs[point][site] <= self.radius_of(site)
    }

    pub fn fewest_allowed(&self) -> usize {
        self.sites.iter().filter(|site| site.required).count().max(1)
    }
}

pub fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs()).max(1.0)
}

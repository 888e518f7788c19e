//! Tiny random questions under every mix of rules, and their answers by trying everything. Nothing
//! here is shared with the search.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

use super::{Rules, Spacing};
use crate::planner::{Candidate, DemandPoint, Scenario, Travel, Trip};
use crate::problem::Objective;
use crate::service::{Rate, ServiceStandard};

#[derive(Debug)]
pub(super) struct Site {
    at: [f64; 2],
    required: bool,
    capacity: f64,
    radius: f64,
    cost: f64,
    /// The least and the most.
    servers: (u32, u32),
}

#[derive(Debug)]
pub(super) struct Case {
    /// Position, demand and weight.
    points: Vec<([f64; 2], f64, f64)>,
    sites: Vec<Site>,
    pub(super) facilities: usize,
    pub(super) rules: Rules,
    pub(super) objective: Objective,
    is_matrix: bool,
}

/// What a plan achieves and takes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Figures {
    pub(super) served: f64,
    pub(super) value: f64,
    pub(super) cost: f64,
}

/// An open site and its servers.
pub(super) type Open = (usize, u32);

fn length(a: [f64; 2], b: [f64; 2]) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

impl Case {
    /// Positions lie on a grid, so that ties are common.
    pub(super) fn random(seed: u64) -> Self {
        let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
        let [weighted, limited, radii, staffed, priced, nearest] = rng.random::<[bool; 6]>();
        let mut number = |range: std::ops::Range<u32>| f64::from(rng.random_range(range));
        let objective = match number(0..7) {
            0.0 => Objective::Travel,
            1.0 => Objective::Farthest,
            2.0 => Objective::Attendance { half_distance: (number(0..2) > 0.0).then_some(2.0) },
            _ => Objective::Coverage,
        };
        let radius =
            if objective.is_about_trips() && !radii { f64::INFINITY } else { number(2..6) };
        let point = |_| {
            let (at, demand) = ([number(0..7), number(0..7)], number(0..9) * 10.0);
            (at, demand, if weighted { number(0..5) } else { demand })
        };
        let points = (0..6).map(point).collect();
        let site = |_| Site {
            at: [number(0..7), number(0..7)],
            required: number(0..9) == 0.0,
            capacity: if limited { number(3..16) * 10.0 } else { f64::INFINITY },
            radius: if radii { number(2..7) } else { radius },
            cost: if priced { number(0..9) / 10.0 } else { 0.0 },
            servers: if staffed && number(0..6) > 0.0 { (1, number(2..5) as u32) } else { (2, 2) },
        };
        let sites: Vec<Site> = (0..5).map(site).collect();
        let facilities =
            (number(1..4) as usize).max(sites.iter().filter(|site| site.required).count());
        let mut sometimes = |one_in, range| (number(0..one_in) == 0.0).then_some(number(range));
        let rules = Rules {
            nearest,
            budget: sometimes(2, 3..20).filter(|_| priced).map(|tenths| tenths / 10.0),
            server_cost: sometimes(2, 1..4).filter(|_| priced).map_or(0.0, |tenths| tenths / 10.0),
            total_servers: sometimes(1, 2..9).filter(|_| staffed).map(|total| total as u32),
            min_load: sometimes(3, 2..12).map(|tens| tens * 10.0),
            min_spacing: sometimes(3, 1..6).map(|length| Spacing { length, is_planar: true }),
            standard: Some(ServiceStandard::new(Rate::per_hour(0.01), 0.8).max_queue(1)),
        };
        Self { points, sites, facilities, rules, objective, is_matrix: number(0..3) == 0.0 }
    }

    pub(super) fn scenario(&self) -> Scenario {
        let point = |&(at, demand, weight): &_| DemandPoint::new(at, demand).weight(weight);
        let candidate = |site: &Site| {
            let plain =
                Candidate::new(site.at).required(site.required).radius(site.radius).cost(site.cost);
            let limited =
                if site.capacity.is_finite() { plain.capacity(site.capacity) } else { plain };
            match site.servers {
                (1, most) => limited.staffed(Rate::per_hour(1.0), most),
                (fixed, _) => limited.servers(fixed),
            }
        };
        let pairs = (0..self.points.len())
            .flat_map(|point| (0..self.sites.len()).map(move |site| (point, site)));
        let trip = |(point, site): (usize, usize)| {
            Trip::new(point as u32, site as u32, length(self.points[point].0, self.sites[site].at))
        };
        Scenario::new(self.points.iter().map(point).collect(), 1.0)
            .candidates(self.sites.iter().map(candidate).collect())
            .travel(if self.is_matrix {
                Travel::Matrix(pairs.map(trip).collect())
            } else {
                Travel::Planar
            })
            .objective(self.objective)
            .rules(self.rules)
    }

    fn trip(&self, point: usize, site: usize) -> Option<f64> {
        let site = &self.sites[site];
        Some(length(self.points[point].0, site.at)).filter(|&length| length <= site.radius)
    }

    fn capacity(&self, (site, servers): Open) -> f64 {
        let staffed = match self.sites[site].servers {
            (1, _) => self.rules.standard.unwrap().capacity(Rate::per_hour(1.0), servers).unwrap(),
            _ => f64::INFINITY,
        };
        staffed.min(self.sites[site].capacity)
    }

    /// The cost of `open`, if the rules allow it.
    fn cost(&self, open: &[Open]) -> Option<f64> {
        let (rules, site) = (&self.rules, |open: &Open| &self.sites[open.0]);
        let cost: f64 =
            open.iter().map(|open| site(open).cost + rules.server_cost * f64::from(open.1)).sum();
        let cost = (cost * 10.0).round() / 10.0;
        let least =
            if rules.budget.is_some() || rules.min_load.is_some() { 1 } else { self.facilities };
        let spacing = rules.min_spacing.map_or(0.0, |spacing| spacing.length);
        let is_apart = |one: &Open| {
            site(one).required
                || open
                    .iter()
                    .all(|other| other == one || length(site(one).at, site(other).at) >= spacing)
        };
        let is_staffed =
            |open: &Open| (site(open).servers.0..=site(open).servers.1).contains(&open.1);
        let is_open = |at: usize| open.iter().any(|open| open.0 == at);
        let is_allowed = (least..=self.facilities).contains(&open.len())
            && (0..self.sites.len()).all(|at| is_open(at) || !self.sites[at].required)
            && open.iter().all(|open| is_apart(open) && is_staffed(open))
            && rules.budget.is_none_or(|budget| cost <= budget)
            && rules
                .total_servers
                .is_none_or(|total| open.iter().map(|open| open.1).sum::<u32>() <= total);
        is_allowed.then_some(cost)
    }

    /// For each point, the position in `open` of the facility that serves it when people choose.
    pub(super) fn by_choice(&self, open: &[Open]) -> Vec<Option<usize>> {
        let nearest = |point| {
            let trips = open
                .iter()
                .enumerate()
                .filter_map(|(at, open)| Some((self.trip(point, open.0)?, at)));
            trips.min_by(|a, b| a.0.total_cmp(&b.0)).map(|trip| trip.1)
        };
        let choices: Vec<Option<usize>> = (0..self.points.len()).map(nearest).collect();
        let holds = |&at: &usize| self.load(&choices, at) <= self.capacity(open[at]);
        choices.iter().map(|choice| choice.filter(holds)).collect()
    }

    fn load(&self, goes_to: &[Option<usize>], facility: usize) -> f64 {
        let own = self.points.iter().zip(goes_to).filter(|pair| *pair.1 == Some(facility));
        own.map(|(point, _)| point.1).sum()
    }

    /// `None` if the plan breaks a rule.
    pub(super) fn figures(&self, open: &[Open], goes_to: &[Option<usize>]) -> Option<Figures> {
        let capacities: Vec<f64> = open.iter().map(|&open| self.capacity(open)).collect();
        self.figures_within(open, &capacities, self.cost(open)?, goes_to)
    }

    fn figures_within(
        &self,
        open: &[Open],
        capacities: &[f64],
        cost: f64,
        goes_to: &[Option<usize>],
    ) -> Option<Figures> {
        for (at, &(site, _)) in open.iter().enumerate() {
            let least = self.rules.min_load.filter(|_| !self.sites[site].required).unwrap_or(0.0);
            (least..=capacities[at]).contains(&self.load(goes_to, at)).then_some(())?;
        }
        let mut figures = Figures { served: 0.0, value: 0.0, cost };
        for (point, &(_, demand, weight)) in self.points.iter().enumerate() {
            // A point with no demand takes no room, so it is served wherever it is in range.
            let is_in_range = || open.iter().any(|open| self.trip(point, open.0).is_some());
            let Some(at) = goes_to[point] else {
                (demand > 0.0 || self.rules.nearest || !is_in_range()).then_some(())?;
                continue;
            };
            let length = self.trip(point, open[at].0)?;
            figures.served += demand;
            figures.value = match self.objective {
                Objective::Coverage => figures.value + weight,
                Objective::Travel => figures.value + weight * length,
                Objective::Farthest => figures.value.max(length * f64::from(demand > 0.0)),
                Objective::Attendance { half_distance: Some(half) } => {
                    figures.value + weight * 0.5f64.powf(length / half)
                }
                Objective::Attendance { .. } => {
                    figures.value + weight * (1.0 - length / self.sites[open[at].0].radius)
                }
            };
        }
        Some(figures)
    }

    /// Of every plan that keeps the rules.
    pub(super) fn all_figures(&self) -> Vec<Figures> {
        let mut layouts: Vec<Vec<Open>> = vec![Vec::new()];
        for (at, site) in self.sites.iter().enumerate() {
            let with = |layout: &Vec<Open>| {
                let layout = layout.clone();
                (site.servers.0..=site.servers.1)
                    .map(move |servers| [&layout[..], &[(at, servers)]].concat())
            };
            let shorter = layouts.iter().filter(|layout| layout.len() < self.facilities);
            let longer: Vec<_> = shorter.flat_map(with).collect();
            layouts.extend(longer);
        }
        let mut all = Vec::new();
        for open in layouts {
            let Some(cost) = self.cost(&open) else { continue };
            let capacities: Vec<f64> = open.iter().map(|&open| self.capacity(open)).collect();
            let allocations = if self.rules.nearest {
                vec![self.by_choice(&open)]
            } else {
                self.allocations(&open)
            };
            all.extend(
                allocations
                    .iter()
                    .filter_map(|to| self.figures_within(&open, &capacities, cost, to)),
            );
        }
        all
    }

    fn allocations(&self, open: &[Open]) -> Vec<Vec<Option<usize>>> {
        (0..self.points.len()).fold(vec![Vec::new()], |so_far, point| {
            let in_range = (0..open.len()).filter(|&at| self.trip(point, open[at].0).is_some());
            let with =
                |to: Option<usize>| so_far.iter().map(move |start| [&start[..], &[to]].concat());
            in_range.map(Some).chain([None]).flat_map(with).collect()
        })
    }
}

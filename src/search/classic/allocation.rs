//! The paper's three ways to allocate demand, which are also its measure of a food source.

use rand::RngExt;

use crate::problem::{FacilityId, PointId, Problem, Share, SiteId, Solution, Table, Units};
use crate::search::Random;

/// Which facility a point goes to, of those in range with room for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Strategy {
    LeastCongested,
    /// The most demand over distance: for any one point, the nearest.
    MaxWeighted,
    Random,
}

pub(super) const STRATEGIES: [Strategy; 3] =
    [Strategy::LeastCongested, Strategy::MaxWeighted, Strategy::Random];

/// Allocates every point afresh. Only who is in range of whom is kept from one trial to the next.
pub(super) struct Allocator<'a> {
    problem: &'a Problem,
    /// The points by descending demand.
    order: Vec<PointId>,
    sites: Table<FacilityId, Option<SiteId>>,
    reached: Table<FacilityId, Vec<PointId>>,
    /// For each point the facilities in range, nearest first.
    choices: Table<PointId, Vec<(FacilityId, f32)>>,
    load: Table<FacilityId, Units>,
    capacity: Table<FacilityId, Units>,
}

impl<'a> Allocator<'a> {
    pub(super) fn new(problem: &'a Problem, facilities: usize) -> Self {
        let mut order: Vec<PointId> = problem.points.ids().collect();
        order.sort_by_key(|&point| (-problem.demand[point], problem.points[point].given));
        Self {
            problem,
            order,
            sites: Table::filled(None, facilities),
            reached: Table::filled(Vec::new(), facilities),
            choices: Table::filled(Vec::new(), problem.points.len()),
            load: Table::filled(0, facilities),
            capacity: Table::filled(0, facilities),
        }
    }

    pub(super) fn open(&mut self, sites: &Table<FacilityId, SiteId>) {
        let trips = &self.problem.trips;
        for (facility, &site) in sites.entries() {
            if self.sites[facility].replace(site) == Some(site) {
                continue;
            }
            self.capacity[facility] = self.problem.capacity[site];
            for point in self.reached[facility].drain(..) {
                self.choices[point].retain(|choice| choice.0 != facility);
            }
            trips.for_each_point(site, |point| {
                let distance = trips.rough_distance(point, site).unwrap_or(f64::MAX) as f32;
                let choices = &mut self.choices[point];
                let at =
                    choices.partition_point(|&(other, far)| (far, other) < (distance, facility));
                choices.insert(at, (facility, distance));
                self.reached[facility].push(point);
            });
        }
    }

    /// Tells `allocated` where each point goes, and returns the demand served.
    pub(super) fn allocate(
        &mut self,
        strategy: Strategy,
        rng: &mut Random,
        mut allocated: impl FnMut(PointId, FacilityId),
    ) -> Units {
        self.load.fill(0);
        let mut with_room = vec![FacilityId::default(); self.load.len() + 1];
        for &point in &self.order {
            let demand = self.problem.demand[point];
            let in_range = self.choices[point].iter().map(|choice| choice.0);
            let fits =
                |facility: FacilityId| self.load[facility] + demand <= self.capacity[facility];
            let chosen = match strategy {
                Strategy::MaxWeighted => in_range.clone().find(|&facility| fits(facility)),
                Strategy::LeastCongested => {
                    let congestion = |&facility: &FacilityId| {
                        if fits(facility) { self.load[facility] } else { Units::MAX }
                    };
                    in_range.min_by_key(congestion).filter(|&facility| fits(facility))
                }
                Strategy::Random => {
                    let mut count = 0;
                    for facility in in_range {
                        with_room[count] = facility;
                        count += usize::from(fits(facility));
                    }
                    (count > 0).then(|| with_room[rng.random_range(0..count)])
                }
            };
            if let Some(facility) = chosen {
                self.load[facility] += demand;
                allocated(point, facility);
            }
        }
        self.load.iter().sum()
    }

    pub(super) fn solution(
        &mut self,
        sites: &Table<FacilityId, SiteId>,
        strategy: Strategy,
        rng: &mut Random,
    ) -> Solution {
        let (demand, mut shares) = (&self.problem.demand, Vec::new());
        self.open(sites);
        self.allocate(strategy, rng, |point, facility| {
            shares.push(Share { point, facility, units: demand[point] })
        });
        Solution { sites: sites.clone(), shares }
    }
}

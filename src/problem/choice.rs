//! Where people go when they choose: to the nearest facility in range, and of equally near ones
//! to the earlier candidate.

use super::{FacilityId, Horizons, Id, PointId, Problem, SiteId, Table, Units};
use crate::geography::RADIUS_TOLERANCE;

/// With more trips than this for each point, a rough look first rules out the long ones.
const TRIPS_A_POINT: usize = 8;

impl Problem {
    /// For each point, the facility that it chooses among `sites`.
    pub(crate) fn choices(&self, sites: &[SiteId]) -> Table<PointId, Option<FacilityId>> {
        let points = self.points.len();
        let mut limits = Table::filled(f64::INFINITY, points);
        let trips: usize = sites.iter().map(|&site| self.in_range[site].points).sum();
        if trips > TRIPS_A_POINT * points {
            for (point, (_, at)) in limits.ids().zip(self.trips.shortest(points, sites, 1)) {
                let length = self.trips.distance(point, sites[at]).unwrap_or(f64::INFINITY);
                limits[point] = Horizons::past(length * (1.0 + 2.0 * RADIUS_TOLERANCE));
            }
        }
        let horizons = Horizons::new(&self.trips, limits);
        let mut order: Vec<usize> = (0..sites.len()).collect();
        order.sort_by_key(|&at| self.sites[sites[at]].given);
        let mut shortest = Table::filled(f64::INFINITY, points);
        let mut choices = Table::filled(None, points);
        for at in order {
            horizons.for_each_trip(sites[at], |point, _| {
                let length = self.trips.distance(point, sites[at]).unwrap_or(f64::INFINITY);
                if length < shortest[point] * (1.0 - RADIUS_TOLERANCE) {
                    (shortest[point], choices[point]) = (length, Some(FacilityId::new(at)));
                }
            });
        }
        choices
    }

    /// The demand that `choices` bring to each of so many facilities.
    pub(crate) fn chosen_loads(
        &self,
        choices: &Table<PointId, Option<FacilityId>>,
        facilities: usize,
    ) -> Table<FacilityId, Units> {
        let mut loads = Table::filled(0, facilities);
        for (point, choice) in choices.entries() {
            choice.iter().for_each(|&facility| loads[facility] += self.demand[point]);
        }
        loads
    }
}

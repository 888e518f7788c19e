//! The columns and rows of the points.
//!
//! A trip has a column of its own only where its site counts its load. The other trips of a point
//! share one for each gain, and points that have just that one, to the same sites, share it too.

use rustc_hash::FxHashMap;

use super::Model;
use crate::problem::{PointId, Table};
use crate::prove::gains::Need;
use crate::prove::program::Term;

/// A trip's site, by its position in the model, and its gain.
pub(super) type Trip = (usize, f64);

impl Model<'_> {
    pub(super) fn add_trips(&mut self, most_terms: usize) -> Option<()> {
        let mut trips: Table<PointId, Vec<Trip>> =
            Table::filled(Vec::new(), self.gains.needs.len());
        for (at, site) in self.sites.iter().enumerate() {
            for trip in &self.gains.assignment.sites[site.id].gains {
                trips[trip.point].push((at, trip.gain));
            }
        }
        if self.has_choice() {
            return self.add_choices(&trips, most_terms);
        }
        let mut shared = FxHashMap::default();
        for point in trips.ids() {
            self.add_point(point, std::mem::take(&mut trips[point]), &mut shared);
            if self.program.size() > most_terms {
                return None;
            }
        }
        Some(())
    }

    /// A column for the share of `point` that makes this trip.
    pub(super) fn add_trip(&mut self, point: PointId, (at, gain): Trip, is_whole: bool) -> usize {
        let column = self.program.column(gain, is_whole);
        let site = &mut self.sites[at];
        let closed = site.overloaded.map(|overloaded| (overloaded, 1.0));
        self.program.at_most(0.0, [(column, 1.0), (site.open, -1.0)].into_iter().chain(closed));
        site.trips.push((column, point));
        self.served.push((column, self.problem.demand[point] as f64));
        column
    }

    fn add_point(
        &mut self,
        point: PointId,
        trips: Vec<Trip>,
        shared: &mut FxHashMap<Vec<usize>, usize>,
    ) {
        let (need, demand) = (self.gains.needs[point], self.problem.demand[point] as f64);
        let (mut counted, mut free): (Vec<Trip>, Vec<Trip>) =
            trips.into_iter().partition(|trip| self.sites[trip.0].counts_load);
        // Nothing that gains less than a site that is sure to be open, and has room, is of use.
        let is_sure = |trip: &&Trip| self.program.columns[self.sites[trip.0].open].least == 1.0;
        if let Some(&sure) = free.iter().filter(is_sure).max_by(|a, b| a.1.total_cmp(&b.1)) {
            counted.retain(|trip| trip.1 > sure.1);
            free.retain(|trip| trip.1 > sure.1 || trip.0 == sure.0);
        }
        free.sort_by(|a, b| b.1.total_cmp(&a.1));
        let openings = |trips: &[Trip]| Vec::from_iter(trips.iter().map(|t| self.sites[t.0].open));
        let groups = free.chunk_by(|a, b| a.1 == b.1).map(|group| (openings(group), group[0].1));
        let groups: Vec<(Vec<usize>, f64)> = groups.collect();

        if let ([(sites, gain)], []) = (&groups[..], &counted[..])
            && need != Need::ServedIfInRange
        {
            let column = match sites[..] {
                [only] => only,
                _ => *shared.entry(sites.clone()).or_insert_with(|| self.add_group(sites, 0.0)),
            };
            self.program.columns[column].worth += gain;
            if need == Need::Served {
                self.program.columns[column].least = 1.0;
            }
            return self.served.push((column, demand));
        }

        let mut columns = Vec::new();
        for (sites, gain) in &groups {
            let column = self.add_group(sites, *gain);
            self.served.push((column, demand));
            columns.push((column, 1.0));
        }
        let is_whole = !self.problem.split && demand > 0.0;
        columns.extend(counted.iter().map(|&trip| (self.add_trip(point, trip, is_whole), 1.0)));
        if is_whole && need == Need::Optional && !counted.is_empty() {
            self.add_served(point, &columns);
        } else if need == Need::Served || columns.len() > 1 {
            self.program.row(f64::from(need == Need::Served)..=1.0, columns.iter().copied());
        }
        if need == Need::ServedIfInRange {
            let trips = &self.problem.trips;
            for site in self.sites.iter().filter(|site| trips.distance(point, site.id).is_some()) {
                self.program.at_least(0.0, columns.iter().copied().chain([(site.open, -1.0)]));
            }
        }
    }

    /// A column for whether the point is served at all, which takes the gain that all its `trips`
    /// have. Branching on who is left out settles a tight packing far sooner than on who goes where.
    fn add_served(&mut self, point: PointId, trips: &[Term]) {
        let columns = &mut self.program.columns;
        let gain = trips.iter().map(|trip| columns[trip.0].worth).fold(f64::MAX, f64::min);
        trips.iter().for_each(|trip| columns[trip.0].worth -= gain);
        let served = self.program.column(gain, true);
        self.program.row(0.0..=0.0, trips.iter().copied().chain([(served, -1.0)]));
        self.packed.push((served, self.problem.demand[point] as f64));
    }

    /// A column that can be 1 if any of these `openings` is.
    fn add_group(&mut self, openings: &[usize], gain: f64) -> usize {
        let column = self.program.column(gain, false);
        self.program.at_most(0.0, openings.iter().map(|&open| (open, -1.0)).chain([(column, 1.0)]));
        column
    }
}

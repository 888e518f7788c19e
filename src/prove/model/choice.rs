//! The rows that send everyone to the nearest facility, even if that is overloaded.

use super::Model;
use super::trips::Trip;
use crate::geography::RADIUS_TOLERANCE;
use crate::problem::{PointId, Table};
use crate::prove::gains::{Aim, Need};

impl Model<'_> {
    /// Whether people who choose may go elsewhere than the best plan would send them.
    pub(super) fn has_choice(&self) -> bool {
        let problem = self.problem;
        problem.rules.nearest
            && (problem.capacity_binds || problem.rules.min_load > 0 || !problem.nearer_is_better())
    }

    pub(super) fn add_choices(
        &mut self,
        trips: &Table<PointId, Vec<Trip>>,
        most_terms: usize,
    ) -> Option<()> {
        let problem = self.problem;
        if self.sites.iter().map(|site| problem.in_range[site.id].points).sum::<usize>()
            > most_terms
        {
            return None;
        }
        let mut in_range: Table<PointId, Vec<(f64, usize)>> =
            Table::filled(Vec::new(), trips.len());
        for (at, site) in self.sites.iter().enumerate() {
            problem.trips.for_each_point(site.id, |point| {
                in_range[point].extend(problem.trips.distance(point, site.id).map(|l| (l, at)));
            });
        }
        let counts_weight = matches!(self.gains.aim, Aim::Weight | Aim::Travel { .. });
        for (point, own) in trips.entries() {
            if problem.demand[point] > 0 || (counts_weight && problem.points[point].weight > 0.0) {
                let order = self.by_preference(std::mem::take(&mut in_range[point]));
                self.add_choice(point, &order, own);
            }
            if self.program.size() > most_terms {
                return None;
            }
        }
        Some(())
    }

    /// The nearest first, and of equally near ones the earlier candidate.
    fn by_preference(&self, mut trips: Vec<(f64, usize)>) -> Vec<usize> {
        trips.sort_by(|a, b| a.0.total_cmp(&b.0));
        for ties in trips.chunk_by_mut(|a, b| a.0 >= b.0 * (1.0 - RADIUS_TOLERANCE)) {
            ties.sort_by_key(|trip| self.problem.sites[self.sites[trip.1].id].given);
        }
        trips.into_iter().map(|trip| trip.1).collect()
    }

    /// After each site, one column holds how far the point has gone to it or to a nearer one. That
    /// must be all the way if the site is open. Whole sites then make whole trips.
    fn add_choice(&mut self, point: PointId, order: &[usize], trips: &[Trip]) {
        let (mut gone, mut served) = (None, Vec::new());
        for &at in order {
            let mut ways = Vec::from_iter(gone);
            if let Ok(listed) = trips.binary_search_by_key(&at, |trip| trip.0) {
                let column = self.add_trip(point, trips[listed], false);
                served.push((column, 1.0));
                ways.push(column);
            }
            let (program, site) = (&mut self.program, &self.sites[at]);
            if let Some(overloaded) = site.overloaded {
                let in_vain = program.column(0.0, false);
                program.at_most(0.0, [(in_vain, 1.0), (overloaded, -1.0)]);
                ways.push(in_vain);
            }
            let sum = program.column(0.0, false);
            program.row(0.0..=0.0, ways.iter().map(|&way| (way, 1.0)).chain([(sum, -1.0)]));
            program.at_least(0.0, [(sum, 1.0), (site.open, -1.0)]);
            gone = Some(sum);
            if program.columns[site.open].least == 1.0 {
                break;
            }
        }
        if self.gains.needs[point] == Need::Served {
            self.program.at_least(1.0, served);
        }
    }
}

//! From the solver's floats to a plan in whole units. Its tolerances may let a facility pass its
//! capacity by a hair, so nothing that it says is taken on trust.

use super::{Model, Site, sites_are_free};
use crate::problem::{FacilityId, Id, Share, SiteId, Solution, Table, Units};
use crate::search::settle;

impl Model<'_> {
    /// `None` if the plan breaks a rule.
    pub(in crate::prove) fn plan(&self, values: &[f64]) -> Option<Solution> {
        let problem = self.problem;
        let is_set = |column: usize| values.get(column).is_some_and(|&value| value > 0.5);
        let open: Vec<&Site> = self.sites.iter().filter(|site| is_set(site.open)).collect();
        let capacity = |site: &&Site| {
            site.levels.iter().find(|level| is_set(level.0)).unwrap_or(&site.levels[0]).1.capacity
        };
        let rooms = open.iter().map(capacity).collect();
        let sites: Vec<SiteId> = open.iter().map(|site| site.id).collect();
        let shares = match problem.rules.nearest {
            true => self.chosen_shares(&sites, &rooms),
            false => self.assigned_shares(&open, rooms, values),
        };
        let mut plan = Solution { sites: sites.into(), shares };
        if sites_are_free(problem, self.gains) {
            plan = plan.extended(&Vec::from_iter(problem.sites.ids().take(self.facilities)));
        }
        if problem.rules.are_plain() {
            plan = settle(problem, plan);
        }
        let ((money, servers), loads) = (problem.outlay(&plan), plan.loads());
        let is_busy = |(facility, &site)| loads[facility] >= problem.min_load(site);
        (problem.rules.allow(money, servers) && plan.sites.entries().all(is_busy)).then_some(plan)
    }

    fn chosen_shares(&self, sites: &[SiteId], rooms: &Table<FacilityId, Units>) -> Vec<Share> {
        let problem = self.problem;
        let choices = problem.choices(sites);
        let loads = problem.chosen_loads(&choices, sites.len());
        let share = |(point, choice): (_, &Option<FacilityId>)| {
            let facility = choice.filter(|&facility| loads[facility] <= rooms[facility])?;
            Some(Share { point, facility, units: problem.demand[point] })
        };
        choices.entries().filter_map(share).collect()
    }

    fn assigned_shares(
        &self,
        open: &[&Site],
        mut rooms: Table<FacilityId, Units>,
        values: &[f64],
    ) -> Vec<Share> {
        let (problem, mut shares) = (self.problem, Vec::new());
        let facilities = || open.iter().enumerate().map(|(at, site)| (FacilityId::new(at), site));
        // What is left of each point; `None` once all of it has a facility.
        let mut left: Table<_, _> = problem.demand.iter().copied().map(Some).collect();
        let mut send = |point, facility, wanted: Units| {
            let Some(rest) = left[point] else { return };
            let units = wanted.min(rest).min(rooms[facility]);
            if units == problem.demand[point] || (problem.split && units > 0) {
                shares.push(Share { point, facility, units });
                rooms[facility] -= units;
                left[point] = Some(rest - units).filter(|&rest| rest > 0);
            }
        };
        for (facility, site) in facilities() {
            for &(column, point) in &site.trips {
                let (share, demand) = (values[column], problem.demand[point]);
                if problem.split && demand > 0 {
                    send(point, facility, (share * demand as f64).round() as Units);
                } else if share > 0.5 {
                    send(point, facility, demand);
                }
            }
        }
        // Whoever is left takes the best trip that has room, as the shared columns assume.
        let mut trips = Vec::new();
        for (facility, site) in facilities() {
            let own = &self.gains.assignment.sites[site.id].gains;
            trips.extend(own.iter().map(|trip| (trip.point, facility, trip.gain)));
        }
        trips.sort_by(|a, b| b.2.total_cmp(&a.2));
        trips.into_iter().for_each(|(point, facility, _)| send(point, facility, Units::MAX));

        // A point with no demand is in no model of demand, and still goes to its best facility.
        let mut idle = Vec::new();
        for (facility, site) in facilities().filter(|_| problem.demand.contains(&0)) {
            problem.trips.for_each_point(site.id, |point| {
                if problem.demand[point] == 0
                    && let Some(length) = problem.trips.distance(point, site.id)
                {
                    idle.push((problem.trip_cost(site.id, length), length, point, facility));
                }
            });
        }
        idle.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
        idle.into_iter().for_each(|(.., point, facility)| send(point, facility, 0));

        shares.sort_by_key(|share| (share.point, share.facility));
        shares.dedup_by(|later, first| {
            let is_same = (later.point, later.facility) == (first.point, first.facility);
            first.units += if is_same { later.units } else { 0 };
            is_same
        });
        shares
    }
}

//! Open sites with capacities, and who goes to each at what cost: the capacitated p-median's food
//! source. A point goes whole to one facility, or in shares where demand may be split.

mod reinsert;

use crate::problem::{
    Cost, Costs, FacilityId, Pair, PointId, Share, Shortlist, SiteId, Solution, Table, Units,
};
use crate::search::{Random, work};

/// A facility within a point's horizon.
#[derive(Clone, Copy)]
struct Link {
    facility: FacilityId,
    cost: u32,
    /// The point's parts that go there.
    parts: Units,
}

/// Where a point stands. It has a part for each unit of demand, and one if it has no demand.
#[derive(Clone)]
struct Customer {
    /// Cheapest first.
    links: Vec<Link>,
    unserved: Units,
    /// Of all its parts, served or not.
    cost: Cost,
    is_pooled: bool,
}

#[derive(Clone, Copy)]
enum Change {
    /// So many parts went to the facility; or, below 0, left it.
    Parts(PointId, FacilityId, Units),
    /// The facility left this site.
    Site(FacilityId, SiteId),
}

pub(crate) struct Clusters<'a> {
    costs: &'a Costs<'a>,
    list: &'a Shortlist<Pair>,
    sites: Table<FacilityId, SiteId>,
    is_open: Table<SiteId, bool>,
    customers: Table<PointId, Customer>,
    room: Table<FacilityId, Units>,
    cost: Cost,
    unserved: Units,
    /// The changes since the last `keep`.
    journal: Vec<Change>,
    /// The points that a step has taken out, each with its rank for going back in.
    pool: Vec<(f64, PointId)>,
    work: usize,
}

impl<'a> Clusters<'a> {
    /// Keeps the allocation of `start`, and places the points that it leaves out.
    pub(crate) fn new(
        costs: &'a Costs,
        list: &'a Shortlist<Pair>,
        start: &Solution,
        rng: &mut Random,
    ) -> Self {
        let problem = costs.problem;
        let customer = |point| Customer {
            links: Vec::new(),
            unserved: problem.demand[point].max(1),
            cost: costs.unserved[point],
            is_pooled: false,
        };
        let mut clusters = Self {
            costs,
            list,
            sites: start.sites.clone(),
            is_open: Table::filled(false, problem.sites.len()),
            customers: problem.points.ids().map(customer).collect(),
            room: Table::filled(0, start.sites.len()),
            cost: costs.unserved.iter().sum(),
            unserved: problem.demand.iter().sum(),
            journal: Vec::new(),
            pool: Vec::new(),
            work: 0,
        };
        start.sites.entries().for_each(|(facility, &site)| clusters.link(facility, site));
        for &Share { point, facility, units } in &start.shares {
            if let Some(rank) = clusters.rank_of(point, facility) {
                clusters.shift(point, rank, units.max(1));
            }
        }
        for point in problem.points.ids() {
            if clusters.customers[point].unserved > 0 {
                clusters.take_out(point);
            }
        }
        clusters.reinsert(Cost::MAX, rng);
        clusters.journal = Vec::new();
        clusters
    }

    fn rank_of(&self, point: PointId, facility: FacilityId) -> Option<usize> {
        self.customers[point].links.iter().position(|link| link.facility == facility)
    }

    /// Sets an empty facility down on `site`.
    fn link(&mut self, facility: FacilityId, site: SiteId) {
        (self.sites[facility], self.is_open[site]) = (site, true);
        self.room[facility] = self.costs.problem.capacity[site];
        self.work += work::LINK * self.list.points(site).len();
        for &Pair { point, cost } in self.list.points(site) {
            let links = &mut self.customers[point].links;
            let rank = links.iter().filter(|link| link.cost <= cost).count();
            links.insert(rank, Link { facility, cost, parts: 0 });
        }
    }

    /// Moves an empty facility.
    fn relink(&mut self, facility: FacilityId, site: SiteId) {
        let home = self.sites[facility];
        self.is_open[home] = false;
        self.work += work::LINK * self.list.points(home).len();
        for pair in self.list.points(home) {
            self.customers[pair.point].links.retain(|link| link.facility != facility);
        }
        self.link(facility, site);
    }

    /// Sends unserved `parts` of the point along its link of this rank; or, below 0, back.
    fn shift(&mut self, point: PointId, rank: usize, parts: Units) {
        let (costs, customer) = (self.costs, &mut self.customers[point]);
        let demand = costs.problem.demand[point];
        let link = &mut customer.links[rank];
        link.parts += parts;
        customer.unserved -= parts;
        if demand > 0 {
            self.room[link.facility] -= parts;
            self.unserved -= parts;
        }
        let cost = if link.parts == demand.max(1) {
            link.cost.into()
        } else if customer.unserved == demand.max(1) {
            costs.unserved[point]
        } else {
            let served =
                customer.links.iter().map(|link| costs.part(point, link.parts, link.cost.into()));
            served.sum::<Cost>() + costs.of_unserved(point, customer.unserved)
        };
        self.cost += cost - customer.cost;
        customer.cost = cost;
    }

    fn change_parts(&mut self, point: PointId, rank: usize, parts: Units) {
        self.journal.push(Change::Parts(point, self.customers[point].links[rank].facility, parts));
        self.shift(point, rank, parts);
    }

    /// Leaves the point unserved, in the pool.
    fn take_out(&mut self, point: PointId) {
        if std::mem::replace(&mut self.customers[point].is_pooled, true) {
            return;
        }
        self.pool.push((0.0, point));
        for rank in 0..self.customers[point].links.len() {
            let parts = self.customers[point].links[rank].parts;
            if parts > 0 {
                self.change_parts(point, rank, -parts);
            }
        }
    }

    /// Moves the facility, with its points and those that would gain by it in the pool.
    fn change_site(&mut self, facility: FacilityId, site: SiteId) {
        let (home, list) = (self.sites[facility], self.list);
        self.work += work::LINK * list.points(home).len() + list.points(site).len();
        for &Pair { point, .. } in list.points(home) {
            if self.customers[point].is_at(facility) {
                self.take_out(point);
            }
        }
        self.journal.push(Change::Site(facility, home));
        self.relink(facility, site);
        for &Pair { point, cost } in list.points(site) {
            if Cost::from(cost) < self.customers[point].cost {
                self.take_out(point);
            }
        }
    }

    /// Undoes all but the first `kept` changes of the journal.
    fn undo(&mut self, kept: usize) {
        self.work += work::LINK * (self.journal.len() - kept);
        for at in (kept..self.journal.len()).rev() {
            match self.journal[at] {
                Change::Parts(point, facility, parts) => {
                    let rank =
                        self.rank_of(point, facility).expect("the facility is back in reach");
                    self.shift(point, rank, -parts);
                }
                Change::Site(facility, site) => self.relink(facility, site),
            }
        }
        self.journal.truncate(kept);
    }
}

impl Customer {
    fn is_at(&self, facility: FacilityId) -> bool {
        self.links.iter().any(|link| link.facility == facility && link.parts > 0)
    }
}

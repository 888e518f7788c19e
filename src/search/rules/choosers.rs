//! Open sites, and what comes to each when every point goes to its first choice.

use super::terms::Terms;
use crate::problem::{
    Cost, Costs, FacilityId, Id, PointId, RankedPair, Shortlist, SiteId, Table, Units,
};
use crate::search::work;

/// A facility as a point sees it.
#[derive(Clone, Copy)]
struct Offer {
    /// The lowest is chosen.
    rank: u64,
    facility: FacilityId,
    cost: u32,
}

/// Some points' demand, and what it saves to serve them where they go.
#[derive(Clone, Copy, Default)]
pub(super) struct Crowd {
    pub(super) load: Units,
    pub(super) saving: Cost,
}

/// A facility with those who choose it.
#[derive(Clone, Copy, Default)]
pub(super) struct Catchment {
    pub(super) crowd: Crowd,
    pub(super) capacity: Units,
    pub(super) min_load: Units,
    /// Where people are sent, the cost of each unit that must be fetched to meet that load.
    pub(super) fetching: f64,
}

/// Sums over all facilities.
#[derive(Clone, Copy, Default)]
pub(super) struct Totals {
    pub(super) all: Crowd,
    /// Of the facilities that are not overloaded.
    pub(super) held: Crowd,
    pub(super) excess: Units,
    pub(super) lacking: Units,
    pub(super) fetching: Cost,
}

pub(super) struct Choosers<'a> {
    costs: &'a Costs<'a>,
    list: &'a Shortlist<RankedPair>,
    /// Each point alone, if its trip cost nothing.
    points: &'a Table<PointId, Crowd>,
    /// For each point, the open facilities within its horizon, first choice first.
    offers: Table<PointId, Vec<Offer>>,
    chosen: Table<PointId, Offer>,
    /// What a point chooses if it has no offer: a facility past the last.
    nowhere: Offer,
    catchments: Table<FacilityId, Catchment>,
    /// A closed facility that is still among the offers, since it often opens on the same site.
    lifted: Option<(FacilityId, SiteId)>,
    changes: Changes,
    pub(super) totals: Totals,
    pub(super) work: usize,
}

/// What a move does to each facility's crowd.
struct Changes {
    of: Table<FacilityId, Option<Crowd>>,
    changed: Vec<FacilityId>,
}

impl Changes {
    #[inline]
    fn add(&mut self, facility: FacilityId, load: Units, saving: Cost) {
        let crowd = self.of[facility].get_or_insert_with(|| {
            self.changed.push(facility);
            Crowd::default()
        });
        (crowd.load, crowd.saving) = (crowd.load + load, crowd.saving + saving);
    }

    fn pop(&mut self) -> Option<(FacilityId, Crowd)> {
        let facility = self.changed.pop()?;
        self.of[facility].take().map(|crowd| (facility, crowd))
    }
}

impl Crowd {
    fn add(&mut self, other: Self, times: i64) {
        self.load += times * other.load;
        self.saving += times * other.saving;
    }
}

impl Catchment {
    pub(super) fn excess(&self) -> Units {
        (self.crowd.load - self.capacity).max(0)
    }

    pub(super) fn fetched(&self) -> f64 {
        self.fetching * (self.min_load - self.crowd.load).max(0) as f64
    }

    /// How far it is from serving its least load. An overloaded facility serves nobody.
    pub(super) fn lacking(&self) -> Units {
        (self.min_load - self.crowd.load).max(0) + self.excess() * Units::from(self.min_load > 0)
    }
}

impl Totals {
    fn count(&mut self, catchment: &Catchment, times: i64) {
        self.all.add(catchment.crowd, times);
        self.held.add(catchment.crowd, times * i64::from(catchment.excess() == 0));
        self.excess += times * catchment.excess();
        self.lacking += times * catchment.lacking();
        self.fetching += times * catchment.fetched() as Cost;
    }
}

impl<'a> Choosers<'a> {
    pub(super) fn new(
        costs: &'a Costs,
        list: &'a Shortlist<RankedPair>,
        points: &'a Table<PointId, Crowd>,
        facilities: usize,
    ) -> Self {
        let nowhere = Offer { rank: u64::MAX, facility: FacilityId::new(facilities), cost: 0 };
        Self {
            costs,
            list,
            points,
            offers: Table::filled(Vec::new(), points.len()),
            chosen: Table::filled(nowhere, points.len()),
            nowhere,
            catchments: Table::filled(Catchment::default(), facilities),
            lifted: None,
            changes: Changes { of: Table::filled(None, facilities + 1), changed: Vec::new() },
            totals: Totals::default(),
            work: 0,
        }
    }

    pub(super) fn open(&mut self, facility: FacilityId, site: SiteId, limits: Catchment) {
        let is_linked = self.lifted.take_if(|lifted| *lifted == (facility, site)).is_some();
        self.unlink();
        let (pairs, tie) = (self.list.points(site), self.tie(site));
        self.work += pairs.len() * if is_linked { work::VISIT } else { work::LINK };
        for pair in pairs {
            let offer = Offer { rank: pair.rank(tie), facility, cost: pair.cost };
            if !is_linked {
                let offers = &mut self.offers[pair.point];
                offers.insert(offers.iter().filter(|other| other.rank < offer.rank).count(), offer);
            }
            if offer.rank < self.chosen[pair.point].rank {
                self.choose(pair.point, offer);
            }
        }
        self.apply(facility, limits);
    }

    pub(super) fn close(&mut self, facility: FacilityId, site: SiteId) {
        self.unlink();
        self.lifted = Some((facility, site));
        self.work += work::VISIT * self.list.points(site).len();
        for pair in self.list.points(site) {
            if self.chosen[pair.point].facility == facility {
                self.choose(
                    pair.point,
                    self.offers[pair.point].get(1).copied().unwrap_or(self.nowhere),
                );
            }
        }
        self.apply(facility, Catchment::default());
    }

    /// Who would come to `site`, and how the worth of the other facilities would change.
    pub(super) fn bid(&mut self, site: SiteId, terms: &Terms) -> (Crowd, f64) {
        let (pairs, tie) = (self.list.points(site), self.tie(site));
        self.work += work::BID + work::VISIT * pairs.len();
        let mut comers = Crowd::default();
        for pair in pairs {
            let chosen = self.chosen[pair.point];
            if pair.rank(tie) < chosen.rank {
                let Crowd { load, saving } = self.points[pair.point];
                comers.add(Crowd { load, saving: saving - Cost::from(pair.cost) }, 1);
                self.changes.add(chosen.facility, -load, Cost::from(chosen.cost) - saving);
            }
        }
        let mut others = 0.0;
        while let Some((facility, change)) = self.changes.pop() {
            if let Some(&before) = self.catchments.get(facility.index()) {
                let mut after = before;
                after.crowd.add(change, 1);
                others += terms.worth(&after) - terms.worth(&before);
            }
        }
        (comers, others)
    }

    fn tie(&self, site: SiteId) -> u32 {
        self.costs.problem.sites[site].given
    }

    #[inline]
    fn choose(&mut self, point: PointId, offer: Offer) {
        let old = std::mem::replace(&mut self.chosen[point], offer);
        let Crowd { load, saving } = self.points[point];
        self.changes.add(old.facility, -load, Cost::from(old.cost) - saving);
        self.changes.add(offer.facility, load, saving - Cost::from(offer.cost));
    }

    /// Carries out the changes, after which `moved` has these limits.
    fn apply(&mut self, moved: FacilityId, limits: Catchment) {
        self.changes.add(moved, 0, 0);
        while let Some((facility, change)) = self.changes.pop() {
            let Some(catchment) = self.catchments.get_mut(facility.index()) else { continue };
            self.totals.count(catchment, -1);
            catchment.crowd.add(change, 1);
            if facility == moved {
                *catchment = Catchment { crowd: catchment.crowd, ..limits };
            }
            self.totals.count(catchment, 1);
        }
    }

    fn unlink(&mut self) {
        let Some((facility, site)) = self.lifted.take() else { return };
        self.work += work::LINK * self.list.points(site).len();
        for pair in self.list.points(site) {
            self.offers[pair.point].retain(|offer| offer.facility != facility);
        }
    }
}

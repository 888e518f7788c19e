//! Which sites are open with which staff, and the step that changes one facility.

use rand::seq::IndexedRandom;

use super::service::{Bid, Service};
use super::setting::Setting;
use super::terms::Terms;
use crate::problem::{Cost, FacilityId, Level, Money, Problem, Score, SiteId, Table, Units};
use crate::search::annealer::gumbel;
use crate::search::neighbours::Neighbours;
use crate::search::{Random, work};

/// Neighbouring sites that bid in one step. More choose better, in fewer steps.
const BIDDERS: usize = 8;

/// A facility's site and staff.
pub(super) type Seat = (SiteId, Level);

/// How a layout ranks: the higher, the better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Merit {
    /// Minus how far it is from keeping the rules.
    pub(super) keeping: i64,
    /// The demand served, where that comes first.
    served: Units,
    saving: Cost,
    /// Minus what it costs.
    thrift: Money,
}

pub(super) struct Layout<'a> {
    pub(super) problem: &'a Problem,
    pub(super) service: Service<'a>,
    /// `None` for a facility that is closed.
    pub(super) seats: Table<FacilityId, Option<Seat>>,
    /// Where each facility stands, or is looking for a site.
    pub(super) places: Table<FacilityId, SiteId>,
    pub(super) is_open: Table<SiteId, bool>,
    pub(super) count: usize,
    pub(super) money: Money,
    pub(super) servers: u64,
    /// The seats that were left since the last `keep`.
    journal: Vec<(FacilityId, Option<Seat>)>,
    pub(super) overhead: usize,
}

impl Merit {
    /// The two figures that matter most.
    pub(super) fn score(self, problem: &Problem) -> Score {
        match self.keeping {
            ..0 => Score { served: Units::MIN + 1, saving: self.keeping },
            _ if problem.objective.is_about_trips() => {
                Score { served: self.served, saving: self.saving }
            }
            _ => Score { served: self.served + self.saving, saving: self.thrift },
        }
    }
}

impl<'a> Layout<'a> {
    /// With all facilities closed.
    pub(super) fn new(setting: &'a Setting, rng: &mut Random) -> Self {
        let (problem, facilities) = (setting.problem, setting.facilities);
        let place = |_| *setting.list.sites.choose(rng).expect("there are sites");
        Self {
            problem,
            service: Service::new(setting),
            seats: Table::filled(None, facilities),
            places: (0..facilities).map(place).collect(),
            is_open: Table::filled(false, problem.sites.len()),
            count: 0,
            money: 0,
            servers: 0,
            journal: Vec::new(),
            overhead: 0,
        }
    }

    pub(super) fn merit(&self) -> Merit {
        let (problem, figures) = (self.problem, self.service.figures());
        let least = if problem.rules.opens_fewer { 1 } else { self.seats.len() };
        let is_over = !problem.rules.allow(self.money, self.servers);
        let faults = least.saturating_sub(self.count) as i64 + i64::from(is_over);
        let counts_demand = problem.counts_heads() || problem.objective.is_about_trips();
        Merit {
            keeping: (-faults)
                .saturating_mul(problem.total_demand + 1)
                .saturating_sub(figures.lacking),
            served: if counts_demand { figures.served } else { 0 },
            saving: if problem.counts_heads() { 0 } else { figures.saving },
            thrift: if problem.rules.cost_varies { -self.money } else { 0 },
        }
    }

    pub(super) fn work(&self) -> usize {
        self.overhead + self.service.work()
    }

    pub(super) fn open_facilities(&self) -> impl Iterator<Item = (FacilityId, SiteId)> {
        self.seats.entries().filter_map(|(facility, seat)| seat.map(|seat| (facility, seat.0)))
    }

    pub(super) fn closed_facilities(&self) -> impl Iterator<Item = FacilityId> {
        self.seats.ids().filter(|&facility| self.seats[facility].is_none())
    }

    /// The facilities that the spacing would drive out if `site` opened.
    pub(super) fn in_the_way(&self, site: SiteId) -> impl Iterator<Item = FacilityId> {
        let looks = if self.problem.rules.stated.spacing.is_some() { usize::MAX } else { 0 };
        let open = self.open_facilities().take(looks);
        open.filter(move |open| self.problem.too_close(site, open.1)).map(|open| open.0)
    }

    /// Closes, opens or moves a facility, whatever rule that breaks.
    pub(super) fn set(&mut self, facility: FacilityId, seat: Option<Seat>) {
        let old = std::mem::replace(&mut self.seats[facility], seat);
        self.journal.push((facility, old));
        if let Some((site, level)) = old {
            self.service.close(facility, site);
            (self.is_open[site], self.count) = (false, self.count - 1);
            (self.money, self.servers) =
                (self.money - level.cost, self.servers - u64::from(level.servers));
        }
        if let Some((site, level)) = seat {
            self.service.open(facility, site, level.capacity);
            (self.is_open[site], self.count, self.places[facility]) = (true, self.count + 1, site);
            (self.money, self.servers) =
                (self.money + level.cost, self.servers + u64::from(level.servers));
        }
    }

    pub(super) fn keep(&mut self) {
        self.journal.clear();
    }

    pub(super) fn revert(&mut self) {
        let mut back = std::mem::take(&mut self.journal);
        back.sort_by_key(|change| change.0);
        back.dedup_by_key(|change| change.0);
        back.retain(|&(facility, seat)| self.seats[facility] != seat);
        back.iter().for_each(|&(facility, _)| self.set(facility, None));
        back.iter().for_each(|&(facility, seat)| self.set(facility, seat));
        self.keep();
    }

    /// Closes `facility`, and says what it was worth, tolls aside.
    pub(super) fn lift(&mut self, facility: FacilityId, terms: &Terms) -> Option<(Seat, Bid, f64)> {
        let (site, level) = self.seats[facility]?;
        let before = self.service.flow_worth(terms);
        self.set(facility, None);
        let bid = self.service.bid(site, terms);
        let worth = bid.by_choice(level.capacity, terms) + before - self.service.flow_worth(terms);
        Some(((site, level), bid, worth))
    }

    /// What it costs to add a facility of this `level`.
    pub(super) fn toll(&self, level: Level, terms: &Terms) -> f64 {
        terms.toll(self.money + level.cost, self.servers + u64::from(level.servers))
            - terms.toll(self.money, self.servers)
    }

    /// The staff that suits `site` best, of those near the `usual` rank, near its load or within
    /// the means; and about what it would gain.
    pub(super) fn best_level(
        &self,
        site: SiteId,
        bid: &Bid,
        usual: usize,
        terms: &Terms,
    ) -> (Level, f64) {
        let gain = |level: Level| {
            let worth = bid.by_choice(level.capacity, terms) + bid.by_flow(level.capacity, terms);
            (level, worth - self.toll(level, terms))
        };
        let full = self.problem.level_for(site, bid.load());
        let mut best = gain(full);
        if full.rank > 0 {
            let first = self.problem.level(site, 0);
            let spare = self.problem.rules.spare_servers(self.money + first.cost, self.servers + 1);
            let spare = spare.min(full.rank as u64) as usize;
            let ranks = [full.rank - 1, usual + 1, usual, usual.saturating_sub(1), spare, 0];
            for rank in ranks.into_iter().filter(|&rank| rank < full.rank) {
                let other = gain(self.problem.level(site, rank));
                best = if other.1 >= best.1 { other } else { best };
            }
        }
        best
    }

    /// Lifts the facility, and sets it down on about the best site with about the best staff, or
    /// leaves it closed. Each bid has Gumbel noise, so the winner is a Boltzmann draw.
    pub(super) fn step(
        &mut self,
        facility: FacilityId,
        neighbours: &Neighbours,
        terms: &Terms,
        temperature: f64,
        rng: &mut Random,
    ) {
        let (problem, place) = (self.problem, self.places[facility]);
        let is_required = self.seats[facility].is_some() && problem.sites[place].required;
        self.overhead += work::IDLE_STEP;
        if is_required && problem.ranks(place) == 1 {
            return;
        }
        // The best of what is known exactly: to close, or to stay.
        let may_close = problem.rules.opens_fewer && !is_required;
        let mut known =
            (None, if may_close { temperature * gumbel(rng) } else { f64::NEG_INFINITY });
        let mut offers = Vec::with_capacity(BIDDERS + 2);
        let mut home = None;
        if let Some((seat, bid, worth)) = self.lift(facility, terms) {
            let stay = worth - self.toll(seat.1, terms) + temperature * gumbel(rng);
            known = if stay >= known.1 { (Some(seat), stay) } else { known };
            home = Some(seat);
            offers.push((place, bid));
        } else if !self.is_open[place] {
            offers.push((place, self.service.bid(place, terms)));
        }
        for site in neighbours.bidders(place, BIDDERS, rng).filter(|_| !is_required) {
            if !self.is_open[site] {
                offers.push((site, self.service.bid(site, terms)));
            }
        }
        let usual = home.map_or(0, |seat| seat.1.rank);
        let (mut best, mut best_gain) = (None, f64::NEG_INFINITY);
        for (site, bid) in &offers {
            let (level, gain) = self.best_level(*site, bid, usual, terms);
            let gain = gain + temperature * gumbel(rng);
            let is_new = Some((*site, level)) != home;
            if gain > best_gain && is_new && self.in_the_way(*site).next().is_none() {
                (best, best_gain) =
                    (Some((*site, level, bid.by_flow(level.capacity, terms))), gain);
            }
        }
        self.overhead += work::BID * offers.len();
        if let Some((site, level, estimate)) = best {
            self.places[facility] = site;
            if best_gain > known.1 {
                let before = self.service.flow_worth(terms);
                self.set(facility, Some((site, level)));
                if best_gain - estimate + self.service.flow_worth(terms) - before >= known.1 {
                    return;
                }
            }
        }
        self.set(facility, known.0);
    }
}

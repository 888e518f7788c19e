//! The steps that change one facility of a layout.

use super::layout::{Layout, Seat};
use super::service::Bid;
use super::terms::Terms;
use crate::problem::{FacilityId, Level, SiteId};
use crate::search::annealer::gumbel;
use crate::search::neighbours::Neighbours;
use crate::search::{Random, work};

/// Neighbouring sites that bid in one step. More choose better, in fewer steps.
const BIDDERS: usize = 8;

impl Layout<'_> {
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

    /// Closes each facility, or moves it to a cheaper site nearby, wherever that loses nothing.
    pub(super) fn cheapen(&mut self, neighbours: &Neighbours) {
        let problem = self.problem;
        for facility in self.seats.ids() {
            let Some((home, level)) = self.seats[facility] else { continue };
            let seat = |&site: &SiteId| (site, problem.level_for(site, level.capacity));
            let cheaper =
                neighbours.of(home).iter().map(seat).filter(|seat| seat.1.cost < level.cost);
            for seat in cheaper.map(Some).chain([None]).filter(|_| !problem.sites[home].required) {
                let before = self.merit();
                self.set(facility, None);
                let is_free = |&(site, _): &Seat| {
                    !self.is_open[site] && self.in_the_way(site).next().is_none()
                };
                self.set(facility, seat.filter(is_free));
                if self.merit() > before { self.keep() } else { self.revert() }
            }
        }
    }
}

//! Sending people further, so that every new facility serves its least load.

use rand::{RngExt, SeedableRng};

use crate::problem::{
    FacilityId, Objective, PointId, Problem, Share, SiteId, Solution, Table, Units,
};
use crate::search::Random;

/// Shares looked at before a least load is given up, for each share in range of a facility, and
/// at most. More meets tighter loads.
const WORK_A_PAIR: usize = 3_000;
const MOST_WORK: usize = 400_000_000;
/// A point that has moved rests for up to this many moves, so that it is not taken straight back.
const REST: usize = 6;
/// Moves of the auction, for each point; and how far a bid passes the last, as a share of the cost.
/// A smaller share finds shorter trips in more moves.
const AUCTION_TURNS: usize = 10;
const OUTBIDDING: f64 = 0.02;
/// Rounds in which shares go back towards their best facility.
const ROUNDS: usize = 4;

/// Some of a point's demand, and who has it.
#[derive(Clone, Copy)]
struct Piece {
    holder: Option<FacilityId>,
    units: Units,
}

struct Loads<'a> {
    problem: &'a Problem,
    sites: &'a Table<FacilityId, SiteId>,
    capacities: &'a Table<FacilityId, Units>,
    pieces: Table<PointId, Vec<Piece>>,
    loads: Table<FacilityId, Units>,
    /// For each facility, the points that it could take.
    in_range: Table<FacilityId, Vec<PointId>>,
}

/// `plan` with the least loads met as far as possible. It serves no less, unless that stood in the
/// way.
pub(super) fn meet(
    problem: &Problem,
    plan: Solution,
    capacities: &Table<FacilityId, Units>,
) -> Solution {
    let loads = plan.loads();
    if plan.sites.entries().all(|(facility, &site)| loads[facility] >= problem.min_load(site)) {
        return plan;
    }
    let unserved = |&units: &Units| vec![Piece { holder: None, units }];
    let servable = |&site| {
        let mut points = Vec::new();
        problem.servable(site, &problem.trips, &mut points);
        points
    };
    let mut state = Loads {
        problem,
        sites: &plan.sites,
        capacities,
        pieces: problem.demand.iter().map(unserved).collect(),
        loads: Table::filled(0, plan.sites.len()),
        in_range: plan.sites.iter().map(servable).collect(),
    };
    let (empty, full): (Vec<Share>, Vec<Share>) =
        plan.shares.iter().partition(|share| share.units == 0);
    full.iter().for_each(|share| state.shift(share.point, None, Some(share.facility), share.units));
    state.fill();
    (0..ROUNDS).take_while(|_| state.improve()).count();
    let mut shares = empty;
    for (point, pieces) in state.pieces.entries() {
        let share = |piece: &Piece| {
            piece.holder.map(|facility| Share { point, facility, units: piece.units })
        };
        shares.extend(pieces.iter().filter_map(share));
    }
    Solution { sites: plan.sites.clone(), shares }
}

impl Loads<'_> {
    /// How far a facility's load is above its least; what nobody holds is all to spare.
    fn surplus(&self, holder: Option<FacilityId>) -> Units {
        holder.map_or(Units::MAX / 2, |at| self.loads[at] - self.problem.min_load(self.sites[at]))
    }

    fn room(&self, facility: FacilityId) -> Units {
        self.capacities[facility] - self.loads[facility]
    }

    /// Of a unit of the point's demand; the most where it is unserved.
    fn cost(&self, point: PointId, holder: Option<FacilityId>) -> f64 {
        let (problem, Some(facility)) = (self.problem, holder) else { return f64::MAX / 2.0 };
        let site = self.sites[facility];
        let length = problem.trips.rough_distance(point, site).unwrap_or(f64::NAN);
        match problem.objective {
            Objective::Coverage => length,
            _ => {
                problem.trip_cost(site, length) * problem.points[point].weight
                    / problem.demand[point] as f64
            }
        }
    }

    fn shift(
        &mut self,
        point: PointId,
        from: Option<FacilityId>,
        to: Option<FacilityId>,
        units: Units,
    ) {
        let pieces = &mut self.pieces[point];
        if !pieces.iter().any(|piece| piece.holder == to) {
            pieces.push(Piece { holder: to, units: 0 });
        }
        for piece in pieces.iter_mut() {
            piece.units +=
                units * (Units::from(piece.holder == to) - Units::from(piece.holder == from));
        }
        pieces.retain(|piece| piece.units > 0);
        from.into_iter().for_each(|facility| self.loads[facility] -= units);
        to.into_iter().for_each(|facility| self.loads[facility] += units);
    }

    /// A facility that lacks demand takes a piece, even from one that then lacks some. At first that
    /// is an auction, which keeps detours short. Whole points may not settle so, and then it takes
    /// what harms least; those that stay short weigh ever more, so the lack moves on.
    fn fill(&mut self) {
        let pairs: usize = self.in_range.iter().map(Vec::len).sum();
        let (mut work, mut rng) = ((WORK_A_PAIR * pairs).min(MOST_WORK), Random::seed_from_u64(0));
        let mut weights: Table<FacilityId, f64> = Table::filled(1.0, self.sites.len());
        let mut rests_until = Table::filled(0, self.pieces.len());
        let mut bids: Table<FacilityId, f64> = Table::filled(0.0, self.sites.len());
        for turn in 1.. {
            let is_auction = turn <= AUCTION_TURNS * self.pieces.len();
            let short: Vec<FacilityId> =
                self.sites.ids().filter(|&at| self.surplus(Some(at)) < 0).collect();
            if short.is_empty() || work == 0 {
                return;
            }
            let taker = short[rng.random_range(0..short.len())];
            let (lack, room) = (-self.surplus(Some(taker)), self.room(taker));
            work = work.saturating_sub(self.in_range[taker].len() + self.sites.len());
            let mut best: Option<((f64, f64), _, _, _)> = None;
            for &point in self.in_range[taker].iter().filter(|&&point| rests_until[point] < turn) {
                for piece in self.pieces[point].iter().filter(|piece| piece.holder != Some(taker)) {
                    let spare = self.surplus(piece.holder).max(0);
                    let units = match self.problem.split {
                        true => piece.units.min(lack).min(if spare > 0 { spare } else { lack }),
                        false => piece.units,
                    };
                    let harm =
                        piece.holder.map_or(0.0, |at| weights[at]) * (units - spare).max(0) as f64;
                    let detour = self.cost(point, Some(taker)) - self.cost(point, piece.holder);
                    let bid = detour + piece.holder.map_or(0.0, |at| bids[at]);
                    let rank = (if is_auction { 0.0 } else { harm / units.min(lack) as f64 }, bid);
                    if units <= room && best.is_none_or(|(least, ..)| rank < least) {
                        best = Some((rank, point, piece.holder, units));
                    }
                }
            }
            let Some(((harm, bid), point, holder, units)) = best else {
                self.make_room(taker, &mut rng);
                continue;
            };
            bids[taker] = bids[taker].max(bid + OUTBIDDING * self.cost(point, Some(taker)));
            weights[taker] += f64::from(harm > 0.0);
            rests_until[point] = turn + rng.random_range(0..=REST) * usize::from(harm > 0.0);
            self.shift(point, holder, Some(taker), units);
        }
    }

    /// No piece fits what is left of its capacity, so it lets one of its own go.
    fn make_room(&mut self, facility: FacilityId, rng: &mut Random) {
        let points = &self.in_range[facility];
        let Some(&point) = points.get(rng.random_range(0..points.len().max(1))) else { return };
        let own = self.pieces[point].iter().find(|piece| piece.holder == Some(facility));
        if let Some(&Piece { holder, units }) = own {
            self.shift(point, holder, None, units);
        }
    }

    /// Moves each piece to a cheaper facility with room where its holder can spare it. Says whether
    /// any moved.
    fn improve(&mut self) -> bool {
        let mut has_moved = false;
        for taker in self.sites.ids() {
            for at in 0..self.in_range[taker].len() {
                let point = self.in_range[taker][at];
                for Piece { holder, units } in self.pieces[point].clone() {
                    let most = self.room(taker).min(self.surplus(holder));
                    let units = if self.problem.split { units.min(most) } else { units };
                    if (1..=most).contains(&units)
                        && self.cost(point, Some(taker)) < self.cost(point, holder)
                    {
                        self.shift(point, holder, Some(taker), units);
                        has_moved = true;
                    }
                }
            }
        }
        has_moved
    }
}

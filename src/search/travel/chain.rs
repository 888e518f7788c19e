//! Passing demand along a chain of holders, where no two of them could gain alone: round a cycle
//! of full facilities, or on to one that has room.

use std::collections::BTreeMap;

use super::catchments::{Catchments, Holder};
use crate::problem::{FacilityId, Table, Units};
use crate::search::work;

/// Longer chains seldom close with whole points.
const LONGEST_CHAIN: usize = 10;
/// The cheapest paths that are followed further. More find a few more chains, slowly.
const PATHS: usize = 16;

/// What it costs to pass one amount between a facility and those around it.
#[derive(Clone, Default)]
struct Tolls {
    /// The commit that they were worked out at.
    as_of: usize,
    /// To each holder that can take the amount.
    out: Vec<(Holder, f64)>,
    /// From unserved demand.
    intake: Option<f64>,
}

/// The search for chains that pass on `amount`.
pub(super) struct Chains {
    amount: Units,
    tolls: Table<FacilityId, Tolls>,
}

impl Chains {
    pub(super) fn new(catchments: &mut Catchments, amount: Units) -> Self {
        let mut chains =
            Self { amount, tolls: Table::filled(Tolls::default(), catchments.all.len()) };
        catchments.all.ids().for_each(|facility| chains.renew(catchments, facility));
        chains
    }

    /// Tries the most promising chain that starts at `start`.
    pub(super) fn improve(&mut self, catchments: &mut Catchments, start: FacilityId) -> bool {
        let Some(chain) = self.find(catchments, start) else { return false };
        let (last, amount) = (chain[chain.len() - 1], self.amount);
        // Whole points need leeway; but what the first one gives, the last must have room for.
        let leeway = if catchments.problem.split { 0 } else { amount / 2 };
        for (at, pair) in chain.windows(2).enumerate() {
            let least = if at == 0 { amount - leeway } else { -catchments.room(pair[0]) };
            let room = if at == 0 && last == chain[0] { Units::MAX } else { catchments.room(last) };
            let least = if catchments.problem.split { amount } else { least };
            if !catchments.trade(pair[0], pair[1], least, room.min(amount + leeway)) {
                catchments.roll_back();
                return false;
            }
        }
        catchments.commit_if_better()
    }

    /// A gainful cycle has a start from which it gains at every step, so only such paths are
    /// followed, and the search stays near its start.
    fn find(&mut self, catchments: &mut Catchments, start: FacilityId) -> Option<Vec<Holder>> {
        let mut paths = vec![(0.0, vec![Some(start)])];
        let mut cheapest = BTreeMap::<Holder, f64>::new();
        let (mut best, mut best_cost) = (None, 0.0);
        for _ in 0..LONGEST_CHAIN {
            let mut longer = BTreeMap::new();
            for (cost, path) in paths {
                for (next, toll) in self.steps(catchments, path[path.len() - 1]) {
                    let cost = cost + toll;
                    let closes = next == path[0];
                    if cost >= cheapest.get(&next).copied().unwrap_or(0.0)
                        || (!closes && path.contains(&next))
                    {
                        continue;
                    }
                    catchments.work += work::CHAIN_STEP;
                    cheapest.insert(next, cost);
                    let path = [&path[..], &[next]].concat();
                    if !closes && catchments.room(next) < self.amount {
                        longer.insert(next, (cost, path));
                    } else if cost < best_cost {
                        (best, best_cost) = (Some(path), cost);
                    }
                }
            }
            paths = longer.into_values().collect();
            paths.sort_by(|a, b| a.0.total_cmp(&b.0));
            paths.truncate(PATHS);
        }
        best
    }

    fn steps(&mut self, catchments: &mut Catchments, from: Holder) -> Vec<(Holder, f64)> {
        let steps: Vec<_> = match from {
            Some(facility) => {
                self.renew(catchments, facility);
                self.tolls[facility].out.clone()
            }
            None => self
                .tolls
                .entries()
                .filter_map(|(to, tolls)| Some((Some(to), tolls.intake?)))
                .collect(),
        };
        catchments.work += work::VISIT * steps.len() + work::IDLE_STEP;
        steps
    }

    fn renew(&mut self, catchments: &mut Catchments, facility: FacilityId) {
        if self.tolls[facility].as_of >= catchments.changed_at[facility] {
            return;
        }
        let mut takers: Vec<Holder> =
            catchments.neighbours[facility].iter().copied().map(Some).collect();
        takers.push(None);
        let toll = |taker| Some((taker, self.toll(catchments, Some(facility), taker)?));
        let out = takers.into_iter().filter_map(toll).collect();
        let intake = self.toll(catchments, None, Some(facility));
        self.tolls[facility] = Tolls { as_of: catchments.commits, out, intake };
    }

    /// The least added travel if the amount could be split off anywhere.
    fn toll(&self, catchments: &mut Catchments, giver: Holder, taker: Holder) -> Option<f64> {
        let members = catchments.members(giver, taker);
        let detour = |member: &super::catchments::Member| {
            Some((catchments.distance(member.point, taker)? - member.distance, member.units))
        };
        let mut detours: Vec<(f64, Units)> = members.iter().filter_map(detour).collect();
        catchments.work += work::TOLL_POINT * detours.len();
        detours.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
        let (mut left, mut toll) = (self.amount, 0.0);
        for (detour, units) in detours {
            toll += detour * units.min(left) as f64;
            left -= units.min(left);
        }
        (left == 0).then_some(toll)
    }
}

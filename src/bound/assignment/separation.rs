//! Finding the triples that the half-open sites break.

use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};
use rustc_hash::FxHashSet;

use super::AssignmentRelaxation;

use crate::problem::{Id, PointId, Table};

/// A triple is priced once sites take two of it this often.
const BROKEN: f32 = 1.03;
/// How often the oldest point of a triple makes way for the best third to the other two.
const HOPS: usize = 3;
/// The new triples that a point may be in. More are mostly alike, and slow every step.
const TRIPLES_A_POINT: u8 = 2;
/// Smaller openings and shares are not looked at.
const LEAST_OPENING: f64 = 0.005;
const LEAST_SHARE: f32 = 0.3;
/// Work for a point of a load.
const VISIT: usize = 4;

/// The half-open sites, with what they take.
struct Loads {
    all: Vec<(f32, Vec<(PointId, f32)>)>,
    /// For each point, the positions in `all` of those that take it, and their shares.
    takers: Table<PointId, Vec<(usize, f32)>>,
    /// For the pair in hand: each load's shares of it, and what each third point would add.
    of_pair: Vec<[f32; 2]>,
    added: Table<PointId, f32>,
    thirds: Vec<PointId>,
    work: usize,
}

impl AssignmentRelaxation<'_> {
    /// New ones only, from a short walk that starts at each point.
    pub(super) fn broken_triples(&mut self) -> Vec<[PointId; 3]> {
        let (mut loads, mut rng) =
            (self.loads(), Xoshiro256PlusPlus::seed_from_u64(self.work as u64));
        let mut broken = Vec::new();
        for start in loads.takers.ids() {
            let own = &loads.takers[start];
            if own.len() < 2 {
                continue;
            }
            let near = &loads.all[own[rng.random_range(0..own.len())].0].1;
            let mut pair = [start, near[rng.random_range(0..near.len())].0];
            let mut best = (BROKEN, None);
            for _ in 0..HOPS {
                let Some((usage, third)) = loads.best_third(pair) else { break };
                if usage > best.0 {
                    best = (usage, Some([pair[0], pair[1], third]));
                }
                pair = [third, pair[0]];
            }
            broken.extend(best.1.map(|points| (best.0, points)));
        }
        self.work += loads.work;

        broken.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut known: FxHashSet<[usize; 3]> =
            self.triples.iter().map(|triple| triple.points.map(Id::index)).collect();
        let mut counts = Table::filled(0, self.quotes.len());

        let new = |(_, mut points): (f32, [PointId; 3])| {
            points.sort_unstable();
            let has_room = points.iter().all(|&point| counts[point] < TRIPLES_A_POINT);
            (has_room && known.insert(points.map(Id::index))).then(|| {
                points.iter().for_each(|&point| counts[point] += 1);
                points
            })
        };
        broken.into_iter().filter_map(new).collect()
    }

    fn loads(&self) -> Loads {
        let mut takers: Table<PointId, _> = Table::filled(Vec::new(), self.quotes.len());
        let mut all = Vec::new();
        for &site in &self.sites {
            let opening = self.openings.of[site];
            if (LEAST_OPENING..1.0 - LEAST_OPENING).contains(&opening) {
                let points = self.assignment.sites[site].gains.iter().map(|trip| trip.point);
                let mut load: Vec<_> =
                    points.zip(self.answers[site].shares.iter().copied()).collect();
                load.retain(|&(point, share)| {
                    share > LEAST_SHARE && self.quotes[point].price < self.scales[point]
                });
                load.iter().for_each(|&(point, share)| takers[point].push((all.len(), share)));
                all.push((opening as f32, load));
            }
        }
        let (of_pair, added) = (vec![[0.0; 2]; all.len()], Table::filled(0.0, takers.len()));
        Loads { all, takers, of_pair, added, thirds: Vec::new(), work: 0 }
    }
}

impl Loads {
    /// With how often two of the three are taken.
    fn best_third(&mut self, pair: [PointId; 2]) -> Option<(f32, PointId)> {
        if pair[0] == pair[1] {
            return None;
        }
        for (side, point) in pair.into_iter().enumerate() {
            self.takers[point].iter().for_each(|&(load, share)| self.of_pair[load][side] = share);
        }
        let mut usage = 0.0;
        for &(load, _) in pair.iter().flat_map(|&point| &self.takers[point]) {
            let ([a, b], (opening, points)) =
                (std::mem::take(&mut self.of_pair[load]), &self.all[load]);
            let both = (a + b - 1.0).max(0.0);
            usage += opening * both;
            // A third point adds what its share passes this by.
            let least = 1.0 + both - a.max(b);
            if least > 1.0 - LEAST_SHARE {
                continue;
            }
            for &(third, share) in points.iter().filter(|taken| taken.1 > least) {
                if self.added[third] == 0.0 {
                    self.thirds.push(third);
                }
                self.added[third] += opening * (share - least);
            }
            self.work += VISIT * points.len();
        }
        let totals =
            self.thirds.drain(..).map(|at| (usage + std::mem::take(&mut self.added[at]), at));
        totals.filter(|total| !pair.contains(&total.1)).max_by(|a, b| a.0.total_cmp(&b.0))
    }
}

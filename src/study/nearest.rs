//! Each demand point's nearest facility, in range or not.

use rayon::prelude::*;
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Study;
use crate::geography::{Place, RADIUS_TOLERANCE};
use crate::plan::Plan;

/// Points that one thread takes in a row. Each tries the facility of the one before it first.
const RUN: usize = 4_096;

#[derive(Clone, Copy)]
pub(crate) struct Nearest {
    /// The position in [`Plan::facilities`].
    pub(crate) facility: usize,
    pub(crate) distance: f64,
}

impl Study<'_> {
    /// By point; `None` where the matrix or the roads give no trip to any facility. Of equally
    /// near facilities, a point gets its own, or else any one.
    pub(crate) fn nearest(&self, plan: &Plan) -> Vec<Option<Nearest>> {
        let mut own: Vec<Option<Nearest>> = vec![None; self.points.len()];
        for share in plan.allocations.iter().chain(&plan.overflow) {
            let trip = Nearest { facility: share.facility, distance: share.distance };
            keep_nearer(&mut own[share.point], trip);
        }
        let mut facility_at = vec![None; self.sites.len()];
        for (number, facility) in (0_u32..).zip(&plan.facilities) {
            facility_at[facility.candidate] = Some(number);
        }
        let offer = |own: &mut [_], point: usize, site: usize, distance| {
            if let Some(facility) = facility_at[site] {
                keep_nearer(&mut own[point], Nearest { facility: facility as usize, distance });
            }
        };
        let open: Vec<usize> = plan.facilities.iter().map(|open| open.candidate).collect();
        if let Some(roads) = &self.travel.roads {
            for (point, found) in roads.nearest(&open).into_iter().enumerate() {
                found.into_iter().for_each(|(site, length)| offer(&mut own, point, site, length));
            }
        } else if let Some(table) = &self.travel.matrix {
            for pair in self.trips().chain(table.beyond.iter().copied()) {
                offer(&mut own, pair.point as usize, pair.site as usize, pair.cost);
            }
            let lacks_one: Vec<bool> = own.iter().map(Option::is_none).collect();
            if !table.is_whole && lacks_one.contains(&true) {
                for pair in table.look_up(self, &lacks_one, &open) {
                    offer(&mut own, pair.point as usize, pair.site as usize, pair.cost);
                }
            }
        } else {
            self.by_straight_line(plan, &mut own);
        }
        own
    }

    fn by_straight_line(&self, plan: &Plan, nearest: &mut [Option<Nearest>]) {
        let space = self.space();
        let place = |site: usize| space.place(self.sites[site].position);
        let open: Vec<Place> = plan.facilities.iter().map(|open| place(open.candidate)).collect();
        let entries = open.iter().enumerate().map(|(at, place)| GeomWithData::new(place.xyz, at));
        let tree = RTree::bulk_load(entries.collect());
        // Within half the way to its neighbour, a facility is the nearest, and needs no search.
        let clear = |place: &Place| {
            let neighbour = tree.nearest_neighbor_iter(place.xyz).nth(1);
            neighbour.map_or(f64::INFINITY, |other| place.chord_squared(&open[other.data]) / 4.0)
        };
        let clear: Vec<f64> = open.iter().map(clear).collect();

        let runs = self.points.par_chunks(RUN).zip(nearest.par_chunks_mut(RUN));
        runs.filter(|_| !open.is_empty()).for_each(|(points, nearest)| {
            let mut last = 0;
            for (point, nearest) in points.iter().zip(nearest) {
                let from = space.place(point.position);
                last = nearest.map_or(last, |own| own.facility);
                if from.chord_squared(&open[last]) > clear[last] {
                    last = tree.nearest_neighbor(from.xyz).map_or(last, |entry| entry.data);
                }
                if nearest.is_none_or(|own| own.facility != last) {
                    let distance = space.distance(&from, &open[last]);
                    keep_nearer(nearest, Nearest { facility: last, distance });
                }
            }
        });
    }
}

/// Two ways to add up one trip differ in their last digits, which must not make another nearer.
fn keep_nearer(best: &mut Option<Nearest>, other: Nearest) {
    if best.is_none_or(|best| other.distance * (1.0 + RADIUS_TOLERANCE) < best.distance) {
        *best = Some(other);
    }
}

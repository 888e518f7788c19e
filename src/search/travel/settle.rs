//! The last word on a plan: no point passes a nearer facility that has room for it, and no
//! unserved point fits a facility in range.

use std::collections::VecDeque;

use crate::problem::{
    FacilityId, Horizons, PointId, Problem, Share, SiteId, Solution, Table, Units,
};

/// A piece of a point's demand. An unserved piece is infinitely far from its facility.
#[derive(Clone, Copy)]
struct Piece {
    facility: Option<FacilityId>,
    units: Units,
    /// The trip's length, or its cost where a nearer site may cost more.
    distance: f64,
}

/// Each facility takes what is nearer to it, until none can. Every change serves more or shortens
/// a trip, so it ends.
pub(crate) fn settle(problem: &Problem, solution: Solution) -> Solution {
    let sites = solution.sites;
    let by_length = problem.nearer_is_better();
    let measure =
        |site: SiteId, length| if by_length { length } else { problem.trip_cost(site, length) };
    let distance = |point, site| {
        problem.trips.distance(point, site).map_or(f64::INFINITY, |length| measure(site, length))
    };
    let mut pieces: Table<PointId, Vec<Piece>> = Table::filled(Vec::new(), problem.points.len());
    let mut load: Table<FacilityId, Units> = Table::filled(0, sites.len());
    for Share { point, facility, units } in solution.shares {
        let distance = distance(point, sites[facility]);
        pieces[point].reserve_exact(1);
        add(&mut pieces[point], Piece { facility: Some(facility), units, distance });
        load[facility] += units;
    }
    for point in pieces.ids() {
        let units =
            problem.demand[point] - pieces[point].iter().map(|piece| piece.units).sum::<Units>();
        if units > 0 || pieces[point].is_empty() {
            pieces[point].reserve_exact(1);
            pieces[point].push(Piece { facility: None, units, distance: f64::INFINITY });
        }
    }

    // Trips only get shorter, so no point need ever look past its longest one now.
    let longest = |pieces: &Vec<Piece>| match by_length {
        true => pieces.iter().map(|piece| piece.distance).fold(0.0, f64::max),
        false => f64::INFINITY,
    };
    let horizons = Horizons::new(&problem.trips, pieces.iter().map(longest).collect());
    let mut queue: VecDeque<FacilityId> = sites.ids().collect();
    let mut is_queued = Table::filled(true, sites.len());
    while let Some(facility) = queue.pop_front() {
        let site = sites[facility];
        let mut wanted = Vec::new();
        let room = problem.capacity[site] - load[facility];
        horizons.for_each_trip(site, |point, least| {
            for piece in pieces[point].iter().filter(|piece| piece.facility != Some(facility)) {
                if (piece.units <= room || (problem.split && room > 0))
                    && measure(site, least) < piece.distance
                    && let distance = distance(point, site)
                    && distance < piece.distance
                {
                    wanted.push((point, *piece, distance));
                }
            }
        });
        wanted.sort_by(|a, b| {
            (b.1.distance - b.2).total_cmp(&(a.1.distance - a.2)).then(a.2.total_cmp(&b.2))
        });
        for (point, piece, distance) in wanted {
            let room = problem.capacity[site] - load[facility];
            let units = if problem.split { piece.units.min(room) } else { piece.units };
            let fits = if problem.split { units > 0 || piece.units == 0 } else { units <= room };
            if !fits {
                continue;
            }
            pieces[point].retain_mut(|old| {
                let is_source = old.facility == piece.facility;
                old.units -= if is_source { units } else { 0 };
                !is_source || old.units > 0
            });
            add(&mut pieces[point], Piece { facility: Some(facility), units, distance });
            load[facility] += units;
            if let Some(relieved) = piece.facility.filter(|_| units > 0) {
                load[relieved] -= units;
                if problem.binds(sites[relieved])
                    && !std::mem::replace(&mut is_queued[relieved], true)
                {
                    queue.push_back(relieved);
                }
            }
        }
        is_queued[facility] = false;
    }

    let mut shares = Vec::new();
    for (point, pieces) in pieces.entries() {
        let share = |piece: &Piece| {
            piece.facility.map(|facility| Share { point, facility, units: piece.units })
        };
        shares.extend(pieces.iter().filter_map(share));
    }
    Solution { sites, shares }
}

fn add(pieces: &mut Vec<Piece>, new: Piece) {
    match pieces.iter_mut().find(|piece| piece.facility == new.facility) {
        Some(piece) => piece.units += new.units,
        None => pieces.push(new),
    }
}

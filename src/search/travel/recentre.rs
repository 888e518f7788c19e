//! Moving a facility to where its people, or others, travel less.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::catchments::{Catchments, Member};
use crate::geography::{NearestIndex, Place};
use crate::problem::{FacilityId, Id, SiteId, Table};
use crate::search::Random;

/// Sites tried around the middle of a catchment, and anywhere, in each round.
const NEAR_TRIES: usize = 8;
const FAR_TRIES: usize = 4;

pub(super) struct Recentring {
    sites: NearestIndex,
    is_open: Table<SiteId, bool>,
}

impl Recentring {
    pub(super) fn new(catchments: &Catchments) -> Self {
        let places = &catchments.problem.reach.sites;
        let mut is_open = Table::filled(false, places.len());
        catchments.all.iter().for_each(|catchment| is_open[catchment.site] = true);
        Self { sites: NearestIndex::new(places.iter()), is_open }
    }

    /// `facilities` is the index of their places.
    pub(super) fn improve(
        &mut self,
        catchments: &mut Catchments,
        facilities: &NearestIndex,
        facility: FacilityId,
        rng: &mut Random,
    ) {
        let (problem, catchment) = (catchments.problem, &catchments.all[facility]);
        if problem.sites[catchment.site].required {
            return;
        }
        let (reach, home) = (&problem.reach, &problem.reach.sites[catchment.site]);
        // One step of Weiszfeld's method, damped so that a point at the site does not pin it.
        let typical =
            catchment.members.iter().map(|member| member.distance).fold(0.0, f64::max) / 8.0;
        let pull = |member: &Member| {
            (reach.place(member.point), member.units as f64 / (member.distance + typical))
        };
        let middle =
            (typical > 0.0).then(|| Place::centre(catchment.members.iter().map(pull))).flatten();
        let mut tries: Vec<usize> =
            self.sites.nearest(middle.as_ref().unwrap_or(home)).take(NEAR_TRIES / 2).collect();
        tries.extend(
            (0..NEAR_TRIES / 2)
                .filter_map(|_| self.sites.nearest(home).nth(rng.random_range(0..24))),
        );
        for _ in 0..FAR_TRIES {
            let members = catchments.all.choose(rng).map_or(&[][..], |other| &other.members);
            let burden = |member: &&Member| (member.units as f64 * member.distance).to_bits();
            let far = (0..3).filter_map(|_| members.choose(rng)).max_by_key(burden);
            match far.filter(|_| rng.random()) {
                Some(member) => tries.extend(self.sites.nearest(reach.place(member.point)).next()),
                None => tries.push(rng.random_range(0..reach.sites.len())),
            }
        }
        for site in tries.into_iter().map(SiteId::new) {
            let home = catchments.all[facility].site;
            if !self.is_open[site] && try_site(catchments, facilities, facility, site) {
                (self.is_open[home], self.is_open[site]) = (false, true);
            }
        }
    }
}

fn try_site(
    catchments: &mut Catchments,
    facilities: &NearestIndex,
    facility: FacilityId,
    site: SiteId,
) -> bool {
    let (reach, holder) = (&catchments.problem.reach, Some(facility));
    let old_neighbours = catchments.neighbours[facility].clone();
    let new_neighbours = catchments.near(facilities, site, facility);

    // Each member follows, or goes to a nearer facility with room, or is dropped for now.
    let mut rooms: Vec<_> =
        old_neighbours.iter().map(|&other| catchments.room(Some(other))).collect();
    let mut arrivals = vec![Vec::new(); rooms.len()];
    let mut followers = Vec::new();
    for member in catchments.members(holder, None) {
        let mut best = reach.rough_distance(member.point, site).map(|distance| (None, distance));
        for (at, &other) in
            old_neighbours.iter().enumerate().filter(|&(at, _)| rooms[at] >= member.units)
        {
            let distance = catchments.distance(member.point, Some(other));
            if let Some(distance) = distance.filter(|&d| best.is_none_or(|(_, least)| d < least)) {
                best = Some((Some(at), distance));
            }
        }
        catchments.work += rooms.len();
        match best {
            Some((Some(at), distance)) => {
                rooms[at] -= member.units;
                arrivals[at].push(Member { distance, ..member });
            }
            Some((None, distance)) => followers.push(Member { distance, ..member }),
            None => {}
        }
    }
    catchments.change(facility, site, followers);
    for (&other, mut members) in
        old_neighbours.iter().zip(arrivals).filter(|(_, new)| !new.is_empty())
    {
        members.extend(&catchments.all[other].members);
        catchments.change(other, catchments.all[other].site, members);
    }

    let (dropped, room) = (-catchments.room(None), catchments.room(holder));
    if (dropped > 0 || room < 0) && !catchments.trade(None, holder, dropped, room) {
        catchments.roll_back();
        return false;
    }
    for &other in &new_neighbours {
        let is_nearer = |member: &Member| {
            reach.rough_distance(member.point, site).is_some_and(|d| d < member.distance)
        };
        catchments.work += catchments.all[other].members.len();
        if catchments.room(holder) > 0 && catchments.all[other].members.iter().any(is_nearer) {
            catchments.trade(
                Some(other),
                holder,
                -catchments.room(Some(other)),
                catchments.room(holder),
            );
        }
    }
    let better = catchments.commit_if_better();
    if better {
        catchments.neighbours[facility] = new_neighbours;
    }
    better
}

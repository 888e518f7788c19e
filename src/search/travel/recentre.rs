//! Moving a facility to where its people, or others, travel less.

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::catchments::{Catchments, Member, burden};
use crate::problem::{FacilityId, Id, SiteId, SiteIndex, Table};
use crate::search::Random;

/// Sites tried around the middle of a catchment, and anywhere, in each round.
const NEAR_TRIES: usize = 8;
const FAR_TRIES: usize = 4;
/// Half of the near tries are drawn from so many sites around the facility.
const NEAR_SITES: usize = 24;

pub(super) struct Recentring<'a> {
    sites: SiteIndex<'a>,
    is_open: Table<SiteId, bool>,
}

impl<'a> Recentring<'a> {
    pub(super) fn new(catchments: &Catchments<'a>) -> Self {
        let problem = catchments.problem;
        let mut is_open = Table::filled(false, problem.sites.len());
        catchments.all.iter().for_each(|catchment| is_open[catchment.site] = true);
        Self { sites: SiteIndex::new(&problem.trips, problem.sites.ids()), is_open }
    }

    /// `facilities` is the index of their places.
    pub(super) fn improve(
        &mut self,
        catchments: &mut Catchments,
        facilities: &SiteIndex,
        facility: FacilityId,
        rng: &mut Random,
    ) {
        let (problem, catchment) = (catchments.problem, &catchments.all[facility]);
        if problem.sites[catchment.site].required {
            return;
        }
        // One step of Weiszfeld's method, damped so that a point at the site does not pin it.
        let (members, home) = (&catchment.members, catchment.site);
        let length =
            |member: &Member| problem.trips.rough_distance(member.point, home).unwrap_or(0.0);
        let typical = members.iter().map(length).fold(0.0, f64::max) / 8.0;
        let pull = |member: &Member| {
            let weight =
                problem.points[member.point].weight * problem.fraction(member.point, member.units);
            (member.point, weight / (length(member) + typical))
        };
        let near = self.sites.near_site(home, NEAR_SITES);
        let mut tries = match typical > 0.0 {
            true => self.sites.near_middle(members.iter().map(pull), NEAR_TRIES / 2),
            false => near.iter().copied().take(NEAR_TRIES / 2).collect(),
        };
        tries.extend((0..NEAR_TRIES / 2).filter_map(|_| near.get(rng.random_range(0..NEAR_SITES))));
        for _ in 0..FAR_TRIES {
            let members = catchments.all.choose(rng).map_or(&[][..], |other| &other.members);
            let travel = |member: &&Member| (member.units as f64 * member.distance).to_bits();
            let far = (0..3).filter_map(|_| members.choose(rng)).max_by_key(travel);
            match far.filter(|_| rng.random()) {
                Some(member) => tries.extend(self.sites.near_point(member.point, 1)),
                None => tries.push(rng.random_range(0..problem.sites.len())),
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
    facilities: &SiteIndex,
    facility: FacilityId,
    site: SiteId,
) -> bool {
    let (problem, holder) = (catchments.problem, Some(facility));
    let old_neighbours = catchments.neighbours[facility].clone();
    let new_neighbours = catchments.near(facilities, site, facility);

    // Each member follows, or goes to a nearer facility with room, or is dropped for now.
    let mut rooms: Vec<_> =
        old_neighbours.iter().map(|&other| catchments.room(Some(other))).collect();
    let mut arrivals = vec![Vec::new(); rooms.len()];
    let mut followers = Vec::new();
    for member in catchments.members(holder, None) {
        let mut best = burden(problem, member.point, site).map(|distance| (None, distance));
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
            burden(problem, member.point, site).is_some_and(|d| d < member.distance)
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

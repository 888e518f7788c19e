//! The most demand that open facilities can take if it may be split: a maximum flow, kept up to
//! date as facilities open and close.
//!
//! A minimum cut is kept with it. Facilities on its source side are *saturated*: they are full, and
//! more demand waits for them. A point in range of any other facility is served, and by those only.

use crate::problem::{FacilityId, PointId, Problem, Share, Shortlist, SiteId, Table, Units};
use crate::search::work;

#[derive(Clone, Copy)]
struct Link {
    facility: FacilityId,
    units: Units,
}

#[derive(Clone, Copy, Default)]
struct Node<'a> {
    points: &'a [PointId],
    room: Units,
    saturated: bool,
    visited: bool,
}

#[derive(Clone)]
pub(super) struct Flow<'a> {
    shortlist: &'a Shortlist,
    nodes: Table<FacilityId, Node<'a>>,
    /// For each point, every open facility in range.
    links: Table<PointId, Vec<Link>>,
    pub(super) unserved: Table<PointId, Units>,
    /// The search tree: each facility with the position of the one that it was reached from.
    queue: Vec<(FacilityId, Option<usize>)>,
    path: Vec<FacilityId>,
    /// The facilities that the last opening or closing moved across the cut.
    pub(super) crossed: Vec<FacilityId>,
    pub(super) served: Units,
    pub(super) work: usize,
}

impl<'a> Flow<'a> {
    pub(super) fn new(problem: &'a Problem, shortlist: &'a Shortlist, facilities: usize) -> Self {
        Self {
            shortlist,
            nodes: Table::filled(Node::default(), facilities),
            links: Table::filled(Vec::new(), problem.points.len()),
            unserved: problem.demand.clone(),
            queue: Vec::new(),
            path: Vec::new(),
            crossed: Vec::new(),
            served: 0,
            work: 0,
        }
    }

    pub(super) fn is_saturated(&self, facility: FacilityId) -> bool {
        self.nodes[facility].saturated
    }

    /// Opens `facility` and draws demand to it. If room remains, it and all the facilities that
    /// it could relieve stop being saturated.
    pub(super) fn open(&mut self, facility: FacilityId, site: SiteId, room: Units) {
        let points = self.shortlist.points(site);
        self.nodes[facility] = Node { points, room, saturated: true, visited: false };
        for &point in points {
            self.links[point].push(Link { facility, units: 0 });
        }
        self.shift(None, facility, room);
        self.crossed.clear();
        while self.nodes[facility].room > 0 {
            self.visit(facility, None);
            if !self.find_unserved() {
                return self.cross(false);
            }
            self.augment();
        }
    }

    /// Closes `facility` and passes its demand on. If some remains, all the facilities that were
    /// tried become saturated.
    pub(super) fn close(&mut self, facility: FacilityId) {
        let Node { points, saturated, .. } = std::mem::take(&mut self.nodes[facility]);
        self.work += points.len();
        for &point in points {
            let links = &mut self.links[point];
            let at = links.iter().position(|link| link.facility == facility);
            let mut left = links.swap_remove(at.expect("an open facility is linked")).units;
            self.served -= left;
            for link in links {
                let room = &mut self.nodes[link.facility].room;
                let units = left.min(*room);
                (link.units, *room, left) = (link.units + units, *room - units, left - units);
                self.served += units;
            }
            self.unserved[point] += left;
        }
        self.crossed.clear();
        if saturated {
            return;
        }
        loop {
            self.work += points.len();
            for &point in points {
                if self.unserved[point] > 0 {
                    self.visit_links(point, None, |_, node| !node.saturated);
                }
            }
            if !self.find_room() {
                return self.cross(true);
            }
            self.augment();
        }
    }

    pub(super) fn shares(&self) -> Vec<Share> {
        let mut shares = Vec::new();
        for (point, links) in self.links.entries() {
            let used = links.iter().filter(|link| link.units > 0);
            shares.extend(used.map(|&Link { facility, units }| Share { point, facility, units }));
        }
        shares
    }

    /// Searches backwards, through saturated facilities, for one with unserved demand in range.
    fn find_unserved(&mut self) -> bool {
        let mut head = 0;
        while let Some(&(facility, _)) = self.queue.get(head) {
            let points = self.nodes[facility].points;
            self.work += work::VISIT * points.len();
            if points.iter().any(|&point| self.unserved[point] > 0) {
                self.trace(head);
                return true;
            }
            for &point in points {
                self.visit_links(point, Some(head), |link, node| link.units > 0 && node.saturated);
            }
            head += 1;
        }
        false
    }

    /// Searches forwards, around saturated facilities, for one with room.
    fn find_room(&mut self) -> bool {
        let mut head = 0;
        let mut checked = 0;
        while let Some(&(facility, _)) = self.queue.get(head) {
            let has_room = |&at: &usize| self.nodes[self.queue[at].0].room > 0;
            if let Some(at) = (checked..self.queue.len()).find(has_room) {
                self.trace(at);
                self.path.reverse();
                return true;
            }
            checked = self.queue.len();
            let points = self.nodes[facility].points;
            self.work += work::VISIT * points.len();
            for &point in points {
                if self.links[point].len() > 1 && self.units(point, Some(facility)) > 0 {
                    self.visit_links(point, Some(head), |_, node| !node.saturated);
                }
            }
            head += 1;
        }
        false
    }

    fn visit(&mut self, facility: FacilityId, from: Option<usize>) {
        self.nodes[facility].visited = true;
        self.queue.push((facility, from));
    }

    fn visit_links(
        &mut self,
        point: PointId,
        from: Option<usize>,
        wanted: impl Fn(&Link, &Node) -> bool,
    ) {
        self.work += self.links[point].len();
        for link in &self.links[point] {
            let node = &mut self.nodes[link.facility];
            if !node.visited && wanted(link, node) {
                node.visited = true;
                self.queue.push((link.facility, from));
            }
        }
    }

    /// Ends a search that succeeded, leaving in `path` the way from `end` back to its root.
    fn trace(&mut self, end: usize) {
        self.path.clear();
        let steps = std::iter::successors(Some(end), |&at| self.queue[at].1);
        self.path.extend(steps.map(|at| self.queue[at].0));
        for (facility, _) in self.queue.drain(..) {
            self.nodes[facility].visited = false;
        }
    }

    /// Ends a search that failed.
    fn cross(&mut self, saturated: bool) {
        for (facility, _) in self.queue.drain(..) {
            let node = &mut self.nodes[facility];
            (node.visited, node.saturated) = (false, saturated);
            self.crossed.push(facility);
        }
    }

    /// Gives unserved demand to the first facility of `path`, and as much from each to the next.
    fn augment(&mut self) {
        let path = std::mem::take(&mut self.path);
        let edges = (0..path.len()).map(|at| (at.checked_sub(1).map(|from| path[from]), path[at]));
        let mut amount = self.nodes[path[path.len() - 1]].room;
        for (from, to) in edges.clone() {
            let points = self.nodes[to].points;
            self.work += work::VISIT * points.len();
            amount = amount.min(points.iter().map(|&point| self.units(point, from)).sum());
        }
        for (from, to) in edges.rev() {
            self.shift(from, to, amount);
        }
        self.path = path;
    }

    /// The demand of `point` that `holder` has, or that nobody has.
    fn units(&self, point: PointId, holder: Option<FacilityId>) -> Units {
        let Some(holder) = holder else { return self.unserved[point] };
        self.links[point].iter().find(|link| link.facility == holder).map_or(0, |link| link.units)
    }

    fn shift(&mut self, from: Option<FacilityId>, to: FacilityId, most: Units) {
        let mut left = most;
        self.work += work::VISIT * self.nodes[to].points.len();
        for &point in self.nodes[to].points {
            let units = self.units(point, from).min(left);
            if units == 0 {
                continue;
            }
            for link in &mut self.links[point] {
                if link.facility == to {
                    link.units += units;
                } else if Some(link.facility) == from {
                    link.units -= units;
                }
            }
            if from.is_none() {
                self.unserved[point] -= units;
            }
            left -= units;
            if left == 0 {
                break;
            }
        }
        self.nodes[to].room -= most - left;
        match from {
            Some(from) => self.nodes[from].room += most - left,
            None => self.served += most - left,
        }
    }
}

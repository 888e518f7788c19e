//! Coverage with no capacity, as a matrix with nothing to spare.
//!
//! A *column* is a site that no other outdoes. A *row* is all the points that the same columns
//! cover. The required sites and their points are left out.

use rayon::prelude::*;

use crate::problem::{PointId, Problem, Shortlist, SiteId, Table, Units};

/// The weight of the heaviest column, if its rows count in full. Sums of two still fit an `i32`.
const HEAVIEST: f64 = (1 << 28) as f64;

pub(super) struct Row {
    /// In rising order.
    pub(super) columns: Box<[u32]>,
    pub(super) demand: Units,
    /// The demand as a weight, and the part of that which the bound's prices leave to be earned.
    pub(super) full_weight: i32,
    pub(super) priced_weight: f32,
}

pub(crate) struct Model<'a> {
    pub(super) problem: &'a Problem,
    pub(super) shortlist: &'a Shortlist,
    /// The site of each column, in rising order.
    pub(super) sites: Vec<SiteId>,
    /// The rows of each column.
    pub(super) columns: Vec<Vec<u32>>,
    pub(super) rows: Vec<Row>,
    /// What the required sites serve.
    pub(super) served_anyway: Units,
}

impl<'a> Model<'a> {
    /// Chooses among the listed `sites`. `margins` are one less the bound's prices.
    pub(crate) fn new(
        problem: &'a Problem,
        shortlist: &'a Shortlist,
        sites: &[SiteId],
        margins: &Table<PointId, f64>,
    ) -> Self {
        let mut left = problem.demand.clone();
        let anyway = problem.required.iter().flat_map(|&site| shortlist.points(site));
        let served_anyway = anyway.map(|&point| std::mem::take(&mut left[point])).sum();
        let own = |&site: &SiteId| -> (SiteId, Vec<PointId>) {
            (site, shortlist.points(site).iter().copied().filter(|&at| left[at] > 0).collect())
        };
        let mut lists: Vec<_> = sites.iter().map(own).filter(|list| !list.1.is_empty()).collect();
        lists.sort_unstable_by_key(|&(site, _)| site);
        let lists = undominated(lists, left.len());

        let load = |points: &[PointId]| points.iter().map(|&point| left[point]).sum::<Units>();
        let scale = HEAVIEST / lists.iter().map(|list| load(&list.1)).max().unwrap_or(1) as f64;
        let covering = transposed(&lists, left.len());
        let mut points: Vec<PointId> = left.ids().filter(|&at| !covering[at].is_empty()).collect();
        points.sort_by_key(|&point| &covering[point]);
        let row = |alike: &[PointId]| {
            let priced: f64 = alike.iter().map(|&at| left[at] as f64 * margins[at]).sum();
            Row {
                columns: covering[alike[0]].as_slice().into(),
                demand: load(alike),
                full_weight: (load(alike) as f64 * scale).ceil() as i32,
                priced_weight: (priced * scale) as f32,
            }
        };
        let rows: Vec<Row> =
            points.chunk_by(|&a, &b| covering[a] == covering[b]).map(row).collect();
        let mut columns = vec![Vec::new(); lists.len()];
        for (at, row) in (0..).zip(&rows) {
            row.columns.iter().for_each(|&column| columns[column as usize].push(at));
        }
        let sites = lists.into_iter().map(|(site, _)| site).collect();
        Self { problem, shortlist, sites, columns, rows, served_anyway }
    }

    /// Whether a walk with so many `facilities` in all has two to move, and somewhere to go.
    pub(crate) fn has_choices(&self, facilities: usize) -> bool {
        (2..self.sites.len()).contains(&(facilities - self.problem.required.len()))
    }

    /// The columns of those `sites` that have one.
    pub(super) fn columns_of(&self, sites: &[SiteId]) -> Vec<usize> {
        sites.iter().filter_map(|site| self.sites.binary_search(site).ok()).collect()
    }

    /// The required sites and those of `columns`.
    pub(super) fn sites_of(&self, columns: &[usize]) -> Vec<SiteId> {
        let chosen = columns.iter().map(|&column| self.sites[column]);
        self.problem.required.iter().copied().chain(chosen).collect()
    }
}

/// For each point, the positions of the lists that hold it.
fn transposed(lists: &[(SiteId, Vec<PointId>)], points: usize) -> Table<PointId, Vec<u32>> {
    let mut holders = Table::filled(Vec::new(), points);
    for (at, (_, points)) in (0..).zip(lists) {
        points.iter().for_each(|&point| holders[point].push(at));
    }
    holders
}

/// Drops each list whose points another holds too. Of equal lists the last stays.
fn undominated(lists: Vec<(SiteId, Vec<PointId>)>, points: usize) -> Vec<(SiteId, Vec<PointId>)> {
    let holders = transposed(&lists, points);
    let is_dominated = |(at, (_, own)): (usize, &(SiteId, Vec<PointId>))| {
        // The rarest points rule out the most rivals.
        let mut own = own.clone();
        own.sort_unstable_by_key(|&point| holders[point].len());
        let mut rivals = holders[own[0]].clone();
        rivals.retain(|&rival| (lists[rival as usize].1.len(), rival as usize) > (own.len(), at));
        let holds = |rival: &u32, point: PointId| holders[point].binary_search(rival).is_ok();
        rivals.iter().any(|rival| own.iter().all(|&point| holds(rival, point)))
    };
    let dominated: Vec<bool> = lists.par_iter().enumerate().map(is_dominated).collect();
    lists.into_iter().zip(dominated).filter(|&(_, is)| !is).map(|(list, _)| list).collect()
}

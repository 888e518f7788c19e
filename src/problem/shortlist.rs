//! The sites whose trips are kept in memory: all of them, unless the pairs would not fit.

use rayon::prelude::*;

use super::{Id, PointId, Problem, SiteId, Table, Trips};

/// Pairs kept at once. More lets the search see more sites of a huge problem, at 4 bytes each.
const MOST_PAIRS: usize = 30_000_000;
/// A thinned list still offers this many sites for each facility.
const CHOICES: usize = 2;
/// Each try at a radius that fits takes this share of the last. Points on the sites themselves
/// never thin out, hence the limit on tries.
const NARROWING: f64 = 0.7;
const NARROWING_TRIES: usize = 200;

/// For each listed site, its trips: bare points where all count alike, or points with costs.
pub(crate) struct Shortlist<T = PointId> {
    /// In rising order.
    pub(crate) sites: Vec<SiteId>,
    /// Whether every site is here with all its trips.
    pub(crate) is_whole: bool,
    /// The longest trip listed, where even a few sites had too many within their radius.
    pub(crate) narrowed_to: Option<f64>,
    lists: Table<SiteId, Box<[T]>>,
}

impl<T: Copy + Send> Shortlist<T> {
    /// `list` writes one site's trips into an empty list.
    pub(crate) fn with_lists(
        problem: &Problem,
        sites: Vec<SiteId>,
        list: impl Fn(SiteId, &mut Vec<T>) + Sync,
    ) -> Self {
        let list = |buffer: &mut Vec<T>, &site: &SiteId| {
            buffer.clear();
            list(site, buffer);
            Box::from(buffer.as_slice())
        };
        let listed: Vec<Box<[T]>> = sites.par_iter().map_init(Vec::new, list).collect();
        let mut lists = Table::filled(Box::default(), problem.sites.len());
        for (&site, list) in sites.iter().zip(listed) {
            lists[site] = list;
        }
        Self { is_whole: sites.len() == problem.sites.len(), narrowed_to: None, sites, lists }
    }

    pub(crate) fn pairs(&self) -> usize {
        self.sites.iter().map(|&site| self.lists[site].len()).sum()
    }

    /// The points that a listed site could take.
    pub(crate) fn points(&self, site: SiteId) -> &[T] {
        &self.lists[site]
    }

    /// Frees the lists, so that new ones are never held beside them.
    pub(crate) fn clear(&mut self) {
        self.lists = Vec::new().into();
    }
}

impl Problem {
    /// The required sites, those in `keep`, and one in `stride` of `wanted`, evenly spread: of each
    /// run of neighbours, the one with the most `merit`.
    pub(crate) fn thinned(
        &self,
        facilities: usize,
        keep: &[SiteId],
        wanted: &[SiteId],
        stride: usize,
        merit: impl Fn(SiteId) -> f64,
    ) -> Vec<SiteId> {
        let longest_run = (wanted.len() / (CHOICES * facilities)).max(1);
        let best =
            |run: &[SiteId]| run.iter().copied().max_by(|&a, &b| merit(a).total_cmp(&merit(b)));
        let runs = wanted.chunks(stride.clamp(1, longest_run));
        let mut sites: Vec<SiteId> = runs.filter_map(best).collect();
        sites.extend(keep.iter().chain(&self.required));
        sites.sort_unstable();
        sites.dedup();
        sites
    }
}

impl Shortlist {
    pub(crate) fn of(problem: &Problem, sites: &[SiteId]) -> Self {
        Self::new(problem, 1, sites, &[], |_| 0.0)
    }

    /// Before anything is known of the sites but the demand around them.
    pub(crate) fn of_all(problem: &Problem, facilities: usize, keep: &[SiteId]) -> Self {
        let all: Vec<SiteId> = problem.sites.ids().collect();
        Self::new(problem, facilities, keep, &all, |site| problem.limit(site) as f64)
    }

    /// Lists other sites, never holding both lists at once.
    pub(crate) fn redraw(
        &mut self,
        problem: &Problem,
        facilities: usize,
        keep: &[SiteId],
        wanted: &[SiteId],
        merit: impl Fn(SiteId) -> f64,
    ) {
        self.clear();
        *self = Self::new(problem, facilities, keep, wanted, merit);
    }

    fn new(
        problem: &Problem,
        facilities: usize,
        keep: &[SiteId],
        wanted: &[SiteId],
        merit: impl Fn(SiteId) -> f64,
    ) -> Self {
        let pairs: usize = wanted.iter().map(|&site| problem.in_range[site].points).sum();
        let sites = problem.thinned(facilities, keep, wanted, pairs.div_ceil(MOST_PAIRS), merit);
        let narrowed_to = length_that_fits(problem, &sites);
        let trips = problem.trips.narrowed(narrowed_to.unwrap_or(f64::INFINITY));
        let list = |site, points: &mut _| problem.servable(site, &trips, points);
        let shortlist = Self::with_lists(problem, sites, list);
        Self { is_whole: shortlist.is_whole && narrowed_to.is_none(), narrowed_to, ..shortlist }
    }

    /// The same sites, with only every `stride`-th point of the problem.
    pub(crate) fn sample(&self, stride: usize) -> Self {
        let is_kept = |point: &PointId| point.index().is_multiple_of(stride);
        let sample = |points: &[PointId]| points.iter().copied().filter(is_kept).collect();
        let lists = self.lists.iter().map(|points| sample(points)).collect();
        Self { sites: self.sites.clone(), is_whole: false, lists, ..*self }
    }
}

/// A shorter radius, if even so few sites have too many pairs. Each point is then in range of so
/// many facilities that the farthest of them hardly matter.
fn length_that_fits(problem: &Problem, sites: &[SiteId]) -> Option<f64> {
    let fits = |pairs: usize| pairs <= 2 * MOST_PAIRS;
    if fits(sites.iter().map(|&site| problem.in_range[site].points).sum()) {
        return None;
    }
    let pairs = |trips: Trips| {
        let count = |&site: &SiteId| {
            let mut count = 0;
            trips.for_each_run(site, |run| count += run.len());
            count
        };
        sites.par_iter().map(count).sum()
    };
    let mut length = problem.trips.longest(sites.iter().copied());
    for _ in 0..NARROWING_TRIES {
        length *= NARROWING;
        if fits(pairs(problem.trips.narrowed(length))) {
            break;
        }
    }
    Some(length)
}

//! The tightest bound, for a problem small enough to list: any objective, as a gain for each trip.
//!
//! Each point has a price, and any number of sites may serve it for its gain less that price. Then
//!
//! ```text
//! gain <= sum of prices + earnings of the required sites and the best others,
//! ```
//!
//! as in the other bounds. This one goes past the linear program in two ways: a site packs whole
//! points, and triples of points have prices too. The same prices show which sites and trips no
//! better plan can use.

mod fixing;
mod packing;
mod round;
mod separation;
mod site;
mod stages;
mod triples;

use site::{Answer, Quote};
use triples::Triple;

use super::openings::Openings;

use crate::problem::{PointId, Problem, SiteId, Table};

/// At the first prices, crowded sites earn this share of what an average facility gains.
const FIRST_EARNINGS: f64 = 0.6;
/// A point that gains less than this share of the greatest gain moves as if it gained that.
const LEAST_SCALE: f64 = 1e-9;

/// What serving all of a point from one site gains.
#[derive(Clone, Copy)]
pub(crate) struct Gain {
    pub(crate) point: PointId,
    pub(crate) gain: f64,
}

#[derive(Clone, Default)]
pub(crate) struct Listing {
    /// By rising point.
    pub(crate) gains: Vec<Gain>,
    /// Infinite where all its points fit.
    pub(crate) capacity: f64,
    pub(crate) may_open: bool,
    pub(crate) must_open: bool,
}

/// Open so many sites at most, and give each point to one at most, for the most gain.
pub(crate) struct Assignment {
    pub(crate) sites: Table<SiteId, Listing>,
    pub(crate) demand: Table<PointId, f64>,
    pub(crate) facilities: usize,
    /// Whether a point may be served in part.
    pub(crate) is_split: bool,
}

pub(crate) struct AssignmentRelaxation<'a> {
    problem: &'a Problem,
    assignment: &'a Assignment,
    /// Plans that gain less are of no interest, and the bound says nothing of them.
    floor: f64,
    bound: f64,
    /// Those that the other plans may open, in rising order.
    sites: Vec<SiteId>,
    /// Each point's greatest gain.
    scales: Table<PointId, f64>,
    least_scale: f64,
    quotes: Table<PointId, Quote>,
    triples: Vec<Triple>,
    answers: Table<SiteId, Answer>,
    openings: Openings<'a>,
    /// How often each point was served at the last step.
    service: Table<PointId, f64>,
    packs_whole: bool,
    work: usize,
}

impl<'a> AssignmentRelaxation<'a> {
    /// Only the problem's required sites may be ones that must open.
    pub(crate) fn new(problem: &'a Problem, assignment: &'a Assignment, floor: f64) -> Self {
        let Assignment { sites, demand, facilities, .. } = assignment;
        let mut scales = Table::filled(0.0f64, demand.len());
        let quote = |&demand: &f64| Quote { demand, ..Quote::default() };
        let mut quotes: Table<PointId, Quote> = demand.iter().map(quote).collect();
        for listing in sites.iter() {
            let gain: f64 = listing.gains.iter().map(|trip| trip.gain.max(0.0)).sum();
            let load: f64 = listing.gains.iter().map(|trip| demand[trip.point]).sum();
            let most = gain * (listing.capacity / load).min(1.0);
            let margin = (FIRST_EARNINGS * floor.max(0.0) / *facilities as f64 / most).min(1.0);
            for &Gain { point, gain } in &listing.gains {
                scales[point] = scales[point].max(gain);
                quotes[point].price = quotes[point].price.max(gain * (1.0 - margin));
            }
        }
        let mut relaxation = Self {
            problem,
            assignment,
            floor,
            bound: scales.iter().sum::<f64>() * round::SAFETY,
            sites: sites.ids().filter(|&site| sites[site].may_open).collect(),
            least_scale: LEAST_SCALE * scales.iter().copied().fold(1.0, f64::max),
            scales,
            quotes,
            triples: Vec::new(),
            answers: sites.iter().map(|_| Answer::default()).collect(),
            openings: Openings::new(problem, *facilities),
            service: Table::filled(0.0, demand.len()),
            packs_whole: false,
            work: 0,
        };
        relaxation.answer(&relaxation.sites.clone(), Answer::jump);
        relaxation
    }

    /// The least bound so far.
    pub(crate) fn bound(&self) -> f64 {
        self.bound
    }

    pub(crate) fn work(&self) -> usize {
        self.work
    }

    /// The trips of the sites that are not ruled out.
    pub(crate) fn pairs(&self) -> usize {
        self.sites.iter().map(|&site| self.assignment.sites[site].gains.len()).sum()
    }
}

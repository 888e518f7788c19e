//! The upper bound for a run, and what its prices say about where facilities belong.

use rand::RngExt;

use super::colony::FoodSource;
use super::siting::Siting;
use super::{Random, knob};
use crate::bound::Relaxation;
use crate::clock::Clock;
use crate::problem::{FacilityId, Problem, Shortlist, SiteId, Table, Units};

/// Work for one descent of the prices. More tightens the bound of large problems only.
const MOST_WORK: usize = 3_000_000_000;

pub(super) struct Guide<'a> {
    problem: &'a Problem,
    relaxation: Relaxation<'a>,
    pub(super) bound: Units,
    /// Replaces a shortlist that could not hold all sites, now that prices tell which matter.
    pub(super) shortlist: Option<Shortlist>,
}

impl<'a> Guide<'a> {
    /// Lowers `bound` until it stalls or is down to `enough`.
    pub(super) fn new(
        problem: &'a Problem,
        shortlist: &Shortlist,
        known: &Siting,
        bound: Units,
        enough: Units,
        clock: Clock,
    ) -> Self {
        let facilities = known.sites().len();
        let relaxation = Relaxation::new(problem, shortlist, facilities, known.served());
        let mut guide = Self { problem, relaxation, bound, shortlist: None };
        if shortlist.is_whole {
            guide.bound =
                bound.min(descend(&mut guide.relaxation, shortlist, enough, MOST_WORK, clock));
            return guide;
        }
        for passes_left in (1..=3).rev() {
            let list = guide.shortlist.as_ref().unwrap_or(shortlist);
            descend(
                &mut guide.relaxation,
                list,
                enough,
                MOST_WORK,
                clock.share(0.5 / f64::from(passes_left)),
            );
            if clock.is_up() {
                break;
            }
            guide.bound = guide.bound.min(guide.relaxation.bound_over_all(MOST_WORK / 20));
            let mut keep = known.sites().to_vec();
            keep.extend(list.sites.iter().filter(|&&site| guide.relaxation.opening[site] > 0.0));
            let wanted = guide.promising(problem.sites.ids(), 0.1);
            guide.shortlist = None;
            guide.shortlist = Some(Shortlist::new(problem, facilities, &keep, &wanted, |site| {
                guide.relaxation.earnings(site)
            }));
        }
        guide
    }

    /// Those of `sites` that earn within `margin` of the last of the best.
    pub(super) fn promising(
        &self,
        sites: impl Iterator<Item = SiteId>,
        margin: f64,
    ) -> Vec<SiteId> {
        let least = self.relaxation.threshold * (1.0 - margin);
        sites.filter(|&site| self.relaxation.earnings(site) >= least).collect()
    }

    pub(super) fn shortfall(&self, site: SiteId) -> f64 {
        self.relaxation.threshold - self.relaxation.earnings(site)
    }

    /// Draws sites as often as the relaxation opens them, evenly over the map.
    pub(super) fn draw(&self, shortlist: &Shortlist, rng: &mut Random) -> Vec<SiteId> {
        let mut sum: f64 = rng.random();
        let drawn = |&site: &SiteId| {
            let before = sum.floor();
            sum += self.relaxation.opening[site];
            sum.floor() > before
        };
        shortlist
            .sites
            .iter()
            .copied()
            .filter(|&site| !self.problem.sites[site].required)
            .filter(drawn)
            .collect()
    }
}

fn descend(
    relaxation: &mut Relaxation,
    shortlist: &Shortlist,
    enough: Units,
    work: usize,
    clock: Clock,
) -> Units {
    let last_work = relaxation.work + work;
    let (mut best, mut pace, mut stalled) = (Units::MAX, 1.0, 0);
    let mut rounds = 0;
    let t = std::time::Instant::now();
    while best > enough && pace > knob(40, 0.05) && relaxation.work < last_work && !clock.is_up() {
        let bound = relaxation.round(shortlist, pace);
        let gain = best.saturating_sub(bound) as f64;
        stalled = if gain > knob(41, 1e-5) * bound as f64 { 0 } else { stalled + 1 };
        best = best.min(bound);
        if stalled >= knob(42, 3.0) as usize {
            (pace, stalled) = (pace / 2.0, 0);
        }
        rounds += 1;
        if knob(99, 0.0) > 1.0 && rounds % 5 == 0 {
            eprintln!(
                "round {rounds} {bound} pace {pace} thr {:.0} {:?}",
                relaxation.threshold,
                t.elapsed()
            );
        }
    }
    if knob(99, 0.0) > 0.0 {
        eprintln!(
            "bound {best} rounds {rounds} thr {:.0} {:?} work {}",
            relaxation.threshold,
            t.elapsed(),
            relaxation.work
        );
    }
    best
}

pub(super) fn bound_alone(problem: &Problem, request: &super::Request) -> Units {
    let shortlist = Shortlist::of_all(problem, request.facilities, &[]);
    let first = super::greedy::greedy(problem, &shortlist, request.facilities, &[]);
    if first.served() >= request.bound {
        return request.bound;
    }
    Guide::new(problem, &shortlist, &first, request.bound, first.served(), request.clock.share(0.3))
        .bound
}

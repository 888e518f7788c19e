//! The tuned search, from the first plan to the last generation.
//!
//! The colony has two seasons. In the first it chooses sites as if demand could be split, which is
//! smooth and quick to judge. If capacity binds on whole points, a second season packs them.

use rand::SeedableRng;

use super::colony::{Colony, FoodSource, Meadow};
use super::greedy::greedy;
use super::guide::Guide;
use super::neighbours::Neighbours;
use super::packing::Packing;
use super::siting::Siting;
use super::{Outcome, Random, Request, exhaustive, knob};
use crate::clock::Clock;
use crate::problem::{Problem, Shortlist, SiteId, Solution, Units};

pub(crate) fn search(problem: &Problem, request: &Request) -> Outcome {
    let start = request.start.map_or(&[][..], |start| &start.sites);
    let shortlist = Shortlist::of_all(problem, request.facilities, start);
    let mut first = greedy(problem, &shortlist, request.facilities, start);
    let mut bound = request.bound;
    let mut guide = None;
    if first.served() < bound {
        if let Some(sites) = exhaustive::best_sites(problem, &shortlist, &first) {
            first = Siting::new(problem, &shortlist, &sites);
            bound = first.served();
        } else {
            let enough = first.served().max(request.give_up_below - 1);
            let found = guide.insert(Guide::new(
                problem,
                &shortlist,
                &first,
                bound,
                enough,
                request.clock.share(0.3),
            ));
            bound = found.bound;
        }
    }
    let sites = first.sites().to_vec();
    drop(first);
    let shortlist = guide.as_mut().and_then(|guide| guide.shortlist.take()).unwrap_or(shortlist);
    let mut run = Run {
        problem,
        shortlist: &shortlist,
        request,
        bound,
        rng: Random::seed_from_u64(request.seed),
    };
    let solution = run.seasons(&sites, guide.as_ref());
    Outcome { solution, bound }
}

struct Run<'a> {
    problem: &'a Problem,
    shortlist: &'a Shortlist,
    request: &'a Request<'a>,
    bound: Units,
    rng: Random,
}

impl<'a> Run<'a> {
    fn seasons(&mut self, first: &[SiteId], guide: Option<&Guide>) -> Solution {
        let (problem, shortlist, request) = (self.problem, self.shortlist, self.request);
        let packs = problem.capacity_binds && !problem.split;
        let size = request.colony_size.unwrap_or(knob(50, 8.0) as usize);
        let goal =
            if self.bound < request.give_up_below { 0 } else { self.bound.min(request.stop_at) };
        let mut sitings =
            vec![greedy(problem, shortlist, request.facilities, first).sites().clone()];
        let mut neighbours = None;
        if let Some(guide) = guide {
            let mut colony = Colony::new(size, &mut self.rng, |at, rng| {
                let sites = if at == 0 { first.to_vec() } else { guide.draw(shortlist, rng) };
                greedy(problem, shortlist, request.facilities, &sites)
            });
            let mut sites = shortlist.sites.clone();
            sites.sort_by(|&a, &b| guide.shortfall(a).total_cmp(&guide.shortfall(b)));
            let margin = knob(51, 0.02) * colony.best_nectar as f64 / request.facilities as f64;
            let count = sites.partition_point(|&site| guide.shortfall(site) <= margin);
            sites.truncate(count.max(10 * request.facilities + 200));
            if knob(99, 0.0) > 0.0 {
                eprintln!(
                    "sites {} of {} start {}",
                    sites.len(),
                    shortlist.sites.len(),
                    colony.best_nectar
                );
            }
            let neighbours = neighbours.insert(Neighbours::new(problem, shortlist, sites));
            let scale = colony.best_nectar as f64 / request.facilities as f64;
            let clock = request.clock.share(if packs { 0.8 } else { 1.0 });
            let meadow = Meadow {
                problem,
                neighbours,
                heat: (scale * knob(52, 0.005), scale * knob(53, 0.03)),
                goal,
                clock,
                without: request.without,
            };
            self.season(&mut colony, &meadow, clock);
            sitings = vec![colony.best.sites.clone()];
        }
        let split = Siting::new(problem, shortlist, &sitings[0]).split_solution();
        if !packs {
            return split;
        }
        let mut colony = Colony::new(size, &mut self.rng, |_, rng| {
            let mut packing = Packing::new(problem, shortlist, &split);
            packing.top_up(rng);
            packing
        });
        if colony.best_nectar < goal {
            let neighbours = Neighbours::new(problem, shortlist, shortlist.sites.clone());
            let scale = colony.best_nectar as f64 / colony.best.shares.len().max(1) as f64;
            let meadow = Meadow {
                problem,
                neighbours: &neighbours,
                heat: (scale * knob(54, 0.003), scale * knob(55, 0.1)),
                goal,
                clock: request.clock,
                without: request.without,
            };
            self.season(&mut colony, &meadow, request.clock);
        }
        colony.best
    }

    fn season<S: FoodSource>(&self, colony: &mut Colony<S>, meadow: &Meadow, clock: Clock) {
        let patience = self.request.patience.unwrap_or(knob(56, 60.0) as usize);
        let mut stalled = 0;
        let full = knob(57, 1e7) as usize;
        let mut work = full / 64;
        let t = std::time::Instant::now();
        let mut generations = 0;
        while colony.best_nectar < meadow.goal
            && !clock.is_up()
            && (clock.deadline.is_some() || stalled < patience)
        {
            let before = colony.best_nectar;
            colony.generation(meadow, work);
            work = full.min(work * 2);
            generations += 1;
            stalled = if colony.best_nectar > before { 0 } else { stalled + 1 };
            (self.request.report)(0.0, colony.best_nectar, self.bound);
            if knob(99, 0.0) > 1.0 && stalled == 0 {
                eprintln!(
                    "gen {generations} {:?} {} {:?}",
                    t.elapsed(),
                    colony.best_nectar,
                    colony.sources().map(|s| colony.best_nectar - s.nectar()).collect::<Vec<_>>()
                );
            }
        }
        if knob(99, 0.0) > 0.0 {
            eprintln!(
                "season {} gens {generations} stalled {stalled} {:?}",
                colony.best_nectar,
                t.elapsed()
            );
        }
    }
}

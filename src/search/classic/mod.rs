//! The bee colony as published (S. Das, 2023). `docs/algorithm.md` lists where it is interpreted.

mod allocation;
mod bees;

use rand::{RngExt, SeedableRng};
use rayon::prelude::*;

use bees::{Bee, Encoding, Source, roulette};

use super::objectives::coverage;
use super::sources::Siting;
use super::{Outcome, Random, Request, Standing};
use crate::clock::Clock;
use crate::problem::{Problem, Shortlist};

const COLONY_SIZE: usize = 20;
const PATIENCE: usize = 100;
/// Iterations in which every source is allocated by all three strategies.
const TRIAL_ITERATIONS: usize = 50;

pub(crate) fn search(problem: &Problem, request: &Request) -> Outcome {
    let bound = coverage::bound(problem, request);
    let (size, patience) =
        (request.colony_size.unwrap_or(COLONY_SIZE), request.patience.unwrap_or(PATIENCE));
    let goal = request.goal(bound);
    let (encoding, clock) = (Encoding::new(problem), request.clock);
    let mut rng = Random::seed_from_u64(request.seed);
    let mut bees: Vec<Bee> =
        (0..size).map(|_| Bee::new(problem, &encoding, request.facilities, rng.random())).collect();
    let first: Vec<Source> = bees.par_iter_mut().map(Bee::scout).collect();
    let mut colony = merge(Vec::new(), first);
    let limit = 6 * size * request.facilities / 10;

    let (mut iteration, mut stalled) = (0, 0);
    while colony[0].nectar < goal && !clock.is_up() && (stalled < patience || request.fills_time) {
        if iteration == TRIAL_ITERATIONS {
            let odds = [0, 1, 2].map(|at| bees.iter().map(|bee| bee.wins[at]).sum());
            bees.iter_mut().for_each(|bee| bee.odds = Some(odds));
        }
        let best = colony[0].nectar;
        let mut next = colony.clone();
        send_bees(&mut next, &mut bees, (0..size).collect(), clock);
        let nectars: Vec<f64> = next.iter().map(|source| source.nectar as f64).collect();
        send_bees(
            &mut next,
            &mut bees,
            (0..size).map(|_| roulette(&nectars, &mut rng)).collect(),
            clock,
        );
        for (source, bee) in
            next.iter_mut().zip(&mut bees).filter(|(source, _)| source.failures > limit)
        {
            *source = bee.scout();
        }
        colony = merge(colony, next);

        let mut next = colony.clone();
        next.par_iter_mut().zip(&mut bees).for_each(|(source, bee)| {
            bee.movable()
                .take_while(|_| !clock.is_up())
                .for_each(|facility| bee.enhance(source, facility));
        });
        colony = merge(colony, next);

        iteration += 1;
        stalled = if colony[0].nectar > best { 0 } else { stalled + 1 };
        (request.report)(
            stalled as f64 / patience as f64,
            Standing::serving(colony[0].nectar, bound),
        );
    }
    let sites = &colony[0].sites;
    let solution = if problem.split {
        Siting::new(problem, &Shortlist::of(problem, sites), sites).split_solution()
    } else {
        bees[0].solution(&colony[0])
    };
    Outcome::new(request.or_start(solution), bound, None)
}

/// The employed or the onlooker phase: each bee tries a neighbour of the source that it chose.
fn send_bees(colony: &mut [Source], bees: &mut [Bee], chosen: Vec<usize>, clock: Clock) {
    let size = colony.len();
    let visit = |(bee, &at): (&mut Bee, &usize)| {
        let partner = (at + 1 + bee.rng.random_range(0..(size - 1).max(1))) % size;
        (!clock.is_up()).then(|| (at, bee.visit(&colony[at], &colony[partner])))
    };
    let trials: Vec<(usize, Source)> = bees.par_iter_mut().zip(&chosen).filter_map(visit).collect();
    for (at, trial) in trials {
        if !colony[at].take_if_no_worse(trial) {
            colony[at].failures += 1;
        }
    }
}

/// The best sources of both colonies, richest first. A source that a phase left alone counts once.
fn merge(old: Vec<Source>, mut new: Vec<Source>) -> Vec<Source> {
    let size = new.len();
    let is_gone = |source: &Source| {
        !new.iter().any(|same| same.nectar >= source.nectar && same.sites == source.sites)
    };
    let gone: Vec<Source> = old.into_iter().filter(is_gone).collect();
    new.extend(gone);
    new.sort_by_key(|source| -source.nectar);
    new.truncate(size);
    new
}

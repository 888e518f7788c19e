//! Which problems get the weighting walk, and the sites that its walks choose among.

use super::presolve::Presolve;
use crate::problem::Problem;
use crate::search::sources::Model;
use crate::search::{Ablation, Request};

/// A model's sites earn within these shares of a step's size of the last of the best. A walk on
/// the narrow one is quicker, but the best plan often needs a site that the prices think poor.
const MARGINS: [f64; 2] = [0.12, f64::INFINITY];
/// A model's pairs, and its sites times the facilities, which each walk holds at 8 bytes each.
/// Past these it keeps the sites that earn the most.
const MOST_PAIRS: usize = 2_000_000;
const MOST_SWAPS: usize = 1_500_000;
/// If that leaves fewer sites than this for each facility, annealing does better.
const LEAST_CHOICES: usize = 10;

/// The narrowest first; none if the problem does not suit them.
pub(super) fn models<'a>(
    problem: &'a Problem,
    request: &Request,
    presolve: &'a Presolve,
) -> Vec<Model<'a>> {
    let is_wanted = !problem.capacity_binds && request.without != Some(Ablation::Weighting);
    let Some(margins) = is_wanted.then(|| presolve.margins()).flatten() else { return Vec::new() };
    let (shortlist, facilities) = (&presolve.shortlist, request.facilities);
    let neighbourhoods = presolve.guide().neighbourhoods(&MARGINS, presolve.step_size());
    let (mut models, mut last) = (Vec::new(), 0);
    for sites in neighbourhoods.iter().map(|neighbours| &neighbours.sites) {
        let mut pairs = 0;
        let fitting = sites.iter().take(MOST_SWAPS / facilities).take_while(|&&site| {
            pairs += shortlist.points(site).len();
            pairs <= MOST_PAIRS
        });
        let count = fitting.count();
        if count > last && count >= sites.len().min(LEAST_CHOICES * facilities) {
            models.push(Model::new(problem, shortlist, &sites[..count], &margins));
        }
        last = count;
    }
    models.retain(|model| model.has_choices(facilities));
    models
}

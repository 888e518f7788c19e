//! Trying every choice of sites, where there are few: a proof that prices cannot always give.

use crate::problem::{FacilityId, Id, Problem, Shortlist, SiteId, Table, Units};
use crate::search::annealer::Moves;
use crate::search::objectives::enumeration::choices;
use crate::search::sources::Siting;

/// Choices times the points that each looks at. More proves more, and delays every small run.
const MOST_WORK: f64 = 1e7;

/// The most split demand served, which no plan exceeds, and its sites; `None` if that takes long.
pub(super) fn best_sites(
    problem: &Problem,
    shortlist: &Shortlist,
    known: &Siting,
) -> Option<(Units, Table<FacilityId, SiteId>)> {
    let (facilities, fixed) = (known.sites().len(), problem.required.len());
    let optional: Vec<SiteId> =
        problem.sites.ids().filter(|&site| !problem.sites[site].required).collect();
    let free = facilities - fixed;
    if !shortlist.is_whole {
        return None;
    }
    if free == 0 || free == optional.len() {
        return Some((known.served(), known.sites().clone()));
    }
    let points: usize = optional.iter().map(|&site| shortlist.points(site).len() + 10).sum();
    let effort = if problem.capacity_binds { 4.0 } else { 1.0 };
    if choices(problem, facilities) * effort * (points / optional.len()) as f64 > MOST_WORK {
        return None;
    }
    let mut siting = Siting::empty(problem, shortlist, facilities);
    problem
        .required
        .iter()
        .enumerate()
        .for_each(|(at, &site)| siting.open(FacilityId::new(at), site));
    let mut best = (known.served(), known.sites().clone());
    descend(&mut siting, fixed, &optional, &mut best);
    Some(best)
}

fn descend(
    siting: &mut Siting,
    opened: usize,
    choices: &[SiteId],
    best: &mut (Units, Table<FacilityId, SiteId>),
) {
    let (facility, after) = (FacilityId::new(opened), siting.sites().len() - opened - 1);
    for (at, &site) in choices[..choices.len() - after].iter().enumerate() {
        if after == 0 && siting.served() + siting.most_gain(site) <= best.0 {
            continue;
        }
        siting.open(facility, site);
        if after > 0 {
            descend(siting, opened + 1, &choices[at + 1..], best);
        } else if siting.served() > best.0 {
            *best = (siting.served(), siting.sites().clone());
        }
        siting.close(facility);
    }
}

//! Why the rest is unserved, and so what would help.

use minijinja::{Value, context};

use super::chart::offset;
use super::columns::load;
use super::subject::{Asked, Subject};
use crate::output::unserved::{Reason, by_reason};
use crate::study::wording::{counted, figure, percent};

pub(super) fn section(subject: &Subject) -> Value {
    let totals = by_reason(subject.unserved());
    let demand: f64 = totals.iter().map(|total| total.demand).sum();
    let present = Reason::ALL.into_iter().zip(totals).filter(|(_, total)| total.points > 0);
    let reasons = present.map(|(reason, total)| {
        let (name, meaning) = explanation(subject, reason);
        context! {
            key => reason.key(),
            name,
            meaning,
            demand => figure(total.demand),
            share => percent(subject.share(total.demand)),
            width => offset(subject.share(total.demand)),
            points => counted(total.points, "point with demand", "points with demand"),
        }
    });
    let served = subject.share(subject.plan.served_demand);
    context! {
        demand => figure(demand),
        share => percent(subject.share(demand)),
        served_share => percent(served),
        served_width => offset(served),
        advice => advice(subject, totals.map(|total| total.demand)),
        reasons => Value::from_iter(reasons),
    }
}

fn explanation(subject: &Subject, reason: Reason) -> (&'static str, String) {
    match reason {
        Reason::TooFar => (
            "Too far",
            match &subject.in_range {
                Some(range) => format!("No facility is {range}. It takes more sites, or longer trips."),
                None => "No route leads to any facility. It takes a site on their side.".into(),
            },
        ),
        Reason::OffNetwork => (
            "Off the road network",
            "No usable road is near, so no trip can start. It takes roads that the file lacks, or a \
             longer way to the road (max snap)."
                .into(),
        ),
        Reason::Full => (
            "Facilities full",
            "The facilities in range have no room left. It takes more capacity there, or another site \
             nearby."
                .into(),
        ),
        Reason::Overloaded => (
            "Facility overloaded",
            format!(
                "More people come to the nearest facility than it can take, so none of them counts \
                 as served. It takes more {} there, or another site nearby.",
                if subject.standard.is_some() { "servers" } else { "capacity" }
            ),
        ),
        Reason::TooLarge => (
            "Point too large",
            "More demand than even an empty facility can take. It takes a larger facility, or \
             sharing the point between several (split demand)."
                .into(),
        ),
    }
}

/// `unserved` is the demand for each of [`Reason::ALL`].
fn advice(subject: &Subject, unserved: [f64; Reason::ALL.len()]) -> String {
    let [too_far, full, too_large, off_network, overloaded] = unserved;
    // A plan has one or the other, and the remedy is the same.
    let full = full + overloaded;
    let rest = too_far + full + too_large;
    let on_network =
        |it| advice_on_network(subject, [too_far, full, too_large].map(|part| part / rest), it);
    if off_network == 0.0 {
        return on_network("it");
    } else if rest == 0.0 {
        return "All of it is off the road network, where no site can reach it.".into();
    }
    let share = percent(off_network / (off_network + rest));
    format!("Of that, {share} is off the road network. {}", on_network("the rest"))
}

/// `shares` are those of the demand that `it` stands for.
fn advice_on_network(subject: &Subject, shares: [f64; 3], it: &str) -> String {
    /// A reason with this share of the unserved demand decides the advice alone.
    const MOST: f64 = 2.0 / 3.0;
    /// A facility with this share of its capacity taken counts as full.
    const FULL: f64 = 0.95;

    let [too_far, full, too_large] = shares;
    let much = |share: f64| if share < 1.0 { "Most" } else { "All" };
    let filled = subject.plan.facilities.iter().filter(|facility| {
        facility.capacity.is_some_and(|capacity| load(facility) >= FULL * capacity)
    });
    // Where capacity binds, the search has no reason to spread out, so "too far" can be a symptom.
    let capacity_binds = filled.count() * 2 > subject.plan.facilities.len();
    let sites_can_move = !matches!(subject.purpose, Asked::Evaluate)
        && !subject.out_of_candidates
        && subject.plan.facilities.iter().any(|facility| !facility.required);
    let sites = if subject.out_of_candidates {
        "sites beyond the present candidates"
    } else if subject.terms.min_load.is_some() && subject.terms.opens_fewer(subject.plan) {
        "more sites, with a lower least load,"
    } else if subject.terms.limits.budget.is_some() && subject.terms.opens_fewer(subject.plan) {
        "a budget for more sites"
    } else {
        "more sites"
    };
    if too_far >= MOST {
        let capacity = if capacity_binds && sites_can_move {
            ". More capacity may help too: most facilities are full or nearly so, and larger ones \
             could stand farther apart"
        } else {
            "; more capacity at these sites would not reach it"
        };
        format!(
            "{} of {it} is too far from a facility, so {sites} would help{capacity}.",
            much(too_far)
        )
    } else if full >= MOST {
        let place = if subject.terms.is_nearest {
            "goes to facilities that are overloaded"
        } else {
            "is in range of facilities that are full"
        };
        format!(
            "{} of {it} {place}, so more capacity would help, even with no new site.",
            much(full)
        )
    } else if too_large >= MOST {
        format!(
            "{} of {it} is at points too large for one facility, so more capacity or split demand \
             would help; more sites of the same size would not.",
            much(too_large)
        )
    } else if too_far > 0.0 {
        format!(
            "Both {sites} and more capacity would help: {} of {it} is too far from a facility, \
             and the remainder finds no room.",
            percent(too_far)
        )
    } else {
        format!("None of {it} is too far, but it finds no room, so more capacity would help.")
    }
}

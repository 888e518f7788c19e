//! The top of the page: who is served, to what standard, and how good that is proven to be.

use minijinja::{Value, context};

use super::capitalised;
use super::subject::{Asked, Subject};
use crate::output::objective::{Headline, HeadlineKind};
use crate::plan::{Fewest, Plan, Status};
use crate::problem::Objective;
use crate::service::ServiceStandard;
use crate::study::wording::{counted, exact_percent, figure, percent};

pub(super) fn section(subject: &Subject) -> Value {
    context! {
        title => title(subject),
        served => result(subject) + &served(subject),
        proof => proof(subject),
        attendance => attendance(subject),
    }
}

fn facilities(plan: &Plan) -> String {
    counted(plan.facilities.len(), "facility", "facilities")
}

fn facilities_serve(plan: &Plan) -> String {
    format!("{} serve{}", facilities(plan), if plan.facilities.len() == 1 { "s" } else { "" })
}

/// The smallest plan of a sweep that has several.
fn smallest<'a>(subject: &Subject<'a>) -> Option<&'a Plan> {
    match subject.purpose {
        Asked::Sweep([first, _, ..]) => Some(first),
        _ => None,
    }
}

fn title(subject: &Subject) -> String {
    if let [first, ..] = &subject.scores[..] {
        return scored_title(subject, first, subject.score().unwrap_or(first));
    }
    let share = |plan: &Plan| percent(subject.share(plan.served_demand));
    let most = share(subject.plan);
    match smallest(subject) {
        Some(first) => capitalised(&format!(
            "{} {} to {most} of demand",
            subject.sizes.all_serve(),
            share(first)
        )),
        None => format!("{} {most} of demand", facilities_serve(subject.plan)),
    }
}

/// `first` and `last` are the ends of a sweep, or both the only plan's.
fn scored_title(subject: &Subject, first: &Headline, last: &Headline) -> String {
    let text = |score: &Headline| score.text(score.value, &|trip| subject.units.measured(trip));
    let (count, value) = match smallest(subject) {
        Some(_) => (subject.sizes.all(), format!("{} to {}", text(first), text(last))),
        None => (facilities(subject.plan), text(last)),
    };
    match last.kind {
        HeadlineKind::WeightServed => format!("A weight of {value} served by {count}"),
        HeadlineKind::MeanTrip => format!("A mean trip of {value} with {count}"),
        HeadlineKind::LongestTrip => format!("A longest trip of {value} with {count}"),
        HeadlineKind::Visits => format!("{value} expected visits with {count}"),
    }
}

/// The sentence that comes first, where more was asked than to serve the most demand.
fn result(subject: &Subject) -> String {
    let result = subject.score().map(|score| score.result(&|trip| subject.units.measured(trip)));
    result
        .map(|result| format!("With {}, {result}. ", facilities(subject.plan)))
        .unwrap_or_default()
}

fn attendance(subject: &Subject) -> Option<String> {
    let Objective::Attendance { half_distance } = subject.plan.objective else { return None };
    let fall = match half_distance {
        Some(half) => {
            format!("halves every {}, and is 0 past the radius", subject.units.measured(half))
        }
        None => "falls in a straight line from all at the door to none at the radius".into(),
    };
    Some(format!(
        "The share who come {fall}. All demand that is allocated to a facility counts toward its \
         load and capacity, whether it comes or not."
    ))
}

fn served(subject: &Subject) -> String {
    let plan = subject.plan;
    let in_range = subject.in_range.as_ref().map(|range| format!(" {range}")).unwrap_or_default();
    let (served, total) = (figure(plan.served_demand), figure(plan.total_demand));
    let all = match subject.demand_field {
        Some(_) => format!("a total demand of {total}"),
        None => counted(subject.points.len(), "point", "points"),
    };
    let serve = facilities_serve(plan);
    let who = match smallest(subject).filter(|_| subject.score().is_none()) {
        Some(first) => capitalised(&format!(
            "{} {} of {all}{in_range} and {} {served}",
            subject.sizes.serve(0),
            figure(first.served_demand),
            subject.sizes.serve(subject.sizes.values.len() - 1),
        )),
        None if subject.score().is_some() => format!(
            "{} {served} of {all} ({}){in_range}",
            if plan.facilities.len() == 1 { "It serves" } else { "They serve" },
            percent(subject.share(plan.served_demand))
        ),
        None => format!(
            "{}{serve} {served} of {all} ({}){in_range}",
            if matches!(subject.purpose, Asked::Evaluate) { "The given " } else { "" },
            percent(subject.share(plan.served_demand))
        ),
    };
    let capacities: Vec<_> = plan.facilities.iter().map(|facility| facility.capacity).collect();
    let any_overloaded = subject.overloaded().next().is_some();
    let limit = match (subject.standard, capacities.first()) {
        _ if plan.facilities.iter().all(|facility| facility.overloaded) => String::new(),
        (Some(standard), _) if any_overloaded => {
            format!("; at each facility that is not overloaded, {}", promise(standard))
        }
        (Some(standard), _) => format!("; at each facility, {}", promise(standard)),
        _ if any_overloaded => "; those at an overloaded facility do not count as served".into(),
        (None, Some(&Some(most))) if capacities.iter().all(|&other| other == Some(most)) => {
            format!("; no facility takes more than {}", figure(most))
        }
        _ if capacities.iter().any(Option::is_some) => {
            "; no facility takes more than its capacity".into()
        }
        _ => String::new(),
    };
    format!("{who}{limit}.")
}

fn promise(standard: ServiceStandard) -> String {
    let often = exact_percent(standard.probability);
    let wait = standard.max_wait.map(|wait| {
        let minutes = figure(wait.as_secs_f64() / 60.0);
        format!("at least {often} of visits are over within {minutes}\u{a0}min, service included")
    });
    let queue = standard.max_queue.map(|length| {
        let waiting = match length {
            0 => "nobody is".into(),
            _ => format!("at most {}", counted(length as usize, "customer is", "customers are")),
        };
        format!("{waiting} waiting at least {often} of the time")
    });
    Vec::from_iter(wait.into_iter().chain(queue)).join(", and ")
}

fn proof(subject: &Subject) -> String {
    let plan = subject.plan;
    let rival = match subject.purpose {
        Asked::Target { share, fewest } => return target_proof(subject, share, fewest),
        Asked::Sweep(plans @ [_, _, ..]) => return sweep_proof(subject, plans),
        Asked::Evaluate if subject.terms.is_nearest && !subject.terms.searches_staff => {
            return "The sites alone decide this, so there was nothing to search for.".into();
        }
        _ => &subject.terms.rival,
    };
    if let Some(score) = subject.score() {
        let early = if subject.stopped { "The search was stopped early. " } else { "" };
        return format!("{early}{}", score.proof(rival, &|trip| subject.units.measured(trip)));
    }
    let opening = match plan.status {
        Status::Optimal => {
            return format!("This is proven the best possible: no {rival} serves more.");
        }
        _ if subject.stopped => "The search was stopped early; no",
        _ => "No",
    };
    format!(
        "{opening} {rival} can serve more than {}, so this one is proven to be within {} of the \
         best possible.",
        figure(plan.upper_bound),
        percent(plan.gap())
    )
}

fn sweep_proof(subject: &Subject, plans: &[Plan]) -> String {
    let size = subject.sizes.noun();
    let every = if subject.stopped { "The sweep was stopped early; every" } else { "Every" };
    let near = if plans.iter().all(|plan| plan.status == Status::Optimal) {
        String::new()
    } else if let Some(gaps) = plans.iter().map(Plan::objective_gap).collect::<Option<Vec<_>>>() {
        format!("within {} of ", percent(gaps.into_iter().fold(0.0, f64::max)))
    } else {
        return format!("{every} plan is the best that was found for its {size}.");
    };
    format!("{every} plan is proven to be {near}the best possible for its {size}.")
}

fn target_proof(subject: &Subject, share: f64, fewest: &Fewest) -> String {
    let target = format!("target of {}", exact_percent(share));
    let early = if subject.stopped { " before the search was stopped" } else { "" };
    let most = subject.share(fewest.most_demand);
    if fewest.is_proven() {
        format!("That meets the {target}, and it is proven that fewer facilities cannot.")
    } else if fewest.reached {
        format!(
            "That is the fewest facilities found{early} to meet the {target}; it is proven that \
             fewer than {} cannot.",
            figure(fewest.at_least as f64)
        )
    } else {
        let verdict = if most < share {
            "is out of reach:".into()
        } else {
            format!("was not met{early}, and")
        };
        format!(
            "The {target} {verdict} no plan can serve more than {} ({}), however many facilities \
             open.",
            figure(fewest.most_demand),
            percent(most)
        )
    }
}

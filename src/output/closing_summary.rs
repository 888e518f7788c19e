//! The closing summary: what a plan means, in the user's terms.

use super::objective::Headline;
use super::summary::{share, share_of};
use super::unserved::{Reason, by_point, by_reason};
use super::{FinishedRun, choice, groups, minutes, spending, sweep};
use crate::plan::{Fewest, Plan, Status};
use crate::service::ServiceStandard;
use crate::study::wording::{counted, exact_percent, figure, listed, percent};
use crate::study::{Answer, Unit};

/// A few lines, each a sentence, or a sweep's table.
pub(crate) fn closing_summary(outcome: &FinishedRun) -> Vec<String> {
    let (study, plan) = (outcome.study, outcome.plan);
    let mut lines = Vec::new();
    if outcome.status() == Status::Interrupted {
        lines.push("Interrupted: this is the best that the search had found so far.".to_owned());
    }
    if outcome.sweep().is_some() {
        lines.push(format!(
            "Plans to serve {}{}:",
            outcome.amount(plan.total_demand),
            in_range(outcome)
        ));
        lines.extend(sweep::lines(outcome));
        lines.push(capacity(outcome));
        let of_last = [choice::overloaded, choice::if_nearest, groups::sentence];
        let of_last = of_last.into_iter().filter_map(|sentence| sentence(outcome));
        lines.extend(of_last.map(|sentence| format!("Last plan: {sentence}")));
        return lines;
    }
    if let Some(score) = Headline::of(study, plan) {
        let trip = |distance| study.radius.unit.describe(distance);
        lines.push(format!("With {}, {}.", facilities(plan), score.result(&trip)));
        lines.push(score.proof(&rival(outcome), &trip));
        lines.push(format!("The plan serves {}.", served(outcome)));
    } else {
        let serve = if plan.facilities.len() == 1 { "serves" } else { "serve" };
        lines.push(format!("{} {serve} {}.", facilities(plan), served(outcome)));
        if let Some(Answer::Target { share, fewest }) = outcome.answer {
            lines.push(target(*share, fewest));
        }
        lines.push(bound(outcome));
    }
    lines.push(capacity(outcome));
    let rules = [spending::sentence, choice::overloaded, choice::if_nearest];
    let results = [travel, times, unserved, groups::sentence];
    lines.extend(rules.into_iter().filter_map(|sentence| sentence(outcome)));
    lines.extend(results.into_iter().filter_map(|sentence| sentence(outcome)));
    lines
}

/// With its leading space, or nothing if trips have no limit.
fn in_range(outcome: &FinishedRun) -> String {
    let study = outcome.study;
    let is_cost = matches!(study.radius.unit, Unit::Matrix { unit: None, .. });
    let kind = if is_cost { "a travel cost of " } else { "" };
    let range = study.in_range(|| format!("within {kind}{}", study.radius_in_words()));
    range.map(|range| format!(" {range}")).unwrap_or_default()
}

fn facilities(plan: &Plan) -> String {
    let required = plan.facilities.iter().filter(|facility| facility.required).count();
    let required = if required > 0 { format!(" ({required} required)") } else { String::new() };
    format!("{}{required}", counted(plan.facilities.len(), "facility", "facilities"))
}

fn served(outcome: &FinishedRun) -> String {
    let (served, share) = (figure(outcome.plan.served_demand), percent(share(outcome.plan)));
    let total = outcome.plan.total_demand;
    let total = if outcome.counts_points() { outcome.amount(total) } else { figure(total) };
    format!("{served} of {total} ({share}){}", in_range(outcome))
}

/// What the bound speaks of.
fn rival(outcome: &FinishedRun) -> String {
    let is_plain =
        !outcome.study.is_nearest() && outcome.study.options.rules.flags().next().is_none();
    match outcome.answer {
        Some(Answer::Target { .. }) if is_plain => "plan with as many facilities".into(),
        Some(Answer::Solved(_)) if is_plain => "plan".into(),
        _ => outcome.rival(),
    }
}

fn bound(outcome: &FinishedRun) -> String {
    let (plan, rival) = (outcome.plan, rival(outcome));
    let limit = if plan.status == Status::Optimal {
        "(proven optimal)".to_owned()
    } else {
        format!("than {} (within {})", figure(plan.upper_bound), percent(plan.gap()))
    };
    format!("The plan serves {}; no {rival} can serve more {limit}.", figure(plan.served_demand))
}

fn target(share: f64, fewest: &Fewest) -> String {
    let (wanted, total) = (exact_percent(share), fewest.plan.total_demand);
    let most = format!(
        "{} ({})",
        figure(fewest.most_demand),
        percent(share_of(&fewest.plan, fewest.most_demand))
    );
    if fewest.is_proven() {
        format!("That meets the target of {wanted}, and it is proven that no fewer facilities can.")
    } else if fewest.reached {
        format!(
            "That meets the target of {wanted} with the fewest facilities found, which is not \
             proven least: it takes at least {}.",
            figure(fewest.at_least as f64)
        )
    } else if fewest.most_demand < share * total {
        format!(
            "The target of {wanted} is out of reach: however many facilities open, no plan can \
             serve more than {most}."
        )
    } else {
        format!(
            "No plan was found that meets the target of {wanted}; none can serve more than {most}."
        )
    }
}

fn capacity(outcome: &FinishedRun) -> String {
    let (study, facilities) = (outcome.study, &outcome.plan.facilities);
    let limits = facilities.iter().map(|facility| facility.capacity.unwrap_or(f64::INFINITY));
    let (least, most) = (limits.clone().fold(f64::INFINITY, f64::min), limits.fold(0.0, f64::max));
    let limit = if least == f64::INFINITY && study.options.site.capacity_field.is_some() {
        return "The capacity of each open facility is empty, so it takes all who come.".to_owned();
    } else if least == f64::INFINITY {
        return "No capacity or service standard limits what a facility can take.".to_owned();
    } else if least == most {
        format!("each facility can take up to {}", outcome.amount(most))
    } else if most == f64::INFINITY {
        format!(
            "the smallest facility can take up to {}; some have no limit",
            outcome.amount(least)
        )
    } else {
        format!(
            "the smallest facility can take up to {}, and the largest {}",
            outcome.amount(least),
            figure(most)
        )
    };
    match study.standard {
        Some(standard) if study.options.service.capacity == Some(most) && least == most => {
            format!("By --capacity, {limit}; that also keeps {}.", promise(standard))
        }
        Some(standard) => format!("To keep {}, {limit}.", promise(standard)),
        None => format!("By the capacity given, {limit}."),
    }
}

fn promise(standard: ServiceStandard) -> String {
    let often = exact_percent(standard.probability);
    let wait = standard
        .max_wait
        .map(|wait| format!("{often} of visits within {} min", figure(wait.as_secs_f64() / 60.0)));
    let queue = standard.max_queue.map(|length| match length {
        0 => format!("the queue empty {often} of the time"),
        _ => format!("the queue at {} or fewer {often} of the time", figure(length.into())),
    });
    listed(&Vec::from_iter(wait.into_iter().chain(queue)))
}

fn travel(outcome: &FinishedRun) -> Option<String> {
    let (plan, unit) = (outcome.plan, &outcome.study.radius.unit);
    let longest = plan.allocations.first().map(|_| plan.max_distance)?;
    let (mean, longest) = (unit.describe(plan.mean_distance), unit.describe(longest));
    Some(format!("The mean trip is {mean}, and the longest {longest}."))
}

fn times(outcome: &FinishedRun) -> Option<String> {
    let share = |(limit, demand)| {
        format!("{} is within {limit} min", percent(share_of(outcome.plan, demand)))
    };
    let shares: Vec<String> = minutes::within(outcome).into_iter().map(share).collect();
    (!shares.is_empty()).then(|| format!("Of all demand, {} of a facility.", listed(&shares)))
}

fn unserved(outcome: &FinishedRun) -> Option<String> {
    let points = outcome.study.points.iter().enumerate();
    let demands = points.map(|(at, point)| (point.demand, outcome.study.is_off_network(at)));
    let totals = Reason::ALL.into_iter().zip(by_reason(by_point(outcome.plan, demands)));
    let phrase = |reason| match reason {
        Reason::TooFar => "out of range",
        Reason::Full => "near facilities that are full",
        Reason::TooLarge => "in points too large for a facility",
        Reason::OffNetwork => "off the road network",
        Reason::Overloaded => "at facilities that are overloaded",
    };
    let reasons: Vec<String> = totals
        .filter(|(_, total)| total.points > 0)
        .map(|(reason, total)| format!("{} {}", figure(total.demand), phrase(reason)))
        .collect();
    (!reasons.is_empty()).then(|| format!("Unserved: {}.", listed(&reasons)))
}

//! The closing summary: what a plan means, in the user's terms.

use super::Outcome;
use super::summary::{share, share_of};
use super::unserved::{Reason, by_point, by_reason};
use crate::plan::{Fewest, Plan, Status};
use crate::service::ServiceStandard;
use crate::study::Answer;
use crate::study::wording::{counted, exact_percent, figure, listed, percent};

/// A few lines, each a sentence, or a sweep's table.
pub(crate) fn closing_summary(outcome: &Outcome) -> Vec<String> {
    let mut lines = Vec::new();
    if outcome.status() == Status::Interrupted {
        lines.push("Interrupted: this is the best that the search had found so far.".to_owned());
    }
    if let Some(plans) = outcome.sweep() {
        lines.push(format!("Demand served, of {}:", demand_in_range(outcome)));
        lines.extend(table(outcome, plans));
        lines.push(capacity(outcome));
        return lines;
    }
    lines.push(coverage(outcome));
    if let Some(Answer::Target { share, fewest }) = outcome.answer {
        lines.push(target(*share, fewest));
    }
    lines.extend([bound(outcome), capacity(outcome)]);
    lines.extend(travel(outcome));
    lines.extend(unserved(outcome));
    lines
}

/// A warning, if the answer falls short of its target.
pub(crate) fn missed_target(answer: &Answer) -> Option<String> {
    match answer {
        Answer::Target { share, fewest } if !fewest.reached => Some(format!(
            "--target {} is not met: the plan serves {}. A longer radius, more capacity or more \
             candidates may help",
            exact_percent(*share),
            percent(super::summary::share(&fewest.plan))
        )),
        _ => None,
    }
}

/// `73,900 of population`, or `73,900 points` where each counts 1.
fn amount(outcome: &Outcome, demand: f64) -> String {
    match &outcome.study.options.demand_field {
        Some(field) => format!("{} of {field}", figure(demand)),
        None => format!("{} {}", figure(demand), if demand == 1.0 { "point" } else { "points" }),
    }
}

fn demand_in_range(outcome: &Outcome) -> String {
    let radius = outcome.study.radius_as_typed();
    let noun = outcome.study.options.demand_field.as_deref().unwrap_or("points");
    format!("{} {noun} within {radius}", figure(outcome.plan.total_demand))
}

fn coverage(outcome: &Outcome) -> String {
    let plan = outcome.plan;
    let required = plan.facilities.iter().filter(|facility| facility.required).count();
    let required = if required > 0 { format!(" ({required} required)") } else { String::new() };
    format!(
        "{}{required} {} {} of {}: {}.",
        counted(plan.facilities.len(), "facility", "facilities"),
        if plan.facilities.len() == 1 { "serves" } else { "serve" },
        figure(plan.served_demand),
        demand_in_range(outcome),
        percent(share(plan)),
    )
}

fn bound(outcome: &Outcome) -> String {
    let plan = outcome.plan;
    let rival = match outcome.answer {
        Some(Answer::Evaluated(_)) => "no allocation to these sites",
        Some(Answer::Target { .. }) => "no plan with as many facilities",
        _ => "no plan",
    };
    let limit = if plan.status == Status::Optimal {
        "(proven optimal)".to_owned()
    } else {
        format!("than {} (within {})", figure(plan.upper_bound), percent(plan.gap()))
    };
    format!("The plan serves {}; {rival} can serve more {limit}.", figure(plan.served_demand))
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

fn capacity(outcome: &Outcome) -> String {
    let (study, facilities) = (outcome.study, &outcome.plan.facilities);
    let limits = facilities.iter().map(|facility| facility.capacity.unwrap_or(f64::INFINITY));
    let (least, most) = (limits.clone().fold(f64::INFINITY, f64::min), limits.fold(0.0, f64::max));
    let limit = if least == f64::INFINITY {
        return "No capacity or service standard limits what a facility can take.".to_owned();
    } else if least == most {
        format!("each facility can take up to {}", amount(outcome, most))
    } else if most == f64::INFINITY {
        format!(
            "the smallest facility can take up to {}; some have no limit",
            amount(outcome, least)
        )
    } else {
        format!(
            "the facilities can each take from {} up to {}",
            figure(least),
            amount(outcome, most)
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

fn travel(outcome: &Outcome) -> Option<String> {
    let (plan, unit) = (outcome.plan, &outcome.study.radius.unit);
    let longest = plan.allocations.iter().map(|allocation| allocation.distance).reduce(f64::max)?;
    let (mean, longest) = (unit.describe(plan.mean_distance), unit.describe(longest));
    Some(format!("The mean trip is {mean}, and the longest {longest}."))
}

fn unserved(outcome: &Outcome) -> Option<String> {
    let demands = outcome.study.points.iter().map(|point| point.demand);
    let totals = Reason::ALL.into_iter().zip(by_reason(by_point(outcome.plan, demands)));
    let phrase = |reason| match reason {
        Reason::TooFar => "out of range",
        Reason::Full => "near facilities that are full",
        Reason::TooLarge => "in points too large for a facility",
    };
    let reasons: Vec<String> = totals
        .filter(|(_, total)| total.points > 0)
        .map(|(reason, total)| format!("{} {}", figure(total.demand), phrase(reason)))
        .collect();
    (!reasons.is_empty()).then(|| format!("Unserved: {}.", listed(&reasons)))
}

fn table(outcome: &Outcome, plans: &[Plan]) -> Vec<String> {
    let header = ["facilities", "served", "share", "at most", "mean trip"].map(str::to_owned);
    let row = |plan: &Plan| {
        [
            figure(plan.facilities.len() as f64),
            figure(plan.served_demand),
            percent(share(plan)),
            figure(plan.upper_bound),
            outcome.study.radius.unit.describe(plan.mean_distance),
        ]
    };
    let rows: Vec<[String; 5]> = [header].into_iter().chain(plans.iter().map(row)).collect();
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let widths = [0, 1, 2, 3, 4].map(|column| width(column).unwrap_or(0) + 2);
    let line = |row: &[String; 5]| {
        row.iter().zip(widths).map(|(cell, width)| format!("{cell:>width$}")).collect()
    };
    rows.iter().map(line).collect()
}

//! The large figures under the answer.

use minijinja::Value;

use super::subject::{Asked, Subject};
use crate::output::objective::HeadlineKind;
use crate::plan::Status;
use crate::study::wording::{counted, figure, money, percent};

/// Name, value and a line of detail.
type Figure = (&'static str, String, String);

pub(super) fn section(subject: &Subject) -> Value {
    let more = [overloaded(subject), servers(subject), cost(subject)];
    results(subject).into_iter().chain(more.into_iter().flatten()).collect()
}

/// Those that every plan has.
fn results(subject: &Subject) -> Vec<Figure> {
    let plan = subject.plan;
    let unit = &subject.units;
    let count = plan.facilities.len();
    let required = plan.facilities.iter().filter(|facility| facility.required).count();
    let kinds = match (subject.purpose, required) {
        (Asked::Evaluate, _) => "at the given sites".into(),
        (Asked::Sweep(_), _) => "in the largest plan".into(),
        (_, 0) if subject.terms.may_open_fewer => match subject.terms.limits.facilities {
            Some(most) => format!("of at most {}", figure(most as f64)),
            None => "as the budget allows".into(),
        },
        (_, 0) => format!("for {}", counted(subject.points.len(), "demand point", "demand points")),
        _ => format!(
            "{} required, {} new",
            figure(required as f64),
            figure((count - required) as f64)
        ),
    };
    let proven = |gap: f64| match plan.status {
        Status::Optimal => "this plan reaches it".into(),
        _ => format!("this plan is within {}", percent(gap)),
    };
    let count = ("Facilities", figure(count as f64), kinds);
    let served =
        ("Demand served", figure(plan.served_demand), format!("of {}", figure(plan.total_demand)));
    let (mean, longest) = (unit.measured(plan.mean_distance), unit.measured(plan.max_distance));
    let Some(score) = subject.score() else {
        let bound = ("Proven upper bound", figure(plan.upper_bound), proven(plan.gap()));
        return vec![count, served, bound, ("Mean trip", mean, format!("longest {longest}"))];
    };
    let text = |value| score.text(value, &|trip| unit.measured(trip));
    let beside = match score.kind {
        HeadlineKind::MeanTrip => format!("longest {longest}"),
        _ => format!("mean trip {mean}"),
    };
    let bound = (
        if score.is_trip() { "Proven lower bound" } else { "Proven upper bound" },
        score.bound.map_or_else(|| "–".into(), text),
        score.gap.map_or_else(|| "none is known".into(), proven),
    );
    vec![(score.name(), text(score.value), beside), bound, count, served]
}

fn overloaded(subject: &Subject) -> Option<Figure> {
    let count = subject.overloaded().count();
    let demand: f64 = subject.overloaded().map(|facility| facility.nearest_demand).sum();
    let detail = format!("with demand of {}", figure(demand));
    (count > 0).then(|| ("Overloaded", figure(count as f64), detail))
}

fn servers(Subject { plan, terms, .. }: &Subject) -> Option<Figure> {
    let detail = match terms.total_servers {
        Some(most) => format!("of at most {}", figure(most.into())),
        None => "in all".into(),
    };
    terms.counts_servers.then(|| ("Servers", figure(plan.total_servers() as f64), detail))
}

fn cost(Subject { plan, terms, .. }: &Subject) -> Option<Figure> {
    let detail = match terms.limits.budget {
        Some(budget) => format!("of a budget of {}", money(budget)),
        None => "in all".into(),
    };
    terms.has_costs.then(|| ("Cost", money(plan.total_cost()), detail))
}

//! A plan for short trips that cannot serve everyone, so that its figures leave some out.

use crate::input::Notes;
use crate::plan::{Plan, ServiceStatus};
use crate::study::wording::{counted, figure, listed, percent};
use crate::study::{Answer, Study};

pub(super) fn check(study: &Study, answer: &Answer, notes: &mut Notes) {
    let left_out = |plan: &Plan| {
        let points = study.points.iter().zip(&plan.service);
        let left = points
            .filter(|(point, status)| point.demand > 0.0 && **status != ServiceStatus::Served);
        left.map(|(_, status)| *status).collect::<Vec<_>>()
    };
    let mut plans = answer.plans().iter().rev().filter(|plan| plan.objective.is_about_trips());
    let Some(plan) = plans.find(|plan| !left_out(plan).is_empty()) else { return };
    let statuses = left_out(plan);
    let far = statuses.iter().filter(|&&status| status == ServiceStatus::OutOfRange).count();
    let limit = if study.radius.value.is_finite() { "the radius" } else { "a lack of routes" };
    let room = if study.is_nearest() { "overloaded facilities" } else { "capacity" };
    let causes = [(far > 0).then_some(limit), (far < statuses.len()).then_some(room)];
    let unserved = plan.total_demand - plan.served_demand;
    notes.warnings.push(format!(
        "with {}, a demand of {} ({}) is unserved because of {}. --objective {} serves the most \
         demand first, and its trips count only those who are served",
        counted(plan.facilities.len(), "facility", "facilities"),
        figure(unserved),
        percent(unserved / plan.total_demand),
        listed(&Vec::from_iter(causes.into_iter().flatten())),
        plan.objective.name()
    ));
}

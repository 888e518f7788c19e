//! A plan's objective in words, for the closing summary and the report alike.

use super::site_name;
use crate::input::quoted;
use crate::plan::{Allocation, Plan, Status};
use crate::problem::Objective;
use crate::study::Study;
use crate::study::wording::{figure, percent};

/// What the objective's value is shown as. Plain coverage has none: its value is the demand served.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HeadlineKind {
    WeightServed,
    MeanTrip,
    LongestTrip,
    Visits,
}

/// The figure that was asked for, and its bound.
#[derive(Clone)]
pub(super) struct Headline {
    pub(super) kind: HeadlineKind,
    pub(super) value: f64,
    pub(super) bound: Option<f64>,
    pub(super) gap: Option<f64>,
    /// The weight of all points.
    total: f64,
    /// Such as `, weighted by "need"`, or the ends of the longest trip.
    pub(super) detail: String,
    is_optimal: bool,
    serves_all: bool,
}

impl Headline {
    pub(super) fn of(study: &Study, plan: &Plan) -> Option<Self> {
        let weight_field = study.weight_field();
        let kind = match plan.objective {
            Objective::Coverage => weight_field.map(|_| HeadlineKind::WeightServed)?,
            Objective::Travel => HeadlineKind::MeanTrip,
            Objective::Farthest => HeadlineKind::LongestTrip,
            Objective::Attendance { .. } => HeadlineKind::Visits,
        };
        // A sum of weight × trip means little to a reader, so it is shown per unit of weight.
        let per = if kind == HeadlineKind::MeanTrip { weight_served(study, plan) } else { 1.0 };
        let shown = |value: f64| if per > 0.0 { value / per } else { 0.0 };
        let detail = match (kind, weight_field) {
            (HeadlineKind::LongestTrip, _) => longest_trip(study, plan).unwrap_or_default(),
            (_, Some(field)) => format!(", weighted by {}", quoted(field)),
            (_, None) => String::new(),
        };
        Some(Self {
            kind,
            value: shown(plan.objective_value),
            bound: plan.objective_bound.map(shown),
            gap: plan.objective_gap(),
            total: study.points.iter().map(|point| point.weight()).sum(),
            detail,
            is_optimal: plan.status == Status::Optimal,
            serves_all: plan.served_demand >= plan.total_demand,
        })
    }

    /// A heading for the value.
    pub(super) fn name(&self) -> &'static str {
        match self.kind {
            HeadlineKind::WeightServed => "Weight served",
            HeadlineKind::MeanTrip => "Mean trip",
            HeadlineKind::LongestTrip => "Longest trip",
            HeadlineKind::Visits => "Expected visits",
        }
    }

    /// Whether the value is a distance, and so better when lower.
    pub(super) fn is_trip(&self) -> bool {
        matches!(self.kind, HeadlineKind::MeanTrip | HeadlineKind::LongestTrip)
    }

    /// The value or its bound as text. `trip` words a distance.
    pub(super) fn text(&self, value: f64, trip: &impl Fn(f64) -> String) -> String {
        if self.is_trip() { trip(value) } else { figure(value) }
    }

    /// What the facilities achieve, to follow "With 4 facilities, ".
    pub(super) fn result(&self, trip: &impl Fn(f64) -> String) -> String {
        let (value, detail, total) =
            (self.text(self.value, trip), &self.detail, figure(self.total));
        let share = percent(if self.total > 0.0 { self.value / self.total } else { 0.0 });
        match self.kind {
            HeadlineKind::WeightServed => format!("{value} of {total} ({share}) is served{detail}"),
            HeadlineKind::MeanTrip => format!("the mean trip is {value}{detail}"),
            HeadlineKind::LongestTrip => format!("the longest trip is {value}{detail}"),
            HeadlineKind::Visits => {
                format!("{value} of a possible {total} visits ({share}) are expected{detail}")
            }
        }
    }

    /// How good the plan is proven to be. `rival` is what it is compared with: `plan with 4
    /// facilities`.
    pub(super) fn proof(&self, rival: &str, trip: &impl Fn(f64) -> String) -> String {
        let as_much = if self.is_trip() && !self.serves_all { " that serves as much" } else { "" };
        let (better, past) = match self.kind {
            HeadlineKind::WeightServed => ("serves more weight", "serve more than"),
            HeadlineKind::MeanTrip => ("has a shorter mean trip", "have a mean trip under"),
            HeadlineKind::LongestTrip => {
                ("has a shorter longest trip", "have a longest trip under")
            }
            HeadlineKind::Visits => ("draws more visits", "draw more than"),
        };
        match self.bound.zip(self.gap) {
            _ if self.is_optimal => {
                format!("This is proven optimal: no {rival}{as_much} {better}.")
            }
            Some((bound, gap)) => format!(
                "No {rival}{as_much} can {past} {}, so this one is proven to be within {} of the \
                 best possible.",
                self.text(bound, trip),
                percent(gap)
            ),
            None => "No bound is known, so a better plan may exist.".into(),
        }
    }
}

fn weight_served(study: &Study, plan: &Plan) -> f64 {
    plan.allocations.iter().map(|share| weight_of(study, share)).sum()
}

/// The part of a point's weight that goes with a share of its demand.
pub(super) fn weight_of(study: &Study, share: &Allocation) -> f64 {
    let point = &study.points[share.point];
    point.weight() * if point.demand > 0.0 { share.demand / point.demand } else { 1.0 }
}

/// `, from "a" to "S1"`.
fn longest_trip(study: &Study, plan: &Plan) -> Option<String> {
    let with_demand = plan.allocations.iter().rev().filter(|share| share.demand > 0.0);
    let longest = with_demand.max_by(|a, b| a.distance.total_cmp(&b.distance))?;
    let site = &study.sites[plan.facilities[longest.facility].candidate];
    let id = || study.site_layer().id_text(site.feature).into_owned();
    let point = study.demand_layer.id_text(study.points[longest.point].feature);
    Some(format!(
        ", from point {} to facility {}",
        quoted(&point),
        quoted(&site_name(study, site).unwrap_or_else(id))
    ))
}

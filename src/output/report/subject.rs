//! What a report is about.

use std::path::Path;

use serde_json::{Map, Value};

use super::backdrop::Backdrop;
use super::sizes::Sizes;
use super::terms::Terms;
use super::units::DistanceFormat;
use crate::output::objective::Headline;
use crate::output::site_name;
use crate::output::summary::share_of;
use crate::output::unserved::{self, Unserved};
use crate::output::{FinishedRun, minutes};
use crate::plan::{Facility, Fewest, Plan, Status};
use crate::service::{ServiceFigures, ServiceStandard};
use crate::study::{Answer, Group, SiteFeature, Unit};

/// A plan, with all that the page says of it.
pub(super) struct Subject<'a> {
    pub(super) plan: &'a Plan,
    pub(super) purpose: Asked<'a>,
    /// What each plan of a sweep was allowed. Empty for any other question.
    pub(super) sizes: Sizes,
    pub(super) terms: Terms,
    /// Worst served first.
    pub(super) groups: Vec<Group>,
    pub(super) group_field: Option<&'a str>,
    /// Whether the search was stopped from outside.
    pub(super) stopped: bool,
    /// In the order of [`Plan::service`].
    pub(super) points: Vec<MapPoint>,
    /// In the order of [`Plan::facilities`].
    pub(super) sites: Vec<MapSite>,
    /// Whether every site that could serve more is already open.
    pub(super) out_of_candidates: bool,
    /// By plan, of a sweep or the only one. Empty where the objective is the demand served.
    pub(super) scores: Vec<Headline>,
    /// Such as `within 15 min on foot`; `None` if trips have no limit.
    pub(super) in_range: Option<String>,
    pub(super) is_straight: bool,
    /// Limits in minutes, each with the demand that is so near to a facility.
    pub(super) minutes: Vec<(f64, f64)>,
    /// Such as `on foot`, for trips along roads.
    pub(super) manner: Option<&'static str>,
    /// Without one, no position means anything.
    pub(super) has_map: bool,
    pub(super) backdrop: Backdrop,
    /// Whether positions are longitudes and latitudes.
    pub(super) geographic: bool,
    pub(super) units: DistanceFormat,
    pub(super) standard: Option<ServiceStandard>,
    /// The demand file's name.
    pub(super) source: String,
    pub(super) demand_field: Option<&'a str>,
    pub(super) settings: &'a Map<String, Value>,
    pub(super) command: &'a str,
    pub(super) warnings: &'a [String],
}

/// The question that the plan answers.
#[derive(Clone, Copy)]
pub(super) enum Asked<'a> {
    Solve,
    Evaluate,
    Target {
        share: f64,
        fewest: &'a Fewest,
    },
    /// Every plan of the sweep; the subject's is the last.
    Sweep(&'a [Plan]),
}

#[derive(Clone, Copy)]
pub(super) struct MapPoint {
    pub(super) position: [f64; 2],
    pub(super) demand: f64,
    pub(super) is_off_network: bool,
}

pub(super) struct MapSite {
    pub(super) id: String,
    pub(super) name: Option<String>,
    /// Its radius, if the map can show that as a circle.
    pub(super) circle: Option<f64>,
    pub(super) position: [f64; 2],
    pub(super) queue: Option<ServiceFigures>,
    /// The fewest that meet the standard if everyone goes to the nearest.
    pub(super) servers_needed: Option<u32>,
}

impl<'a> Subject<'a> {
    pub(super) fn of(outcome: &FinishedRun<'a>) -> Self {
        let (study, plan) = (outcome.study, outcome.plan);
        let (demand, sites) = (&study.demand_layer, study.site_layer());
        let roads = study.travel.roads.as_ref();
        let points = study.points.iter().enumerate().map(|(number, point)| MapPoint {
            position: demand.map_position(point.feature).unwrap_or_default(),
            demand: point.demand,
            is_off_network: study.is_off_network(number),
        });
        let is_straight = study.travel.is_straight();
        let has_circles =
            is_straight && matches!(study.radius.unit, Unit::Metres | Unit::Planar(None));
        let site = |facility: &Facility| {
            let site @ &SiteFeature { feature, .. } = &study.sites[facility.candidate];
            MapSite {
                id: sites.id_text(feature).into_owned(),
                name: site_name(study, site),
                circle: Some(study.radius_of(site))
                    .filter(|radius| has_circles && radius.is_finite()),
                position: sites.map_position(feature).unwrap_or_default(),
                queue: study.service_figures(facility),
                servers_needed: study.servers_needed(facility),
            }
        };
        let file = Path::new(demand.name()).file_name().unwrap_or_default();
        let units = DistanceFormat::of(study, plan.max_distance);
        let plans = outcome.sweep().unwrap_or(std::slice::from_ref(plan));
        let has_map = demand.has_geometry() && sites.has_geometry();
        Self {
            plan,
            purpose: match outcome.answer {
                None | Some(Answer::Solved(_)) => Asked::Solve,
                Some(Answer::Evaluated(_)) => Asked::Evaluate,
                Some(Answer::Target { share, fewest }) => Asked::Target { share: *share, fewest },
                Some(Answer::Sweep(plans)) => Asked::Sweep(plans),
            },
            sizes: Sizes::of(outcome),
            terms: Terms::of(outcome),
            groups: study.groups(plan),
            group_field: study.options.group_field.as_deref(),
            stopped: outcome.status() == Status::Interrupted,
            points: points.collect(),
            sites: plan.facilities.iter().map(site).collect(),
            out_of_candidates: match outcome.answer {
                Some(Answer::Evaluated(_)) => false,
                Some(Answer::Target { fewest, .. }) => plan.served_demand >= fewest.most_demand,
                _ => plan.facilities.len() == study.sites.len(),
            },
            scores: plans.iter().filter_map(|plan| Headline::of(study, plan)).collect(),
            in_range: study.in_range(|| units.within(study.radius.value)),
            is_straight,
            minutes: minutes::within(outcome),
            manner: roads.map(|roads| roads.manner()),
            has_map,
            backdrop: Backdrop::of(outcome),
            geographic: demand.crs().is_some(),
            units,
            standard: study.standard,
            source: file.to_string_lossy().into_owned(),
            demand_field: study.options.demand_field.as_deref(),
            settings: &outcome.settings.values,
            command: &outcome.settings.command_line,
            warnings: outcome.warnings,
        }
    }

    /// That of the subject's own plan.
    pub(super) fn score(&self) -> Option<&Headline> {
        self.scores.last()
    }

    pub(super) fn unserved(&self) -> impl Iterator<Item = Unserved> {
        unserved::by_point(
            self.plan,
            self.points.iter().map(|point| (point.demand, point.is_off_network)),
        )
    }

    pub(super) fn overloaded(&self) -> impl Iterator<Item = &Facility> {
        self.plan.facilities.iter().filter(|facility| facility.overloaded)
    }

    /// `amount` as a share of all demand.
    pub(super) fn share(&self, amount: f64) -> f64 {
        share_of(self.plan, amount)
    }
}

//! What a report is about.

use std::path::Path;

use serde_json::{Map, Value};

use super::units::DistanceFormat;
use crate::input::Layer;
use crate::output::Outcome;
use crate::output::summary::share_of;
use crate::output::unserved::{self, Unserved};
use crate::plan::{Facility, Fewest, Plan, Status};
use crate::service::{ServiceFigures, ServiceStandard};
use crate::study::Answer;

fn place(layer: &Layer, feature: usize) -> [f64; 2] {
    layer.map_position(feature).expect("only features with a place are planned")
}

/// A plan, with all that the page says of it.
pub(super) struct Subject<'a> {
    pub(super) plan: &'a Plan,
    pub(super) purpose: Purpose<'a>,
    /// Whether the search was stopped from outside.
    pub(super) stopped: bool,
    /// In the order of [`Plan::service`].
    pub(super) points: Vec<MapPoint>,
    /// In the order of [`Plan::facilities`].
    pub(super) sites: Vec<MapSite>,
    /// Whether every site that could serve more is already open.
    pub(super) out_of_candidates: bool,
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
pub(super) enum Purpose<'a> {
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
}

pub(super) struct MapSite {
    pub(super) id: String,
    pub(super) position: [f64; 2],
    pub(super) queue: Option<ServiceFigures>,
}

impl<'a> Subject<'a> {
    pub(super) fn of(outcome: &Outcome<'a>) -> Self {
        let (study, plan) = (outcome.study, outcome.plan);
        let (demand, sites) = (&study.demand_layer, study.site_layer());
        let points = study
            .points
            .iter()
            .map(|point| MapPoint { position: place(demand, point.feature), demand: point.demand });
        let site = |facility: &Facility| {
            let feature = study.sites[facility.candidate].feature;
            MapSite {
                id: sites.id_text(feature).into_owned(),
                position: place(sites, feature),
                queue: study.service_figures(facility),
            }
        };
        let file = Path::new(demand.name()).file_name().unwrap_or_default();
        Self {
            plan,
            purpose: match outcome.answer {
                None | Some(Answer::Solved(_)) => Purpose::Solve,
                Some(Answer::Evaluated(_)) => Purpose::Evaluate,
                Some(Answer::Target { share, fewest }) => Purpose::Target { share: *share, fewest },
                Some(Answer::Sweep(plans)) => Purpose::Sweep(plans),
            },
            stopped: outcome.status() == Status::Interrupted,
            points: points.collect(),
            sites: plan.facilities.iter().map(site).collect(),
            out_of_candidates: match outcome.answer {
                Some(Answer::Evaluated(_)) => false,
                Some(Answer::Target { fewest, .. }) => plan.served_demand >= fewest.most_demand,
                _ => plan.facilities.len() == study.sites.len(),
            },
            geographic: demand.crs().is_some(),
            units: DistanceFormat::of(study),
            standard: study.standard,
            source: file.to_string_lossy().into_owned(),
            demand_field: study.options.demand_field.as_deref(),
            settings: &outcome.settings.values,
            command: &outcome.settings.command_line,
            warnings: outcome.warnings,
        }
    }

    /// `within 5 km`.
    pub(super) fn in_range(&self) -> String {
        self.units.within(self.units.radius)
    }

    pub(super) fn longest_trip(&self) -> f64 {
        self.plan.facilities.iter().map(|facility| facility.max_distance).fold(0.0, f64::max)
    }

    pub(super) fn unserved(&self) -> impl Iterator<Item = Unserved> {
        unserved::by_point(self.plan, self.points.iter().map(|point| point.demand))
    }

    /// `amount` as a share of all demand.
    pub(super) fn share(&self, amount: f64) -> f64 {
        share_of(self.plan, amount)
    }
}

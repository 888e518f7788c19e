//! From files and options to a [`Scenario`], keeping the way back to the features it came from.

mod checks;
mod demand;
mod earlier_plan;
pub(crate) mod options;
pub(crate) mod quantity;
mod question;
mod radius;
mod range;
pub(crate) mod roads;
mod sites;
mod standard;
mod travel;
mod trips;
pub(crate) mod wording;

use std::path::Path;

pub(crate) use demand::DemandFeature;
pub(crate) use earlier_plan::FACILITY_RESULTS;
pub(crate) use options::{Options, optional_path, path};
pub(crate) use question::{Answer, Question};
pub(crate) use radius::{Radius, Unit};
pub(crate) use sites::SiteFeature;

use crate::error::{Result, invalid};
use crate::input::{Layer, Notes, Role, Source};
use crate::plan::Facility;
use crate::planner::{Candidate, DemandPoint, Scenario};
use crate::service::{ServiceFigures, ServiceStandard};
use options::Distance;
use sites::SiteReader;
use travel::TravelSource;

/// A scenario with the layers it was read from.
pub(crate) struct Study<'a> {
    pub(crate) options: &'a Options,
    pub(crate) demand_layer: Layer,
    /// The candidates or the given sites; without them, facilities stand on demand points.
    pub(crate) candidate_layer: Option<Layer>,
    /// The features that are not skipped, as a plan numbers them.
    pub(crate) points: Vec<DemandFeature>,
    /// The candidates, as a plan numbers them.
    pub(crate) sites: Vec<SiteFeature>,
    pub(crate) standard: Option<ServiceStandard>,
    pub(crate) radius: Radius,
    pub(crate) travel: TravelSource,
    scenario: Scenario,
}

impl<'a> Study<'a> {
    /// `site_file` holds the candidates, or the sites if the question is to evaluate them.
    pub(crate) fn read(
        options: &'a Options,
        site_file: Option<&Path>,
        question: &Question,
        notes: &mut Notes,
    ) -> Result<Self> {
        let standard = standard::from_options(options)?;
        let evaluating = *question == Question::Evaluate;
        let (demand_layer, candidate_layer) = read_layers(options, site_file, evaluating, notes)?;
        let points = demand::points(&demand_layer, options.demand_field.as_deref(), notes)?;

        let site_layer = candidate_layer.as_ref().unwrap_or(&demand_layer);
        let is_earlier_plan = evaluating && earlier_plan::is_facilities(site_layer);
        let required_field = (options.site.required_field.as_deref())
            .or_else(|| earlier_plan::required_field(site_layer).filter(|_| is_earlier_plan));
        let point_of = numbering(&demand_layer, points.iter().map(|point| point.feature));
        let mut sites = SiteReader::new(site_layer, options, standard, required_field, notes)?
            .read(|feature| candidate_layer.is_some() || point_of[feature].is_some())?;
        round_down_capacities(&mut sites, &points, options);
        if is_earlier_plan {
            earlier_plan::compare_capacities(site_layer, &sites, notes);
        }

        let (from, to) = ((&demand_layer, &points[..]), (site_layer, &sites[..]));
        let (radius, trips, travel) = travel::read(options, from, to, notes)?;

        let demand_point = |point: &DemandFeature| DemandPoint::new(point.position, point.demand);
        let mut scenario = Scenario::new(points.iter().map(demand_point).collect(), radius.value)
            .travel(trips)
            .split_demand(options.split_demand);
        if candidate_layer.is_some() || options.site.fields().next().is_some() {
            scenario = scenario.candidates(sites.iter().map(candidate).collect());
        } else if let Some(capacity) = sites.first().and_then(|site| site.capacity) {
            scenario = scenario.capacity(capacity);
        }

        let study = Self {
            options,
            demand_layer,
            candidate_layer,
            points,
            sites,
            standard,
            radius,
            travel,
            scenario,
        };
        question.check(&study)?;
        demand::warn_of_oversized(&study, notes);
        checks::run(&study, notes);
        Ok(study)
    }

    /// The layer that facilities stand on.
    pub(crate) fn site_layer(&self) -> &Layer {
        self.candidate_layer.as_ref().unwrap_or(&self.demand_layer)
    }

    /// What `--name-field` calls a site, if it has a name.
    pub(crate) fn site_name(&self, _site: &SiteFeature) -> Option<String> {
        // SCAFFOLD(tables)
        None
    }

    /// The radius for a sentence: in the user's own words, if they hold a unit.
    pub(crate) fn radius_as_typed(&self) -> String {
        let typed = &self.options.radius;
        if typed.value.has_unit() {
            typed.text.clone()
        } else {
            self.radius.unit.describe(self.radius.value)
        }
    }

    /// The site layer's fields that a facility inherits: all those of a candidate, less the
    /// results of an earlier plan. Of a demand point it takes only those that make it a site, so
    /// that the same options can evaluate the plan.
    pub(crate) fn inherits(&self, field: &str) -> bool {
        match &self.candidate_layer {
            Some(layer) => {
                !(FACILITY_RESULTS.contains(&field) && earlier_plan::is_facilities(layer))
            }
            None => {
                let find = |name| self.demand_layer.find_field(name);
                self.options.site.fields().any(|named| find(named) == find(field))
            }
        }
    }

    /// A facility's queue under its load, if there is a standard.
    pub(crate) fn service_figures(&self, facility: &Facility) -> Option<ServiceFigures> {
        let staffing = self.sites[facility.candidate].staffing?;
        let standard = self.standard?;
        Some(standard.figures(staffing.service_rate, staffing.servers, facility.served_demand))
    }
}

pub(crate) fn read_layers(
    options: &Options,
    site_file: Option<&Path>,
    evaluating: bool,
    notes: &mut Notes,
) -> Result<(Layer, Option<Layer>)> {
    let (input, site) = (&options.input, &options.site);
    if site_file.is_none() && (site.candidate_id_field.is_some() || site.candidate_crs.is_some()) {
        return Err(invalid!(
            "--candidate-id-field and --candidate-crs describe a layer of candidates; add \
             --candidates FILE, or use --id-field and --crs for the demand layer"
        ));
    }
    let source = Source {
        path: &options.demand,
        role: Role::Demand,
        planar: input.distance == Distance::Planar,
        layer: input.layer.as_deref(),
        encoding: input.encoding.as_deref(),
        nodata: input.nodata.as_deref(),
        crs: input.crs.as_deref(),
        id_field: input.id_field.as_deref(),
        x_field: input.x_field.as_deref(),
        y_field: input.y_field.as_deref(),
    };
    let demand = Layer::read(&source, notes)?;
    let read_sites = |path| {
        let source = Source {
            path,
            role: if evaluating { Role::Sites(&demand) } else { Role::Candidates(&demand) },
            layer: site.candidate_layer.as_deref(),
            nodata: None,
            crs: site.candidate_crs.as_deref(),
            id_field: site.candidate_id_field.as_deref(),
            ..source
        };
        Layer::read(&source, notes)
    };
    let sites = site_file.map(read_sites).transpose()?;
    Ok((demand, sites))
}

/// For each feature of a layer, its position among those that are `kept`.
fn numbering(layer: &Layer, kept: impl Iterator<Item = usize>) -> Vec<Option<u32>> {
    let mut numbers = vec![None; layer.len()];
    for (number, feature) in (0..).zip(kept) {
        numbers[feature] = Some(number);
    }
    numbers
}

/// Whole points of whole demand cannot use the fraction that a standard's formula leaves, and
/// "73,900 people" reads better than "73,900.4".
fn round_down_capacities(sites: &mut [SiteFeature], points: &[DemandFeature], options: &Options) {
    if options.split_demand || points.iter().any(|point| point.demand.fract() != 0.0) {
        return;
    }
    for site in sites.iter_mut().filter(|site| site.staffing.is_some()) {
        site.capacity = site.capacity.map(|limit| if limit < 1.0 { limit } else { limit.floor() });
    }
}

fn candidate(site: &SiteFeature) -> Candidate {
    let candidate = Candidate::new(site.position).required(site.required);
    site.capacity.map_or(candidate, |capacity| candidate.capacity(capacity))
}

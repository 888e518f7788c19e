//! From files and options to a [`Scenario`], keeping the way back to the features it came from.

pub(crate) mod budget;
mod checks;
mod cost_unit;
mod demand;
mod earlier_plan;
mod groups;
mod layers;
mod limits;
mod matrix;
mod nearest;
pub(crate) mod objective;
pub(crate) mod options;
pub(crate) mod quantity;
mod question;
mod radius;
pub(crate) mod roads;
pub(crate) mod rules;
mod sites;
mod standard;
mod straight;
mod travel;
pub(crate) mod wording;

use std::path::Path;

pub(crate) use demand::DemandFeature;
pub(crate) use earlier_plan::{FACILITY_RESULTS, KEPT_AS, RULE_RESULTS};
pub(crate) use groups::Group;
pub(crate) use layers::read_layers;
pub(crate) use limits::Limits;
pub(crate) use options::{Options, optional_path, path};
pub(crate) use question::{Answer, Question};
pub(crate) use radius::{StudyRadius, Unit, spaced};
pub(crate) use sites::SiteFeature;

use crate::error::Result;
use crate::input::{Field, Layer, Notes};
use crate::planner::{DemandPoint, Scenario};
use crate::service::ServiceStandard;
use groups::Grouping;
use layers::Layers;
use quantity::{Length, Typed};
use sites::{SiteFiles, Staff};
use travel::TravelSource;

/// A scenario with the layers it was read from.
pub(crate) struct Study<'a> {
    pub(crate) options: &'a Options,
    pub(crate) question: Question,
    pub(crate) demand_layer: Layer,
    /// The candidates or the given sites, and after them the existing ones; without any of them,
    /// facilities stand on demand points.
    pub(crate) candidate_layer: Option<Layer>,
    /// The features that are not skipped, as a plan numbers them.
    pub(crate) points: Vec<DemandFeature>,
    /// The candidates, as a plan numbers them.
    pub(crate) sites: Vec<SiteFeature>,
    pub(crate) standard: Option<ServiceStandard>,
    pub(crate) radius: StudyRadius,
    pub(crate) travel: TravelSource,
    /// The longest radius, as it was given.
    asked_radius: Option<Typed<Length>>,
    name_field: Option<Field>,
    grouping: Grouping,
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
        let layers = Layers::read(options, site_file, evaluating, notes)?;
        let points = demand::points(&layers.demand, options, notes)?;
        let grouping = Grouping::read(&layers.demand, &points, options.group_field.as_deref())?;
        let merged = layers.merge(options, notes)?;
        let files = SiteFiles { layers: &layers, merged: merged.as_ref() };
        let mut sites = sites::read(files, &points, options, standard, evaluating, notes)?;
        let asked_radius = sites::radii::assign(files, &mut sites, options, notes)?;
        let name_field = options.site.name_field.as_deref().map(|name| {
            files.require(name, "--name-field")?;
            files.layer().field(name, "--name-field")
        });
        let name_field = name_field.transpose()?;
        let (demand_layer, candidate_layer) =
            (layers.demand, merged.map(|merged| merged.layer).or(layers.sites));
        let site_layer = candidate_layer.as_ref().unwrap_or(&demand_layer);
        let rules = rules::read(options, standard, [&demand_layer, site_layer], notes)?;

        let (from, to) = ((&demand_layer, &points[..]), (site_layer, &sites[..]));
        let (radius, trips, travel) =
            travel::read(options, asked_radius.as_ref(), from, to, notes)?;
        if let Some(asked) = &asked_radius {
            let scale = radius.unit.count(asked.value.with_number(1.0), &demand_layer);
            let scale = scale.expect("the radius itself was brought to this unit");
            sites.iter_mut().filter_map(|site| site.radius.as_mut()).for_each(|own| *own *= scale);
        }
        let objective = objective::read(options, &radius, &demand_layer, notes)?;
        let scenario = scenario(&points, &sites, radius.value, candidate_layer.is_some(), options)
            .travel(trips)
            .objective(objective)
            .rules(rules);

        let study = Self {
            options,
            question: question.clone(),
            demand_layer,
            candidate_layer,
            points,
            sites,
            standard,
            radius,
            travel,
            asked_radius,
            name_field,
            grouping,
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
    pub(crate) fn site_name(&self, site: &SiteFeature) -> Option<String> {
        self.site_layer().text(self.name_field?, site.feature).map(String::from)
    }

    /// The field that weighs the points in the objective, if that is not their demand.
    pub(crate) fn weight_field(&self) -> Option<&str> {
        self.options.weight_field.as_deref()
    }

    /// Whether a field gives sites radii of their own.
    pub(crate) fn has_site_radii(&self) -> bool {
        self.options.site.radius_field.is_some()
    }

    /// In the unit of the plan's distances; infinite if there is none.
    pub(crate) fn radius_of(&self, site: &SiteFeature) -> f64 {
        site.radius.unwrap_or(self.radius.value)
    }

    /// Whether a facility takes over this field of the site layer.
    pub(crate) fn inherits(&self, field: &str) -> bool {
        layers::is_inherited(self.site_layer(), self.candidate_layer.is_none(), field, self.options)
    }
}

/// For each feature of a layer, its position among those that are `kept`.
fn numbering(layer: &Layer, kept: impl Iterator<Item = usize>) -> Vec<Option<u32>> {
    let mut numbers = vec![None; layer.len()];
    for (number, feature) in (0..).zip(kept) {
        numbers[feature] = Some(number);
    }
    numbers
}

fn scenario(
    points: &[DemandFeature],
    sites: &[SiteFeature],
    radius: f64,
    has_site_layer: bool,
    options: &Options,
) -> Scenario {
    let demand_point = |point: &DemandFeature| {
        DemandPoint::new(point.position, point.demand).weight(point.weight())
    };
    let scenario = Scenario::new(points.iter().map(demand_point).collect(), radius)
        .split_demand(options.split_demand);
    let has_fields = options.site_fields().next().is_some();
    let has_staff = sites.iter().any(|site| site.staff != Staff::Fixed(1));
    if has_site_layer || has_fields || has_staff || sites.len() != points.len() {
        return scenario.candidates(sites.iter().map(SiteFeature::candidate).collect());
    }
    // Sites that are just the points, and all alike, need no list of their own.
    match sites.first().and_then(|site| site.capacity) {
        Some(capacity) => scenario.capacity(capacity),
        None => scenario,
    }
}

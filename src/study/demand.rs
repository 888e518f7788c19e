//! The demand points: the features that have both a place and a demand.

use super::Study;
use super::options::{Area, Options};
use super::wording::figure;
use crate::error::{Result, invalid};
use crate::input::length::MILE;
use crate::input::{Layer, Notes, Tally, quoted};

/// A census table has hundreds of numeric fields; a notice names this many.
const FIELDS_LISTED: usize = 30;

/// Significant digits of an area. The rest is noise from reprojection, which would make a square
/// kilometre of 1,200 people hold 1,199.99998.
const AREA_DIGITS: usize = 6;

#[derive(Clone, Copy, Debug)]
pub(crate) struct DemandFeature {
    /// Its position in the demand layer.
    pub(crate) feature: usize,
    /// In the coordinates that travel is measured in.
    pub(super) position: [f64; 2],
    pub(crate) demand: f64,
    weight: f64,
}

impl DemandFeature {
    /// What it counts for in the objective.
    pub(crate) fn weight(&self) -> f64 {
        self.weight
    }
}

/// At least one. The layer itself warns of the features that are left out here.
pub(super) fn points(
    layer: &Layer,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<DemandFeature>> {
    let field = options.demand_field.as_deref().or(layer.default_demand_field());
    let mut demands = match field {
        Some(name) => layer.demand(layer.field(name, "--demand-field")?, notes)?,
        None if options.input.demand_per.is_some() => {
            return Err(invalid!("--demand-per needs --demand-field, to name the density"));
        }
        None => {
            notes.notices.push(unweighted(layer));
            vec![Some(1.0); layer.len()]
        }
    };
    if let Some(unit) = options.input.demand_per {
        multiply_by_area(&mut demands, layer, unit)?;
    }
    let point = |(feature, demand): (usize, Option<f64>)| {
        let (position, demand) = (layer.position(feature)?, demand?);
        Some(DemandFeature { feature, position, demand, weight: demand })
    };
    let mut points: Vec<_> = demands.into_iter().enumerate().filter_map(point).collect();
    // The demand's own field is a density if the demand is.
    let is_demand =
        |name: &&str| field.is_some_and(|own| layer.find_field(own) == layer.find_field(name));
    if let Some(name) = options.weight_field.as_deref().filter(|name| !is_demand(name)) {
        weigh(&mut points, layer, name, notes)?;
        if options.input.demand_per.is_some() {
            notes.notices.push(format!(
                "--demand-per multiplies only the demand by the area; {} counts as it is",
                quoted(name)
            ));
        }
    }
    let (file, field) = (layer.name(), field.unwrap_or_default());
    if points.iter().all(|point| point.demand == 0.0) {
        notes.warnings.push(format!(
            "{file}: {field:?} is 0 everywhere, so any plan is as good as any other; name \
             another field with --demand-field"
        ));
    }
    Ok(points)
}

/// An empty weight does not fall back on the demand, which may be on quite another scale.
fn weigh(points: &mut [DemandFeature], layer: &Layer, name: &str, notes: &mut Notes) -> Result<()> {
    let weights = layer.numbers(layer.field(name, "--weight-field")?, "a weight", notes)?;
    points.iter_mut().for_each(|point| point.weight = weights[point.feature].unwrap_or(0.0));
    let empty = points.iter().filter(|point| weights[point.feature].is_none());
    let empty = Tally::of(empty, |point| layer.example(point.feature));
    let (file, name) = (layer.name(), quoted(name));
    if points.iter().all(|point| point.weight == 0.0) {
        notes.warnings.push(format!(
            "{file}: {name} is 0 or empty everywhere, so any plan is as good as any other; name \
             another field with --weight-field"
        ));
    } else if empty.count > 0 {
        notes.warnings.push(format!(
            "{file}: {} no weight in {name}, which counts as 0 in the objective: {}",
            empty.counted("point has", "points have"),
            empty.examples()
        ));
    }
    Ok(())
}

/// Turns densities into amounts.
fn multiply_by_area(demands: &mut [Option<f64>], layer: &Layer, unit: Area) -> Result<()> {
    let square_metres = match unit {
        Area::Km2 => 1e6,
        Area::Ha => 1e4,
        Area::Mi2 => MILE * MILE,
    };
    for (feature, (demand, area)) in demands.iter_mut().zip(layer.areas()?).enumerate() {
        let Some(density) = demand.filter(|_| layer.position(feature).is_some()) else { continue };
        let Some(area) = area else {
            return Err(invalid!(
                "{}: --demand-per needs an area, and this is no polygon or grid cell; give \
                 polygons, a raster or grid codes, or a field of counts without --demand-per",
                layer.place(feature)
            ));
        };
        let rounded: f64 = format!("{area:.*e}", AREA_DIGITS - 1).parse().unwrap_or(area);
        *demand = Some(density * rounded / square_metres);
    }
    Ok(())
}

fn unweighted(layer: &Layer) -> String {
    let mut fields = layer.numeric_fields();
    if fields.len() > FIELDS_LISTED {
        fields.truncate(FIELDS_LISTED);
        fields.push("...");
    }
    if fields.is_empty() {
        return format!("each point counts 1; {} has no numeric field", layer.name());
    }
    format!(
        "each point counts 1; to weigh them, give --demand-field one of the numeric fields of {}: {}",
        layer.name(),
        fields.join(", ")
    )
}

pub(super) fn warn_of_oversized(study: &Study, notes: &mut Notes) {
    let capacities = study.sites.iter().map(|site| site.capacity.unwrap_or(f64::INFINITY));
    let largest = capacities.fold(0.0, f64::max);
    let oversized =
        Tally::of(study.points.iter().filter(|point| point.demand > largest), |point| {
            format!("{} ({})", study.demand_layer.id_text(point.feature), figure(point.demand))
        });
    if oversized.count == 0 || study.options.split_demand {
        return;
    }
    notes.warnings.push(format!(
        "{} too large for any facility, whose capacity is at most {}, and cannot be served: {}. \
         Use --split-demand to share such a point between facilities, or raise the capacity",
        oversized.counted("point is", "points are"),
        figure(largest),
        oversized.examples(),
    ));
}

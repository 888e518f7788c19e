//! The places where a facility may go, each with what it can take.

mod fields;
pub(super) mod radii;
mod reader;

pub(super) use self::fields::SiteFiles;
use self::reader::SiteReader;
use super::options::Options;
use super::{DemandFeature, earlier_plan};
use crate::error::{Result, invalid};
use crate::input::Notes;
use crate::service::{Rate, ServiceStandard};

/// A candidate, or a site given to be evaluated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SiteFeature {
    /// Its position in [`Study::site_layer`](super::Study::site_layer).
    pub(crate) feature: usize,
    /// In the coordinates that travel is measured in.
    pub(super) position: [f64; 2],
    pub(crate) required: bool,
    /// Present when a field gives sites their own: see [`Study::radius_of`](super::Study::radius_of).
    pub(super) radius: Option<f64>,
    /// The tighter of its plain limit and what the standard allows.
    pub(crate) capacity: Option<f64>,
    /// Present when there is a standard, unless the site has nobody to serve anyone.
    pub(crate) staffing: Option<Staffing>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Staffing {
    pub(crate) service_rate: Rate,
    pub(crate) servers: u32,
}

/// At least one: the candidates or given sites, or else the demand points, and the existing sites.
pub(super) fn read(
    files: SiteFiles,
    points: &[DemandFeature],
    options: &Options,
    standard: Option<ServiceStandard>,
    evaluating: bool,
    notes: &mut Notes,
) -> Result<Vec<SiteFeature>> {
    let (layers, candidates) = (files.layers, files.layers.candidates());
    let is_earlier_plan = evaluating && earlier_plan::is_facilities(candidates);
    let required_field = (options.site.required_field.as_deref())
        .or_else(|| earlier_plan::required_field(candidates).filter(|_| is_earlier_plan));

    let mut is_eligible = vec![layers.sites.is_some(); candidates.len()];
    if layers.sites.is_none() {
        let picked = match &layers.demand_site_filters[..] {
            [] => vec![true; candidates.len()],
            filters => candidates.meeting(filters, "--candidate-where", notes)?,
        };
        points.iter().for_each(|point| is_eligible[point.feature] = picked[point.feature]);
    }
    let mut sites = SiteReader::new(files, options, standard, required_field, notes)?
        .read(|feature| is_eligible.get(feature) == Some(&true), notes)?;
    if sites.is_empty() {
        return Err(invalid!(
            "{}: --candidate-where leaves only features that are skipped; pick others",
            candidates.name()
        ));
    }
    round_down_capacities(&mut sites, points, options);
    if is_earlier_plan {
        let own = sites.partition_point(|site| site.feature < candidates.len());
        earlier_plan::compare_capacities(candidates, &sites[..own], notes);
    }
    Ok(sites)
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

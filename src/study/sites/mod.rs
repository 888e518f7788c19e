//! The places where a facility may go, each with what it can take.

mod fields;
pub(super) mod radii;
mod reader;
mod staff;

pub(super) use self::fields::SiteFiles;
use self::reader::SiteReader;
pub(super) use self::staff::Staff;
use super::options::Options;
use super::{DemandFeature, earlier_plan};
use crate::error::{Result, invalid};
use crate::input::Notes;
use crate::planner::Candidate;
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
    /// Its plain limit on demand; infinite if it has none.
    limit: f64,
    /// The tighter of that and what the standard allows its largest staff.
    pub(crate) capacity: Option<f64>,
    pub(super) staff: Staff,
    /// Present when there is a standard, unless the site's servers are idle.
    service_rate: Option<Rate>,
    /// Without its servers.
    cost: f64,
}

impl SiteFeature {
    pub(super) fn candidate(&self) -> Candidate {
        let site = Candidate::new(self.position).required(self.required).cost(self.cost);
        let (site, capacity) = match (self.staff, self.service_rate) {
            (Staff::UpTo(most), Some(rate)) => {
                (site.staffed(rate, most), Some(self.limit).filter(|limit| limit.is_finite()))
            }
            (staff, _) => (site.servers(staff.most()), self.capacity),
        };
        let site = self.radius.map_or(site, |radius| site.radius(radius));
        capacity.map_or(site, |capacity| site.capacity(capacity))
    }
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
    let mut sites = SiteReader::new(files, options, standard, required_field, evaluating, notes)?
        .read(|feature| is_eligible.get(feature) == Some(&true), notes)?;
    if sites.is_empty() {
        return Err(invalid!(
            "{}: --candidate-where leaves only features that are skipped; pick others",
            candidates.name()
        ));
    }
    if standard.is_some() && is_whole(points, options) {
        sites.iter_mut().for_each(|site| site.capacity = site.capacity.map(rounded_down));
    }
    if is_earlier_plan {
        let own = sites.partition_point(|site| site.feature < candidates.len());
        earlier_plan::compare(candidates, &sites[..own], options, notes);
    }
    Ok(sites)
}

/// Whole points of whole demand cannot use the fraction that a standard's formula leaves, and
/// "73,900 people" reads better than "73,900.4".
pub(super) fn is_whole(points: &[DemandFeature], options: &Options) -> bool {
    !options.split_demand && points.iter().all(|point| point.demand.fract() == 0.0)
}

pub(super) fn rounded_down(capacity: f64) -> f64 {
    if capacity < 1.0 { capacity } else { capacity.floor() }
}

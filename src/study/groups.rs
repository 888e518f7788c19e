//! `--group-field`: what a plan does for each district or population group.

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::wording::figure;
use super::{DemandFeature, Study};
use crate::error::{Result, invalid};
use crate::input::{Layer, quoted};
use crate::plan::Plan;

/// Each has a row in the summary, which a later run must read whole to know the folder for its own.
const MAX_GROUPS: usize = 100_000;

/// The points that share a value of the field.
#[derive(Clone, Debug, Default)]
pub(crate) struct Group {
    /// With the type that it has in the input; null for the points whose field is empty.
    pub(crate) value: Value,
    /// The same as text.
    pub(crate) name: Option<String>,
    pub(crate) total_demand: f64,
    pub(crate) served_demand: f64,
    /// Travel per unit of served demand, if any is served.
    pub(crate) mean_distance: Option<f64>,
}

impl Group {
    /// The share of its demand that is served, if it has any.
    pub(crate) fn share(&self) -> Option<f64> {
        (self.total_demand > 0.0).then(|| self.served_demand / self.total_demand)
    }
}

/// The groups before any plan, in the order in which they first appear. Empty without the option.
#[derive(Default)]
pub(super) struct Grouping {
    groups: Vec<Group>,
    of_point: Vec<u32>,
}

impl Grouping {
    pub(super) fn read(
        layer: &Layer,
        points: &[DemandFeature],
        name: Option<&str>,
    ) -> Result<Self> {
        let Some(name) = name else { return Ok(Self::default()) };
        let field = layer.field(name, "--group-field")?;
        let value = |feature| {
            let (_, json) =
                layer.properties(feature).find(|(own, _)| layer.find_field(own) == Some(field))?;
            let value: Value = serde_json::from_str(&json).ok()?;
            // A whole number too long for an integer keeps its digits as text.
            Some(if value.is_f64() && !json.contains(['.', 'e', 'E']) {
                json.into()
            } else {
                value
            })
        };
        let (mut grouping, mut numbers) = (Self::default(), FxHashMap::default());
        for point in points {
            let groups = &mut grouping.groups;
            let text = layer.text(field, point.feature);
            let number = *numbers.entry(text).or_insert_with_key(|text| {
                let name = text.as_deref().map(str::to_owned);
                let value = name.as_ref().and_then(|_| value(point.feature)).unwrap_or_default();
                groups.push(Group { value, name, ..Group::default() });
                groups.len() - 1
            });
            if groups.len() > MAX_GROUPS {
                return Err(invalid!(
                    "{}: {} has more than {} values; give --group-field a field that many points \
                     share, such as their district",
                    layer.name(),
                    quoted(name),
                    figure(MAX_GROUPS as f64)
                ));
            }
            groups[number].total_demand += point.demand;
            grouping.of_point.push(number as u32);
        }
        Ok(grouping)
    }
}

impl Study<'_> {
    /// Worst served first: by the share served, then by the longer mean trip, then by size. Groups
    /// with no demand come last.
    pub(crate) fn groups(&self, plan: &Plan) -> Vec<Group> {
        let Grouping { groups, of_point } = &self.grouping;
        if groups.is_empty() {
            return Vec::new();
        }
        let (mut groups, mut travel) = (groups.clone(), vec![0.0; groups.len()]);
        for share in &plan.allocations {
            let number = of_point[share.point] as usize;
            groups[number].served_demand += share.demand;
            travel[number] += share.demand * share.distance;
        }
        for (group, travel) in groups.iter_mut().zip(travel) {
            group.mean_distance = (group.served_demand > 0.0).then(|| travel / group.served_demand);
            // The shares of split demand may add up to a hair more than their point.
            group.served_demand = group.served_demand.min(group.total_demand);
        }
        let share = |group: &Group| group.share().unwrap_or(f64::INFINITY);
        let trip = |group: &Group| group.mean_distance.unwrap_or(0.0);
        groups.sort_by(|a, b| {
            let by_share = share(a).total_cmp(&share(b));
            by_share
                .then(trip(b).total_cmp(&trip(a)))
                .then(b.total_demand.total_cmp(&a.total_demand))
        });
        groups
    }
}

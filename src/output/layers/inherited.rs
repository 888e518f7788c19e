//! The fields that an output feature takes over from its input feature.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::{demand, facilities};
use crate::input::Layer;
use crate::output::geojson::LAYER;
use crate::output::record::{FeatureSink, FieldValue};
use crate::study::wording::listed;
use crate::study::{FACILITY_RESULTS, KEPT_AS, RULE_RESULTS, Study};

/// A GeoPackage's own key. A layer with text or repeats in such a field cannot be saved as one.
const KEY: &str = "fid";

pub(super) struct Inherited<'a> {
    layer: &'a Layer,
    /// Fields that get another name, or are left out.
    exceptions: HashMap<&'a str, Option<String>>,
}

impl<'a> Inherited<'a> {
    /// `tag` is a field that the writer adds.
    pub(super) fn by_facilities(study: &'a Study, tag: Option<&'static str>) -> Self {
        let name_field = study.options.site.name_field.as_deref();
        let mut results = FACILITY_RESULTS.to_vec();
        if !study.has_rule_results() {
            results.retain(|result| !RULE_RESULTS.contains(result));
        }
        results.extend(tag.into_iter().chain(name_field.map(|_| facilities::NAME)));
        results.extend(study.has_site_radii().then_some(facilities::RADIUS));
        let is_the_name = |field: &str| {
            let is_name = |name: &str| name.trim().eq_ignore_ascii_case(facilities::NAME);
            is_name(field) && name_field.is_some_and(is_name)
        };
        Self::new(study.site_layer(), &results, |field| {
            study.inherits(field) && !is_the_name(field)
        })
    }

    pub(super) fn by_demand(study: &'a Study) -> Self {
        Self::new(&study.demand_layer, &demand::RESULTS, |_| true)
    }

    /// The first of `results` is the feature's id. Names are compared in any letter case, as a
    /// GeoPackage or a shapefile would.
    fn new(layer: &'a Layer, results: &[&str], wanted: impl Fn(&str) -> bool) -> Self {
        let repeats_id = |field| {
            field == results[0] && values(layer, field).all(|(at, value)| value == layer.id(at))
        };
        let is_unfit_key = |field: &str| {
            let keys = || values(layer, field).filter_map(|(_, value)| value.parse::<u32>().ok());
            field.eq_ignore_ascii_case(KEY) && keys().collect::<HashSet<_>>().len() < layer.len()
        };
        let mut taken: HashSet<String> = layer.field_names().map(str::to_lowercase).collect();
        let mut exceptions = HashMap::new();
        for field in layer.field_names() {
            if !wanted(field) || repeats_id(field) {
                exceptions.insert(field, None);
            } else if results.contains(&field.to_lowercase().as_str()) || is_unfit_key(field) {
                let mut name = format!("{KEPT_AS}{field}");
                while !taken.insert(name.to_lowercase()) {
                    name.insert_str(0, KEPT_AS);
                }
                exceptions.insert(field, Some(name));
            }
        }
        Self { layer, exceptions }
    }

    pub(super) fn copy(&self, from: usize, to: &mut dyn FeatureSink) {
        for (field, value) in self.layer.properties(from) {
            if let Some(name) = self.exceptions.get(field).map_or(Some(field), Option::as_deref) {
                to.set(name, FieldValue::Json(&value));
            }
        }
    }
}

/// Each feature that has the field, with its value as JSON.
fn values<'a>(layer: &'a Layer, field: &'a str) -> impl Iterator<Item = (usize, Cow<'a, str>)> {
    (0..layer.len()).filter_map(move |feature| {
        Some((feature, layer.properties(feature).find(|(name, _)| *name == field)?.1))
    })
}

/// Notices that name the input fields which the layers hold under another name.
pub(crate) fn renamed_fields(study: &Study, to_stdout: bool) -> Vec<String> {
    let tag = to_stdout.then_some(LAYER);
    let mut layers = vec![("facilities", Inherited::by_facilities(study, tag))];
    if !to_stdout {
        layers.push(("demand", Inherited::by_demand(study)));
    }
    let notice = |(output, inherited): (&str, Inherited)| {
        let renamed = inherited.layer.field_names().filter_map(|field| {
            Some(format!("{field:?} as {:?}", inherited.exceptions.get(field)?.as_ref()?))
        });
        let renamed: Vec<String> = renamed.collect();
        (!renamed.is_empty()).then(|| {
            format!(
                "{} has fields named like results or keys, so the {output} layer keeps {}",
                inherited.layer.name(),
                listed(&renamed)
            )
        })
    };
    layers.into_iter().filter_map(notice).collect()
}

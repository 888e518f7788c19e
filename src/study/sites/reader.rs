//! Each site's marks and limits, from its fields and the options.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::fields::{self, Column, Pace};
use super::{SiteFeature, SiteFiles, Staff};
use crate::error::{Result, invalid};
use crate::input::{Layer, Notes, Tally, quoted};
use crate::service::{Rate, ServiceStandard};
use crate::study::options::Options;
use crate::study::quantity::MAX_SERVERS;
use crate::study::rules;

/// Reads sites from the features of a layer, falling back on the options where a field is empty.
pub(super) struct SiteReader<'a> {
    layer: &'a Layer,
    options: &'a Options,
    standard: Option<ServiceStandard>,
    evaluating: bool,
    required: Vec<bool>,
    capacities: Column<f64>,
    paces: Column<Pace>,
    servers: Column<u32>,
    max_servers: Column<u32>,
    costs: Column<f64>,
    /// Several servers need a bisection, and most sites share their staffing with others.
    allowed: HashMap<(u64, u32), f64>,
}

impl<'a> SiteReader<'a> {
    pub(super) fn new(
        files: SiteFiles<'a>,
        options: &'a Options,
        standard: Option<ServiceStandard>,
        required_field: Option<&str>,
        evaluating: bool,
        notes: &mut Notes,
    ) -> Result<Self> {
        let (site, rules, candidates) = (&options.site, &options.rules, files.layers.candidates());
        let mut required = match required_field {
            Some(name) => candidates.flags(candidates.field(name, "--required-field")?)?,
            None => Vec::new(),
        };
        required.resize(files.layer().len(), false);
        for (layer, features) in files.existing() {
            // The layer has warned of a row with no place, which may be a footnote.
            for (own, &feature) in features.iter().enumerate() {
                required[feature] |= layer.position(own).is_some();
            }
        }
        Ok(Self {
            layer: files.layer(),
            options,
            standard,
            evaluating,
            required,
            capacities: files.column(
                &site.capacity_field,
                "--capacity-field",
                |layer, field| fields::capacities(layer, field, options, notes),
            )?,
            servers: files.column(&site.servers_field, "--servers-field", |layer, field| {
                fields::servers(layer, field, "--servers", notes)
            })?,
            max_servers: files.column(
                &rules.max_servers_field,
                "--max-servers-field",
                |layer, field| fields::max_servers(layer, field, notes),
            )?,
            costs: files.column(&rules.cost_field, "--cost-field", |layer, field| {
                fields::costs(layer, field, options, notes)
            })?,
            paces: files.column(
                &site.service_rate_field,
                "--service-rate-field",
                |layer, field| fields::paces(layer, field, options, notes),
            )?,
            allowed: HashMap::new(),
        })
    }

    /// The features that have a place and are either `eligible` or required.
    pub(super) fn read(
        mut self,
        eligible: impl Fn(usize) -> bool,
        notes: &mut Notes,
    ) -> Result<Vec<SiteFeature>> {
        let mut sites = Vec::new();
        for feature in 0..self.layer.len() {
            let required = self.required[feature];
            match self.layer.position(feature) {
                Some(position) if required || eligible(feature) => {
                    sites.push(self.site(feature, position)?);
                }
                None if required => {
                    return Err(invalid!(
                        "{}: this site is required but has no geometry; give it a place, or \
                         clear its mark",
                        self.layer.place(feature)
                    ));
                }
                _ => {}
            }
        }
        self.warn_of_unstaffed(&sites, notes);
        Ok(sites)
    }

    fn warn_of_unstaffed(&self, sites: &[SiteFeature], notes: &mut Notes) {
        let unstaffed =
            sites.iter().filter(|site| self.is_unstaffed(site.staff, site.service_rate));
        let unstaffed = Tally::of(unstaffed, |site| self.layer.example(site.feature));
        if unstaffed.count == 0 {
            return;
        }
        let (site, rules) = (&self.options.site, &self.options.rules);
        let fields = [&site.servers_field, &rules.max_servers_field, &site.service_rate_field];
        let fields = fields.into_iter().flatten();
        notes.warnings.push(format!(
            "{}: {} 0 in {}, and can serve no one: {}. If the figure is only unknown, empty it",
            self.layer.name(),
            unstaffed.counted("site has", "sites have"),
            fields.map(|name| quoted(name)).collect::<Vec<_>>().join(" or "),
            unstaffed.examples()
        ));
    }

    fn is_unstaffed(&self, staff: Staff, service_rate: Option<Rate>) -> bool {
        staff.most() == 0 || self.standard.is_some() && service_rate.is_none()
    }

    fn site(&mut self, feature: usize, position: [f64; 2]) -> Result<SiteFeature> {
        let plain = self.capacities.get(feature).or(self.options.service.capacity);
        let limit = plain.unwrap_or(f64::INFINITY);
        let staff = self.staff(feature);
        let service_rate = self.service_rate(feature, staff)?;
        let capacity = match self.standard.zip(service_rate) {
            _ if self.is_unstaffed(staff, service_rate) => Some(0.0),
            Some((standard, rate)) => {
                Some(limit.min(self.allowed(feature, standard, rate, staff)?))
            }
            None => plain,
        };
        let (required, cost) = (self.required[feature], self.cost(feature)?);
        Ok(SiteFeature {
            feature,
            position,
            required,
            radius: None,
            limit,
            capacity,
            staff,
            service_rate,
            cost,
        })
    }

    /// The demand that the standard allows a site with its largest staff.
    fn allowed(
        &mut self,
        feature: usize,
        standard: ServiceStandard,
        service_rate: Rate,
        staff: Staff,
    ) -> Result<f64> {
        let new = match self.allowed.entry((service_rate.hourly().to_bits(), staff.most())) {
            Entry::Occupied(known) => return Ok(*known.get()),
            Entry::Vacant(new) => new,
        };
        match standard.capacity(service_rate, staff.most()) {
            Ok(allowed) => Ok(*new.insert(allowed)),
            Err(error) if self.paces.get(feature).is_none() => Err(error),
            Err(error) => Err(invalid!("{}: {error}", self.layer.place(feature))),
        }
    }

    fn staff(&self, feature: usize) -> Staff {
        let (service, rules) = (&self.options.service, &self.options.rules);
        if let Some(own) = self.servers.get(feature) {
            return Staff::Fixed(own);
        } else if !rules::searches_staff(self.options) {
            return Staff::Fixed(service.servers.unwrap_or(1));
        }
        match self.max_servers.get(feature).or(rules.max_servers).unwrap_or(MAX_SERVERS) {
            0 => Staff::Fixed(0),
            // No number of idle servers serves anyone.
            _ if matches!(self.paces.get(feature), Some(Pace::Idle)) => Staff::Fixed(1),
            most => Staff::UpTo(most.min(rules.total_servers.unwrap_or(most))),
        }
    }

    fn service_rate(&self, feature: usize, staff: Staff) -> Result<Option<Rate>> {
        let common = self.options.service.service_rate.as_ref();
        match self.paces.get(feature).or(common.map(|rate| Pace::At(rate.value.rate()))) {
            Some(Pace::At(service_rate)) => Ok(Some(service_rate)),
            None if self.standard.is_some() && staff.most() > 0 => Err(invalid!(
                "{}: the service rate is empty; fill it in, or give --service-rate for such sites",
                self.layer.place(feature)
            )),
            _ => Ok(None),
        }
    }

    /// A site that is there already may cost nothing. A free candidate would draw every plan, so
    /// that must be said outright.
    fn cost(&self, feature: usize) -> Result<f64> {
        match (self.costs.get(feature), &self.options.rules.cost_field) {
            (None, Some(name)) if !self.required[feature] && !self.evaluating => Err(invalid!(
                "{}: {} is empty, and a new site needs a cost; fill it in (0 if it is free), or \
                 leave the site out with --candidate-where",
                self.layer.place(feature),
                quoted(name)
            )),
            (cost, _) => Ok(cost.unwrap_or(0.0)),
        }
    }
}

//! Each site's marks and limits, from its fields and the options.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::fields::{self, Column, Pace};
use super::{SiteFeature, SiteFiles, Staffing};
use crate::error::{Result, invalid};
use crate::input::{Layer, Notes, Tally, quoted};
use crate::service::ServiceStandard;
use crate::study::options::Options;
use crate::study::quantity::MAX_SERVERS;
use crate::study::wording::figure;

/// Reads sites from the features of a layer, falling back on the options where a field is empty.
pub(super) struct SiteReader<'a> {
    layer: &'a Layer,
    options: &'a Options,
    standard: Option<ServiceStandard>,
    required: Vec<bool>,
    capacities: Column<f64>,
    paces: Column<Pace>,
    servers: Column<f64>,
    /// Several servers need a bisection, and most sites share their staffing with others.
    allowed: HashMap<(u64, u32), f64>,
}

impl<'a> SiteReader<'a> {
    pub(super) fn new(
        files: SiteFiles<'a>,
        options: &'a Options,
        standard: Option<ServiceStandard>,
        required_field: Option<&str>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let (site, candidates) = (&options.site, files.layers.candidates());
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
        let mut numbers = |name, option, what| {
            files.column(name, option, |layer, field| layer.numbers(field, what, notes))
        };
        Ok(Self {
            layer: files.layer(),
            options,
            standard,
            required,
            capacities: numbers(&site.capacity_field, "--capacity-field", "capacity")?,
            servers: numbers(&site.servers_field, "--servers-field", "servers")?,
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
                    let (capacity, staffing) = self.limit(feature)?;
                    sites.push(SiteFeature {
                        feature,
                        position,
                        required,
                        radius: None,
                        capacity,
                        staffing,
                    });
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
            sites.iter().filter(|site| self.standard.is_some() && site.staffing.is_none());
        let unstaffed = Tally::of(unstaffed, |site| self.layer.example(site.feature));
        if unstaffed.count == 0 {
            return;
        }
        let site = &self.options.site;
        let fields = [&site.servers_field, &site.service_rate_field].into_iter().flatten();
        notes.warnings.push(format!(
            "{}: {} 0 in {}, and can serve no one: {}. If the figure is only unknown, empty it",
            self.layer.name(),
            unstaffed.counted("site has", "sites have"),
            fields.map(|name| quoted(name)).collect::<Vec<_>>().join(" or "),
            unstaffed.examples()
        ));
    }

    fn limit(&mut self, feature: usize) -> Result<(Option<f64>, Option<Staffing>)> {
        let plain = self.capacities.get(feature).or(self.options.service.capacity);
        let Some(standard) = self.standard else { return Ok((plain, None)) };
        let Some(staffing) = self.staffing(feature)? else { return Ok((Some(0.0), None)) };
        let Staffing { service_rate, servers } = staffing;
        let allowed = match self.allowed.entry((service_rate.hourly().to_bits(), servers)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                *new.insert(standard.capacity(service_rate, servers).map_err(|error| {
                    match self.paces.get(feature) {
                        Some(_) => invalid!("{}: {error}", self.layer.place(feature)),
                        None => error,
                    }
                })?)
            }
        };
        Ok((Some(plain.map_or(allowed, |plain| plain.min(allowed))), Some(staffing)))
    }

    /// `None` for a site with no servers, or with idle ones.
    fn staffing(&self, feature: usize) -> Result<Option<Staffing>> {
        let service = &self.options.service;
        let servers = self.servers.get(feature).unwrap_or(f64::from(service.servers));
        if servers.fract() != 0.0 || servers > f64::from(MAX_SERVERS) {
            return Err(invalid!(
                "{}: {:?} is {servers}; servers must be a whole number from 0 to {}, or empty \
                 for --servers to count",
                self.layer.place(feature),
                self.options.site.servers_field.as_deref().unwrap_or_default(),
                figure(f64::from(MAX_SERVERS))
            ));
        }
        let common = service.service_rate.as_ref().map(|rate| Pace::At(rate.value.rate()));
        match self.paces.get(feature).or(common) {
            _ if servers == 0.0 => Ok(None),
            Some(Pace::Idle) => Ok(None),
            Some(Pace::At(service_rate)) => {
                Ok(Some(Staffing { service_rate, servers: servers as u32 }))
            }
            None => Err(invalid!(
                "{}: the service rate is empty; fill it in, or give --service-rate for such sites",
                self.layer.place(feature)
            )),
        }
    }
}

//! The places where a facility may go, each with what it can take.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use super::options::Options;
use super::quantity::{self, Frequency, MAX_SERVERS};
use super::wording::figure;
use crate::error::{Result, invalid};
use crate::input::{Layer, Notes, quoted};
use crate::service::{Rate, ServiceStandard};

/// A candidate, or a site given to be evaluated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SiteFeature {
    /// Its position in [`Study::site_layer`](super::Study::site_layer).
    pub(crate) feature: usize,
    /// In the coordinates that travel is measured in.
    pub(super) position: [f64; 2],
    pub(crate) required: bool,
    /// The tighter of its plain limit and what the standard allows.
    pub(crate) capacity: Option<f64>,
    /// Present when there is a standard.
    pub(crate) staffing: Option<Staffing>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Staffing {
    pub(crate) service_rate: Rate,
    pub(crate) servers: u32,
}

/// Reads sites from the features of a layer, falling back on the options where a field is empty.
pub(super) struct SiteReader<'a> {
    layer: &'a Layer,
    options: &'a Options,
    standard: Option<ServiceStandard>,
    required: Vec<bool>,
    capacities: Vec<Option<f64>>,
    service_rates: Vec<Option<Rate>>,
    servers: Vec<Option<f64>>,
    /// Several servers need a bisection, and most sites share their staffing with others.
    allowed: HashMap<(u64, u32), f64>,
}

impl<'a> SiteReader<'a> {
    pub(super) fn new(
        layer: &'a Layer,
        options: &'a Options,
        standard: Option<ServiceStandard>,
        required_field: Option<&str>,
        notes: &mut Notes,
    ) -> Result<Self> {
        let mut numbers = |name: &Option<String>, option, what| match name {
            Some(name) => layer.numbers(layer.field(name, option)?, what, notes),
            None => Ok(Vec::new()),
        };
        Ok(Self {
            layer,
            options,
            standard,
            required: match required_field {
                Some(name) => layer.flags(layer.field(name, "--required-field")?)?,
                None => Vec::new(),
            },
            capacities: numbers(&options.site.capacity_field, "--capacity-field", "capacity")?,
            servers: numbers(&options.site.servers_field, "--servers-field", "servers")?,
            service_rates: service_rates(layer, options, notes)?,
            allowed: HashMap::new(),
        })
    }

    /// The features that have a place and are either `eligible` or required.
    pub(super) fn read(mut self, eligible: impl Fn(usize) -> bool) -> Result<Vec<SiteFeature>> {
        let mut sites = Vec::new();
        for feature in 0..self.layer.len() {
            let required = self.required.get(feature) == Some(&true);
            match self.layer.position(feature) {
                Some(position) if required || eligible(feature) => {
                    let (capacity, staffing) = self.limit(feature)?;
                    sites.push(SiteFeature { feature, position, required, capacity, staffing });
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
        Ok(sites)
    }

    fn limit(&mut self, feature: usize) -> Result<(Option<f64>, Option<Staffing>)> {
        let plain = cell(&self.capacities, feature).or(self.options.service.capacity);
        let Some(standard) = self.standard else { return Ok((plain, None)) };
        let staffing = self.staffing(feature)?;
        let Staffing { service_rate, servers } = staffing;
        let allowed = match self.allowed.entry((service_rate.hourly().to_bits(), servers)) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => *new.insert(standard.capacity(service_rate, servers).map_err(
                |error| match cell(&self.service_rates, feature) {
                    Some(_) => invalid!("{}: {error}", self.layer.place(feature)),
                    None => error,
                },
            )?),
        };
        Ok((Some(plain.map_or(allowed, |plain| plain.min(allowed))), Some(staffing)))
    }

    fn staffing(&self, feature: usize) -> Result<Staffing> {
        let service = &self.options.service;
        let common_rate = service.service_rate.as_ref().map(|rate| rate.value.rate());
        let Some(service_rate) = cell(&self.service_rates, feature).or(common_rate) else {
            return Err(invalid!(
                "{}: the service rate is empty; fill it in, or give --service-rate for such sites",
                self.layer.place(feature)
            ));
        };
        let servers = cell(&self.servers, feature).unwrap_or(f64::from(service.servers));
        if servers.fract() != 0.0 || !(1.0..=f64::from(MAX_SERVERS)).contains(&servers) {
            return Err(invalid!(
                "{}: {:?} is {servers}; servers must be a whole number from 1 to {}, or empty \
                 for --servers to count",
                self.layer.place(feature),
                self.options.site.servers_field.as_deref().unwrap_or_default(),
                figure(f64::from(MAX_SERVERS))
            ));
        }
        Ok(Staffing { service_rate, servers: servers as u32 })
    }
}

/// A column whose field was not named is empty.
fn cell<T: Copy>(column: &[Option<T>], feature: usize) -> Option<T> {
    column.get(feature).copied().flatten()
}

/// The field holds either rates with their units, or numbers in a unit that the options give.
fn service_rates(layer: &Layer, options: &Options, notes: &mut Notes) -> Result<Vec<Option<Rate>>> {
    let Some(name) = &options.site.service_rate_field else { return Ok(Vec::new()) };
    let field = layer.field(name, "--service-rate-field")?;
    let common_unit = options.service.service_rate.as_ref().map(|rate| rate.value.period);
    let unit = options.site.service_rate_unit.or(common_unit);
    let text = |feature| layer.text(field, feature);
    let has_units = (0..layer.len()).filter_map(text).any(|text| text.contains('/'));
    let numbers =
        if has_units { Vec::new() } else { layer.numbers(field, "service rate", notes)? };

    let rate = |feature| {
        let Some(text) = text(feature) else { return Ok(None) };
        let number = if has_units { text.parse().ok() } else { cell(&numbers, feature) };
        let frequency = match (number, unit) {
            (Some(count), Some(unit)) => Frequency::new(count, unit),
            (Some(_), None) => Err("say what it counts in with --service-rate-unit min, h or \
                                    day, or write the rates like 4/h"
                .into()),
            (None, _) if has_units => quantity::frequency(&text).map(|typed| typed.value),
            (None, _) => return Ok(None),
        };
        match frequency {
            Ok(frequency) => Ok(Some(frequency.rate())),
            Err(remedy) => {
                Err(invalid!("{}: {name:?} is {}; {remedy}", layer.place(feature), quoted(&text)))
            }
        }
    };
    (0..layer.len()).map(rate).collect()
}

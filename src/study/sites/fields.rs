//! What the fields of the sites say, in whichever of their files a field is.

use crate::error::{Result, invalid};
use crate::input::{Field, Layer, Merged, Notes, quoted};
use crate::service::Rate;
use crate::study::layers::Layers;
use crate::study::options::Options;
use crate::study::quantity::{self, Frequency, MAX_SERVERS};
use crate::study::wording::figure;
use crate::study::{earlier_plan, rules};

/// A value for each feature of the site layer. It is empty if no option names its field.
pub(super) struct Column<T>(Vec<Option<T>>);

impl<T: Copy> Column<T> {
    pub(super) fn get(&self, feature: usize) -> Option<T> {
        self.0.get(feature).copied().flatten()
    }
}

/// The files of sites, with the way from their features to those of the one site layer.
#[derive(Clone, Copy)]
pub(in crate::study) struct SiteFiles<'a> {
    pub(in crate::study) layers: &'a Layers<'a>,
    pub(in crate::study) merged: Option<&'a Merged>,
}

impl<'a> SiteFiles<'a> {
    pub(in crate::study) fn layer(self) -> &'a Layer {
        self.merged.map_or(self.layers.candidates(), |merged| &merged.layer)
    }

    /// Each file of existing sites, with the features of the site layer that its own became.
    pub(super) fn existing(self) -> impl Iterator<Item = (&'a Layer, &'a Vec<usize>)> {
        self.layers.existing.iter().zip(self.merged.into_iter().flat_map(|merged| &merged.features))
    }

    /// Fails unless one of the files has the field that `option` names.
    pub(in crate::study) fn require(self, name: &str, option: &str) -> Result<()> {
        let Layers { sites, existing, demand, .. } = self.layers;
        if !self.layers.candidates().has_field(name)
            && !existing.iter().any(|layer| layer.has_field(name))
        {
            sites.as_ref().or(existing.first()).unwrap_or(demand).field(name, option)?;
        }
        Ok(())
    }

    /// Reads a field from each file that has it. Each is read alone, as each may write its numbers
    /// its own way. For a site that is in two files, the existing site's value counts.
    pub(super) fn column<T: Copy>(
        self,
        name: &Option<String>,
        option: &str,
        mut read: impl FnMut(&Layer, Field) -> Result<Vec<Option<T>>>,
    ) -> Result<Column<T>> {
        let Some(name) = name else { return Ok(Column(Vec::new())) };
        self.require(name, option)?;
        let mut values_of = |layer: &Layer| match layer.has_field(name) {
            true => read(layer, layer.field(name, option)?),
            false => Ok(Vec::new()),
        };
        let mut column = values_of(self.layers.candidates())?;
        column.resize(self.layer().len(), None);
        for (layer, features) in self.existing() {
            for (value, &feature) in values_of(layer)?.into_iter().zip(features) {
                column[feature] = value.or(column[feature]);
            }
        }
        Ok(Column(column))
    }
}

pub(super) fn capacities(
    layer: &Layer,
    field: Field,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Option<f64>>> {
    let read = |field, notes: &mut Notes| layer.numbers(field, "capacity", notes);
    // An earlier plan's capacity is that of its staff, and no limit on another staff.
    match rules::searches_staff(options) {
        true => earlier_plan::as_input(layer, field, notes, read),
        false => read(field, notes),
    }
}

pub(super) fn costs(
    layer: &Layer,
    field: Field,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Option<f64>>> {
    earlier_plan::warn_of_servers_in_cost(layer, field, options, notes);
    earlier_plan::as_input(layer, field, notes, |field, notes| {
        layer.numbers(field, "a cost", notes)
    })
}

pub(super) fn max_servers(
    layer: &Layer,
    field: Field,
    notes: &mut Notes,
) -> Result<Vec<Option<u32>>> {
    let read = |field, notes: &mut Notes| servers(layer, field, "--max-servers", notes);
    earlier_plan::as_input(layer, field, notes, read)
}

/// Numbers of servers. `fallback` is the option that counts where the field is empty.
pub(super) fn servers(
    layer: &Layer,
    field: Field,
    fallback: &str,
    notes: &mut Notes,
) -> Result<Vec<Option<u32>>> {
    let whole = |(feature, number): (usize, Option<f64>)| match number {
        // A row with no place is skipped, and may be a total or a footnote.
        _ if layer.position(feature).is_none() => Ok(None),
        Some(servers) if servers.fract() != 0.0 || servers > f64::from(MAX_SERVERS) => {
            Err(invalid!(
                "{} is {servers}; servers must be a whole number from 0 to {}, or empty for {fallback} \
             to count",
                layer.place_of(field, feature),
                figure(f64::from(MAX_SERVERS))
            ))
        }
        _ => Ok(number.map(|servers| servers as u32)),
    };
    layer.numbers(field, "servers", notes)?.into_iter().enumerate().map(whole).collect()
}

/// How fast one of a site's servers works.
#[derive(Clone, Copy)]
pub(super) enum Pace {
    Idle,
    At(Rate),
}

/// The field holds either rates with their units, or numbers in a unit that the options give.
pub(super) fn paces(
    layer: &Layer,
    field: Field,
    options: &Options,
    notes: &mut Notes,
) -> Result<Vec<Option<Pace>>> {
    let common_unit = options.service.service_rate.as_ref().map(|rate| rate.value.period);
    let unit = options.site.service_rate_unit.or(common_unit);
    let text = |feature| layer.text(field, feature).filter(|text| !layer.is_missing(text));
    let has_units = (0..layer.len()).filter_map(text).any(|text| text.contains('/'));
    let numbers =
        if has_units { Vec::new() } else { layer.numbers(field, "service rate", notes)? };

    let pace = |feature: usize| {
        let Some(text) = text(feature) else { return Ok(None) };
        let number = if has_units { text.parse().ok() } else { numbers[feature] };
        if text.split('/').next().is_some_and(|count| count.trim().parse() == Ok(0.0)) {
            return Ok(Some(Pace::Idle));
        }
        let frequency = match (number, unit) {
            (Some(count), Some(unit)) => Frequency::new(count, unit),
            (Some(_), None) => Err("say what it counts in with --service-rate-unit min, h or \
                                    day, or write the rates like 4/h"
                .into()),
            (None, _) if has_units => quantity::frequency(&text).map(|typed| typed.value),
            (None, _) => return Ok(None),
        };
        frequency.map(|frequency| Some(Pace::At(frequency.rate()))).map_err(|remedy| {
            invalid!("{} is {}; {remedy}", layer.place_of(field, feature), quoted(&text))
        })
    };
    (0..layer.len()).map(pace).collect()
}

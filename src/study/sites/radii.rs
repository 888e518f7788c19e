//! `--radius-field`: each site's own radius.

use std::mem::discriminant;

use super::{SiteFeature, SiteFiles};
use crate::error::{Result, invalid};
use crate::input::{Field, Layer, Notes, quoted};
use crate::study::objective;
use crate::study::options::{Distance, Options};
use crate::study::quantity::{self, Length, Typed};
use crate::study::wording::figure;

/// Gives each site its radius, as a number of the same kind as the longest, which is returned.
/// Without the field, that is just `-r`. A site with no limit has an infinite one.
pub(in crate::study) fn assign(
    files: SiteFiles,
    sites: &mut [SiteFeature],
    options: &Options,
    notes: &mut Notes,
) -> Result<Option<Typed<Length>>> {
    let Some(name) = &options.site.radius_field else { return Ok(options.radius.clone()) };
    let unit = bare_unit(name, options, notes);
    let own = files.column(&options.site.radius_field, "--radius-field", |layer, field| {
        lengths(layer, field, unit, notes)
    })?;
    let settled = |length| match length {
        Length::Bare(metres) if is_on_ground(options) => Length::Metres(metres),
        other => other,
    };

    let (layer, mut longest) = (files.layer(), None::<Length>);
    let common = options.radius.as_ref().map(|typed| settled(typed.value));
    for site in sites.iter_mut() {
        let Some(length) = own.get(site.feature).map(settled).or(common) else {
            if objective::needs_radius(options) {
                return Err(invalid!(
                    "{}: {} is empty; fill it in, or give --radius for such sites",
                    layer.place(site.feature),
                    quoted(name)
                ));
            }
            site.radius = Some(f64::INFINITY);
            continue;
        };
        if let Some(other) =
            common.or(longest).filter(|other| discriminant(other) != discriminant(&length))
        {
            return Err(invalid!(
                "{}: {} is {}, but {} is {}; write all radii in one way",
                layer.place(site.feature),
                quoted(name),
                kind(length),
                if common.is_some() { "--radius" } else { "that of an earlier site" },
                kind(other)
            ));
        }
        site.radius = Some(length.number());
        longest = longest.filter(|longest| longest.number() >= length.number()).or(Some(length));
    }
    let is_unlimited = sites.iter().any(|site| site.radius == Some(f64::INFINITY));
    Ok(longest.map(|longest| {
        let length = if is_unlimited { longest.with_number(f64::INFINITY) } else { longest };
        Typed::new(length, &in_words(longest, options))
    }))
}

/// A radius in the unit of `-r`, which the report follows.
fn in_words(length: Length, options: &Options) -> String {
    let typed = options.radius.as_ref().filter(|typed| typed.value.has_unit());
    let word = match (typed, length) {
        (Some(typed), _) => unit_word(typed),
        (None, Length::Metres(_)) => "km",
        (None, Length::Minutes(_)) => "min",
        (None, Length::Bare(_)) => "",
    };
    format!("{}{word}", figure(length.number() / one(word).map_or(1.0, Length::number)))
}

fn unit_word(radius: &Typed<Length>) -> &str {
    radius.text.trim_start_matches(|c: char| c.is_ascii_digit() || "+-.eE ".contains(c))
}

/// One of a unit, if the word is one.
fn one(word: &str) -> Option<Length> {
    quantity::length(&format!("1 {word}")).ok().map(|typed| typed.value)
}

/// There a bare number is metres, and may stand beside other lengths.
fn is_on_ground(options: &Options) -> bool {
    options.input.matrix.is_none() && options.input.distance == Distance::Ground
}

fn kind(length: Length) -> &'static str {
    match length {
        Length::Metres(_) => "a length",
        Length::Minutes(_) => "a time",
        Length::Bare(_) => "a bare number",
    }
}

/// One of what a bare number in the field counts: the unit of `-r`, or else of the field's name.
fn bare_unit(name: &str, options: &Options, notes: &mut Notes) -> Length {
    let mut words = name.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let word = words.next_back();
    // "min" is a minimum as often as minutes, and straight lines have no times.
    let has_times = options.input.matrix.is_some() || options.road.roads.is_some();
    let fits = |unit: &Length| has_times || matches!(unit, Length::Metres(_));
    let named = word.and_then(|word| Some((word, one(word).filter(fits)?)));
    let Some(radius) = &options.radius else {
        if let Some((word, _)) = named {
            notes.notices.push(format!("bare numbers in {} are taken as {word}", quoted(name)));
        }
        return named.map_or(Length::Bare(1.0), |(_, unit)| unit);
    };
    let unit = one(unit_word(radius)).unwrap_or(Length::Bare(1.0));
    let is_other = |named: Length| match unit {
        Length::Bare(_) => is_on_ground(options) && named != Length::Metres(1.0),
        _ => named != unit,
    };
    if let Some((word, _)) = named.filter(|&(_, named)| is_other(named)) {
        notes.warnings.push(format!(
            "bare numbers in {} count in the unit of --radius {}, though the name says {word}; \
             give the radius in {word} too",
            quoted(name),
            radius.text
        ));
    }
    unit
}

/// The field holds lengths or times with their units, bare numbers, or both.
fn lengths(
    layer: &Layer,
    field: Field,
    unit: Length,
    notes: &mut Notes,
) -> Result<Vec<Option<Length>>> {
    let text = |feature| layer.text(field, feature).filter(|text| !layer.is_missing(text));
    let in_unit = |number: f64| unit.with_number(number * unit.number());
    if !(0..layer.len()).filter_map(text).any(|text| text.ends_with(char::is_alphabetic)) {
        let numbers = layer.numbers(field, "a radius", notes)?;
        return Ok(numbers.into_iter().map(|number| number.map(in_unit)).collect());
    }
    let length = |feature| {
        let Some(text) = text(feature) else { return Ok(None) };
        // "1,5 km" has one reading, and "1,500 m" has two.
        let decimals = text
            .split_once(',')
            .map(|(_, rest)| rest.bytes().take_while(u8::is_ascii_digit).count());
        let spelt = if decimals == Some(3) { text.to_string() } else { text.replacen(',', ".", 1) };
        match quantity::length(&spelt).map(|typed| typed.value) {
            Ok(Length::Bare(number)) => Ok(Some(in_unit(number))),
            Ok(length) => Ok(Some(length)),
            Err(remedy) => {
                Err(invalid!("{} is {}; {remedy}", layer.place_of(field, feature), quoted(&text)))
            }
        }
    };
    (0..layer.len()).map(length).collect()
}

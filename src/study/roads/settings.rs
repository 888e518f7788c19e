//! The road options, checked and with their defaults.

use crate::error::{Result, invalid};
use crate::roads::{Direction, Measure, Mode};
use crate::study::options::{Distance, RoadOptions};
use crate::study::quantity::Length;
use crate::study::{Options, Unit};

/// In metres.
const MAX_SNAP: f64 = 500.0;

#[derive(Clone, Copy)]
pub(super) struct Settings<'a> {
    pub(super) options: &'a Options,
    pub(super) measure: Measure,
    /// In that measure.
    pub(super) radius: Option<f64>,
    pub(super) direction: Direction,
    pub(super) max_snap: f64,
}

impl<'a> Settings<'a> {
    /// `radius` is the longest that any site has.
    pub(super) fn new(options: &'a Options, radius: Option<Length>) -> Self {
        let mut settings = Self {
            options,
            measure: Measure::Metres,
            radius: radius.map(Length::number).filter(|radius| radius.is_finite()),
            direction: options.road.direction.unwrap_or_default(),
            max_snap: options.road.max_snap.as_ref().map_or(MAX_SNAP, |metres| metres.value),
        };
        let is_time = |length| matches!(length, Length::Minutes(_));
        if radius.map_or(settings.has_speeds(), is_time) {
            settings.measure = Measure::Minutes;
        }
        settings
    }

    pub(super) fn unit(&self) -> Unit {
        if self.measure == Measure::Minutes { Unit::Minutes } else { Unit::Metres }
    }

    /// In km/h.
    pub(super) fn speed(&self) -> Option<f64> {
        self.options.road.speed.as_ref().map(|speed| speed.value)
    }

    pub(super) fn has_speeds(&self) -> bool {
        let road = &self.options.road;
        road.mode.is_some() || road.speed.is_some() || road.speed_field.is_some()
    }

    pub(super) fn manner(&self) -> &'static str {
        self.options.road.mode.map_or("by road", Mode::manner)
    }
}

/// The first option given that only a line layer has a use for.
pub(super) fn layer_option(road: &RoadOptions) -> Option<&'static str> {
    first_given([
        ("--speed-field", road.speed_field.is_some()),
        ("--oneway-field", road.oneway_field.is_some()),
        ("--roads-crs", road.roads_crs.is_some()),
        ("--roads-layer", road.roads_layer.is_some()),
    ])
}

fn first_given<const N: usize>(options: [(&'static str, bool); N]) -> Option<&'static str> {
    options.into_iter().find(|option| option.1).map(|option| option.0)
}

/// Refuses road options that do not go with the others.
pub(in crate::study) fn check(options: &Options) -> Result<()> {
    let road = &options.road;
    if road.roads.is_none() {
        let given = first_given([
            ("--mode", road.mode.is_some()),
            ("--speed", road.speed.is_some()),
            ("--direction", road.direction.is_some()),
            ("--max-snap", road.max_snap.is_some()),
            ("--routes", road.routes),
            ("--areas", road.areas),
        ]);
        return given.or(layer_option(road)).map_or(Ok(()), |option| {
            Err(invalid!(
                "{option} is about travel along roads; add --roads with an OpenStreetMap extract \
                 or a line layer, or leave {option} out"
            ))
        });
    }
    if options.input.matrix.is_some() {
        return Err(invalid!("--roads and --matrix both say how long trips are; give one of them"));
    }
    if options.input.distance == Distance::Planar {
        return Err(invalid!(
            "--distance planar is for straight lines, and --roads are measured on the ground; \
             leave --distance out, and name any CRS that a file lacks with --crs or --roads-crs"
        ));
    }
    Ok(())
}

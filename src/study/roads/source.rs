//! The file of `--roads`, whichever kind it is, as the ways near a study's places.

use std::path::Path;

use super::settings::{Settings, layer_option};
use crate::error::{Error, Result, invalid};
use crate::input::lines::Lines;
use crate::input::{Notes, Role, Source};
use crate::roads::layer::{self, Fields, Gap, Speeds};
use crate::roads::osm::{self, Profile};
use crate::roads::{Extent, Measure, Mode, Position, Region, Ways};
use crate::study::Unit;

/// What is known of the roads' file besides its ways.
pub(super) struct RoadSource {
    pub(super) file: String,
    /// The name of a line layer's CRS.
    crs: Option<String>,
    pub(super) extent: Extent,
    pub(super) region: Region,
    pub(super) gaps: Vec<Gap>,
}

/// `longest` is the longest trip of interest, in the settings' measure.
pub(super) fn read(
    path: &Path,
    settings: &Settings,
    places: &[Position],
    longest: Option<f64>,
    notes: &mut Notes,
) -> Result<(Ways, RoadSource)> {
    let (file, road) = (path.display().to_string(), &settings.options.road);
    let region = |top_speed| {
        let reach = longest.map(|cost| settings.measure.farthest(cost, top_speed));
        Region::around(places, reach, settings.max_snap)
    };
    let (ways, region, crs, gaps) = if let Some(format) = osm::format(path)? {
        let profile = profile(&file, settings)?;
        let region = region(profile.top_speed());
        (osm::read(path, format, profile, &region, notes)?, region, None, Vec::new())
    } else {
        let named = [&road.speed_field, &road.oneway_field];
        let named: Vec<&str> = named.into_iter().filter_map(Option::as_deref).collect();
        let source = Source {
            fields: &named,
            layer: road.roads_layer.as_deref(),
            encoding: settings.options.input.encoding.as_deref(),
            crs: road.roads_crs.as_deref(),
            ..Source::new(path, Role::Roads)
        };
        let lines = Lines::read(&source, notes)?;
        if settings.measure == Measure::Minutes && !settings.has_speeds() {
            return Err(invalid!(
                "the radius is a travel time, but nothing says how fast the lines of {file} are; \
                 add --mode, --speed or --speed-field, or give a length such as 2km"
            ));
        }
        let fields = Fields {
            speed_field: road.speed_field.as_deref(),
            oneway_field: road.oneway_field.as_deref(),
            speed: settings.speed().or(road.mode.map(Mode::usual_speed)),
        };
        let speeds = Speeds::read(&lines, &fields, notes)?;
        let (region, crs) = (region(speeds.top()), lines.crs.clone());
        let (ways, gaps) = layer::ways(lines, speeds, &region);
        (ways, region, Some(crs), gaps)
    };
    let source = RoadSource { file, crs, extent: ways.extent, region, gaps };
    if ways.is_empty() {
        return Err(source.elsewhere(places).unwrap_or_else(|| source.unusable(settings)));
    }
    Ok((ways, source))
}

fn profile(file: &str, settings: &Settings) -> Result<Profile> {
    let road = &settings.options.road;
    if let Some(option) = layer_option(road) {
        return Err(invalid!(
            "{option} describes a line layer, but {file} is an OpenStreetMap extract, whose tags \
             tell all that; leave {option} out"
        ));
    }
    let mode = road.mode.ok_or_else(|| {
        invalid!(
            "{file} is an OpenStreetMap extract, whose ways differ in who may use them; add \
             --mode walk, --mode bike or --mode drive"
        )
    })?;
    Ok(Profile { mode, speed: settings.speed() })
}

impl RoadSource {
    pub(super) fn is_openstreetmap(&self) -> bool {
        self.crs.is_none()
    }

    /// `way 4711 at (8.69, 49.41)`, from an id in [`Ways`].
    pub(super) fn name(&self, id: i64, position: Position) -> String {
        let kind = if self.is_openstreetmap() { "way" } else { "feature" };
        format!("{kind} {id} at ({:.5}, {:.5})", position[0], position[1])
    }

    /// The error, if no place lies within the file's extent or just beside it.
    pub(super) fn elsewhere(&self, places: &[Position]) -> Option<Error> {
        /// Metres by which a place may miss the file's box and still be in its town.
        const BESIDE: f64 = 2_000.0;
        let surroundings = self.extent.widened(BESIDE);
        if places.iter().any(|&place| surroundings.contains(place)) {
            return None;
        }
        let shown = |extent: &Extent| {
            let [longitude, latitude] = extent.centre();
            let longitude = crate::geography::outline::wrap_longitude(longitude);
            format!("longitude {longitude:.2}, latitude {latitude:.2}")
        };
        let remedy = match &self.crs {
            None => "give an extract that covers the demand, or check the demand's CRS".to_owned(),
            Some(crs) => format!(
                "they are read in {crs}. If that CRS is wrong, give the right one with \
                 --roads-crs; otherwise give roads that cover the demand"
            ),
        };
        Some(invalid!(
            "the roads of {} lie around {}, which is {} from the demand around {}; {remedy}",
            self.file,
            shown(&self.extent),
            Unit::Metres.describe(self.extent.distance(self.region.places()).round()),
            shown(self.region.places())
        ))
    }

    fn unusable(&self, settings: &Settings) -> Error {
        let file = &self.file;
        if self.is_openstreetmap() {
            invalid!(
                "{file} has no road near the demand that may be used {}; choose another --mode, or \
                 give an extract with all the highways of the area",
                settings.manner()
            )
        } else {
            invalid!(
                "{file} has no usable road near the demand: its lines are closed, of no length or \
                 elsewhere; check --oneway-field, or give roads that cover the demand"
            )
        }
    }
}

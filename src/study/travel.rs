//! How a study's trips are measured: in straight lines, by a matrix or along roads.

use super::options::Distance;
use super::quantity::Length;
use super::range::Range;
use super::roads::{self, Roads};
use super::{DemandFeature, Options, Radius, SiteFeature, trips};
use crate::error::{Result, invalid};
use crate::input::{Layer, Notes};
use crate::planner::Travel;

/// What the checks and the outputs need to know of the trips, besides the trips themselves.
#[derive(Default)]
pub(crate) struct TravelSource {
    pub(crate) roads: Option<Roads>,
    pub(super) range: Option<Range>,
}

/// Without candidates, the two layers are one and the same.
pub(super) fn read(
    options: &Options,
    from: (&Layer, &[DemandFeature]),
    to: (&Layer, &[SiteFeature]),
    notes: &mut Notes,
) -> Result<(Radius, Travel, TravelSource)> {
    roads::check(options)?;
    if let Some(path) = &options.road.roads {
        let (radius, trips, roads) = roads::read(path, options, from, to, notes)?;
        // SCAFFOLD(checks): the range.
        let source = TravelSource { roads: Some(roads), range: Some(Range::Part) };
        return Ok((radius, Travel::Matrix(trips), source));
    }
    if let Some(path) = &options.input.matrix {
        let (radius, travel, range) = trips::read(path, options, from, to, notes)?;
        return Ok((radius, travel, TravelSource { roads: None, range: Some(range) }));
    }
    if matches!(options.radius.value, Length::Minutes(_)) {
        return Err(invalid!(
            "--radius {} is a travel time, which straight lines do not have; add --roads or \
             --matrix, or give a length such as 2km",
            options.radius.text
        ));
    }
    let (radius, travel) = match options.input.distance {
        Distance::Planar => (Radius::on_plane(from.0, options, notes)?, Travel::Planar),
        Distance::Ground => (Radius::on_ground(options), Travel::Ground),
    };
    Ok((radius, travel, TravelSource::default()))
}

//! How a study's trips are measured: in straight lines, by a matrix or along roads.

use super::matrix::{self, CostTable};
use super::options::Distance;
use super::quantity::{Length, Typed};
use super::roads::{self, Roads};
use super::{DemandFeature, Options, SiteFeature, Study, StudyRadius, Unit, radius};
use crate::error::{Result, invalid};
use crate::geography::Space;
use crate::input::{Layer, Notes, PairCost};
use crate::planner::Travel;

/// What the checks and the outputs need to know of the trips, besides the trips themselves.
#[derive(Default)]
pub(crate) struct TravelSource {
    pub(crate) roads: Option<Roads>,
    pub(super) matrix: Option<CostTable>,
}

impl TravelSource {
    pub(crate) fn is_straight(&self) -> bool {
        self.roads.is_none() && self.matrix.is_none()
    }
}

/// Without candidates, the two layers are one and the same. `asked` is the longest radius.
pub(super) fn read(
    options: &Options,
    asked: Option<&Typed<Length>>,
    from: (&Layer, &[DemandFeature]),
    to: (&Layer, &[SiteFeature]),
    notes: &mut Notes,
) -> Result<(StudyRadius, Travel, TravelSource)> {
    roads::check(options)?;
    if let Some(path) = &options.road.roads {
        let (radius, trips, roads) =
            roads::read(path, options, asked.map(|typed| typed.value), from, to, notes)?;
        let source = TravelSource { roads: Some(roads), matrix: None };
        return Ok((radius, Travel::Matrix(trips), source));
    }
    let length = asked.map_or(Length::Bare(f64::INFINITY), |typed| typed.value);
    if let Some(path) = &options.input.matrix {
        let (radius, trips, table) = matrix::read(path, options, length, from, to, notes)?;
        let source = TravelSource { roads: None, matrix: Some(table) };
        return Ok((radius, Travel::Matrix(trips), source));
    }
    if let Some(time) = asked.filter(|typed| matches!(typed.value, Length::Minutes(_))) {
        return Err(invalid!(
            "{} is a travel time, which straight lines do not have; add --roads or --matrix, or \
             give a length such as 2km",
            radius::as_given(time, options)
        ));
    }
    let (radius, travel) = match options.input.distance {
        Distance::Planar => (StudyRadius::on_plane(from.0, asked, options, notes)?, Travel::Planar),
        Distance::Ground => {
            (StudyRadius { value: length.number(), unit: Unit::Metres }, Travel::Ground)
        }
    };
    Ok((radius, travel, TravelSource::default()))
}

impl Study<'_> {
    /// Where the positions of the points and sites lie.
    pub(super) fn space(&self) -> Space {
        match self.options.input.distance {
            Distance::Planar => Space::Planar,
            // The axes need only lie roughly flat on the study area.
            Distance::Ground => Space::ground(self.points.iter().take(1).map(|at| at.position)),
        }
    }

    pub(crate) fn is_off_network(&self, point: usize) -> bool {
        self.travel.roads.as_ref().is_some_and(|roads| roads.point_is_off(point))
    }

    /// The trips in range, of a matrix or along roads. Straight lines are not listed.
    pub(super) fn trips(&self) -> impl ExactSizeIterator<Item = PairCost> + Clone {
        let trips = match &self.scenario.travel {
            Travel::Matrix(trips) => &trips[..],
            _ => &[],
        };
        trips.iter().map(|trip| PairCost {
            point: trip.point,
            site: trip.candidate,
            cost: trip.cost,
        })
    }
}

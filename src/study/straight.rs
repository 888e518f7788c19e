//! Straight lines between a study's points and sites, to hold other trips against.

use super::Study;
use crate::geography::{Place, Space};
use crate::input::{Layer, PairCost};

/// Trips that are enough to tell what a typical one is like.
const SAMPLED_TRIPS: usize = 2_000;

pub(super) struct StraightLines<'a> {
    layers: [&'a Layer; 2],
    space: Space,
}

impl<'a> StraightLines<'a> {
    /// `None` unless both the demand and the sites have places.
    pub(super) fn new(layers: [&'a Layer; 2]) -> Option<Self> {
        let first = (0..layers[0].len()).find_map(|feature| layers[0].map_position(feature))?;
        let space = match layers[0].crs() {
            Some(_) => Space::ground([first].into_iter()),
            None => Space::Planar,
        };
        layers[1].has_geometry().then_some(Self { layers, space })
    }

    pub(super) fn of(study: &'a Study) -> Option<Self> {
        Self::new([&study.demand_layer, study.site_layer()])
    }

    /// Otherwise lengths are in the coordinates' own unit.
    pub(super) fn are_in_metres(&self) -> bool {
        !matches!(self.space, Space::Planar)
    }

    pub(super) fn place(&self, layer: &Layer, feature: usize) -> Option<Place> {
        layer.map_position(feature).map(|position| self.space.place(position))
    }

    /// From a feature of the demand layer to one of the site layer; 0 if either has no place.
    pub(super) fn between(&self, point: usize, site: usize) -> f64 {
        let ends = self.place(self.layers[0], point).zip(self.place(self.layers[1], site));
        // The chord is within 0.1% of the arc up to 1,000 km, and far quicker.
        ends.map_or(0.0, |(from, to)| from.chord_squared(&to).sqrt())
    }

    /// The usual cost of one unit of straight line. Short trips, which are mostly detour and
    /// rounding, have no say. `costs` are numbered as features.
    pub(super) fn usual_rate(
        &self,
        costs: impl Iterator<Item = PairCost>,
        count: usize,
    ) -> Option<f64> {
        let sample = costs.step_by((count / SAMPLED_TRIPS) | 1);
        let mut trips: Vec<(f64, f64)> = sample
            .map(|pair| (self.between(pair.point as usize, pair.site as usize), pair.cost))
            .filter(|&(length, cost)| length > 0.0 && cost > 0.0)
            .collect();
        trips.sort_by(|a, b| a.0.total_cmp(&b.0));
        let longer = &trips[trips.len() / 2..];
        median(longer.iter().map(|(length, cost)| cost / length).collect())
    }
}

pub(super) fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

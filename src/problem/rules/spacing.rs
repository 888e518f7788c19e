//! The least distance between facilities. It is a straight line, whatever the trips are.

use crate::geography::{Place, RADIUS_TOLERANCE, Space};
use crate::problem::{Problem, SiteId, Table};

pub(crate) struct Spacing {
    pub(crate) length: f64,
    space: Space,
    places: Table<SiteId, Place>,
}

impl Spacing {
    pub(crate) fn new(length: f64, space: Space, positions: &[[f64; 2]]) -> Self {
        Self { length, space, places: positions.iter().map(|&at| space.place(at)).collect() }
    }

    pub(crate) fn is_on_the_ground(&self) -> bool {
        matches!(self.space, Space::Ground(_))
    }

    pub(crate) fn distance(&self, one: SiteId, other: SiteId) -> f64 {
        self.space.distance(&self.places[one], &self.places[other])
    }

    /// Two sites that are exactly so far apart keep it.
    #[inline]
    fn is_broken_by(&self, one: SiteId, other: SiteId) -> bool {
        let least = self.length * (1.0 - RADIUS_TOLERANCE);
        self.places[one].chord_squared(&self.places[other]) < least * least
            && self.distance(one, other) < least
    }
}

impl Problem {
    /// Whether two different sites may not both be open. Two required ones always may.
    #[inline]
    pub(crate) fn too_close(&self, one: SiteId, other: SiteId) -> bool {
        self.rules.stated.spacing.as_ref().is_some_and(|spacing| spacing.is_broken_by(one, other))
            && !(self.sites[one].required && self.sites[other].required)
    }
}

//! The trips of `hivesite matrix`, which needs no demand and makes no plan.

use std::borrow::Cow;

use super::settings::{Settings, check};
use super::{MAX_TRIPS, Places, Roads, check_pairs};
use crate::error::{Result, invalid};
use crate::input::{Layer, Notes, counted};
use crate::roads::Journey;
use crate::study::Options;
use crate::study::wording::figure;

/// Every feature of two layers on the roads, ready to be searched from.
pub(crate) struct TripTable<'a> {
    roads: Roads,
    points: Places<'a>,
    sites: Places<'a>,
    /// `within 15 min`, or nothing.
    within: String,
}

impl<'a> TripTable<'a> {
    pub(crate) fn new(
        options: &Options,
        demand_layer: &'a Layer,
        site_layer: &'a Layer,
        notes: &mut Notes,
    ) -> Result<Self> {
        let Some(path) = &options.road.roads else {
            return Err(invalid!(
                "matrix measures trips along roads; add --roads with an OpenStreetMap extract or \
                 a line layer"
            ));
        };
        check(options)?;
        let settings = Settings::new(options, options.radius.as_ref().map(|radius| radius.value));
        let [points, sites] = [demand_layer, site_layer].map(|at| Places::new(at, 0..at.len()));
        let limits = vec![settings.radius; sites.features.len()];
        check_pairs(&points, &limits, MAX_TRIPS, &settings)?;
        let roads = Roads::new(path, &settings, [&points, &sites], limits, notes)?;
        let within = |radius| format!(" within {}", settings.unit().describe(radius));
        Ok(Self { roads, points, sites, within: settings.radius.map(within).unwrap_or_default() })
    }

    pub(crate) fn point_ids(&self) -> impl Iterator<Item = Cow<'a, str>> {
        self.points.features.iter().map(|&feature| self.points.layer.id_text(feature))
    }

    pub(crate) fn site_ids(&self) -> impl Iterator<Item = Cow<'a, str>> {
        self.sites.features.iter().map(|&feature| self.sites.layer.id_text(feature))
    }

    /// Without a speed, a journey's minutes mean nothing.
    pub(crate) fn has_minutes(&self) -> bool {
        self.roads.has_speeds
    }

    /// What `keep` makes of each of these sites' journeys, worked out on all cores.
    pub(crate) fn journeys<T: Send>(
        &self,
        sites: &[usize],
        keep: impl Fn(usize, &[Journey]) -> T + Sync,
    ) -> Vec<T> {
        self.roads.router.journeys(sites, |site| self.roads.limits[site], keep)
    }

    /// What the table holds, once it is known to have so many trips.
    pub(crate) fn describe(&self, trips: usize) -> String {
        let figures = &self.roads.figures;
        let mut text = format!(
            "{} {}{} between {} and {}, on {} km of road ({}).",
            counted(trips, "trip", "trips"),
            self.roads.manner,
            self.within,
            counted(self.points.features.len(), "point", "points"),
            counted(self.sites.features.len(), "site", "sites"),
            figure(figures.km),
            counted(figures.edges, "edge", "edges"),
        );
        if figures.off_network_points + figures.off_network_sites > 0 {
            text += &format!(
                "\nOff the network, with no trip: {} and {}.",
                counted(figures.off_network_points, "point", "points"),
                counted(figures.off_network_sites, "site", "sites")
            );
        }
        if let Some(credit) = self.roads.credit() {
            text += &format!("\nRoads {credit}, under the Open Database Licence.");
        }
        text
    }

    pub(crate) fn is_off_network(&self, point: usize) -> bool {
        self.roads.point_is_off(point)
    }
}

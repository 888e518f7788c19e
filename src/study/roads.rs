//! Roads, as trips between a study's points and sites.

use std::path::Path;

use super::{DemandFeature, Options, Radius, SiteFeature};
use crate::error::{Result, invalid};
use crate::input::{Layer, Notes};
use crate::planner::Trip;

/// The network with the study's places on it, which the outputs ask for routes and reach.
pub(crate) struct Roads {}

/// Refuses road options that do not go with the others.
pub(super) fn check(_options: &Options) -> Result<()> {
    // SCAFFOLD(roads)
    Ok(())
}

/// The trips within the radius, numbered as the points and sites are.
pub(super) fn read(
    _path: &Path,
    _options: &Options,
    _demand: (&Layer, &[DemandFeature]),
    _sites: (&Layer, &[SiteFeature]),
    _notes: &mut Notes,
) -> Result<(Radius, Vec<Trip>, Roads)> {
    // SCAFFOLD(roads)
    Err(invalid!("--roads is not built yet"))
}

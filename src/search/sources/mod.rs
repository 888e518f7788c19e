//! The kinds of food source: each holds a plan, and has the moves that suit it.

mod balancing;
mod centres;
mod clusters;
mod medians;
mod packing;
mod siting;
mod weighting;

pub(super) use balancing::Balancing;
pub(super) use centres::{Centres, Ranges};
pub(super) use clusters::Clusters;
pub(super) use medians::Medians;
pub(super) use packing::Packing;
pub(super) use siting::Siting;
pub(super) use weighting::{Model, Weighting};

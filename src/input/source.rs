//! Where a layer comes from, and what the user said about it.

use std::path::Path;

use super::Layer;

/// What a layer is for. The other layers are measured in the demand layer's coordinates.
#[derive(Clone, Copy)]
pub(crate) enum Role<'a> {
    Demand,
    Candidates(&'a Layer),
    /// Sites to evaluate, which may be the facilities of an earlier plan.
    Sites(&'a Layer),
    /// Lines to travel along.
    Roads,
}

impl<'a> Role<'a> {
    pub(super) fn demand_layer(self) -> Option<&'a Layer> {
        match self {
            Self::Demand | Self::Roads => None,
            Self::Candidates(demand) | Self::Sites(demand) => Some(demand),
        }
    }

    pub(super) fn crs_option(self) -> &'static str {
        match self {
            Self::Demand => "--crs",
            Self::Candidates(_) | Self::Sites(_) => "--candidate-crs",
            Self::Roads => "--roads-crs",
        }
    }

    pub(super) fn layer_option(self) -> &'static str {
        match self {
            Self::Demand => "--layer",
            Self::Candidates(_) | Self::Sites(_) => "--candidate-layer",
            Self::Roads => "--roads-layer",
        }
    }

    pub(super) fn id_option(self) -> &'static str {
        if matches!(self, Self::Demand) { "--id-field" } else { "--candidate-id-field" }
    }
}

/// A layer's file and the options that bear on reading it.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    /// `-` is standard input.
    pub(crate) path: &'a Path,
    pub(crate) role: Role<'a>,
    /// Distances are straight lines in the demand layer's coordinates, so no CRS is assumed.
    pub(crate) planar: bool,
    /// The layer or sheet, where the file has several.
    pub(crate) layer: Option<&'a str>,
    pub(crate) encoding: Option<&'a str>,
    /// A value that stands for no value.
    pub(crate) nodata: Option<&'a str>,
    pub(crate) crs: Option<&'a str>,
    pub(crate) id_field: Option<&'a str>,
    pub(crate) x_field: Option<&'a str>,
    pub(crate) y_field: Option<&'a str>,
}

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

    /// The options that name the columns of x and y.
    pub(super) fn axis_options(self) -> [&'static str; 2] {
        match self {
            Self::Demand | Self::Roads => ["--x-field", "--y-field"],
            Self::Candidates(_) | Self::Sites(_) => ["--candidate-x-field", "--candidate-y-field"],
        }
    }

    pub(super) fn where_option(self) -> &'static str {
        if matches!(self, Self::Demand) { "--where" } else { "--candidate-where" }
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
    /// False where the option for that serves another file.
    pub(crate) has_layer_option: bool,
    pub(crate) encoding: Option<&'a str>,
    /// A value that stands for no value.
    pub(crate) nodata: Option<&'a str>,
    pub(crate) crs: Option<&'a str>,
    pub(crate) id_field: Option<&'a str>,
    pub(crate) x_field: Option<&'a str>,
    pub(crate) y_field: Option<&'a str>,
    /// The other fields that options name, which help to find a table's header and encoding.
    pub(crate) fields: &'a [&'a str],
    /// Only the features that meet all of these are kept.
    pub(crate) filters: &'a [Filter<'a>],
    pub(crate) join: Option<Join<'a>>,
    /// A matrix gives the trips, so the layer needs ids but no geometry.
    pub(crate) has_matrix: bool,
    /// The options serve several files of sites, so this one takes only those that fit it.
    pub(crate) shares_options: bool,
}

impl<'a> Source<'a> {
    /// A file about which the user said nothing.
    pub(crate) fn new(path: &'a Path, role: Role<'a>) -> Self {
        Self {
            path,
            role,
            planar: false,
            layer: None,
            has_layer_option: true,
            encoding: None,
            nodata: None,
            crs: None,
            id_field: None,
            x_field: None,
            y_field: None,
            fields: &[],
            filters: &[],
            join: None,
            has_matrix: false,
            shares_options: false,
        }
    }

    /// Every name that the user expects among the file's fields.
    pub(super) fn asked_names(&self) -> Vec<&'a str> {
        let key = self.join.and_then(|join| Some(join.fields?[0]));
        let named = [self.id_field, self.x_field, self.y_field, key].into_iter().flatten();
        let filtered = self.filters.iter().map(|filter| filter.field);
        self.fields.iter().copied().chain(named).chain(filtered).collect()
    }
}

/// `FIELD=VALUE` or `FIELD!=VALUE`.
#[derive(Clone, Copy)]
pub(crate) struct Filter<'a> {
    pub(crate) field: &'a str,
    pub(crate) value: &'a str,
    pub(crate) negated: bool,
}

/// A table whose columns are added to a layer.
#[derive(Clone, Copy)]
pub(crate) struct Join<'a> {
    pub(crate) path: &'a Path,
    /// The layer's key and the table's.
    pub(crate) fields: Option<[&'a str; 2]>,
}

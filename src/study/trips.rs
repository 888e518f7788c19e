//! A travel matrix, as trips between a study's points and sites.

use std::path::Path;

use super::range::Range;
use super::{DemandFeature, Options, Radius, SiteFeature, numbering};
use crate::error::Result;
use crate::input::{Layer, Matrix, MatrixSource, Notes};
use crate::planner::{Travel, Trip};

/// Without candidates, the two layers are one and the same.
pub(super) fn read(
    path: &Path,
    options: &Options,
    (demand_layer, points): (&Layer, &[DemandFeature]),
    (site_layer, sites): (&Layer, &[SiteFeature]),
    notes: &mut Notes,
) -> Result<(Radius, Travel, Range)> {
    let fields = options.input.matrix_fields.as_ref();
    let source = MatrixSource {
        path,
        fields: fields.map(|names| names.value.each_ref().map(String::as_str)),
        encoding: options.input.encoding.as_deref(),
        radius: options.radius.value.number(),
        radius_in_metres: options.radius.value.has_unit(),
    };
    let matrix = Matrix::read(&source, demand_layer, site_layer, notes)?;
    let radius = Radius::of_matrix(&matrix);

    let point_of = numbering(demand_layer, points.iter().map(|point| point.feature));
    let site_of = numbering(site_layer, sites.iter().map(|site| site.feature));
    let numbered = |(point, site, cost): (u32, u32, f64)| {
        Some((point_of[point as usize]?, site_of[site as usize]?, cost))
    };
    let trips: Vec<_> = matrix.trips.into_iter().filter_map(numbered).collect();

    let stands_on = |point: u32, site: u32| {
        std::ptr::eq(demand_layer, site_layer)
            && points[point as usize].feature == sites[site as usize].feature
    };
    let pairs = trips.iter().map(|&(point, site, _)| (point, site));
    let range = Range::of_trips(pairs, [points.len(), sites.len()], stands_on);
    let trips = trips.into_iter().map(|(point, site, cost)| Trip::new(point, site, cost));
    Ok((radius, Travel::Matrix(trips.collect()), range))
}

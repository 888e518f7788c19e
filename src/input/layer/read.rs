//! From a file to a layer: join, filter, geometry, ids.

use super::ids::Ids;
use super::places::{Places, given_crs};
use super::{Layer, filter, join, strays};
use crate::error::{Result, invalid};
use crate::input::features::{Features, Shape};
use crate::input::notes::{Notes, Tally};
use crate::input::{Filter, Role, Source, columns, formats};

impl Layer {
    /// Reads a file of any format, whichever its content is.
    pub(crate) fn read(source: &Source, notes: &mut Notes) -> Result<Self> {
        let given = given_crs(source)?;
        let projected = given.as_ref().map_or(source.planar, |crs| !crs.is_geographic());
        let mut features = formats::read(source, projected, notes)?;
        if features.table.len() == 0 {
            return Err(invalid!(
                "{} is empty: it has no features; check the filter or the selection that it was \
                 exported with",
                features.table.file
            ));
        }
        let joined = source.join.map(|table| join::apply(&mut features, table, source, notes));
        let joined = joined.transpose()?;
        let is_table = features.shapes.list.iter().all(|&shape| shape == Shape::Missing);
        let dropped = apply_filters(&mut features, source, notes)?;
        let mut placed_by = Vec::new();
        if is_table {
            placed_by = columns::read_geometry(&mut features, source, projected, notes)?;
        }

        let declared = features.crs.take();
        let places =
            Places::new(&features.table, &features.shapes, given, declared, source, notes)?;
        let ids = Ids::new(&features, &dropped, source, notes)?;
        let Features { table, shapes, grid, .. } = features;
        let mut layer = Self {
            is_selection: matches!(source.role, Role::Sites(_)),
            placed_by,
            raster_cell: grid.as_ref().map(|grid| grid.cell),
            demand_field: grid.and_then(|grid| grid.demand_field),
            nodata: source.nodata.map(|value| value.trim().into()),
            ..Self::new(table, ids, places, source.planar)
        };
        layer.check_geometry(source, notes)?;
        if let Some(joined) = joined {
            joined.warn(&layer, notes);
        }
        strays::warn(&layer, &shapes, notes);
        Ok(layer)
    }

    fn check_geometry(&mut self, source: &Source, notes: &mut Notes) -> Result<()> {
        let mut lack = "geometry";
        if (0..self.len()).all(|feature| self.position(feature).is_none()) {
            if !source.has_matrix {
                return Err(invalid!(
                    "{}: no feature has a geometry; export the layer with its points or polygons",
                    self.name()
                ));
            }
            (self.has_geometry, lack) = (false, "id");
            notes.notices.push(format!(
                "{} has no geometry, so the matrix alone says where its features are, and they \
                 are on no map; if it has coordinate columns, name them with {}",
                self.name(),
                source.role.axis_options().join(" and ")
            ));
        }
        let nowhere = (0..self.len()).filter(|&i| self.position(i).is_none());
        let nowhere = Tally::of(nowhere, |i| self.example(i));
        if nowhere.count > 0 {
            notes.warnings.push(format!(
                "{}: {} skipped for having no {lack}: {}",
                self.name(),
                nowhere.counted("feature is", "features are"),
                nowhere.examples()
            ));
        }
        Ok(())
    }
}

/// Narrows the features to those that the filters keep, and returns the records that they drop.
fn apply_filters(features: &mut Features, source: &Source, notes: &mut Notes) -> Result<Vec<u32>> {
    // A condition on sites may be meant for another file, and the study sees that one has it.
    let is_demand = matches!(source.role, Role::Demand);
    let fits = |filter: &Filter| is_demand || features.table.has_field(filter.field);
    let filters: Vec<Filter> = source.filters.iter().copied().filter(fits).collect();
    if filters.is_empty() {
        return Ok(Vec::new());
    }
    let is_kept = filter::kept(&features.table, &filters, source.role.where_option(), notes)?;
    let (kept, dropped) = (0..is_kept.len() as u32).partition(|&record| is_kept[record as usize]);
    features.table.select(kept);
    let mut verdicts = is_kept.iter();
    features.shapes.list.retain(|_| verdicts.next() == Some(&true));
    Ok(dropped)
}

//! The files of a study, each read with the options that are meant for it.

use std::path::Path;

use super::earlier_plan;
use super::options::{Condition, Distance, Options};
use super::quantity::Typed;
use crate::error::{Result, invalid};
use crate::input::{Filter, Join, Layer, Merged, Notes, Role, Source, quoted};

pub(super) struct Layers<'a> {
    pub(super) demand: Layer,
    /// The candidates, or the sites to evaluate.
    pub(super) sites: Option<Layer>,
    pub(super) existing: Vec<Layer>,
    /// The conditions of `--candidate-where` that pick among the demand points.
    pub(super) demand_site_filters: Vec<Filter<'a>>,
}

/// The demand, and all the sites in one layer unless they are just the demand points.
pub(crate) fn read_layers(
    options: &Options,
    site_file: Option<&Path>,
    evaluating: bool,
    notes: &mut Notes,
) -> Result<(Layer, Option<Layer>)> {
    let layers = Layers::read(options, site_file, evaluating, notes)?;
    if !layers.demand_site_filters.is_empty() {
        return Err(invalid!(
            "--candidate-where picks among candidates; add --candidates FILE, which may be the \
             demand's own file"
        ));
    }
    let merged = layers.merge(options, notes)?;
    Ok((layers.demand, merged.map(|merged| merged.layer).or(layers.sites)))
}

impl<'a> Layers<'a> {
    pub(super) fn read(
        options: &'a Options,
        site_file: Option<&Path>,
        evaluating: bool,
        notes: &mut Notes,
    ) -> Result<Self> {
        let (input, site) = (&options.input, &options.site);
        let site_files = usize::from(site_file.is_some()) + site.existing.len();
        if site_files == 0 {
            refuse_candidate_options(options)?;
        }
        let common = Source {
            planar: input.distance == Distance::Planar,
            encoding: input.encoding.as_deref(),
            nodata: input.nodata.as_deref(),
            x_field: input.x_field.as_deref(),
            y_field: input.y_field.as_deref(),
            has_matrix: input.matrix.is_some(),
            ..Source::new(&options.demand, Role::Demand)
        };
        let site_fields: Vec<&str> = site_fields(options).collect();
        let mut demand_fields: Vec<&str> =
            [&options.demand_field, &options.weight_field, &options.group_field]
                .into_iter()
                .filter_map(Option::as_deref)
                .collect();
        demand_fields.extend(site_fields.iter().filter(|_| site_file.is_none()));
        let join_fields =
            input.join_fields.as_ref().map(|names| names.value.each_ref().map(String::as_str));
        let source = Source {
            layer: input.layer.as_deref(),
            crs: input.crs.as_deref(),
            id_field: input.id_field.as_deref(),
            fields: &demand_fields,
            filters: &filters(&input.conditions),
            join: input.join.as_deref().map(|path| Join { path, fields: join_fields }),
            ..common
        };
        let demand = Layer::read(&source, notes)?;

        let own_axes = [site.candidate_x_field.as_deref(), site.candidate_y_field.as_deref()];
        let [x_field, y_field] =
            if own_axes == [None; 2] { [common.x_field, common.y_field] } else { own_axes };
        let for_sites = Source {
            role: Role::Sites(&demand),
            layer: site.candidate_layer.as_deref(),
            // A raster's empty cells are often 0, which is a real capacity or number of staff.
            nodata: common.nodata.filter(|value| value.trim().parse() != Ok(0.0)),
            crs: site.candidate_crs.as_deref(),
            id_field: site.candidate_id_field.as_deref(),
            x_field,
            y_field,
            fields: &site_fields,
            shares_options: site_files > 1,
            ..common
        };
        // A condition is for the first of these that has its field: the candidates, the existing
        // sites, the demand points. A rule for new plots must not close a clinic.
        let mut open = filters(&site.candidate_where);
        let role = if evaluating { for_sites.role } else { Role::Candidates(&demand) };
        let read = |path| Layer::read(&Source { path, role, filters: &open, ..for_sites }, notes);
        let sites = site_file.map(read).transpose()?;
        open.retain(|filter| sites.as_ref().is_none_or(|sites| !sites.has_field(filter.field)));
        let mut existing = Vec::new();
        for path in &site.existing {
            let has_layer_option = site_file.is_none();
            let layer = for_sites.layer.filter(|_| site_file.is_none());
            let source = Source { path, layer, has_layer_option, filters: &open, ..for_sites };
            existing.push(Layer::read(&source, notes)?);
        }
        open.retain(|filter| !existing.iter().any(|layer| layer.has_field(filter.field)));

        let layers = Self { demand, sites, existing, demand_site_filters: open };
        layers.check_use(options, notes)?;
        Ok(layers)
    }

    /// The layer where new facilities may go.
    pub(super) fn candidates(&self) -> &Layer {
        self.sites.as_ref().unwrap_or(&self.demand)
    }

    /// The candidates and the existing sites as one layer, if there are existing sites.
    pub(super) fn merge(&self, options: &Options, notes: &mut Notes) -> Result<Option<Merged>> {
        if self.existing.is_empty() {
            return Ok(None);
        }
        let layers: Vec<&Layer> = [self.candidates()].into_iter().chain(&self.existing).collect();
        let on_demand = self.sites.is_none();
        let keeps = |part: usize, field: &str| {
            is_inherited(layers[part], part == 0 && on_demand, field, options)
        };
        Merged::new(&layers, on_demand, keeps, options.input.matrix.is_some(), notes).map(Some)
    }

    /// Each file of sites takes the options that fit it, so one may have fitted none.
    fn check_use(&self, options: &Options, notes: &mut Notes) -> Result<()> {
        let (input, site) = (&options.input, &options.site);
        let files: Vec<&Layer> = self.sites.iter().chain(&self.existing).collect();
        for filter in &self.demand_site_filters {
            self.candidates().field(filter.field, "--candidate-where")?;
        }
        let id_field =
            site.candidate_id_field.as_ref().filter(|name| !name.eq_ignore_ascii_case("id"));
        if let Some(name) = id_field.filter(|name| !files.iter().any(|layer| layer.has_field(name)))
        {
            files[0].field(name, "--candidate-id-field")?;
        }

        let places = |layer: &Layer, name: &str| {
            layer.find_field(name).is_some_and(|field| layer.geometry_fields().contains(&field))
        };
        let is_unused = |name: &&String| !files.iter().any(|layer| places(layer, name));
        for (name, option) in [
            (&site.candidate_x_field, "--candidate-x-field"),
            (&site.candidate_y_field, "--candidate-y-field"),
        ] {
            let Some(name) = name.as_ref().filter(is_unused) else { continue };
            files[0].field(name, option)?;
            let file = files[0].name();
            return Err(invalid!("{file} has a geometry of its own; leave {option} out"));
        }
        for (name, option) in [(&input.x_field, "--x-field"), (&input.y_field, "--y-field")] {
            if let Some(name) =
                name.as_ref().filter(|name| is_unused(name) && !places(&self.demand, name))
            {
                notes.notices.push(format!(
                    "{} has a geometry of its own, so {option} {} is not used",
                    self.demand.name(),
                    quoted(name)
                ));
            }
        }
        Ok(())
    }
}

/// Whether a facility takes over a field of the feature that it stands on: any of a site's, less
/// the results of an earlier plan. Of a demand point it takes only those that make it a site, so
/// that the same options can evaluate the plan.
pub(super) fn is_inherited(layer: &Layer, is_demand: bool, field: &str, options: &Options) -> bool {
    if is_demand {
        let own = layer.find_field(field);
        own.is_some() && site_fields(options).any(|named| layer.find_field(named) == own)
    } else {
        !earlier_plan::is_result(layer, field)
    }
}

/// The fields of the sites that options name.
fn site_fields(options: &Options) -> impl Iterator<Item = &str> {
    options.site_fields().chain(options.site.name_field.as_deref())
}

fn filters(conditions: &[Typed<Condition>]) -> Vec<Filter<'_>> {
    let conditions = conditions.iter().map(|typed| &typed.value);
    conditions
        .map(|it| Filter { field: &it.field, value: &it.value, negated: it.negated })
        .collect()
}

fn refuse_candidate_options(options: &Options) -> Result<()> {
    let site = &options.site;
    let given = [
        (&site.candidate_id_field, "id-field"),
        (&site.candidate_crs, "crs"),
        (&site.candidate_layer, "layer"),
        (&site.candidate_x_field, "x-field"),
        (&site.candidate_y_field, "y-field"),
    ];
    match given.into_iter().find(|(value, _)| value.is_some()) {
        Some((_, option)) => Err(invalid!(
            "--candidate-{option} describes a layer of candidates; add --candidates FILE, or use \
             --{option} for the demand layer"
        )),
        None => Ok(()),
    }
}

//! One layer of sites out of several: the candidates, and the sites that exist.

use std::collections::HashMap;
use std::path::Path;

use super::Layer;
use super::area::box_width;
use super::ids::Ids;
use super::places::Places;
use crate::error::{Result, invalid};
use crate::input::notes::{Notes, Tally, quoted};
use crate::input::strings::Strings;
use crate::input::table::{Field, Part, Table};

/// Metres within which two sites of one id are the same site, rounded or placed by another hand.
const SAME_PLACE: f64 = 50.0;

/// The features of a first layer, and after them those of the others that are not among them.
pub(crate) struct Merged {
    pub(crate) layer: Layer,
    /// For each of the other layers, where each of its features went.
    pub(crate) features: Vec<Vec<usize>>,
}

impl Merged {
    /// `keeps` tells whether a field of a layer is carried over. With a matrix, ids must stay.
    pub(crate) fn new(
        layers: &[&Layer],
        first_is_demand: bool,
        keeps: impl Fn(usize, &str) -> bool,
        has_matrix: bool,
        notes: &mut Notes,
    ) -> Result<Self> {
        let first = layers[0];
        // For each site its features, those of later layers first: they say how it is today.
        let mut members: Vec<Vec<(usize, usize)>> =
            (0..first.len()).map(|i| vec![(0, i)]).collect();
        let mut ids: Vec<String> = (0..first.len()).map(|i| first.id(i).into()).collect();
        let mut by_id: HashMap<String, usize> =
            (0..first.len()).map(|i| (first.id_text(i).into(), i)).collect();
        let mut features = Vec::new();
        for (part, layer) in layers.iter().enumerate().skip(1) {
            let same_site = |feature: usize| {
                let site = *by_id.get(&*layer.id_text(feature))?;
                let (other_part, other) = members[site][0];
                Some((site, is_same_site((layer, feature), (layers[other_part], other))))
            };
            let found: Vec<_> = (0..layer.len()).map(same_site).collect();
            let clashes = (0..layer.len()).filter(|&i| found[i].is_some_and(|(_, same)| !same));
            let clashes = Tally::of(clashes, |feature| quoted(&layer.id_text(feature)));
            let prefix = prefix_for(layer, &clashes, has_matrix, notes)?;
            let mut went = Vec::new();
            for (feature, found) in found.into_iter().enumerate() {
                if let Some((site, true)) = found {
                    members[site].insert(0, (part, feature));
                    went.push(site);
                    continue;
                }
                let (mut id, mut json) =
                    (layer.id_text(feature).into_owned(), layer.id(feature).to_owned());
                if let Some(prefix) = &prefix {
                    id.insert_str(0, prefix);
                    while by_id.contains_key(&id) {
                        id.insert_str(0, prefix);
                    }
                    json = serde_json::Value::from(id.as_str()).to_string();
                }
                by_id.insert(id, members.len());
                went.push(members.len());
                members.push(vec![(part, feature)]);
                ids.push(json);
            }
            features.push(went);
        }
        let layer = assemble(layers, &members, &ids, keeps)?;
        let demand_features = if first_is_demand { first.len() } else { 0 };
        Ok(Self { layer: Layer { demand_features, ..layer }, features })
    }
}

/// Whether two features of one id are one site.
fn is_same_site((layer, feature): (&Layer, usize), (other_layer, other): (&Layer, usize)) -> bool {
    match (layer.map_position(feature), other_layer.map_position(other)) {
        (Some(a), Some(b)) if layer.crs().is_some() => {
            box_width([0, 1].map(|axis| (a[axis] - b[axis]).abs()), a[1]) <= SAME_PLACE
        }
        (Some(a), Some(b)) => a == b,
        _ => !layer.ids.are_positions && !other_layer.ids.are_positions,
    }
}

/// What goes before the ids of a layer, if some of them belong to other sites.
fn prefix_for(
    layer: &Layer,
    clashes: &Tally,
    has_matrix: bool,
    notes: &mut Notes,
) -> Result<Option<String>> {
    if clashes.count == 0 {
        return Ok(None);
    }
    let file = layer.name();
    let fault = format!(
        "{file}: {} also used for a site in another place ({})",
        clashes.counted("id is", "ids are"),
        clashes.examples()
    );
    if has_matrix {
        return Err(invalid!(
            "{fault}, so the matrix could mean either; give the sites ids of their own, or name \
             another field with --candidate-id-field"
        ));
    }
    let stem = Path::new(file).file_stem().unwrap_or_default().to_string_lossy();
    let prefix = format!("{stem}:");
    notes.notices.push(format!("{fault}, so the ids of this file start with {}", quoted(&prefix)));
    Ok(Some(prefix))
}

fn assemble(
    layers: &[&Layer],
    members: &[Vec<(usize, usize)>],
    ids: &[String],
    keeps: impl Fn(usize, &str) -> bool,
) -> Result<Layer> {
    let kept = |(part, layer): (usize, &&Layer)| -> Vec<Field> {
        layer.table.fields().filter(|&field| keeps(part, layer.table.name(field))).collect()
    };
    let fields: Vec<_> = layers.iter().enumerate().map(kept).collect();
    let parts: Vec<_> = layers
        .iter()
        .zip(&fields)
        .map(|(layer, fields)| Part { table: &layer.table, fields })
        .collect();
    let name = layers.iter().map(|layer| layer.name()).collect::<Vec<_>>().join(" with ");
    let table = Table::merged(&name, &parts, members)?;

    let mut json = Strings::default();
    ids.iter().try_for_each(|id| json.push(id))?;
    let mut left_out = Strings::default();
    layers
        .iter()
        .flat_map(|layer| layer.ids.left_out.iter())
        .try_for_each(|id| left_out.push(id))?;
    let ids = Ids { json, left_out, are_positions: false, option: layers[1].ids.option };

    // A site that is in two files stands where the first with geometry has it, so that a matrix
    // and the demand point under it still agree.
    let placed = members.iter().map(|members| {
        let has_place = |&&(part, i): &&(usize, usize)| layers[part].map_position(i).is_some();
        let &(part, feature) = members.iter().rfind(has_place).unwrap_or(&members[0]);
        (&layers[part].places, feature)
    });
    let places = Places::merged(layers[0].crs().cloned(), placed)?;
    Ok(Layer {
        is_selection: layers[0].is_selection,
        has_geometry: layers.iter().all(|layer| layer.has_geometry),
        ..Layer::new(table, ids, places, layers[0].is_planar)
    })
}

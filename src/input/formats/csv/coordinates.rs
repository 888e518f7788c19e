//! Which two columns of a table hold its coordinates, and the points in them.

use crate::error::{Error, Result, invalid};
use crate::input::features::{Shape, Shapes};
use crate::input::notes::{Notes, quoted};
use crate::input::number::{Mark, Notation, Reading};
use crate::input::table::{Field, Table};
use crate::input::value::means_none;
use crate::input::{Source, limits, names};

/// The usual names of x and y, as [`names::bare`] spells them, the likeliest first.
type Names = [&'static [&'static str]; 2];
const DEGREES: Names = [
    &[
        "longitude",
        "lon",
        "lng",
        "long",
        "intptlon",
        "intptlong",
        "intptlon20",
        "intptlon10",
        "decimallongitude",
        "londd",
        "longdd",
        "longitud",
    ],
    &[
        "latitude",
        "lat",
        "intptlat",
        "intptlat20",
        "intptlat10",
        "decimallatitude",
        "latdd",
        "latitud",
    ],
];
const PLANE: Names = [
    &["x", "easting", "pointx", "xcoord", "xcoordinate", "coordx"],
    &["y", "northing", "pointy", "ycoord", "ycoordinate", "coordy"],
];

/// Where GDAL, GeoPandas, PostGIS and open-data portals put a geometry as WKT.
const GEOMETRY: [&str; 5] = ["wkt", "wktgeom", "geometry", "geom", "thegeom"];

/// The pairs of columns that could be x and y, the likeliest first.
pub(super) fn pairs<'a>(
    header: &'a [String],
    source: &Source,
    projected: bool,
) -> Vec<[&'a String; 2]> {
    let bare: Vec<String> = header.iter().map(|name| names::bare(name)).collect();
    let given = [source.x_field, source.y_field]
        .map(|name| name.and_then(|name| names::matching(header, name).first().copied()));
    let mut pairs = Vec::new();
    for family in if projected { [PLANE, DEGREES] } else { [DEGREES, PLANE] } {
        let [xs, ys] = [0, 1].map(|axis| match given[axis] {
            Some(column) => vec![column],
            None => (family[axis].iter())
                .flat_map(|usual| (0..bare.len()).filter(|&column| bare[column] == *usual))
                .collect(),
        });
        for rank in 0..if xs.is_empty() || ys.is_empty() { 0 } else { xs.len().max(ys.len()) } {
            let pair = [&xs, &ys].map(|columns| &header[columns[rank.min(columns.len() - 1)]]);
            if !pairs.contains(&pair) {
                pairs.push(pair);
            }
        }
    }
    pairs
}

/// The fields of x and y.
pub(super) fn choose(
    table: &Table,
    source: &Source,
    projected: bool,
    notes: &mut Notes,
) -> Result<[Field; 2]> {
    let options = [(source.x_field, "--x-field"), (source.y_field, "--y-field")];
    let pairs = pairs(table.names(), source, projected);
    // The options serve every layer, so candidates that lack those columns may use the usual ones.
    let may_differ = source.role.demand_layer().is_some() && !pairs.is_empty();
    let mut all_given = true;
    for (name, option) in options {
        match name {
            Some(name) if !may_differ || table.has_field(name) => _ = table.field(name, option)?,
            _ => all_given = false,
        }
    }
    let Some([x, y]) = pairs.first() else { return Err(no_coordinates(table)) };
    if x == y {
        return Err(invalid!(
            "{}: {} would be both x and y; name two columns with --x-field and --y-field",
            table.file,
            quoted(x)
        ));
    }
    if !all_given && pairs.len() > 1 {
        notes.notices.push(format!(
            "{} has several coordinate columns, of which {} and {} are used; --x-field and \
             --y-field choose others",
            table.file,
            quoted(x),
            quoted(y)
        ));
    }
    Ok([table.field(x, options[0].1)?, table.field(y, options[1].1)?])
}

fn no_coordinates(table: &Table) -> Error {
    let file = &table.file;
    match table.names().iter().find(|name| GEOMETRY.contains(&names::bare(name).as_str())) {
        Some(column) => invalid!(
            "{file} has no coordinate columns, and the command does not read geometry from {0}; \
             name the columns with --x-field and --y-field, run it from the QGIS toolbox, or \
             convert it: ogr2ogr -f GeoJSON -oo GEOM_POSSIBLE_NAMES={0} -oo KEEP_GEOM_COLUMNS=NO \
             converted.geojson \"CSV:{file}\"",
            quoted(column)
        ),
        None => invalid!(
            "{file} is not GeoJSON, and as a CSV it has no coordinate columns such as lon and lat, \
             or x and y; name them with --x-field and --y-field. Its columns are {}",
            names::list(table.names())
        ),
    }
}

/// Also returns the decimal mark that the coordinates show. `usual_mark` goes with the delimiter.
pub(super) fn read(
    table: &Table,
    axes: [Field; 2],
    projected: bool,
    usual_mark: Option<Mark>,
    notes: &mut Notes,
) -> Result<(Shapes, Option<Mark>)> {
    let mut notation = Notation::default();
    let read = |notation: &mut Notation, feature: usize| {
        let mut readings = [None; 2];
        // With one coordinate empty, the other may be anything, such as a footnote.
        let [Some(x), Some(y)] = axes.map(|field| table.text(field, feature)) else {
            return Ok(None);
        };
        for ((reading, field), text) in readings.iter_mut().zip(axes).zip([x, y]) {
            *reading = notation.read(text.strip_suffix('°').unwrap_or(&text));
            if reading.is_none() && !means_none(&text) {
                let remedy = "a coordinate must be a plain number, such as -121.4944, or empty";
                return Err(table.refusal(field, feature, remedy));
            }
        }
        Ok(readings[0].zip(readings[1]))
    };
    let mut first_doubt = None;
    for feature in 0..table.len() {
        let Some((x, y)) = read(&mut notation, feature)? else { continue };
        for (reading, field) in [x, y].into_iter().zip(axes) {
            if let Reading::Doubtful(doubt) = reading {
                first_doubt.get_or_insert((feature, field, doubt));
            }
        }
    }
    // In degrees "38,581" can only have three decimals, but an easting may well be "530,123".
    let settled = match first_doubt {
        Some((feature, field, doubt)) if projected => {
            Some(notation.settle(usual_mark, doubt, &table.place_of(field, feature), notes)?)
        }
        _ => notation.proven(),
    };
    let mut shapes = Shapes::default();
    for feature in 0..table.len() {
        let shape = read(&mut notation, feature)?.map_or(Shape::Missing, |(x, y)| {
            Shape::Point([x, y].map(|reading| match reading {
                Reading::Sure(value) => value,
                Reading::Doubtful(doubt) => doubt.value(settled.unwrap_or(doubt.mark)),
            }))
        });
        limits::push(&mut shapes.list, shape)?;
    }
    Ok((shapes, settled.or(first_doubt.map(|(.., doubt)| doubt.mark))))
}

//! Which columns of a table hold its geometry.

use super::content::{
    finest_grid, grid_code_field, holds_grid_codes, is_geometry, is_location, mostly,
};
use super::location::Location;
use super::names::{self, Axes};
use super::pair;
use crate::error::{Error, Result, invalid};
use crate::input::names::{list, matching};
use crate::input::notes::{Notes, quoted};
use crate::input::table::{Field, Table};
use crate::input::{Role, Source};

#[derive(Clone, Copy)]
pub(super) enum Choice {
    Pair([Field; 2]),
    /// WKT, GeoJSON, or WKB in hexadecimal.
    Geometry(Field),
    GridCode(Field),
    /// Both coordinates, with the axis that the user says comes first.
    Location(Field, Option<usize>),
}

/// `None` if the table has no geometry and needs none.
pub(super) fn choose(
    table: &Table,
    source: &Source,
    projected: bool,
    notes: &mut Notes,
) -> Result<Option<Choice>> {
    let named = [source.x_field, source.y_field];
    let options = source.role.axis_options();
    let mut given = [None; 2];
    for axis in [0, 1] {
        // The options serve every layer, so sites that lack those columns may have their own.
        let must_have = |name: &&str| source.role.demand_layer().is_none() || table.has_field(name);
        given[axis] = named[axis]
            .filter(must_have)
            .map(|name| table.field(name, options[axis]))
            .transpose()?;
    }
    // The columns of a joined table count only where the layer's own give nothing.
    for count in [table.own_fields(), table.names().len()] {
        let count = given.iter().flatten().map(|field| field.index() + 1).fold(count, usize::max);
        let chooser = Chooser { table, header: &table.names()[..count], source, projected, given };
        if let Some(choice) = chooser.choose(notes)? {
            return Ok(Some(choice));
        }
    }
    if source.has_matrix && given == [None; 2] {
        return Ok(None);
    }
    for (name, option) in named.into_iter().zip(options) {
        name.map(|name| table.field(name, option)).transpose()?;
    }
    Err(no_geometry(table, source))
}

struct Chooser<'a> {
    table: &'a Table,
    header: &'a [String],
    source: &'a Source<'a>,
    projected: bool,
    given: [Option<Field>; 2],
}

impl Chooser<'_> {
    /// The surest kind of evidence comes first.
    fn choose(&self, notes: &mut Notes) -> Result<Option<Choice>> {
        if matches!(self.source.role, Role::Roads) {
            return self.whole_place(is_geometry, notes).map(|field| field.map(Choice::Geometry));
        }
        if let Some(choice) = self.named_column() {
            return Ok(Some(choice));
        }
        if let Some(axes) = self.usual_pair(notes)? {
            return Ok(Some(self.grid_for(axes).map_or(Choice::Pair(axes), Choice::GridCode)));
        }
        if self.given == [None; 2] {
            if let Some(field) = self.whole_place(is_geometry, notes)? {
                return Ok(Some(Choice::Geometry(field)));
            }
            if let Some(field) =
                finest_grid(self.table, self.table.fields().take(self.header.len()))
            {
                return Ok(Some(Choice::GridCode(field)));
            }
        }
        let [preferred, other] = Axes::by_preference(self.projected);
        if let Some(axes) = self.affixed_pair(preferred, notes)? {
            return Ok(Some(Choice::Pair(axes)));
        }
        if self.given == [None; 2]
            && let Some(field) = self.only_column(is_location)?
        {
            return Ok(Some(Choice::Location(field, None)));
        }
        Ok(self.affixed_pair(other, notes)?.map(Choice::Pair))
    }

    /// One column that the options name, if it holds the whole place.
    fn named_column(&self) -> Option<Choice> {
        let (field, first_axis) = match self.given {
            [Some(x), None] => (x, Some(0)),
            [None, Some(y)] => (y, Some(1)),
            [Some(x), Some(y)] if x == y => (x, None),
            _ => return None,
        };
        let holds = |test: fn(&str) -> bool| mostly(self.table, field, test);
        if holds(is_geometry) {
            Some(Choice::Geometry(field))
        } else if holds_grid_codes(self.table, field) {
            Some(Choice::GridCode(field))
        } else {
            let is_pair =
                |text: &str| !pair::is_coordinate(text) && Location::parse(text).is_some();
            (holds(is_location) || holds(is_pair)).then_some(Choice::Location(field, first_axis))
        }
    }

    fn usual_pair(&self, notes: &mut Notes) -> Result<Option<[Field; 2]>> {
        let given = self.given.map(|field| field.map(Field::index));
        let pairs = names::exact_pairs(self.header, given, self.projected);
        let Some(&pair) = pairs.first() else { return Ok(None) };
        let (file, [x, y]) = (&self.table.file, pair.map(|column| quoted(&self.header[column])));
        let [x_option, y_option] = self.source.role.axis_options();
        if pair[0] == pair[1] {
            return Err(invalid!(
                "{file}: {x} would be both x and y; name two columns with {x_option} and {y_option}"
            ));
        }
        if pairs.len() > 1 {
            notes.notices.push(format!(
                "{file} has several coordinate columns, of which {x} and {y} are used; {x_option} \
                 and {y_option} choose others"
            ));
        }
        self.fields(pair).map(Some)
    }

    /// Projected coordinates of no stated CRS give way to a grid code, which states its own.
    fn grid_for(&self, [x, _]: [Field; 2]) -> Option<Field> {
        let is_open = self.source.crs.is_none() && !self.projected && self.given == [None; 2];
        (is_open && !self.fits_degrees(x)).then(|| grid_code_field(self.table)).flatten()
    }

    fn fits_degrees(&self, field: Field) -> bool {
        let is_small =
            |text: &str| text.replace(',', ".").parse().map_or(true, |x: f64| x.abs() <= 360.0);
        mostly(self.table, field, is_small)
    }

    fn affixed_pair(&self, axes: Axes, notes: &mut Notes) -> Result<Option<[Field; 2]>> {
        let (table, source) = (self.table, self.source);
        // pandas gives the endings _x and _y to any column that two merged tables share.
        let is_asked =
            |column| source.fields.iter().any(|name| matching(self.header, name) == [column]);
        let mut pairs = Vec::new();
        let mut named = names::affixed_pairs(self.header, axes);
        if named.is_empty() && axes == Axes::Degrees {
            named = names::affixed_pairs(&table.labels, axes);
        }
        for pair in named {
            let fields = self.fields(pair)?;
            let agrees =
                (0..2).all(|axis| self.given[axis].is_none_or(|field| field == fields[axis]));
            let is_needless = source.has_matrix && !self.projected && !self.fits_degrees(fields[0]);
            let holds_coordinates =
                fields.iter().all(|&field| mostly(table, field, pair::is_coordinate));
            if agrees && holds_coordinates && !is_needless && !pair.into_iter().any(is_asked) {
                pairs.push(fields);
            }
        }
        let shown =
            |[x, y]: [Field; 2]| format!("{} and {}", quoted(table.name(x)), quoted(table.name(y)));
        let (file, [x_option, y_option]) = (&table.file, source.role.axis_options());
        match pairs[..] {
            [] => Ok(None),
            [only] => {
                let meaning =
                    if axes == Axes::Degrees { "longitude and latitude" } else { "x and y" };
                notes.notices.push(format!(
                    "{file}: {} are taken as {meaning}; {x_option} and {y_option} choose other \
                     columns",
                    shown(only)
                ));
                Ok(Some(only))
            }
            [first, second, ..] => Err(invalid!(
                "{file}: the coordinates could be {}, or {}; name the right pair with {x_option} \
                 and {y_option}",
                shown(first),
                shown(second)
            )),
        }
    }

    /// The column of geometries, with a notice unless its name says what it is.
    fn whole_place(&self, test: fn(&str) -> bool, notes: &mut Notes) -> Result<Option<Field>> {
        let field = self.only_column(test)?;
        if let Some(name) =
            field.map(|field| self.table.name(field)).filter(|name| !names::is_geometry(name))
        {
            notes.notices.push(format!(
                "{}: the geometry is read from {}",
                self.table.file,
                quoted(name)
            ));
        }
        Ok(field)
    }

    /// The one column whose values pass the test, or the one of them that is named as a geometry.
    fn only_column(&self, test: fn(&str) -> bool) -> Result<Option<Field>> {
        let mut fields = self.columns_of(test);
        let is_named = |field: &Field| names::is_geometry(self.table.name(*field));
        if fields.iter().any(is_named) {
            fields.retain(is_named);
        }
        let [first, second, ..] = fields[..] else { return Ok(fields.first().copied()) };
        let remedy = match self.source.role {
            Role::Roads => "remove one of them".into(),
            role => format!("name the right one with both {}", role.axis_options().join(" and ")),
        };
        Err(invalid!(
            "{}: the places could be in {} or in {}; {remedy}",
            self.table.file,
            quoted(self.table.name(first)),
            quoted(self.table.name(second))
        ))
    }

    fn columns_of(&self, test: fn(&str) -> bool) -> Vec<Field> {
        let fields = self.table.fields().take(self.header.len());
        fields.filter(|&field| mostly(self.table, field, test)).collect()
    }

    /// Fails if one of the names is repeated.
    fn fields(&self, [x, y]: [usize; 2]) -> Result<[Field; 2]> {
        let [x_option, y_option] = self.source.role.axis_options();
        Ok([
            self.table.field(&self.header[x], x_option)?,
            self.table.field(&self.header[y], y_option)?,
        ])
    }
}

fn no_geometry(table: &Table, source: &Source) -> Error {
    let (file, columns) = (&table.file, list(table.names()));
    let [x_option, y_option] = source.role.axis_options();
    match source.role {
        Role::Roads => invalid!(
            "{file} has no column of lines as WKT, such as LINESTRING (10 50, 10.1 50); export \
             the roads with their geometry. Its columns are {columns}"
        ),
        _ if table.dialect.is_none() => invalid!(
            "{file}: no feature has a geometry; export the layer with its points or polygons, or \
             name its coordinate fields with {x_option} and {y_option}"
        ),
        _ => invalid!(
            "{file} is a table with no geometry: it has no coordinate columns such as lon and lat, \
             or x and y, and none of WKT or grid codes; name them with {x_option} and \
             {y_option}{}. Its columns are {columns}",
            if matches!(source.role, Role::Demand) {
                ", or give a layer of places as the demand and this table with --join"
            } else {
                ""
            }
        ),
    }
}

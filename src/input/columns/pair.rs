//! Points whose coordinates are in two columns.

use super::angle::{self, Angle};
use super::names;
use crate::error::Result;
use crate::input::features::Shape;
use crate::input::notes::{Notes, quoted};
use crate::input::number::{Mark, Notation, Reading};
use crate::input::table::{Field, Table};
use crate::input::value::{is_withheld, means_none};
use crate::input::{Source, limits};

/// Whether a cell could be a coordinate.
pub(super) fn is_coordinate(text: &str) -> bool {
    Notation::default().read(text).is_some() || Angle::parse(text).is_some()
}

/// Also returns the decimal mark that the coordinates show.
pub(super) fn read(
    table: &Table,
    axes: [Field; 2],
    source: &Source,
    projected: bool,
    notes: &mut Notes,
) -> Result<(Vec<Shape>, Option<Mark>)> {
    let mut reader = Reader { table, axes, source, notation: Notation::default(), o_is_west: None };
    let (mut shapes, mut doubts) = (Vec::new(), Vec::new());
    for feature in 0..table.len() {
        let Some(readings) = reader.readings(feature)? else {
            limits::push(&mut shapes, Shape::Missing)?;
            continue;
        };
        let mut point = [0.0; 2];
        for (axis, reading) in readings.into_iter().enumerate() {
            match reading {
                Reading::Sure(value) => point[axis] = value,
                Reading::Doubtful(doubt) => limits::push(&mut doubts, (feature, axis, doubt))?,
            }
        }
        limits::push(&mut shapes, Shape::Point(point))?;
    }

    // In degrees "38,581" can only have three decimals, but an easting may well be "530,123".
    let settled = match doubts.first() {
        Some(&(feature, axis, doubt)) if projected => {
            let usual = table.dialect.and_then(|dialect| dialect.usual_mark());
            let place = table.place_of(axes[axis], feature);
            Some(reader.notation.settle(usual, doubt, &place, notes)?)
        }
        _ => reader.notation.proven(),
    };
    for &(feature, axis, doubt) in &doubts {
        if let Shape::Point(point) = &mut shapes[feature] {
            point[axis] = doubt.value(settled.unwrap_or(doubt.mark));
        }
    }
    for axis in (0..2).filter(|_| !projected) {
        let name = table.name(axes[axis]);
        if names::counts_backwards(name, axis) && negate(&mut shapes, axis) {
            notes.notices.push(format!(
                "{}: {} counts degrees {}, as its name says, so its values are taken as negative",
                table.file,
                quoted(name),
                ["west", "south"][axis]
            ));
        }
    }
    Ok((shapes, settled.or(doubts.first().map(|(.., doubt)| doubt.mark))))
}

/// Turns the sign of one coordinate of all points, unless some have a sign already.
fn negate(shapes: &mut [Shape], axis: usize) -> bool {
    if shapes.iter().any(|shape| matches!(shape, Shape::Point(point) if point[axis] < 0.0)) {
        return false;
    }
    for shape in shapes {
        if let Shape::Point(point) = shape {
            point[axis] = -point[axis];
        }
    }
    true
}

struct Reader<'a> {
    table: &'a Table,
    axes: [Field; 2],
    source: &'a Source<'a>,
    notation: Notation,
    /// Worked out at the first O among the longitudes.
    o_is_west: Option<bool>,
}

impl Reader<'_> {
    /// `None` for a feature with no place.
    fn readings(&mut self, feature: usize) -> Result<Option<[Reading; 2]>> {
        // With one coordinate empty, the other may be anything, such as a footnote.
        let [Some(x), Some(y)] = self.axes.map(|field| self.table.text(field, feature)) else {
            return Ok(None);
        };
        if self.source.nodata.is_some_and(|nodata| nodata == x && nodata == y) {
            return Ok(None);
        }
        let (x, y) = (self.reading(&x, 0, feature)?, self.reading(&y, 1, feature)?);
        Ok(x.zip(y).map(Into::into))
    }

    fn reading(&mut self, text: &str, axis: usize, feature: usize) -> Result<Option<Reading>> {
        if let Some(reading) = self.notation.read(text.strip_suffix('°').unwrap_or(text)) {
            return Ok(Some(reading));
        }
        let (table, field) = (self.table, self.axes[axis]);
        let Some(angle) = Angle::parse(text) else {
            if means_none(text) || is_withheld(text) {
                return Ok(None);
            }
            let remedy = "a coordinate must be a plain number such as -121.4944, an angle such as \
                          121°29'40\"W, or empty";
            return Err(table.refusal(field, feature, remedy));
        };
        if angle.axis().is_some_and(|own| own != axis) {
            let [x_option, y_option] = self.source.role.axis_options();
            let remedy = format!(
                "that is a {}, so the axes may be swapped; name the columns with {x_option} and \
                 {y_option}",
                ["latitude", "longitude"][axis]
            );
            return Err(table.refusal(field, feature, &remedy));
        }
        if angle.letter == Some('O') && self.o_is_west.is_none() {
            let letters =
                (0..table.len()).filter_map(|i| Angle::parse(&table.text(field, i)?)?.letter);
            self.o_is_west = angle::o_is_west(table.name(field), letters);
        }
        let degrees = angle.signed(self.o_is_west);
        degrees
            .map(|degrees| Some(Reading::Sure(degrees)))
            .map_err(|remedy| table.refusal(field, feature, remedy))
    }
}

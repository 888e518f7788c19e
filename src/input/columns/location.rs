//! Points with both coordinates in one column, such as `1 Elm Rd (50.001, 10.010)`.

use super::angle::{self, Angle};
use super::names;
use crate::error::{Result, invalid};
use crate::input::features::Shape;
use crate::input::notes::{Notes, quoted};
use crate::input::table::{Field, Table};
use crate::input::{Layer, Source};

/// One order of the numbers fits the demand if the other puts the sites this many times as far off.
const CLEARLY_NEARER: f64 = 5.0;
/// Demand points that show where the demand is.
const SAMPLED: usize = 200;

/// Two coordinates in the order in which they were written.
#[derive(Clone, Copy)]
pub(super) struct Location {
    numbers: [Number; 2],
    /// The axis that comes first, if the way it is written tells.
    first_axis: Option<usize>,
}

#[derive(Clone, Copy)]
enum Number {
    Plain(f64),
    Angle(Angle),
}

impl Number {
    fn parse(text: &str) -> Option<Self> {
        let text = text.trim().trim_matches(['\'', '"']).trim();
        let plain =
            text.replace(',', ".").replace('−', "-").parse().ok().filter(|n: &f64| n.is_finite());
        let is_marked = text.contains(|c: char| !c.is_ascii_digit() && !" .,-:".contains(c));
        plain.map(Self::Plain).or_else(|| Angle::parse(text).filter(|_| is_marked).map(Self::Angle))
    }

    fn angle(self) -> Option<Angle> {
        match self {
            Self::Angle(angle) => Some(angle),
            Self::Plain(_) => None,
        }
    }
}

impl Location {
    pub(super) fn parse(text: &str) -> Option<Self> {
        // Socrata portals put "(latitude, longitude)" under the address.
        let bracketed = text.strip_suffix([')', ']']).and_then(|text| text.rsplit_once(['(', '[']));
        let (before, pair) = bracketed.unwrap_or(("", text));
        let (is_uri, pair) = pair.strip_prefix("geo:").map_or((false, pair), |pair| (true, pair));
        let words: Vec<&str> = pair.split_whitespace().collect();
        // ODK and KoboToolbox write latitude, longitude, altitude and accuracy.
        let is_survey = words.len() == 4 && words.iter().all(|word| word.parse::<f64>().is_ok());

        let both = |(first, second)| Some([Number::parse(first)?, Number::parse(second)?]);
        let at_letter = || {
            let leads = pair.starts_with(char::is_alphabetic);
            let at = pair.char_indices().skip(1).find(|(_, c)| "NSEWOL".contains(*c))?.0;
            both(pair.split_at(if leads { at } else { at + 1 }))
        };
        let by_mark = |mark| {
            let (first, second) = pair.split_once(mark).filter(|(_, rest)| !rest.contains(mark))?;
            both((first, second))
        };
        let numbers = match words[..] {
            [first, second, _, _] if is_survey => both((first, second)),
            _ => [";", ", ", "|", "/", " ", ","].into_iter().find_map(by_mark).or_else(at_letter),
        }?;
        let axis_of = |at: usize| numbers[at].angle()?.axis();
        let by_letter = axis_of(0).or(axis_of(1).map(|axis| 1 - axis));
        let is_address = !before.is_empty() && before != "c";
        let first_axis = by_letter.or((is_address || is_uri || is_survey).then_some(1));
        Some(Self { numbers, first_axis })
    }

    /// Whether it is more likely a place than a number with a comma, a size or a score.
    pub(super) fn is_convincing(self) -> bool {
        self.numbers.iter().any(|number| match *number {
            Number::Plain(number) => number.fract() != 0.0,
            Number::Angle(_) => true,
        }) && self.numbers[0].angle().is_some() == self.numbers[1].angle().is_some()
    }
}

/// `named` is the axis that the user says comes first.
pub(super) fn read(
    table: &Table,
    field: Field,
    named: Option<usize>,
    source: &Source,
    projected: bool,
    notes: &mut Notes,
) -> Result<Vec<Shape>> {
    let locations: Vec<Option<Location>> =
        (0..table.len()).map(|feature| Location::parse(&table.text(field, feature)?)).collect();
    let numbers = locations.iter().flatten().flat_map(|location| location.numbers);
    let o_is_west = angle::o_is_west("", numbers.filter_map(|number| number.angle()?.letter));
    let mut pairs = Vec::new();
    for (feature, location) in locations.iter().enumerate() {
        let value = |number: Number| match number {
            Number::Plain(value) => Ok(value),
            Number::Angle(angle) => {
                angle.signed(o_is_west).map_err(|why| table.refusal(field, feature, why))
            }
        };
        pairs.push(match location {
            Some(Location { numbers: [first, second], .. }) => {
                Some([value(*first)?, value(*second)?])
            }
            None => None,
        });
    }

    let (file, name) = (&table.file, quoted(table.name(field)));
    let written = locations.iter().flatten().find_map(|location| location.first_axis);
    let found = || pairs.iter().flatten().copied();
    let by_name = names::first_axis(table.name(field));
    let first_axis = match named {
        Some(axis) => Some(axis),
        None if projected => by_name.or_else(|| by_sites(found(), source, true)),
        None => {
            by_range(found()).or_else(|| by_sites(found(), source, false)).or(written).or(by_name)
        }
    };
    let [x_option, y_option] = source.role.axis_options();
    let [x_word, y_word] =
        if projected { ["easting", "northing"] } else { ["longitude", "latitude"] };
    let Some(first_axis) = first_axis else {
        let [first, second] = found().next().unwrap_or_default();
        return Err(invalid!(
            "{file}: {name} holds both coordinates, and either could come first: {y_word} {first} \
             and {x_word} {second}, or {x_word} {first} and {y_word} {second}. Give {y_option} \
             {name} if the {y_word} is first, or {x_option} {name} if the {x_word} is"
        ));
    };
    if named.is_none() {
        let (words, other) = if first_axis == 0 {
            ([x_word, y_word], y_option)
        } else {
            ([y_word, x_word], x_option)
        };
        notes.notices.push(format!(
            "{file}: the places are read from {name}, with the {} first and the {} second; if it \
             is the other way round, give {other} {name}",
            words[0], words[1]
        ));
    }
    let shape = |(pair, location): (&Option<[f64; 2]>, &Option<Location>)| {
        // Letters for the hemispheres overrule everything else.
        let by_letter = location.and_then(|at| at.numbers[0].angle()?.axis());
        let first = by_letter.unwrap_or(first_axis);
        pair.map_or(Shape::Missing, |pair| Shape::Point([pair[first], pair[1 - first]]))
    };
    Ok(pairs.iter().zip(&locations).map(shape).collect())
}

/// A number past 90 is no latitude.
fn by_range(pairs: impl Iterator<Item = [f64; 2]> + Clone) -> Option<usize> {
    let past_90 = [0, 1].map(|at| pairs.clone().filter(|pair| pair[at].abs() > 90.0).count());
    (past_90[0] != past_90[1]).then(|| usize::from(past_90[1] > past_90[0]))
}

/// The order that puts sites among the demand.
fn by_sites(
    pairs: impl Iterator<Item = [f64; 2]> + Clone,
    source: &Source,
    projected: bool,
) -> Option<usize> {
    // Only then are the demand's positions in the same coordinates.
    let demand = source
        .role
        .demand_layer()
        .filter(|demand| demand.has_geometry() && (source.planar || !projected))?;
    let [x_first, y_first] = [0, 1].map(|first| {
        let sites = pairs.clone().take(SAMPLED).map(|pair| [pair[first], pair[1 - first]]);
        let mut gaps: Vec<f64> = sites.map(|site| gap(site, demand, projected)).collect();
        gaps.sort_by(f64::total_cmp);
        gaps.get(gaps.len() / 2).copied().unwrap_or_default()
    });
    let is_clear = x_first.max(y_first) > CLEARLY_NEARER * x_first.min(y_first);
    is_clear.then_some(usize::from(y_first < x_first))
}

fn gap([x, y]: [f64; 2], demand: &Layer, projected: bool) -> f64 {
    let features = (0..demand.len()).step_by(demand.len().div_ceil(SAMPLED));
    let points = features
        .filter_map(|i| if projected { demand.position(i) } else { demand.map_position(i) });
    points.map(|point| (point[0] - x).hypot(point[1] - y)).fold(f64::INFINITY, f64::min)
}

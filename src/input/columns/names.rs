//! What the names of columns say about coordinates.

use crate::input::names::bare;
use crate::input::words;

/// The names of x and y, as [`bare`] spells them, the likeliest first.
type Family = [&'static str; 2];

const DEGREES: Family = [
    "longitude lon lng long intptlon intptlong intptlon20 intptlon10 decimallongitude londd longdd \
     longitud longitudine längengrad laengengrad langengrad geografischelänge geographischelänge \
     lengtegraad längdgrad længdegrad lengdegrad pituusaste długośćgeograficzna zeměpisnádélka \
     hosszúság boylam bujur kinhđộ долгота довгота γεωγραφικόμήκος 经度 經度 経度 경도 ลองจิจูด \
     देशांतर خطالطول קואורך",
    "latitude lat intptlat intptlat20 intptlat10 decimallatitude latdd latitud latitudine \
     breitengrad geografischebreite geographischebreite breedtegraad breddgrad breddegrad \
     leveysaste szerokośćgeograficzna zeměpisnášířka szélesség enlem lintang vĩđộ широта \
     γεωγραφικόπλάτος 纬度 緯度 위도 ละติจูด अक्षांश خطالعرض קורוחב",
];
const PLANE: Family = [
    "x easting pointx xcoord xcoordinate coordx eastings rechtswert ostwert",
    "y northing pointy ycoord ycoordinate coordy northings hochwert nordwert",
];
/// Words that are an axis only beside another word, as in `UTM_E` and `N_KOORD`.
const COMPASS: Family = ["e east este est ost", "n north norte nord"];

/// Where GDAL, GeoPandas, PostGIS and open-data portals put a geometry.
const GEOMETRY: [&str; 9] =
    ["wkt", "geo", "geojson", "wktgeom", "geometry", "geom", "thegeom", "shape", "geoshape"];

/// What must be left of a name without its `x` or `y`, so that `max` and `may` are no pair.
const SHORTEST_STEM: usize = 3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Axes {
    Degrees,
    Plane,
}

impl Axes {
    /// Both kinds, the one that suits the CRS first.
    pub(super) fn by_preference(projected: bool) -> [Self; 2] {
        if projected { [Self::Plane, Self::Degrees] } else { [Self::Degrees, Self::Plane] }
    }

    fn names(self, axis: usize) -> impl Iterator<Item = &'static str> {
        let family = if self == Self::Degrees { DEGREES } else { PLANE };
        family[axis].split_whitespace()
    }
}

/// The pairs of columns with the usual names of x and y, the likeliest first. A column that is
/// `given` for an axis takes the place of those names.
pub(super) fn exact_pairs(
    header: &[String],
    given: [Option<usize>; 2],
    projected: bool,
) -> Vec<[usize; 2]> {
    let mut pairs = Vec::new();
    // Under the wrong delimiter every row is one cell, and hundreds of rows are tried.
    if header.len() < 2 && given == [None; 2] {
        return pairs;
    }
    let names: Vec<String> = header.iter().map(|name| bare(name)).collect();
    for axes in Axes::by_preference(projected) {
        let [xs, ys] = [0, 1].map(|axis| match given[axis] {
            Some(column) => vec![column],
            None => (axes
                .names(axis)
                .map(|usual| if usual.is_ascii() { usual.into() } else { bare(usual) }))
            .flat_map(|usual: String| {
                let names = &names;
                (0..names.len()).filter(move |&column| names[column] == usual)
            })
            .collect(),
        });
        for rank in 0..if xs.is_empty() || ys.is_empty() { 0 } else { xs.len().max(ys.len()) } {
            let pair = [&xs, &ys].map(|columns| columns[rank.min(columns.len() - 1)]);
            if !pairs.contains(&pair) {
                pairs.push(pair);
            }
        }
    }
    pairs
}

/// The pairs whose names hold an axis among other words: `Site / latitude`, `x_mp_1km`, `GPSLON`.
/// Two names are a pair if the rest of them is the same, or if nothing else could pair with them.
pub(super) fn affixed_pairs(header: &[String], axes: Axes) -> Vec<[usize; 2]> {
    let split: Vec<Vec<String>> = header.iter().map(|name| words(name)).collect();
    let [xs, ys] = [0, 1].map(|axis| {
        let stems = split.iter().map(|words| stems(words, axes, axis));
        stems.enumerate().filter(|(_, stems)| !stems.is_empty()).collect::<Vec<_>>()
    });
    let mut pairs = Vec::new();
    for (x, x_stems) in &xs {
        let shares_stem = |stems: &[String]| stems.iter().any(|stem| x_stems.contains(stem));
        pairs
            .extend(ys.iter().filter(|(y, stems)| y != x && shares_stem(stems)).map(|y| [*x, y.0]));
    }
    if pairs.is_empty() && axes == Axes::Degrees {
        // "long" is a plain word too, and pairs only by its stem.
        let with_word = |axis| {
            let is_axis =
                |word: &String| word != "long" && axes.names(axis).any(|name| name == word);
            (0..header.len()).filter(|&i| split[i].iter().any(is_axis)).collect::<Vec<_>>()
        };
        if let (&[x], &[y]) = (&with_word(0)[..], &with_word(1)[..])
            && x != y
        {
            pairs.push([x, y]);
        }
    }
    pairs
}

/// The ways in which a name can be read as this axis, each as what is left without it.
fn stems(words: &[String], axes: Axes, axis: usize) -> Vec<String> {
    let mut stems = Vec::new();
    let is_compass = |word: &str| {
        axes == Axes::Plane && words.len() > 1 && COMPASS[axis].split(' ').any(|name| name == word)
    };
    for (at, word) in words.iter().enumerate() {
        if axes.names(axis).any(|name| name == word) || is_compass(word) {
            stems.push([&words[..at], &words[at + 1..]].concat().concat());
        }
    }
    let glued = words.concat();
    for name in axes.names(axis) {
        let rests = [glued.strip_prefix(name), glued.strip_suffix(name)].into_iter().flatten();
        stems.extend(
            rests.filter(|rest| name.len() > 1 || rest.len() >= SHORTEST_STEM).map(String::from),
        );
    }
    stems
}

pub(super) fn is_geometry(name: &str) -> bool {
    GEOMETRY.contains(&bare(name).as_str())
}

/// Which axis comes first in a column of both, if its name tells: `lat_lon`, `LngLat`, `xy`.
pub(super) fn first_axis(name: &str) -> Option<usize> {
    let glued = words(name).concat();
    let at = |axis| Axes::Degrees.names(axis).filter_map(|name| glued.find(name)).min();
    match (at(0), at(1)) {
        (Some(x), Some(y)) => Some(usize::from(y < x)),
        // The name that Opendatasoft portals give to their column of "latitude, longitude".
        _ if glued == "geopoint" || glued == "geopoint2d" => Some(1),
        _ => ["xy", "yx"].iter().position(|both| glued.starts_with(both) || glued.ends_with(both)),
    }
}

/// Whether a name says that its degrees count westward or southward: `Long (°W)`, `lat_south`.
pub(super) fn counts_backwards(name: &str, axis: usize) -> bool {
    let (backwards, forwards) =
        [(["w", "west"], ["e", "east"]), (["s", "south"], ["n", "north"])][axis];
    let words = words(name);
    let has = |ways: [&str; 2]| words.iter().any(|word| ways.contains(&word.as_str()));
    // A lone letter counts only as a unit: `s_lat` may be the latitude of a start.
    let is_unit = name.contains(['(', '[', '°']) || words.iter().any(|word| word == backwards[1]);
    is_unit && has(backwards) && !has(forwards)
}

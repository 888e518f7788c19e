//! Made-up roads and places, laid out in metres east and north of a spot on the equator.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::common::{Run, Sandbox, collection};

/// Metres in a degree of longitude and of latitude there.
const DEGREE: [f64; 2] = [111_319.490_793, 110_574.275_822];

pub type Spot = (f64, f64);

pub fn position((east, north): Spot) -> [f64; 2] {
    [30.0 + east / DEGREE[0], north / DEGREE[1]]
}

/// A CSV of places with 10 people each.
pub fn places(places: &[(&str, Spot)]) -> String {
    let row = |(id, spot): &(&str, Spot)| {
        format!("{id},{},{},10\n", position(*spot)[0], position(*spot)[1])
    };
    format!("id,lon,lat,people\n{}", places.iter().map(row).collect::<String>())
}

pub fn layer(lines: &[(&[Spot], Value)]) -> String {
    collection(lines.iter().map(|(spots, properties)| {
        let coordinates: Vec<_> = spots.iter().copied().map(position).collect();
        let geometry = json!({"type": "LineString", "coordinates": coordinates});
        json!({"type": "Feature", "properties": properties, "geometry": geometry})
    }))
}

/// OpenStreetMap XML. Tags are written `highway=path foot=no`, and ways on one spot share its node.
pub fn extract(ways: &[(&[Spot], &str)], tagged: &[(Spot, &str)]) -> String {
    let tags = |text: &str| -> String {
        let pairs = text.split_whitespace().filter_map(|pair| pair.split_once('='));
        pairs.map(|(key, value)| format!("<tag k=\"{key}\" v=\"{value}\"/>")).collect()
    };
    let (mut spots, mut nodes, mut text) = (Vec::new(), String::new(), String::new());
    for (id, (way, way_tags)) in (101..).zip(ways) {
        text += &format!("<way id=\"{id}\">");
        for spot in *way {
            if !spots.contains(spot) {
                spots.push(*spot);
                let [lon, lat] = position(*spot);
                let own = tagged.iter().find(|node| node.0 == *spot).map_or("", |node| node.1);
                let id = spots.len();
                nodes += &format!(
                    "<node id=\"{id}\" lat=\"{lat}\" lon=\"{lon}\">{}</node>\n",
                    tags(own)
                );
            }
            text +=
                &format!("<nd ref=\"{}\"/>", spots.iter().position(|at| at == spot).unwrap() + 1);
        }
        text += &format!("{}</way>\n", tags(way_tags));
    }
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<osm version=\"0.6\">\n{nodes}{text}</osm>\n"
    )
}

/// A sandbox with `places.csv`, and the roads in a file whose name does not tell its format.
pub fn town(spots: &[(&str, Spot)], roads: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("places.csv", places(spots)).write("roads", roads);
    sandbox
}

/// What `matrix` wrote: by point and site, the metres, minutes and metres off the road.
pub struct Trips {
    pub run: Run,
    rows: BTreeMap<(String, String), [Option<f64>; 3]>,
}

impl Trips {
    #[track_caller]
    pub fn of(sandbox: &Sandbox, options: &str) -> Self {
        let roads = if options.contains("--roads ") { "" } else { "--roads roads" };
        let run = sandbox.run(&format!("matrix places.csv {roads} {options}")).succeeds();
        let mut reader = csv::Reader::from_reader(run.stdout.as_bytes());
        let row = |(point, site, metres, minutes, off)| ((point, site), [metres, minutes, off]);
        let rows = reader.deserialize().map(|record| row(record.unwrap())).collect();
        Self { run, rows }
    }

    pub fn row(&self, point: &str, site: &str) -> Option<[Option<f64>; 3]> {
        self.rows.get(&(point.to_owned(), site.to_owned())).copied()
    }

    /// To the nearest metre.
    pub fn metres(&self, point: &str, site: &str) -> Option<u32> {
        Some(self.row(point, site)?[0]?.round() as u32)
    }

    /// To the nearest second.
    pub fn seconds(&self, point: &str, site: &str) -> Option<u32> {
        Some((self.row(point, site)?[1]? * 60.0).round() as u32)
    }
}

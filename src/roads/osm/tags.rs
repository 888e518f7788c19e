//! The tags of a way or a node that bear on travel.

use crate::input::length::MILE;

/// A tag that is absent is empty.
#[derive(Clone, Copy, Default)]
pub(super) struct Tags<'a>([&'a str; KEYS.len()]);

macro_rules! keys {
    ($($key:ident $text:literal,)*) => {
        #[derive(Clone, Copy)]
        pub(super) enum Key { $($key),* }
        const KEYS: &[(Key, &str)] = &[$((Key::$key, $text)),*];
    };
}

keys! {
    Highway "highway",
    Route "route",
    Railway "railway",
    ManMade "man_made",
    Barrier "barrier",
    Locked "locked",
    Access "access",
    Foot "foot",
    Vehicle "vehicle",
    Bicycle "bicycle",
    MotorVehicle "motor_vehicle",
    Motorcar "motorcar",
    Motorroad "motorroad",
    Oneway "oneway",
    OnewayBicycle "oneway:bicycle",
    Junction "junction",
    Cycleway "cycleway",
    CyclewayLeft "cycleway:left",
    CyclewayRight "cycleway:right",
    Maxspeed "maxspeed",
    MaxspeedForward "maxspeed:forward",
    MaxspeedBackward "maxspeed:backward",
    Surface "surface",
    Tunnel "tunnel",
    Area "area",
}

impl Key {
    pub(super) fn named(text: &[u8]) -> Option<Self> {
        KEYS.iter().find(|key| key.1.as_bytes() == text).map(|key| key.0)
    }
}

impl<'a> Tags<'a> {
    pub(super) fn get(&self, key: Key) -> &'a str {
        self.0[key as usize]
    }
}

impl<'a> FromIterator<(Key, &'a str)> for Tags<'a> {
    fn from_iter<I: IntoIterator<Item = (Key, &'a str)>>(pairs: I) -> Self {
        let mut tags = Self::default();
        pairs.into_iter().for_each(|(key, value)| tags.0[key as usize] = value);
        tags
    }
}

/// A speed in km/h from `50`, `30 mph` or `4,5 km/h`. A bare number counts in `unit` km/h.
pub(in crate::roads) fn speed(text: &str, unit: f64) -> Option<f64> {
    let end = text.find(|c: char| !c.is_ascii_digit() && !".,".contains(c));
    let (number, rest) = text.split_at(end.unwrap_or(text.len()));
    let unit = match rest.trim().to_ascii_lowercase().as_str() {
        "" => unit,
        "km/h" | "kmh" | "kph" | "kmph" => 1.0,
        "mph" | "mi/h" => MILE / 1000.0,
        "m/s" => 3.6,
        "knots" => 1.852,
        _ => return None,
    };
    Some(number.replace(',', ".").parse::<f64>().ok()? * unit)
}

/// A `maxspeed` in km/h. `None` for those that stand for the road's usual limit, as `DE:rural`.
pub(in crate::roads) fn speed_limit(text: &str) -> Option<f64> {
    // Of several limits, as for lanes or times of day, the first.
    let text = text.split([';', '|']).next()?.trim();
    let limit = match text.rsplit(':').next()? {
        "" => return None,
        "none" => f64::INFINITY,
        "walk" | "living_street" => 7.0,
        "urban" => 50.0,
        zone => speed(zone.trim_start_matches("zone"), 1.0)?,
    };
    (limit >= 1.0).then_some(limit)
}

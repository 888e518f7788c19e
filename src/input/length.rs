//! Units of length, as a radius or the name of a column spells them.

pub(crate) const MILE: f64 = 1609.344;
pub(crate) const FOOT: f64 = 0.3048;

/// `unit` is in lower case.
pub(crate) fn metres_in(unit: &str) -> Option<f64> {
    match unit {
        "m" | "metre" | "metres" | "meter" | "meters" => Some(1.0),
        "km" | "kms" | "kilometre" | "kilometres" | "kilometer" | "kilometers" => Some(1000.0),
        "mi" | "mile" | "miles" => Some(MILE),
        "ft" | "foot" | "feet" => Some(FOOT),
        _ => None,
    }
}

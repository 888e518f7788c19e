//! Quantities as people type them (`2km`, `96/day`, `85%`), each held to its limits.
//!
//! The limits lie far beyond real use. They turn a slip into a quick refusal, and keep the
//! arithmetic that follows away from overflow.

use std::ops::RangeInclusive;
use std::time::Duration;

use serde::{Serialize, Serializer};

use super::wording::figure;
use crate::input::length::metres_in;
use crate::service::Rate;

pub(super) use crate::service::MAX_SERVERS;

pub(super) const MAX_TOTAL_SERVERS: u32 = 100_000_000;
pub(crate) const MAX_FACILITIES: u32 = 1_000_000;
/// Each plan of a sweep is kept in memory and gets a folder.
pub(super) const MAX_SWEEP_PLANS: usize = 1_000;
const MAX_AMOUNT: f64 = 1e15;
const MAGNITUDES: RangeInclusive<f64> = 1e-12..=1e12;
const SECONDS: RangeInclusive<f64> = 0.001..=365.0 * 86_400.0;

/// The error is the end of a sentence that has already named the option and the value.
pub(crate) type Parsed<T> = Result<T, String>;

/// A value with the words it came in, which the summary and the repeat command give back.
#[derive(Clone, Debug)]
pub(crate) struct Typed<T> {
    pub(crate) value: T,
    pub(crate) text: String,
}

impl<T> Typed<T> {
    pub(super) fn new(value: T, text: &str) -> Self {
        Self { value, text: text.trim().to_owned() }
    }
}

impl<T> Serialize for Typed<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.text)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Length {
    Metres(f64),
    /// A travel time.
    Minutes(f64),
    /// No unit was given, so it is that of the way travel is measured.
    Bare(f64),
}

impl Length {
    pub(crate) fn number(self) -> f64 {
        match self {
            Self::Metres(number) | Self::Minutes(number) | Self::Bare(number) => number,
        }
    }

    /// So many of the same kind.
    pub(super) fn with_number(self, number: f64) -> Self {
        match self {
            Self::Metres(_) => Self::Metres(number),
            Self::Minutes(_) => Self::Minutes(number),
            Self::Bare(_) => Self::Bare(number),
        }
    }

    pub(crate) fn has_unit(self) -> bool {
        !matches!(self, Self::Bare(_))
    }
}

/// The span of time that a rate counts in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Period {
    Min,
    H,
    Day,
}

impl Period {
    fn named(name: &str) -> Option<Self> {
        match name {
            "min" | "mins" | "minute" | "minutes" => Some(Self::Min),
            "h" | "hr" | "hour" | "hours" => Some(Self::H),
            "d" | "day" | "days" => Some(Self::Day),
            _ => None,
        }
    }

    fn seconds(self) -> f64 {
        match self {
            Self::Min => 60.0,
            Self::H => 3_600.0,
            Self::Day => 86_400.0,
        }
    }
}

/// A rate that remembers its unit, which bare numbers in a field may then share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Frequency {
    count: f64,
    pub(super) period: Period,
}

impl Frequency {
    pub(super) fn new(count: f64, period: Period) -> Parsed<Self> {
        Ok(Self { count: magnitude(count)?, period })
    }

    pub(super) fn rate(self) -> Rate {
        match self.period {
            Period::Min => Rate::per_minute(self.count),
            Period::H => Rate::per_hour(self.count),
            Period::Day => Rate::per_day(self.count),
        }
    }
}

/// The leading number, and what follows it in lower case without spaces.
fn split(text: &str, example: &str) -> Parsed<(f64, String)> {
    let text = text.trim();
    if text.contains(',') {
        return Err(format!("use a decimal point and no thousands separator, as in {example}"));
    }
    let end = text.find(|c: char| !c.is_ascii_digit() && !"+-.eE".contains(c));
    let (number, unit) = text.split_at(end.unwrap_or(text.len()));
    let number = number.parse().map_err(|_| format!("write it like {example}"))?;
    Ok((number, unit.split_whitespace().collect::<String>().to_lowercase()))
}

fn magnitude(number: f64) -> Parsed<f64> {
    if number <= 0.0 {
        Err("it must be above 0".into())
    } else if MAGNITUDES.contains(&number) {
        Ok(number)
    } else {
        Err(format!("it must be between {:e} and {:e}", MAGNITUDES.start(), MAGNITUDES.end()))
    }
}

pub(super) fn length(text: &str) -> Parsed<Typed<Length>> {
    let (number, unit) = split(text, "750m or 1.5km")?;
    let number = magnitude(number)?;
    let length = match metres_in(&unit) {
        Some(metres) => Length::Metres(number * metres),
        None if unit.is_empty() => Length::Bare(number),
        None => match seconds_in(&unit) {
            Some(seconds) => Length::Minutes(number * seconds / 60.0),
            None => {
                return Err("the unit must be m, km, mi or ft, as in 750m, or s, min or h".into());
            }
        },
    };
    Ok(Typed::new(length, text))
}

/// A length on the ground, in metres.
pub(super) fn metres(text: &str) -> Parsed<Typed<f64>> {
    match length(text)?.value {
        Length::Minutes(_) => Err("it must be a length, such as 500m".into()),
        length => Ok(Typed::new(length.number(), text)),
    }
}

/// A length in a straight line, which a time is not.
pub(super) fn straight_length(text: &str) -> Parsed<Typed<Length>> {
    match length(text)? {
        Typed { value: Length::Minutes(_), .. } => {
            Err("it is a straight line, so it must be a length, such as 2km".into())
        }
        length => Ok(length),
    }
}

/// A speed, in kilometres an hour.
pub(super) fn speed(text: &str) -> Parsed<Typed<f64>> {
    let (number, unit) = split(text, "4km/h or 2.5mph")?;
    let factor = match unit.as_str() {
        "" | "km/h" | "kmh" | "kph" => 1.0,
        "mph" | "mi/h" => 1.609_344,
        "m/s" => 3.6,
        _ => return Err("the unit must be km/h, mph or m/s, as in 4km/h".into()),
    };
    Ok(Typed::new(magnitude(number)? * factor, text))
}

fn seconds_in(unit: &str) -> Option<f64> {
    match unit {
        "s" | "sec" | "second" | "seconds" => Some(1.0),
        other => Period::named(other).map(Period::seconds),
    }
}

pub(super) fn frequency(text: &str) -> Parsed<Typed<Frequency>> {
    let (count, unit) = split(text, "96/day or 4.5/h")?;
    let period = unit.strip_prefix('/').and_then(Period::named);
    let period = period.ok_or("a rate needs the unit /min, /h or /day, as in 96/day")?;
    Ok(Typed::new(Frequency::new(count, period)?, text))
}

pub(super) fn duration(text: &str) -> Parsed<Typed<Duration>> {
    timespan(text, None)
}

/// As [`duration`], but a bare number is seconds.
pub(crate) fn time_limit(text: &str) -> Parsed<Typed<Duration>> {
    timespan(text, Some(1.0))
}

fn timespan(text: &str, bare: Option<f64>) -> Parsed<Typed<Duration>> {
    let (number, unit) = split(text, "30s, 48min or 1.5h")?;
    let unit = match unit.as_str() {
        "" => bare,
        "ms" => Some(0.001),
        other => seconds_in(other),
    };
    let seconds = number * unit.ok_or("a time needs the unit s, min, h or day, as in 48min")?;
    if !SECONDS.contains(&seconds) {
        return Err("it must be between 1 ms and 365 days".into());
    }
    Ok(Typed::new(Duration::from_secs_f64(seconds), text))
}

/// A share above 0 and at most 1.
pub(crate) fn share(text: &str) -> Parsed<f64> {
    let (number, unit) = split(text, "0.85 or 85%")?;
    let share = match unit.as_str() {
        // Moving the decimal point makes 99.9% the very same number as 0.999; dividing does not.
        "%" => format!("{number}e-2").parse().unwrap_or(f64::INFINITY),
        "" if number > 1.0 && number <= 100.0 => {
            return Err(format!("it must be at most 1; for a percentage write {number}%"));
        }
        "" => number,
        _ => return Err("write it like 0.85 or 85%".into()),
    };
    if share > 0.0 && share <= 1.0 {
        Ok(share)
    } else {
        Err("it must be above 0% and at most 100%".into())
    }
}

pub(super) fn probability(text: &str) -> Parsed<f64> {
    match share(text)? {
        1.0 => Err("customers arrive at random, so no standard holds always; use less than \
                    100%, such as 95%"
            .into()),
        probability => Ok(probability),
    }
}

/// An amount of demand or money above 0.
pub(crate) fn amount(text: &str) -> Parsed<f64> {
    match split(text, "42000")? {
        (_, unit) if !unit.is_empty() => Err("it must be a plain number, such as 42000".into()),
        (number, _) if number > 0.0 && number <= MAX_AMOUNT => Ok(number),
        _ => Err(format!("it must be above 0 and at most {MAX_AMOUNT:e}")),
    }
}

pub(super) fn whole(text: &str, range: RangeInclusive<u32>) -> Parsed<u32> {
    text.trim().parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
        let (least, most) = range.into_inner();
        format!("it must be a whole number from {least} to {}", figure(most.into()))
    })
}

pub(crate) fn facilities(text: &str) -> Parsed<usize> {
    if text.contains("..") {
        return Err("give one number here; for a range use `hivesite sweep`".into());
    }
    whole(text, 1..=MAX_FACILITIES).map(|number| number as usize)
}

/// A sweep's numbers of facilities.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub(crate) enum Counts {
    One(usize),
    Range(Typed<RangeInclusive<usize>>),
}

/// `12`, or `5..40` with both ends included.
pub(crate) fn facility_counts(text: &str) -> Parsed<Counts> {
    let end =
        |end| facilities(end).map_err(|rule| format!("write it like 5..40; at each end {rule}"));
    let Some((first, last)) = text.split_once("..") else { return end(text).map(Counts::One) };
    let (first, last) = (end(first)?, end(last.trim_start_matches('='))?);
    if first > last {
        return Err(format!("put the smaller number first: {last}..{first}"));
    }
    if last - first >= MAX_SWEEP_PLANS {
        return Err(format!(
            "a sweep makes at most {} plans; narrow the range, or use `hivesite solve --target`",
            figure(MAX_SWEEP_PLANS as f64)
        ));
    }
    Ok(Counts::Range(Typed::new(first..=last, text)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_become_metres() {
        for (text, metres) in [
            ("750m", 750.0),
            ("2 KM", 2000.0),
            ("1.5mi", 2414.016),
            ("800ft", 243.84),
            ("1e3m", 1e3),
        ] {
            let Length::Metres(read) = length(text).unwrap().value else { panic!("{text}") };
            assert!((read - metres).abs() < 1e-9, "{text} is {read}");
        }
        assert_eq!(length("0.25").unwrap().value, Length::Bare(0.25));
    }

    #[test]
    fn one_rate_has_three_spellings() {
        for text in ["0.5/min", "30 / h", "720/day"] {
            assert_eq!(frequency(text).unwrap().value.rate(), Rate::per_hour(30.0));
        }
    }

    #[test]
    fn a_percentage_is_exactly_its_fraction() {
        for tenths in 1..1000 {
            let percentage = format!("{}.{}%", tenths / 10, tenths % 10);
            assert_eq!(share(&percentage), share(&format!("0.{tenths:03}")));
        }
    }

    #[test]
    fn only_a_time_limit_may_be_bare() {
        assert_eq!(time_limit("10").unwrap().value, Duration::from_secs(10));
        assert_eq!(duration("1.5h").unwrap().value, Duration::from_secs(5400));
        assert!(duration("48").is_err());
        assert!(duration("48m").is_err(), "m is metres elsewhere");
    }
}

//! What limits a facility's demand.

use std::time::Duration;

use clap::Args;
use serde::Serialize;

use super::description::{Described, amount, measure, share, time, whole};
use crate::study::quantity::{self, Frequency, MAX_SERVERS, Typed};

const PER_MINUTE: (&str, &str) = ("/min", "per minute");
const PER_HOUR: (&str, &str) = ("/h", "per hour");
const PER_DAY: (&str, &str) = ("/day", "per day of 24 hours");

#[derive(Args, Debug, Serialize)]
pub(crate) struct ServiceOptions {
    /// Most demand that a facility may take; with a standard too, the tighter one counts
    #[arg(long, is = amount().common().label("Capacity (the most demand at one facility)"))]
    pub(crate) capacity: Option<f64>,

    /// Customers that one server handles: 96/day, 4/h, 0.5/min (a day is 24 h)
    ///
    /// A doctor who sees a patient in 15 minutes on average handles 4 per hour.
    #[arg(long, value_parser = quantity::frequency)]
    #[arg(is = measure("RATE", &[PER_HOUR, PER_DAY, PER_MINUTE], 2).common()
        .label("Service rate (customers that one server handles)"))]
    pub(crate) service_rate: Option<Typed<Frequency>>,

    /// Requests that one unit of demand makes: 0.01/day
    ///
    /// If 10,000 people make 5 visits a day between them, it is 0.0005 per day.
    #[arg(long, value_parser = quantity::frequency)]
    #[arg(is = measure("RATE", &[PER_DAY, PER_HOUR, PER_MINUTE], 8).common()
        .label("Request rate (visits that one person makes)"))]
    pub(crate) request_rate: Option<Typed<Frequency>>,

    /// How often the standard must hold: 0.85 or 85%
    ///
    /// Customers come at random, so no standard holds always. 90% is nine times in ten.
    #[arg(long, is = share().parsed_by(quantity::probability).limits("above 0, below 100%").common()
        .label("Reliability (% of the time that the standard holds)"))]
    pub(crate) probability: Option<f64>,

    /// Standard: at most this many customers are waiting
    ///
    /// It needs --probability, --service-rate and --request-rate. With --max-wait too, both hold.
    #[arg(long, is = whole(0..=1_000_000)
        .label("Longest queue (a service standard; customers waiting)"))]
    pub(crate) max_queue: Option<u32>,

    /// Standard: at most this long at the facility, service included: 48min, 1.5h
    ///
    /// It needs --probability, --service-rate and --request-rate.
    #[arg(long, value_parser = quantity::duration)]
    #[arg(is = time(&[("min", "minutes"), ("h", "hours"), ("s", "seconds")]).common()
        .label("Longest wait (a service standard; includes being served)"))]
    pub(crate) max_wait: Option<Typed<Duration>>,

    /// Servers at a facility, such as doctors or counters, who share one queue [default: 1]
    ///
    /// With --total-servers, or with --budget and --server-cost, the search decides the staff
    /// in place of the default.
    #[arg(long, is = whole(1..=MAX_SERVERS).label("Servers at each facility (doctors, counters)"))]
    pub(crate) servers: Option<u32>,
}
